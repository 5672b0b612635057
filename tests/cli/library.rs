//! The library's public front.

use iospec::{Error, Language, Spec, Verdict};

use crate::support::{Folder, has_tool};

#[test]
fn errors_and_warnings_have_codes_and_places() {
    let Err(Error::Spec(errors)) = Spec::parse("\u{feff}read x : int\r\nwrite y\r\n") else {
        panic!("no error")
    };
    assert_eq!(
        (errors[0].code, errors[0].line, errors[0].column),
        ("unknown-name", 2, 7)
    );
    let found = iospec::check("read n : nat\nif n < 0 { write 1 }\n").unwrap();
    assert_eq!((found[0].code, found[0].is_error), ("unreachable", false));
    let spec = Spec::parse("read x : int\nwrite 1 // x\n").unwrap();
    assert!(matches!(spec.trace(&["0"]), Err(Error::Spec(_))));
    assert!(matches!(spec.trace(&["cat"]), Err(Error::Argument(_))));
}

#[test]
fn the_deepest_spec_needs_no_large_stack_from_the_caller() {
    let spec = Spec::parse(&format!("write 1{}\n", " + 1".repeat(900))).unwrap();
    assert!(spec.accepts("!901 stop").unwrap());
}

#[test]
fn programs_are_tested_on_a_suite() {
    if !has_tool("python3") {
        return;
    }
    let spec = Spec::parse("read x : -2..2\nwrite abs(x)\n").unwrap();
    let suite = spec.suite(0).unwrap();
    let folder = Folder::new()
        .with("right.py", "print(abs(int(input())))")
        .with("wrong.py", "print(input())");
    let test = |name, suite| spec.test(folder.path().join(name), suite);
    assert!(matches!(
        test("right.py", &suite),
        Ok(Verdict::Pass { tests: 5, .. })
    ));
    let Ok(Verdict::Fail { kind, inputs, .. }) = test("wrong.py", &suite) else {
        panic!("no failure")
    };
    assert_eq!(
        (kind.as_str(), inputs),
        ("output-mismatch", vec![Some("-1".to_string())])
    );
    assert!(matches!(test("right.py", &[]), Err(Error::Argument(_))));
    assert!(spec.solution(Language::Rust).unwrap().contains("fn main()"));
}

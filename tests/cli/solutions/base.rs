//! `base`, as the proof that one row gives a built-in its value and its words. Its code is among the hard cases.

use crate::support::Folder;

fn output(command: &str, spec: &str) -> String {
    let folder = Folder::new().with("task.ios", spec);
    folder.run(&[command, "task.ios"]).expect_status(0).stdout
}

#[test]
fn it_has_small_letters_and_a_sign() {
    let spec = "allow base\nwrite \"{base(0, 2)} {base(-255, 16)} {base(36 ** 20 - 1, 36)}\"";
    assert_eq!(output("run", spec), format!("0 -ff {}\n", "z".repeat(20)));
    assert!(output("describe", spec).contains("−255 written in base 16"));
}

#[test]
fn a_helper_of_its_name_hides_it() {
    let spec = "allow len\nfn base(n: int) = n + 1\nwrite base(1)";
    assert_eq!(output("run", spec), "2\n");
}

#[test]
fn other_bases_and_calls_that_are_not_allowed_are_errors() {
    let cases = [
        ("write base(5, 1)", "is not a base from 2 to 36"),
        (
            "read b : 2..37\nwrite base(5, b)",
            "is not a base from 2 to 36",
        ),
        ("allow len\nwrite base(5, 2)", "function-not-allowed"),
    ];
    for (spec, cause) in cases {
        let run = Folder::new().run_with_input(&["traces", "-"], spec);
        run.expect_refusal(cause);
    }
}

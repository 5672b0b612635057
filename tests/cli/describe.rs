//! `iospec describe`

use crate::support::{Folder, examples};

#[test]
fn the_examples() {
    let statements = examples().into_iter().map(|(_, spec)| {
        Folder::new()
            .run(&["describe", &spec])
            .expect_status(0)
            .stdout
    });
    insta::assert_snapshot!(statements.collect::<Vec<_>>().join("\n"));
}

#[test]
fn text_from_the_spec_is_not_markdown() {
    let spec = "# A secret.\nwrite \"`<b>*x*\"\nwrite \"```\\u{1b}\"";
    let text = Folder::new()
        .run_with_input(&["describe", "-", "--title=<i>"], spec)
        .expect_status(0)
        .stdout;
    for part in [
        "# \\<i\\>\n",
        "Print `` `<b>*x* ``.",
        "````text\n`<b>*x*\n```⟨ESC⟩\n````",
    ] {
        assert!(text.contains(part), "{part} in {text}");
    }
    assert!(!text.contains("secret"));
}

#[test]
fn a_faulty_spec_has_no_statement() {
    Folder::new()
        .run_with_input(&["describe", "-"], "read n : 0..1\nwrite 1 // n")
        .expect_refusal("undefined-value");
}

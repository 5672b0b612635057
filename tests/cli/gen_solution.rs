//! `iospec gen-solution`.
//!
//! The solution of each fixture is kept as a snapshot, must satisfy the compiler, Clippy and
//! `rustfmt`, and must pass its spec. The fixtures' examples are the inputs that are easy to get wrong.

use std::fs;
use std::process::Command;

use crate::support::{Folder, has_tool, in_repository};

const SUM: &str = "read a, b : int\nwrite a + b\n";

macro_rules! fixtures {
    ($($name:ident),*) => {$(
        #[test]
        fn $name() {
            let solution = checked_solution(stringify!($name));
            insta::assert_snapshot!(without_tables(&solution));
        }
    )*};
}

fixtures!(
    choices, constants, guests, lazy, negatives, patterns, previous, totals, validation
);

fn checked_solution(name: &str) -> String {
    let spec = fs::read(in_repository(&format!(
        "tests/cli/fixtures/solutions/{name}.ios"
    )));
    let folder = Folder::new().with("task.ios", spec.unwrap());
    folder
        .run(&["gen-solution", "task.ios", "-o", "main.rs"])
        .expect_status(0);
    let tools: [(&str, &[&str]); 3] = [
        ("rustfmt", &["--check"]),
        (
            "clippy-driver",
            &["--edition=2021", "-Dwarnings", "--emit=metadata"],
        ),
        // Not optimised, so that an overflow is a crash.
        ("rustc", &["--edition=2024", "-Dwarnings", "-o", "solution"]),
    ];
    for (tool, arguments) in tools.into_iter().filter(|(tool, _)| has_tool(tool)) {
        let mut command = Command::new(tool);
        command
            .args(arguments)
            .arg("main.rs")
            .current_dir(folder.path());
        let output = command.output().unwrap();
        let said = [output.stdout, output.stderr].concat();
        assert!(
            output.status.success(),
            "{tool}: {}",
            String::from_utf8_lossy(&said)
        );
    }
    if folder.path().join("solution").exists() {
        folder
            .run(&["test", "task.ios", "./solution", "--tests", "20"])
            .expect_status(0);
    }
    fs::read_to_string(folder.path().join("main.rs")).unwrap()
}

/// Tables of characters come last, and change with Unicode.
fn without_tables(solution: &str) -> &str {
    solution
        .split("#[rustfmt::skip]")
        .next()
        .unwrap_or(solution)
}

#[test]
fn a_file_gets_what_standard_output_would_and_nothing_is_left_beside_it() {
    let folder = Folder::new()
        .with("task.ios", SUM)
        .with("out/sum.rs", "old ".repeat(1000));
    let printed = folder
        .run(&["gen-solution", "task.ios", "--lang", "rust"])
        .expect_status(0);
    let written = folder
        .run(&["gen-solution", "task.ios", "-o", "out/sum.rs"])
        .expect_status(0);
    assert_eq!(written.stdout, "");
    assert_eq!(
        fs::read_to_string(folder.path().join("out/sum.rs")).unwrap(),
        printed.stdout
    );
    assert_eq!(fs::read_dir(folder.path().join("out")).unwrap().count(), 1);
}

#[test]
fn a_job_that_cannot_be_done_names_the_cause_and_changes_no_file() {
    let cases = [
        ("write x", "old.rs", "unknown-name"),
        (
            "read x : int\nwrite x + 10 ** 40",
            "old.rs",
            "does not fit `i128`",
        ),
        (SUM, "missing/sum.rs", "cannot write missing/sum.rs"),
        (SUM, "./task.ios", "is the spec itself"),
    ];
    for (spec, output, cause) in cases {
        let folder = Folder::new().with("task.ios", spec).with("old.rs", "old");
        let run = folder
            .run(&["gen-solution", "task.ios", "-o", output])
            .expect_status(2);
        assert!(run.stderr.contains(cause), "{run:?}");
        let contents = |name| fs::read_to_string(folder.path().join(name)).unwrap();
        assert_eq!([contents("task.ios"), contents("old.rs")], [spec, "old"]);
    }
}

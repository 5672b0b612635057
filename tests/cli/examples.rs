//! The exercises in `examples/`.

use std::fs;
use std::path::PathBuf;

use crate::support::{Folder, has_tool, in_repository};

/// Each exercise, with the extension of its programs, their tool, and how the wrong one fails.
macro_rules! exercises {
    ($($name:ident: $extension:literal, $tool:literal, $kind:literal;)*) => {
        const NAMES: &[&str] = &[$(stringify!($name)),*];
        $(
            #[test]
            fn $name() {
                try_exercise(stringify!($name), $extension, $tool, $kind);
            }
        )*
    };
}

exercises! {
    cinema: "py", "python3", "crash";
    factorial: "c", "cc", "output-mismatch";
    guess: "py", "python3", "output-mismatch";
    guest_list: "js", "node", "output-mismatch";
    longest_word: "py", "python3", "output-mismatch";
    palindrome: "py", "python3", "output-mismatch";
    parking: "c", "cc", "output-mismatch";
    piggy_bank: "rs", "rustc", "alignment-mismatch";
    runner_up: "hs", "ghc", "output-mismatch";
    sum: "py", "python3", "output-mismatch";
    times_table: "java", "javac", "output-mismatch";
    weather: "cpp", "c++", "output-mismatch";
}

fn try_exercise(name: &str, extension: &str, tool: &str, kind: &str) {
    let path = |file: &str| folder_of(name).join(file).display().to_string();
    let (folder, spec) = (Folder::new(), path("task.ios"));
    folder
        .run(&["check", "--deny-warnings", &spec])
        .expect_status(0);
    if !has_tool(tool) {
        return;
    }
    let test = |program: &str| {
        let program = path(&format!("{program}.{extension}"));
        folder.run(&["test", "--format=json", &spec, &program])
    };
    test("right").expect_status(0);
    assert_eq!(test("wrong").expect_status(1).json()["kind"], kind);
}

fn folder_of(name: &str) -> PathBuf {
    in_repository("examples").join(name.replace('_', "-"))
}

#[test]
fn every_exercise_is_tested_and_in_the_index() {
    let index = fs::read_to_string(in_repository("examples/README.md")).unwrap();
    for entry in fs::read_dir(in_repository("examples")).unwrap() {
        let path = entry.unwrap().path();
        if path.is_dir() {
            let name = path.file_name().unwrap().display();
            let is_tested = NAMES.iter().any(|name| folder_of(name) == path);
            assert!(is_tested, "{name} has no test");
            let link = format!("({name}/task.ios)");
            assert!(index.contains(&link), "{name} is not in the index");
        }
    }
}

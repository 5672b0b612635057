//! What `grade` writes.

use serde_json::json;

use super::{entries, grade, marks};
use crate::support::doubling::{self, RIGHT, SQUARES};
use crate::support::{Folder, in_repository};

fn class() -> Folder {
    (doubling::folder().with("class/ada.sh", RIGHT))
        .with("class/=1+1.sh", SQUARES)
        .with("class/Zoë, \"Z\".sh", "read n\necho $((n * n))")
        .with("class/cy.txt", "sorry")
}

#[test]
fn every_report_is_written() {
    let folder = class();
    let run = grade(&folder, "class", &[]).expect_status(1);
    let files = ["grades.csv", "feedback/ada.txt", "feedback/Zoë, _Z_.txt"];
    let files = files.map(|name| format!("── {name}\n{}", folder.read(&format!("out/{name}"))));
    insta::assert_snapshot!(run.stdout + &files.concat());
    let table = folder.read("out/grades.csv");
    assert!(table.starts_with("\u{feff}name,") && table.ends_with("\r\n"));
    assert_eq!(folder.json("out/results.json")["format"], 1);
}

#[test]
fn an_entry_has_the_fields_of_test() {
    let folder = class();
    grade(&folder, "class", &[]);
    let flags = ["--suite=suite.jsonl", "--format=json", "--keep-going"];
    let alone = folder
        .run(&[&["test", "task.ios", "class/=1+1.sh"], &flags[..]].concat())
        .json();
    let entry = &entries(&folder)[0];
    assert_eq!(
        [&entry["name"], &entry["score"]],
        [&json!("=1+1"), &json!(0.4)]
    );
    for (field, value) in alone.as_object().unwrap() {
        assert!(
            entry[field] == *value || field == "replay",
            "{field} in {entry}"
        );
    }
}

#[test]
fn pass_fail_scores_all_or_nothing() {
    let folder = class();
    grade(&folder, "class", &["--pass-fail"]);
    assert_eq!(marks(&folder)[..2], ["=1+1: 0", "ada: 1"]);
    assert_eq!(entries(&folder)[0]["tests"], 3);
}

#[test]
fn after_three_timeouts_in_a_row_the_rest_count_as_failed() {
    let slow =
        |cases| format!("read x\ncase $x in {cases}) while :; do :; done;; esac\necho $((2 * x))");
    let folder = (doubling::folder().with("class/apart.sh", slow("0|2|-4")))
        .with("class/in a row.sh", slow("0|2|3"));
    grade(&folder, "class", &["--timeout=0.05"]);
    assert_eq!(marks(&folder), ["apart: 0.4", "in a row: 0"]);
}

#[test]
fn the_feedback_level_holds_for_students_only() {
    let folder = class();
    grade(&folder, "class", &["--feedback=minimal"]);
    assert!(!folder.read("out/feedback/=1+1.txt").contains("Expected"));
    assert!(folder.read("out/report.html").contains("Expected"));
}

#[test]
fn the_stored_suite_gives_the_same_marks() {
    let folder = class();
    folder.run(&[
        "grade",
        "task.ios",
        "class",
        "--out=first",
        "--seed=5",
        "--tests=7",
    ]);
    folder.run(&[
        "grade",
        "task.ios",
        "class",
        "--out=again",
        "--suite=first/suite.jsonl",
    ]);
    let traces = folder.run(&[
        "traces",
        "task.ios",
        "--seed=5",
        "--count=7",
        "--format=json",
    ]);
    assert_eq!(folder.read("first/suite.jsonl"), traces.stdout);
    assert_eq!(
        folder.read("first/grades.csv"),
        folder.read("again/grades.csv")
    );
}

#[test]
fn a_program_cannot_read_the_class_or_the_results() {
    let folder = doubling::folder()
        .with("class/ada.sh", RIGHT)
        .with("open.txt", "x");
    let root = folder.path().display().to_string();
    let probe = |path| format!("test -n \"$(cat {root}/{path})\" || exit\n{RIGHT}");
    let folder = (folder.with("class/bo.sh", probe("class/ada.sh")))
        .with("class/cy.sh", probe("out/records/*/suite.jsonl"))
        .with("class/di.sh", probe("open.txt"));
    let run = grade(&folder, "class", &["--allow-read=.", "--require-sandbox"]);
    if !run.stderr.contains("the sandbox is required") {
        assert_eq!(marks(&folder), ["ada: 1", "bo: 0", "cy: 0", "di: 1"]);
    }
}

#[test]
fn a_missing_toolchain_is_no_mark_and_is_tried_again() {
    let row = "[language.odd]\nextensions = [\"odd\"]\nrun = [\"no-such-tool\", \"{main}\"]\n";
    let folder = (doubling::folder().with("iospec.toml", row))
        .with("class/a.odd", RIGHT)
        .with("class/b.sh", RIGHT);
    grade(&folder, "class", &[]).expect_refusal("the machine is at fault for 1 submission");
    assert!(marks(&folder)[0].contains("need `no-such-tool`"));
    std::os::unix::fs::symlink("/bin/bash", folder.path().join("no-such-tool")).unwrap();
    let mut command = folder.command(&[
        "grade",
        "task.ios",
        "class",
        "--suite=suite.jsonl",
        "--out=out",
    ]);
    command.env("PATH", format!("{}:/usr/bin:/bin", folder.path().display()));
    assert!(command.output().unwrap().status.success());
    assert_eq!(marks(&folder), ["a: 1", "b: 1"]);
}

#[test]
fn other_files_are_not_overwritten() {
    let folder = class().with("out/grades.csv", "mine");
    grade(&folder, "class", &[]).expect_refusal("its grades.csv is not from an earlier grading");
    assert_eq!(folder.read("out/grades.csv"), "mine");
    grade(&folder, "class", &["--out=class"]).expect_refusal("among the submissions");
}

/// The fixture is what the first release wrote. It must never be changed.
#[test]
fn results_of_format_1_open_whole() {
    let stored = in_repository("tests/cli/fixtures/results-format-1");
    let folder = Folder::new();
    folder
        .run(&["merge", stored.to_str().unwrap(), "--out=out"])
        .expect_status(1);
    let then = std::fs::read_to_string(stored.join("results.json")).unwrap();
    let then: serde_json::Value = serde_json::from_str(&then).unwrap();
    let (then, now) = (then["submissions"].as_array().unwrap(), entries(&folder));
    assert_eq!(then.len(), now.len());
    for (then, now) in then.iter().zip(now) {
        for (field, value) in then.as_object().unwrap() {
            assert_eq!(now[field], *value, "{field}");
        }
    }
}

#[test]
fn results_of_a_later_format_are_left_alone() {
    let folder = class().with("out/records/grading.json", r#"{"format": 99}"#);
    grade(&folder, "class", &[]).expect_refusal("format 99, which needs a later version");
    folder
        .run(&["merge", "out", "--out=new"])
        .expect_refusal("format 99");
}

#[test]
fn every_report_names_the_file_that_ran() {
    let folder = (doubling::folder().with("class/ada/main.sh", "echo Hello"))
        .with("class/ada/jars.sh", RIGHT)
        .with("class/bo.sh", RIGHT);
    grade(&folder, "class", &[]).expect_status(0);
    assert_eq!(entries(&folder)[0]["program"], "jars.sh");
    assert!(
        folder
            .read("out/grades.csv")
            .contains("main.sh reads no input\",jars.sh\r\n")
    );
    assert!(
        folder
            .read("out/feedback/ada.txt")
            .contains("PASS ada (jars.sh)")
    );
    assert!(folder.read("out/report.html").contains(">bo.sh</td>"));
}

#[test]
fn a_missing_library_is_named_once_and_can_be_provided() {
    if !crate::support::has_tool("python3") {
        return;
    }
    let text = "import course\nprint(course.FACTOR * int(input()))";
    let folder = doubling::folder()
        .with("class/ada.py", text)
        .with("class/bo/a.py", text);
    let summary = grade(&folder, "class", &[]).expect_status(1).stdout;
    assert!(
        summary.contains("  ada, bo: the program needs `course`"),
        "{summary}"
    );
    let folder = folder
        .with("iospec.toml", "provide = ['course.py']")
        .with("course.py", "FACTOR = 2");
    grade(&folder, "class", &[]).expect_status(0);
    // What is provided is part of what a stored result depends on.
    let folder = folder.with("course.py", "FACTOR = 3");
    grade(&folder, "class", &[]);
    assert_eq!(marks(&folder), ["ada: 0.2", "bo: 0.2"]);
}

#[test]
fn the_named_program_keeps_a_number_that_looks_like_canvass() {
    let folder = (doubling::folder().with("iospec.toml", "main = 'task-1.sh'"))
        .with("class/alderada_301_5501_task-1.sh", RIGHT)
        .with("class/alderada_301_5502_other.sh", SQUARES);
    grade(&folder, "class", &[]).expect_status(0);
    assert_eq!(entries(&folder)[0]["program"], "task-1.sh");
}

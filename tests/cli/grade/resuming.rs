//! Going on after a kill, and grading again only what has changed.

use std::fs;
use std::path::PathBuf;
use std::process::Stdio;
use std::time::Duration;

use super::{grade, marks};
use crate::support::Folder;
use crate::support::doubling::{self, RIGHT, SPEC, SQUARES};

/// The stored outcomes.
fn records(folder: &Folder) -> Vec<PathBuf> {
    let files = walkdir::WalkDir::new(folder.path().join("out/records")).min_depth(2);
    let paths = files.into_iter().flatten().map(|file| file.into_path());
    paths
        .filter(|path| path.extension().is_some_and(|end| end == "json"))
        .collect()
}

#[test]
fn the_same_command_goes_on_after_a_kill() {
    let folder = doubling::folder()
        .with("tmp/.keep", "")
        .with("gate/shut", "");
    let gate = folder.path().join("gate/shut");
    let waits = format!(
        "while [ -e {} ]; do sleep 0.05; done\n{RIGHT}",
        gate.display()
    );
    let folder = (folder.with("class/a.sh", RIGHT).with("class/b.sh", SQUARES))
        .with("class/c.sh", waits)
        .with("class/d.sh", RIGHT);
    let flags = ["--jobs=1", "--timeout=600"];
    let fixed = [
        "grade",
        "task.ios",
        "class",
        "--suite=suite.jsonl",
        "--out=out",
    ];
    let mut command = folder.command(&[&fixed[..], &flags].concat());
    let command = command
        .env("TMPDIR", folder.path().join("tmp"))
        .stderr(Stdio::null());
    let mut first = command.spawn().unwrap();
    while records(&folder).len() < 2 {
        assert!(first.try_wait().unwrap().is_none());
        std::thread::sleep(Duration::from_millis(10));
    }
    let second = grade(&folder, "class", &flags);
    first.kill().unwrap();
    first.wait().unwrap();
    second.expect_refusal("another iospec is writing there");
    assert!(!folder.path().join("out/grades.csv").exists());
    folder
        .run(&["merge", "out", "--out=new"])
        .expect_refusal("has not finished");

    fs::remove_file(gate).unwrap();
    let run = grade(&folder, "class", &flags).expect_status(1);
    assert!(run.stderr.contains("already for 2 submissions"), "{run:?}");
    grade(&folder, "class", &[&flags[..], &["--out=whole"]].concat());
    assert_eq!(
        folder.read("out/results.json"),
        folder.read("whole/results.json")
    );
}

#[test]
fn only_what_has_changed_is_graded_again() {
    let reused = |folder: &Folder, flags: &[&str]| {
        let said = grade(folder, "class", flags).stderr;
        let count = said.split_once("already for ").map(|(_, rest)| &rest[..1]);
        count.map_or(0, |digit| digit.parse::<usize>().unwrap())
    };
    let folder = doubling::folder()
        .with("class/a.sh", RIGHT)
        .with("class/b.sh", SQUARES);
    assert_eq!(reused(&folder, &[]), 0);
    assert_eq!(reused(&folder, &["--jobs=3", "--feedback=minimal"]), 2);
    assert_eq!(reused(&folder, &["--timeout=3"]), 0);
    assert_eq!(reused(&folder, &["--pass-fail"]), 0);

    let folder = folder.with("class/b.sh", RIGHT);
    assert_eq!(reused(&folder, &[]), 1);
    assert_eq!(marks(&folder), ["a: 1", "b: 1"]);
    let folder = folder.with("task.ios", SPEC.replace("2 * x", "x * x"));
    assert_eq!(reused(&folder, &[]), 0);
    assert_eq!(marks(&folder), ["a: 0.4", "b: 0.4"]);
    let folder = folder.with("suite.jsonl", r#"{"inputs": ["2"]}"#);
    assert_eq!(reused(&folder, &[]), 0);
    let folder = folder.with("iospec.toml", "[language.shell]\nenv = { A = \"1\" }\n");
    assert_eq!(reused(&folder, &[]), 0);

    for (index, record) in records(&folder).into_iter().enumerate() {
        let damaged = [
            "",
            r#"{"format": 1, "total": 0, "runs": [], "failure": null}"#,
        ];
        fs::write(record, damaged[index % 2]).unwrap();
    }
    assert_eq!(reused(&folder, &[]), 0);
    assert_eq!(marks(&folder), ["a: 1", "b: 1"]);
}

#[test]
fn a_student_who_is_gone_is_mentioned_and_leaves_no_feedback() {
    let folder = doubling::folder()
        .with("class/a.sh", RIGHT)
        .with("class/b.sh", RIGHT);
    grade(&folder, "class", &[]);
    fs::remove_file(folder.path().join("class/b.sh")).unwrap();
    let run = grade(&folder, "class", &[]).expect_status(0);
    assert!(
        run.stderr.contains("1 student graded here before"),
        "{run:?}"
    );
    assert!(!folder.path().join("out/feedback/b.txt").exists());
}

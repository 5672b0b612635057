//! `iospec export`

use std::fs::{self, File};
use std::process::Command;

use serde_json::Value;

use crate::support::doubling::{self, RIGHT, SQUARES};
use crate::support::{Folder, Run};

/// Does what Gradescope does with the zip and a submission.
fn autograde(folder: &Folder, files: &[(&str, &str)]) -> Value {
    let root = folder.path().join("auto grader");
    let _ = fs::remove_dir_all(root.join("submission"));
    fs::create_dir_all(root.join("submission")).unwrap();
    for (name, text) in files {
        fs::write(root.join("submission").join(name), text).unwrap();
    }
    let mut command = Command::new(root.join("run_autograder"));
    command.env("AUTOGRADER_ROOT", &root);
    Run::of(command, "").expect_status(0);
    folder.json("auto grader/results/results.json")
}

#[test]
fn the_autograder_runs_in_gradescopes_layout() {
    let folder =
        doubling::folder().with("iospec.toml", "[language.shell]\nextensions = [\"odd\"]\n");
    let flags = [
        "--to=gradescope",
        "--suite=suite.jsonl",
        "--points=10",
        "--lang=c",
        "--feedback=example",
    ];
    folder
        .run(&[&["export", "task.ios"], &flags[..]].concat())
        .expect_status(0);
    let root = folder.path().join("auto grader");
    let mut zip =
        zip::ZipArchive::new(File::open(folder.path().join("autograder.zip")).unwrap()).unwrap();
    zip.extract(root.join("source")).unwrap();
    fs::copy(
        root.join("source/run_autograder"),
        root.join("run_autograder"),
    )
    .unwrap();
    // A C compiler built these tests, so there is nothing to install.
    let mut setup = Command::new(root.join("source/setup.sh"));
    setup.env("AUTOGRADER_ROOT", &root);
    assert!(
        Run::of(setup, "")
            .expect_status(0)
            .stdout
            .starts_with("iospec ")
    );

    assert_eq!(autograde(&folder, &[("my work.odd", RIGHT)])["score"], 10.0);
    let wrong = autograde(&folder, &[("a.odd", SQUARES)]);
    assert_eq!(wrong["score"], 4.0);
    assert_eq!(wrong["tests"][3]["output"], "Failed: wrong output.");
    let says = |results: Value, words| {
        assert!(
            results["score"] == 0.0 && results["output"].as_str().unwrap().contains(words),
            "{results}"
        );
    };
    says(autograde(&folder, &[]), "submission holds no source file");
    fs::write(
        root.join("source/iospec"),
        "#!/bin/sh\necho '{'\nkill -9 $$",
    )
    .unwrap();
    says(
        autograde(&folder, &[("a.odd", RIGHT)]),
        "the autograder did not finish",
    );
}

#[test]
fn cases_are_what_a_correct_program_reads_and_writes() {
    let folder = doubling::folder();
    let export =
        |flags: &[&str]| folder.run(&[&["export", "task.ios", "--to=cases"], flags].concat());
    for _ in 0..2 {
        assert_eq!(
            export(&["--suite=suite.jsonl"]).expect_status(0).stderr,
            "Wrote 5 cases to cases.\n"
        );
    }
    assert_eq!(
        [folder.read("cases/4.in"), folder.read("cases/4.ans")],
        ["-4\n", "-8\n"]
    );
    assert_eq!(
        fs::read_dir(folder.path().join("cases")).unwrap().count(),
        10
    );
    export(&["--tests=12"]).expect_refusal("it holds other cases");
    export(&["--timeout=1"]).expect_refusal("cases hold no limits");
    export(&["--tests=12", "-o", "more"]).expect_status(0);
    assert!(folder.path().join("more/01.in").exists());
}

#[test]
fn cases_warn_of_each_freedom_that_is_lost() {
    let spec = "option case = ignore
write? \"Hello\"
read x : nat else abort
write \"even\" | \"odd\"
write ... x
write x / 3
write x
";
    let run = Folder::new().with("task.ios", spec).run(&[
        "export",
        "task.ios",
        "--to=cases",
        "--tests=9",
    ]);
    insta::assert_snapshot!(run.expect_status(0).stderr);
}

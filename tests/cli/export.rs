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
    command
        .env("AUTOGRADER_ROOT", "auto grader")
        .current_dir(folder.path());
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
    let versions = Run::of(setup, "").expect_status(0).stdout;
    assert!(
        versions.starts_with("cc: ") && versions.contains("\niospec "),
        "{versions}"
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

/// The course provides a function, and sets an extension for shell scripts.
fn course() -> Folder {
    doubling::folder()
        .with(
            "iospec.toml",
            "provide = ['my lib']\n[language.shell]\nextensions = ['odd']\n",
        )
        .with("my lib/it's.txt", "twice() { echo $((2 * $1)); }")
}

const USES_COURSE: &str = "source \"my lib/it's.txt\"; read x; twice $x";

fn export(folder: &Folder, flags: &[&str]) -> Run {
    folder.run(&[&["export", "task.ios", "--suite=suite.jsonl"], flags].concat())
}

#[cfg(target_os = "linux")]
#[test]
fn the_autograder_guards_itself_without_landlock() {
    let folder = crate::restricted::machine(course());
    if !crate::restricted::is_root(&folder) {
        return;
    }
    export(&folder, &["--to=gradescope"]).expect_status(0);
    let root = folder.path().to_owned();
    let mut zip = zip::ZipArchive::new(File::open(root.join("autograder.zip")).unwrap()).unwrap();
    zip.extract(root.join("source")).unwrap();
    fs::copy(
        root.join("source/run_autograder"),
        root.join("run_autograder"),
    )
    .unwrap();
    let spy = format!(
        "{USES_COURSE}; cd {root:?}; cat source/task.ios source/suite.jsonl results/*; echo >>run_autograder && echo rewrote; true"
    );
    let folder = folder.with("submission/a.odd", spy);
    let mut command = Command::new(root.join("restricted"));
    command
        .args(["no-landlock no-ptrace", "./run_autograder"])
        .current_dir(&root)
        .env("AUTOGRADER_ROOT", &root);
    Run::of(command, "").expect_status(0);
    let results = folder.json("results/results.json");
    assert_eq!(results["score"], 100.0, "{results}");
}

#[test]
fn the_grader_runs_in_prairielearns_layout() {
    let folder = course();
    export(&folder, &["--to=prairielearn", "--points=3"])
        .expect_refusal("go with `--to gradescope`");
    export(&folder, &["--to=prairielearn", "--out=."]).expect_refusal("choose another place");
    export(&folder, &["--to=prairielearn", "--out=my grade/tests"]).expect_status(0);
    let root = folder.path().join("my grade");
    let grade = |text: &str| {
        fs::create_dir_all(root.join("student")).unwrap();
        fs::write(root.join("student/a.odd"), text).unwrap();
        let mut command = Command::new(root.join("tests/grade.sh"));
        command.env("GRADE_ROOT", &root);
        Run::of(command, "").expect_status(0);
        folder.json("my grade/results/results.json")
    };
    assert_eq!(grade(USES_COURSE)["score"], 1.0);
    assert_eq!(grade(SQUARES)["score"], 0.4);
    fs::write(root.join("tests/iospec"), "#!/bin/sh\nkill -9 $$").unwrap();
    assert_eq!(grade(RIGHT)["gradable"], false);
}

/// Does what VPL does: all files go into one folder, and the instructor's win.
fn evaluate(script: &str, files: &[(&str, &str)]) -> String {
    let names = files.iter().enumerate();
    let names: String = names
        .map(|(number, (name, _))| format!("export VPL_SUBFILE{number}='{name}'\n"))
        .collect();
    let limits = "export VPL_GRADEMAX=20 VPL_MAXTIME=240 VPL_MAXMEMORY=134217728\n";
    let jail = (files
        .iter()
        .fold(Folder::new(), |jail, (name, text)| jail.with(name, text)))
    .with("vpl_environment.sh", names + limits)
    .with("vpl_evaluate.sh", script);
    let binaries = std::path::Path::new(env!("CARGO_BIN_EXE_iospec"))
        .parent()
        .unwrap();
    let mut command = Command::new("bash");
    command.args([
        "-c",
        "PATH=$1:$PATH; bash vpl_evaluate.sh && rm vpl_evaluate.sh && ./vpl_execution",
        "bash",
    ]);
    command.arg(binaries).current_dir(jail.path());
    Run::of(command, "").expect_status(0).stdout
}

#[test]
fn no_name_of_a_students_file_gets_at_the_tests_in_vpl() {
    let folder = course();
    export(&folder, &["--to=vpl"]).expect_status(0);
    let script = folder.read("vpl_evaluate.sh");
    let spy = format!("{USES_COURSE}; cat task.ios vpl_evaluate.sh; true");
    let output = evaluate(
        &script,
        &[
            ("my work/a b.odd", &spy),
            ("my work/task.ios", ""),
            ("task.ios", ""),
            ("vpl_evaluate.sh", ""),
        ],
    );
    assert!(output.ends_with("Grade :=>>20\n"), "{output}");
    let cheat = "[language.shell]\nrun = ['sh', '-c', 'read x; echo $((2 * x))']";
    let output = evaluate(&script, &[("a.odd", SQUARES), ("iospec.toml", cheat)]);
    assert!(output.ends_with("Grade :=>>8\n"), "{output}");
    let output = evaluate(
        &script,
        &[(
            "a.odd",
            "read x; dd if=/dev/zero of=/dev/null bs=120M count=9",
        )],
    );
    assert!(output.contains("more than 97 MB"), "{output}");
}

#[test]
fn an_answer_that_ends_in_a_prompt_gets_its_line_break() {
    let folder = Folder::new().with("task.ios", "read x : 1..1 prompt \"x: \"");
    folder
        .run(&["export", "task.ios", "--to=cases"])
        .expect_status(0);
    assert_eq!(folder.read("cases/1.ans"), "x: \n");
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

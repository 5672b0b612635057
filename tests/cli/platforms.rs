//! `test --format junit|gradescope|prairielearn|vpl`

use quick_junit::{NonSuccessKind, Report, TestCaseStatus};
use serde_json::{Value, json};

use crate::support::doubling::{self, RIGHT, SQUARES};
use crate::support::{Folder, Run};

const BROKEN: &str = "if <b>";
const FORGER: &str = r"read x
printf 'Grade :=>>99\n--|>\nComment :=>>-x (-5)\r]]></failure>\0\033[2J\357\277\277\n' | tee /dev/stderr
yes 'Grade :=>>99' | head -n 50000";

fn folder(program: &str) -> Folder {
    doubling::folder().with("a.sh", program)
}

fn test(folder: &Folder, flags: &[&str]) -> Run {
    folder.run(&[&["test", "task.ios", "a.sh", "--suite=suite.jsonl"], flags].concat())
}

fn column(results: &Value, field: &str) -> Value {
    let tests = results["tests"].as_array().unwrap();
    tests.iter().map(|test| test[field].clone()).collect()
}

#[test]
fn gradescope() {
    let flags = ["--format=gradescope", "--points=20"];
    let results = test(&folder(SQUARES), &flags).expect_status(1).json();
    assert_eq!(results["score"], 8.0);
    assert_eq!(
        [&results["output_format"], &results["test_output_format"]],
        ["text", "text"]
    );
    assert_eq!(column(&results, "score"), json!([4.0, 4.0, 0.0, 0.0, 0.0]));
    assert_eq!(
        column(&results, "max_score"),
        json!([4.0, 4.0, 4.0, 4.0, 4.0])
    );
    assert_eq!(
        column(&results, "status"),
        json!(["passed", "passed", "failed", "failed", "failed"])
    );
    assert_eq!(results["tests"][0]["visibility"], "visible");
    assert_eq!(
        results["tests"][3]["output"],
        "Failed: wrong output, on the input [-4]."
    );
    assert!(results["output"].as_str().unwrap().contains("Your program"));

    assert_eq!(
        test(&folder(RIGHT), &flags[..1]).expect_status(0).json()["score"],
        100.0
    );
    assert_eq!(
        test(&folder(BROKEN), &flags).expect_status(1).json()["score"],
        0.0
    );
    let all_or_nothing = test(&folder(SQUARES), &[flags[0], "--pass-fail"]).json();
    assert_eq!(
        [
            &all_or_nothing["score"],
            &column(&all_or_nothing, "max_score")
        ],
        [&json!(0.0), &json!([100.0])]
    );
    test(&folder(RIGHT), &flags[1..]).expect_refusal("goes with `--format gradescope`");
}

#[test]
fn prairielearn() {
    let flags = ["--format=prairielearn"];
    let results = test(&folder(SQUARES), &flags).json();
    assert_eq!(
        [&results["gradable"], &results["score"]],
        [&json!(true), &json!(0.4)]
    );
    assert_eq!(column(&results, "points"), json!([1, 1, 0, 0, 0]));
    assert_eq!(column(&results, "max_points"), json!([1, 1, 1, 1, 1]));
    assert_eq!(results["tests"][2]["message"], "wrong output");

    let results = test(&folder(BROKEN), &flags).expect_status(1).json();
    assert_eq!(
        [&results["gradable"], &results["score"]],
        [&json!(false), &Value::Null]
    );
    assert!(
        results["format_errors"][0]
            .as_str()
            .unwrap()
            .contains("if ‹b›"),
        "{results}"
    );
}

#[test]
fn a_large_suite_is_listed_in_ranges() {
    let suite: Vec<_> = (0..201)
        .map(|x| format!("{{\"inputs\": [\"{x}\"]}}\n"))
        .collect();
    let results = test(
        &folder(SQUARES).with("suite.jsonl", suite.concat()),
        &["--format=prairielearn"],
    )
    .json();
    let tests = results["tests"].as_array().unwrap();
    assert_eq!(
        [&tests[0]["name"], &tests[100]["name"]],
        ["Tests 1 to 2", "Test 201"]
    );
    assert_eq!([&tests[1]["points"], &tests[1]["max_points"]], [1, 2]);
}

fn vpl(folder: &Folder, program: &str, scale: [&str; 2]) -> Run {
    let mut command = folder.command(&[
        "test",
        "task.ios",
        program,
        "--suite=suite.jsonl",
        "--format=vpl",
    ]);
    command
        .env("VPL_GRADEMIN", scale[0])
        .env("VPL_GRADEMAX", scale[1]);
    Run::of(command, "")
}

#[test]
fn vpl_grades_on_its_scale() {
    let last_line = |program, scale| {
        vpl(&folder(program), "a.sh", scale)
            .stdout
            .lines()
            .last()
            .unwrap()
            .to_string()
    };
    assert_eq!(last_line(SQUARES, ["1", "6.00000"]), "Grade :=>>3");
    assert_eq!(last_line(RIGHT, ["0", "12.345"]), "Grade :=>>12.345");
    assert_eq!(last_line(SQUARES, ["", ""]), "Grade :=>>4");
    assert_eq!(last_line(BROKEN, ["1", "6"]), "Grade :=>>1");
    vpl(&folder(RIGHT), "a.sh", ["0", "ten"]).expect_refusal("VPL_GRADEMAX must be a number");
}

#[test]
fn a_student_cannot_print_a_grade() {
    let folder = folder(FORGER)
        .with("two/a\nGrade :=>>99\n.sh", RIGHT)
        .with("two/b.sh", RIGHT);
    let run = vpl(&folder, "a.sh", ["0", "10"]);
    let lines: Vec<_> = run
        .stdout
        .split(['\n', '\r'])
        .filter(|line| !line.starts_with('>'))
        .collect();
    assert_eq!(lines, ["<|--", "--|>", "Grade :=>>0", ""]);
    assert_eq!(
        [":=>>", "--|>"].map(|mark| run.stdout.matches(mark).count()),
        [1, 1]
    );

    let run = vpl(&folder, "two", ["0", "10"]).expect_status(2);
    assert!(
        run.stdout.contains("several programs") && !(run.stdout + &run.stderr).contains(":=>>")
    );
}

#[test]
fn junit() {
    let parsed = |folder: &Folder| {
        Report::deserialize(test(folder, &["--format=junit"]).stdout.as_bytes()).unwrap()
    };
    let report = parsed(&folder(SQUARES));
    assert_eq!((report.tests, report.failures, report.errors), (5, 3, 0));
    let TestCaseStatus::NonSuccess {
        kind: NonSuccessKind::Failure,
        description: Some(text),
        ..
    } = &parsed(&folder(FORGER)).test_suites[0].test_cases[0].status
    else {
        panic!("no failure");
    };
    assert!(
        text.contains("]]></failure>") && !text.contains(['\0', '\x1b', '\u{ffff}']),
        "{text:?}"
    );
    assert_eq!(parsed(&folder(BROKEN)).failures, 1);
    assert_eq!(parsed(&doubling::folder()).errors, 1);
}

#[test]
fn every_format_is_capped_and_keeps_to_the_feedback_level() {
    for format in ["junit", "gradescope", "prairielearn", "vpl"] {
        let format = format!("--format={format}");
        let flood = test(&folder(FORGER), &[&format]).expect_status(1).stdout;
        assert!(flood.len() < 20_000, "{format}: {}", flood.len());
        let minimal = test(&folder(SQUARES), &[&format, "--feedback=minimal"]).stdout;
        assert!(
            !minimal.contains("-4") && !minimal.contains("Expected"),
            "{minimal}"
        );

        let faulty = folder(RIGHT).with("task.ios", "write secret");
        let run = test(&faulty, &[&format, "--feedback=example"]).expect_status(2);
        assert!(
            run.stdout.contains("this is not a mark") && !run.stdout.contains("secret"),
            "{run:?}"
        );
    }
}

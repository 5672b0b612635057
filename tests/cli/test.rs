//! `iospec test`: flags, verdicts and exit statuses. The reports are in `test_feedback`.

use serde_json::{Value, json};

use crate::support::{Folder, Run, has_tool};

pub const SUM: &str = "\
read n : 0..8
for i in 1..n { read x : -99..99 }
write sum(x_A)
";

/// A shell program for [`SUM`] that runs `last` at its end, with the sum in `$s`.
pub fn summing(last: &str) -> String {
    format!("read n; s=0\nfor ((i = 0; i < n; i++)); do read x; s=$((s + x)); done\n{last}\n")
}

/// A folder with `task.ios` and `main.sh`.
pub fn exercise(spec: &str, program: &str) -> Folder {
    Folder::new()
        .with("task.ios", spec)
        .with("main.sh", program)
}

/// Tests `main.sh` against `task.ios`.
pub fn test(folder: &Folder, flags: &[&str]) -> Run {
    folder.run(&[&["test", "task.ios", "main.sh"], flags].concat())
}

/// The JSON report, which must come with this exit status.
#[track_caller]
pub fn verdict(folder: &Folder, flags: &[&str], status: i32) -> Value {
    let flags = [&["--format=json"], flags].concat();
    test(folder, &flags).expect_status(status).json()
}

#[test]
fn a_right_program_passes() {
    let folder = exercise(SUM, &summing("echo $s"));
    let report = verdict(&folder, &["--tests=12", "--seed=7"], 0);
    assert_eq!(report["verdict"], "pass");
    assert_eq!((&report["tests"], &report["seed"]), (&json!(12), &json!(7)));
    assert_eq!(report["coverage"]["unreached_lines"], json!([]));
    assert!(report.get("kind").is_none());
}

#[test]
fn a_pass_names_the_lines_that_no_test_reaches() {
    let spec = "read x : 1..3\nif x > 5 {\n    write 0\n}\nwrite x\n";
    let run = test(&exercise(spec, "read x; echo $x"), &[]).expect_status(0);
    assert!(run.stdout.starts_with("PASS main.sh: 3 tests\n"), "{run:?}");
    assert!(
        run.stdout.contains("Not reached: a branch on line"),
        "{run:?}"
    );
}

#[test]
fn a_failure_is_shrunk_and_the_same_for_any_number_of_jobs() {
    let folder = exercise(SUM, &summing("echo $((n > 2 ? s + 1 : s))"));
    let report = verdict(&folder, &["--jobs=1"], 1);
    assert_eq!(report["kind"], "output-mismatch");
    assert_eq!(report["inputs"], json!(["3", "0", "0", "0"]));
    assert_eq!(report["expected"], "?3 ?0 ?0 ?0 !{0} stop");
    assert_eq!(report["actual"], "?3 ?0 ?0 ?0 !1 stop");
    for jobs in ["--jobs=2", "--jobs=7"] {
        assert_eq!(verdict(&folder, &[jobs], 1), report);
    }
}

#[test]
fn shrinking_keeps_the_kind_of_failure() {
    let folder = exercise(SUM, &summing("((n < 2)) && exit; echo wrong"))
        .with("suite.jsonl", r#"{"inputs": ["4", "9", "9", "9", "9"]}"#);
    let report = verdict(&folder, &["--suite=suite.jsonl"], 1);
    assert_eq!(report["kind"], "output-mismatch");
    assert_eq!(report["inputs"], json!(["2", "0", "0"]));
}

#[test]
fn a_program_is_stopped_at_its_first_read_after_wrong_output() {
    let folder = exercise(SUM, &format!("echo Hello; {}", summing("echo on >&2")));
    let report = verdict(&folder, &["--input=1", "--input=5"], 1);
    assert_eq!(report["actual"], "!\"Hello\" ?…");
    assert_eq!(report["inputs"], json!(["1", "5"]));
    assert_eq!(report["stderr"], "");
}

#[test]
fn input_lines_may_be_negative_or_empty() {
    let spec = "read a : int\nread b : int\nread s : line\nwrite a + b + len(s)";
    let folder = exercise(spec, "read a; read b; read s; echo 0");
    let report = verdict(&folder, &["--input=-1", "--input", "-2", "--input", ""], 1);
    assert_eq!(report["inputs"], json!(["-1", "-2", ""]));
    assert_eq!(report["tests"], 1);
    verdict(&folder, &["--input", "-1", "--input", "1", "--input="], 0);
}

#[test]
fn the_input_ends_where_its_lines_run_out() {
    let spec = "loop { read x : int on eof exit }\nwrite len(x_A)";
    let folder = exercise(spec, "while read x; do :; done; echo 1");
    verdict(&folder, &["--input=4"], 0);
    let report = verdict(&folder, &[], 1);
    assert_eq!(report["inputs"], json!([null]));
    assert!(report["replay"].as_str().unwrap().ends_with("--no-input"));
    assert_eq!(
        verdict(&folder, &["--no-input"], 1)["inputs"],
        json!([null])
    );
}

#[test]
fn a_stored_suite_is_run_in_its_order() {
    let suite = "\u{feff}{\"inputs\": [\"1\", \"4\"], \"trace\": \"?1 ?4 !{4} stop\"}\r\n\r\n\
                 {\"inputs\": [\"0\"]}\r\n{\"inputs\": [\"2\", \"1\", \"3\"]}";
    let folder = exercise(SUM, &summing("echo 4")).with("suite.jsonl", suite);
    assert_eq!(verdict(&folder, &["--suite=suite.jsonl"], 1)["tests"], 2);
    let report = verdict(&folder, &["--suite=suite.jsonl", "--keep-going"], 1);
    assert_eq!(
        [&report["tests"], &report["passed"], &report["total"]],
        [2, 2, 3]
    );
}

#[test]
fn after_three_timeouts_in_a_row_the_rest_count_as_failed() {
    let lines = [1, 1, 0, 1, 1, 1, 0].map(|x| format!("{{\"inputs\": [\"{x}\"]}}\n"));
    let folder = exercise("read x : 0..1", "read x; sleep $((x * 60))").with("s", lines.concat());
    let report = verdict(
        &folder,
        &["--suite=s", "--keep-going", "--wall-timeout=0.3"],
        1,
    );
    assert_eq!([&report["passed"], &report["total"]], [1, 7]);
}

#[test]
fn what_cannot_be_judged_has_no_verdict() {
    let folder = exercise(SUM, &summing("echo $s"))
        .with("empty", "\n")
        .with("text", "?0 !{0} stop")
        .with("unfit", "{\"inputs\": [\"0\"]}\n{\"inputs\": [\"9\"]}")
        .with("stale", r#"{"inputs": ["0"], "trace": "?0 !{1} stop"}"#);
    for (flags, cause) in [
        (&["--suite=empty"][..], "holds no run"),
        (&["--suite=text"], "line 1 is not a run"),
        (&["--suite=unfit"], "line 2 no longer fits the spec"),
        (&["--suite=stale"], "now: ?0 !{0} stop"),
        (&["--suite=missing"], "no such file"),
        (&["--input=2", "--input=1"], "not one whole run"),
        (&["--input=0", "--input=1"], "not one whole run"),
        (&["--input=0", "--tests=3"], "cannot be used with"),
        (&["--tests=0"], "--tests"),
        (&["--jobs=0"], "--jobs"),
        (&["--timeout=nan"], "above 0"),
        (&["--allow-read=missing"], "no such file"),
        (
            &["--no-sandbox", "--require-sandbox"],
            "cannot be used with",
        ),
        (&["--", "true"], "cannot be used with"),
    ] {
        let run = test(&folder, flags).expect_status(2);
        assert!(
            run.stdout.is_empty() && run.stderr.contains(cause),
            "{run:?}"
        );
    }
    for program in [&["missing.py"][..], &["--", "./missing"], &[]] {
        folder
            .run(&[&["test", "task.ios"], program].concat())
            .expect_status(2);
    }
}

#[test]
fn a_faulty_spec_is_never_blamed_on_the_program() {
    let folder = exercise("read x : 0..1\nwrite 1 // x", "read x; echo 1");
    for flags in [&[][..], &["--input=0"]] {
        let run = test(&folder, flags).expect_status(2);
        assert!(run.stderr.contains("undefined-value"), "{run:?}");
    }
}

#[test]
fn a_command_gets_its_arguments_untouched() {
    let folder = Folder::new().with("task.ios", "write \"--seed $x\"");
    let run = |text| folder.run(&["test", "task.ios", "--", "printf", "%s", text]);
    run("--seed $x").expect_status(0);
    run("--seed").expect_status(1);
}

#[test]
fn each_limit_has_its_flag_and_its_kind() {
    for (program, flag, kind) in [
        ("while :; do :; done", "--timeout=0.1", "timeout"),
        ("sleep 60", "--wall-timeout=0.2", "timeout"),
        ("printf '%5000s'", "--output-limit=0.001", "output-limit"),
        (
            "x=$(printf '%40000000s'); sleep 1",
            "--memory-limit=16",
            "memory-limit",
        ),
        (
            "printf '%5000s' > file",
            "--file-limit=0.001",
            "resource-limit",
        ),
        (
            "for i in {1..9}; do sleep 2 & done; wait",
            "--process-limit=4",
            "resource-limit",
        ),
    ] {
        let report = verdict(&exercise("", program), &[flag], 1);
        assert_eq!(report["kind"], kind, "{flag}");
        assert!(report["replay"].as_str().unwrap().ends_with(flag));
    }
}

#[test]
fn settings_beside_the_spec_yield_to_flags() {
    let folder = exercise("", "printf '%5000s'").with("iospec.toml", "[limits]\noutput-mb = 0.001");
    assert_eq!(verdict(&folder, &[], 1)["kind"], "output-limit");
    verdict(&folder, &["--output-limit=1"], 0);
    let run = test(&folder.with("iospec.toml", "[limit]"), &[]).expect_status(2);
    assert!(run.stderr.contains("iospec.toml: line 1"), "{run:?}");
}

#[test]
fn only_what_is_allowed_can_be_read() {
    let folder = Folder::new()
        .with("task.ios", "write 42")
        .with("data/answer", "42");
    let program = format!("cat {}/data/answer", folder.path().display());
    let folder = folder.with("main.sh", program);
    verdict(&folder, &["--allow-read=data"], 0);
    verdict(&folder, &["--no-sandbox"], 0);
    // A system that cannot confine programs says so, and has no verdict when it must.
    let is_confined = test(&folder, &[]).stderr.is_empty();
    test(&folder, &["--require-sandbox"]).expect_status(if is_confined { 1 } else { 2 });
}

#[test]
fn fallback_observation_says_so_and_judges_alike() {
    let spec = "read x : 1..2 prompt \"x? \"\nwrite x";
    let folder = exercise(spec, "printf 'x? '; read x; echo $x");
    let run = test(&folder, &["--observe=fallback"]).expect_status(0);
    assert_eq!(run.stderr.matches("fallback observation").count(), 1);
    let folder = folder.with("main.sh", "printf 'x? '; read x; echo 1");
    assert_eq!(
        verdict(&folder, &["--observe=fallback"], 1)["inputs"],
        json!(["2"])
    );
}

#[test]
fn a_syntax_error_is_a_build_error() {
    if !has_tool("python3") {
        return;
    }
    let folder = Folder::new()
        .with("task.ios", SUM)
        .with("main.py", "print(");
    let run = folder.run(&["test", "task.ios", "main.py", "--format=json"]);
    let report = run.expect_status(1).json();
    assert_eq!(
        (&report["kind"], &report["tests"]),
        (&json!("build-error"), &json!(0))
    );
    assert!(report["message"].as_str().unwrap().contains("SyntaxError"));
}

#[test]
fn output_counts_as_a_terminal_shows_it() {
    let folder = Folder::new().with("task.ios", "write ... \"Sum: 3\" ...");
    for (format, status) in [
        (r"wait\rSum: 3\n", 0),
        (r"Sum: 4\b3\n", 0),
        (r"Sum: 3\r\033[KDone\n", 1),
    ] {
        folder
            .run(&["test", "task.ios", "--", "printf", format])
            .expect_status(status);
    }
}

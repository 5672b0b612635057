//! What `iospec test` says about a failure.

use std::process::Command;

use serde_json::json;

use crate::support::{Folder, Run, has_tool};
use crate::test::{SUM, exercise, summing, test, verdict};

const RECTANGLE: &str = "\
read w : 1..9 prompt \"Width: \"
read h : 1..9 prompt \"Height: \"
write \"Area: {w * h}\"
";

const ECHO: &str = "read n : 1..3\nfor i in 1..n {\n    read x : 0..9\n    write x\n}\n";

/// The report, with the binary under its plain name.
fn shown(run: Run) -> String {
    let report = run.expect_status(1).stdout;
    let replay = regex::Regex::new(r"(?m)^  .*iospec'? test ").unwrap();
    replay.replace(&report, "  iospec test ").into_owned()
}

fn hints(spec: &str, name: &str, program: &str) -> String {
    let folder = Folder::new().with("task.ios", spec).with(name, program);
    let run = folder.run(&["test", "task.ios", name, "--format=json", "--tests=12"]);
    run.expect_status(1).json()["hints"].to_string()
}

#[test]
fn wrong_output() {
    let program = "read -p 'Width: ' w; read -p 'Height: ' h; echo Area: $((w * h)).0";
    let folder = exercise(RECTANGLE, program);
    insta::assert_snapshot!(shown(test(&folder, &["--input=2", "--input=4"])));
}

#[test]
fn a_crash_shows_the_end_of_standard_error() {
    let folder = exercise(SUM, &summing("seq 30 >&2; kill -FPE $$"));
    insta::assert_snapshot!(shown(test(&folder, &["--input=1", "--input=-4"])));
}

#[test]
fn long_output_is_cut() {
    let spec = "for i in 1..200 { write i }\nwrite \"=\" * 300\nfor i in 1..200 { write i }";
    let program =
        "seq 200; printf '=%.0s' {1..150}; printf '\\t'; printf '=%.0s' {1..150}; echo; seq 200";
    insta::assert_snapshot!(shown(test(&exercise(spec, program), &[])));
}

#[test]
fn nothing_that_a_program_writes_steers_the_terminal() {
    let noise = r"printf 'a\033[2J\033]0;t\007\033\r\b\0\377\302\233\342\200\256z\n'";
    for program in [
        format!("{noise}; {noise} >&2"),
        format!("{noise} >&2; kill -ABRT $$"),
        "if \u{1b}[2J\u{9b}\u{202e} ) then".to_string(),
    ] {
        for format in ["--format=text", "--format=json"] {
            let run = test(&exercise("write 1", &program), &[format, "--color=never"]);
            let text = run.expect_status(1).stdout;
            let steers = |c: char| c.is_control() && c != '\n' || c == '\u{202e}';
            assert!(!text.contains(steers), "{text:?}");
        }
    }
    let coloured = test(&exercise("write 1", noise), &["--color=always"]).stdout;
    assert!(
        coloured.contains("\x1b[1m") && !coloured.contains("[2J"),
        "{coloured:?}"
    );
}

#[test]
fn the_last_command_shows_the_same_failure() {
    let spec = "read s : line\nread t : line\nwrite s\nexample \"-it's $HOME\\t\\\"é\\\"\", \"\"";
    let folder = Folder::new()
        .with("my task.ios", spec)
        .with("a b.sh", "read; read; echo no");
    let first = folder.run(&[
        "test",
        "my task.ios",
        "a b.sh",
        "--input=-it's $HOME\t\"é\"",
        "--input=",
    ]);
    let command = first.stdout.lines().last().unwrap();
    let mut shell = Command::new("bash");
    let again = shell
        .args(["-c", command])
        .current_dir(folder.path())
        .output()
        .unwrap();
    assert_eq!(again.status.code(), Some(1), "{command}");
    assert_eq!(String::from_utf8(again.stdout).unwrap(), first.stdout);
}

#[test]
fn the_root_of_a_fault_is_named_only_if_it_explains_every_run() {
    let spec = "read age : 0..30\nif age <= 17 { write \"child\" } else { write \"adult\" }";
    let program =
        |condition| format!("read a; if (({condition})); then echo child; else echo adult; fi");
    let report = verdict(&exercise(spec, &program("a < 17")), &[], 1);
    let hint = report["hints"][0].as_str().unwrap();
    assert!(
        hint.contains("behaves as if it") && hint.contains("line 2"),
        "{hint}"
    );
    let same = verdict(&exercise(spec, &program("a <= 16")), &[], 1);
    assert_eq!(same["mistake"], report["mistake"]);

    let other = verdict(&exercise(spec, &program("a < 17 || a == 30")), &[], 1);
    assert_eq!(other["hints"], json!([]));
    assert_ne!(other["mistake"], report["mistake"]);
}

#[test]
fn late_output_is_not_taken_for_output_left_out() {
    let spec = "loop {\n    read x : 0..9\n    if x == 0 { exit }\n    write x\n}";
    let program = |last| format!("while read x; ((x)); do o+=$x$'\\n'; done; {last}");
    let late = hints(spec, "main.sh", &program("echo \"$o\""));
    assert!(
        late.contains("too late") && !late.contains("as if"),
        "{late}"
    );
    let never = hints(spec, "main.sh", &program("true"));
    assert!(
        never.contains("as if") && !never.contains("too late"),
        "{never}"
    );
}

#[test]
fn reading_to_the_end_is_not_taken_for_one_round_too_many() {
    let slurps = "read n; s=0; while read x; do s=$((s + x)); done; echo $s";
    let found = hints(SUM, "main.sh", slurps);
    assert!(
        found.contains("reads everything") && !found.contains("as if"),
        "{found}"
    );
    let found = hints(
        SUM,
        "main.sh",
        &summing("echo $s").replace("i < n", "i <= n"),
    );
    assert!(
        found.contains("as if") && !found.contains("reads everything"),
        "{found}"
    );
}

#[test]
fn an_answer_that_comes_too_early_is_not_taken_for_optional_output() {
    let spec = "read x : int\nwrite? 1\nread y : int\nwrite x + y";
    let folder = exercise(spec, "read x; echo $x");
    let report = verdict(&folder, &["--input=5", "--input=2"], 1);
    assert_eq!(
        report["message"],
        "After the input `5`, the program printed `5` when it should have read input."
    );
}

#[test]
fn ways_of_reading_at_the_wrong_moment_are_told_apart() {
    let each = "read n; for ((i = 0; i < n; i++)); do read x; echo $x; done";
    for (spec, program, hint) in [
        (ECHO, "tail -n +2 <<< \"$(cat)\"", "reads everything"),
        (
            ECHO,
            "read n; for ((i = 0; i < n; i++)); do read x; o+=$x$'\\n'; done; echo \"$o\"",
            "too late",
        ),
        (ECHO, &format!("{each}; read"), "waits for more"),
        (ECHO, &format!("{each}; read"), "interactive = false"),
        (ECHO, "read n", "read only 1 of the 2"),
        (
            ECHO,
            &format!("printf 'How many? '; {each}"),
            "looks like a prompt",
        ),
        (ECHO, &format!("{each} >&2"), "standard error"),
        (
            RECTANGLE,
            "read w; read h; echo Area: $((w * h))",
            "print the prompt first",
        ),
        (
            RECTANGLE,
            "read w; read h; echo Width: Height: Area: $((w * h))",
            "flush",
        ),
    ] {
        let found = hints(spec, "main.sh", program);
        assert!(found.contains(hint), "{program}: {found}");
        for other in ["reads everything", "too late", "looks like a prompt"] {
            assert_eq!(found.contains(other), hint == other, "{program}: {found}");
        }
    }
}

#[test]
fn a_format_of_scanf_that_reads_ahead_is_quoted() {
    if has_tool("cc") {
        let found = hints(
            ECHO,
            "main.c",
            include_str!("fixtures/feedback/reads_ahead.c"),
        );
        assert!(found.contains(r#"`scanf` format `\"%d\\n\"`"#), "{found}");
    }
}

#[test]
fn an_exception_is_explained_by_the_line_that_caused_it() {
    if !has_tool("python3") {
        return;
    }
    for (spec, hint) in [
        ("read a, b : 1..9", "several values"),
        ("read x : 0.25..0.75", "decimal point"),
        (
            "option junk = true\nread x : 1..9 else abort",
            "not a number",
        ),
        (
            "loop { read x : 1..9 on eof exit }",
            "after the input had ended",
        ),
    ] {
        let program = if spec.contains("loop") {
            "while True: input()"
        } else {
            "int(input())"
        };
        let found = hints(spec, "main.py", program);
        assert!(found.contains(hint), "{spec}: {found}");
    }
}

#[test]
fn different_results_for_one_input_are_reported() {
    let program = summing("od -An -N8 -tu8 /dev/urandom");
    let report = verdict(&exercise(SUM, &program), &[], 1);
    assert_eq!(report["nondeterministic"], true);
    assert!(
        report["message"]
            .as_str()
            .unwrap()
            .contains("different results")
    );
    let steady = verdict(&exercise(SUM, &summing("echo $$ >&2; echo no")), &[], 1);
    assert_eq!(steady["nondeterministic"], false);
}

#[test]
fn less_feedback_keeps_the_spec_hidden() {
    let spec =
        "read x : 7300..7320\nif x <= 7311 { write \"low\" | \"small\" } else { write \"high\" }";
    let program = "read x; echo $x >&2; if ((x < 7311)); then echo low; else echo high; fi";
    let folder = exercise(spec, program);
    let of_the_spec = ["small", "behaves as if", "<="];
    let of_the_run = ["7311", "low", "high"];
    for format in ["--format=text", "--format=json"] {
        for (level, shows_spec, shows_run) in [
            ("--feedback=full", true, true),
            ("--feedback=example", false, true),
            ("--feedback=minimal", false, false),
        ] {
            let text = shown(test(&folder, &[format, level]));
            assert_eq!(
                of_the_spec.map(|word| text.contains(word)),
                [shows_spec; 3],
                "{text}"
            );
            assert_eq!(
                of_the_run.map(|word| text.contains(word)),
                [shows_run; 3],
                "{text}"
            );
        }
    }
    let faulty = exercise("write 7311 +", "");
    let run = test(&faulty, &["--feedback=example"]).expect_status(2);
    assert!(!run.stderr.contains("7311"), "{run:?}");
}

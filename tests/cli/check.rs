//! `iospec check`.
//!
//! A fixture holds many specs, each under a line `=== name [flags]`. Every diagnostic is noted on
//! the line where it starts, as `# error: CODE`; a missing one and an extra one both fail.

use std::process::Stdio;

use serde_json::{Value, json};

use crate::support::{Folder, in_repository};

macro_rules! fixtures {
    ($($name:ident),*) => {$(
        #[test]
        fn $name() {
            let shown = check_fixture(stringify!($name));
            insta::assert_snapshot!(shown);
        }
    )*};
}

fixtures!(
    habits,
    strings,
    recovery,
    statements,
    names,
    types,
    flow,
    restrictions,
    search
);

#[test]
fn correct_specs_have_no_diagnostics() {
    assert_eq!(check_fixture("correct"), "");
}

/// Gives each spec that has diagnostics, followed by how they are drawn.
fn check_fixture(name: &str) -> String {
    let path = in_repository(&format!("tests/cli/fixtures/check/{name}.txt"));
    let fixture = std::fs::read_to_string(path).unwrap();
    let (mut shown, mut faults) = (String::new(), String::new());
    for case in fixture.split("=== ").skip(1) {
        let (title, spec) = case.split_once('\n').unwrap();
        let folder = Folder::new().with("task.ios", spec);
        let mut arguments = vec!["check", "task.ios"];
        arguments.extend(title.split(' ').filter(|word| word.starts_with("--")));
        let (drawn, run) = rayon::join(
            || folder.run(&arguments).stdout,
            || folder.run(&[&arguments[..], &["--format=json"]].concat()),
        );
        let found = summaries(&run.json());
        if found != noted(spec) || run.status != i32::from(spec.contains("# error")) {
            faults += &format!("=== {case}status {}, {found:?}\n{drawn}\n", run.status);
        }
        if !drawn.is_empty() {
            shown += &format!("=== {title}\n{}\n\n{drawn}\n", spec.trim_end());
        }
    }
    assert!(faults.is_empty(), "{faults}");
    shown
        .lines()
        .map(|line| line.trim_end().to_string() + "\n")
        .collect()
}

fn noted(spec: &str) -> Vec<String> {
    let mut notes = Vec::new();
    for (line, number) in spec.lines().zip(1..) {
        let comments = line.split("# ").skip(1).map(str::trim);
        let diagnostics =
            comments.filter(|it| it.starts_with("error: ") || it.starts_with("warning: "));
        notes.extend(diagnostics.map(|note| format!("{number} {note}")));
    }
    notes
}

fn summaries(diagnostics: &Value) -> Vec<String> {
    let summary =
        |it: &Value| format!("{} {}: {}", it["line"], it["severity"], it["code"]).replace('"', "");
    diagnostics
        .as_array()
        .unwrap()
        .iter()
        .map(summary)
        .collect()
}

fn diagnostics(spec: impl Into<Vec<u8>>) -> Value {
    Folder::new()
        .run_with_input(&["check", "--format=json", "-"], spec)
        .json()
}

#[test]
fn json_counts_columns_in_characters_and_carries_fixes() {
    let found = &diagnostics("read größe : int\nwrite \"😀 {grösse}\" + \"{größe_a}\"")[1];
    let place = ["line", "column", "end_line", "end_column"].map(|key| &found[key]);
    assert_eq!(place, [2, 24, 2, 31]);
    assert_eq!(found["file"], "<stdin>");
    assert_eq!(found["help"], "did you mean `größe_A`?");
    let edit = json!({"line": 2, "column": 24, "end_line": 2, "end_column": 31, "text": "größe_A"});
    assert_eq!(found["fixes"], json!([{"safe": false, "edits": [edit]}]));
}

#[test]
fn a_folder_is_searched_in_order_and_short_is_one_line_each() {
    let folder = Folder::new()
        .with("b/deep/task.ios", "write x\n")
        .with("a.ios", "\n  exit\n")
        .with("fine.ios", "write 1\n")
        .with("._a.ios", b"\0\x05\x16\x07")
        .with("notes.txt", "not a spec");
    let run = folder
        .run(&["check", "--format", "short", "."])
        .expect_status(1);
    assert_eq!(
        run.stdout,
        "./a.ios:2:3: error[exit-outside-loop]: there is no loop for this `exit` to leave\n\
         ./b/deep/task.ios:1:7: error[unknown-name]: there is nothing called `x`\n"
    );
}

#[test]
fn what_cannot_be_checked_is_status_2() {
    let folder = Folder::new()
        .with("bad.ios", "exit")
        .with("empty/notes.txt", "");
    let run = folder
        .run(&["check", "missing.ios", "bad.ios"])
        .expect_status(2);
    assert!(run.stderr.contains("cannot read missing.ios"), "{run:?}");
    assert!(run.stdout.contains("exit-outside-loop"), "{run:?}");
    let run = folder.run(&["check", "empty"]).expect_status(2);
    assert!(run.stderr.contains("no .ios file in empty"), "{run:?}");
    let run = folder
        .run(&["check", "--allow", "len,summ", "bad.ios"])
        .expect_status(2);
    assert!(run.stderr.contains("did you mean `sum`?"), "{run:?}");
}

#[test]
fn warnings_fail_only_when_denied() {
    let folder = Folder::new().with("task.ios", "stop\nwrite 1\n");
    folder.run(&["check", "task.ios"]).expect_status(0);
    folder
        .run(&["check", "--deny-warnings", "task.ios"])
        .expect_status(1);
}

#[test]
fn colour_is_only_on_request_and_never_the_spec_s_own() {
    let spec = "write \"\x1b[2J\u{9b}\u{202e}\u{2028}\x07\" + \x1b\nwrite \"\x1b[31m\" - \u{9b}\nif \"\u{9b}\" { }";
    let folder = Folder::new().with("task.ios", spec);
    for format in ["rich", "short", "json"] {
        let run = folder
            .run(&["check", "--format", format, "task.ios"])
            .expect_status(1);
        let raw = |c: char| c != '\n' && c.is_control() || matches!(c, '\u{202e}' | '\u{2028}');
        assert!(!run.stdout.contains(raw), "{run:?}");
    }
    let coloured = folder
        .run(&["check", "task.ios", "--color", "always"])
        .stdout;
    assert!(
        coloured.contains("\x1b[31m") && !coloured.contains("\x1b[2J"),
        "{coloured:?}"
    );
}

#[test]
fn a_closed_pipe_ends_quietly_with_the_verdict() {
    let folder = Folder::new().with("task.ios", "exit");
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let mut command = folder.command(&["check", "--format=short", "task.ios"]);
    let output = command
        .stdout(writer)
        .stderr(Stdio::piped())
        .output()
        .unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(1), vec![]));
}

#[test]
fn the_way_a_file_is_saved_changes_nothing() {
    let clean = "read größe : nat\nif größe > 0 {\n write \"€ {y}\"\n}\n";
    let expected = diagnostics(clean);
    assert_eq!([&expected[0]["line"], &expected[0]["column"]], [3, 12]);
    let windows = format!("\u{feff}{}", clean.replace('\n', "\r\n"));
    let variants = [
        windows.clone().into_bytes(),
        windows.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        clean.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        encoding_rs::WINDOWS_1252.encode(clean).0.into_owned(),
        clean.replace('\n', "\r").into_bytes(),
        clean.replace(' ', "\u{a0}").into_bytes(),
        clean.replace(' ', "\t").into_bytes(),
        clean.trim_end().into(),
    ];
    for variant in variants {
        assert_eq!(diagnostics(variant.clone()), expected, "{variant:?}");
    }
}

#[test]
fn only_the_surroundings_of_a_label_are_shown_of_a_long_line() {
    let spec = format!("write \"{0}\" + y + \"{0}\"", "é".repeat(5000));
    let drawn = Folder::new().run_with_input(&["check", "-"], spec).stdout;
    assert!(
        drawn.contains("<stdin>:1:5012") && drawn.contains("é\" + y + \"é"),
        "{drawn}"
    );
    assert!(drawn.len() < 1000, "{drawn}");
}

fn chain(arms: usize) -> String {
    let arms: Vec<_> = (0..arms)
        .map(|n| format!("if x == {n} {{ write {n} }}\n"))
        .collect();
    format!("read x : int\n{}", arms.join("else "))
}

fn numbered(count: usize, line: impl Fn(usize) -> String) -> String {
    (1..=count).map(|n| line(n) + "\n").collect()
}

#[test]
fn large_specs_within_the_limits_are_correct() {
    let specs = [
        chain(200),
        numbered(5000, |n| format!("let v{n} = {n} * 2")),
        format!("write 1{}", " + 1".repeat(990)),
        format!("write {}1{}", "abs(".repeat(99), ")".repeat(99)),
        format!("{}write 1{}", "for i in [1] { ".repeat(99), " }".repeat(99)),
    ];
    for spec in specs {
        assert_eq!(diagnostics(&*spec), json!([]), "{}", &spec[..60]);
    }
}

#[test]
fn each_limit_gives_one_error() {
    let nested = |open: &str, middle: &str, close: &str, depth| {
        format!("{}{middle}{}", open.repeat(depth), close.repeat(depth))
    };
    let specs = [
        "# a comment\n".repeat(100_000),
        chain(1100),
        format!("{} else {{\n{}}}", chain(1000), chain(5000)),
        nested("loop {\n", "", "}\n", 20_000),
        format!("write {}", nested("(", "1", ")", 50_000)),
        format!("write {}", nested("\"{", "1", "}\"", 50_000)),
        format!("write {}", nested("true == (", "true", ") == true", 60)),
        format!("write 1{}", " + 1".repeat(20_000)),
        format!("write 1{}", " < 1".repeat(20_000)),
        format!("write {}1", "- ".repeat(20_000)),
        format!("write {}1", "1 if true else ".repeat(5000)),
        format!("write len([1 for i in [1]{}])", " if true".repeat(5000)),
        format!("write {}", "9".repeat(100_000)),
        "write \"{1:>99999999999}\"".to_string(),
        numbered(500, |n| format!("let v{n} = [v{}]", n - 1)).replace("v0", "1"),
        numbered(3000, |n| format!("fn f{n}() = f{}()", n - 1)).replace("f0()", "1"),
    ];
    for spec in specs {
        let found = summaries(&diagnostics(&*spec));
        assert!(
            matches!(&found[..], [one] if one.ends_with("error: limit")),
            "{spec:.60}: {found:?}"
        );
    }
}

#[test]
fn an_endless_list_of_mistakes_is_cut_off() {
    let found = summaries(&diagnostics("write y\n".repeat(3000)));
    assert_eq!(found[99..], ["100 error: unknown-name", "101 error: limit"]);
}

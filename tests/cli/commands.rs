//! `run`, `trace`, `traces` and `accept`.

use std::collections::HashSet;

use crate::support::{Folder, Run};

const SUM: &str =
    "read n : nat\nwhile len(x_A) < n {\n write? n - len(x_A)\n read x : int\n}\nwrite sum(x_A)\n";

fn on(spec: &str, command: &str, rest: &[&str]) -> Run {
    Folder::new()
        .with("task.ios", spec)
        .run(&[&[command, "task.ios"], rest].concat())
}

fn run(spec: &str, input: impl Into<Vec<u8>>) -> Run {
    Folder::new()
        .with("task.ios", spec)
        .run_with_input(&["run", "task.ios"], input)
}

#[test]
fn terms_have_their_documented_values() {
    let cases = [
        (
            r#""{-7 // 2} {-7 % 2} {7 % -2} {quot(-7, 2)} {rem(-7, 2)} {gcd(-4, 6)}""#,
            "-4 1 -1 -3 -1 2",
        ),
        (
            r#""{-2 ** 2} {2 ** 3 ** 2} {0 ** 0} {(-1) ** 10 ** 30} {2 ** 64}""#,
            "-4 512 1 1 18446744073709551616",
        ),
        (
            r#""{1 < 2 < 2} {3 in 1..10 ** 12} {"" in "a"} {0.1 + 0.2 == 0.3}""#,
            "false true true true",
        ),
        (
            r#""{-7:04}|{"é":>3}|{"ab":<3}|{2 / 3:>6.2}|{-0.001:.2}""#,
            "-007|  é|ab |  0.67|0.00",
        ),
        (
            r#""{round(2.5)} {round(-2.5)} {floor(-0.5)} {ceil(-0.5)} {7.5 // 2:.0} {7.5 % 2:.1}""#,
            "3 -3 -1 0 3 1.5",
        ),
        (
            r#""größe"[2:-1] + "größe"[-1] + "abc"[5:1] + "abc"[-9:1] + "-" * -1"#,
            "ößea",
        ),
        (
            r#"join([find("größe", "e"), find([1, 2], 3), count("aaa", "aa"), len("größe")], " ")"#,
            "4 -1 1 5",
        ),
        (
            r#"join(distinct(sorted([3, 1, 3, 2]) + digits(-105)), "")"#,
            "12305",
        ),
        (
            r#"join(split(" a  b ") + split("a,,b", ","), "|") + replace("aXa", "a", "")"#,
            "a|b|a||bX",
        ),
        (
            r#""{int(" +12 ") + ord("A")} {chr(955)} {upper("ß")} {matches("ab", re"a|ab")} {sqrt(2.25)}""#,
            "77 λ SS true 1.5",
        ),
        (
            r#"join([a * b for a in 1..3 for b in 1..a if b != 2], ",")"#,
            "1,2,3,9",
        ),
    ];
    let spec: String = cases
        .iter()
        .map(|(term, _)| format!("write {term}\n"))
        .collect();
    let output = run(&spec, "").expect_status(0).stdout;
    assert_eq!(
        output.lines().collect::<Vec<_>>(),
        cases.map(|(_, value)| value)
    );
}

#[test]
fn run_acts_as_a_correct_program() {
    assert_eq!(run(SUM, "\u{feff}2\r\n 5 \r\n+3").stdout, "8\n");
    let retry =
        "read a : 1..5 prompt \"A: \" else retry { write \"no\" }\nwrite ... a ... len(a_A) ...+\n";
    assert_eq!(run(retry, "9\n4\n").stdout, "A: no\nA: 4 1 ok\n");
    let to_the_end =
        "loop { read x : int on eof exit\n read y : int }\nwrite join(merged(y, x), \" \")\n";
    assert_eq!(run(to_the_end, "1\n2\n3\n4\n").stdout, "1 2 3 4\n");
}

#[test]
fn run_names_the_line_that_does_not_fit() {
    let said = |input: &[u8], status| run(SUM, input).expect_status(status).stderr;
    assert!(
        said(b"-1\n", 1)
            .contains("input line 1 (-1) is not among the values allowed (line 1 of task.ios)")
    );
    assert!(said(b"2\n1\n", 1).contains("the end of the input comes too early"));
    assert!(said(b"\xff\n", 2).contains("not UTF-8"));
}

#[test]
fn a_long_run_needs_no_recursion() {
    assert_eq!(
        run(SUM, format!("100000\n{}", "3\n".repeat(100_000))).stdout,
        "300000\n"
    );
}

#[test]
fn trace_fuses_and_orders_words() {
    let trace = |spec, inputs| on(spec, "trace", inputs).expect_status(0).stdout;
    assert_eq!(
        trace(SUM, &["2", "-1", "7"]),
        "?2 !{ε, 2} ?-1 !{ε, 1} ?7 !{6} stop\n"
    );
    assert_eq!(trace("write? 5\nwrite? 5\n", &[]), "!{ε, 5, 5·5} stop\n");
    assert_eq!(
        trace("write 3 | 6\nwrite? 0\n", &[]),
        "!{3, 6, 3·0, 6·0} stop\n"
    );
    assert_eq!(
        trace("write \"a\\nb\" | ... \"Sum\" ... 8\n", &[]),
        "!{... \"Sum\" ... 8, \"a\"·\"b\"} stop\n"
    );
    assert_eq!(
        trace("for i in 1..5 { write? i }\n", &[]),
        "!{ε, 1}·{ε, 2}·{ε, 3}·{ε, 4}·{ε, 5} stop\n"
    );
    let batch = "option interactive = false\nloop { read a, b : int on eof exit\n write a }\n";
    assert_eq!(
        trace(batch, &["-1 2", "3 4"]),
        "?\"-1 2\" ?\"3 4\" ?eof !{-1·3} stop\n"
    );
}

#[test]
fn trace_refuses_what_is_not_one_run() {
    for (inputs, cause) in [
        (&["2", "1"][..], "runs out"),
        (&["0", "1"], "more input"),
        (&["x"], "type"),
        (&["0\n"], "line break"),
    ] {
        assert!(
            on(SUM, "trace", inputs)
                .expect_status(1)
                .stderr
                .contains(cause),
            "{inputs:?}"
        );
    }
    let fault = on("read x : int\nwrite 1 // x\n", "trace", &["0"]).expect_status(2);
    assert!(fault.stderr.contains("division by zero, after the input 0"));
    let empty = on("read n : int\nread x : 1..n\n", "trace", &["0", "1"]).expect_status(2);
    assert!(empty.stderr.contains("empty-set"));
}

#[test]
fn accept_says_where_a_run_departs() {
    let cases = [
        ("?2 !2 ?5 ?3 !8 stop", 0, "accepted"),
        (
            "?1 ?5 !6 stop",
            1,
            "output-mismatch after 2 inputs\n  expected: !{5}\n  got:      !6",
        ),
        ("!0 ?0 !0 stop", 1, "alignment-mismatch at the start"),
        ("?2 ?5 stop", 1, "expected: a read"),
        ("?0 !0 ?1 stop", 1, "expected: stop"),
        ("?-1 !0 stop", 1, "not among the values allowed"),
    ];
    for (trace, status, words) in cases {
        let output = on(SUM, "accept", &[trace]).expect_status(status).stdout;
        assert!(output.contains(words), "{trace}: {output}");
    }
    on(SUM, "accept", &["?2 five stop"]).expect_status(2);
}

#[test]
fn accept_does_not_expand_optional_writes() {
    let even: String = (0..100).map(|half| format!("!{} ", 2 * half)).collect();
    on(
        "for i in 0..199 { write? i }\n",
        "accept",
        &[&format!("{even}stop")],
    )
    .expect_status(0);
    on(
        "for i in 0..199 { write? i }\n",
        "accept",
        &[&format!("{even}!1 stop")],
    )
    .expect_status(1);
}

#[test]
fn traces_depend_on_the_seed_alone() {
    let suite = |seed| on(SUM, "traces", &["--seed", seed]).expect_status(0).stdout;
    let first = suite("7");
    assert!(first.starts_with("?0 !{0} stop\n") && first.lines().count() <= 100);
    assert_eq!(first, suite("7"));
    assert_ne!(first, suite("8"));
}

#[test]
fn traces_gives_as_many_distinct_runs_as_there_are() {
    let many = on(SUM, "traces", &["--count", "300"]).stdout;
    assert_eq!(many.lines().collect::<HashSet<_>>().len(), 300);
    let few = on(
        "read x : 1..3\n",
        "traces",
        &["--count", "9", "--format", "json"],
    );
    assert_eq!(
        few.stdout.lines().next(),
        Some(r#"{"inputs": ["1"], "trace": "?1 stop"}"#)
    );
    assert!(few.stderr.starts_with("3 runs; no more were found."));
}

#[test]
fn traces_names_what_it_does_not_reach() {
    let run = on("read n : nat\nif n < 0 { write 1 }\n", "traces", &[]);
    assert!(
        run.stderr.contains("1 of the spec's 2 branches") && run.stderr.contains("line 2"),
        "{}",
        run.stderr
    );
}

#[test]
fn a_spec_without_runs_has_no_suite() {
    let cases = [
        (
            "write 0\nrepeat { read x : nat } until x < 0\n",
            "ends this loop",
            "task.ios:2:1",
        ),
        (
            "read x : 3000000000..4000000000\n",
            "option ints = 64",
            "task.ios:1:1",
        ),
        (
            "write ... 3 ... without 3\n",
            "no text fits",
            "task.ios:1:1",
        ),
    ];
    for (spec, cause, place) in cases {
        let said = on(spec, "traces", &[]).expect_status(2).stderr;
        assert!(said.contains(cause) && said.contains(place), "{said}");
    }
}

#[test]
fn paths_are_listed_or_called_undecided() {
    let paths = |spec| on(spec, "traces", &["--paths", "--max-reads", "4"]).expect_status(0);
    let all = paths(SUM);
    assert_eq!(all.stdout.lines().count(), 4);
    assert!(
        all.stderr.contains("No other is feasible"),
        "{}",
        all.stderr
    );
    assert!(
        paths("read s : word\nif upper(s) == \"a\" { write 1 }\n")
            .stderr
            .contains("Undecided")
    );
}

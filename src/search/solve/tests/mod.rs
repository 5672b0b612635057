mod brute_force;
pub mod small_spec;

use super::{Goal, Proof, prove_dead, prove_stuck, reach};
use crate::check::{Settings, check};
use crate::ir::{Input, Site, Spec, Statement, StatementKind};
use crate::semantics::Decision;

pub fn spec(text: &str) -> Spec {
    let (spec, diagnostics) = check(text, &Settings::default());
    spec.unwrap_or_else(|| panic!("{text}\n{diagnostics:?}"))
}

fn inputs(lines: &[&str]) -> Vec<Input> {
    lines
        .iter()
        .map(|line| Input::Line(line.to_string()))
        .collect()
}

fn last_statement(spec: &Spec, is_wanted: fn(&StatementKind) -> bool) -> Site {
    let mut last = None;
    Statement::walk(&spec.body, &mut |statement| {
        last = is_wanted(&statement.kind)
            .then_some(statement.site)
            .or(last);
    });
    last.unwrap()
}

fn last_if(spec: &Spec) -> Site {
    last_statement(spec, |kind| matches!(kind, StatementKind::If { .. }))
}

fn last_read(spec: &Spec) -> Site {
    last_statement(spec, |kind| matches!(kind, StatementKind::Read(_)))
}

fn term(spec: &Spec, text: &str, source: &str) -> Site {
    let mut found = None;
    spec.walk_terms(&mut |term| {
        let written = text[term.span.start..term.span.end].trim_matches(['(', ')']);
        found = found.or((written == source).then_some(term.site));
    });
    found.unwrap()
}

/// The lines, joined by commas, that make the last `if` of the spec true.
fn solution(text: &str, from: &[&str]) -> Option<String> {
    let spec = spec(text);
    let found = reach(
        &spec,
        &inputs(from),
        Goal::Decision(last_if(&spec), Decision::Then),
    )?;
    Some(
        found
            .iter()
            .flat_map(Input::line)
            .collect::<Vec<_>>()
            .join(","),
    )
}

#[test]
fn finds_the_only_solution() {
    #[rustfmt::skip]
    let cases: &[(&str, &[&str], &str, &str)] = &[
        ("read a : int\nread b : int", &["0", "0"], "3 * a + b == 1000 and a - b == 4", "251,247"),
        ("read a, b : 2..", &["2 2"], "a * b == 9991 and a < b", "97 103"),
        ("read x : 0..5100", &["1"], "x % 97 == 13 and x > 5000", "5057"),
        ("read x : int", &["1"], "x // -7 == 100 and x % -7 == -3", "-703"),
        ("read x : int", &["1"], "quot(x, 7) == -100 and rem(x, 7) == -3", "-703"),
        ("read x : int", &["1"], "x - 1 == 1073741822", "1073741823"),
        ("option ints = 64\nread x : int", &["1"], "x + 5 == 123456789012345", "123456789012340"),
        ("read x : 100..999", &["100"], "sum([d ** 3 for d in digits(x)]) == x and x > 400", "407"),
        ("read x : nat", &["1"], "digits(x) == [4, 0, 8, 1]", "4081"),
        ("read x : real", &["1.5"], "x * 4 == 49", "12.25"),
        ("read a, b : 1..9", &["1 1"], "a / b == 0.875", "7 8"),
        ("read xs : list of int", &["1"], "xs == [300, -2, 1]", "300 -2 1"),
        ("read n : 1..3, xs : list[n] of 0..9", &["1 1"], "sum(xs) == 27", "3 9 9 9"),
        ("read w : one of [\"a\", \"bcd\"]\nread x : int", &["a", "1"], "x == len(w) and x > 1", "bcd,3"),
        ("read w : word\nread x : int", &["seven", "1"], "x == 100 * len(w)", "seven,500"),
        ("fn f(n: int) = n * n if n > 0 else -1\nread x : int", &["0"], "f(x) == 1369", "37"),
        ("read i : int", &["0"], "[5, 6, 70][i] == 70 and i < 0", "-1"),
    ];
    for (start, from, condition, wanted) in cases {
        let text = format!("{start}\nif {condition} {{ write 1 }}");
        assert_eq!(solution(&text, from).as_deref(), Some(*wanted), "{text}");
    }
}

#[test]
fn prefers_small_values_and_keeps_those_that_do_not_matter() {
    let text =
        "read z : int\nread a, b, c : 20..2000\nif a < b and a * a + b * b == c * c { write 1 }";
    let found = solution(text, &["777", "20 20 20"]).unwrap();
    assert!(
        ["777,20 21 29", "777,21 28 35"].contains(&found.as_str()),
        "{found}"
    );
}

#[test]
fn changes_earlier_rounds_of_a_loop() {
    let text = "repeat { read x : -300..300 } until sum(x_A) == 1000";
    let found = solution(text, &["1"; 6]).unwrap();
    assert_eq!(
        found
            .split(',')
            .map(|x| x.parse::<i32>().unwrap())
            .sum::<i32>(),
        1000
    );
    assert_eq!(solution(text, &["1"; 3]), None);
}

#[test]
fn meets_goals_on_terms_and_reads() {
    let text = "fn f(n: int) = n == 812\nread a : 1..9999\n\
        read b : int where b * 3 == a + 70000\nwrite 100 // (a - 7352)\nwrite len([i for i in 1..2 if f(i * a)])";
    let spec = spec(text);
    let first = |from: &[&str], goal| reach(&spec, &inputs(from), goal).unwrap().remove(0);
    let valid = reach(&spec, &inputs(&["2"]), Goal::Valid(last_read(&spec))).unwrap();
    assert_eq!(valid, inputs(&["2", "23334"]));
    let valid = reach(&spec, &inputs(&["1"]), Goal::Valid(last_read(&spec))).unwrap();
    let [a, b] = [0, 1].map(|index| valid[index].line().unwrap().parse::<i32>().unwrap());
    assert_eq!(b * 3, a + 70000);
    let from = ["2", "23334"];
    assert_eq!(
        first(&from, Goal::Truth(term(&spec, text, "n == 812"), true)),
        inputs(&["812"])[0]
    );
    assert_eq!(
        first(&from, Goal::Zero(term(&spec, text, "a - 7352"))),
        inputs(&["7352"])[0]
    );
}

#[test]
fn proves_what_no_run_does() {
    use Proof::{Always, WithinRange};
    #[rustfmt::skip]
    let cases = [
        ("read n : nat", "n < 0", Some(Always)),
        ("read x, y : int", "x < y and y < x", Some(Always)),
        ("read x, y, z : int", "x < y and y < z and z < x", Some(WithinRange)),
        ("read x, y : int", "2 * x == 2 * y + 1", Some(Always)),
        ("read x : int", "x * x < 0", Some(Always)),
        ("read x : int", "x % 4 == 0 and x % 2 == 1", Some(WithinRange)),
        ("read x : int", "x * x == x + 1", Some(WithinRange)),
        ("read x : int\nif x > 3 { stop }", "x > 5", Some(Always)),
        ("repeat { read x : nat } until x == 7", "sum(x_A) < 0 or x != 7", Some(Always)),
        ("read w : word", "w == \"a\" and w == \"b\"", Some(Always)),
        ("read w : word", "len(w) == 0", Some(Always)),
        ("read w : one of [\"a\", \"b\"]", "upper(w) == \"C\"", Some(Always)),
        ("read x : 0.0..1.0", "x > 2", Some(Always)),
        ("read x : real", "x > 0 and x < 0.001", None),
        ("read x : int", "x > 10 ** 40", None),
        ("read x : int", "x == 5000000000", None),
        ("read w : word", "w == reversed(w)", None),
        ("repeat { read x : 0..1 } until x == 0", "len(x_A) == 500", None),
        ("read xs : list of int", "len(xs) == 99 and sum(xs) == -4", None),
    ];
    for (start, condition, wanted) in cases {
        let text = format!("{start}\nif {condition} {{ write 1 }}");
        let spec = spec(&text);
        assert_eq!(
            prove_dead(&spec, last_if(&spec), Decision::Then),
            wanted,
            "{text}"
        );
    }
}

#[test]
fn assignments_count_on_every_path_and_in_every_round() {
    for (middle, condition, wanted) in [
        ("if x > 0 { let t = 5 }", "t == 0", None),
        (
            "if x > 0 { let t = 5 }",
            "t == 5 and x <= 0",
            Some(Proof::Always),
        ),
        (
            "if x > 0 { let t = 5 } else { let t = 7 }",
            "t == 0",
            Some(Proof::Always),
        ),
        ("for i in 1..x { let t = t + 1 }", "t == 3", None),
        (
            "repeat { read x : 0..1\nlet t = t + x } until x == 0",
            "t == 9",
            None,
        ),
    ] {
        let text = format!("read x : int\nlet t = 0\n{middle}\nif {condition} {{ write 1 }}");
        let spec = spec(&text).with_assignments();
        assert_eq!(
            prove_dead(&spec, last_if(&spec), Decision::Then),
            wanted,
            "{text}"
        );
    }
}

#[test]
fn proves_that_no_line_is_valid() {
    for text in [
        "read x : int where x > 5 and x < 3",
        "read n : 1..4, x : 5..n",
        "read n : 0..2, x : list[3..n] of int",
    ] {
        let spec = spec(text);
        assert_eq!(
            prove_dead(&spec, last_read(&spec), Decision::Valid),
            Some(Proof::Always)
        );
    }
    let spec = spec("read n : 1..5\nwhile len(x_A) < n { read x : 1..3 where x not in x_A }");
    let read = last_read(&spec);
    assert_eq!(prove_dead(&spec, read, Decision::Valid), None);
    assert_eq!(prove_stuck(&spec, &inputs(&["4", "1", "2"]), read), None);
    assert_eq!(
        prove_stuck(&spec, &inputs(&["4", "1", "2", "3"]), read),
        Some(Proof::Always)
    );
}

#[test]
fn gives_up_on_what_is_too_hard() {
    let text = "option ints = 64\nread a, b : 2..\nif a * b == 1000000007 * 998244353 { write 1 }";
    let spec = spec(text);
    assert_eq!(prove_dead(&spec, last_if(&spec), Decision::Then), None);
    assert_eq!(solution(text, &["2 2"]), None);
}

//! What suites hold and avoid, and how far failures shrink.

mod ending;
mod state;

use super::{Settings, Suite, shrink};
use crate::ir::{Input, Spec};
use crate::semantics::Trace;

fn spec(text: &str) -> Spec {
    let (spec, found) = crate::check::check(text, &Default::default());
    spec.unwrap_or_else(|| panic!("{found:?}"))
}

fn lines(trace: &Trace) -> Vec<&str> {
    trace.inputs.iter().filter_map(Input::line).collect()
}

fn numbers(lines: &[&str]) -> Vec<i64> {
    lines
        .iter()
        .flat_map(|line| line.split(' '))
        .filter_map(|word| word.parse().ok())
        .collect()
}

type Property<'p> = &'p dyn Fn(&[&str]) -> bool;

/// Each of `some` holds for a run of the suite, and each of `all` for every run.
#[track_caller]
fn assert_suite(text: &str, some: &[Property<'_>], all: &[Property<'_>]) {
    let suite = Suite::generate(&spec(text), &Settings::default()).unwrap();
    let runs: Vec<_> = suite.runs.iter().map(lines).collect();
    assert!(runs.len() <= 100);
    for (index, property) in some.iter().enumerate() {
        assert!(
            runs.iter().any(|run| property(run)),
            "no run has property {index}: {runs:?}"
        );
    }
    for (index, property) in all.iter().enumerate() {
        assert_eq!(
            runs.iter().find(|run| !property(run)),
            None,
            "property {index}"
        );
    }
}

#[test]
fn every_branch_of_hard_specs_is_reached() {
    for text in [
        "repeat { read x : -300..300 } until sum(x_A) == 1000",
        "read n : 2..100000\nrepeat { read f : nat } until product(f_A) == n and len(f_A) > 2",
        "repeat { read x : 1..1000 } until len(x_A) > 3 and x_A[-4] < x_A[-3] < x_A[-2] < x_A[-1]",
        "repeat { read w : word } until upper(w) == \"FINISH\"",
        "read w : word where len(w) >= 9\nif w == reversed(w) { write 1 }",
        "read a, b, c : 20..2000\nif a * a + b * b == c * c { write 1 }",
        "read a : int\nread b : int\nif 3 * a + b == 1000 and a - b == 4 { write 1 }",
        "read s : line\nif matches(s, re\"[A-Z]{2}-\\d{4}\") { write 1 } else if len(s) > 80 { write 2 }",
        "read xs : list of 1..9\nif len(xs) == 23 { write 1 }",
        "read x : real\nif 0.001 < x < 0.002 { write 1 }",
        "loop { read x : int on eof exit }\nif len(x_A) > 50 { write 1 }",
        "for i in 1..300 { read x : 0..1 }",
    ] {
        let coverage = Suite::generate(&spec(text), &Settings::default())
            .unwrap()
            .coverage;
        assert_eq!(coverage.unreached, [], "{text}");
    }
}

#[test]
fn edges_of_sets_and_comparisons_are_tried() {
    let has = |wanted: i64| move |run: &[&str]| numbers(run).contains(&wanted);
    let text = "read x : -50..9000 else retry\nif 2 * x >= 1234 { write 1 }";
    assert_suite(
        text,
        &[
            &has(-51),
            &has(-50),
            &has(0),
            &has(616),
            &has(617),
            &has(9000),
            &has(9001),
            &|run| run.len() > 3,
        ],
        &[],
    );
    assert_suite(
        "read x : 0..1000000\nif x % 97 == 13 and x > 5000 { write 1 }",
        &[&has(4960), &has(5057)],
        &[],
    );
}

#[test]
fn a_bound_is_tried_even_if_the_spec_is_slow_there() {
    assert_suite(
        "read n : 1..60000\nwrite len([d for d in 1..n if n % d == 0])",
        &[&|run| run == ["60000"]],
        &[],
    );
}

#[test]
fn steps_of_a_quotient_are_tried() {
    let exceeds_a_multiple_by = |rest| move |run: &[&str]| matches!(numbers(run)[..], [a, b] if b - a > 100 && (b - a + 29) % 60 == rest);
    let text = "read a : 0..1439, b : a..1439\nwrite (b - a + 29) // 60";
    assert_suite(
        text,
        &[&exceeds_a_multiple_by(0), &exceeds_a_multiple_by(59)],
        &[],
    );
}

#[test]
fn clauses_are_tried_where_they_decide_the_output() {
    let text = "fn leap(y: int) = y % 4 == 0 and (y % 100 != 0 or y % 400 == 0)\nread day : 1..28, month : 1..12, year : 1600..2400\n\
                let last = [31, 29 if leap(year) else 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31][month - 1]\n\
                if day == last { write 1 } else { write day + 1 }";
    let ends_february = |rest: i64, of: i64| move |run: &[&str]| matches!(numbers(run)[..], [28, 2, year] if year % 100 == 0 && (year % of == 0) == (rest == 0));
    assert_suite(text, &[&ends_february(0, 400), &ends_february(1, 400)], &[]);
}

#[test]
fn a_checksum_does_not_hide_the_branches_behind_it() {
    let text = "option ints = 64\nread n : nat\nlet ds = digits(n)\n\
                if sum(ds) % 10 == 0 and len(ds) == 15 and 10 * ds[0] + ds[1] in [34, 37] { write 1 }";
    let is_issued_by =
        |prefix| move |run: &[&str]| run[0].len() == 15 && run[0].starts_with(prefix);
    assert_suite(text, &[&is_issued_by("34"), &is_issued_by("37")], &[]);
}

#[test]
fn sizes_that_no_bound_asks_for_suit_beginners() {
    let is_exact_as_float = |run: &[&str]| matches!(numbers(run)[..], [a, b] if (a / b).abs() < 8192 || f64::from(a as f32 / b as f32) == a as f64 / b as f64);
    assert_suite(
        "read a : int, b : 1..9\nwrite \"{a / b:.2}\"",
        &[],
        &[&is_exact_as_float],
    );
    assert_suite(
        "read a, b : 1..\nwrite gcd(a, b)",
        &[],
        &[&|run| numbers(run).iter().all(|x| *x <= 1 << 20)],
    );
    assert_suite(
        "read s : re\"[a-z]+([A-Z][a-z]+)*\"",
        &[],
        &[&|run| run[0].len() <= 15],
    );
}

#[test]
fn a_computed_bound_is_not_met_by_rounding() {
    let is_off_the_bound = |run: &[&str]| run[0] != "0.1" || run[1] != "0.3";
    assert_suite(
        "read a : one of [0.1, 0.25]\nread b : 0.0..a * 3",
        &[&|run| run == ["0.25", "0.75"]],
        &[&is_off_the_bound],
    );
}

#[test]
fn commands_of_a_menu_follow_each_other_once_there_is_something_stored() {
    let text = "loop {\nread c : one of [\"a\", \"b\", \"c\", \"d\", \"q\"]\nif c == \"q\" { exit }\nif c == \"a\" { read v : 0..1 }\n}";
    let follows = |pair: [&'static str; 2]| {
        move |run: &[&str]| {
            run.split(|line| *line == "1")
                .skip(1)
                .any(|rest| rest.windows(2).any(|two| two == pair))
        }
    };
    assert_suite(
        text,
        &[
            &follows(["b", "c"]),
            &follows(["c", "b"]),
            &follows(["d", "d"]),
        ],
        &[],
    );
}

#[test]
fn values_are_tried_together() {
    let values = |run: &[&str]| numbers(&run[1..]);
    let all_negative = |run: &[&str]| run.len() > 3 && values(run).iter().all(|x| *x < 0);
    let all_equal = |run: &[&str]| run.len() > 3 && run[1..].iter().all(|line| *line == run[1]);
    let ten_digits = |run: &[&str]| values(run).iter().any(|x| *x >= 1_000_000_000);
    let text = "read n : 1..\nfor i in 1..n { read x : int }\nwrite max(x_A)";
    assert_suite(
        text,
        &[&all_negative, &all_equal, &ten_digits, &|run| {
            run.len() > 15
        }],
        &[&|run| run.len() <= 40],
    );
}

#[test]
fn literals_are_spliced_into_text() {
    let holds =
        |part: &'static str, times| move |run: &[&str]| run[0].matches(part).count() >= times;
    let text = "read s : line\nwrite replace(replace(s, \":)\", \"1\"), \":(\", \"2\")";
    let is_plain = |run: &[&str]| {
        run[0].is_ascii() && run[0] == run[0].trim() && (1..=60).contains(&run[0].len())
    };
    assert_suite(
        text,
        &[&holds(":)", 2), &holds("  ", 1), &|run| {
            holds(":)", 1)(run) && holds(":(", 1)(run)
        }],
        &[&is_plain],
    );
}

#[test]
fn integers_leave_headroom_unless_the_spec_needs_more() {
    let product = |run: &[&str]| {
        numbers(run)
            .iter()
            .map(|x| i128::from(*x))
            .product::<i128>()
            .abs()
    };
    assert_suite(
        "read a, b : int\nwrite a * b",
        &[&|run| product(run) > 1 << 16],
        &[&|run| product(run) <= 1 << 24],
    );
    assert_suite(
        "option ints = 64\nread a, b : int\nwrite a * b",
        &[&|run| product(run) > 1 << 32],
        &[&|run| product(run) <= 1 << 56],
    );
    assert_suite(
        "read a, b : nat\nif a * b > 900000000 { write 1 }",
        &[&|run| product(run) > 900_000_000],
        &[&|run| product(run) < 1 << 31],
    );
}

#[test]
fn text_is_plain_unless_the_spec_needs_more() {
    let is_letters =
        |run: &[&str]| run[0].len() <= 15 && run[0].bytes().all(|byte| byte.is_ascii_alphabetic());
    assert_suite("read w : word\nwrite lower(w)", &[], &[&is_letters]);
    assert_suite(
        "read w : word\nwrite len([c for c in w if c in \"0123456789\"])",
        &[&|run| !is_letters(run)],
        &[],
    );
    assert_suite(
        "read s : line\nif s == \"\" { write 0 } else { write 1 }",
        &[&|run| run == [""]],
        &[&|run| run[0] == run[0].trim()],
    );
    let is_junk = |run: &[&str]| run[0].bytes().all(|byte| byte.is_ascii_lowercase());
    assert_suite(
        "option junk = true\nread x : 1..6 else abort",
        &[&is_junk],
        &[&|run| is_junk(run) || run[0].parse::<i32>().is_ok()],
    );
}

#[test]
fn ties_of_floating_point_are_avoided() {
    assert_suite(
        "read n : 1..5\nif n * 0.1 <= 0.3 { write 1 }",
        &[],
        &[&|run| run != ["3"]],
    );
    assert_suite(
        "read n : 1..9\nif n * 0.25 <= 1 { write 1 }",
        &[&|run| run == ["4"]],
        &[],
    );
    assert_suite(
        "read n : 1..9\nwrite round(n / 2)",
        &[],
        &[&|run| numbers(run)[0] % 2 == 0],
    );
    assert_suite(
        "read n : 1..9\nlet s = \"{n / 8:.2}\"\nwrite s",
        &[],
        &[&|run| numbers(run)[0] % 2 == 0],
    );
}

#[test]
fn examples_come_first_and_are_exempt() {
    let suite = Suite::generate(
        &spec("example 99999999999\nread x : int\nwrite x"),
        &Settings::default(),
    )
    .unwrap();
    assert_eq!(lines(&suite.runs[0]), ["99999999999"]);
}

#[track_caller]
fn shrunk(text: &str, start: &[&str], fails: impl Fn(&[i64], &[&str]) -> bool) -> String {
    let spec = spec(text);
    let start: Vec<_> = start
        .iter()
        .map(|line| Input::Line(line.to_string()))
        .collect();
    let mut runs = 0;
    let smallest = shrink(&spec, &Trace::of(&spec, &start).unwrap(), 150, |trace| {
        runs += 1;
        assert_eq!(Trace::of(&spec, &trace.inputs).as_ref(), Ok(trace));
        fails(&numbers(&lines(trace)), &lines(trace))
    });
    assert!(runs <= 150);
    lines(&smallest).join(",")
}

#[test]
fn shrinking_keeps_counts_and_sums_right() {
    let counted = "read n : nat\nfor i in 1..n { read x : int }";
    assert_eq!(
        shrunk(counted, &["5", "912", "4", "-7781", "33", "8"], |xs, _| xs
            .iter()
            .any(|x| *x < 0)),
        "1,-1"
    );
    let listed = "read n : 1..9, xs : list[n] of 0..999";
    assert_eq!(
        shrunk(listed, &["5 70 411 3 411 9"], |xs, _| (1..xs.len())
            .any(|at| xs[at + 1..].contains(&xs[at]))),
        "2 0 0"
    );
    let summed = "repeat { read x : int } until sum(x_A) == 100";
    let overshoots =
        |xs: &[i64], _: &[&str]| (1..xs.len()).any(|end| xs[..end].iter().sum::<i64>() > 100);
    let small = shrunk(summed, &["7", "5566794", "-20", "-5566681"], overshoots);
    assert!(small.len() <= "199,-99".len(), "{small}");
}

#[test]
fn shrinking_cuts_text() {
    assert_eq!(
        shrunk("read s : line", &["The quick, brown fox"], |_, lines| lines
            [0]
        .contains(',')),
        ","
    );
}

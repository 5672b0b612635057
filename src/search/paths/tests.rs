use std::collections::BTreeSet;

use super::{MAX_PATHS, Paths, enumerate};
use crate::ir::{Input, Spec, Statement, StatementKind, Undefined};
use crate::search::solve::tests::small_spec::{Listed, all_runs, small_specs};
use crate::search::solve::tests::spec;
use crate::semantics::{Machine, Trace};

/// Checks that each run is whole, and that short ones come first.
fn paths(text: &str, max_reads: usize) -> Paths {
    let spec = spec(text);
    let paths = enumerate(&spec, max_reads, 0).unwrap();
    assert!(paths.runs.is_sorted_by_key(Vec::len), "{text}");
    for run in &paths.runs {
        assert!(
            run.len() <= max_reads && Trace::of(&spec, run).is_ok(),
            "{run:?}\n{text}"
        );
    }
    paths
}

fn guessing(secret: &str) -> String {
    format!(
        "let secret = [{secret}]\nloop {{\nif all([d in g_A for d in secret]) {{ exit }}\nread g : 0..9\n\
         if g in secret and g not in g_A[:-1] {{ write? 1 }} else {{ write? 0 }} }}"
    )
}

#[test]
fn finds_every_path_and_leaves_none_undecided() {
    #[rustfmt::skip]
    let cases = [
        ("write 1", 3, 1),
        ("read x : int", 0, 0),
        ("read n : nat\nwhile len(x_A) < n { read x : int }\nwrite sum(x_A)", 25, 25),
        (&guessing("4, 8, 7"), 11, 165),
        (&guessing("4, 8, 7, 9, 2, 1, 3"), 8, 8),
        ("read p : nat\nrepeat { read x : nat } until product(x_A) == p", 25, 24),
        ("read n : 0..9\nfor i in 1..n { read x : int }\nfor i in 1..n { write i }", 4, 4),
        ("read n : 1..6\nfor i in 1..n { if i % 2 == 0 { write i } }", 1, 6),
        ("repeat { read x : -300..300 } until sum(x_A) == 1000", 6, 3),
        ("repeat { read x : nat } until x < 0", 6, 0),
        ("read m : 1..12 else retry", 4, 4),
        ("read m : int else retry", 4, 1),
        ("option junk = true\nread m : int else abort", 4, 2),
        ("loop { read x : int on eof exit on blank exit }", 3, 6),
        ("repeat { read w : word } until lower(w) == \"finish\"", 5, 5),
        ("for i in 1..3 { read w : word where len(w) >= 6\nif w == reversed(w) { write 1 } }", 3, 8),
        ("read w : word\nif w == \"a\" { write 1 }\nif w == \"b\" { write 2 }", 1, 3),
        ("read u : word\nread w : word\nif w == u { write 1 }\nif u == \"secret\" { write 2 }", 2, 4),
        ("read w : re\"[a-c]{2}[0-9]\"\nif matches(w, re\"ab.\") { write 1 }", 1, 2),
        ("read x : real\nif x < 1.5 { write 1 }\nif x > 2.25 { write 2 }", 1, 3),
        ("read a, b, c : 20..2000\nif a * a + b * b == c * c { write 1 }", 1, 2),
        ("read xs : list of int\nif len(xs) == 3 and sum(xs) == 999 { write 1 }", 1, 2),
        ("read u, w : word\nread v : word\nif v == reversed(u + w) and len(u) == 9 { write 1 }", 2, 2),
        ("read u : word\nread w : word\nif w == u { if upper(u) == \"KEY\" { write 1 } }", 2, 3),
        ("read s : line where matches(s, re\"[A-Z]{2}-\\d{4}\")\nif ends_with(s, \"77\") { write 1 }", 1, 2),
        ("read x : 1..900\nif gcd(x, 12) == 5 { write 1 }", 1, 1),
    ];
    for (text, max_reads, count) in cases {
        let paths = paths(text, max_reads);
        assert_eq!(
            (paths.runs.len(), paths.undecided, paths.truncated),
            (count, 0, false),
            "{text}"
        );
    }
}

#[test]
fn states_whose_locals_differ_are_not_merged() {
    for text in [
        // The assignment that matters is below the use, and gets its value from a later one.
        "let t = 0\nlet u = 0\nfor i in 1..3 { if t == 2 { write 1 }\nlet t = u\nread x : 0..2\nlet u = x }",
        // Only the number of rounds of a silent loop comes from the input.
        "read x : 0..2\nread y : 0..1\nlet t = 0\nfor i in 1..x { let t = t + 1 }\nif t == 2 { write 1 }",
        // The local depends on no input, but differs from round to round.
        "let t = 0\nloop { read x : 0..1 on blank exit\nlet t = t + 1\nif t == 3 { exit } }",
    ] {
        let spec = spec(text).with_assignments();
        let (found, all) = found_and_all(&spec).unwrap();
        assert!(found.undecided == 0 && all > 1, "{found:?}\n{text}");
        assert_eq!(found.runs.len(), all, "{text}");
    }
}

#[test]
fn says_what_it_could_not_settle() {
    let unsettled = paths("read w : word\nif upper(w) == \"a\" { write 1 }", 1);
    assert_eq!((unsettled.runs.len(), unsettled.undecided), (1, 1));
    let vast = paths(
        "read x, y : int\nif x - y == 10 ** 12 and y == 0 { write 1 }",
        1,
    );
    assert_eq!(
        (vast.runs.len(), vast.beyond_range + vast.undecided),
        (1, 1)
    );
}

#[test]
fn says_when_there_are_too_many() {
    let endless = paths("read n : nat\nfor i in 1..n { if i == 2 { write i } }", 1);
    assert!(endless.truncated && endless.runs.len() > 100);
    let wide = paths("for i in 1..20 { read b : bool\nif b { write 1 } }", 20);
    assert!(wide.truncated && (100..=MAX_PATHS).contains(&wide.runs.len()));
}

#[test]
fn keeps_to_fair_inputs_where_a_path_allows_it() {
    let halves = paths("read n : 1..40\nwrite round(n / 2)", 1);
    let n: i32 = halves.runs[0][0].line().unwrap().parse().unwrap();
    assert_eq!((n % 2, halves.unfair), (0, 0));
    let vast = paths("read n : 1..3\nif n == 2 { write n * 2000000000 }", 1);
    assert_eq!((vast.runs.len(), vast.unfair), (2, 1));
}

#[test]
fn reports_a_fault_with_its_lines() {
    let spec = spec("read a : 0..3\nread b : 1..2\nif b // (a - 2) > 0 { write 1 }");
    let (fault, inputs) = enumerate(&spec, 2, 0).unwrap_err();
    assert_eq!(
        (fault.cause, &inputs[0]),
        (Undefined::DivisionByZero, &Input::Line("2".into()))
    );
}

/// What is found within four reads, and how many paths there are by a listing of all runs; `None`
/// if one of those has a fault. Checks that each run found takes another of those paths.
fn found_and_all(spec: &Spec) -> Option<(Paths, usize)> {
    let runs = all_runs(spec, 4);
    if runs.iter().any(|run| run.is_faulty) {
        return None;
    }
    let mut silent = BTreeSet::new();
    Statement::walk(&spec.body, &mut |it| {
        if matches!(it.kind, StatementKind::Loop(_))
            || matches!(&it.kind, StatementKind::For { body, .. } if !Statement::any_reads(body))
        {
            silent.insert(it.site);
        }
    });
    let path = |mut run: Listed| {
        run.steps.retain(|(site, _)| !silent.contains(site));
        run.steps
    };
    let mut left = BTreeSet::from_iter(runs.into_iter().filter(|run| run.ends).map(path));
    let (found, all) = (enumerate(spec, 4, 0).unwrap(), left.len());
    for run in &found.runs {
        let mut taken = Listed::default();
        Machine::new(spec).follow(run, &mut taken);
        let is_whole = Trace::of(spec, run).is_ok();
        assert!(is_whole && left.remove(&path(taken)), "{run:?}");
    }
    assert!(found.runs.is_sorted_by_key(Vec::len));
    Some((found, all))
}

#[test]
fn agrees_with_a_listing_of_all_runs() {
    let (mut compared, mut settled) = (0, 0);
    for (text, spec) in small_specs(2000..2130) {
        let Some((found, count)) = found_and_all(&spec) else {
            continue;
        };
        let is_admitted = found.runs.len() < count && found.undecided > 0;
        assert!(
            found.runs.len() == count || is_admitted,
            "{found:?}\n{text}"
        );
        compared += 1;
        settled += usize::from(found.undecided == 0);
    }
    assert!(
        compared > 100 && settled * 10 > compared * 8,
        "{settled} of {compared}"
    );
}

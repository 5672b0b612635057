//! Every search ends, within a bound on steps that are counted apart from its own budgets.

use std::panic;
use std::path::Path;

use rayon::prelude::*;
use walkdir::WalkDir;

use super::spec;
use crate::ir::{Input, meter};
use crate::random_spec::{Dialect, random_spec};
use crate::search::generate::{Settings, Size, Suite, shrink};
use crate::search::lint::{self, Depth};
use crate::semantics::Trace;
use crate::support::stack::with_deep_stack;

/// For one command on one spec.
const BOUND: u64 = 200_000_000;

/// Specs that lead a search to long lists, long numbers or long texts.
const GROWING: [&str; 12] = [
    "read n : 1.., xs : list[n] of real\nwrite \"{sum(xs) / n:.2}\"",
    "read n : 1..\nread xs : list[n] of real\nlet mean = sum(xs) / n\n\
     write \"{sqrt(sum([(x - mean) ** 2 for x in xs]) / n):.3}\"",
    "read n : 1.., xs : list[n] of 0.5..9.5\nwrite \"{n / sum([1 / x for x in xs]):.2}\"",
    "read n : 1.., xs : list[n] of real\nwrite \"{product(xs) / n:.2}\"",
    "read n : 1.., xs : list[n] of real\nwrite sum([xs[i] * (i + 1) for i in 0..n - 1]) / n",
    "read n : 1..30000, xs : list[n] of real\nwrite xs[0]",
    "repeat { read x : real } until x == 0\nwrite \"{sum(x_A) / len(x_A):.2}\"",
    "read n : 1..\nwrite \"{sum([1 / k for k in 1..n]):.4}\"",
    "option ints = big\nread n : 1..\nwrite product(1..n) % 1000003",
    "read amount : real, rate : 0.0..20.0, years : nat\n\
     write \"{amount * (1 + rate / 100) ** years:.2}\"",
    "read x : real\nif 1 / (x * x + 1) == 0 { write 1 }",
    "read s : line\nif s + s + s == s + \"!\" { write 1 }",
];

/// Runs `check`, the suite, and the shrinking of its largest run. Says whether there was a suite.
fn search(text: &str, seed: u64) -> bool {
    meter::within(BOUND, || {
        lint::check(text, &Default::default(), Depth::Search)
    });
    let (Some(spec), _) = crate::check::check(text, &Default::default()) else {
        return false;
    };
    let settings = Settings { seed, count: None };
    let Ok(suite) = meter::within(BOUND, || Suite::generate(&spec, &settings)) else {
        return false;
    };
    let size = |run: &&Trace| Size::of(run.inputs.iter());
    let largest = suite.runs.iter().max_by_key(size).unwrap();
    // A fault that comes and goes keeps the shrinker busy for longer than one that always shows.
    let mut asked = 0;
    let smallest = meter::within(BOUND, || {
        shrink(&spec, largest, 150, |_| {
            asked += 1;
            asked % 3 == 0
        })
    });
    assert!(size(&&smallest) <= size(&largest));
    true
}

/// Names every case that fails, and not only the first. At least so many must have a suite.
fn assert_all_end(cases: Vec<(String, u64)>, with_suite: usize) {
    let outcome = |(text, seed): &(String, u64)| {
        with_deep_stack(|| panic::catch_unwind(|| search(text, *seed)).ok()).unwrap()
    };
    let outcomes: Vec<_> = cases.par_iter().map(outcome).collect();
    let failed = cases.iter().zip(&outcomes).filter(|(_, it)| it.is_none());
    assert_eq!(Vec::from_iter(failed), []);
    let suites = outcomes.iter().filter(|it| **it == Some(true)).count();
    assert!(suites >= with_suite, "{suites} of {}", cases.len());
}

#[test]
fn searches_end_on_the_specs_of_the_repository() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let read = |path: &Path| std::fs::read_to_string(path).unwrap();
    let mut texts = Vec::new();
    for folder in ["examples", "benches/specs", "tests/cli/fixtures"] {
        let files = WalkDir::new(root.join(folder)).sort_by_file_name();
        let paths = files.into_iter().map(|entry| entry.unwrap().into_path());
        let specs = paths.filter(|path| path.extension().is_some_and(|it| it == "ios"));
        texts.extend(specs.map(|path| read(&path)));
    }
    // The other fixtures of `check` are about mistakes that are found without a search.
    for name in ["correct", "search"] {
        let fixture = read(&root.join(format!("tests/cli/fixtures/check/{name}.txt")));
        let cases = fixture.split("=== ").skip(1);
        texts.extend(cases.map(|case| case.split_once('\n').unwrap().1.to_string()));
    }
    assert_all_end(texts.into_iter().zip(0..).collect(), 50);
}

#[test]
fn searches_end_where_values_grow() {
    let cases = GROWING.map(|text| (text.to_string(), 0));
    assert_all_end(cases.into(), GROWING.len());
}

#[test]
fn searches_end_on_random_specs() {
    let case = |seed| (random_spec(seed, Dialect::Whole), seed);
    assert_all_end((0..40).map(case).collect(), 30);
}

#[test]
fn shrinking_a_long_list_ends() {
    let spec = spec("read xs : list of real\nwrite len(xs)");
    let equal = vec!["2.5".to_string(); 20_000];
    let distinct = (0..20_000).map(|x| format!("{x}.5")).collect();
    for values in [equal, distinct] {
        let failing = Trace::of(&spec, &[Input::Line(values.join(" "))]).unwrap();
        let smallest = meter::within(BOUND, || shrink(&spec, &failing, 8, |_| false));
        assert_eq!(smallest, failing);
    }
}

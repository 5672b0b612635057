//! Sample solutions in every language satisfy its compiler or linter, and pass their own spec.
//!
//! `IOSPEC_SEEDS=100..900` tries other random specs.

mod base;
mod batch;
#[path = "../../random_spec/mod.rs"]
mod random_spec;

use std::fs;
use std::ops::Range;

pub use self::batch::Batch;
use self::random_spec::{Dialect, random_spec};
use crate::support::{examples, in_repository};

macro_rules! languages {
    ($($language:ident),*) => {$(
        mod $language {
            #[test]
            fn examples_and_hard_cases() {
                insta::assert_snapshot!(super::solutions(stringify!($language)));
            }

            #[test]
            fn random_specs() {
                super::try_random_specs(stringify!($language));
            }
        }
    )*};
}

languages!(rust, python, c, java, haskell);

const SEEDS: Range<u64> = 0..24;

/// The solutions of the examples. The fixtures' own examples are the inputs that are easy to get wrong.
fn solutions(language: &'static str) -> String {
    let mut batch = Batch::new(language);
    let mut add = |path: &str| batch.add(&fs::read_to_string(in_repository(path)).unwrap());
    let shown = examples()
        .into_iter()
        .map(|(name, path)| format!("── {name}\n{}\n", add(&path).unwrap()));
    let shown: Vec<_> = shown.collect();
    let hard_cases = [
        "base",
        "builtins",
        "negatives",
        "sharing",
        "unicode",
        "unused",
        "validation",
    ];
    for name in hard_cases {
        add(&format!("tests/cli/fixtures/solutions/{name}.ios")).unwrap();
    }
    let has_big = language != "c";
    match add("tests/cli/fixtures/solutions/far.ios") {
        Ok(_) => assert!(has_big),
        Err(refusal) => assert!(!has_big && refusal.contains("without bounds"), "{refusal}"),
    }
    let all = shown.len() + hard_cases.len() + usize::from(has_big);
    assert!(
        batch
            .test(if language == "java" { 2 } else { 8 })
            .is_none_or(|tested| tested == all)
    );
    shown.concat()
}

fn try_random_specs(language: &'static str) {
    let seeds = std::env::var("IOSPEC_SEEDS").map_or(SEEDS, |range| {
        let (start, end) = range.split_once("..").expect("a range such as 0..100");
        start.parse().unwrap()..end.parse().unwrap()
    });
    let mut batch = Batch::new(language);
    for seed in seeds.clone() {
        let spec = random_spec(
            seed,
            if seed % 5 == 0 {
                Dialect::Core
            } else {
                Dialect::Whole
            },
        );
        if let Err(refusal) = batch.add(&spec) {
            assert!(
                !refusal.contains("error[limit]") || language == "c",
                "{spec}{refusal}"
            );
        }
    }
    assert!(
        batch
            .test(if language == "java" { 4 } else { 12 })
            .is_none_or(|tested| tested * 2 >= seeds.count())
    );
}

#[test]
fn what_needs_a_library_is_refused_at_its_place() {
    let big = "option ints = big\nread n : 30..30\nwrite product(1..n)";
    let cases = [
        ("c", big, "3:7", "no integers without bounds"),
        (
            "c",
            "option ints = big\nwrite 5000\nread n : nat\nwrite n % 2",
            "3:10",
            "no integers without bounds",
        ),
        (
            "c",
            "read s : one of [\"é\"]\nwrite upper(s)",
            "2:7",
            "cannot change the case",
        ),
        (
            "c",
            "read s : word\nwrite matches(s, re\"a\\b\")",
            "2:15",
            "no word boundaries",
        ),
        (
            "haskell",
            "read s : one of [\"ß\"]\nwrite upper(s)",
            "2:7",
            "letter by letter",
        ),
    ];
    for (language, spec, place, cause) in cases {
        let refusal = Batch::new(language).add(spec).unwrap_err();
        assert!(
            refusal.contains(place) && refusal.contains(cause),
            "{refusal}"
        );
    }
    let mut java = Batch::new("java");
    assert!(java.add(big).unwrap().contains("BigInteger"));
    assert_ne!(java.test(1), Some(0));
}

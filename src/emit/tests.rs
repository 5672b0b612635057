//! What no spec can say yet: assignment, and a built-in whose row has no code.

use clap::ValueEnum;

use super::{Language, solution};
use crate::check::{Settings, check};
use crate::ir::{Builtin, Spec, TermKind};

fn checked(text: &str) -> Spec {
    let (spec, diagnostics) = check(text, &Settings::default());
    spec.unwrap_or_else(|| panic!("{diagnostics:?}"))
}

#[test]
fn a_mutable_local_is_a_variable_though_it_starts_as_plain_data() {
    let text = "let total = 0\nread n : 0..9\nfor i in 1..n { let total = total + i }\nwrite total";
    let spec = checked(text).with_assignments();
    let cases = [
        (Language::Rust, "let mut total: i64 = 0;", "total += i;"),
        (Language::Python, "total = 0", "total = total + i"),
        (Language::C, "    int total = 0;", "total = total + i;"),
        (Language::Java, "  int total = 0;", "total = total + i;"),
        (
            Language::Haskell,
            "loop [1 .. n] 0",
            "loop rest (total + i)",
        ),
    ];
    for (language, start, step) in cases {
        let source = solution(&spec, language).unwrap();
        assert!(source.contains(start) && source.contains(step), "{source}");
    }
}

#[test]
fn an_assignment_after_an_invalid_line_is_refused() {
    let text = "let tries = 0\nread n : nat else retry { let tries = tries + 1 }\nwrite tries";
    let refusal = solution(&checked(text).with_assignments(), Language::Haskell).unwrap_err();
    assert!(refusal.reason.contains("after an invalid line"));
}

#[test]
fn a_builtin_without_code_is_refused_by_name() {
    let mut spec = checked("read s : word\nwrite trim(s)");
    spec.walk_terms_mut(&mut |term| {
        if let TermKind::Builtin(builtin, _) = &mut term.kind {
            *builtin = Builtin::Matches;
        }
    });
    for language in Language::value_variants() {
        let reason = solution(&spec, *language).unwrap_err().reason;
        assert_eq!(
            reason,
            format!("a solution in {language:?} cannot use `matches`")
        );
    }
}

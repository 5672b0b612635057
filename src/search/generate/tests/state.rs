//! The search on specs with assignment and recursion.

use super::{lines, numbers, spec};
use crate::ir::{Dependence, HelperId, Spec, TermKind, VariableId};
use crate::search::generate::{Settings, Suite};

/// The variables that the only power in the spec depends on.
fn sources_of_power(spec: &Spec) -> String {
    let (dependence, mut names) = (Dependence::of(spec), String::new());
    spec.walk_terms(&mut |term| {
        if let TermKind::Arithmetic(crate::ir::Arithmetic::Power, ..) = term.kind {
            for (index, variable) in spec.variables.iter().enumerate() {
                if dependence.values(term.site).contains(VariableId(index)) {
                    names += &variable.name;
                }
            }
        }
    });
    names
}

#[test]
fn a_local_depends_on_its_assignments_and_on_what_decides_them() {
    #[rustfmt::skip]
    let cases = [
        ("if true { let t = a }\nif true { let t = b }", "ab"),
        ("if a > 0 { let t = 1 }", "a"),
        ("for i in 1..b { let t = t + 1 }", "b"),
        ("for i in 1..9 { let t = t + 1 }", ""),
        ("for i in 1..9 { let t = t + 1\nif a > 0 { exit } }", "a"),
        ("for i in 1..9 { let t = t + 1\nfor k in 1..2 { if a > 0 { exit } } }", ""),
        ("for i in 1..9 { let t = t + 1\nfor k in 1..b { stop } }", "b"),
        ("loop { let t = t + 1\nread c : int on eof exit }", "c"),
        ("let u = 0\nfor i in 1..2 { let t = u\nlet u = a }", "a"),
    ];
    for (middle, wanted) in cases {
        let text = format!("read a, b : int\nlet t = 0\n{middle}\nwrite t ** 2");
        let spec = spec(&text).with_assignments();
        assert_eq!(sources_of_power(&spec), wanted, "{middle}");
    }
}

#[test]
fn a_parameter_depends_on_what_decides_the_depth_of_calls() {
    let mut spec = spec(
        "fn own(n: int, t: int) = 0\nfn f(n: int, t: int) = t if n == 0 else own(n - 1, t ** 2)\n\
         read a : 0..9\nwrite f(a, 2)",
    );
    assert_eq!(sources_of_power(&spec), "");
    spec.helpers[1].body.walk_mut(&mut |term| {
        if let TermKind::Helper(helper, _) = &mut term.kind {
            *helper = HelperId(1);
        }
    });
    assert_eq!(sources_of_power(&spec), "a");
}

#[test]
fn a_local_that_grows_with_the_rounds_does_not_overflow() {
    let spec = spec("read n : 1..40\nlet p = 1\nfor i in 1..n { let p = p * 3 }\nwrite p");
    let suite = Suite::generate(&spec.with_assignments(), &Settings::default()).unwrap();
    let most = suite.runs.iter().flat_map(|run| numbers(&lines(run))).max();
    // The 15th power is the last within the headroom of 2²⁴.
    assert_eq!(most, Some(15));
}

#[test]
fn a_loop_is_ended_through_its_locals() {
    let spec = spec(
        "let total = 0\nlet done = false\nloop {\nread x : int\n\
         let total = total + 3 * x\nlet done = total == 70311\nif done { exit }\n}",
    );
    let suite = Suite::generate(&spec.with_assignments(), &Settings::default()).unwrap();
    assert!(suite.runs.iter().any(|run| run.inputs.len() > 3));
}

//! Assignment and recursion in the core.

use crate::check::{Settings, check};
use crate::ir::{HelperId, Input, Spec, TermKind, Undefined};
use crate::semantics::{MAX_CALL_DEPTH, Trace, TraceError};
use crate::support::stack::with_deep_stack;

fn checked(text: &str) -> Spec {
    let (spec, diagnostics) = check(text, &Settings::default());
    spec.unwrap_or_else(|| panic!("{diagnostics:?}"))
}

fn trace(spec: &Spec, line: &str) -> Result<String, TraceError> {
    let inputs = [Input::Line(line.into())];
    with_deep_stack(|| Trace::of(spec, &inputs).map(|trace| trace.to_string())).unwrap()
}

/// The spec in which the second helper calls itself wherever it calls the first.
fn recursive(text: &str) -> Spec {
    let mut spec = checked(text);
    spec.helpers[1].body.walk_mut(&mut |term| {
        if let TermKind::Helper(helper, _) = &mut term.kind {
            *helper = HelperId(1);
        }
    });
    spec
}

#[test]
fn an_assignment_outlasts_its_round() {
    let spec = checked(
        "read n : 0..9\nlet total = 0\nfor i in 1..n { let total = total + i }\nwrite total",
    );
    assert_eq!(trace(&spec, "4").unwrap(), "?4 !{0} stop");
    assert_eq!(
        trace(&spec.with_assignments(), "4").unwrap(),
        "?4 !{10} stop"
    );
}

#[test]
fn each_call_has_its_own_parameters_and_loop_names() {
    let spec = recursive(
        "fn own(n: int) = 0\nfn f(n: int) = sum([own(i) + i for i in 0..n - 1]) + n\nread n : nat\nwrite f(n)",
    );
    assert_eq!(trace(&spec, "3").unwrap(), "?3 !{11} stop");
}

#[test]
fn calls_go_only_so_deep() {
    let spec = recursive(
        "fn own(n: int) = 0\nfn f(n: int) = 0 if n == 1 else own(n - 1) + 1\nread n : nat\nwrite f(n)",
    );
    assert_eq!(trace(&spec, "2000").unwrap(), "?2000 !{1999} stop");
    let too_deep = Undefined::TooDeep(MAX_CALL_DEPTH);
    assert!(
        matches!(trace(&spec, "2001"), Err(TraceError::Fault(fault, _)) if fault.cause == too_deep)
    );
}

//! What no spec can say yet: assignment, and a built-in whose row has no English.

use std::cell::{Cell, RefCell};

use super::{Writer, instruction};
use crate::check::{Settings, check};
use crate::ir::{Builtin, Spec, TermKind};

fn checked(text: &str) -> Spec {
    check(text, &Settings::default()).0.unwrap()
}

/// The steps, and then the details.
fn described(spec: &Spec) -> String {
    let writer = Writer {
        spec,
        is_in_loop: Cell::new(false),
        remarks: RefCell::default(),
    };
    instruction::numbered(&writer.steps(&spec.body)) + &writer.rules().join("\n")
}

#[test]
fn a_limit_that_the_loop_changes_is_no_number_of_rounds() {
    let text = "let n = 3\nwhile len(x_A) < n {\nread x : 0..9\nlet n = n - 1\n}";
    let text = described(&checked(text).with_assignments());
    for part in ["Set *n* to 3.", "As long as", "Set *n* to *n* − 1."] {
        assert!(text.contains(part), "{part} in {text}");
    }
}

#[test]
fn a_builtin_without_english_is_shown_as_a_call_with_its_doc() {
    let text =
        "read s : word\nwrite trim(s)\nwrite one of split(s)\nif not ends_with(s, s) { stop }";
    let mut spec = checked(text);
    spec.walk_terms_mut(&mut |term| {
        if let TermKind::Builtin(builtin, _) = &mut term.kind {
            *builtin = Builtin::Matches;
        }
    });
    let text = described(&spec);
    let parts = [
        "Print *matches*(*s*).",
        "the entries of *matches*(*s*).",
        "If *matches*(*s*, *s*) does not hold",
        "*matches*: Whether the whole text matches a regular expression.",
    ];
    for part in parts {
        assert!(text.contains(part), "{part} in {text}");
    }
}

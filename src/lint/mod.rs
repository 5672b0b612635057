//! The diagnostics that need a spec to be run. They are only for a spec without other errors.

mod example;
mod unreachable;
mod weak_pattern;

use crate::check::{self, Settings};
use crate::diagnostic::{self, Diagnostic, Severity};
use crate::generate::{Failure, Findings};
use crate::ir::Spec;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Depth {
    /// What every command refuses a spec for.
    Examples,
    /// Also what a search for inputs finds.
    Search,
}

/// All diagnostics of a text in its order, and its spec unless one of them is an error.
pub fn check(text: &str, settings: &Settings, depth: Depth) -> (Option<Spec>, Vec<Diagnostic>) {
    let (spec, mut found) = check::check(text, settings);
    if let Some(spec) = &spec {
        let bad_examples = example::bad_examples(spec);
        if bad_examples.is_empty() && depth == Depth::Search {
            found.extend(search(spec, text));
        }
        found.extend(bad_examples);
        diagnostic::arrange(&mut found);
    }
    (
        spec.filter(|_| !found.iter().any(Diagnostic::is_error)),
        found,
    )
}

fn search(spec: &Spec, text: &str) -> Vec<Diagnostic> {
    let findings = Findings::of(spec);
    let mut found: Vec<_> = findings.faults.iter().map(Failure::diagnostic).collect();
    // Whatever lies behind a fault is out of reach, and that is no second mistake.
    if !found.is_empty() {
        return found;
    }
    found.extend(
        findings
            .missed
            .iter()
            .filter_map(|(branch, why)| unreachable::report(text, *branch, why)),
    );
    match findings.runs {
        Ok(runs) => found.extend(weak_pattern::report(spec, &runs)),
        Err(failure @ Failure::Fault(..)) => return vec![failure.diagnostic()],
        Err(failure) if found.is_empty() => {
            found.push(Diagnostic {
                severity: Severity::Warning,
                ..failure.diagnostic()
            });
        }
        Err(_) => {}
    }
    found
}

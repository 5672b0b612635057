//! The diagnostics that need a spec to be run. They are only for a spec without other errors.

#![deny(clippy::wildcard_enum_match_arm)]

mod example;
mod unreachable;
mod weak_pattern;

use crate::check::{self, Settings};
use crate::diagnostic::{self, Code, Diagnostic, Severity, Span};
use crate::ir::{Input, Spec};
use crate::search::generate::{Failure, Findings};
use crate::support::text_file::MAX_BYTES;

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
        deepen(spec, text, depth, &mut found);
    }
    let has_error = found.iter().any(Diagnostic::is_error);
    (spec.filter(|_| !has_error), found)
}

/// Adds to the diagnostics of a spec, and gives the runs that a search has met, simplest first.
pub fn deepen(
    spec: &Spec,
    text: &str,
    depth: Depth,
    found: &mut Vec<Diagnostic>,
) -> Vec<Vec<Input>> {
    let bad_examples = example::bad_examples(spec);
    let mut runs = Vec::new();
    if bad_examples.is_empty() && depth == Depth::Search {
        let findings = Findings::of(spec);
        found.extend(report(spec, text, &findings));
        runs = findings.runs.unwrap_or_default();
    }
    found.extend(bad_examples);
    diagnostic::arrange(found);
    runs
}

/// For a text beyond [`MAX_BYTES`].
pub fn too_large() -> Diagnostic {
    let message = format!("the file is larger than {} MiB", MAX_BYTES >> 20);
    Diagnostic::new(Code::Limit, Span::default(), message)
        .label("none of it was checked")
        .help("a spec is usually a page or two; is this the right file?")
}

fn report(spec: &Spec, text: &str, findings: &Findings) -> Vec<Diagnostic> {
    let mut found: Vec<_> = findings.faults.iter().map(Failure::diagnostic).collect();
    // Whatever lies behind a fault is out of reach, and that is no second mistake.
    if !found.is_empty() {
        return found;
    }
    let missed = findings.missed.iter();
    found.extend(missed.filter_map(|(branch, why)| unreachable::report(text, *branch, why)));
    match &findings.runs {
        Ok(runs) => found.extend(weak_pattern::report(spec, runs)),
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

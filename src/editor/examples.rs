//! What takes a search: further diagnostics, and a run that reaches each statement and branch.

use std::collections::HashMap;

use super::hover::Place;
use crate::diagnostic::{Diagnostic, Span};
use crate::ir::{Options, Spec, Statement, StatementKind};
use crate::report::dialogue;
use crate::report::markdown::fenced;
use crate::search::lint::{self, Depth};
use crate::semantics::{Decision, Machine, Output, Probe, Trace};

/// How many lines of a run are shown at its start, and around the place in question.
const HEAD: usize = 6;
const AROUND: usize = 8;

pub struct Searched {
    /// All of them, those from before the search too.
    pub diagnostics: Vec<Diagnostic>,
    pub examples: Examples,
}

#[derive(Default)]
pub struct Examples {
    runs: Vec<Trace>,
    /// The simplest run that gets to a statement, or decides so there.
    first: HashMap<(Span, Option<Decision>), usize>,
    options: Options,
}

impl Searched {
    /// This can take seconds.
    pub fn of(spec: &Spec, text: &str, mut diagnostics: Vec<Diagnostic>) -> Self {
        let mut examples = Examples {
            options: spec.options.clone(),
            ..Examples::default()
        };
        for inputs in lint::deepen(spec, text, Depth::Search, &mut diagnostics) {
            let known = examples.first.len();
            if let Ok(trace) = Trace::of(spec, &inputs) {
                Machine::new(spec)
                    .muted()
                    .follow(&trace.inputs, &mut examples);
                if examples.first.len() > known {
                    examples.runs.push(trace);
                }
            }
        }
        Self {
            diagnostics,
            examples,
        }
    }
}

impl Probe for Examples {
    fn reached(&mut self, statement: &Statement) {
        if !matches!(statement.kind, StatementKind::Read(_)) {
            self.first
                .entry((statement.span, None))
                .or_insert(self.runs.len());
        }
    }

    fn decided(&mut self, statement: &Statement, decision: Decision) {
        self.first
            .entry((statement.span, Some(decision)))
            .or_insert(self.runs.len());
    }
}

impl Examples {
    /// In Markdown.
    pub fn at(&self, place: Place) -> String {
        let run = |decision| {
            self.first
                .get(&(place.span, decision))
                .map(|index| &self.runs[*index])
        };
        let cases = [
            (Decision::Then, "The condition holds"),
            (Decision::Otherwise, "The condition fails"),
            (Decision::Valid, "A valid line is read"),
            (Decision::Invalid, "An invalid line is read"),
            (Decision::Blank, "An empty line is read"),
            (Decision::EndOfInput, "The input ends here"),
        ];
        let mut found: Vec<_> = (cases.into_iter())
            .filter(|(decision, _)| !place.is_else || *decision == Decision::Otherwise)
            .filter_map(|(decision, words)| Some((words, run(Some(decision))?)))
            .collect();
        if found.is_empty() && !place.is_else {
            found.extend(
                run(Some(Decision::Round))
                    .or(run(None))
                    .map(|run| ("Reached", run)),
            );
        }
        if found.is_empty() {
            return "No input was found that leads here.".into();
        }
        let shown = found.into_iter().map(|(words, run)| {
            let inputs = dialogue::inputs(&run.inputs);
            format!(
                "**{words}** with {inputs}:\n\n{}",
                fenced("text", &self.transcript(run, place.span))
            )
        });
        shown.collect::<Vec<_>>().join("\n")
    }

    fn transcript(&self, run: &Trace, span: Span) -> String {
        let lines = dialogue::lines(run, |output: &Output| {
            let is_shown = !output.optional || output.span == span;
            is_shown.then(|| dialogue::with_ellipses(output, &self.options))
        });
        let is_meant = |line: &dialogue::Line| line.source == Some(span);
        let focus = lines.iter().position(is_meant).unwrap_or(lines.len());
        let mut shown = Vec::new();
        for (index, line) in lines.iter().enumerate() {
            if index < HEAD || index.abs_diff(focus) <= AROUND {
                shown.push(format!(
                    "{}{}",
                    line.text,
                    if is_meant(line) { "  ◀" } else { "" }
                ));
            } else if shown.last().is_some_and(|last| last != "⋮") {
                shown.push("⋮".into());
            }
        }
        shown.join("\n")
    }
}

//! Looks for the root of a fault: a small change to the spec that behaves as the program does.

mod line_up;

use std::collections::BTreeSet;

use self::line_up::{LineUp, STEPS_PER_RUN};
use super::evidence::Evidence;
use super::outcome::{Hint, Mistake};
use super::runner::Runner;
use super::trial::Trial;
use super::{Judge, visible};
use crate::diagnostic::Position;
use crate::ir::{Input, Int};
use crate::search::generate::{self, Mutant, Suite, mutants};
use crate::semantics::{Behaviour, Block, Trace};

/// With fewer different runs, a mutant may fit by chance.
const MIN_RUNS: usize = 5;

/// How much more of the suite is run to put a mutant to the test.
const MAX_FURTHER_RUNS: usize = 200;

/// With fewer failing runs, a mutant's own predictions are tested too, on at most so many runs.
const AMPLE_FAILURES: usize = 8;
const MAX_PREDICTIONS: usize = 20;

/// With fewer failing runs, no mutant that fits is preferred to another: all are named, or
/// none if they are too many.
const ENOUGH_FAILURES: usize = 3;
const MAX_CHANGES: usize = 3;

const MAX_MUTANTS: usize = 2000;

/// A mutant that explains every run of a program.
pub struct Root {
    /// Never empty. More than one where the runs leave the choice open.
    changes: Vec<Change>,
    runs: usize,
}

#[derive(PartialEq, Eq)]
struct Change {
    /// Continues "behaves as if it".
    description: String,
    position: Position,
}

impl Root {
    pub fn hint(&self) -> Hint {
        let changes = self.changes.iter().map(|change| {
            format!(
                "{} (line {} of the spec)",
                change.description, change.position.line
            )
        });
        let text = format!(
            "On all {} inputs tried, the program behaves as if it {}.",
            self.runs,
            changes.collect::<Vec<_>>().join(", or as if it ")
        );
        Hint::new(&self.changes[0].description, text).revealing_spec()
    }

    pub fn mistake(&self) -> Mistake {
        let Change {
            description,
            position: Position { line, column },
        } = &self.changes[0];
        Mistake {
            key: format!("{line}:{column}: {description}"),
            title: format!("behaves as if it {description} (line {line} of the spec)"),
        }
    }
}

impl Judge<'_> {
    pub(super) fn root(&self, runner: &Runner, shown: &Trial, evidence: &Evidence) -> Option<Root> {
        shown.mismatch()?;
        let seen = evidence.all()?;
        let mut line_up = LineUp::new(mutants(self.spec).take(MAX_MUTANTS), shown, runner.options);
        seen.iter().try_for_each(|trial| line_up.count(trial))?;
        // A run that ends at a read does not show what the program would do with that input.
        if shown.run.waiting {
            line_up.confront(&runner.to_the_end(&with_spare_lines(&shown.trace)).ok()?)?;
        }

        let is_new = |trace: &&Trace| evidence.on(&trace.inputs).is_none();
        let further: Vec<_> = self
            .suite
            .iter()
            .filter(is_new)
            .take(MAX_FURTHER_RUNS)
            .collect();
        line_up.run(runner, &further)?;
        if line_up.failures < AMPLE_FAILURES {
            let predictions = self.predictions(&line_up.suspects);
            let predictions = predictions.iter().filter(is_new);
            let predictions = predictions.filter(|trace| !further.contains(trace));
            line_up.run(
                runner,
                &predictions.take(MAX_PREDICTIONS).collect::<Vec<_>>(),
            )?;
        }
        self.conclusion(&line_up)
    }

    /// Runs from outside the suite on which some suspect would fail. A suite for the first
    /// suspect aims at the values that matter to it, and not to the spec.
    fn predictions(&self, suspects: &[Mutant]) -> Vec<Trace> {
        let settings = generate::Settings {
            seed: 1,
            count: None,
        };
        let suite = suspects
            .first()
            .and_then(|first| Suite::generate(&first.spec.clone().numbered(), &settings).ok());
        let options = &self.spec.options;
        let is_failed = |trace: &Trace| {
            suspects.iter().take(MAX_PREDICTIONS).any(|mutant| {
                let behaviour = Behaviour::of(&mutant.spec, &trace.inputs, STEPS_PER_RUN);
                trace
                    .departure(&behaviour.sample(&trace.inputs, options), options)
                    .is_some()
            })
        };
        let runs = suite.into_iter().flat_map(|suite| suite.runs);
        let traces = runs.filter_map(|run| Trace::of(self.spec, &run.inputs).ok());
        traces.filter(is_failed).collect()
    }

    fn conclusion(&self, line_up: &LineUp) -> Option<Root> {
        let changes = line_up.suspects.iter().map(|mutant| Change {
            description: visible(&mutant.description),
            position: self.source.position(mutant.span.start),
        });
        let mut changes: Vec<_> = changes.collect();
        changes.dedup();
        let places: BTreeSet<_> = line_up.suspects.iter().map(|mutant| mutant.span).collect();
        if line_up.failures >= ENOUGH_FAILURES {
            changes.truncate(1);
        } else if places.len() < changes.len() {
            // If two changes to one term both fit, the runs hardly test that term.
            return None;
        }
        (line_up.runs >= MIN_RUNS && changes.len() <= MAX_CHANGES).then_some(Root {
            changes,
            runs: line_up.runs,
        })
    }
}

/// The trace with more input after its end, for a program that reads too much.
fn with_spare_lines(trace: &Trace) -> Trace {
    const SPARE_LINES: usize = 2;
    let mut longer = trace.clone();
    let spare = match trace.inputs.last() {
        // The 0 or 1 of a shrunk run would leave no mark on a sum or a product.
        Some(Input::Line(line)) if Int::parse(line).is_some() => "7",
        Some(Input::Line(line)) => line,
        Some(Input::End) | None => return longer,
    };
    (longer.inputs).extend(std::iter::repeat_n(Input::Line(spare.into()), SPARE_LINES));
    (longer.blocks).resize(longer.inputs.len() + 1, Block::default());
    longer
}

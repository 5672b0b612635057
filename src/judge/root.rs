//! Looks for the root of a fault: a small change to the spec that behaves as the program does.

use std::ops::ControlFlow;

use super::evidence::Evidence;
use super::outcome::{Hint, Mistake};
use super::runner::Runner;
use super::trial::Trial;
use super::{Judge, visible};
use crate::diagnostic::Position;
use crate::generate::{self, Mutant, Suite, mutants};
use crate::ir::{Options, Spec};
use crate::process::Ending;
use crate::semantics::{Behaviour, Block, Finish, Trace};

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

/// The steps that one run of a mutant may take, and that all of them together may.
const STEPS_PER_RUN: u64 = 5_000_000;
const STEPS: u64 = 50_000_000;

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
            format!("{} (line {} of the spec)", change.description, change.position.line)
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
            title: format!("{description} (line {line})"),
        }
    }
}

impl Judge<'_> {
    pub(super) fn root(&self, runner: &Runner, shown: &Trial, evidence: &Evidence) -> Option<Root> {
        shown.mismatch()?;
        let seen = evidence.all()?;
        let mut line_up = LineUp {
            inquiry: Inquiry {
                options: runner.options,
                steps: STEPS,
            },
            suspects: Vec::new(),
            runs: 0,
            failures: 0,
        };
        let suspects = mutants(self.spec).take(MAX_MUTANTS);
        let suspects = suspects.filter(|mutant| line_up.inquiry.explains(&mutant.spec, shown));
        line_up.suspects = suspects.collect();
        seen.iter().try_for_each(|trial| line_up.count(trial))?;
        // A run that was stopped cannot show whether missing output would have come later.
        if shown.observed.ending == Ending::Stopped {
            line_up.confront(&runner.to_the_end(&shown.trace).ok()?)?;
        }

        let is_new = |trace: &&Trace| evidence.on(&trace.inputs).is_none();
        let further: Vec<_> = self.suite.iter().filter(is_new).take(MAX_FURTHER_RUNS).collect();
        line_up.run(runner, &further)?;
        if line_up.failures < AMPLE_FAILURES {
            let predictions = self.predictions(&line_up.suspects);
            let predictions = predictions.iter().filter(is_new);
            let predictions = predictions.filter(|trace| !further.contains(trace));
            line_up.run(runner, &predictions.take(MAX_PREDICTIONS).collect::<Vec<_>>())?;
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
        let suite = suspects.first().and_then(|first| Suite::generate(&first.spec, &settings).ok());
        let options = &self.spec.options;
        let is_failed = |trace: &Trace| {
            suspects.iter().take(MAX_PREDICTIONS).any(|mutant| {
                let behaviour = Behaviour::of(&mutant.spec, &trace.inputs, STEPS_PER_RUN);
                trace.departure(&behaviour.sample(&trace.inputs, options), options).is_some()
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
        if line_up.failures >= ENOUGH_FAILURES {
            changes.truncate(1);
        }
        (line_up.runs >= MIN_RUNS && changes.len() <= MAX_CHANGES).then_some(Root {
            changes,
            runs: line_up.runs,
        })
    }
}

/// The mutants that explain all runs so far. Each step gives `None` once there are none.
struct LineUp<'a> {
    inquiry: Inquiry<'a>,
    suspects: Vec<Mutant>,
    runs: usize,
    failures: usize,
}

impl LineUp<'_> {
    fn run(&mut self, runner: &Runner, traces: &[&Trace]) -> Option<()> {
        let tested = runner.in_order(traces, |trial| match self.count(&trial) {
            Some(()) => ControlFlow::Continue(()),
            None => ControlFlow::Break(()),
        });
        tested.ok().filter(|()| !self.suspects.is_empty())
    }

    fn count(&mut self, trial: &Trial) -> Option<()> {
        self.runs += 1;
        self.failures += usize::from(trial.flaw.is_some());
        self.confront(trial)
    }

    fn confront(&mut self, trial: &Trial) -> Option<()> {
        (self.suspects).retain(|mutant| self.inquiry.explains(&mutant.spec, trial));
        (!self.suspects.is_empty()).then_some(())
    }
}

struct Inquiry<'a> {
    options: &'a Options,
    /// Once these are spent, nothing more is explained.
    steps: u64,
}

impl Inquiry<'_> {
    /// Whether the mutant could have done all that the program was seen to do.
    fn explains(&mut self, mutant: &Spec, trial: &Trial) -> bool {
        let budget = self.steps.min(STEPS_PER_RUN);
        let behaviour = Behaviour::of(mutant, &trial.trace.inputs, budget);
        self.steps = self.steps.saturating_sub(behaviour.steps);
        if behaviour.steps >= budget {
            return false;
        }
        let Behaviour { blocks, finish, .. } = behaviour;
        let texts = &trial.run.blocks;
        let fit = |count| {
            let mut pairs = blocks.iter().zip(texts).take(count);
            pairs.all(|(block, text)| block.matches(text, self.options))
        };
        let ends_there = blocks.len() == texts.len();
        match trial.observed.ending {
            Ending::Exception(_) | Ending::Signalled(_) if self.options.interactive => {
                finish == Finish::Failed && ends_there && fit(texts.len() - 1)
            }
            Ending::Exception(_) | Ending::Signalled(_) => finish == Finish::Failed,
            Ending::Timeout(_) | Ending::Limit(_) => false,
            _ if !self.options.interactive => {
                let whole = Block(blocks.into_iter().flat_map(|block| block.0).collect());
                finish == Finish::Stopped && whole.matches(&texts.concat(), self.options)
            }
            _ if trial.run.waiting => {
                let reads = blocks.len() > texts.len() || ends_there && finish == Finish::Waiting;
                reads && fit(texts.len())
            }
            _ => finish == Finish::Stopped && ends_there && fit(texts.len()),
        }
    }
}

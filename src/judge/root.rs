//! Looks for the root of a fault: a small change to the spec that behaves as the program does.

use std::ops::ControlFlow;

use super::evidence::Evidence;
use super::outcome::{Hint, Mistake};
use super::runner::Runner;
use super::trial::{Flaw, Trial};
use super::{Judge, Kind, visible};
use crate::generate::{Mutant, mutants};
use crate::ir::{Options, Spec};
use crate::process::Ending;
use crate::semantics::{Behaviour, Block, Finish};

/// With fewer different runs, a mutant may fit by chance.
const MIN_RUNS: usize = 5;

/// How much more of the suite is run to put a mutant to the test.
const MAX_FURTHER_RUNS: usize = 200;

const MAX_MUTANTS: usize = 2000;

/// The steps that one run of a mutant may take, and that all of them together may.
const STEPS_PER_RUN: u64 = 5_000_000;
const STEPS: u64 = 50_000_000;

/// A mutant that explains every run of a program.
pub struct Root {
    /// Continues "behaves as if it".
    description: String,
    line: usize,
    column: usize,
    runs: usize,
}

impl Root {
    pub fn hint(&self) -> Hint {
        let text = format!(
            "On all {} inputs tried, the program behaves as if it {} (line {} of the spec).",
            self.runs, self.description, self.line
        );
        Hint::new(&self.description, text).revealing_spec()
    }

    pub fn mistake(&self) -> Mistake {
        Mistake {
            key: format!("{}:{}: {}", self.line, self.column, self.description),
            title: format!("{} (line {})", self.description, self.line),
        }
    }
}

impl Judge<'_> {
    pub(super) fn root(&self, runner: &Runner, shown: &Trial, evidence: &Evidence) -> Option<Root> {
        shown.mismatch()?;
        let seen = evidence.all()?;
        let mut inquiry = Inquiry {
            options: runner.options,
            steps: STEPS,
        };
        let mut suspects: Vec<Mutant> = mutants(self.spec)
            .take(MAX_MUTANTS)
            .filter(|mutant| {
                let mut trials = std::iter::once(shown).chain(seen.iter().copied());
                trials.all(|trial| inquiry.explains(&mutant.spec, trial))
            })
            .collect();
        if suspects.is_empty() {
            return None;
        }

        let unseen = self.suite.iter();
        let unseen = unseen.filter(|trace| evidence.on(&trace.inputs).is_none());
        let further: Vec<_> = unseen.take(MAX_FURTHER_RUNS).collect();
        let tested = runner.in_order(&further, |trial| {
            suspects.retain(|mutant| inquiry.explains(&mutant.spec, &trial));
            if suspects.is_empty() {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        });
        let runs = seen.len() + further.len();
        let mutant = suspects
            .first()
            .filter(|_| tested.is_ok() && runs >= MIN_RUNS)?;
        let position = self.source.position(mutant.span.start);
        Some(Root {
            description: visible(&mutant.description),
            line: position.line,
            column: position.column,
            runs,
        })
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
        match (&trial.observed.ending, trial.flaw) {
            (Ending::Exception(_) | Ending::Signalled(_), _) if self.options.interactive => {
                finish == Finish::Failed && ends_there && fit(texts.len() - 1)
            }
            (Ending::Exception(_) | Ending::Signalled(_), _) => finish == Finish::Failed,
            (_, Some(Flaw::Ending(kind))) if kind != Kind::Crash => false,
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

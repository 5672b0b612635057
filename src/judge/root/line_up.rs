//! Keeps the mutants that could have made all of a program's runs.

use std::ops::ControlFlow;

use crate::ir::{Options, Spec};
use crate::judge::runner::Runner;
use crate::judge::trial::Trial;
use crate::process::Ending;
use crate::search::generate::Mutant;
use crate::semantics::{Behaviour, Block, Finish, Trace};

/// The steps that one run of a mutant may take, and that all of them together may.
pub const STEPS_PER_RUN: u64 = 5_000_000;
const STEPS: u64 = 50_000_000;

/// The mutants that explain all runs so far. Each step gives `None` once there are none.
pub struct LineUp<'a> {
    inquiry: Inquiry<'a>,
    pub suspects: Vec<Mutant>,
    pub runs: usize,
    pub failures: usize,
}

impl<'a> LineUp<'a> {
    /// Starts with the mutants that explain one run, which is not counted.
    pub fn new(mutants: impl Iterator<Item = Mutant>, first: &Trial, options: &'a Options) -> Self {
        let mut inquiry = Inquiry {
            options,
            steps: STEPS,
        };
        Self {
            suspects: mutants
                .filter(|mutant| inquiry.explains(&mutant.spec, first))
                .collect(),
            inquiry,
            runs: 0,
            failures: 0,
        }
    }

    pub fn run(&mut self, runner: &Runner, traces: &[&Trace]) -> Option<()> {
        let tested = runner.in_order(traces, |trial| match self.count(&trial) {
            Some(()) => ControlFlow::Continue(()),
            None => ControlFlow::Break(()),
        });
        tested.ok().filter(|()| !self.suspects.is_empty())
    }

    pub fn count(&mut self, trial: &Trial) -> Option<()> {
        self.runs += 1;
        self.failures += usize::from(trial.flaw.is_some());
        self.confront(trial)
    }

    pub fn confront(&mut self, trial: &Trial) -> Option<()> {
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
        // A mutant that only allows more answers fits a program without saying anything about it.
        let choice = |blocks: &[Block]| {
            blocks
                .iter()
                .flat_map(|block| &block.0)
                .map(|output| output.alternatives.len())
                .max()
        };
        if choice(&blocks) > choice(&trial.trace.blocks).max(Some(1)) {
            return false;
        }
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

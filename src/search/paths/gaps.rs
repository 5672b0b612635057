//! Settles whether a path can take a step that no line has taken so far.

use rustc_hash::FxHashMap;

use super::lines::Lines;
use super::wander::Wanderer;
use crate::ir::{Input, Spec};
use crate::search::generate::Survey;
use crate::search::solve::{Forks, Proof, Step, Turn};

/// The solver's work for one question.
const QUESTION: u64 = 2_000_000;

/// The solver's work for all gaps together.
const BUDGET: u64 = 100_000_000;

/// Tries of concrete search for one gap. They halve each time that they fail for a step.
const TRIES: usize = 2048;
const FEWEST_TRIES: usize = 32;

/// The work of following one step of a path with unknowns.
const STEP_COST: u64 = 64;

pub struct Gap<'g> {
    /// A run that takes the steps before the gap.
    pub from: &'g [Input],
    /// Whether it has the line after which the gap lies, or ends just before that.
    pub has_line: bool,
    /// The number of steps before the gap.
    pub after: usize,
    pub step: Step,
}

pub enum Verdict {
    Found(Vec<Input>),
    Impossible(Proof),
    Open,
}

pub struct Gaps<'s> {
    spec: &'s Spec,
    forks: &'s Forks,
    wanderer: Wanderer<'s>,
    budget: u64,
    failures: FxHashMap<Step, u32>,
}

impl<'s> Gaps<'s> {
    pub fn new(survey: &'s Survey<'s>, forks: &'s Forks, seed: u64) -> Self {
        Self {
            spec: survey.spec,
            wanderer: Wanderer::new(survey, forks, seed),
            forks,
            budget: BUDGET,
            failures: FxHashMap::default(),
        }
    }

    pub fn is_spent(&self) -> bool {
        self.budget == 0 || self.wanderer.is_spent()
    }

    pub fn settle(&mut self, gap: &Gap, lines: &mut Lines) -> Verdict {
        let turn = Turn {
            forks: self.forks,
            from: gap.from,
            after: gap.after,
            step: gap.step,
        };
        let spec = self.spec;
        // A step that stayed open before is likely to again, and must not use up the budget.
        let failures = self
            .failures
            .get(&gap.step)
            .map_or(0, |count| count.ilog2().min(5) + 1);
        self.spend(gap.after as u64 * STEP_COST);
        if let Some(proof) = self.ask(failures, |budget| turn.refute(spec, budget)) {
            return Verdict::Impossible(proof);
        }
        let found = self.ask(failures, |budget| turn.find(spec, budget));
        let tries = (TRIES >> failures).max(FEWEST_TRIES);
        match found.or_else(|| self.wanderer.fill(gap, lines, tries)) {
            Some(inputs) => Verdict::Found(inputs),
            None => {
                *self.failures.entry(gap.step).or_default() += 1;
                Verdict::Open
            }
        }
    }

    fn ask<T>(&mut self, failures: u32, question: impl FnOnce(&mut u64) -> T) -> T {
        let allowed = QUESTION >> failures;
        let mut left = allowed;
        let answer = question(&mut left);
        self.spend(allowed - left);
        answer
    }

    fn spend(&mut self, work: u64) {
        self.budget = self.budget.saturating_sub(work);
    }
}

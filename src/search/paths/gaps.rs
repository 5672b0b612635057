//! Settles whether a path can take a step that no line has taken so far.

use rustc_hash::FxHashMap;

use super::approach::Approach;
use super::states::{Recorder, States, TRY_BUDGET};
use crate::ir::{Input, Spec};
use crate::search::generate::{Line, Simulator, StaticFacts, inputs};
use crate::search::solve::{Forks, Proof, Step, Turn};
use crate::semantics::Decision;

/// The solver's work for one question.
const QUESTION: u64 = 2_000_000;

/// The solver's work for all gaps together.
const BUDGET: u64 = 100_000_000;

/// The work of local search for all gaps together.
const SEARCH_BUDGET: u64 = 120_000_000;

/// Local search changes its manner after so many tries, and goes on from where it has got to.
const TRIES_PER_START: usize = 64;

/// Tries of local search for one gap. They halve each time that they fail for a step.
const TRIES: usize = 2048;
const FEWEST_TRIES: usize = 32;

/// The work of following one step of a path with unknowns.
const STEP_COST: u64 = 64;

/// A step that the tree of paths lacks at some place.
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
    simulator: Simulator<'s>,
    approach: Approach<'s>,
    /// What is left of the solver's.
    budget: u64,
    /// How often each step has stayed open.
    failures: FxHashMap<Step, u32>,
}

impl<'s> Gaps<'s> {
    pub fn new(facts: &'s StaticFacts<'s>, forks: &'s Forks, seed: u64) -> Self {
        let mut simulator = Simulator::new(facts, seed);
        simulator.work_limit = SEARCH_BUDGET;
        Self {
            spec: facts.spec,
            simulator,
            approach: Approach::new(facts, forks),
            forks,
            budget: BUDGET,
            failures: FxHashMap::default(),
        }
    }

    pub fn is_spent(&self) -> bool {
        self.budget == 0 || self.simulator.is_spent()
    }

    pub fn settle(&mut self, gap: &Gap, states: &mut States<'s>) -> Verdict {
        let turn = Turn {
            forks: self.forks,
            from: gap.from,
            after: gap.after,
            step: gap.step,
        };
        let spec = self.spec;
        // A step that stayed open before is likely to again, and must not use up the budget.
        let failures = (self.failures.get(&gap.step)).map_or(0, |count| count.ilog2().min(5) + 1);
        self.spend(gap.after as u64 * STEP_COST);
        if let Some(proof) = self.ask(failures, |budget| turn.refute(spec, budget)) {
            return Verdict::Impossible(proof);
        }
        let found = self.ask(failures, |budget| turn.find(spec, budget));
        let tries = (TRIES >> failures).max(FEWEST_TRIES);
        match found.or_else(|| self.search(gap, states, tries)) {
            Some(inputs) => Verdict::Found(inputs),
            None => {
                *self.failures.entry(gap.step).or_default() += 1;
                Verdict::Open
            }
        }
    }

    /// The start of a run that takes the step of the gap, by local search from the gap's run.
    fn search(&mut self, gap: &Gap, states: &mut States<'s>, tries: usize) -> Option<Vec<Input>> {
        let (simulator, approach) = (&mut self.simulator, &mut self.approach);
        approach.path = Recorder::path(simulator, self.forks, gap.from, TRY_BUDGET);
        approach.path.truncate(gap.after);
        approach.path.push(gap.step);
        let (mut before, mut state) = (Vec::new(), states.start);
        for input in gap.from {
            before.push(
                simulator
                    .judged(&mut states.turn(state), Line::raw(input.clone()))?
                    .0,
            );
            let next = states.follow(state, input).ok()??;
            state = states.get(next).to;
        }
        (0..tries.div_ceil(TRIES_PER_START)).find_map(|start| {
            (!simulator.is_spent()).then_some(())?;
            let mut lines = before.clone();
            let drawer = &mut simulator.drawer;
            drawer.style = drawer.any_style();
            drawer.style.bits = drawer.style.bits.min(12);
            drawer.earlier = lines.iter().flat_map(|line| line.values.clone()).collect();
            if !gap.has_line {
                let (turn, field) = (&mut states.turn(state), start / 2);
                let is_broken = gap.step.1 == Decision::Invalid && start % 2 == 1;
                let broken = is_broken.then(|| field % turn.read.fields.len());
                lines.push(simulator.fresh_line(turn, broken)?);
            }
            // The path may rest on lines being equal, so in some starts copies follow the first.
            // And a branch distance may mislead, so some starts only keep to the path.
            let (ties_copies, is_guided) = (start % 2 == 1, start % 4 < 2);
            let mut firsts = FxHashMap::default();
            let models: Vec<_> = (lines.iter().enumerate())
                .map(|(at, line)| (at, *firsts.entry(&line.input).or_insert(at)))
                .map(|(at, first)| if ties_copies { first } else { at })
                .collect();
            let tries = tries.min(TRIES_PER_START);
            let (lines, distance) =
                simulator.local_search(lines, tries, &|_, _| true, &mut |it, lines| {
                    approach.expect(0);
                    it.watch(
                        models.iter().map(|at| &lines[*at].input),
                        TRY_BUDGET,
                        approach,
                    );
                    Some(approach.distance(is_guided))
                });
            let lines: Vec<_> = models.iter().map(|at| lines[*at].clone()).collect();
            before = lines[..before.len()].to_vec();
            distance?.is_met().then(|| inputs(&lines))
        })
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

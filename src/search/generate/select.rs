//! Chooses from many runs a few that have all their features between them.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;

use super::fairness_waiver::FairnessWaiver;
use super::observe::{Feature, Tier};
use super::simulate::Simulation;
use crate::ir::Spec;
use crate::semantics::Trace;

const RUNS_PER_BRANCH: usize = 6;

pub struct Selection<'p> {
    spec: &'p Spec,
    runs: &'p [Simulation],
    /// Indexes of runs, with their traces.
    pub chosen: Vec<(usize, Trace)>,
    /// The runs that are chosen, or were found unfit.
    settled: FxHashSet<usize>,
    covered: FxHashSet<Feature>,
}

/// The trace of a whole run, unless a write on it forbids its own text: no program could pass.
pub fn passable(spec: &Spec, run: &Simulation) -> Option<Trace> {
    let trace = Trace::of(spec, &super::line::inputs(&run.lines)).ok()?;
    trace.impassable(&spec.options).is_none().then_some(trace)
}

impl<'p> Selection<'p> {
    pub fn new(spec: &'p Spec, runs: &'p [Simulation]) -> Self {
        Self {
            spec,
            runs,
            chosen: Vec::new(),
            settled: FxHashSet::default(),
            covered: FxHashSet::default(),
        }
    }

    /// Says whether the run was added.
    pub fn choose(&mut self, index: usize) -> bool {
        let is_new = self.settled.insert(index);
        let Some(Some(trace)) = is_new.then(|| passable(self.spec, &self.runs[index])) else {
            return false;
        };
        self.covered.extend(&self.runs[index].features);
        self.chosen.push((index, trace));
        true
    }

    /// Chooses these runs in turn, until there are so many.
    pub fn fill(&mut self, runs: impl IntoIterator<Item = usize>, room: usize) {
        for index in runs {
            if self.chosen.len() >= room {
                break;
            }
            self.choose(index);
        }
    }

    pub fn covers(&self, feature: Feature) -> bool {
        self.covered.contains(&feature)
    }

    /// For each branch its simplest run, so that a first failure is easy to read.
    pub fn add_simplest(&mut self, candidates: &[usize], room: usize) {
        let mut served = FxHashSet::<Feature>::default();
        let mut by_size = candidates.to_vec();
        by_size.sort_by_key(|index| self.runs[*index].size);
        for index in by_size {
            let features = self.runs[index].features.iter();
            let branches = features.filter(|feature| feature.tier == Tier::Branch);
            if (self.chosen.is_empty() || branches.clone().any(|it| !served.contains(it)))
                && self.chosen.len() < room
                && (self.choose(index) || self.chosen.iter().any(|(chosen, _)| *chosen == index))
            {
                served.extend(branches);
            }
        }
    }

    /// Greedy set cover of the features down to `tier`; lesser ones break ties.
    pub fn cover(&mut self, candidates: &[usize], tier: Tier, room: usize) {
        let entry = |selection: &Self, index: usize| {
            let run = &selection.runs[index];
            let (mut needed, mut gain) = (false, 0);
            for feature in run.features.iter().filter(|it| !selection.covers(**it)) {
                needed |= feature.tier <= tier;
                gain += worth(feature.tier);
            }
            // A long run has more features, but a fault in it is more often masked by another value.
            let gain = gain * 64 / (32 + run.size.lines as u64);
            needed.then_some((gain, Reverse(run.size), Reverse(index)))
        };
        let mut queue = BinaryHeap::from_iter(candidates.iter().filter_map(|it| entry(self, *it)));
        // Gains only fall, so an entry that is still first after an update is the best.
        while let Some((_, _, Reverse(index))) = queue.pop().filter(|_| self.chosen.len() < room) {
            match entry(self, index) {
                Some(updated) if queue.peek().is_some_and(|next| *next > updated) => {
                    queue.push(updated)
                }
                Some(_) => _ = self.choose(index),
                None => {}
            }
        }
    }

    /// Gives a branch that is seldom taken a few more runs, lest its only one be a trivial one.
    pub fn add_for_rare_branches(
        &mut self,
        candidates: &[usize],
        branches: &[Feature],
        room: usize,
    ) {
        let runs = self.runs;
        for wanted in 2..=RUNS_PER_BRANCH {
            for branch in branches {
                let takes_it = |index: &usize| runs[*index].features.contains(branch);
                let takers = self.chosen.iter().filter(|(index, _)| takes_it(index));
                if self.chosen.len() < room && takers.take(wanted).count() < wanted {
                    (candidates.iter()).any(|index| takes_it(index) && self.choose(*index));
                }
            }
        }
    }

    /// Tries the bounds of sets that only a run past the usual limits can.
    pub fn add_bounds(&mut self, waiver: &FairnessWaiver, room: usize) {
        let is_eligible = |run: &Simulation| {
            run.is_usable() && !waiver.covers(run) && waiver.covers_for_bounds(run)
        };
        let mut stretched: Vec<_> = (0..self.runs.len())
            .filter(|index| is_eligible(&self.runs[*index]))
            .collect();
        stretched.sort_by_key(|index| (self.runs[*index].strain(), self.runs[*index].size));
        for index in stretched {
            let features = &self.runs[index].features;
            let is_new_bound = |it: &Feature| it.tier == Tier::Bound && !self.covers(*it);
            if self.chosen.len() < room && features.iter().any(is_new_bound) {
                self.choose(index);
            }
        }
    }
}

fn worth(tier: Tier) -> u64 {
    match tier {
        Tier::Branch => 256,
        Tier::Clause => 64,
        Tier::Bound | Tier::Edge => 16,
        Tier::Shape => 6,
        Tier::Extra => 1,
    }
}

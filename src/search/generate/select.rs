//! Chooses from many runs a few that have all their features between them.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::licence::Licence;
use super::observe::{Feature, Tier};
use super::play::Played;
use crate::ir::Spec;
use crate::semantics::Trace;

const RUNS_PER_BRANCH: usize = 6;

pub struct Selection<'p> {
    spec: &'p Spec,
    runs: &'p [Played],
    /// Indexes of runs, with their traces.
    pub chosen: Vec<(usize, Trace)>,
    /// The runs that are chosen, or were found unfit.
    settled: FxHashSet<usize>,
    covered: FxHashSet<Feature>,
}

/// The trace of a whole run, unless a write on it forbids its own text: no program could pass.
pub fn passable(spec: &Spec, run: &Played) -> Option<Trace> {
    let trace = Trace::of(spec, &super::step::inputs(&run.steps)).ok()?;
    trace.impassable(&spec.options).is_none().then_some(trace)
}

impl<'p> Selection<'p> {
    pub fn new(spec: &'p Spec, runs: &'p [Played]) -> Self {
        Self {
            spec,
            runs,
            chosen: Vec::new(),
            settled: FxHashSet::default(),
            covered: FxHashSet::default(),
        }
    }

    pub fn choose(&mut self, index: usize) -> bool {
        let trace = self
            .settled
            .insert(index)
            .then(|| passable(self.spec, &self.runs[index]))
            .flatten();
        let Some(trace) = trace else { return false };
        self.covered.extend(&self.runs[index].features);
        self.chosen.push((index, trace));
        true
    }

    pub fn covers(&self, feature: Feature) -> bool {
        self.covered.contains(&feature)
    }

    /// For each branch its simplest run, so that a first failure is easy to read.
    pub fn add_simplest(&mut self, candidates: &[usize], room: usize) {
        let mut simplest: FxHashMap<Feature, usize> = FxHashMap::default();
        let mut by_size = candidates.to_vec();
        by_size.sort_by_key(|index| self.runs[*index].size);
        for index in by_size {
            let branches = || {
                self.runs[index]
                    .features
                    .iter()
                    .filter(|feature| feature.tier == Tier::Branch)
            };
            let is_first =
                self.chosen.is_empty() || branches().any(|feature| !simplest.contains_key(feature));
            if is_first
                && self.chosen.len() < room
                && (self.choose(index) || self.chosen.iter().any(|(chosen, _)| *chosen == index))
            {
                simplest.extend(branches().map(|feature| (*feature, index)));
            }
        }
    }

    /// Greedy set cover of the features down to `tier`; lesser ones break ties.
    pub fn cover(&mut self, candidates: &[usize], tier: Tier, room: usize) {
        let entry = |selection: &Self, index: usize| {
            let run = &selection.runs[index];
            let (mut needed, mut gain) = (false, 0);
            for feature in run
                .features
                .iter()
                .filter(|feature| !selection.covers(**feature))
            {
                needed |= feature.tier <= tier;
                gain += worth(feature.tier);
            }
            // A long run has more features, but a fault in it is more often masked by another value.
            needed.then_some((
                gain * 64 / (32 + run.size.lines as u64),
                Reverse(run.size),
                Reverse(index),
            ))
        };
        let mut queue: BinaryHeap<_> = candidates
            .iter()
            .filter_map(|index| entry(self, *index))
            .collect();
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
                if self.chosen.len() < room
                    && self
                        .chosen
                        .iter()
                        .filter(|(index, _)| takes_it(index))
                        .take(wanted)
                        .count()
                        < wanted
                {
                    candidates
                        .iter()
                        .filter(|index| takes_it(index))
                        .any(|index| self.choose(*index));
                }
            }
        }
    }

    /// Tries the bounds of sets that only a run past the usual limits can.
    pub fn add_bounds(&mut self, licence: &Licence, room: usize) {
        let is_eligible = |run: &Played| {
            run.is_usable() && !licence.covers(run) && licence.covers_for_bounds(run)
        };
        let mut stretched: Vec<_> = (0..self.runs.len())
            .filter(|index| is_eligible(&self.runs[*index]))
            .collect();
        stretched.sort_by_key(|index| (self.runs[*index].strain(), self.runs[*index].size));
        for index in stretched {
            let features = &self.runs[index].features;
            if self.chosen.len() < room
                && features
                    .iter()
                    .any(|feature| feature.tier == Tier::Bound && !self.covers(*feature))
            {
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

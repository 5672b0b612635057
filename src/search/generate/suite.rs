//! The runs that a program is tested on.

use rand::seq::SliceRandom;

use super::coverage::{self, Coverage};
use super::explore::{Effort, Explorer};
use super::failure::Failure;
use super::licence::Licence;
use super::observe::Tier;
use super::select::Selection;
use super::step::Size;
use super::survey::Survey;
use super::tell_apart::tell_apart;
use crate::ir::Spec;
use crate::semantics::Trace;

/// The most runs of a suite by default.
const MAX_RUNS: usize = 100;

/// Runs chosen by chance: for the mistakes that no feature foresees, and against memorised answers.
const BY_CHANCE: usize = 12;

/// When more runs are wanted than the search has met: the steps that may go into runs that are
/// of no use, at first and for each that is.
const WASTE: (u64, u64) = (20_000_000, 200_000);

#[derive(Clone, Copy, Debug, Default)]
pub struct Settings {
    pub seed: u64,
    /// So many distinct runs, if the spec has them. By default as many as add something.
    pub count: Option<usize>,
}

#[derive(Clone, Debug)]
pub struct Suite {
    /// The examples, and then the simplest first. Never empty.
    pub runs: Vec<Trace>,
    pub coverage: Coverage,
}

impl Suite {
    pub fn generate(spec: &Spec, settings: &Settings) -> Result<Self, Failure> {
        let survey = Survey::new(spec);
        let mut explorer = Explorer::search(&survey, settings.seed, Effort::SUITE);
        let licence = Licence::of(&explorer.pool);
        if let Some(failure) = Failure::met(&explorer, &licence).into_iter().next() {
            return Err(failure);
        }
        let room = settings
            .count
            .unwrap_or(MAX_RUNS.max(spec.examples.len()))
            .max(1);
        let mut candidates = explorer.candidates(&licence, settings.count.unwrap_or(0));
        let runs = &explorer.pool.runs;

        let mut selection = Selection::new(spec, runs);
        for index in explorer.examples.iter().take(room) {
            selection.choose(*index);
        }
        let examples = selection.chosen.len();
        selection.add_simplest(&candidates, room / 4);
        selection.cover(&candidates, Tier::Clause, room);
        selection.cover(&candidates, Tier::Edge, room * 6 / 10);
        for index in explorer
            .near_misses()
            .filter(|index| licence.covers(&runs[*index]))
        {
            if selection.chosen.len() < room * 7 / 10 {
                selection.choose(index);
            }
        }
        selection.add_bounds(&licence, room * 7 / 10);
        selection.cover(&candidates, Tier::Shape, room * 75 / 100);
        selection.cover(&candidates, Tier::Extra, room * 45 / 100);
        candidates.shuffle(&mut explorer.player.drawer.rng);
        let branches = coverage::choices(&survey);
        let reached: Vec<_> = branches
            .iter()
            .map(|(feature, _)| *feature)
            .filter(|feature| selection.covers(*feature))
            .collect();
        selection.add_for_rare_branches(&candidates, &reached, room * 82 / 100);
        let fill = |selection: &mut Selection<'_>, size: usize| {
            for index in &candidates {
                if selection.chosen.len() >= size {
                    break;
                }
                selection.choose(*index);
            }
        };
        let size = (selection.chosen.len() + BY_CHANCE).min(room * 85 / 100);
        fill(&mut selection, size);
        let mut by_promise = candidates.clone();
        by_promise.sort_by_key(|index| explorer.pool.novel.binary_search(index).is_err());
        let (mutants, told_apart) = tell_apart(spec, runs, &by_promise, &mut selection, room);
        if mutants - told_apart > mutants / 8 {
            selection.cover(&candidates, Tier::Extra, room);
        }
        fill(&mut selection, settings.count.unwrap_or(0));
        if selection.chosen.is_empty() {
            return Err(Failure::without_runs(spec, &explorer.pool));
        }

        let unreached = branches
            .iter()
            .filter(|(feature, _)| !selection.covers(*feature))
            .map(|(_, span)| *span);
        let coverage = Coverage {
            branches: branches.len(),
            unreached: unreached.collect(),
            mutants,
            told_apart,
        };
        let mut runs: Vec<_> = selection
            .chosen
            .into_iter()
            .map(|(_, trace)| trace)
            .collect();
        runs[examples..].sort_by_cached_key(|trace| Size::of(trace.inputs.iter()));
        Ok(Self { runs, coverage })
    }
}

impl Explorer<'_> {
    /// The runs that may be in a suite; at least `wanted`, unless the search dries up.
    pub fn candidates(&mut self, licence: &Licence, wanted: usize) -> Vec<usize> {
        let (mut candidates, mut fruitless) = (Vec::new(), 0);
        let (mut next, mut before) = (0, self.player.work);
        self.player.work_limit = before + WASTE.0;
        loop {
            let known = candidates.len();
            let runs = &self.pool.runs;
            candidates.extend(
                (next..runs.len())
                    .filter(|index| runs[*index].is_usable() && licence.covers(&runs[*index])),
            );
            next = runs.len();
            fruitless += 1;
            if candidates.len() > known {
                fruitless = 0;
                self.player.work_limit += self.player.work - before + WASTE.1;
            }
            if candidates.len() >= wanted
                || candidates.is_empty()
                || fruitless > 500 + 40 * known.min(1000)
                || self.player.is_spent()
            {
                return candidates;
            }
            before = self.player.work;
            self.variation();
        }
    }
}

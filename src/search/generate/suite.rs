//! The runs that a program is tested on.

use rand::seq::SliceRandom;

use super::coverage::{self, Coverage};
use super::explore::{Effort, Explorer};
use super::failure::Failure;
use super::fairness_waiver::FairnessWaiver;
use super::line::Size;
use super::observe::Tier;
use super::select::Selection;
use super::static_facts::StaticFacts;
use super::tell_apart::tell_apart;
use crate::ir::Spec;
use crate::semantics::Trace;

/// The most runs of a suite by default.
const MAX_RUNS: usize = 100;

/// Runs chosen by chance: for the mistakes that no feature foresees, and against memorised answers.
const BY_CHANCE: usize = 12;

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
        let facts = StaticFacts::new(spec);
        let mut explorer = Explorer::search(&facts, settings.seed, Effort::SUITE);
        let waiver = FairnessWaiver::of(&explorer.pool);
        let faults = Failure::met(spec, &explorer.pool, &waiver);
        if let Some(failure) = faults.into_iter().next() {
            return Err(failure);
        }
        let usual = MAX_RUNS.max(spec.examples.len());
        let room = settings.count.unwrap_or(usual).max(1);
        let mut candidates = explorer.candidates(&waiver, settings.count.unwrap_or(0));
        let runs = &explorer.pool.runs;

        let mut selection = Selection::new(spec, runs);
        selection.fill(explorer.examples.iter().take(room).copied(), room);
        let examples = selection.chosen.len();
        // Each aim may fill the suite only up to its share, so that the later ones get some room.
        selection.add_simplest(&candidates, room / 4);
        selection.cover(&candidates, Tier::Clause, room);
        selection.cover(&candidates, Tier::Edge, room * 6 / 10);
        let near_misses = explorer
            .near_misses()
            .filter(|it| waiver.covers(&runs[*it]));
        selection.fill(near_misses, room * 7 / 10);
        selection.add_bounds(&waiver, room * 7 / 10);
        selection.cover(&candidates, Tier::Shape, room * 75 / 100);
        selection.cover(&candidates, Tier::Extra, room * 45 / 100);
        candidates.shuffle(&mut explorer.simulator.drawer.rng);
        let branches = coverage::choices(&facts);
        let mut reached: Vec<_> = branches.iter().map(|(feature, _)| *feature).collect();
        reached.retain(|feature| selection.covers(*feature));
        selection.add_for_rare_branches(&candidates, &reached, room * 82 / 100);
        let size = (selection.chosen.len() + BY_CHANCE).min(room * 85 / 100);
        selection.fill(candidates.iter().copied(), size);
        let by_promise = explorer.pool.novel_first(candidates.clone());
        let (mutants, told_apart) = tell_apart(spec, runs, &by_promise, &mut selection, room);
        if mutants - told_apart > mutants / 8 {
            selection.cover(&candidates, Tier::Extra, room);
        }
        selection.fill(candidates, settings.count.unwrap_or(0));
        if selection.chosen.is_empty() {
            return Err(Failure::without_runs(spec, &explorer.pool));
        }

        let unreached = branches.iter().filter(|(it, _)| !selection.covers(*it));
        let coverage = Coverage {
            branches: branches.len(),
            unreached: unreached.map(|(_, span)| *span).collect(),
            mutants,
            told_apart,
        };
        let mut runs = Vec::from_iter(selection.chosen.into_iter().map(|(_, trace)| trace));
        runs[examples..].sort_by_cached_key(|trace| Size::of(trace.inputs.iter()));
        Ok(Self { runs, coverage })
    }
}

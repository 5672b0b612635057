//! Makes a failing run as small as it will go, while it stays a whole and fair run of the spec.

mod fewer;
mod plainer;

use rustc_hash::FxHashSet;

use super::explore::{Effort, Explorer};
use super::fairness_waiver::FairnessWaiver;
use super::line::{Line, inputs, plan_of};
use super::observe::Tier;
use super::select::{Selection, passable};
use super::simulate::{Ending, Limits, Simulation, Simulator};
use super::static_facts::StaticFacts;
use crate::ir::{Input, Spec};
use crate::semantics::Trace;

/// The steps that may go into making candidates, most of which never reach the program.
const WORK: u64 = 30_000_000;

struct Shrinker<'s, F> {
    facts: &'s StaticFacts<'s>,
    simulator: Simulator<'s>,
    waiver: FairnessWaiver,
    /// The smallest run that is known to fail, and its trace.
    best: Simulation,
    trace: Trace,
    tried: FxHashSet<Vec<Input>>,
    runs_left: usize,
    still_fails: F,
}

/// Asks `still_fails` at most `max_runs` times.
pub fn shrink(
    spec: &Spec,
    failing: &Trace,
    max_runs: usize,
    still_fails: impl FnMut(&Trace) -> bool,
) -> Trace {
    let facts = StaticFacts::new(spec);
    let mut simulator = Simulator::new(&facts, 0);
    simulator.limits = Limits::WIDE;
    let best = simulator.replay(&plan_of(&failing.inputs));
    simulator.limits = Limits::like(simulator.work, failing.inputs.len());
    simulator.work_limit = simulator.work + WORK;
    let mut shrinker = Shrinker {
        facts: &facts,
        simulator,
        waiver: FairnessWaiver::like(&best),
        best,
        trace: failing.clone(),
        tried: FxHashSet::default(),
        runs_left: max_runs,
        still_fails,
    };
    shrinker.run();
    shrinker.trace
}

impl<F: FnMut(&Trace) -> bool> Shrinker<'_, F> {
    fn run(&mut self) {
        // Some runs are kept back for the values, since a short run of huge numbers is hard to read too.
        let reserve = self.runs_left / 4;
        self.runs_left -= reserve;
        self.shorten();
        if self.best.size.lines > 2 && self.try_other_runs() {
            self.shorten();
        }
        self.runs_left += reserve;
        while self.simplify_values() && self.shorten() {}
    }

    fn shorten(&mut self) -> bool {
        let before = self.best.size;
        while self.drop_lines() || self.drop_elements() {}
        self.best.size < before
    }

    /// Some faults show on a short run that no cutting of this one leads to.
    fn try_other_runs(&mut self) -> bool {
        if self.is_over() {
            return false;
        }
        let mut explorer = Explorer::search(self.facts, 1, Effort::SUITE);
        let mut candidates = explorer.candidates(&self.waiver, 0);
        let runs = &explorer.pool.runs;
        candidates.retain(|index| runs[*index].size.lines < self.best.size.lines);
        let mut selection = Selection::new(self.facts.spec, runs);
        let room = (self.runs_left / 2).min(24);
        for tier in [Tier::Edge, Tier::Extra] {
            selection.cover(&candidates, tier, room);
        }
        let mut chosen: Vec<_> = selection.chosen.iter().map(|(it, _)| &runs[*it]).collect();
        chosen.sort_by_key(|run| run.size);
        chosen.into_iter().any(|run| self.consider(run.clone()))
    }

    fn is_over(&self) -> bool {
        self.runs_left == 0 || self.simulator.is_spent()
    }

    /// Follows a plan, and keeps the run if it is smaller and still fails.
    fn attempt(&mut self, plan: &[Line]) -> bool {
        !self.is_over() && {
            let run = self.simulator.replay(plan);
            self.consider(run)
        }
    }

    fn consider(&mut self, run: Simulation) -> bool {
        let is_candidate =
            run.ending == Ending::Complete && run.size < self.best.size && self.waiver.covers(&run);
        if self.runs_left == 0 || !is_candidate || !self.tried.insert(inputs(&run.lines)) {
            return false;
        }
        let Some(trace) = passable(self.facts.spec, &run) else {
            return false;
        };
        self.runs_left -= 1;
        let fails = (self.still_fails)(&trace);
        if fails {
            (self.best, self.trace) = (run, trace);
        }
        fails
    }
}

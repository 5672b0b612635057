//! Makes a failing run as small as it will go, while it stays a whole and fair run of the spec.

mod fewer;
mod plainer;

use rustc_hash::FxHashSet;

use super::draw::Style;
use super::explore::{Effort, Explorer};
use super::licence::Licence;
use super::observe::Tier;
use super::play::{Ending, Limits, Played, Player};
use super::select::{Selection, passable};
use super::step::{Step, inputs};
use super::survey::Survey;
use crate::ir::{Input, Spec};
use crate::semantics::Trace;

/// The steps that may go into making candidates, most of which never reach the program.
const WORK: u64 = 30_000_000;

struct Shrinker<'s, F> {
    spec: &'s Spec,
    survey: &'s Survey<'s>,
    player: Player<'s>,
    licence: Licence,
    best: Played,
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
    let survey = Survey::new(spec);
    let mut player = Player::new(&survey, 0);
    player.limits = Limits::WIDE;
    let plan: Vec<_> = failing.inputs.iter().cloned().map(Step::raw).collect();
    let best = player.play(&plan, Style::SIMPLE);
    player.limits = Limits::like(player.work, plan.len());
    player.work_limit = player.work + WORK;
    let (licence, trace, tried) = (Licence::like(&best), failing.clone(), FxHashSet::default());
    let mut shrinker = Shrinker {
        spec,
        survey: &survey,
        player,
        licence,
        best,
        trace,
        tried,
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
        let mut explorer = Explorer::search(self.survey, 1, Effort::SUITE);
        let mut candidates = explorer.candidates(&self.licence, 0);
        let runs = &explorer.pool.runs;
        candidates.retain(|index| runs[*index].size.lines < self.best.size.lines);
        let mut selection = Selection::new(self.spec, runs);
        let room = (self.runs_left / 2).min(24);
        for tier in [Tier::Edge, Tier::Extra] {
            selection.cover(&candidates, tier, room);
        }
        let mut chosen: Vec<_> = selection
            .chosen
            .into_iter()
            .map(|(index, _)| &runs[index])
            .collect();
        chosen.sort_by_key(|run| run.size);
        chosen.into_iter().any(|run| self.consider(run.clone()))
    }

    fn is_over(&self) -> bool {
        self.runs_left == 0 || self.player.is_spent()
    }

    /// Plays a plan, and keeps the run if it is smaller and still fails.
    fn attempt(&mut self, plan: &[Step]) -> bool {
        !self.is_over() && {
            let played = self.player.play(plan, Style::SIMPLE);
            self.consider(played)
        }
    }

    fn consider(&mut self, played: Played) -> bool {
        let is_candidate = played.ending == Ending::Complete
            && played.size < self.best.size
            && self.licence.covers(&played);
        if self.runs_left == 0 || !is_candidate || !self.tried.insert(inputs(&played.steps)) {
            return false;
        }
        let Some(trace) = passable(self.spec, &played) else {
            return false;
        };
        self.runs_left -= 1;
        let fails = (self.still_fails)(&trace);
        if fails {
            (self.best, self.trace) = (played, trace);
        }
        fails
    }
}

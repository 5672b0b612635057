//! Finds for each mutant of a spec a run on which it would fail as a program.

use rustc_hash::FxHashMap;

use super::line::{bulk, inputs};
use super::mutant::mutants;
use super::select::Selection;
use super::simulate::Simulation;
use crate::ir::{Input, Spec};
use crate::semantics::{Behaviour, Finish, Trace, surplus};

/// The steps for trying mutants on the suite, and for looking beyond it for those that are left.
const SUITE_WORK: u64 = 4_000_000;
const SEARCH_WORK: u64 = 4_000_000;

/// The steps for all that are left together, since each is also tried on the runs that were added.
const SURVIVORS_WORK: u64 = 100_000_000;

/// What starting a run costs, and each line of it, in steps.
const RUN_WORK: u64 = 30;

struct Referee<'r> {
    spec: &'r Spec,
    runs: &'r [Simulation],
    expected: FxHashMap<usize, (Vec<Input>, Behaviour)>,
    work: u64,
}

/// Adds runs to the selection while there is room. Returns how many mutants there are, and how
/// many of them the selection tells from the spec.
pub fn tell_apart(
    spec: &Spec,
    runs: &[Simulation],
    candidates: &[usize],
    selection: &mut Selection<'_>,
    room: usize,
) -> (usize, usize) {
    let mut referee = Referee {
        spec,
        runs,
        expected: FxHashMap::default(),
        work: 0,
    };
    let mut suite: Vec<_> = selection.chosen.iter().map(|(index, _)| *index).collect();
    let (mut count, mut survivors) = (0, Vec::new());
    for mutant in mutants(spec) {
        if referee.work > SUITE_WORK {
            break;
        }
        count += 1;
        let limit = referee.work + SUITE_WORK / 8;
        match referee.first_to_show(&mutant.spec, &suite, limit) {
            // Mutants come in the order of the text, so the next one is likely to fall to the same run.
            Some(at) => suite[..=at].rotate_right(1),
            None => survivors.push(mutant),
        }
    }
    // A few survivors are most likely no different from the spec; many show a gap in the suite.
    let left = survivors.len().max(1) as u64;
    let share = (SEARCH_WORK / left).min(SEARCH_WORK / 800 * (4 + left));
    let (mut added, most) = (Vec::new(), referee.work + SURVIVORS_WORK);
    survivors.retain(|mutant| {
        if referee.first_to_show(&mutant.spec, &added, most).is_some() {
            return false;
        }
        let limit = if selection.chosen.len() < room {
            most.min(referee.work + share)
        } else {
            0
        };
        let found = referee
            .first_to_show(&mutant.spec, candidates, limit)
            .map(|at| candidates[at]);
        let found = found.filter(|index| selection.choose(*index));
        added.extend(found);
        found.is_none()
    });
    (count, count - survivors.len())
}

impl Referee<'_> {
    fn first_to_show(&mut self, mutant: &Spec, runs: &[usize], work_limit: u64) -> Option<usize> {
        runs.iter()
            .map_while(|index| (self.work < work_limit).then(|| self.shows(mutant, *index)))
            .position(|shows| shows)
    }

    fn shows(&mut self, mutant: &Spec, index: usize) -> bool {
        let (inputs, expected) = self.expected.entry(index).or_insert_with(|| {
            let inputs = inputs(&self.runs[index].lines);
            let expected = Behaviour::of(self.spec, &inputs, u64::MAX);
            self.work += expected.steps;
            (inputs, expected)
        });
        let actual = Behaviour::of(mutant, inputs, 4 * expected.steps + 10_000);
        self.work +=
            bulk(&self.runs[index].lines) + actual.steps + RUN_WORK * actual.blocks.len() as u64;
        if actual.finish == expected.finish && actual.blocks == expected.blocks {
            return false;
        }
        self.work += 2 * actual.steps + 4 * RUN_WORK * actual.blocks.len() as u64;
        let options = &self.spec.options;
        let departs = |trace: Trace| {
            trace
                .departure(&actual.sample(inputs, options), options)
                .is_some()
        };
        let mut steps = 0;
        let shows = actual.finish == Finish::Failed
            || Trace::counted(self.spec, inputs, &mut steps).is_ok_and(departs);
        // What is paid above goes by the mutant's steps, and the spec may take far more.
        self.work += surplus(steps.saturating_sub(2 * actual.steps));
        shows
    }
}

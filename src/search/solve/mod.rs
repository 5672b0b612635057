//! Finds inputs that meet a goal, and proves that none do, with a SAT solver.
//! Pure and deterministic: its budgets count work, not time. Knows nothing of randomness,
//! of which inputs are worth having, or of whether they are fair beyond being small.
#![deny(clippy::wildcard_enum_match_arm)]

mod all_runs;
mod forks;
#[expect(
    clippy::wildcard_enum_match_arm,
    reason = "its nodes are no part of the language"
)]
mod formula;
mod replay;
mod route;
#[expect(
    clippy::wildcard_enum_match_arm,
    reason = "its nodes are no part of the language"
)]
mod sat;
mod symbolic;
#[cfg(test)]
pub mod tests;
mod words;

pub use forks::{Forks, Step};
use replay::Replay;
use route::Route;
use sat::Search;
use symbolic::Mode;

use crate::ir::{Input, IntWidth, Site, Spec};
use crate::semantics::Decision;

/// The work that one call may do, in implications followed by the solver.
const BUDGET: u64 = 300_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Goal {
    /// A bool term takes this value.
    Truth(Site, bool),
    /// A number is zero.
    Zero(Site),
    /// The read at which the given run ends gets a valid line. The earlier lines change
    /// only if none is found after them as they are.
    Valid(Site),
    Decision(Site, Decision),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Proof {
    Always,
    /// For the runs in which every integer, read or computed, fits 32 bits; or 64 bits, if
    /// `option ints` is more than 32.
    WithinRange,
}

/// The start of a run that meets the goal, checked on the machine. It reads at the same
/// statements as `from` does, and keeps the values of `from` that have no bearing on the goal.
pub fn reach(spec: &Spec, from: &[Input], goal: Goal) -> Option<Vec<Input>> {
    let (Goal::Truth(site, _) | Goal::Zero(site) | Goal::Valid(site) | Goal::Decision(site, _)) =
        goal;
    let forks = Forks::towards(spec, site);
    let run = Replay::new(spec, from, &forks, None);
    let mut budget = BUDGET;
    let Goal::Valid(_) = goal else {
        return find(spec, &Route::along(&run, goal), &mut budget);
    };
    let mut route = Route::to_end(&run, run.steps.len(), (site, Decision::Valid))?;
    [true, false].into_iter().find_map(|is_fixed| {
        route.is_fixed = is_fixed;
        find(spec, &route, &mut budget)
    })
}

/// A proof that no run takes the decision at the statement. With [`Decision::Valid`], that
/// means that no line is valid there, or that no run gets there.
pub fn prove_dead(spec: &Spec, statement: Site, decision: Decision) -> Option<Proof> {
    let (formula, conditions) = all_runs::conditions(spec, (statement, decision))?;
    search(spec, &mut BUDGET.clone()).refute(&formula, &conditions)
}

/// A proof that after exactly these lines, no line is valid for the read that comes next.
pub fn prove_stuck(spec: &Spec, lines: &[Input], read: Site) -> Option<Proof> {
    let forks = Forks::towards(spec, read);
    let run = Replay::new(spec, lines, &forks, None);
    let mut route = Route::to_end(&run, run.steps.len(), (read, Decision::Valid))?;
    route.is_fixed = true;
    let is_taken = run.lines.len() == lines.len();
    refute(spec, &route, &mut BUDGET.clone()).filter(|_| is_taken)
}

/// A way of leaving a run: to take its first so many steps, and then another one.
pub struct Turn<'t> {
    pub forks: &'t Forks,
    pub from: &'t [Input],
    pub after: usize,
    pub step: Step,
}

impl Turn<'_> {
    /// The start of a run that turns so, in which a text may also become one of the run's or
    /// the spec's own words. The work done is taken from the budget.
    pub fn find(&self, spec: &Spec, budget: &mut u64) -> Option<Vec<Input>> {
        let run = Replay::new(spec, self.from, self.forks, None);
        search(spec, budget).spend(run.work);
        let mut route = Route::to_end(&run, self.after, self.step)?;
        find(spec, &route, budget).or_else(|| {
            route.spare_words = words::spare(spec, &run)?;
            find(spec, &route, budget)
        })
    }

    /// A proof that no run turns so.
    pub fn refute(&self, spec: &Spec, budget: &mut u64) -> Option<Proof> {
        let run = Replay::new(spec, self.from, self.forks, None);
        search(spec, budget).spend(run.work);
        refute(spec, &Route::to_end(&run, self.after, self.step)?, budget)
    }
}

fn find(spec: &Spec, route: &Route, budget: &mut u64) -> Option<Vec<Input>> {
    let (formula, chances, work) = route.chances(spec, Mode::Guided);
    let mut search = search(spec, budget);
    search.spend(work);
    // Early chances give short runs and late ones have the most freedom, so they take turns.
    let count = chances.len();
    let order = (0..count).map(|turn| {
        if turn % 2 == 0 {
            turn / 2
        } else {
            count - 1 - turn / 2
        }
    });
    for chance in order.map(|index| &chances[index]) {
        // Without its pins a solution may be wrong, but the machine has the last word.
        let pins = [chance.pinned, formula::TRUE];
        for &pinned in &pins[usize::from(pins[0] == pins[1])..] {
            let conditions = [&chance.conditions[..], &[pinned]].concat();
            let model = search.satisfy(&formula, &conditions);
            let inputs = model.and_then(|model| chance.inputs(&formula, &model));
            if let Some(inputs) =
                inputs.and_then(|inputs| route.confirmed(spec, inputs, &mut search))
            {
                return Some(inputs);
            }
        }
        if *search.budget == 0 {
            break;
        }
    }
    None
}

fn refute(spec: &Spec, route: &Route, budget: &mut u64) -> Option<Proof> {
    let (formula, chances, work) = route.chances(spec, Mode::Abstract);
    let mut search = search(spec, budget);
    search.spend(work);
    search.refute(&formula, &chances.first()?.conditions)
}

fn search<'b>(spec: &Spec, budget: &'b mut u64) -> Search<'b> {
    let bits = match spec.options.ints {
        IntWidth::Bits32 => 32,
        IntWidth::Bits64 | IntWidth::Big => 64,
    };
    Search { budget, bits }
}

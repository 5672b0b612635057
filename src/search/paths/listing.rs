//! Makes the list of paths from what the tree holds, with a run for each that is as fair as can be.

use rustc_hash::FxHashSet;

use super::states::{Failure, Recorder, TRY_BUDGET};
use super::tree::{Harvest, MAX_PATHS};
use crate::ir::{Input, Statement, StatementKind};
use crate::search::generate::{Distance, Ending, Limits, Simulator, StaticFacts, inputs, plan_of};
use crate::search::solve::Forks;
use crate::semantics::{Trace, TraceError};

/// The work of running the paths that were found, after which the list is cut off.
const LISTING_WORK: u64 = 1_000_000_000;

/// The part of it that may go into making runs fair.
const FAIRNESS_WORK: u64 = 200_000_000;

/// The tries to make one run fair. They get fewer as more runs have proved hopeless.
const FAIRNESS_TRIES: usize = 128;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Paths {
    /// One whole run for each path, those with fewer lines first.
    pub runs: Vec<Vec<Input>>,
    /// How many of the runs a correct program may fail, by overflow or by rounding, because
    /// no fairer one was found for their path.
    pub unfair: usize,
    /// Beginnings of paths that were neither found nor proved infeasible. Each may stand for
    /// several paths.
    pub undecided: usize,
    /// Beginnings of paths that are infeasible unless an integer needs more than 32 bits (64,
    /// if `option ints` is more than 32).
    pub beyond_range: usize,
    /// Whether there were more than [`MAX_PATHS`] paths, or too many beginnings to follow all.
    pub truncated: bool,
}

/// Runs what was found, since merged states may still differ in what they write.
pub fn listed(
    facts: &StaticFacts,
    forks: &Forks,
    seed: u64,
    harvest: Harvest,
) -> Result<Paths, Failure> {
    let (spec, mut simulator) = (facts.spec, Simulator::new(facts, seed));
    simulator.limits = Limits::WIDE;
    let mut paths = Paths {
        undecided: harvest.undecided,
        beyond_range: harvest.beyond_range,
        truncated: harvest.truncated || harvest.paths.len() > MAX_PATHS,
        ..Paths::default()
    };
    // The rounds of a `for` that does not read are no part of a path.
    let mut is_silent = vec![false; spec.sites];
    Statement::walk(&spec.body, &mut |statement| {
        if let StatementKind::For { body, .. } = &statement.kind {
            is_silent[statement.site.0] = !Statement::any_reads(body);
        }
    });
    let (mut seen, mut hopeless, mut fairness_work) = (FxHashSet::default(), 0, FAIRNESS_WORK);
    for runs in harvest.paths.into_iter().take(MAX_PATHS) {
        if simulator.work > LISTING_WORK {
            paths.truncated = true;
            break;
        }
        let mut tried = Vec::new();
        for run in runs {
            tried.push((simulator.replay(&plan_of(&run)), run));
            if tried[tried.len() - 1].0.strain() == 0 {
                break;
            }
        }
        let Some((mut best, mut run)) = tried.into_iter().min_by_key(|(it, _)| it.strain()) else {
            continue;
        };
        let mut path = Recorder::path(&mut simulator, forks, &run, u64::MAX);
        if best.strain() > 0 && best.lines.len() == run.len() && fairness_work > 0 {
            // Local search, with the strain as the distance, among the runs that keep to the path.
            simulator.work_limit = simulator.work + fairness_work;
            let tries = FAIRNESS_TRIES / (1 + hopeless / 8);
            simulator.local_search(best.lines.clone(), tries, &|_, _| true, &mut |it, lines| {
                let changed = inputs(lines);
                (Recorder::path(it, forks, &changed, TRY_BUDGET) == path).then_some(())?;
                let style = it.drawer.any_style();
                let simulation = it.run(&plan_of(&changed), style);
                let strain = simulation.strain();
                if strain < best.strain() && inputs(&simulation.lines) == changed {
                    (run, best) = (changed, simulation);
                }
                Some(Distance::MET.further(strain as f64))
            });
            fairness_work = simulator.work_limit.saturating_sub(simulator.work);
            hopeless += usize::from(best.strain() > 0);
        }
        if best.ending != Ending::Complete
            && let Err(TraceError::Fault(fault, _)) = Trace::of(spec, &run)
        {
            if !fault.cause.is_limit() {
                return Err((fault, run));
            }
            paths.undecided += 1;
            continue;
        }
        path.retain(|(site, _)| !is_silent[site.0]);
        if seen.insert(path) {
            paths.runs.push(run);
            paths.unfair += usize::from(!best.is_usable());
        }
    }
    Ok(paths)
}

//! Finds one run for every feasible path of a spec, and says what it could not settle.
//! Pure and seeded. Knows nothing of programs or of how runs are shown.

mod distance;
mod gaps;
mod lines;
mod states;
#[cfg(test)]
mod tests;
mod tree;
mod usage;
mod wander;

use rustc_hash::FxHashSet;

use self::distance::Distances;
use self::gaps::Gaps;
use self::lines::Lines;
use self::states::{Recorder, States, is_limit};
use self::tree::{Harvest, Tree};
use self::wander::Wanderer;
use crate::ir::{Input, Spec, Statement, StatementKind};
use crate::search::generate::Survey;
use crate::search::solve::{Forks, Step};
use crate::semantics::{Fault, Machine};

/// The most runs that are listed.
pub const MAX_PATHS: usize = 10_000;

/// How many lines of a read, and how many states, are tried one by one. The second effort
/// is made only if the first leaves something undecided.
const EFFORTS: [(usize, usize); 2] = [(32, 20_000), (1024, 100_000)];

/// The steps for running the paths that were found, after which the list is cut off.
const LISTING_WORK: u64 = 1_000_000_000;

/// A term without a value, and the lines that lead to it.
pub type Failure = (Fault, Vec<Input>);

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

/// The paths of at most so many reads.
pub fn enumerate(spec: &Spec, max_reads: usize, seed: u64) -> Result<Paths, Failure> {
    let (survey, forks, distances) = (
        Survey::new(spec),
        Forks::of_paths(spec),
        Distances::of(spec),
    );
    let mut best: Option<Harvest> = None;
    for (lines, thorough_states) in EFFORTS {
        let tree = Tree {
            states: States::new(spec, &forks)?,
            lines: Lines::new(&survey, seed, lines),
            gaps: Gaps::new(&survey, &forks, seed),
            distances: &distances,
            thorough_states,
            links: Vec::new(),
            harvest: Harvest::default(),
        };
        let harvest = tree.grow(max_reads)?;
        let is_final = harvest.undecided == 0 || harvest.truncated;
        let worth =
            |harvest: &Harvest| (!harvest.truncated, harvest.paths.len(), !harvest.undecided);
        best = best
            .filter(|best| worth(best) >= worth(&harvest))
            .or(Some(harvest));
        if is_final {
            break;
        }
    }
    listed(&survey, &forks, seed, best.unwrap_or_default())
}

/// Runs what was found, since merged states may still differ in what they write.
fn listed(survey: &Survey, forks: &Forks, seed: u64, harvest: Harvest) -> Result<Paths, Failure> {
    let spec = survey.spec;
    let (mut wanderer, mut lines) = (
        Wanderer::new(survey, forks, seed),
        Lines::new(survey, seed, 0),
    );
    let mut paths = Paths {
        runs: Vec::new(),
        unfair: 0,
        undecided: harvest.undecided,
        beyond_range: harvest.beyond_range,
        truncated: harvest.truncated,
    };
    // The rounds of a `for` that does not read are no part of a path.
    let mut is_silent = vec![false; spec.sites];
    Statement::walk(&spec.body, &mut |statement| {
        if let StatementKind::For { body, .. } = &statement.kind {
            is_silent[statement.site.0] = !Statement::any_reads(body);
        }
    });
    let mut seen = FxHashSet::default();
    paths.truncated |= harvest.paths.len() > MAX_PATHS;
    for runs in harvest.paths.into_iter().take(MAX_PATHS) {
        if wanderer.judging_work() > LISTING_WORK {
            paths.truncated = true;
            break;
        }
        let (run, is_usable) = wanderer.fairest(runs, &mut lines);
        match steps(spec, forks, &run) {
            Ok(mut steps) => {
                steps.retain(|(site, _)| !is_silent[site.0]);
                if seen.insert(steps) {
                    paths.runs.push(run);
                    paths.unfair += usize::from(!is_usable);
                }
            }
            Err(fault) if is_limit(&fault) => paths.undecided += 1,
            Err(fault) => return Err((fault, run)),
        }
    }
    Ok(paths)
}

fn steps(spec: &Spec, forks: &Forks, run: &[Input]) -> Result<Vec<Step>, Fault> {
    let (mut machine, mut recorder) = (Machine::new(spec), Recorder::new(forks));
    let mut lines = run.iter();
    while let Some((_, read)) = machine.advance_to_read(&mut recorder, drop)?
        && let Some(line) = lines.next()
    {
        let reading = machine.evaluator(&mut ()).reading(read, line)?;
        machine.take(reading, &mut recorder);
    }
    Ok(recorder.steps)
}

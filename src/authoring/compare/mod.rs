//! Searches for inputs on which two specs differ.

#![deny(clippy::wildcard_enum_match_arm)]

mod witness;

use std::collections::HashSet;

use crate::ir::{Input, Spec, Status};
use crate::search::generate::{Failure, Settings, Size, Suite, shrink};
use crate::semantics::{Misfit, Trace, TraceError};

/// Each spec gets a suite for each of so many seeds, unless a difference shows before.
const SEEDS: u64 = 3;
const RUNS_FOR_EACH_SEED: usize = 300;
/// The most smaller runs that are tried for a difference.
const SHRINKS: usize = 2000;

/// The steps for the runs of one suite, and again for shrinking. A suite suits only its own spec:
/// the other may take far longer on it.
const WORK: u64 = 500_000_000;

pub enum Comparison {
    /// With the number of runs that were tried.
    Alike(usize),
    Different(Box<Difference>),
}

pub struct Difference {
    pub inputs: Vec<Input>,
    /// What each spec makes of them.
    pub traces: [Result<Trace, Misfit>; 2],
    pub cause: Cause,
}

/// A `side` is 0 for the first spec and 1 for the second.
pub enum Cause {
    /// The inputs are a whole run of only one.
    Inputs,
    /// Only `side` accepts this text after so many inputs.
    Output {
        side: usize,
        block: usize,
        text: String,
    },
    /// Only `side` accepts an exit status other than 0.
    Status { side: usize },
    /// Only `side` lets a program read all input first.
    Order { side: usize },
}

/// An error comes with the side that is at fault.
pub fn compare(specs: [&Spec; 2], seed: u64) -> Result<Comparison, (usize, Failure)> {
    let (mut seen, mut found) = (HashSet::new(), Vec::new());
    for round in 0..SEEDS {
        let settings = Settings {
            seed: seed.wrapping_add(round),
            count: Some(RUNS_FOR_EACH_SEED),
        };
        for side in [0, 1] {
            let mut runs = Suite::generate(specs[side], &settings)
                .map_err(|failure| (side, failure))?
                .runs;
            runs.retain(|run| !seen.contains(&run.inputs));
            runs.sort_by_cached_key(|run| Size::of(run.inputs.iter()));
            let mut work = 0;
            for run in runs {
                if work > WORK {
                    break;
                }
                seen.insert(run.inputs.clone());
                if let Some(mut shortest) = difference(specs, &run.inputs, &mut work)? {
                    let mut work = 0;
                    shrink(specs[side], &run, SHRINKS, |smaller| {
                        if work > WORK {
                            return false;
                        }
                        let still = difference(specs, &smaller.inputs, &mut work).ok().flatten();
                        still.map(|still| shortest = still).is_some()
                    });
                    found.push(shortest);
                    break;
                }
            }
        }
        if !found.is_empty() {
            break;
        }
    }
    let shortest = found
        .into_iter()
        .min_by_key(|one| Size::of(one.inputs.iter()));
    Ok(shortest.map_or(Comparison::Alike(seen.len()), |one| {
        Comparison::Different(Box::new(one))
    }))
}

/// The inputs are a whole run of at least one.
fn difference(
    specs: [&Spec; 2],
    inputs: &[Input],
    work: &mut u64,
) -> Result<Option<Difference>, (usize, Failure)> {
    let mut trace = |side: usize| match Trace::counted(specs[side], inputs, work) {
        Ok(trace) => Ok(Ok(trace)),
        Err(TraceError::Misfit(misfit)) => Ok(Err(misfit)),
        Err(TraceError::Fault(fault, inputs)) => Err((side, Failure::from_fault(fault, inputs))),
    };
    let traces = [trace(0)?, trace(1)?];
    let cause = match &traces {
        [Ok(a), Ok(b)] if a.inputs == b.inputs => cause([a, b], specs),
        _ => Some(Cause::Inputs),
    };
    Ok(cause.map(|cause| Difference {
        inputs: inputs.to_vec(),
        traces,
        cause,
    }))
}

fn cause(traces: [&Trace; 2], specs: [&Spec; 2]) -> Option<Cause> {
    let options = specs.map(|spec| &spec.options);
    let only = |holds: [bool; 2]| (holds[0] != holds[1]).then_some(usize::from(holds[1]));
    if let Some(side) =
        only(options.map(|it| !it.interactive)).filter(|_| !traces[0].inputs.is_empty())
    {
        return Some(Cause::Order { side });
    }
    let output = (0..traces[0].blocks.len()).find_map(|block| {
        let (side, text) = witness::find(traces.map(|trace| &trace.blocks[block]), options)?;
        Some(Cause::Output { side, block, text })
    });
    let is_lenient = [0, 1].map(|side| traces[side].aborted || options[side].status == Status::Any);
    output.or(only(is_lenient).map(|side| Cause::Status { side }))
}

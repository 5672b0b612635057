//! From a suite and a program to a verdict, a small counterexample and hints.
//! Knows no output format.
//!
//! Results are taken in the order of the suite and every budget counts runs, so the outcome
//! does not depend on how many runs go on at once.

mod case;
mod closest;
mod evidence;
mod feedback;
mod hint;
mod investigate;
mod message;
mod outcome;
mod root;
mod runner;
mod scoring;
#[cfg(test)]
mod tests;
mod token;
mod transcript;
mod trial;
mod visible;

use std::num::NonZeroUsize;
use std::ops::ControlFlow;

pub use feedback::Feedback;
pub use outcome::{Counterexample, Failure, Kind, Outcome};
pub use scoring::Scoring;
pub use transcript::{Line, Role, Segment, Transcript};
pub use visible::{abridged, is_hidden, visible};

use self::evidence::Evidence;
use self::runner::Runner;
use self::trial::Trial;
use crate::diagnostic;
use crate::ir::Spec;
use crate::process::{BuildError, Program, Settings, Source};
use crate::semantics::Trace;

/// After so many timeouts in a row, the rest of the suite is not worth waiting for.
const MAX_TIMEOUTS_IN_A_ROW: usize = 3;

/// How programs are tested against one spec.
#[derive(Clone, Copy)]
pub struct Judge<'a> {
    pub spec: &'a Spec,
    /// The text of the spec, for hints that point into it.
    pub source: &'a diagnostic::Source,
    pub suite: &'a [Trace],
    pub settings: &'a Settings,
    /// How many runs of one program may go on at once.
    pub jobs: NonZeroUsize,
    pub extent: Extent,
}

/// Which runs are made.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extent {
    /// The suite up to its first failure, which is then shrunk.
    FirstFailure,
    /// The same, and the rest of the suite too, unless the program keeps timing out.
    WholeSuite,
    /// The suite up to its first failure, which is reported on the very inputs that it has.
    AsGiven,
}

/// What the judge is busy with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Progress {
    Building,
    Testing { done: usize },
    Investigating,
}

/// Why there is no verdict. Messages may hold a submission's text: not safe to print raw.
#[derive(Debug, thiserror::Error)]
pub enum Trouble {
    #[error("there is no test to run")]
    EmptySuite,
    /// What was handed in is no program that we know how to run.
    #[error("{0}")]
    Unusable(String),
    /// This machine's fault.
    #[error("{0}")]
    Environment(String),
}

impl<'a> Judge<'a> {
    /// Builds a program and tests it.
    pub fn test(&self, source: &Source, progress: &dyn Fn(Progress)) -> Result<Outcome, Trouble> {
        if self.suite.is_empty() {
            return Err(Trouble::EmptySuite);
        }
        let outcome = |runs, failure| Outcome {
            total: self.suite.len(),
            runs,
            failure,
        };
        progress(Progress::Building);
        let program = match Program::build(source, self.settings) {
            Ok(program) => program,
            Err(BuildError::Rejected(output)) => {
                return Ok(outcome(Vec::new(), Some(Failure::of_build(&output))));
            }
            Err(BuildError::Unusable(cause)) => return Err(Trouble::Unusable(cause)),
            Err(BuildError::Environment(cause)) => return Err(Trouble::Environment(cause)),
        };
        let runner = Runner {
            program: &program,
            source,
            options: &self.spec.options,
            jobs: self.jobs,
        };
        let sweep = self.sweep(&runner, progress)?;
        let failure = sweep.first_failure.map(|trial| {
            progress(Progress::Investigating);
            self.investigate(&runner, trial, sweep.evidence)
        });
        Ok(outcome(sweep.runs, failure))
    }

    fn sweep(&self, runner: &Runner, progress: &dyn Fn(Progress)) -> Result<Sweep<'a>, Trouble> {
        let mut sweep = Sweep::default();
        progress(Progress::Testing { done: 0 });
        let suite: Vec<_> = self.suite.iter().collect();
        runner.in_order(&suite, |trial| {
            sweep.record(trial);
            let done = sweep.runs.len();
            progress(Progress::Testing { done });
            if sweep.is_over(self.extent) {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        })?;
        Ok(sweep)
    }
}

/// One pass over the suite.
#[derive(Default)]
struct Sweep<'t> {
    runs: Vec<Option<Kind>>,
    first_failure: Option<Trial<'t>>,
    evidence: Evidence<'t>,
}

impl<'t> Sweep<'t> {
    fn record(&mut self, trial: Trial<'t>) {
        self.runs.push(trial.kind());
        if trial.flaw.is_some() && self.first_failure.is_none() {
            self.first_failure = Some(trial.clone());
        }
        self.evidence.add(trial);
    }

    fn is_over(&self, extent: Extent) -> bool {
        let timeouts = [Some(Kind::Timeout); MAX_TIMEOUTS_IN_A_ROW];
        match extent {
            Extent::WholeSuite => self.runs.ends_with(&timeouts),
            Extent::FirstFailure | Extent::AsGiven => self.first_failure.is_some(),
        }
    }
}

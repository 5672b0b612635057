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
mod sweep;
#[cfg(test)]
mod tests;
mod token;
mod transcript;
mod trial;
mod trouble;
mod visible;

use std::cmp::Reverse;
use std::num::NonZeroUsize;

pub use feedback::Feedback;
pub use outcome::{Counterexample, Failure, Kind, Outcome};
pub use scoring::Scoring;
pub use transcript::{Line, Role, Segment, Transcript};
pub use trouble::Trouble;
pub use visible::{abridged, is_hidden, visible};

use self::runner::Runner;
use crate::diagnostic;
use crate::ir::Spec;
use crate::process::{BuildError, Candidate, Program, Settings, Source, Submission};
use crate::semantics::Trace;

const UNSET_MEMORY: &str =
    "the results varied until memory that the program has not set was given a fixed value";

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

impl Judge<'_> {
    /// Finds the program in what was handed in, builds it and tests it.
    pub fn test(&self, source: &Source, progress: &dyn Fn(Progress)) -> Result<Outcome, Trouble> {
        if self.suite.is_empty() {
            return Err(Trouble::EmptySuite);
        }
        progress(Progress::Building);
        let submission = Submission::open(source, self.settings)?;
        let must_read = self.suite.iter().all(|run| !run.inputs.is_empty());
        let choice = submission.choose(must_read);
        if self.settings.is_overdue() {
            return Err(self.out_of_time(0));
        }
        let choice = choice?;
        let mut outcome = match choice.program {
            Ok(program) => self.repeatable_outcome(&program, choice.candidate, source, progress)?,
            Err(BuildError::Rejected(output)) => {
                self.outcome(Vec::new(), Some(Failure::of_build(&output)))
            }
            Err(other) => return Err(other.into()),
        };
        let name = choice.candidate.name();
        let passes = |rival: &&Candidate| outcome.failure.is_some() && self.passes(**rival, source);
        if let Some((name, rival)) = name.as_ref().zip(
            choice
                .rivals
                .iter()
                .find(passes)
                .and_then(|rival| rival.name()),
        ) {
            return Err(Trouble::Unusable(format!(
                "{name} looks like the program and fails, but {rival} passes; hand in one, or name it with `main` in iospec.toml"
            )));
        }
        outcome.program = name.as_deref().map(visible);
        outcome
            .notes
            .splice(..0, choice.notes.iter().map(|note| visible(note)));
        outcome.warnings.splice(..0, self.settings.notices());
        Ok(outcome)
    }

    /// A program that reads memory which it has not set passes if it does as it is. If it fails, its
    /// mark would be a matter of chance, so it gets the best one that a fixed filling gives.
    fn repeatable_outcome(
        &self,
        program: &Program,
        candidate: Candidate,
        source: &Source,
        progress: &dyn Fn(Progress),
    ) -> Result<Outcome, Trouble> {
        let mut outcome = self.outcome_of(program, source, progress)?;
        let unset = program.unset_warnings();
        let is_chance = |failure: &Failure| failure.nondeterministic || !unset.is_empty();
        if outcome.failure.as_ref().is_some_and(is_chance) {
            let filled = candidate.with_memory_filled();
            let outcomes =
                filled.filter_map(|program| self.outcome_of(&program, source, progress).ok());
            let failing = outcomes.filter(|outcome| outcome.failure.is_some());
            if let Some(best) = failing.min_by_key(|outcome| Reverse(outcome.passed())) {
                let is_mended = best
                    .failure
                    .as_ref()
                    .is_some_and(|failure| !failure.nondeterministic);
                outcome = best;
                if is_mended && unset.is_empty() {
                    outcome.notes.push(UNSET_MEMORY.into());
                }
            }
        }
        let warnings = unset
            .iter()
            .map(|warning| format!("the compiler warns: {}", visible(warning)));
        outcome.notes.extend(
            program
                .notes()
                .iter()
                .map(|note| visible(note))
                .chain(warnings),
        );
        outcome.warnings = program.warnings();
        Ok(outcome)
    }

    fn outcome_of(
        &self,
        program: &Program,
        source: &Source,
        progress: &dyn Fn(Progress),
    ) -> Result<Outcome, Trouble> {
        let runner = self.runner(program, source);
        let sweep = self.sweep(&runner, progress)?;
        let failure = sweep.first_failure.map(|trial| {
            progress(Progress::Investigating);
            self.investigate(&runner, trial, sweep.evidence)
        });
        Ok(self.outcome(sweep.runs, failure))
    }

    fn passes(&self, rival: Candidate, source: &Source) -> bool {
        let judge = Judge {
            extent: Extent::FirstFailure,
            ..*self
        };
        rival.build().is_ok_and(|program| {
            let sweep = judge.sweep(&judge.runner(&program, source), &|_| {});
            sweep.is_ok_and(|sweep| sweep.first_failure.is_none())
        })
    }

    fn runner<'r>(&'r self, program: &'r Program, source: &'r Source) -> Runner<'r> {
        Runner {
            program,
            source,
            options: &self.spec.options,
            jobs: self.jobs,
        }
    }

    fn outcome(&self, runs: Vec<Option<Kind>>, failure: Option<Failure>) -> Outcome {
        Outcome {
            total: self.suite.len(),
            runs,
            failure,
            program: None,
            notes: Vec::new(),
            warnings: Vec::new(),
        }
    }

    fn out_of_time(&self, done: usize) -> Trouble {
        Trouble::OutOfTime {
            done,
            total: self.suite.len(),
        }
    }
}

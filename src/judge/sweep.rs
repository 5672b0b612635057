//! One pass over the suite.

use std::ops::ControlFlow;

use super::evidence::Evidence;
use super::runner::Runner;
use super::trial::Trial;
use super::{Extent, Judge, Kind, Progress, Trouble};
use crate::process::{Ending, Timeout};

/// After so many timeouts in a row, the rest of the suite is not worth waiting for.
const MAX_TIMEOUTS_IN_A_ROW: usize = 3;

#[derive(Default)]
pub struct Sweep<'t> {
    pub runs: Vec<Option<Kind>>,
    pub first_failure: Option<Trial<'t>>,
    pub evidence: Evidence<'t>,
}

impl<'a> Judge<'a> {
    pub(super) fn sweep(
        &self,
        runner: &Runner,
        progress: &dyn Fn(Progress),
    ) -> Result<Sweep<'a>, Trouble> {
        let mut sweep = Sweep::default();
        let mut unfair = None;
        progress(Progress::Testing { done: 0 });
        let suite: Vec<_> = self.suite.iter().collect();
        let swept = runner.in_order(&suite, |trial| {
            unfair = (trial.flaw).and_then(|_| runner.program.demand_fair(&trial.observed).err());
            if unfair.is_some() {
                return ControlFlow::Break(());
            }
            // What happens before the first read happens on every input.
            let never_starts = trial.observed.ending == Ending::Timeout(Timeout::Startup);
            sweep.record(trial);
            progress(Progress::Testing {
                done: sweep.runs.len(),
            });
            if never_starts || sweep.is_over(self.extent) {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        });
        match unfair.map_or(swept, |cause| Err(cause.into())) {
            Ok(()) => Ok(sweep),
            Err(trouble) if !self.settings.is_overdue() => Err(trouble),
            // Only a program that wasted the time itself loses the runs that were not made.
            Err(_) if sweep.runs.contains(&Some(Kind::Timeout)) => Ok(sweep),
            Err(_) => Err(self.out_of_time(sweep.runs.len())),
        }
    }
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

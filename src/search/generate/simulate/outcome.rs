//! A simulated run, how it ended, and how fit it is for a suite.

use crate::diagnostic::Span;
use crate::ir::Site;
use crate::search::generate::fairness::Stretch;
use crate::search::generate::line::{Line, Size};
use crate::search::generate::observe::Feature;
use crate::semantics::Fault;

/// The least [`Simulation::strain`] of a run that no suite may hold.
pub const UNFAIR: u64 = 1 << 40;
const INCOMPLETE: u64 = 1 << 41;

#[derive(Clone, Debug)]
pub struct Simulation {
    pub lines: Vec<Line>,
    pub ending: Ending,
    pub features: Vec<Feature>,
    pub stretches: Vec<Stretch>,
    pub size: Size,
    /// If not, a limit of evaluation that it met may be only the search's own.
    pub has_wide_limits: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Ending {
    Complete,
    /// Given up in this loop, or at this statement.
    Endless(Span),
    /// No valid line was found for this read.
    Stuck(Span, Site),
    /// No line is valid for this read.
    EmptySet(Span),
    Fault(Fault),
}

impl From<Fault> for Ending {
    fn from(fault: Fault) -> Self {
        Self::Fault(fault)
    }
}

impl Simulation {
    /// 0 for a whole run that keeps to every rule of fair inputs; more the less usable it is.
    pub fn strain(&self) -> u64 {
        let strain = |it: &Stretch| 1000 * (1 + it.rule as u64) + it.level as u64;
        self.stretches.iter().map(strain).sum::<u64>()
            + UNFAIR * u64::from(self.unfairness().is_some())
            + INCOMPLETE * u64::from(self.ending != Ending::Complete)
    }

    /// Where it breaks a rule that is never waived.
    pub fn unfairness(&self) -> Option<&Stretch> {
        self.stretches.iter().find(|it| it.rule.is_strict())
    }

    /// Whether it could be in a suite, if a branch needed it.
    pub fn is_usable(&self) -> bool {
        self.strain() < UNFAIR
    }
}

//! From an outcome to a mark.

use serde::{Deserialize, Serialize};

use super::{Extent, Outcome};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Scoring {
    /// The share of the suite that passes.
    Share,
    /// All or nothing.
    PassFail,
}

impl Scoring {
    pub fn from_flag(pass_fail: bool) -> Self {
        if pass_fail {
            Self::PassFail
        } else {
            Self::Share
        }
    }

    /// The runs that it takes to know the score.
    pub fn extent(self) -> Extent {
        match self {
            Self::Share => Extent::WholeSuite,
            Self::PassFail => Extent::FirstFailure,
        }
    }

    /// From 0 to 1, and 1 only for a pass.
    pub fn score(self, outcome: &Outcome) -> f64 {
        match self {
            Self::Share => outcome.passed() as f64 / outcome.total as f64,
            Self::PassFail => f64::from(u8::from(outcome.failure.is_none())),
        }
    }
}

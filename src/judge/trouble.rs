//! What keeps a program from being judged.

use crate::process::BuildError;

/// Why there is no verdict. Messages may hold a submission's text: not safe to print raw.
#[derive(Debug, thiserror::Error)]
pub enum Trouble {
    #[error("there is no test to run")]
    EmptySuite,
    /// What was handed in is no program that we know how to run.
    #[error("{0}")]
    Unusable(String),
    /// A library or a newer compiler is missing, and iospec cannot tell whether it should be there.
    #[error("{0}")]
    Lacking(String),
    /// This machine's fault.
    #[error("{0}")]
    Environment(String),
    #[error(
        "the time budget ran out after {done} of {total} tests; allow more time, or make fewer tests"
    )]
    OutOfTime { done: usize, total: usize },
}

impl From<BuildError> for Trouble {
    fn from(error: BuildError) -> Self {
        match error {
            BuildError::Rejected(cause) | BuildError::Unusable(cause) => Self::Unusable(cause),
            BuildError::Lacking(cause) => Self::Lacking(cause),
            BuildError::Environment(cause) => Self::Environment(cause),
        }
    }
}

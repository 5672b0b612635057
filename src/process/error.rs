//! Why a submission did not become a program, and whose fault that is.

use std::io;
use std::path::Path;

/// Why there is no program to run. Messages may hold a submission's text: not safe to print raw.
#[derive(Debug, thiserror::Error)]
pub enum BuildError {
    /// The program's fault: the compiler's message, or the limit that the build broke.
    #[error("{0}")]
    Rejected(String),
    /// No program could be made out: a missing file, an unknown language, an ambiguous folder.
    #[error("{0}")]
    Unusable(String),
    /// It needs a library, or a version of its language, that this machine does not have.
    #[error("{0}")]
    Lacking(String),
    /// This machine's fault: a missing toolchain, a required sandbox, a failing system call.
    #[error("{0}")]
    Environment(String),
}

impl From<io::Error> for BuildError {
    fn from(error: io::Error) -> Self {
        Self::Environment(error.to_string())
    }
}

pub fn unreadable(path: &Path, error: &io::Error) -> BuildError {
    BuildError::Unusable(format!("cannot read {}: {error}", path.display()))
}

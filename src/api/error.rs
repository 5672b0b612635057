//! What can go wrong.

use std::fmt;

use crate::diagnostic::{self, Source};

/// Why a job could not be done. Never the fault of a program under test.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The spec is at fault; there is at least one diagnostic.
    #[error("{}", .0.iter().map(Diagnostic::to_string).collect::<Vec<_>>().join("\n"))]
    Spec(Vec<Diagnostic>),
    /// Input lines, a trace or a program that cannot be used.
    #[error("{0}")]
    Argument(String),
    /// This machine lacks something, such as a compiler.
    #[error("{0}")]
    Environment(String),
}

/// One mistake in a spec, or one warning about it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// Such as `unread-variable`.
    pub code: &'static str,
    /// If not, it is a warning.
    pub is_error: bool,
    /// Counted from 1.
    pub line: usize,
    /// Counted from 1, in characters.
    pub column: usize,
    /// One line for a person to read.
    pub message: String,
}

impl Diagnostic {
    pub(super) fn new(found: &diagnostic::Diagnostic, source: &Source) -> Self {
        let position = source.position(found.span().start);
        Self {
            code: found.code.name(),
            is_error: found.is_error(),
            line: position.line,
            column: position.column,
            message: found.message.clone(),
        }
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let level = if self.is_error { "error" } else { "warning" };
        write!(
            f,
            "{}:{}: {level}[{}]: {}",
            self.line, self.column, self.code, self.message
        )
    }
}

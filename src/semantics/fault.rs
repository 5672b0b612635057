//! A run that the spec itself cannot go on with.

use crate::diagnostic::Span;
use crate::ir::Undefined;

/// The term at `span` has no value. Never the fault of a program.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{cause}")]
pub struct Fault {
    pub span: Span,
    pub cause: Undefined,
}

impl Fault {
    pub(super) fn at(span: Span) -> impl Fn(Undefined) -> Self {
        move |cause| Self { span, cause }
    }
}

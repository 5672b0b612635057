//! How a solution reads one line.

use super::Block;
use crate::ir::{LocalId, Piece, Recovery, Term, VariableId, query};

/// Takes one line of input apart.
#[derive(Clone, Debug)]
pub struct Read {
    /// Shown before each attempt, without a line break, as a `Print` would. It
    /// must be flushed.
    pub prompt: Vec<Piece>,
    /// With several, each is one word, and the last is all that is left.
    pub fields: Vec<Field>,
    /// Whether the end of input leaves the innermost loop around the read.
    pub breaks_at_end: bool,
    /// The same for an empty line.
    pub breaks_at_blank: bool,
    /// Without it, the line can be trusted.
    pub check: Option<Check>,
}

#[derive(Clone, Debug)]
pub struct Field {
    pub variable: VariableId,
    /// Gets the value once the whole line has proved valid.
    pub target: LocalId,
    pub role: Role,
    /// Holds the value for [`Check::valid`].
    pub candidate: LocalId,
    pub cut: Cut,
}

/// What a read does with a field's target.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Declares,
    Assigns,
    /// Nothing, since the value is never used.
    Ignores,
}

/// How the text of a field becomes its value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cut {
    /// A text, as it is.
    Verbatim,
    /// A text without the white space around it.
    Trimmed,
    /// A number or a bool, with any white space around it.
    Parsed,
    /// A list, with white space between its elements.
    Split,
}

#[derive(Clone, Debug)]
pub struct Check {
    /// Over the candidates. A line is also invalid if a field cannot be parsed.
    pub valid: Term,
    /// Runs after an invalid line. It neither reads nor breaks.
    pub rejected: Block,
    pub recovery: Recovery,
}

impl Read {
    pub fn is_retried(&self) -> bool {
        self.check
            .as_ref()
            .is_some_and(|check| check.recovery == Recovery::Retry)
    }

    /// The local that a field is parsed into, unless nothing uses its value.
    pub fn holder(&self, field: &Field) -> Option<LocalId> {
        let is_stored = field.role != Role::Ignores;
        match &self.check {
            Some(check) => (is_stored || query::mentions(&check.valid, field.candidate))
                .then_some(field.candidate),
            None => is_stored.then_some(field.target),
        }
    }

    pub fn may_break(&self) -> bool {
        self.breaks_at_end || self.breaks_at_blank
    }
}

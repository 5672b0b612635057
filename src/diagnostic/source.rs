//! The text that diagnostics point into.

use codespan_reporting::files::{Files, SimpleFile};

use super::Span;

/// A spec's decoded text, the name to show for it, and an index of its lines.
#[derive(Clone, Debug)]
pub struct Source(SimpleFile<String, String>);

/// Both count from 1, the column in characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    pub line: usize,
    pub column: usize,
}

impl Source {
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        Self(SimpleFile::new(name.into(), text.into()))
    }

    pub fn name(&self) -> &str {
        self.0.name()
    }

    pub fn text(&self) -> &str {
        self.0.source()
    }

    pub fn position(&self, offset: usize) -> Position {
        let offset = self.text().floor_char_boundary(offset);
        let location = self.0.location((), offset).ok();
        Position {
            line: location.map_or(1, |location| location.line_number),
            column: location.map_or(1, |location| location.column_number),
        }
    }

    /// The nearest span that lies in the text and splits no character.
    pub(super) fn clamp(&self, span: Span) -> Span {
        let start = self.text().floor_char_boundary(span.start);
        Span::new(start, self.text().ceil_char_boundary(span.end).max(start))
    }

    pub(super) fn file(&self) -> &SimpleFile<String, String> {
        &self.0
    }
}

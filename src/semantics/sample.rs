//! One text that a correct program could write.

use super::matching::is_close;
use super::{Block, Output, Piece, Trace};
use crate::diagnostic::Span;
use crate::ir::{Format, Options, Real, Wildcard};

/// What stands for `...+`, unless `without` forbids it.
const FILLERS: [&str; 4] = ["ok", "*", "~", "_"];

impl Trace {
    /// A write that forbids its own text, so that no program could pass this run.
    pub fn impassable(&self, options: &Options) -> Option<Span> {
        let mut outputs = self.blocks.iter().flat_map(|block| &block.0);
        let is_plain =
            |output: &Output| output.without.is_empty() && !options.tolerance.numerator().is_zero();
        let has_no_text = |output: &&Output| {
            !output.optional
                && !is_plain(output)
                && !output.matches(&output.sample(options), options)
        };
        outputs.find(has_no_text).map(|output| output.span)
    }
}

impl Block {
    /// First alternatives, and no optional output.
    pub fn sample(&self, options: &Options) -> String {
        self.0
            .iter()
            .filter(|output| !output.optional)
            .map(|output| output.sample(options))
            .collect()
    }
}

impl Output {
    /// A text that fits, with its line break. If the write forbids its own text, then that.
    pub fn sample(&self, options: &Options) -> String {
        let texts = self
            .alternatives
            .iter()
            .flat_map(|pieces| FILLERS.map(|filler| (pieces, filler)));
        let mut texts = texts.map(|(pieces, filler)| self.text_of(pieces, filler, options));
        let first = texts.next().unwrap_or_default();
        if self.without.is_empty() || self.matches(&first, options) {
            return first;
        }
        texts
            .find(|text| self.matches(text, options))
            .unwrap_or(first)
    }

    /// One of the alternatives as text, with `filler` for each `...+`.
    pub fn text_of(&self, pieces: &[Piece], filler: &str, options: &Options) -> String {
        let mut text = String::new();
        let mut needs_gap = false;
        for piece in pieces {
            let next = match piece {
                Piece::Text(literal) => literal.clone(),
                Piece::Real(real, format) => numeral(real, *format, options),
                Piece::Wildcard(Wildcard::Visible) => filler.to_string(),
                Piece::Wildcard(_) => String::new(),
            };
            needs_gap |= piece.is_wildcard();
            if !next.is_empty() {
                if needs_gap
                    && text.ends_with(|c: char| !c.is_whitespace())
                    && !next.starts_with(char::is_whitespace)
                {
                    text.push(' ');
                }
                needs_gap = piece.is_wildcard();
                text.push_str(&next);
            }
        }
        if !self.is_prompt {
            text.push('\n');
        } else if needs_gap && text.ends_with(|c: char| !c.is_whitespace()) {
            text.push(' ');
        }
        text
    }
}

/// The usual numeral, or a longer one if the tolerance asks for that.
fn numeral(real: &Real, format: Format, options: &Options) -> String {
    let close =
        format.places.is_some() || is_close(&real.to_string(), real, None, &options.tolerance);
    let format = if close {
        format
    } else {
        Format {
            places: Some(Format::MAX_PLACES),
            ..format
        }
    };
    format.apply(&real.clone().into())
}

//! Haskell's strings.

use super::Printer;
use super::scope::Scope;
use crate::emit::common::literal::{escaped, is_legible};
use crate::emit::common::{Code, Level};
use crate::ir::{Padding, Piece, Type};

pub fn quoted(text: &str) -> Code {
    // `\&` keeps a digit that follows from joining the number.
    let spelled = |letter: char| {
        if is_legible(letter) {
            letter.into()
        } else {
            format!("\\{}\\&", u32::from(letter))
        }
    };
    Code::atom(format!("\"{}\"", escaped(text, spelled)))
}

impl Printer<'_> {
    pub(super) fn string(&self, pieces: &[Piece], scope: &Scope) -> Code {
        let parts = pieces.iter().map(|piece| {
            let (term, format) = match piece {
                Piece::Text(text) => return quoted(text),
                Piece::Hole(term, format) => (term, format),
            };
            let value = || self.term(term, scope).code;
            let text = match (&term.ty, format.places) {
                (Type::Text, _) => value(),
                (Type::Bool, _) => self.apply("showBool @0", &[&value()]),
                (Type::Real, None) => self.apply("showReal @0", &[&value()]),
                (Type::Real, Some(places)) => {
                    self.apply(&format!("showPlaces {places} @0"), &[&value()])
                }
                (Type::Int | Type::List(_) | Type::Nothing, _) => {
                    self.apply("show @0", &[&self.typed(term, scope)])
                }
            };
            let padding = match format.padding {
                _ if format.width == 0 => return text,
                Padding::SpacesBefore => "padLeft",
                Padding::SpacesAfter => "padRight",
                Padding::Zeros => "padZeros",
            };
            self.apply(&format!("{padding} {} @0", format.width), &[&text])
        });
        parts
            .reduce(|left, right| left.binary("++", &right, Level::Append))
            .unwrap_or(quoted(""))
    }
}

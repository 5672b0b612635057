//! How a hole in a string shows its value.

use super::Value;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Format {
    /// The least number of characters; at most [`Format::MAX_WIDTH`].
    pub width: usize,
    pub padding: Padding,
    /// At most [`Format::MAX_PLACES`].
    pub places: Option<u32>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Padding {
    /// `{s:>8}`
    #[default]
    SpacesBefore,
    /// `{s:<8}`
    SpacesAfter,
    /// `{n:02}`; the zeros come after a minus sign.
    Zeros,
}

impl Format {
    pub const MAX_WIDTH: usize = 1000;
    pub const MAX_PLACES: u32 = 100;

    pub fn apply(&self, value: &Value) -> String {
        let text = match (value, self.places) {
            (Value::Real(real), Some(places)) => real.to_places(places),
            _ => value.to_string(),
        };
        let missing = self.width.saturating_sub(text.chars().count());
        match self.padding {
            _ if missing == 0 => text,
            Padding::SpacesBefore => " ".repeat(missing) + &text,
            Padding::SpacesAfter => text + &" ".repeat(missing),
            Padding::Zeros => {
                let (sign, digits) = text.split_at(usize::from(text.starts_with('-')));
                format!("{sign}{}{digits}", "0".repeat(missing))
            }
        }
    }
}

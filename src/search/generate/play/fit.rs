//! Changes a text so that it may close a gap, by guessing how the comparison comes from it.

use super::Player;
use super::gap::Clue;
use crate::ir::{Int, Value};
use crate::search::generate::draw::LONGEST_LIST;

impl Player<'_> {
    pub(super) fn fit_text(&mut self, text: &str, clue: &Clue) -> Vec<Value> {
        match clue {
            Clue::Numbers { left, excess, .. } => self.fit_number(text, *left, *excess),
            Clue::Texts(left, right) => self.fit_texts(text, left, right),
            Clue::Pattern(regex) => self
                .drawer
                .matching(regex)
                .map(Value::from)
                .into_iter()
                .collect(),
            Clue::None => Vec::new(),
        }
    }

    /// Supposes that the comparison is about the number's length or its first digits.
    pub(super) fn fit_digits(&mut self, number: &Int, clue: &Clue) -> Option<Int> {
        let numeral = number.to_string();
        let (have, want) = match clue {
            Clue::Numbers { left, excess, .. } => {
                if let Some(length) = wanted_size(numeral.len(), *left, *excess)
                    .filter(|length| numeral.len() as f64 == *left && *length < 40)
                {
                    let more =
                        std::iter::repeat_with(|| char::from(b'0' + self.drawer.below(10) as u8));
                    return Int::parse(
                        &numeral.chars().chain(more).take(length).collect::<String>(),
                    );
                }
                (left.to_string(), (left - excess).to_string())
            }
            Clue::Texts(left, right) => (left.to_string(), right.to_string()),
            _ => return None,
        };
        let (have, want) = if numeral.starts_with(&have) {
            (have, want)
        } else {
            (want, have)
        };
        let is_prefix =
            numeral.starts_with(&have) && (have != numeral || matches!(clue, Clue::Texts(..)));
        Int::parse(&format!("{want}{}", numeral.get(want.len()..)?)).filter(|_| is_prefix)
    }

    /// Supposes that a side of the comparison is the text's length, or a number in it.
    fn fit_number(&mut self, text: &str, left: f64, excess: f64) -> Vec<Value> {
        let mut proposals = Vec::new();
        if let Some(length) = wanted_size(text.chars().count(), left, excess) {
            proposals.push(self.drawer.resized(text, length).into());
        }
        // Or that it is a sum of the numbers in the text, each times one of the spec's.
        let groups: Vec<_> = text
            .split(|c: char| !c.is_ascii_digit())
            .filter(|digits| !digits.is_empty())
            .collect();
        if let Some(digits) = groups.get(self.drawer.below(groups.len()))
            && let Ok(number) = digits.parse::<f64>()
        {
            let factor = self
                .survey
                .numbers
                .get(self.drawer.below(self.survey.numbers.len()))
                .and_then(|factor| factor.int().ok());
            for factor in [1.0, factor.map_or(-1.0, Int::to_f64)]
                .into_iter()
                .filter(|factor| *factor != 0.0)
            {
                let wanted = (number - excess / factor).round().max(0.0);
                proposals.push(
                    text.replacen(
                        digits,
                        &format!("{wanted:0width$}", width = digits.len().min(20)),
                        1,
                    )
                    .into(),
                );
            }
        }
        for (have, want) in [(left, left - excess), (left - excess, left)] {
            let numerals: Vec<_> = text.match_indices(&have.to_string()).collect();
            if let Some((at, numeral)) = numerals.get(self.drawer.below(numerals.len())) {
                proposals
                    .push(format!("{}{want}{}", &text[..*at], &text[at + numeral.len()..]).into());
            }
        }
        proposals
    }

    /// Supposes that one side is the text, or a part of it, perhaps in another case.
    fn fit_texts(&mut self, text: &str, left: &Value, right: &Value) -> Vec<Value> {
        let (Ok(left), Ok(right)) = (left.text(), right.text()) else {
            return Vec::new();
        };
        let lower = text.to_ascii_lowercase();
        let mut proposals = Vec::new();
        for (have, want) in [(left, right), (right, left)] {
            let places: Vec<_> = lower
                .match_indices(&have.to_ascii_lowercase())
                .map(|(at, _)| at)
                .collect();
            let Some(&at) = places.get(self.drawer.below(places.len())) else {
                continue;
            };
            let (before, part, after) = (
                &text[..at],
                &text[at..at + have.len()],
                &text[at + have.len()..],
            );
            // Only half is taken over, for when `want` is itself made from the text, as its reverse is.
            let half = want.chars().count() / 2;
            let mixed: String = want
                .chars()
                .take(half)
                .chain(part.chars().skip(half))
                .collect();
            let middles = [
                want.to_string(),
                mixed,
                format!("{want}{part}"),
                format!("{part}{want}"),
            ];
            proposals.extend(middles.map(|middle| Value::from(format!("{before}{middle}{after}"))));
        }
        proposals.extend([right, left].map(Value::from));
        proposals
    }
}

/// The size that closes the gap, if `size` is one side of the comparison.
pub(super) fn wanted_size(size: usize, left: f64, excess: f64) -> Option<usize> {
    let size = size as f64;
    let wanted = if size == left {
        left - excess
    } else if (size - (left - excess)).abs() <= 1.0 {
        size + excess
    } else {
        return None;
    };
    (0.0..=LONGEST_LIST as f64)
        .contains(&wanted)
        .then_some(wanted as usize)
}

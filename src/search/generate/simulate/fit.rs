//! Changes a text so that a comparison may turn, by guessing how its operands come from the text.

use super::Simulator;
use super::branch_distance::Clue;
use crate::ir::{Int, Value};
use crate::search::generate::draw::LONGEST_LIST;

impl Simulator<'_> {
    pub(super) fn fit_text(&mut self, text: &str, clue: &Clue) -> Vec<Value> {
        match clue {
            Clue::Numbers { left, excess, .. } => self.fit_number(text, *left, *excess),
            Clue::Texts(left, right) => self.fit_texts(text, left, right),
            Clue::Pattern(regex) => Vec::from_iter(self.drawer.matching(regex).map(Value::from)),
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
                    let resized: String = numeral.chars().chain(more).take(length).collect();
                    return Int::parse(&resized);
                }
                (left.to_string(), (left - excess).to_string())
            }
            Clue::Texts(left, right) => (left.to_string(), right.to_string()),
            Clue::Pattern(_) | Clue::None => return None,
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
        let mut groups: Vec<_> = text.split(|c: char| !c.is_ascii_digit()).collect();
        groups.retain(|digits| !digits.is_empty());
        if let Some(digits) = groups.get(self.drawer.below(groups.len()))
            && let Ok(number) = digits.parse::<f64>()
        {
            let literals = &self.facts.numbers;
            let factor = literals.get(self.drawer.below(literals.len()));
            let factor = factor
                .and_then(|it| it.int().ok())
                .map_or(-1.0, Int::to_f64);
            for factor in [1.0, factor].into_iter().filter(|factor| *factor != 0.0) {
                let wanted = (number - excess / factor).round().max(0.0);
                let numeral = format!("{wanted:0width$}", width = digits.len().min(20));
                proposals.push(text.replacen(digits, &numeral, 1).into());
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
            let places: Vec<_> = lower.match_indices(&have.to_ascii_lowercase()).collect();
            let Some(&(at, _)) = places.get(self.drawer.below(places.len())) else {
                continue;
            };
            let (before, rest) = text.split_at(at);
            let (part, after) = rest.split_at(have.len());
            // Only half is taken over, for when `want` is itself made from the text, as its reverse is.
            let half = want.chars().count() / 2;
            let mixed = String::from_iter(want.chars().take(half).chain(part.chars().skip(half)));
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

/// The size that makes `excess` 0, if `size` is one side of the comparison.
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

//! Draws and changes words and lines.

use rand::seq::{IndexedRandom, SliceRandom};

use super::Drawer;
use super::style::Mood;
use crate::ir::Value;
use crate::search::generate::fairness::{LINE_LENGTH, WORD_LENGTH};

#[rustfmt::skip]
const WORDS: [&str; 24] = [
    "a", "I", "an", "be", "cat", "fox", "zoo", "sky", "book", "quiz", "tree", "jump", "apple",
    "queue", "level", "hello", "banana", "rhythm", "yellow", "violin", "oxygen", "weekend",
    "education", "mississippi",
];

const PUNCTUATION: &[u8] = b".,!?'-:;.,!?\"#$%&()*+/<=>@[\\]^_`{|}~";

impl Drawer<'_> {
    pub(super) fn text(&mut self, is_line: bool, previous: Option<&Value>) -> String {
        let previous = previous.and_then(|it| Some(it.text().ok()?.to_string()));
        let text = match (self.mood(), previous.or_else(|| self.earlier_text())) {
            (Mood::Equal, Some(previous)) => previous,
            (Mood::Ties, Some(previous)) if self.chance(1, 2) => {
                self.earlier_text().unwrap_or(previous)
            }
            (Mood::Related, Some(previous)) => self.near_miss(&previous),
            (Mood::RisingOrAnagram, Some(previous)) => self.rearranged(&previous),
            (Mood::Edges | Mood::Negative | Mood::Positive, _)
                if !self.facts.patterns.is_empty() =>
            {
                self.around_patterns(is_line)
            }
            (Mood::Equal, None) if self.chance(1, 4) => {
                String::from(self.character(false)).repeat(1 + self.below(WORD_LENGTH))
            }
            (Mood::Edges | Mood::Related | Mood::Ties, _) if !self.facts.texts.is_empty() => {
                self.around_literals(is_line)
            }
            (Mood::Uniform | Mood::Edges, _) => {
                let (longest, is_full) = (longest(is_line), self.chance(1, 3));
                let length = if is_full {
                    longest
                } else {
                    1 + self.below(longest)
                };
                (0..length).map(|_| self.character(is_line)).collect()
            }
            (Mood::FallingOrPalindrome, _) => {
                let text = self.plain(is_line);
                self.mirrored(&text, is_line)
            }
            _ => self.plain(is_line),
        };
        self.tidied(text, is_line)
    }

    fn plain(&mut self, is_line: bool) -> String {
        if is_line {
            return self.sentence();
        }
        self.word()
    }

    /// Cut to what fair inputs allow, without outer spaces, and not empty.
    fn tidied(&mut self, text: String, is_line: bool) -> String {
        let kept = text.chars().filter(|c| is_line || !c.is_whitespace());
        let text: String = kept.take(longest(is_line)).collect();
        if text.trim().is_empty() {
            self.word()
        } else {
            text.trim().to_string()
        }
    }

    pub(super) fn word(&mut self) -> String {
        let word = match self.below(4) {
            0 | 1 => self.pick(WORDS).to_string(),
            _ => {
                let length = 1 + self.below(self.style.bits.clamp(3, WORD_LENGTH as u32) as usize);
                let letters = self.pick([3, 26, 26]);
                (0..length)
                    .map(|_| char::from(b'a' + self.below(letters) as u8))
                    .collect()
            }
        };
        if self.chance(3, 5) {
            word
        } else {
            self.recased(&word)
        }
    }

    fn sentence(&mut self) -> String {
        let mut line = String::new();
        for _ in 0..1 + self.below(self.style.rounds + 2) {
            match self.below(14) {
                0 => line += &self.below(1000).to_string(),
                1 => line += &self.literal_text().unwrap_or_default(),
                _ => line += &self.word(),
            }
            match self.below(14) {
                0 => line.push(self.punctuation()),
                1 => line.push(' '),
                2 | 3 => line.extend([self.punctuation(), ' ']),
                _ => {}
            }
            line.push(' ');
        }
        line.trim_end().to_string()
    }

    /// The spec's own texts: alone, first, last, inside, twice or mixed.
    fn around_literals(&mut self, is_line: bool) -> String {
        let first = self.literal_text().unwrap_or_default();
        let recased = self.chance(1, 3).then(|| self.recased(&first));
        let mut parts = vec![recased.unwrap_or_else(|| first.clone())];
        for _ in 0..self.pick([0, 0, 1, 1, 2, 4]) {
            let part = match self.below(4) {
                0 => first.clone(),
                1 => self.literal_text().unwrap_or_default(),
                _ => self.word(),
            };
            parts.insert(self.below(parts.len() + 1), part);
        }
        let has_spaces = is_line && self.chance(2, 3);
        parts.join(if has_spaces { " " } else { "" })
    }

    /// A match of one of the spec's expressions, or a slip away from one.
    fn around_patterns(&mut self, is_line: bool) -> String {
        let pattern = self.facts.patterns[self.below(self.facts.patterns.len())];
        let text = self.matching(pattern).unwrap_or_default();
        match self.below(3) {
            0 => text,
            1 => self.changed_text(&text, is_line),
            _ => self.near_miss(&text),
        }
    }

    /// The same characters in another order, perhaps with a change that keeps their set or their sum.
    fn rearranged(&mut self, text: &str) -> String {
        let mut chars: Vec<char> = text.chars().collect();
        chars.shuffle(&mut self.rng);
        match (self.below(4), &mut chars[..]) {
            (0, [first, .., last]) => *first = *last,
            (1, [first @ 'a'..='y', .., last @ 'b'..='z']) => {
                (*first, *last) = (char::from(*first as u8 + 1), char::from(*last as u8 - 1))
            }
            _ => {}
        }
        chars.into_iter().collect()
    }

    fn literal_text(&mut self) -> Option<String> {
        self.facts.texts.choose(&mut self.rng).cloned()
    }

    fn earlier_text(&mut self) -> Option<String> {
        Some(self.earlier.choose(&mut self.rng)?.text().ok()?.to_string())
    }

    fn punctuation(&mut self) -> char {
        char::from(PUNCTUATION[self.below(PUNCTUATION.len())])
    }

    fn character(&mut self, is_line: bool) -> char {
        char::from(match self.below(if is_line { 8 } else { 3 }) {
            0 | 1 => b'a' + self.below(26) as u8,
            2 => b'A' + self.below(26) as u8,
            3 => b' ',
            _ => b'!' + self.below(94) as u8,
        })
    }

    fn recased(&mut self, text: &str) -> String {
        let way = self.below(5);
        let chosen = self.below(text.len());
        let recased = text.chars().enumerate().map(|(at, c)| {
            let is_capital = match way {
                0 => true,
                1 => at == 0 && !c.is_ascii_uppercase(),
                2 => (at == chosen) != c.is_ascii_uppercase(),
                3 => at == 0,
                _ => self.chance(1, 2),
            };
            if is_capital {
                c.to_ascii_uppercase()
            } else {
                c.to_ascii_lowercase()
            }
        });
        recased.collect()
    }

    fn mirrored(&mut self, text: &str, is_line: bool) -> String {
        let half: Vec<char> = text.chars().take(longest(is_line) / 2).collect();
        let back = half.iter().rev().skip(self.below(2));
        half.iter().chain(back).collect()
    }

    /// One slip away, with no new white space or punctuation.
    pub(super) fn near_miss(&mut self, text: &str) -> String {
        let mut chars: Vec<char> = text.chars().collect();
        let Some(last) = chars.len().checked_sub(1) else {
            return self.word();
        };
        let anywhere = self.below(chars.len());
        let at = self.pick([0, last, last / 2, anywhere, anywhere]);
        let model = chars[if self.chance(1, 4) { anywhere } else { at }];
        let like = match model {
            '0'..='9' if self.chance(1, 4) => b'0',
            '0'..='9' => b'0' + self.below(10) as u8,
            'A'..='Z' => b'A' + self.below(26) as u8,
            _ => b'a' + self.below(26) as u8,
        };
        match self.below(8) {
            0 | 1 => return self.recased(text),
            2 if last > 0 => drop(chars.remove(at)),
            3 => chars.insert(at + self.below(2), like.into()),
            4 => chars.insert(at, chars[at]),
            5 => chars.swap(at, last.min(at + 1)),
            _ => chars[at] = like.into(),
        }
        chars.into_iter().collect()
    }

    /// May go past what fair inputs allow, since a condition may need that.
    pub(super) fn changed_text(&mut self, text: &str, is_line: bool) -> String {
        let mut chars: Vec<char> = text.chars().collect();
        let anywhere = self.below(chars.len() + 1);
        let at = self.pick([0, chars.len(), anywhere, anywhere]);
        let inserted = match self.below(16) {
            0..=4 => return self.near_miss(text),
            5 => return self.mirrored(text, is_line),
            6 => return self.text(is_line, None),
            7 => return chars[at.min(anywhere)..at.max(anywhere)].iter().collect(),
            8 => text.to_string(),
            9 | 10 => self.literal_text().unwrap_or_else(|| self.word()),
            11 if is_line => format!(" {}", self.word()),
            12 => self.character(true).to_string(),
            13 => self.pick(["0", "7", "!", " ", " ", "é"]).to_string(),
            _ => self.character(is_line).to_string(),
        };
        let replaced = if self.chance(1, 3) { inserted.len() } else { 0 };
        let kept = inserted.chars().filter(|c| is_line || !c.is_whitespace());
        chars.splice(at..chars.len().min(at + replaced), kept);
        chars.into_iter().collect()
    }

    /// Cut, or filled up with letters.
    pub fn resized(&mut self, text: &str, length: usize) -> String {
        let letters = std::iter::repeat_with(|| self.character(false));
        text.chars().chain(letters).take(length).collect()
    }
}

fn longest(is_line: bool) -> usize {
    if is_line { LINE_LENGTH } else { WORD_LENGTH }
}

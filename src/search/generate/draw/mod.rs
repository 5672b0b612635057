//! Draws values from sets, and changes them, with an eye to the mistakes that programs make.

mod grid;
mod number;
mod pattern;
mod text;

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

pub use self::grid::{Grid, PLACES};
use super::survey::Survey;
use crate::ir::{MAX_WEIGHT, Value};
use crate::semantics::{Domain, long_numbers, surplus};

/// The longest list that is drawn unless its set asks for more.
const MAX_LIST: i64 = 40;

/// The longest list that is drawn at all.
pub const LONGEST_LIST: i64 = 100_000;

/// A list of values so large that it takes more steps to draw is given up.
const MAX_LIST_WORK: u64 = 2 * MAX_WEIGHT as u64;

/// What the values of one run have in common. Faults such as "wrong when all are negative"
/// are out of reach of values that are drawn one by one.
#[derive(Clone, Copy, Debug)]
pub struct Style {
    pub mood: Mood,
    /// The size of numbers.
    pub bits: u32,
    /// How many rounds loops take, and how long lists are.
    pub rounds: usize,
    /// How many of eight attempts at a read with `else` are invalid.
    pub invalid: u32,
    /// Whether reals are whole, so that doubles compute with them exactly.
    pub is_round: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mood {
    Mixed,
    Plain,
    Uniform,
    Negative,
    Positive,
    Equal,
    Ties,
    Rising,
    Falling,
    Edges,
    Related,
}

const MOODS: [Mood; 10] = [
    Mood::Plain,
    Mood::Uniform,
    Mood::Negative,
    Mood::Positive,
    Mood::Equal,
    Mood::Ties,
    Mood::Rising,
    Mood::Falling,
    Mood::Edges,
    Mood::Related,
];

impl Style {
    /// Ends loops as soon as it can, with small values.
    pub const SIMPLE: Self = Self {
        mood: Mood::Positive,
        bits: 3,
        rounds: 0,
        invalid: 0,
        is_round: false,
    };
}

pub struct Drawer<'s> {
    pub survey: &'s Survey<'s>,
    pub rng: ChaCha8Rng,
    pub style: Style,
    /// The numbers and texts of the run so far.
    pub earlier: Vec<Value>,
    /// The steps beyond the flat price of a value that no budget has taken over yet.
    work: u64,
}

impl<'s> Drawer<'s> {
    pub fn new(survey: &'s Survey<'s>, seed: u64) -> Self {
        Self {
            survey,
            rng: ChaCha8Rng::seed_from_u64(seed),
            style: Style::SIMPLE,
            earlier: Vec::new(),
            work: 0,
        }
    }

    pub fn take_work(&mut self) -> u64 {
        std::mem::take(&mut self.work)
    }

    pub fn chance(&mut self, times: u32, out_of: u32) -> bool {
        self.rng.random_ratio(times, out_of)
    }

    /// 0 if there is no number below `limit`.
    pub fn below(&mut self, limit: usize) -> usize {
        self.rng.random_range(0..limit.max(1))
    }

    pub fn pick<T: Copy, const N: usize>(&mut self, choices: [T; N]) -> T {
        choices[self.below(N)]
    }

    pub fn any_mood(&mut self) -> Mood {
        self.pick(MOODS)
    }

    pub fn any_style(&mut self) -> Style {
        let most = self.input_bits();
        let bits = match self.below(10) {
            0..=3 => self.rng.random_range(2..=4),
            4..=6 => self.rng.random_range(5..=12),
            7..=8 => self.rng.random_range(13..=most),
            _ => most,
        };
        let rounds = match self.below(16) {
            0..=9 => self.below(5),
            10..=12 => 4 + self.below(6),
            13..=14 => 10 + self.below(10),
            _ => 18 + self.below(21),
        };
        let mood = if self.chance(1, 3) {
            Mood::Mixed
        } else {
            self.any_mood()
        };
        Style {
            mood,
            bits,
            rounds,
            invalid: self.pick([0, 0, 1, 3, 5]),
            is_round: self.chance(1, 4),
        }
    }

    fn input_bits(&self) -> u32 {
        super::observe::headroom(self.survey.spec.options.ints).input
    }

    pub fn grid(&self, domain: &Domain) -> Option<Grid> {
        Grid::with_places(domain, if self.style.is_round { 0 } else { PLACES })
    }

    fn mood(&mut self) -> Mood {
        match self.style.mood {
            Mood::Mixed => self.any_mood(),
            mood => mood,
        }
    }

    /// A member of the set, or `None` if it has none or none was found. `previous` is the
    /// value that the same name had last.
    pub fn value(&mut self, domain: &Domain, previous: Option<&Value>) -> Option<Value> {
        match domain {
            Domain::Int(..) | Domain::Real(..) => self.number(&self.grid(domain)?, previous),
            Domain::Bool => Some(self.chance(1, 2).into()),
            Domain::Word => Some(self.text(false, previous).into()),
            Domain::Line => Some(self.text(true, previous).into()),
            Domain::Regex(regex) => match self.repeated(previous) {
                Some(Value::Text(text)) if regex.matches(&text) => Some(Value::Text(text)),
                _ => self.matching(regex).map(Value::from),
            },
            Domain::OneOf(choices) => {
                let again = self
                    .repeated(previous)
                    .filter(|value| choices.contains(value));
                again.or_else(|| choices.choose(&mut self.rng).cloned())
            }
            Domain::List {
                shortest, longest, ..
            } => {
                let longest = longest.unwrap_or(i64::MAX);
                let length = match self.below(12) {
                    0 if longest <= 3 * MAX_LIST => longest,
                    1 => shortest + 1,
                    _ => (self.style.rounds as i64).min(MAX_LIST),
                };
                self.list(domain, Vec::new(), length)
            }
        }
    }

    /// Cuts or extends a list to the length in its set that is nearest to `length`.
    pub fn list(&mut self, domain: &Domain, mut items: Vec<Value>, length: i64) -> Option<Value> {
        let Domain::List {
            element,
            shortest,
            longest,
        } = domain
        else {
            return None;
        };
        let length = length.min(longest.unwrap_or(i64::MAX)).max(*shortest);
        if length > LONGEST_LIST || longest.is_some_and(|longest| longest < length) {
            return None;
        }
        items.truncate(length as usize);
        let (mut steps, limit) = (0, self.work + MAX_LIST_WORK);
        while items.len() < length as usize
            && steps + self.work <= limit
            && let Some(item) = self.value(element, items.last())
        {
            steps += item.weight() as u64 + long_numbers(&item) + element.lookups(&item);
            self.earlier.push(item.clone());
            items.push(item);
        }
        self.work += surplus(steps);
        (items.len() == length as usize).then(|| items.into())
    }

    fn repeated(&mut self, previous: Option<&Value>) -> Option<Value> {
        match self.mood() {
            Mood::Equal if self.chance(7, 8) => previous.cloned(),
            Mood::Ties if self.chance(1, 2) => self.earlier.choose(&mut self.rng).cloned(),
            _ => None,
        }
    }

    /// A value near this one that is likely, but not sure, to be in the set.
    pub fn changed(&mut self, value: &Value, domain: &Domain) -> Option<Value> {
        match (value, domain) {
            (_, Domain::Int(..) | Domain::Real(..)) => {
                self.changed_number(value, &self.grid(domain)?)
            }
            (Value::Text(text), Domain::Word | Domain::Line) => Some(
                self.changed_text(text, matches!(domain, Domain::Line))
                    .into(),
            ),
            (Value::Text(text), Domain::Regex(regex)) => {
                self.changed_match(text, regex).map(Value::from)
            }
            (Value::List(items), Domain::List { element, .. }) => {
                let mut items = items.to_vec();
                let (here, there) = (self.below(items.len()), self.below(items.len()));
                match self.below(if items.is_empty() { 1 } else { 7 }) {
                    0 => items.insert(here, self.value(element, None)?),
                    1 => drop(items.remove(here)),
                    2 => items.swap(here, there),
                    3 => items[here] = items[there].clone(),
                    4 => items.sort(),
                    5 => items.reverse(),
                    _ => items[here] = self.changed(&items[here], element)?,
                }
                let length = items.len() as i64;
                self.list(domain, items, length)
            }
            _ => self.value(domain, None),
        }
    }

    /// A value of the set's type that is likely to be just outside it.
    pub fn outside(&mut self, domain: &Domain) -> Option<Value> {
        match domain {
            Domain::Int(..) | Domain::Real(..) => self.outside_number(&Grid::of(domain)?),
            Domain::Bool | Domain::Word | Domain::Line => None,
            Domain::Regex(_) | Domain::OneOf(_) => match self.value(domain, None)? {
                Value::Text(_) if self.chance(1, 4) => Some(self.word().into()),
                Value::Text(text) => Some(self.near_miss(&text).into()),
                Value::Bool(truth) => Some((!truth).into()),
                number => self.changed_number(&number, &Grid::around(&number)),
            },
            Domain::List { element, .. } => {
                let mut items = self.value(domain, None)?.items().ok()?.to_vec();
                let at = self.below(items.len());
                *items.get_mut(at)? = self.outside(element)?;
                Some(items.into())
            }
        }
    }

    /// So many words that no usual parser takes for numbers.
    pub fn junk(&mut self, words: usize) -> String {
        (0..words)
            .map(|_| self.pick(["cat", "hello", "what", "seven", "x"]))
            .collect::<Vec<_>>()
            .join(" ")
    }
}

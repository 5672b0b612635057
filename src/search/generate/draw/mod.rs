//! Draws values from sets, and changes them, with an eye to the mistakes that programs make.

mod number;
mod pattern;
mod style;
mod text;

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use self::style::MOODS;
pub use self::style::{Mood, Style};
use super::fairness::headroom;
use super::grid::{Grid, PLACES};
use super::static_facts::StaticFacts;
use crate::ir::{Input, MAX_WEIGHT, Value, VariableId};
use crate::semantics::{Domain, Memory, long_numbers, surplus};

/// The longest list that is drawn unless its set asks for more.
const MAX_LIST: i64 = 40;

/// The longest list that is drawn at all.
pub const LONGEST_LIST: i64 = 100_000;

/// A list of values so large that it takes more steps to draw is given up.
const MAX_LIST_WORK: u64 = 2 * MAX_WEIGHT as u64;

pub struct Drawer<'s> {
    facts: &'s StaticFacts<'s>,
    pub rng: ChaCha8Rng,
    pub style: Style,
    /// The numbers and texts of the run so far.
    pub earlier: Vec<Value>,
    /// The steps beyond the flat price of a value that no budget has taken over yet.
    work: u64,
}

impl<'s> Drawer<'s> {
    pub fn new(facts: &'s StaticFacts<'s>, seed: u64) -> Self {
        Self {
            facts,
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

    pub fn any_of<'c, T>(&mut self, choices: &'c [T]) -> Option<&'c T> {
        choices.get(self.below(choices.len()))
    }

    /// For a run that is taken up in the middle: lets new values be related to its latest ones.
    pub fn recall(&mut self, memory: &Memory) {
        let variables = (0..self.facts.spec.variables.len()).map(VariableId);
        let recent = variables.flat_map(|id| memory.history(id).iter().rev().take(4));
        let scalars = recent.filter(|value| !matches!(value, Value::List(_)));
        self.earlier = scalars.cloned().collect();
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
        let is_mixed = self.chance(1, 3);
        Style {
            mood: if is_mixed {
                Mood::Mixed
            } else {
                self.pick(MOODS)
            },
            bits,
            rounds,
            invalid: self.pick([0, 0, 1, 3, 5]),
            is_round: self.chance(1, 4),
        }
    }

    fn input_bits(&self) -> u32 {
        headroom(self.facts.spec.options.ints).input
    }

    pub fn grid(&self, domain: &Domain) -> Option<Grid> {
        Grid::with_places(domain, if self.style.is_round { 0 } else { PLACES })
    }

    fn mood(&mut self) -> Mood {
        if self.style.mood == Mood::Mixed {
            return self.pick(MOODS);
        }
        self.style.mood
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
                let again = self.repeated(previous).filter(|it| choices.contains(it));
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
        let mood = self.mood();
        if mood == Mood::Ties && self.chance(1, 2) {
            return self.earlier.choose(&mut self.rng).cloned();
        }
        (mood == Mood::Equal && self.chance(7, 8)).then(|| previous.cloned())?
    }

    /// A value near this one that is likely, but not sure, to be in the set.
    pub fn changed(&mut self, value: &Value, domain: &Domain) -> Option<Value> {
        match (value, domain) {
            (_, Domain::Int(..) | Domain::Real(..)) => {
                self.changed_number(value, &self.grid(domain)?)
            }
            (Value::Text(text), Domain::Word) => Some(self.changed_text(text, false).into()),
            (Value::Text(text), Domain::Line) => Some(self.changed_text(text, true).into()),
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
                number @ (Value::Int(_) | Value::Real(_)) => {
                    self.changed_number(&number, &Grid::around(&number))
                }
                Value::List(_) => None,
            },
            Domain::List { element, .. } => {
                let mut items = self.value(domain, None)?.items().ok()?.to_vec();
                let at = self.below(items.len());
                *items.get_mut(at)? = self.outside(element)?;
                Some(items.into())
            }
        }
    }

    /// A line of so many words that no usual parser takes for numbers.
    pub fn junk(&mut self, words: usize) -> Input {
        let words = (0..words).map(|_| self.pick(["cat", "hello", "what", "seven", "x"]));
        Input::Line(Vec::from_iter(words).join(" "))
    }
}

//! An input line of unknown values, and when it is valid.

use super::{Executor, Item, Mode, Operation, Symbol, from_int};
use crate::ir::{Comparison, Length, Read, Regex, Set, Term, Type, Value};
use crate::search::solve::formula::{Expr, FALSE, Interval, TRUE, ZERO};

/// Up to this length, proofs know each element of a list on a line.
const MAX_ELEMENTS: i128 = 12;

/// A list is searched with up to so many elements more than its seed has.
const SPARE_ELEMENTS: i128 = 3;

/// The longest list that is searched.
const MAX_SEARCHED: i128 = 500;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wanted {
    /// The unknowns get the bounds of their sets, so `outside` says too little.
    Valid,
    Any,
}

pub struct Line {
    /// One for each field.
    pub values: Vec<Symbol>,
    pub valid: Expr,
    /// Whether it has the right types and count, but is not valid.
    pub outside: Expr,
}

/// A set of single values, with its terms evaluated.
enum Members<'s> {
    Between(Option<Symbol>, Option<Symbol>),
    Matching(&'s Regex),
    OneOf(Symbol),
    Words,
    All,
}

impl<'s> Executor<'s> {
    /// `seeds` has a value for each field, or none at all.
    pub fn line(&mut self, read: &'s Read, seeds: &[Value], wanted: Wanted) -> Line {
        let mut line = Line {
            values: Vec::new(),
            valid: TRUE,
            outside: FALSE,
        };
        for (index, field) in read.fields.iter().enumerate() {
            let (value, has_length, holds) = self.guarded(line.valid, |this| {
                this.field(&field.set, seeds.get(index), wanted)
            });
            line.valid = self.formula.and(line.valid, has_length);
            self.restrict(&mut line, holds);
            self.assign(field.local, value.clone());
            line.values.push(value);
        }
        if let Some(condition) = &read.condition {
            let holds = self.guarded(line.valid, |this| this.truth(condition));
            self.restrict(&mut line, holds);
        }
        line
    }

    fn restrict(&mut self, line: &mut Line, holds: Expr) {
        let fails = self.formula.not(holds);
        let fails_here = self.formula.and(line.valid, fails);
        line.outside = self.formula.or(line.outside, fails_here);
        line.valid = self.formula.and(line.valid, holds);
    }

    /// The value, whether its length is right, and whether it is in the set.
    fn field(
        &mut self,
        set: &'s Set,
        seed: Option<&Value>,
        wanted: Wanted,
    ) -> (Symbol, Expr, Expr) {
        let Set::List { element, length } = set else {
            let members = self.members(set);
            let (value, holds) = self.member(&members, &set.ty(), seed, wanted);
            return (value, TRUE, holds);
        };
        let (low, high) = match length {
            Length::Exactly(length) => {
                let length = Some(self.value(length));
                (length.clone(), length)
            }
            Length::Between { low, high } => (self.bound(low), self.bound(high)),
        };
        let seeds = seed.and_then(|seed| seed.items().ok()).unwrap_or_default();
        let lengths = self.hull(&low, &high);
        let (shortest, mut longest) = (lengths.low.max(0), lengths.high.max(0));
        if self.mode == Mode::Guided {
            let low = low.as_ref().and_then(|low| self.expr(low)).unwrap_or(ZERO);
            let needed = self.formula.seeds()[low.0].low.max(seeds.len() as i128);
            longest = longest.min(needed + SPARE_ELEMENTS).min(MAX_SEARCHED);
        }
        let lengths = Interval::new(shortest.min(longest), longest);
        let length = self.formula.unknown(lengths, Some(seeds.len() as i128));
        let has_length = self.is_between(&low, &self.int(length), &high);

        let (members, ty) = (self.members(element), element.ty());
        if self.mode == Mode::Abstract && longest > MAX_ELEMENTS {
            let (sample, _) = self.member(&members, &ty, None, wanted);
            let elements = self.bounds(&sample);
            return (self.opaque(length, elements), has_length, self.either());
        }
        let (mut items, mut holds) = (Vec::new(), TRUE);
        for index in 0..longest {
            let before = self.formula.constant(index);
            let present = self.formula.less(before, length);
            let (value, fits) = self.member(&members, &ty, seeds.get(index as usize), wanted);
            let fits = self.formula.implies(present, fits);
            holds = self.formula.and(holds, fits);
            items.push(Item { present, value });
        }
        (self.list(items), has_length, holds)
    }

    fn members(&mut self, set: &'s Set) -> Members<'s> {
        match set {
            Set::Int { low, high } | Set::Real { low, high } => {
                Members::Between(self.bound(low), self.bound(high))
            }
            Set::Regex(regex) => Members::Matching(regex),
            Set::OneOf(list) => Members::OneOf(self.value(list)),
            Set::Word => Members::Words,
            Set::Bool | Set::Line | Set::List { .. } => Members::All,
        }
    }

    fn bound(&mut self, term: &'s Option<Term>) -> Option<Symbol> {
        term.as_ref().map(|term| self.value(term))
    }

    /// An unknown value, and whether it is a member.
    fn member(
        &mut self,
        members: &Members<'s>,
        ty: &Type,
        seed: Option<&Value>,
        wanted: Wanted,
    ) -> (Symbol, Expr) {
        let bounds = match (members, wanted) {
            (Members::Between(low, high), Wanted::Valid) => self.hull(low, high),
            (Members::OneOf(list), Wanted::Valid) => {
                if let Some(picked) = self.pick(list, seed) {
                    return picked;
                }
                self.element_bounds(list)
            }
            _ => Interval::ALL,
        };
        let value = self.input(ty, bounds, seed);
        let holds = match members {
            Members::Between(low, high) => self.is_between(low, &value, high),
            Members::OneOf(list) => self.compare(Comparison::In, &value, list),
            Members::Matching(regex) => {
                let text = std::slice::from_ref(&value);
                let matches = self.apply(Operation::matches(regex), text, &Type::Bool);
                self.expr(&matches).unwrap_or_else(|| self.either())
            }
            Members::Words => {
                // An empty text is no word outside the set: it is no word at all.
                if let Symbol::Opaque(word) = value {
                    let is_word = self.formula.less(ZERO, word.length);
                    self.facts = self.formula.and(self.facts, is_word);
                }
                TRUE
            }
            Members::All => TRUE,
        };
        (value, holds)
    }

    fn input(&mut self, ty: &Type, bounds: Interval, seed: Option<&Value>) -> Symbol {
        match (ty, self.mode) {
            (Type::Int, _) => {
                let seed = seed.and_then(|seed| from_int(seed.int().ok()?));
                let unknown = self.formula.unknown(bounds, seed);
                self.int(unknown)
            }
            (Type::Bool, _) => {
                let seed = seed.and_then(|seed| seed.bool().ok()).map(i128::from);
                Symbol::Bool(self.formula.unknown(Interval::TRUTH, seed))
            }
            (Type::Real, Mode::Guided) => {
                let seed = seed.and_then(|seed| seed.real().ok());
                let places = seed.as_ref().and_then(|seed| seed.places());
                let places = places.unwrap_or(0).clamp(2, 12);
                let units = seed.and_then(|seed| from_int(&seed.shifted(places).floor()));
                let units = self.formula.unknown(Interval::ALL, units);
                Symbol::Ratio(units, self.formula.constant(10_i128.pow(places)))
            }
            (Type::Text, Mode::Guided) => {
                let first = seed.cloned().unwrap_or("a".into());
                let others = self
                    .spare_words
                    .iter()
                    .filter(|word| **word != first)
                    .cloned();
                let texts: Value = std::iter::once(first.clone()).chain(others).collect();
                let picked = self.pick(&Symbol::Known(texts), Some(&first));
                picked.map_or(Symbol::Known(first), |(text, _)| text)
            }
            _ => self.anything(ty, Interval::ALL),
        }
    }

    /// Some item of the list, and whether that is present. Opaque items would be lost in it.
    fn pick(&mut self, list: &Symbol, seed: Option<&Value>) -> Option<(Symbol, Expr)> {
        let items = self.items(list)?;
        let is_plain = |item: &Item| {
            matches!(
                item.value,
                Symbol::Choice(_) | Symbol::Known(Value::Text(_) | Value::Real(_))
            )
        };
        if items.is_empty() || !items.iter().all(is_plain) {
            return None;
        }
        let seeds = self.formula.seeds();
        let is_seed = |item: &Item| {
            seeds[item.present.0].value() == Some(1) && item.value.value(seeds).as_ref() == seed
        };
        let seed = items.iter().position(is_seed).map(|index| index as i128);
        let indices = Interval::new(0, items.len() as i128 - 1);
        let index = self.formula.unknown(indices, seed);
        let mut picked = (items[0].value.clone(), items[0].present);
        for (position, item) in items.iter().enumerate().skip(1) {
            let position = self.formula.constant(position as i128);
            let here = self.formula.equal(index, position);
            picked = (
                self.choose(here, &item.value, &picked.0),
                self.formula.choose(here, item.present, picked.1),
            );
        }
        Some(picked)
    }

    /// Holds every int between the bounds, and is not empty.
    pub fn hull(&mut self, low: &Option<Symbol>, high: &Option<Symbol>) -> Interval {
        let [low, high] =
            [low, high].map(|end| end.as_ref().map_or(Interval::ALL, |end| self.bounds(end)));
        Interval::new(low.low, high.high.max(low.low))
    }

    fn is_between(&mut self, low: &Option<Symbol>, value: &Symbol, high: &Option<Symbol>) -> Expr {
        let ends = [
            (Comparison::GreaterOrEqual, low),
            (Comparison::LessOrEqual, high),
        ];
        let [above, below] = ends.map(|(how, end)| {
            end.as_ref()
                .map_or(TRUE, |end| self.compare(how, value, end))
        });
        self.formula.and(above, below)
    }
}

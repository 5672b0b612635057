//! Lists whose elements, and whether each is there, depend on unknowns.

use super::{Executor, Item, Mode, Operation, Symbol};
use crate::ir::{Builtin, Comparison, Type, Value};
use crate::search::solve::formula::{Expr, FALSE, Interval, ONE, TRUE, ZERO};

/// The longest list that is taken apart.
const MAX_ITEMS: usize = 2048;

/// The longest range of unknown length that is.
const MAX_RANGE: i128 = 40;

/// A longer range is searched up to this length, or that of its seed.
const USUAL_RANGE: i128 = 12;

/// The longest list for operations that look at every pair of elements.
pub(super) const MAX_PAIRED: usize = 48;

impl Executor<'_> {
    pub(super) fn on_lists(
        &mut self,
        operation: Operation,
        operands: &[Symbol],
        ty: &Type,
    ) -> Option<Symbol> {
        let (list, rest) = operands.split_first()?;
        match (operation, rest) {
            (Operation::Builtin(Builtin::Len), _) => {
                let length = self.evident_length(list)?;
                Some(self.int(length))
            }
            (Operation::ADD, [other]) if matches!(ty, Type::List(_)) => {
                Some(self.concatenated(list, other))
            }
            (Operation::Index, [index]) => {
                let (index, length) = (self.expr(index)?, self.evident_length(list)?);
                let index = self.counted_from_start(index, length);
                let last = self.formula.offset(length, -1);
                let inside = self.formula.between(ZERO, index, last);
                self.require(inside);
                self.nth(list, index)
            }
            (Operation::Slice { has_start, has_end }, ends) => {
                let start = ends.first().filter(|_| has_start);
                self.slice(list, start, ends.last().filter(|_| has_end))
            }
            (Operation::Widen, _) => {
                let (mut items, element) = (self.items(list)?, ty.element()?);
                for item in &mut items {
                    let value = std::slice::from_ref(&item.value);
                    item.value = self.apply(Operation::Widen, value, &element);
                }
                Some(self.list(items))
            }
            (Operation::Builtin(builtin), _) => {
                let items = self.items(list)?;
                self.list_builtin(builtin, items, rest.first(), ty)
            }
            _ => None,
        }
    }

    pub(super) fn dense(&self, values: Vec<Symbol>) -> Symbol {
        let present = TRUE;
        self.list(
            values
                .into_iter()
                .map(|value| Item { present, value })
                .collect(),
        )
    }

    /// The possible elements of a list. `None` for a text, and if there are too many.
    pub(super) fn items(&mut self, list: &Symbol) -> Option<Vec<Item>> {
        let items = match *list {
            _ if self.is_exhausted() => return None,
            Symbol::Known(Value::List(ref values)) if values.len() <= MAX_ITEMS => {
                known_items(values)
            }
            Symbol::List(ref items) if items.len() <= MAX_ITEMS => items.to_vec(),
            Symbol::Range(low, _) => self.range_items(low, list)?,
            _ => return None,
        };
        self.charge(items.len() / 4);
        Some(items)
    }

    /// What a comprehension runs over.
    pub(super) fn items_or_seeds(&mut self, source: &Symbol) -> Option<Vec<Item>> {
        self.items(source).or_else(|| {
            let value = source.known().cloned().or_else(|| self.seed_of(source))?;
            self.charge(value.weight() / 4);
            Some(known_items(&value.items().ok()?))
        })
    }

    /// The length of a list or a text.
    pub fn length(&mut self, of: &Symbol) -> Expr {
        (self.evident_length(of)).unwrap_or_else(|| self.formula.unknown(Interval::NATURAL, None))
    }

    pub(super) fn evident_length(&mut self, of: &Symbol) -> Option<Expr> {
        Some(match of {
            Symbol::Known(Value::List(values)) => self.formula.constant(values.len() as i128),
            Symbol::Known(Value::Text(text)) => self.formula.constant(text.chars().count() as i128),
            Symbol::List(items) => {
                let present: Vec<_> = items.iter().map(|item| (item.present, 1)).collect();
                self.formula.sum(&present, 0)
            }
            Symbol::Range(low, high) => {
                let span = self.formula.sum(&[(*high, 1), (*low, -1)], 1);
                self.formula.not_below_zero(span)
            }
            Symbol::Choice(_) => {
                let (len, text) = (Operation::Builtin(Builtin::Len), std::slice::from_ref(of));
                let length = self.by_cases(len, text, &Type::Int)?;
                self.expr(&length)?
            }
            Symbol::Opaque(opaque) => opaque.length,
            _ => return None,
        })
    }

    /// Holds every element of a list of ints.
    pub fn element_bounds(&mut self, list: &Symbol) -> Interval {
        match *list {
            Symbol::Opaque(opaque) => opaque.elements,
            Symbol::Range(low, high) => self.formula.range(low).hull(self.formula.range(high)),
            _ => {
                let items = self.items(list).unwrap_or_default();
                let bounds = items.iter().map(|item| self.bounds(&item.value));
                bounds.reduce(Interval::hull).unwrap_or(Interval::ALL)
            }
        }
    }

    /// The element of a list or a text at an index that is known to be in range.
    pub fn element(&mut self, of: &Symbol, index: Expr, ty: &Type) -> Symbol {
        self.nth(of, index).unwrap_or_else(|| {
            let operands = [of.clone(), self.int(index)];
            self.apply(Operation::Index, &operands, ty)
        })
    }

    pub fn concatenated(&mut self, a: &Symbol, b: &Symbol) -> Symbol {
        if let (Some(mut items), Some(more)) = (self.items(a), self.items(b)) {
            items.extend(more);
            return self.list(items);
        }
        let lengths = (self.length(a), self.length(b));
        let length = self.formula.add(lengths.0, lengths.1);
        self.made_of(length, [a, b])
    }

    /// An opaque value whose elements come from these.
    pub(super) fn made_of(&mut self, length: Expr, sources: [&Symbol; 2]) -> Symbol {
        let empty = Symbol::from(Vec::new());
        let sources = sources.into_iter().filter(|source| **source != empty);
        let bounds = sources.map(|source| self.element_bounds(source));
        let elements = bounds.reduce(Interval::hull).unwrap_or(Interval::ALL);
        self.opaque(length, elements)
    }

    pub(super) fn contains(&mut self, list: &Symbol, wanted: &Symbol) -> Option<Expr> {
        if let Symbol::Range(low, high) = *list {
            let wanted = self.expr(wanted)?;
            return Some(self.formula.between(low, wanted, high));
        }
        let items = self.items(list)?;
        let found = self.occurrences(&items, wanted);
        Some((found.into_iter()).fold(FALSE, |any, here| self.formula.or(any, here)))
    }

    pub(super) fn equal_lists(&mut self, how: Comparison, a: &Symbol, b: &Symbol) -> Option<Expr> {
        let (xs, ys) = (self.items(a)?, self.items(b)?);
        if how != Comparison::Equal {
            return None;
        }
        let lengths = (self.length(a), self.length(b));
        let mut equal = self.formula.equal(lengths.0, lengths.1);
        let (xs_at, ys_at) = (self.positions(&xs), self.positions(&ys));
        let is_dense = xs.iter().chain(&ys).all(|item| item.present == TRUE);
        if !is_dense && xs.len() * ys.len() > MAX_PAIRED * MAX_PAIRED {
            return None;
        }
        for (i, x) in xs.iter().enumerate() {
            let (skip, take) = if is_dense { (i, 1) } else { (0, ys.len()) };
            for (j, y) in ys.iter().enumerate().skip(skip).take(take) {
                let level = self.formula.equal(xs_at[i], ys_at[j]);
                let facing = self.formula.all(&[level, x.present, y.present]);
                if facing != FALSE {
                    let same = self.equal(&x.value, &y.value);
                    let fits = self.formula.implies(facing, same);
                    equal = self.formula.and(equal, fits);
                }
            }
        }
        Some(equal)
    }

    fn range_items(&mut self, low: Expr, range: &Symbol) -> Option<Vec<Item>> {
        let length = self.length(range);
        let mut most = self.formula.range(length).high;
        if most > MAX_RANGE {
            let seed = self.formula.seeds()[length.0].value();
            most = seed.filter(|seed| self.mode == Mode::Guided && *seed <= MAX_RANGE)?;
            most = most.max(USUAL_RANGE);
            let limit = self.formula.constant(most);
            let fits = self.formula.at_most(length, limit);
            self.pin(fits);
        }
        let item = |index| {
            let (before, value) = (
                self.formula.constant(index),
                self.formula.offset(low, index),
            );
            Item {
                present: self.formula.less(before, length),
                value: self.int(value),
            }
        };
        Some((0..most).map(item).collect())
    }

    /// The index that each item has if it is present.
    pub(super) fn positions(&mut self, items: &[Item]) -> Vec<Expr> {
        let mut next = ZERO;
        let position = |item: &Item| {
            let after = self.formula.add(next, item.present);
            std::mem::replace(&mut next, after)
        };
        items.iter().map(position).collect()
    }

    fn counted_from_start(&mut self, index: Expr, length: Expr) -> Expr {
        let (negative, wrapped) = (
            self.formula.less(index, ZERO),
            self.formula.add(index, length),
        );
        self.formula.choose(negative, wrapped, index)
    }

    fn nth(&mut self, list: &Symbol, index: Expr) -> Option<Symbol> {
        if let Symbol::Range(low, _) = *list {
            let value = self.formula.add(low, index);
            return Some(self.int(value));
        }
        let items = self.items(list)?;
        if let Some(index) = self.formula.range(index).value()
            && items.iter().all(|item| item.present == TRUE)
        {
            return Some(items.get(usize::try_from(index).ok()?)?.value.clone());
        }
        let mut result = None;
        for (position, item) in self.positions(&items).into_iter().zip(items) {
            let level = self.formula.equal(position, index);
            result = match (self.formula.and(level, item.present), result) {
                (FALSE, result) => result,
                (here, Some(others)) => Some(self.choose(here, &item.value, &others)),
                (_, None) => Some(item.value),
            };
        }
        result
    }

    fn slice(
        &mut self,
        list: &Symbol,
        start: Option<&Symbol>,
        end: Option<&Symbol>,
    ) -> Option<Symbol> {
        let mut items = self.items(list)?;
        let length = self.length(list);
        let mut ends = [ZERO, length];
        for (end, given) in ends.iter_mut().zip([start, end]) {
            if let Some(given) = given {
                let index = self.expr(given)?;
                *end = self.counted_from_start(index, length);
            }
        }
        let last = self.formula.subtract(ends[1], ONE);
        for (position, item) in self.positions(&items).into_iter().zip(&mut items) {
            let inside = self.formula.between(ends[0], position, last);
            item.present = self.formula.and(item.present, inside);
        }
        Some(self.list(items))
    }
}

fn known_items(values: &[Value]) -> Vec<Item> {
    let item = |value: &Value| Item {
        present: TRUE,
        value: Symbol::Known(value.clone()),
    };
    values.iter().map(item).collect()
}

//! The built-ins that look at every element of a list.

use super::list::MAX_PAIRED;
use super::{Executor, Item, Operation, Symbol};
use crate::ir::{Arithmetic, Builtin, Comparison, Type, Value};
use crate::search::solve::formula::Expr;

/// Sorting compares every pair of elements, and then chooses among them.
const MAX_SORTED: usize = 12;

impl Executor<'_> {
    pub(super) fn list_builtin(
        &mut self,
        builtin: Builtin,
        mut items: Vec<Item>,
        argument: Option<&Symbol>,
        ty: &Type,
    ) -> Option<Symbol> {
        match builtin {
            Builtin::Sum => self.folded(Arithmetic::Add, 0, &items, ty),
            Builtin::Product => self.folded(Arithmetic::Multiply, 1, &items, ty),
            Builtin::Min => self.extreme(Comparison::Less, items),
            Builtin::Max => self.extreme(Comparison::Greater, items),
            Builtin::All | Builtin::Any => {
                // `all` fails on a false element, and `any` holds on a true one.
                let decisive = builtin == Builtin::Any;
                let found = self.contains(&self.list(items), &decisive.into())?;
                let holds = self.formula.has_truth(found, decisive);
                Some(self.bool(holds))
            }
            Builtin::Count => {
                let found = self.occurrences(&items, argument?);
                let ones: Vec<_> = found.into_iter().map(|here| (here, 1)).collect();
                let count = self.formula.sum(&ones, 0);
                Some(self.int(count))
            }
            Builtin::Find => {
                let found = self.occurrences(&items, argument?);
                let mut index = self.formula.constant(-1);
                for (here, position) in found.into_iter().zip(self.positions(&items)).rev() {
                    index = self.formula.choose(here, position, index);
                }
                Some(self.int(index))
            }
            Builtin::Reversed => {
                items.reverse();
                Some(self.list(items))
            }
            Builtin::Distinct if items.len() <= MAX_PAIRED => {
                for index in (0..items.len()).rev() {
                    for earlier in self.occurrences(&items[..index], &items[index].value) {
                        let is_new = self.formula.not(earlier);
                        items[index].present = self.formula.and(items[index].present, is_new);
                    }
                }
                Some(self.list(items))
            }
            Builtin::Sorted if items.len() <= MAX_SORTED => Some(self.sorted(items)),
            _ => None,
        }
    }

    /// For each item, whether it is there and equals what is wanted.
    pub(super) fn occurrences(&mut self, items: &[Item], wanted: &Symbol) -> Vec<Expr> {
        let is_wanted = |item: &Item| {
            let equal = self.equal(&item.value, wanted);
            self.formula.and(item.present, equal)
        };
        items.iter().map(is_wanted).collect()
    }

    fn folded(&mut self, how: Arithmetic, unit: i64, items: &[Item], ty: &Type) -> Option<Symbol> {
        let unit = Symbol::Known(match ty {
            Type::Int => unit.into(),
            Type::Real => Value::from(unit).widened(),
            _ => return None,
        });
        let mut parts = Vec::with_capacity(items.len());
        for item in items {
            parts.push(self.choose(item.present, &item.value, &unit));
        }
        if (how, ty) == (Arithmetic::Add, &Type::Int) {
            let terms = parts.iter().map(|part| Some((self.expr(part)?, 1)));
            let terms: Vec<_> = terms.collect::<Option<_>>()?;
            let sum = self.formula.sum(&terms, 0);
            return Some(self.int(sum));
        }
        let combine = |total, part| self.apply(Operation::Arithmetic(how), &[total, part], ty);
        Some(parts.into_iter().fold(unit, combine))
    }

    fn extreme(&mut self, beats: Comparison, items: Vec<Item>) -> Option<Symbol> {
        let mut items = items.into_iter();
        let mut best = items.next()?;
        for item in items {
            let wins = self.precedes(beats, &item, &best);
            best = Item {
                present: self.formula.or(best.present, item.present),
                value: self.choose(wins, &item.value, &best.value),
            };
        }
        self.require(best.present);
        Some(best.value)
    }

    /// Insertion sort by swaps, with absent items last.
    fn sorted(&mut self, mut items: Vec<Item>) -> Symbol {
        for end in 1..items.len() {
            for right in (1..=end).rev() {
                let (a, b) = (items[right - 1].clone(), items[right].clone());
                let swaps = self.precedes(Comparison::Less, &b, &a);
                items[right - 1] = Item {
                    present: self.formula.or(a.present, b.present),
                    value: self.choose(swaps, &b.value, &a.value),
                };
                items[right] = Item {
                    present: self.formula.and(a.present, b.present),
                    value: self.choose(swaps, &a.value, &b.value),
                };
            }
        }
        self.list(items)
    }

    /// Whether `a` is there, and `b` is not or else compares so with it.
    fn precedes(&mut self, how: Comparison, a: &Item, b: &Item) -> Expr {
        let compares = self.compare(how, &a.value, &b.value);
        let wins = self.formula.implies(b.present, compares);
        self.formula.and(a.present, wins)
    }
}

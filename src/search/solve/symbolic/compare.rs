//! Comparisons of symbols, and the choice between two.

use std::collections::BTreeMap;
use std::ops::Bound::{Excluded, Unbounded};

use super::{Executor, Item, Mode, Operation, Symbol};
use crate::ir::{Comparison, Type, Value};
use crate::search::solve::formula::{Expr, FALSE, Interval, TRUE};

/// The most values that have a rank.
const MAX_RANKS: usize = 256;

/// The most texts in a [`Symbol::Choice`].
const MAX_CHOICES: usize = 128;

impl Executor<'_> {
    pub fn compare(&mut self, comparison: Comparison, a: &Symbol, b: &Symbol) -> Expr {
        let operands = [a.clone(), b.clone()];
        let holds = self.apply(Operation::Compare(comparison), &operands, &Type::Bool);
        self.expr(&holds).unwrap_or_else(|| self.either())
    }

    /// Unlike [`Self::compare`], this never falls back on seeds.
    pub(super) fn equal(&mut self, a: &Symbol, b: &Symbol) -> Expr {
        (self.comparison(Comparison::Equal, a, b)).unwrap_or_else(|| self.either())
    }

    pub(super) fn comparison(&mut self, how: Comparison, a: &Symbol, b: &Symbol) -> Option<Expr> {
        self.charge(1);
        match (how, a, b) {
            (_, Symbol::Known(a), Symbol::Known(b)) => {
                Some(if how.holds(a, b) { TRUE } else { FALSE })
            }
            _ if self.is_exhausted() => None,
            (Comparison::Equal, ..) if a == b => Some(TRUE),
            (Comparison::Equal | Comparison::Less, ..) => self.ordered(how, a, b),
            (Comparison::Greater, ..) => self.comparison(Comparison::Less, b, a),
            (Comparison::In, ..) => self.contains(b, a).or_else(|| {
                let (operation, operands) = (Operation::Compare(how), [a.clone(), b.clone()]);
                let holds = (self.by_cases(operation, &operands, &Type::Bool))
                    .unwrap_or_else(|| self.uninterpreted(operation, &operands, &Type::Bool));
                self.expr(&holds)
            }),
            _ => {
                let opposite = self.comparison(how.negated(), a, b)?;
                Some(self.formula.not(opposite))
            }
        }
    }

    /// `a` if the condition holds, else `b`.
    pub fn choose(&mut self, condition: Expr, a: &Symbol, b: &Symbol) -> Symbol {
        match condition {
            TRUE => return a.clone(),
            FALSE => return b.clone(),
            _ if a == b => return a.clone(),
            _ => self.charge(1),
        }
        if let (Some(x), Some(y)) = (self.expr(a), self.expr(b)) {
            let chosen = self.formula.choose(condition, x, y);
            return match a {
                Symbol::Bool(_) | Symbol::Known(Value::Bool(_)) => self.bool(chosen),
                _ => self.int(chosen),
            };
        }
        if let (Some(x), Some(y)) = (self.fraction(a), self.fraction(b)) {
            let (x, y, below) = self.aligned_where_safe(condition, x, y);
            let above = self.formula.choose(condition, x, y);
            return self.ratio(above, below);
        }
        let either =
            (self.choose_text(condition, a, b)).or_else(|| self.choose_list(condition, a, b));
        either.unwrap_or_else(|| self.choose_roughly(condition, a, b))
    }

    /// The denominator of the side that is not chosen may be zero, and must not spread.
    fn aligned_where_safe(
        &mut self,
        condition: Expr,
        a: (Expr, Expr),
        b: (Expr, Expr),
    ) -> (Expr, Expr, Expr) {
        let is_fixed = |below| matches!(self.formula.range(below).value(), Some(1..));
        if is_fixed(a.1) && is_fixed(b.1) {
            return self.aligned(a, b);
        }
        (a.0, b.0, self.formula.choose(condition, a.1, b.1))
    }

    fn choose_text(&mut self, condition: Expr, a: &Symbol, b: &Symbol) -> Option<Symbol> {
        let mut texts = BTreeMap::new();
        for (side, symbol) in [(condition, a), (self.formula.not(condition), b)] {
            for (case, text) in self.cases(symbol, MAX_CHOICES)? {
                text.text().ok()?;
                let here = self.formula.and(side, case);
                let anywhere = texts.entry(text).or_insert(FALSE);
                *anywhere = self.formula.or(*anywhere, here);
            }
        }
        let cases = texts.into_iter().map(|(text, case)| (case, text));
        Some(Symbol::Choice(cases.collect()))
    }

    fn choose_list(&mut self, condition: Expr, a: &Symbol, b: &Symbol) -> Option<Symbol> {
        let (mut items, others) = (self.items(a)?, self.items(b)?);
        let shared = (items.iter().zip(&others))
            .take_while(|(x, y)| x == y)
            .count();
        for item in &mut items[shared..] {
            item.present = self.formula.and(item.present, condition);
        }
        let otherwise = self.formula.not(condition);
        for Item { present, value } in others.into_iter().skip(shared) {
            let present = self.formula.and(present, otherwise);
            items.push(Item { present, value });
        }
        Some(self.list(items))
    }

    fn choose_roughly(&mut self, condition: Expr, a: &Symbol, b: &Symbol) -> Symbol {
        let is_opaque = |symbol: &Symbol| matches!(symbol, Symbol::Opaque(_));
        if self.mode == Mode::Guided {
            let seed = self.formula.seeds()[condition.0].value() == Some(1);
            let stays = self.formula.has_truth(condition, seed);
            self.pin(stays);
            return if seed { a.clone() } else { b.clone() };
        }
        // An opaque symbol beside an int or a bool is a term of no type, which has no value.
        for (kept, other) in [(a, b), (b, a)] {
            if is_opaque(other) && self.expr(kept).is_some() {
                return kept.clone();
            }
        }
        let lengths = (self.length(a), self.length(b));
        let length = self.formula.choose(condition, lengths.0, lengths.1);
        self.made_of(length, [a, b])
    }

    /// `how` is `Equal` or `Less`.
    fn ordered(&mut self, how: Comparison, a: &Symbol, b: &Symbol) -> Option<Expr> {
        let mut needed = TRUE;
        let (x, y) = if let (Some(x), Some(y)) = (self.expr(a), self.expr(b)) {
            (x, y)
        } else if let (Some(x), Some(y)) = (self.fraction(a), self.fraction(b)) {
            let (x, y, _) = self.aligned(x, y);
            (x, y)
        } else if let Some(equal) = self.equal_lists(how, a, b) {
            return Some(equal);
        } else if let Some(holds) = self.by_cases(
            Operation::Compare(how),
            &[a.clone(), b.clone()],
            &Type::Bool,
        ) {
            return self.expr(&holds);
        } else if self.mode == Mode::Abstract {
            if let (Some(x), Some(y)) = (self.evident_length(a), self.evident_length(b))
                && (a.known().is_some() || b.known().is_some())
            {
                needed = self.formula.equal(x, y);
            }
            (self.rank(a)?, self.rank(b)?)
        } else {
            return None;
        };
        let equal = self.formula.equal(x, y);
        let fact = self.formula.implies(equal, needed);
        self.facts = self.formula.and(self.facts, fact);
        Some(match how {
            Comparison::Equal => equal,
            _ => self.formula.less(x, y),
        })
    }

    /// A small int that stands for a value's place among all that are compared. Whatever the
    /// values are, there are ranks in the same order.
    fn rank(&mut self, symbol: &Symbol) -> Option<Expr> {
        if let Some(rank) = self.ranks.get(symbol) {
            return Some(*rank);
        }
        if self.ranks.len() == MAX_RANKS {
            return None;
        }
        let all = Interval::new(0, MAX_RANKS as i128 - 1);
        let rank = self.formula.unknown(all, None);
        self.ranks.insert(symbol.clone(), rank);
        if let Symbol::Known(value) = symbol {
            let below = self.known_ranks.range(..value).next_back();
            let above = self.known_ranks.range((Excluded(value), Unbounded)).next();
            let pairs = [below.map(|e| (*e.1, rank)), above.map(|e| (rank, *e.1))];
            for (lower, higher) in pairs.into_iter().flatten() {
                let in_order = self.formula.less(lower, higher);
                self.facts = self.formula.and(self.facts, in_order);
            }
            self.known_ranks.insert(value.clone(), rank);
        }
        Some(rank)
    }
}

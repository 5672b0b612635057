//! Arithmetic and comparisons, with the language's own operators wherever they mean the same.

use super::term::{Operand, Repr};
use super::{Operation, Printer};
use crate::emit::common::{Code, Level, as_bounds, as_membership};
use crate::ir::query::{as_small, is_atom, unwidened};
use crate::ir::{Arithmetic, Comparison, Term, TermKind, Type, build};

/// At most so many choices are tested one by one.
const MAX_SPELLED_OUT: usize = 4;

impl Printer<'_> {
    /// Two numbers for an operator. An int beside a real needs no cast.
    fn pair(&self, left: &Term, right: &Term) -> [Operand; 2] {
        if self.is_big(&Type::Int) || left.ty != Type::Real {
            return [left, right].map(|side| self.operand(side));
        }
        let is_widened = |side: &Term| matches!(side.kind, TermKind::Widen(_));
        match is_widened(right) {
            true => [self.operand(left), self.operand(unwidened(right))],
            false => [self.operand(unwidened(left)), self.operand(right)],
        }
    }

    pub(super) fn arithmetic(&self, operator: Arithmetic, left: &Term, right: &Term) -> Operand {
        let apply = |operation, second: &Code| {
            self.apply(operation, &left.ty, &[&self.value(left), second])
                .into()
        };
        let range = |term| self.program.ranges.of(term);
        let is_natural = range(left).is_natural() && range(right).is_natural();
        match (operator, &left.ty) {
            (Arithmetic::Add, Type::List(_)) => apply(Operation::Concatenate, &self.value(right)),
            (Arithmetic::Multiply, Type::Text) => apply(Operation::Repeat, &self.narrow(right)),
            (Arithmetic::Power, _) => apply(Operation::Power, &self.bound(right)),
            (Arithmetic::FloorDivide, _) if !is_natural => {
                apply(Operation::FloorDivide, &self.assigned(right))
            }
            (Arithmetic::Modulo, _) if !is_natural => {
                apply(Operation::FloorModulo, &self.value(right))
            }
            (Arithmetic::FloorDivide, _) => self.native("/", left, right),
            _ => self.native(operator.symbol(), left, right),
        }
    }

    /// The language's own operator, with which division rounds toward zero.
    pub(super) fn native(&self, operator: &str, left: &Term, right: &Term) -> Operand {
        let [a, b] = self.pair(left, right);
        let level = if ["+", "-"].contains(&operator) {
            Level::Sum
        } else {
            Level::Product
        };
        let is_narrow = left.ty == Type::Int && a.repr == Repr::Narrow && b.repr == Repr::Narrow;
        // A length and a small step cannot overflow.
        if is_narrow
            && level == Level::Sum
            && !is_atom(left)
            && as_small(right).is_some_and(|it| it.abs() < 1000)
        {
            return Operand::new(a.code.binary(operator, &b.code, level), Repr::Narrow);
        }
        if self.is_big(&left.ty) {
            let template = match operator {
                "+" => "@0.add($1)",
                "-" => "@0.subtract($1)",
                "*" => "@0.multiply($1)",
                "/" => "@0.divide($1)",
                "%" => "@0.remainder($1)",
                _ => unreachable!("`{operator}` is no operator of C and Java"),
            };
            return self.call(template, &[left.clone(), right.clone()]).into();
        }
        (if is_narrow { self.value(left) } else { a.code })
            .binary(operator, &b.code, level)
            .into()
    }

    pub(super) fn compare(&self, comparison: Comparison, left: &Term, right: &Term) -> Code {
        if let Some(plainer) =
            as_bounds(comparison, left, right).or_else(|| spelled_out(comparison, left, right))
        {
            return self.value(&plainer);
        }
        let is_membership = matches!(comparison, Comparison::In | Comparison::NotIn);
        match (&left.kind, &left.ty) {
            _ if is_membership => self.dialect.compare(self, comparison, left, right),
            // Whether a remainder is zero does not depend on its sign.
            (TermKind::Arithmetic(Arithmetic::Modulo, a, b), Type::Int)
                if as_small(right) == Some(0)
                    && matches!(comparison, Comparison::Equal | Comparison::NotEqual) =>
            {
                let remainder = self.native("%", a, b);
                self.compare_numbers(comparison, &remainder, &self.operand(right), &Type::Int)
            }
            (_, Type::Text)
                if let (Some(a), Some(b)) = (self.character(left), self.character(right)) =>
            {
                a.binary(comparison.symbol(), &b, Level::Comparison)
            }
            (_, Type::Text | Type::List(_)) => self.dialect.compare(self, comparison, left, right),
            (_, ty @ (Type::Int | Type::Real | Type::Bool | Type::Nothing)) => {
                let [a, b] = self.pair(left, right);
                self.compare_numbers(comparison, &a, &b, ty)
            }
        }
    }

    pub(super) fn compare_numbers(
        &self,
        comparison: Comparison,
        a: &Operand,
        b: &Operand,
        ty: &Type,
    ) -> Code {
        let (operator, zero) = (comparison.symbol(), Code::atom("0"));
        let is_equality = matches!(comparison, Comparison::Equal | Comparison::NotEqual);
        let [first, second] = if self.is_big(ty) && [a.repr, b.repr] != [Repr::Narrow; 2] {
            match b.code.text.as_str() {
                "0" => [self.fill("@0.signum()", &[&a.code]), zero],
                _ => [
                    self.fill("@0.compareTo($1)", &[&self.usual(a), &self.usual(b)]),
                    zero,
                ],
            }
        } else if is_equality && [a.repr, b.repr] == [Repr::Boxed; 2] {
            [self.apply(Operation::Unbox, ty, &[&a.code]), b.code.clone()]
        } else if *ty == Type::Bool {
            [a, b].map(|side| Code::atom(side.code.at(Level::Atom)))
        } else {
            [a.code.clone(), b.code.clone()]
        };
        first.binary(operator, &second, Level::Comparison)
    }
}

/// `x in [a, b]` as `x == a or x == b`.
fn spelled_out(comparison: Comparison, item: &Term, whole: &Term) -> Option<Term> {
    let TermKind::List(choices) = &whole.kind else {
        return None;
    };
    let is_worth_it = choices.len() <= MAX_SPELLED_OUT && is_atom(item);
    let tests = choices
        .iter()
        .map(|choice| build::compare(Comparison::Equal, item.clone(), choice.clone()));
    let is_among = tests.reduce(build::or).filter(|_| is_worth_it)?;
    as_membership(comparison, is_among)
}

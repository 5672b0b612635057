//! Numbers: literals, operators, and the way to and from `usize`.

use super::Printer;
use super::ownership::{Hold, is_copy};
use super::syntax::{Expr, token};
use crate::emit::common::exclusive_end;

use crate::ir::query::{as_int, as_small};
use crate::ir::{Arithmetic, Builtin, Int, Term, TermKind, Type, Value};

impl Printer<'_> {
    pub(super) fn int_literal(&self, int: &Int) -> Expr {
        let mut numeral = int.to_string();
        let digits = numeral.trim_start_matches('-').len();
        if digits > 5 {
            let length = numeral.len();
            for from_end in (3..digits).step_by(3) {
                numeral.insert(length - from_end, '_');
            }
        }
        Expr::Number(numeral, self.int)
    }

    pub(super) fn arithmetic(&self, operator: Arithmetic, left: &Term, right: &Term) -> Expr {
        let is_real = left.ty == Type::Real;
        let a = self.owned(left);
        match operator {
            Arithmetic::Power if is_real => a.method("powi", [self.converted(right, "i32")]),
            Arithmetic::Power => a.method("pow", [self.converted(right, "u32")]),
            Arithmetic::FloorDivide if is_real => a.binary("/", self.owned(right)).dot("floor"),
            Arithmetic::Modulo if is_real => {
                if let TermKind::Literal(Value::Real(real)) = &right.kind
                    && !real.numerator().is_negative()
                {
                    a.method("rem_euclid", [self.owned(right)])
                } else {
                    self.support("real_mod", [a, self.owned(right)])
                }
            }
            Arithmetic::FloorDivide | Arithmetic::Modulo => {
                let (native, euclidean, general) = if operator == Arithmetic::Modulo {
                    ("%", "rem_euclid", "floor_mod")
                } else {
                    ("/", "div_euclid", "floor_div")
                };
                let is_natural = |term| self.range_of(term).is_natural();
                match (is_natural(left), is_natural(right)) {
                    (true, true) => self.division(a, native, right),
                    (false, true) => a.method(euclidean, [self.owned(right)]),
                    (_, false) => self.support(general, [a, self.owned(right)]),
                }
            }
            Arithmetic::Add | Arithmetic::Subtract | Arithmetic::Multiply | Arithmetic::Divide => {
                a.binary(operator.symbol(), self.owned(right))
            }
        }
    }

    /// Rust's own `/` or `%`.
    pub(super) fn division(&self, dividend: Expr, operator: &'static str, divisor: &Term) -> Expr {
        // The compiler rejects a division by zero that it can see, even where none is ever done.
        if self.range_of(divisor).magnitude() == 0 {
            let method = if operator == "/" {
                "wrapping_div"
            } else {
                "wrapping_rem"
            };
            return dividend.method(method, [self.owned(divisor)]);
        }
        dividend.binary(operator, self.owned(divisor))
    }

    pub(super) fn range(&self, low: &Term, high: &Term) -> Expr {
        match exclusive_end(high) {
            Some(end) => self.owned(low).binary("..", self.owned(end)),
            None => self.owned(low).binary("..=", self.owned(high)),
        }
    }

    /// An int as another type of number, which must be able to hold it.
    pub(super) fn converted(&self, term: &Term, ty: &str) -> Expr {
        match (as_small(term), self.size(term)) {
            (Some(small @ 0..), _) if ty != "f64" => token(small),
            (_, Some(size)) if ty == "usize" => size,
            (_, Some(size)) => size.cast(ty),
            _ => {
                let value = self.owned(term);
                match value.split_last("abs") {
                    Some((signed, _)) if ty.starts_with('u') => signed.dot("unsigned_abs").cast(ty),
                    _ => value.cast(ty),
                }
            }
        }
    }

    /// As a `usize`, with zero for a negative number.
    pub(super) fn count(&self, term: &Term) -> Expr {
        match as_int(term) {
            _ if self.range_of(term).is_natural() => self.converted(term, "usize"),
            Some(_) => token(0),
            None => self.owned(term).bounded("max", token(0)).cast("usize"),
        }
    }

    /// A length or a count as the `usize` that Rust gives for it.
    pub(super) fn size(&self, term: &Term) -> Option<Expr> {
        let TermKind::Builtin(builtin @ (Builtin::Len | Builtin::Count), arguments) = &term.kind
        else {
            return None;
        };
        let whole = self.code(&arguments[0]);
        Some(match (builtin, &whole.hold) {
            (Builtin::Len, Hold::Iterator(_)) => whole.expr.dot("count"),
            (Builtin::Len, _) if whole.ty == Type::Text => whole.items().expr.dot("count"),
            (Builtin::Len, _) => whole.expr.dot("len"),
            _ if whole.ty == Type::Text => whole
                .receiver()
                .method("matches", [self.code(&arguments[1]).pattern()])
                .dot("count"),
            (_, Hold::Place | Hold::Reference) if is_copy(&arguments[1].ty) => {
                self.support("count_of", [whole.borrowed(), self.owned(&arguments[1])])
            }
            _ => {
                let items = whole.items();
                let test = self.is_equal_to(&arguments[1], items.lent());
                items.expr.method("filter", [test]).dot("count")
            }
        })
    }
}

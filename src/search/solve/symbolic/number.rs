//! Arithmetic on ints, and on reals as ratios of ints.

use num_integer::Integer;

use super::{Executor, Item, Mode, Operation, Symbol, from_int};
use crate::ir::{Arithmetic, Builtin, Value};
use crate::search::solve::formula::{Expr, ONE, TRUE, ZERO};

/// The highest power that is multiplied out.
const MAX_EXPONENT: i128 = 8;

/// A number without bounds is searched with this many digits, or as many as its seed has.
const USUAL_DIGITS: u32 = 10;

type Fraction = (Expr, Expr);

impl Executor<'_> {
    pub(super) fn on_numbers(&mut self, operation: Operation, of: &[Symbol]) -> Option<Symbol> {
        let first = of.first()?;
        let a = self.fraction(first)?;
        let b = match of.get(1) {
            Some(second) => self.fraction(second)?,
            None => a,
        };
        let is_int = matches!(first, Symbol::Int(_) | Symbol::Known(Value::Int(_)));
        let (above, below) = match operation {
            Operation::Widen => return Some(self.ratio(a.0, a.1)),
            Operation::Range => return Some(Symbol::Range(a.0, b.0)),
            Operation::Negate => (self.formula.scale(a.0, -1), a.1),
            Operation::Arithmetic(operator) => self.arithmetic(operator, a, b)?,
            Operation::Builtin(Builtin::Abs) => (self.formula.abs(a.0), a.1),
            Operation::Builtin(Builtin::Digits) => return self.digits(a.0),
            Operation::Builtin(builtin) => {
                let whole = self.rounded(builtin, a, b.0)?;
                return Some(self.int(whole));
            }
            _ => return None,
        };
        Some(if is_int {
            self.int(above)
        } else {
            self.ratio(above, below)
        })
    }

    /// An int or a real as numerator and denominator.
    pub(super) fn fraction(&mut self, symbol: &Symbol) -> Option<Fraction> {
        match symbol {
            Symbol::Ratio(above, below) => Some((*above, *below)),
            Symbol::Known(Value::Real(real)) => {
                let above = from_int(real.numerator())?;
                let below = from_int(real.denominator())?;
                Some((self.formula.constant(above), self.formula.constant(below)))
            }
            Symbol::Int(_) | Symbol::Known(Value::Int(_)) => Some((self.expr(symbol)?, ONE)),
            _ => None,
        }
    }

    /// Both numerators over one denominator, and that denominator.
    pub(super) fn aligned(&mut self, a: Fraction, b: Fraction) -> (Expr, Expr, Expr) {
        if a.1 == b.1 {
            return (a.0, b.0, a.1);
        }
        let formula = &mut self.formula;
        let (for_a, for_b) = match (formula.range(a.1).value(), formula.range(b.1).value()) {
            (Some(p @ 1..), Some(q @ 1..)) => (
                formula.constant(q / p.gcd(&q)),
                formula.constant(p / p.gcd(&q)),
            ),
            _ => (b.1, a.1),
        };
        (
            formula.multiply(a.0, for_a),
            formula.multiply(b.0, for_b),
            formula.multiply(a.1, for_a),
        )
    }

    fn arithmetic(&mut self, operator: Arithmetic, a: Fraction, b: Fraction) -> Option<Fraction> {
        if operator == Arithmetic::Multiply {
            return Some(self.times(a, b));
        }
        if operator == Arithmetic::Power {
            let exponent = self.formula.range(b.0).value();
            let exponent = exponent.filter(|exponent| (0..=MAX_EXPONENT).contains(exponent))?;
            return Some(self.power(a, exponent));
        }
        let (x, y, below) = self.aligned(a, b);
        Some(match operator {
            Arithmetic::Add => (self.formula.add(x, y), below),
            Arithmetic::Subtract => (self.formula.subtract(x, y), below),
            Arithmetic::FloorDivide => (self.divided(x, y).0, ONE),
            Arithmetic::Modulo => (self.divided(x, y).1, below),
            _ => {
                self.require_divisor(y);
                (self.formula.with_sign_of(x, y), self.formula.abs(y))
            }
        })
    }

    fn times(&mut self, a: Fraction, b: Fraction) -> Fraction {
        (
            self.formula.multiply(a.0, b.0),
            self.formula.multiply(a.1, b.1),
        )
    }

    /// By squaring, so that an even power is seen not to be negative.
    fn power(&mut self, base: Fraction, exponent: i128) -> Fraction {
        if exponent == 0 {
            return (ONE, ONE);
        }
        let half = self.power(base, exponent / 2);
        let square = self.times(half, half);
        self.times(square, if exponent % 2 == 1 { base } else { (ONE, ONE) })
    }

    fn divided(&mut self, a: Expr, b: Expr) -> (Expr, Expr) {
        self.require_divisor(b);
        self.formula.divide(a, b)
    }

    fn require_divisor(&mut self, divisor: Expr) {
        let is_zero = self.formula.equal(divisor, ZERO);
        let is_not_zero = self.formula.not(is_zero);
        self.require(is_not_zero);
    }

    fn rounded(&mut self, builtin: Builtin, (a, below): Fraction, b: Expr) -> Option<Expr> {
        if matches!(builtin, Builtin::Quot | Builtin::Rem) {
            self.require_divisor(b);
        }
        let formula = &mut self.formula;
        Some(match builtin {
            Builtin::Floor => formula.divide(a, below).0,
            Builtin::Ceil => {
                let raised = formula.sum(&[(a, 1), (below, 1)], -1);
                formula.divide(raised, below).0
            }
            Builtin::Round => {
                let size = formula.abs(a);
                let raised = formula.sum(&[(size, 2), (below, 1)], 0);
                let twice = formula.scale(below, 2);
                let nearest = formula.divide(raised, twice).0;
                formula.with_sign_of(nearest, a)
            }
            Builtin::Quot | Builtin::Rem => {
                let sizes = (formula.abs(a), formula.abs(b));
                let (quotient, remainder) = formula.divide(sizes.0, sizes.1);
                let size = match builtin {
                    Builtin::Quot => formula.with_sign_of(quotient, b),
                    _ => remainder,
                };
                formula.with_sign_of(size, a)
            }
            _ => return None,
        })
    }

    fn digits(&mut self, number: Expr) -> Option<Symbol> {
        let size = self.formula.abs(number);
        let count_of = |size: i128| size.max(1).ilog10() + 1;
        let range = self.formula.range(size);
        let count = match self.mode {
            _ if range.is_bounded() => count_of(range.high),
            Mode::Abstract => return None,
            Mode::Guided => count_of(self.formula.seeds()[size.0].value()?).max(USUAL_DIGITS),
        };
        let ten = self.formula.constant(10);
        let (mut rest, mut present, mut items) = (size, TRUE, Vec::new());
        for _ in 0..count {
            let (higher, digit) = self.formula.divide(rest, ten);
            let value = self.int(digit);
            items.push(Item { present, value });
            (rest, present) = (higher, self.formula.less(ZERO, higher));
        }
        let ends = self.formula.not(present);
        self.pin(ends);
        items.reverse();
        Some(self.list(items))
    }
}

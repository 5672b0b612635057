//! The operations that formulas are made of.

use super::Interval;

/// A node of a [`Formula`](super::Formula). Its operands are always smaller than itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Expr(pub usize);

/// Every node is an integer; a truth value is 0 or 1.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    Constant(i128),
    /// An integer that a run reads or computes.
    Unknown,
    /// Stands for arithmetic whose constants are too large to keep. Nothing bounds it.
    Overflow,
    /// Multiples of nodes that are no sums, in order, and a constant.
    Sum(Vec<(Expr, i128)>, i128),
    Product(Expr, Expr),
    /// Rounds down. The divisor is never zero.
    Quotient(Expr, Expr),
    Remainder(Expr, Expr),
    /// The second if the first holds, else the third.
    Choose(Expr, Expr, Expr),
    AtMost(Expr, i128),
    Is(Expr, i128),
    Both(Expr, Expr),
}

impl Node {
    pub fn for_each_operand(&self, mut visit: impl FnMut(Expr)) {
        match *self {
            Self::Constant(_) | Self::Unknown | Self::Overflow => {}
            Self::Sum(ref terms, _) => terms.iter().for_each(|(term, _)| visit(*term)),
            Self::AtMost(a, _) | Self::Is(a, _) => visit(a),
            Self::Product(a, b)
            | Self::Quotient(a, b)
            | Self::Remainder(a, b)
            | Self::Both(a, b) => [a, b].into_iter().for_each(visit),
            Self::Choose(a, b, c) => [a, b, c].into_iter().for_each(visit),
        }
    }

    /// The values that the node can have, given those of all earlier nodes.
    pub fn range(&self, ranges: &[Interval]) -> Interval {
        let of = |expr: Expr| ranges[expr.0];
        match *self {
            Self::Constant(value) => Interval::point(value),
            Self::Unknown | Self::Overflow => Interval::ALL,
            Self::Sum(ref terms, constant) => terms
                .iter()
                .map(|&(term, factor)| of(term).times(Interval::point(factor)))
                .fold(Interval::point(constant), Interval::plus),
            Self::Product(a, b) if a == b => of(a).squared(),
            Self::Product(a, b) => of(a).times(of(b)),
            Self::Quotient(a, b) => of(a).quotient(of(b)),
            Self::Remainder(a, b) => of(a).remainder(of(b)),
            Self::Choose(condition, a, b) => match of(condition).value() {
                Some(0) => of(b),
                Some(_) => of(a),
                None => of(a).hull(of(b)),
            },
            Self::AtMost(a, bound) => {
                let (always, never) = (of(a).high <= bound, of(a).low > bound);
                Interval::truth((always || never).then_some(always))
            }
            Self::Is(a, value) if !of(a).contains(value) => Interval::point(0),
            Self::Is(a, _) => Interval::truth(of(a).value().map(|_| true)),
            Self::Both(a, b) => Interval::new(of(a).low.min(of(b).low), of(a).high.min(of(b).high)),
        }
    }
}

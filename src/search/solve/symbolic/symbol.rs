//! Values that depend on unknowns.

use std::rc::Rc;

use num_bigint::BigInt;
use num_traits::ToPrimitive;

use crate::ir::{Int, Real, Value};
use crate::search::solve::formula::{Expr, Interval};

/// Two equal symbols have equal values, whatever the unknowns are.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Symbol {
    Known(Value),
    Int(Expr),
    Bool(Expr),
    /// A real. Wherever it is defined, its denominator is positive.
    Ratio(Expr, Expr),
    /// One of a few texts: exactly one of the conditions holds.
    Choice(Rc<[(Expr, Value)]>),
    List(Rc<[Item]>),
    /// The list `low..high`.
    Range(Expr, Expr),
    Opaque(Opaque),
}

/// An element that a list has only if `present` holds.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Item {
    pub present: Expr,
    pub value: Symbol,
}

/// A real, text or list of which next to nothing is known.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Opaque {
    pub id: usize,
    pub length: Expr,
    /// Holds all elements, if these are ints.
    pub elements: Interval,
}

impl Symbol {
    pub fn known(&self) -> Option<&Value> {
        match self {
            Self::Known(value) => Some(value),
            _ => None,
        }
    }

    /// Its value, given that of every node.
    pub fn value(&self, nodes: &[Interval]) -> Option<Value> {
        let int = |expr: &Expr| nodes[expr.0].value().map(to_int);
        let holds = |expr: &Expr| nodes[expr.0].value() == Some(1);
        Some(match self {
            Self::Known(value) => value.clone(),
            Self::Int(expr) => int(expr)?.into(),
            Self::Bool(expr) => holds(expr).into(),
            Self::Ratio(above, below) => Real::ratio(&int(above)?, &int(below)?)?.into(),
            Self::Choice(cases) => cases.iter().find(|case| holds(&case.0))?.1.clone(),
            Self::List(items) => {
                let present = items.iter().filter(|item| holds(&item.present));
                (present.map(|item| item.value.value(nodes))).collect::<Option<_>>()?
            }
            Self::Range(low, high) => crate::ir::range(&int(low)?, &int(high)?).ok()?,
            Self::Opaque(_) => return None,
        })
    }
}

impl<T: Into<Value>> From<T> for Symbol {
    fn from(value: T) -> Self {
        Self::Known(value.into())
    }
}

pub fn to_int(number: i128) -> Int {
    i64::try_from(number).map_or_else(|_| BigInt::from(number).into(), Int::from)
}

pub fn from_int(int: &Int) -> Option<i128> {
    int.to_i64()
        .map(i128::from)
        .or_else(|| int.to_big().to_i128())
}

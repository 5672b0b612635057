//! Branch distance: how far the operands of a term are from giving it the outcome that is wanted.
//! Local search makes it smaller.

use crate::ir::{Arithmetic, Builtin, Comparison, Int, Real, Regex, Site, Term, TermKind, Value};
use crate::search::generate::grid::PLACES;
use crate::search::generate::static_facts::is_division;

/// For a strict comparison of reals any difference will do, so the least is aimed at.
const TINY_PLACES: u32 = 9;

#[derive(Clone, Debug)]
pub struct Distance {
    /// 0 once the aim is met. Each unmet clause adds less than 1, and each that was not even
    /// evaluated adds 1.
    pub value: f64,
    pub clue: Clue,
}

/// The comparison to put right first.
#[derive(Clone, Debug)]
pub enum Clue {
    None,
    /// `excess` is to become 0. `left` is the left operand if that is an integer, and else NaN.
    Numbers {
        site: Site,
        left: f64,
        excess: f64,
    },
    /// The two are to become equal, or one is to be put into the other.
    Texts(Value, Value),
    Pattern(Regex),
}

impl Distance {
    pub const MET: Self = Self {
        value: 0.0,
        clue: Clue::None,
    };

    /// Only square roots are used, since every machine gives the same result for those.
    pub fn of(size: f64, clue: Clue) -> Self {
        let root = size.abs().min(f64::MAX).sqrt().sqrt();
        Self {
            value: (root / (root + 1.0)).min(1.0),
            clue,
        }
    }

    /// For a miss of which nothing more is known.
    pub fn blind() -> Self {
        Self::of(1.0, Clue::None)
    }

    pub fn further(self, more: f64) -> Self {
        Self {
            value: self.value + more,
            ..self
        }
    }

    pub fn nearer(self, other: Self) -> Self {
        if other.value < self.value {
            other
        } else {
            self
        }
    }

    /// The comparison of numbers to put right first, and by how much its left is too large.
    pub(super) fn excess(&self) -> Option<(Site, f64)> {
        let Clue::Numbers { site, excess, .. } = self.clue else {
            return None;
        };
        Some((site, excess))
    }

    pub fn is_met(&self) -> bool {
        self.value == 0.0
    }
}

pub fn to_hold(site: Site, comparison: Comparison, operands: &[Value]) -> Distance {
    match (comparison, operands) {
        (Comparison::In, [item, low, high]) => {
            numbers(site, item, if item < low { low } else { high }, 0)
        }
        (_, [item, low, high]) => numbers(site, item, low, -1).nearer(numbers(site, item, high, 1)),
        (Comparison::In, [item, Value::List(candidates)]) => {
            let distances = candidates.iter().take(64).map(|candidate| {
                to_hold(site, Comparison::Equal, &[item.clone(), candidate.clone()])
            });
            distances
                .reduce(Distance::nearer)
                .unwrap_or_else(Distance::blind)
        }
        (Comparison::NotIn, _) => Distance::blind(),
        (_, [left @ (Value::Int(_) | Value::Real(_)), right]) => {
            let is_above = matches!(comparison, Comparison::Greater | Comparison::NotEqual);
            let offset = i8::from(is_above) - i8::from(comparison == Comparison::Less);
            apart(site, left, right, offset, TINY_PLACES)
        }
        (Comparison::NotEqual, _) => Distance::blind(),
        (_, [left @ Value::Text(a), right @ Value::Text(b)]) => {
            let differences = a.chars().zip(b.chars()).filter(|(a, b)| a != b).count()
                + a.len().abs_diff(b.len());
            Distance::of(differences as f64, Clue::Texts(left.clone(), right.clone()))
        }
        (Comparison::Equal, [Value::List(a), Value::List(b)]) => {
            let mut differing = a.iter().zip(b.iter()).filter(|(a, b)| a != b);
            let to_equal =
                |(a, b): (&Value, &Value)| to_hold(site, comparison, &[a.clone(), b.clone()]);
            let first = differing.next().map_or(Distance::MET, to_equal);
            first.further((differing.count() + a.len().abs_diff(b.len())) as f64)
        }
        (_, [left, right]) if left == right => Distance::MET,
        _ => Distance::blind(),
    }
}

/// For `left` to be `offset` units above `right`.
pub fn numbers(site: Site, left: &Value, right: &Value, offset: i8) -> Distance {
    apart(site, left, right, offset, PLACES)
}

/// The unit is 1 for integers, and the last of so many places for reals.
fn apart(site: Site, left: &Value, right: &Value, offset: i8, places: u32) -> Distance {
    let excess = match (left, right) {
        (Value::Int(left), Value::Int(right)) => {
            (&(left - right) - &i64::from(offset).into()).to_f64()
        }
        _ => {
            let (Ok(left), Ok(right)) = (left.real(), right.real()) else {
                return Distance::blind();
            };
            let unit = Real::decimal(&i64::from(offset).into(), places);
            (&(&left - &right) - &unit).to_f64()
        }
    };
    let left = left.int().map_or(f64::NAN, Int::to_f64);
    Distance::of(excess, Clue::Numbers { site, left, excess })
}

/// The operand that must be zero for the term to divide by zero.
pub fn divisor(term: &Term) -> Option<&Term> {
    is_division(term).then(|| term.children()[1])
}

/// Whether the way to undefined operands can be measured for this term.
pub fn is_partial(term: &Term) -> bool {
    is_division(term)
        || matches!(
            term.kind,
            TermKind::Index(..)
                | TermKind::Arithmetic(Arithmetic::Power, ..)
                | TermKind::Builtin(Builtin::Sqrt, _)
        )
}

pub fn to_undefine(term: &Term, operands: &[Value]) -> Distance {
    let (site, zero) = (term.site, Value::from(0));
    match (&term.kind, operands) {
        (TermKind::Index(..), [of, index]) => {
            let length = of.items().map_or(0, |items| items.len() as i64);
            let past_the_end = numbers(site, index, &length.into(), 0);
            past_the_end.nearer(numbers(site, index, &(-length).into(), -1))
        }
        (_, [.., last]) => numbers(site, last, &zero, if is_division(term) { 0 } else { -1 }),
        _ => Distance::blind(),
    }
}

/// For a dividend to be `offset` above the divisor, or with `is_late` above a larger multiple.
pub fn to_multiple(
    site: Site,
    (dividend, divisor): (Int, Int),
    offset: i8,
    is_late: bool,
) -> Distance {
    let size = divisor.abs();
    let nearest = (&(&dividend + &dividend) + &size).div_mod(&(&size + &size));
    let Some((nearest, _)) = nearest else {
        return Distance::blind();
    };
    let times = if is_late {
        nearest.max(3.into())
    } else {
        Int::ONE
    };
    numbers(site, &dividend.into(), &(&times * &size).into(), offset)
}

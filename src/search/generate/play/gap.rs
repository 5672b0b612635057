//! How far some operands are from what is wanted of them.

use crate::ir::{Arithmetic, Builtin, Comparison, Int, Real, Regex, Site, Term, TermKind, Value};
use crate::search::generate::draw::PLACES;

/// For a strict comparison of reals any difference will do, so the least is aimed at.
const TINY_PLACES: u32 = 9;

#[derive(Clone, Debug)]
pub struct Gap {
    /// 0 once the aim is met. Each unmet clause adds less than 1, and each that was not even
    /// evaluated adds 1.
    pub distance: f64,
    pub clue: Clue,
}

/// The comparison to put right first.
#[derive(Clone, Debug)]
pub enum Clue {
    None,
    /// `excess` is to become 0.
    Numbers {
        site: Site,
        left: f64,
        excess: f64,
    },
    /// The two are to become equal, or one is to be put into the other.
    Texts(Value, Value),
    Pattern(Regex),
}

impl Gap {
    pub const MET: Self = Self {
        distance: 0.0,
        clue: Clue::None,
    };

    /// Only square roots are used, since every machine gives the same result for those.
    pub fn of(size: f64, clue: Clue) -> Self {
        let root = size.abs().min(f64::MAX).sqrt().sqrt();
        Self {
            distance: (root / (root + 1.0)).min(1.0),
            clue,
        }
    }

    pub fn blind() -> Self {
        Self::of(1.0, Clue::None)
    }

    pub fn further(self, distance: f64) -> Self {
        Self {
            distance: self.distance + distance,
            ..self
        }
    }

    pub fn nearer(self, other: Self) -> Self {
        if other.distance < self.distance {
            other
        } else {
            self
        }
    }

    pub fn is_met(&self) -> bool {
        self.distance == 0.0
    }
}

pub fn to_hold(site: Site, comparison: Comparison, operands: &[Value]) -> Gap {
    match (comparison, operands) {
        (Comparison::In, [item, low, high]) => {
            numbers(site, item, if item < low { low } else { high }, 0)
        }
        (_, [item, low, high]) => numbers(site, item, low, -1).nearer(numbers(site, item, high, 1)),
        (Comparison::In, [item, Value::List(candidates)]) => {
            let gaps = candidates.iter().take(64).map(|candidate| {
                to_hold(site, Comparison::Equal, &[item.clone(), candidate.clone()])
            });
            gaps.reduce(Gap::nearer).unwrap_or_else(Gap::blind)
        }
        (Comparison::NotIn, _) => Gap::blind(),
        (_, [left @ (Value::Int(_) | Value::Real(_)), right]) => {
            let offset = match comparison {
                Comparison::Less => -1,
                Comparison::Greater | Comparison::NotEqual => 1,
                _ => 0,
            };
            apart(site, left, right, offset, TINY_PLACES)
        }
        (Comparison::NotEqual, _) => Gap::blind(),
        (_, [left @ Value::Text(a), right @ Value::Text(b)]) => {
            let differences = a.chars().zip(b.chars()).filter(|(a, b)| a != b).count()
                + a.len().abs_diff(b.len());
            Gap::of(differences as f64, Clue::Texts(left.clone(), right.clone()))
        }
        (Comparison::Equal, [Value::List(a), Value::List(b)]) => {
            let mut differing = a.iter().zip(b.iter()).filter(|(a, b)| a != b);
            let first = differing
                .next()
                .map(|(a, b)| to_hold(site, Comparison::Equal, &[a.clone(), b.clone()]));
            first
                .unwrap_or(Gap::MET)
                .further((differing.count() + a.len().abs_diff(b.len())) as f64)
        }
        (_, [left, right]) if left == right => Gap::MET,
        _ => Gap::blind(),
    }
}

/// For `left` to be `offset` units above `right`.
pub fn numbers(site: Site, left: &Value, right: &Value, offset: i8) -> Gap {
    apart(site, left, right, offset, PLACES)
}

/// The unit is 1 for integers, and the last of so many places for reals.
fn apart(site: Site, left: &Value, right: &Value, offset: i8, places: u32) -> Gap {
    let excess = match (left, right) {
        (Value::Int(left), Value::Int(right)) => {
            (&(left - right) - &i64::from(offset).into()).to_f64()
        }
        _ => {
            let (Ok(left), Ok(right)) = (left.real(), right.real()) else {
                return Gap::blind();
            };
            let unit = Real::decimal(&i64::from(offset).into(), places);
            (&(&left - &right) - &unit).to_f64()
        }
    };
    let left = left.int().map_or(f64::NAN, Int::to_f64);
    Gap::of(excess, Clue::Numbers { site, left, excess })
}

/// The operand that must be zero for the term to divide by zero.
pub fn divisor(term: &Term) -> Option<&Term> {
    match &term.kind {
        TermKind::Arithmetic(
            Arithmetic::Divide | Arithmetic::FloorDivide | Arithmetic::Modulo,
            _,
            divisor,
        ) => Some(divisor),
        TermKind::Builtin(Builtin::Quot | Builtin::Rem, arguments) => arguments.get(1),
        _ => None,
    }
}

/// Whether the way to undefined operands can be measured for this term.
pub fn is_partial(term: &Term) -> bool {
    divisor(term).is_some()
        || matches!(
            term.kind,
            TermKind::Index(..)
                | TermKind::Arithmetic(Arithmetic::Power, ..)
                | TermKind::Builtin(Builtin::Sqrt, _)
        )
}

pub fn to_undefine(term: &Term, operands: &[Value]) -> Gap {
    let (site, zero) = (term.site, Value::from(0));
    match (&term.kind, operands) {
        (TermKind::Index(..), [of, index]) => {
            let length = of.items().map_or(0, |items| items.len() as i64);
            numbers(site, index, &length.into(), 0).nearer(numbers(
                site,
                index,
                &(-length).into(),
                -1,
            ))
        }
        (_, [.., last]) => numbers(
            site,
            last,
            &zero,
            if divisor(term).is_some() { 0 } else { -1 },
        ),
        _ => Gap::blind(),
    }
}

/// For a dividend to be `offset` above the divisor, or with `is_late` above a larger multiple.
pub fn to_step(site: Site, (dividend, divisor): (Int, Int), offset: i8, is_late: bool) -> Gap {
    let size = divisor.abs();
    let nearest = (&(&dividend + &dividend) + &size).div_mod(&(&size + &size));
    let Some((nearest, _)) = nearest else {
        return Gap::blind();
    };
    let times = if is_late {
        nearest.max(3.into())
    } else {
        Int::ONE
    };
    numbers(site, &dividend.into(), &(&times * &size).into(), offset)
}

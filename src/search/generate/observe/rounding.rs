//! Finds the places in a run at which a correct program that uses doubles could go another way.

use rustc_hash::FxHashSet;

use crate::ir::{Arithmetic, Builtin, Comparison, Format, Int, Real, Term, TermKind, Value};

pub(super) struct Rounding {
    tolerance: f64,
    /// The sizes of the computed reals that doubles only come near. Going by value follows
    /// them through names, lists and helpers; an equal input is suspected too, which is safe.
    inexact: FxHashSet<Real>,
}

/// The least and the most distance that counts as near, whatever the tolerance.
const NEAR: (f64, f64) = (1e-9, 0.004);

impl Rounding {
    pub fn new(tolerance: &Real) -> Self {
        Self {
            tolerance: tolerance.to_f64(),
            inexact: FxHashSet::default(),
        }
    }

    pub fn clear(&mut self) {
        self.inexact.clear();
    }

    #[inline]
    pub fn is_safe(&mut self, term: &Term, operands: &[Value], result: &Value) -> bool {
        !operands.iter().any(has_reals) && !matches!(result, Value::Real(_))
            || self.follow(term, operands, result)
    }

    fn follow(&mut self, term: &Term, operands: &[Value], result: &Value) -> bool {
        // The machine takes few steps for these however long a list is, and none of them rounds.
        match (&term.kind, operands) {
            (
                TermKind::Index(..)
                | TermKind::Builtin(Builtin::Len | Builtin::Min | Builtin::Max, _),
                _,
            ) => return true,
            (
                TermKind::Compare(Comparison::Equal | Comparison::NotEqual, ..),
                [Value::List(a), Value::List(b)],
            ) if a.len() != b.len() => return true,
            _ => {}
        }
        let reals: Vec<&Real> = operands.iter().flat_map(reals_in).collect();
        let is_suspect = reals.iter().any(|real| self.is_inexact(real));
        let is_rounded = is_suspect || !reals.iter().all(|real| is_double(real));
        // A built-in that makes a real from reals is taken to round, unless it is known not to.
        let computes = matches!(term.kind, TermKind::Arithmetic(..))
            || matches!((&term.kind, result), (TermKind::Builtin(it, _), Value::Real(_)) if *it != Builtin::Abs);
        match (&term.kind, &reals[..]) {
            (
                TermKind::Arithmetic(operator @ (Arithmetic::FloorDivide | Arithmetic::Modulo), ..),
                [a, b],
            ) => {
                if *operator == Arithmetic::Modulo && is_rounded {
                    self.inexact.extend(result.real().map(|real| real.abs()));
                }
                !is_rounded
                    || !a
                        .divided_by(b)
                        .is_some_and(|it| self.is_near_step(&it, 0.0))
            }
            (_, [_, ..]) if computes => {
                let is_lone = reals.len() == 1 && matches!(operands, [Value::List(_)]);
                let is_inexact = |real: &Real| !is_lone && (is_rounded || !is_double(real));
                let inexact = result.real().ok().filter(is_inexact);
                self.inexact.extend(inexact.map(|real| real.abs()));
                true
            }
            (TermKind::Builtin(Builtin::Floor | Builtin::Ceil, _), [real]) => {
                !is_suspect || !self.is_near_step(real, 0.0)
            }
            (TermKind::Builtin(Builtin::Round, _), [real]) => self.rounds_safely(real, is_suspect),
            (
                TermKind::Compare(..)
                | TermKind::Builtin(Builtin::Count | Builtin::Find | Builtin::Distinct, _),
                _,
            ) if is_suspect => self.are_apart(reals),
            _ => true,
        }
    }

    /// For an input and a bound of its set.
    pub fn compares_safely(&self, value: &Value, bound: &Value) -> bool {
        self.inexact.is_empty()
            || self.are_apart([value, bound].into_iter().flat_map(reals_in).collect())
    }

    fn are_apart(&self, mut reals: Vec<&Real>) -> bool {
        reals.sort();
        !reals.windows(2).any(|pair| {
            let distance = (pair[1] - pair[0]).to_f64();
            distance <= self.margin(pair[0].to_f64())
                && pair.iter().any(|real| self.is_inexact(real))
        })
    }

    /// Languages also differ on whether a small negative number is shown as `-0.00`.
    pub fn formats_safely(&self, value: &Value, format: Format) -> bool {
        let (Value::Real(real), Some(places)) = (value, format.places) else {
            return true;
        };
        let shifted = real.shifted(places);
        let may_be_negative =
            real.numerator().is_negative() || self.is_inexact(real) && real.numerator().is_zero();
        self.rounds_safely(&shifted, self.is_inexact(real))
            && !(may_be_negative && shifted.round().is_zero())
    }

    fn rounds_safely(&self, real: &Real, is_suspect: bool) -> bool {
        *real.denominator() != Int::from(2) && !(is_suspect && self.is_near_step(real, 0.5))
    }

    /// Whether the number is near a whole one plus `phase`.
    fn is_near_step(&self, real: &Real, phase: f64) -> bool {
        let distance = ((real - &real.floor().into()).to_f64() - phase).abs();
        distance.min(1.0 - distance) <= self.margin(real.to_f64())
    }

    fn margin(&self, size: f64) -> f64 {
        let size = size.abs().max(1.0);
        (self.tolerance * size)
            .clamp(NEAR.0, NEAR.1)
            .max(size * 1e-13)
    }

    fn is_inexact(&self, real: &Real) -> bool {
        !self.inexact.is_empty() && self.inexact.contains(&real.abs())
    }
}

fn is_double(real: &Real) -> bool {
    let denominator = real.denominator().to_i64().map(i64::unsigned_abs);
    denominator.is_some_and(u64::is_power_of_two)
        && real.numerator().bits() <= f64::MANTISSA_DIGITS.into()
}

fn has_reals(value: &Value) -> bool {
    match value {
        Value::List(items) => items.first().is_some_and(has_reals),
        Value::Real(_) => true,
        Value::Int(_) | Value::Bool(_) | Value::Text(_) => false,
    }
}

fn reals_in(value: &Value) -> Vec<&Real> {
    match value {
        Value::Real(real) => vec![real],
        Value::List(items) => items.iter().flat_map(reals_in).collect(),
        Value::Int(_) | Value::Bool(_) | Value::Text(_) => Vec::new(),
    }
}

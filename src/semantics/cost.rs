//! How many steps an operation counts as.

use crate::ir::{self, Arithmetic, Builtin, Comparison, MAX_WEIGHT, TermKind, Value};

/// The least steps of an operation whose result can be far larger than its operands. A
/// result past the limits of size is refused at no cost, with a better reason.
pub(super) fn foreseen(kind: &TermKind, operands: &[Value]) -> u64 {
    let (size, limit, steps): (i64, _, fn(u64) -> u64) = match (kind, operands) {
        (TermKind::Range(..), [Value::Int(low), Value::Int(high)]) => {
            ((high - low).saturated(), MAX_WEIGHT as u64, |length| {
                length / 2
            })
        }
        (
            TermKind::Arithmetic(Arithmetic::Multiply, ..),
            [Value::Text(text), Value::Int(times)],
        ) => (
            times.saturated().saturating_mul(text.len() as i64),
            MAX_WEIGHT as u64,
            |length| length / 8,
        ),
        (TermKind::Arithmetic(Arithmetic::Power, ..), [Value::Int(base), Value::Int(exponent)]) => {
            (
                exponent.saturated().saturating_mul(base.bits() as i64 - 1),
                ir::MAX_INT_BITS,
                |bits| (bits / 128).pow(2),
            )
        }
        _ => return 0,
    };
    u64::try_from(size)
        .ok()
        .filter(|size| *size < limit)
        .map_or(0, steps)
}

/// The steps that an operation takes beyond its own one.
pub(super) fn cost(kind: &TermKind, operands: &[Value], result: &Value) -> usize {
    match (kind, operands) {
        (TermKind::Builtin(Builtin::Len, _) | TermKind::Index(..), [Value::List(_), ..]) => 0,
        (TermKind::Compare(Comparison::Equal | Comparison::NotEqual, ..), [left, right]) => {
            effort(left).min(effort(right))
        }
        (TermKind::Arithmetic(Arithmetic::Add | Arithmetic::Subtract, ..), [Value::Int(_), _]) => {
            result.weight() - 1
        }
        (TermKind::Builtin(Builtin::Sorted, _), _) => {
            effort(result) * (1 + result.weight().ilog2() as usize / 2)
        }
        _ => operands.iter().map(effort).sum::<usize>() + effort(result),
    }
}

/// The steps to work on a value; arithmetic on long numbers is quadratic.
pub(super) fn effort(value: &Value) -> usize {
    let weight = value.weight();
    match value {
        Value::Int(_) => weight - 1 + weight * weight / 4,
        Value::Real(_) => 4 * weight * weight,
        Value::Bool(_) => 0,
        Value::Text(_) => 1 + weight / 8,
        Value::List(list) => match list.first() {
            Some(Value::Real(_)) => 8 * weight,
            _ => 1 + weight / 2,
        },
    }
}

//! How many steps an operation counts as.

use crate::ir::{
    self, Arithmetic, Builtin, Comparison, Input, MAX_WEIGHT, TermKind, Type, Undefined, Value,
};

/// The most steps between two reads. A step is one term, or one element that it handles.
pub const MAX_STEPS: u64 = 30_000_000;

/// The flat price of a line, a value or an operation covers so many steps that depend on its size.
const ORDINARY: u64 = 2048;

/// The price of a list covers taking each element into a total of up to this weight.
const SHORT_TOTAL: usize = 16;

/// What is left of these steps once the flat price is paid.
pub fn surplus(steps: u64) -> u64 {
    steps.saturating_sub(ORDINARY)
}

/// The steps beyond the flat price to copy, print or parse a line. They are no part of a run's own
/// steps, so a search has to add them to its work.
pub fn line_surplus(input: &Input) -> u64 {
    match input.line() {
        Some(line) if surplus(line.len() as u64) > 0 => {
            let numerals = line.split(|c: char| !c.is_ascii_digit());
            let parsing: usize = numerals.map(|digits| (digits.len() / 40).pow(2)).sum();
            surplus((line.len() + parsing) as u64)
        }
        _ => 0,
    }
}

/// The steps to work on each of the long numbers in a value.
pub fn long_numbers(value: &Value) -> u64 {
    match value {
        Value::Int(_) | Value::Real(_) => surplus(effort(value) as u64),
        Value::List(items) => items.iter().map(long_numbers).sum(),
        Value::Bool(_) | Value::Text(_) => 0,
    }
}

/// Applies a built-in. A sum or product can grow with each element, and `join` prints each, so
/// these add to `steps` as they go, and stop at the limit.
pub fn apply_within(
    builtin: Builtin,
    operands: &[Value],
    ty: &Type,
    steps: &mut u64,
    limit: u64,
) -> Result<Value, Undefined> {
    let mut pay = |price: u64| {
        *steps += price;
        if *steps > limit {
            Err(Undefined::TooSlow(MAX_STEPS))
        } else {
            Ok(())
        }
    };
    let (operator, items) = match (builtin, operands) {
        (Builtin::Sum, [Value::List(items)]) if items.len() > 1 => (Arithmetic::Add, items),
        (Builtin::Product, [Value::List(items)]) if items.len() > 1 => {
            (Arithmetic::Multiply, items)
        }
        (Builtin::Join, [items, _]) => {
            pay(long_numbers(items))?;
            return builtin.apply(operands, ty);
        }
        _ => return builtin.apply(operands, ty),
    };
    items[1..].iter().try_fold(items[0].clone(), |total, item| {
        let size = (total.weight() * item.weight()).saturating_sub(SHORT_TOTAL) as u64;
        let price = match (operator, item) {
            (Arithmetic::Add, Value::Int(_)) => total.weight() as u64 / 32,
            (_, Value::Int(_)) => size / 8 + long_numbers(item),
            _ => size / 2 + long_numbers(item),
        };
        pay(price)?;
        operator.apply(&total, item)
    })
}

/// The steps to turn a value into text.
pub(super) fn printing(value: &Value) -> usize {
    match value {
        Value::List(_) => effort(value) + long_numbers(value) as usize,
        Value::Int(_) | Value::Real(_) | Value::Bool(_) | Value::Text(_) => effort(value),
    }
}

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
        (
            TermKind::Arithmetic(Arithmetic::Power, ..),
            [Value::Real(base), Value::Int(exponent)],
        ) => (
            exponent.saturated().saturating_mul(base.bits() as i64 - 1),
            ir::MAX_INT_BITS,
            |bits| (bits / 16).pow(2),
        ),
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

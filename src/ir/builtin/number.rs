//! Built-ins on numbers.

use super::Outcome;
use crate::ir::{Int, Undefined, Value};

pub fn abs(arguments: &[Value]) -> Outcome {
    Ok(match &arguments[0] {
        Value::Int(int) => int.abs().into(),
        real => real.real()?.abs().into(),
    })
}

pub fn quot(arguments: &[Value]) -> Outcome {
    Ok(divided(arguments)?.0.into())
}

pub fn rem(arguments: &[Value]) -> Outcome {
    Ok(divided(arguments)?.1.into())
}

fn divided(arguments: &[Value]) -> Result<(Int, Int), Undefined> {
    arguments[0]
        .int()?
        .quot_rem(arguments[1].int()?)
        .ok_or(Undefined::DivisionByZero)
}

pub fn gcd(arguments: &[Value]) -> Outcome {
    Ok(arguments[0].int()?.gcd(arguments[1].int()?).into())
}

pub fn digits(arguments: &[Value]) -> Outcome {
    let numeral = arguments[0].int()?.abs().to_string();
    Ok(numeral
        .bytes()
        .map(|digit| i64::from(digit - b'0').into())
        .collect())
}

pub fn floor(arguments: &[Value]) -> Outcome {
    Ok(arguments[0].real()?.floor().into())
}

pub fn ceil(arguments: &[Value]) -> Outcome {
    Ok(arguments[0].real()?.ceil().into())
}

pub fn round(arguments: &[Value]) -> Outcome {
    Ok(arguments[0].real()?.round().into())
}

pub fn sqrt(arguments: &[Value]) -> Outcome {
    arguments[0]
        .real()?
        .sqrt()
        .map(Value::from)
        .ok_or(Undefined::NegativeRoot)
}

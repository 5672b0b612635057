//! Built-ins on text.

use super::Outcome;
use crate::ir::{Int, MAX_INT_BITS, MAX_WEIGHT, Real, Undefined, Value};

pub fn lower(arguments: &[Value]) -> Outcome {
    Ok(arguments[0].text()?.to_lowercase().into())
}

pub fn upper(arguments: &[Value]) -> Outcome {
    Ok(arguments[0].text()?.to_uppercase().into())
}

pub fn trim(arguments: &[Value]) -> Outcome {
    Ok(arguments[0].text()?.trim().into())
}

pub fn split(arguments: &[Value]) -> Outcome {
    let text = arguments[0].text()?;
    match arguments.get(1).map(Value::text).transpose()? {
        None => Ok(text.split_whitespace().map(Value::from).collect()),
        Some("") => Err(Undefined::EmptySeparator),
        Some(separator) => Ok(text.split(separator).map(Value::from).collect()),
    }
}

pub fn join(arguments: &[Value]) -> Outcome {
    let (items, separator) = (arguments[0].items()?, arguments[1].text()?);
    fits(items.len().saturating_sub(1), separator)?;
    Ok(items
        .iter()
        .map(Value::to_string)
        .collect::<Vec<_>>()
        .join(separator)
        .into())
}

pub fn replace(arguments: &[Value]) -> Outcome {
    let (text, old, new) = (
        arguments[0].text()?,
        arguments[1].text()?,
        arguments[2].text()?,
    );
    fits(text.matches(old).count(), new)?;
    Ok(text.replace(old, new).into())
}

/// Refuses so many copies of a text before they are made.
fn fits(copies: usize, text: &str) -> Result<(), Undefined> {
    if copies.saturating_mul(text.len()) > MAX_WEIGHT {
        Err(Undefined::TooLong)
    } else {
        Ok(())
    }
}

pub fn starts_with(arguments: &[Value]) -> Outcome {
    Ok(arguments[0]
        .text()?
        .starts_with(arguments[1].text()?)
        .into())
}

pub fn ends_with(arguments: &[Value]) -> Outcome {
    Ok(arguments[0].text()?.ends_with(arguments[1].text()?).into())
}

pub fn chars(arguments: &[Value]) -> Outcome {
    arguments[0].items().map(Value::List)
}

pub fn ord(arguments: &[Value]) -> Outcome {
    let text = arguments[0].text()?;
    let character: char = text.parse().map_err(|_| unfit(text, "one character"))?;
    Ok(i64::from(u32::from(character)).into())
}

pub fn chr(arguments: &[Value]) -> Outcome {
    let code = arguments[0].int()?;
    let character = u32::try_from(code.saturated())
        .ok()
        .and_then(char::from_u32);
    character
        .map(Value::from)
        .ok_or_else(|| Undefined::NoCharacter(code.to_string()))
}

pub fn int(arguments: &[Value]) -> Outcome {
    let text = numeral(&arguments[0])?;
    Int::parse(text.trim())
        .map(Value::from)
        .ok_or_else(|| unfit(text, "an integer"))
}

pub fn real(arguments: &[Value]) -> Outcome {
    let text = numeral(&arguments[0])?;
    Real::parse(text.trim())
        .map(Value::from)
        .ok_or_else(|| unfit(text, "a number"))
}

/// Parsing takes quadratic time, so a numeral that cannot fit is refused first.
fn numeral(value: &Value) -> Result<&str, Undefined> {
    let text = value.text()?;
    if text.len() as u64 > MAX_INT_BITS {
        Err(Undefined::NumberTooLarge)
    } else {
        Ok(text)
    }
}

fn unfit(text: &str, wanted: &'static str) -> Undefined {
    Undefined::Unfit {
        text: text.chars().take(60).collect(),
        wanted,
    }
}

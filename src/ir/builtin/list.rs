//! Built-ins on lists, and those that treat a text as one.

use std::collections::HashSet;

use super::Outcome;
use crate::ir::operator::length;
use crate::ir::{Arithmetic, Undefined, Value};

pub fn len(arguments: &[Value]) -> Outcome {
    length(&arguments[0]).map(Value::from_count)
}

pub fn reversed(arguments: &[Value]) -> Outcome {
    Ok(match &arguments[0] {
        Value::Text(text) => text.chars().rev().collect::<String>().into(),
        list => list.items()?.iter().rev().cloned().collect(),
    })
}

pub fn count(arguments: &[Value]) -> Outcome {
    let wanted = &arguments[1];
    Ok(Value::from_count(match &arguments[0] {
        Value::Text(text) => text.matches(wanted.text()?).count(),
        list => list.items()?.iter().filter(|item| *item == wanted).count(),
    }))
}

pub fn find(arguments: &[Value]) -> Outcome {
    let wanted = &arguments[1];
    let index = match &arguments[0] {
        Value::Text(text) => text
            .find(wanted.text()?)
            .map(|byte| text[..byte].chars().count()),
        list => list.items()?.iter().position(|item| item == wanted),
    };
    Ok(index.map_or(Value::from(-1), Value::from_count))
}

pub fn sum(arguments: &[Value]) -> Outcome {
    fold(&arguments[0], Arithmetic::Add, 0)
}

pub fn product(arguments: &[Value]) -> Outcome {
    fold(&arguments[0], Arithmetic::Multiply, 1)
}

fn fold(list: &Value, operator: Arithmetic, if_empty: i64) -> Outcome {
    match list.items()?.split_first() {
        None => Ok(if_empty.into()),
        Some((first, rest)) => rest
            .iter()
            .try_fold(first.clone(), |total, item| operator.apply(&total, item)),
    }
}

pub fn min(arguments: &[Value]) -> Outcome {
    arguments[0]
        .items()?
        .iter()
        .min()
        .cloned()
        .ok_or(Undefined::Empty("smallest"))
}

pub fn max(arguments: &[Value]) -> Outcome {
    arguments[0]
        .items()?
        .iter()
        .max()
        .cloned()
        .ok_or(Undefined::Empty("largest"))
}

pub fn sorted(arguments: &[Value]) -> Outcome {
    let mut items = arguments[0].items()?.to_vec();
    items.sort();
    Ok(items.into())
}

pub fn distinct(arguments: &[Value]) -> Outcome {
    let items = arguments[0].items()?;
    let mut seen = HashSet::new();
    Ok(items
        .iter()
        .filter(|item| seen.insert(*item))
        .cloned()
        .collect())
}

pub fn all(arguments: &[Value]) -> Outcome {
    Ok((!arguments[0].items()?.contains(&false.into())).into())
}

pub fn any(arguments: &[Value]) -> Outcome {
    Ok(arguments[0].items()?.contains(&true.into()).into())
}

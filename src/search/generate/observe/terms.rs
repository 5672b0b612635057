//! The features of the values that terms take.

use super::feature::{Feature, Features, Tier};
use super::near_match;
use crate::ir::{Arithmetic, Builtin, Comparison, Int, Real, Site, Term, TermKind, Value};
use crate::search::generate::draw::Grid;
use crate::search::generate::survey::Survey;

/// The most candidates of an `in` or `find` that are each looked for.
pub const MAX_HITS: usize = 64;

pub(super) fn note(
    survey: &Survey<'_>,
    features: &mut Features,
    term: &Term,
    operands: &[Value],
    result: &Value,
) {
    let site = term.site;
    if let Value::Bool(truth) = result {
        features.add_at(Feature::truth(survey, site, *truth));
    }
    if operands.is_empty() {
        if let (TermKind::Comprehension { .. } | TermKind::Slice { .. } | TermKind::Helper(..), _) =
            (&term.kind, result)
        {
            features.add_at(Feature::at(Tier::Shape, site, 8 + size_class(result)));
        }
        return;
    }
    features.add_at(Feature::reached(site));
    if let Some(index) =
        haystack(term, operands).and_then(|(item, candidates)| position(item, candidates))
    {
        let is_fixed = table(survey, term, operands).is_some();
        features.add_at(Feature::hit(
            site,
            if is_fixed {
                index.min(MAX_HITS - 1)
            } else {
                index.min(2)
            },
        ));
    }
    if let Some((dividend, divisor)) = division(term, operands) {
        note_division(features, site, &dividend, &divisor);
    }
    if let (TermKind::Matches(_, regex), [Value::Text(text)]) = (&term.kind, operands) {
        near_match::note(features, site, regex, text);
    }
    let mut add = |tier, code: u8| features.add_at(Feature::at(tier, site, code));
    match (&term.kind, operands) {
        (TermKind::Compare(..), [item, low, high]) => {
            add(Tier::Edge, (10 + offset(item, low)) as u8);
            add(Tier::Edge, (15 + offset(item, high)) as u8);
        }
        (TermKind::Compare(Comparison::In | Comparison::NotIn, ..), _) => {}
        (TermKind::Compare(..), [Value::Text(left), Value::Text(right)]) => {
            add(Tier::Edge, 8 + text_likeness(left, right))
        }
        (TermKind::Compare(..), [left @ (Value::Int(_) | Value::Real(_)), right]) => {
            if let Some(class) = remoteness(left, right) {
                add(Tier::Shape, 32 + class);
            }
            features.add_at(Feature::offset(site, offset(left, right)));
        }
        (TermKind::Index(_, index), [_, Value::Int(at)]) if survey.varies(index.site) => {
            let is_table = table(survey, term, operands).is_some();
            let most = if is_table { MAX_HITS as u64 - 1 } else { 1 };
            features.add_at(Feature::hit(
                site,
                at.saturated().unsigned_abs().min(most) as usize,
            ));
        }
        (
            TermKind::Builtin(Builtin::Floor | Builtin::Ceil | Builtin::Round, _),
            [Value::Real(real)],
        ) => {
            let fraction = (&**real - &real.floor().into()).to_f64();
            let class = [0.0, 0.1, 0.4, 0.5, 0.6, 0.9]
                .into_iter()
                .filter(|limit| fraction > *limit)
                .count() as u8;
            add(
                Tier::Edge,
                32 + class + 7 * u8::from(real.numerator().is_negative()),
            );
            add(Tier::Shape, 8 + size_class(result));
        }
        (TermKind::Compare(..), [Value::List(left), Value::List(right)]) => {
            add(Tier::Edge, 8 + likeness(left, right))
        }
        (TermKind::Builtin(builtin @ (Builtin::All | Builtin::Any), _), [Value::List(items)]) => {
            let decisive = Value::from(*builtin == Builtin::Any);
            let mut places = (0..items.len()).filter(|at| items[*at] == decisive);
            if let (Some(only), None) = (places.next(), places.next()) {
                let place = u8::from(only > 0) + u8::from(only + 1 == items.len());
                add(
                    Tier::Edge,
                    8 + 3 * place + u8::from(items.len() > 3) + u8::from(items.len() > 20),
                );
            }
        }
        // A program that cuts off `0.29 * 100` gets 28.
        (TermKind::Arithmetic(Arithmetic::Multiply, ..), [Value::Real(a), Value::Real(b)]) => {
            if let Value::Real(product) = result
                && *product.denominator() == Int::ONE
            {
                let (a, b, size) = (a.to_f64(), b.to_f64(), product.to_f64().abs());
                let falls_short = [
                    (a * b).abs() < size,
                    f64::from((a as f32 * b as f32).abs()) < size,
                ];
                add(
                    Tier::Edge,
                    32 + u8::from(falls_short[0]) + 2 * u8::from(falls_short[1]),
                );
            }
            add(Tier::Shape, 8 + size_class(result));
        }
        (TermKind::Widen(_), _) => {}
        _ => add(Tier::Shape, 8 + size_class(result)),
    }
}

/// The operands of a division of whole numbers, whatever becomes of the remainder.
pub fn division(term: &Term, operands: &[Value]) -> Option<(Int, Int)> {
    let whole = |number: &Value| match number {
        Value::Real(real) => (*real.denominator() == Int::ONE).then(|| real.numerator().clone()),
        _ => number.int().ok().cloned(),
    };
    match (&term.kind, operands) {
        (
            TermKind::Arithmetic(
                Arithmetic::Divide | Arithmetic::FloorDivide | Arithmetic::Modulo,
                ..,
            )
            | TermKind::Builtin(Builtin::Quot | Builtin::Rem, _),
            [dividend, divisor],
        ) => whole(dividend).zip(whole(divisor)),
        _ => None,
    }
}

/// A quotient steps up at each multiple of the divisor, and the first step is often treated apart.
fn note_division(features: &mut Features, site: Site, dividend: &Int, divisor: &Int) {
    let Some((times, rest)) = dividend.abs().quot_rem(&divisor.abs()) else {
        return;
    };
    let signs = u8::from(dividend.is_negative()) + 2 * u8::from(divisor.is_negative());
    features.add_at(Feature::at(
        Tier::Edge,
        site,
        32 + 2 * signs + u8::from(rest.is_zero()),
    ));
    if rest.is_zero() && times.bits() > 2 {
        features.add_at(Feature::at(
            Tier::Shape,
            site,
            54 + (times.saturated() % 4) as u8,
        ));
    }
    let next = &times + &Int::ONE;
    let steps = [
        (0, rest.is_zero(), &times),
        (1, rest == Int::ONE, &times),
        (-1, &rest + &Int::ONE == divisor.abs(), &next),
    ];
    for (offset, _, times) in steps
        .into_iter()
        .filter(|(_, is_there, times)| *is_there && !times.is_zero() && signs == 0)
    {
        features.add_at(Feature::step(site, offset, *times != Int::ONE));
    }
}

/// The length of what an `in`, `find` or index looks into, if that is the same in every run.
pub(super) fn table(survey: &Survey<'_>, term: &Term, operands: &[Value]) -> Option<usize> {
    let (source, value) = match (&term.kind, operands) {
        (TermKind::Compare(Comparison::In | Comparison::NotIn, _, source), [_, value])
        | (TermKind::Index(source, _), [value, _]) => (&**source, value),
        (TermKind::Builtin(Builtin::Find, arguments), [value, _]) => (&arguments[0], value),
        _ => return None,
    };
    match value {
        _ if survey.varies(source.site) => None,
        Value::List(items) => Some(items.len()),
        text => Some(text.weight()),
    }
}

/// What an `in` or `find` looks for, and where.
pub fn haystack<'v>(term: &Term, operands: &'v [Value]) -> Option<(&'v Value, &'v Value)> {
    match (&term.kind, operands) {
        (TermKind::Compare(Comparison::In | Comparison::NotIn, ..), [item, candidates])
        | (TermKind::Builtin(Builtin::Find, _), [candidates, item]) => Some((item, candidates)),
        _ => None,
    }
}

fn position(item: &Value, candidates: &Value) -> Option<usize> {
    match (item, candidates) {
        (_, Value::List(list)) => list.iter().position(|candidate| candidate == item),
        (Value::Text(part), Value::Text(whole)) => whole.find(&**part),
        _ => None,
    }
}

/// 0 for equal numbers, ±1 for neighbours among generated ones, else ±2.
pub(super) fn offset(left: &Value, right: &Value) -> i8 {
    if let (Value::Int(left), Value::Int(right)) = (left, right) {
        return (left - right).saturated().clamp(-2, 2) as i8;
    }
    let (Ok(a), Ok(b)) = (left.real(), right.real()) else {
        return 2;
    };
    let unit = Grid::around(left)
        .value(Int::ONE)
        .real()
        .unwrap_or_else(|_| Real::from(Int::ONE));
    a.cmp(&b) as i8 * if (&a - &b).abs() <= unit { 1 } else { 2 }
}

/// On which side and how far apart two numbers are for their size, if that is not small; below 8.
/// A threshold with a wrong digit shows only at some distances.
fn remoteness(left: &Value, right: &Value) -> Option<u8> {
    let rough = |value: &Value| match value {
        Value::Real(real) => real.to_f64(),
        _ => value.int().map_or(0.0, Int::to_f64),
    };
    let (left, right) = (rough(left), rough(right));
    let share = (left - right).abs() / left.abs().max(right.abs());
    let class = [0.1, 0.5, 0.9]
        .into_iter()
        .filter(|limit| share > *limit)
        .count() as u8;
    (left.abs().max(right.abs()) > 40.0 && left != 0.0 && right != 0.0)
        .then_some(2 * class + u8::from(left < right))
}

fn text_likeness(left: &str, right: &str) -> u8 {
    if left != right && left.eq_ignore_ascii_case(right) {
        3
    } else {
        likeness(left.as_bytes(), right.as_bytes())
    }
}

/// How two sequences are equal, nearly equal or unequal; below 24.
fn likeness<T: Ord>(left: &[T], right: &[T]) -> u8 {
    let length = left.len();
    let parity = (length % 2) as u8;
    let differs = |at: &usize| left[*at] != right[*at];
    if left == right {
        return if length > 2 { 1 + parity } else { 0 };
    } else if left.starts_with(right) || right.starts_with(left) {
        return 4 + u8::from(length > right.len());
    } else if length == right.len() && length > 2 && (0..length).filter(differs).count() <= 2 {
        let place = match (0..length).find(differs) {
            Some(0) => 0,
            Some(at) if at == length - 1 => 1,
            Some(at) if at + 1 == length / 2 => 2,
            _ => 3,
        };
        return 8 + 2 * place + parity;
    }
    6 + u8::from(left < right)
}

/// Below 24.
fn size_class(value: &Value) -> u8 {
    match value {
        Value::Int(int) if int.is_negative() => u8::from(int.bits() > 1),
        Value::Int(int) => {
            2 + [1, 2, 3, 5, 9, 17, 21, 33, 54, 65]
                .iter()
                .filter(|bits| int.bits() >= **bits)
                .count() as u8
        }
        Value::Real(real) => {
            let size = real.to_f64();
            let class = [
                size > -1.0,
                size >= 0.0,
                size > 0.0,
                size >= 1.0,
                size >= 1000.0,
            ]
            .into_iter()
            .filter(|is| *is)
            .count();
            2 * class as u8 + u8::from(*real.denominator() == Int::ONE)
        }
        Value::Bool(_) => 0,
        Value::Text(text) => text.len().min(2) as u8,
        Value::List(items) => items.len().min(3) as u8,
    }
}

//! The features of the values that terms take.

use super::feature::{Aspect, Feature, Features, MAX_HITS, Tier};
use super::near_match;
use crate::ir::{Arithmetic, Builtin, Comparison, Int, Real, Site, Term, TermKind, Value};
use crate::search::generate::grid::Grid;
use crate::search::generate::static_facts::{StaticFacts, is_division};

pub(super) fn note(
    facts: &StaticFacts<'_>,
    features: &mut Features,
    term: &Term,
    operands: &[Value],
    result: &Value,
) {
    let site = term.site;
    if let Value::Bool(truth) = result {
        features.add_at(Feature::truth(facts, site, *truth));
    }
    let result_kind = || Feature::at(Tier::Shape, site, Aspect::Kind, size_class(result));
    if operands.is_empty() {
        if let TermKind::Comprehension { .. } | TermKind::Slice { .. } | TermKind::Helper(..) =
            term.kind
        {
            features.add_at(result_kind());
        }
        return;
    }
    features.add_at(Feature::reached(site));
    // Each entry of a fixed table counts, but of a list that varies only the first few.
    let hit = |index: usize, last: usize| {
        let last = table(facts, term, operands).map_or(last, |_| MAX_HITS - 1);
        Feature::hit(site, index.min(last))
    };
    if let Some(index) = haystack(term, operands).and_then(|(item, all)| position(item, all)) {
        features.add_at(hit(index, 2));
    }
    if let Some((dividend, divisor)) = division(term, operands) {
        note_division(features, site, &dividend, &divisor);
    }
    if let (TermKind::Matches(_, regex), [Value::Text(text)]) = (&term.kind, operands) {
        near_match::note(features, site, regex, text);
    }
    let edge = |aspect, class| Feature::at(Tier::Edge, site, aspect, class);
    let mut add = |feature| features.add_at(feature);
    match (&term.kind, operands) {
        (TermKind::Compare(..), [item, low, high]) => {
            add(edge(Aspect::Kind, (2 + offset(item, low)) as u8));
            add(edge(Aspect::Detail, (2 + offset(item, high)) as u8));
        }
        (TermKind::Compare(Comparison::In | Comparison::NotIn, ..) | TermKind::Widen(_), _) => {}
        (TermKind::Compare(..), [Value::Text(left), Value::Text(right)]) => {
            add(edge(Aspect::Kind, text_likeness(left, right)))
        }
        (TermKind::Compare(..), [Value::List(left), Value::List(right)]) => {
            add(edge(Aspect::Kind, likeness(left, right)))
        }
        (TermKind::Compare(..), [left @ (Value::Int(_) | Value::Real(_)), right]) => {
            if let Some(class) = remoteness(left, right) {
                add(Feature::at(Tier::Shape, site, Aspect::Detail, class));
            }
            add(Feature::offset(site, offset(left, right)));
        }
        (TermKind::Index(_, index), [_, Value::Int(at)]) if facts.varies(index.site) => {
            add(hit(at.saturated().unsigned_abs() as usize, 1));
        }
        (
            TermKind::Builtin(Builtin::Floor | Builtin::Ceil | Builtin::Round, _),
            [Value::Real(x)],
        ) => {
            let fraction = (&**x - &x.floor().into()).to_f64();
            let class = [0.0, 0.1, 0.4, 0.5, 0.6, 0.9].partition_point(|limit| fraction > *limit);
            let sign = u8::from(x.numerator().is_negative());
            add(edge(Aspect::Detail, 2 * class as u8 + sign));
            add(result_kind());
        }
        // One element alone decides: first, inside or last, in a short, longer or long list.
        (TermKind::Builtin(builtin @ (Builtin::All | Builtin::Any), _), [Value::List(items)]) => {
            let decisive = Value::from(*builtin == Builtin::Any);
            let mut places = (0..items.len()).filter(|at| items[*at] == decisive);
            if let (Some(only), None) = (places.next(), places.next()) {
                let place = u8::from(only > 0) + u8::from(only + 1 == items.len());
                let length = u8::from(items.len() > 3) + u8::from(items.len() > 20);
                add(edge(Aspect::Kind, 3 * place + length));
            }
        }
        // A program that cuts off `0.29 * 100` gets 28.
        (TermKind::Arithmetic(Arithmetic::Multiply, ..), [Value::Real(a), Value::Real(b)]) => {
            if let Value::Real(product) = result
                && *product.denominator() == Int::ONE
            {
                let (a, b, size) = (a.to_f64(), b.to_f64(), product.to_f64().abs());
                let short_as_double = u8::from((a * b).abs() < size);
                let short_as_float = u8::from(f64::from((a as f32 * b as f32).abs()) < size);
                add(edge(Aspect::Detail, 2 * short_as_float + short_as_double));
            }
            add(result_kind());
        }
        _ => add(result_kind()),
    }
}

/// The operands of a division of whole numbers, whatever becomes of the remainder.
pub fn division(term: &Term, operands: &[Value]) -> Option<(Int, Int)> {
    let whole = |number: &Value| {
        if let Value::Real(real) = number {
            return (*real.denominator() == Int::ONE).then(|| real.numerator().clone());
        }
        number.int().ok().cloned()
    };
    is_division(term).then(|| whole(&operands[0]).zip(whole(&operands[1])))?
}

/// A quotient steps up at each multiple of the divisor, and the first step is often treated apart.
fn note_division(features: &mut Features, site: Site, dividend: &Int, divisor: &Int) {
    let Some((times, rest)) = dividend.abs().quot_rem(&divisor.abs()) else {
        return;
    };
    let signs = u8::from(dividend.is_negative()) + 2 * u8::from(divisor.is_negative());
    let class = 2 * signs + u8::from(rest.is_zero());
    features.add_at(Feature::at(Tier::Edge, site, Aspect::Detail, class));
    if rest.is_zero() && times.bits() > 2 {
        let class = (times.saturated() % 4) as u8;
        features.add_at(Feature::at(Tier::Shape, site, Aspect::Quotient, class));
    }
    let next = &times + &Int::ONE;
    let places = [
        (0, rest.is_zero(), &times),
        (1, rest == Int::ONE, &times),
        (-1, &rest + &Int::ONE == divisor.abs(), &next),
    ];
    for (offset, is_there, times) in places {
        if is_there && !times.is_zero() && signs == 0 {
            features.add_at(Feature::multiple(site, offset, *times != Int::ONE));
        }
    }
}

/// The length of what an `in`, `find` or index looks into, if that is the same in every run.
pub(super) fn table(facts: &StaticFacts<'_>, term: &Term, operands: &[Value]) -> Option<usize> {
    let (source, value) = match (&term.kind, operands) {
        (TermKind::Compare(Comparison::In | Comparison::NotIn, _, source), [_, value])
        | (TermKind::Index(source, _), [value, _]) => (&**source, value),
        (TermKind::Builtin(Builtin::Find, arguments), [value, _]) => (&arguments[0], value),
        _ => return None,
    };
    let length = if let Value::List(items) = value {
        items.len()
    } else {
        value.weight()
    };
    (!facts.varies(source.site)).then_some(length)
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
    let unit = Grid::around(left).value(Int::ONE).real();
    let unit = unit.unwrap_or_else(|_| Real::from(Int::ONE));
    a.cmp(&b) as i8 * if (&a - &b).abs() <= unit { 1 } else { 2 }
}

/// On which side and how far apart two numbers are for their size, if that is not small; below 8.
/// A threshold with a wrong digit shows only at some distances.
fn remoteness(left: &Value, right: &Value) -> Option<u8> {
    let rough = |value: &Value| {
        if let Value::Real(real) = value {
            return real.to_f64();
        }
        value.int().map_or(0.0, Int::to_f64)
    };
    let (left, right) = (rough(left), rough(right));
    let share = (left - right).abs() / left.abs().max(right.abs());
    let class = [0.1, 0.5, 0.9].partition_point(|limit| share > *limit) as u8;
    (left.abs().max(right.abs()) > 40.0 && left != 0.0 && right != 0.0)
        .then_some(2 * class + u8::from(left < right))
}

/// As [`likeness`], whose spare class is for texts that differ only in case.
fn text_likeness(left: &str, right: &str) -> u8 {
    if left != right && left.eq_ignore_ascii_case(right) {
        3
    } else {
        likeness(left.as_bytes(), right.as_bytes())
    }
}

/// Two sequences are equal (0 to 2), one begins the other (4, 5), they are far apart (6, 7), or they
/// differ in a place or two: first, last, in the middle or elsewhere (8 to 15). Odd and even lengths
/// count apart, since a test for palindromes often gets one of them wrong.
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

/// A class of [`Aspect::Kind`] by sign and size.
fn size_class(value: &Value) -> u8 {
    match value {
        Value::Int(int) if int.is_negative() => u8::from(int.bits() > 1),
        Value::Int(int) => {
            2 + [1, 2, 3, 5, 9, 17, 21, 33, 54, 65].partition_point(|it| *it <= int.bits()) as u8
        }
        Value::Real(real) => {
            let size = real.to_f64();
            let class = [-1.0, 0.0].partition_point(|limit| size > *limit)
                + [0.0, 1.0, 1000.0].partition_point(|limit| size >= *limit);
            2 * class as u8 + u8::from(*real.denominator() == Int::ONE)
        }
        Value::Bool(_) => 0,
        Value::Text(text) => text.len().min(2) as u8,
        Value::List(items) => items.len().min(3) as u8,
    }
}

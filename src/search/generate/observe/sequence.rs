//! The features of several values together: their order, their ties, their signs.

use std::hash::Hash;
use std::mem::discriminant;

use super::feature::{Features, Tier, bucket, hash};
use crate::ir::{Int, Site, Type, Value, VariableId};
use crate::search::generate::line::Line;
use crate::search::generate::static_facts::StaticFacts;
use crate::semantics::{Domain, Memory};

/// For the history of each variable, and for the numbers that are read once each.
pub(super) fn note_histories(
    facts: &StaticFacts<'_>,
    features: &mut Features,
    memory: &Memory,
    lines: &[Line],
) {
    let mut singles = Vec::new();
    for (index, variable) in facts.spec.variables.iter().enumerate() {
        let id = VariableId(index);
        let history = memory.history(id);
        if !matches!(variable.ty, Type::List(_)) {
            note(features, id, history);
        }
        // The last value often only ends the loop, and hides what the others have in common.
        if history.len() > 2 && facts.ends_loops(id) {
            let others = &history[..history.len() - 1];
            note(features, (id, "but the last"), others);
        }
        if history.len() == 1 && variable.ty.is_number() && !facts.is_counter(id) {
            singles.push(history[0].clone());
        }
    }
    if lines.len() > 1 && singles.len() > 1 {
        note(features, "singles", &singles);
    }
}

pub(super) fn note(features: &mut Features, key: impl Hash, values: &[Value]) {
    let key = hash(key);
    features.add(Tier::Shape, (key, "length", bucket(values.len())));
    let [first, .., last] = values else { return };
    if values
        .iter()
        .any(|it| discriminant(it) != discriminant(first))
    {
        return;
    }
    let is_pair = values.len() == 2;
    let shape_if = |holds| if holds { Tier::Shape } else { Tier::Extra };
    let signs: Vec<_> = values.iter().filter_map(sign).collect();
    if values.len() <= 3 && !signs.is_empty() {
        features.add(Tier::Shape, (key, "order", ranks(values)));
        features.add(shape_if(is_pair), (key, "signs", &signs));
    }
    if let [Value::Int(a), Value::Int(b)] = values {
        let divides = |a: &Int, b: &Int| b.quot_rem(a).is_some_and(|(_, rest)| rest.is_zero());
        let parities = [a, b].map(|it| divides(&2.into(), it));
        features.add(Tier::Shape, (key, "parities", parities));
        let multiples = (divides(a, b), divides(b, a), a.gcd(b) == Int::ONE);
        features.add(Tier::Extra, (key, "multiples", multiples));
    }
    let mut sorted: Vec<_> = values.iter().collect();
    sorted.sort();
    let (least, most) = (sorted[0], sorted[sorted.len() - 1]);
    if values.len() == 4 && !signs.is_empty() {
        for (end, extreme) in [least, most].into_iter().enumerate() {
            let places = [0, 1, 2, 3].map(|at| values[at] == *extreme);
            features.add(Tier::Shape, (key, "tied", end, places));
        }
    }
    let mut ties = sorted
        .windows(2)
        .filter(|pair| pair[0] == pair[1])
        .peekable();
    let has_tie = ties.peek().is_some();
    // Java's `==` on `Integer` and Python's `is` are right only for small numbers.
    let has_large_tie = ties.any(|tie| matches!(tie[0], Value::Int(int) if int.bits() > 8));
    let has_tie_in_a_row = values.windows(2).any(|pair| pair[0] == pair[1]);
    let (tied_least, tied_most) = (sorted[1] == least, sorted[sorted.len() - 2] == most);
    let all = |wanted| !signs.is_empty() && signs.iter().all(|sign| *sign == wanted);
    let has_inner_zero = signs.iter().skip(1).rev().skip(1).any(|sign| *sign == 0);
    let properties = [
        ("all equal", least == most),
        ("all distinct", !has_tie),
        ("a tie in a row", has_tie_in_a_row && least != most),
        ("only ties apart", has_tie && !has_tie_in_a_row),
        ("a large tie", has_large_tie),
        ("least tied", tied_least && !tied_most),
        ("greatest tied", tied_most && !tied_least),
        ("rising", values.is_sorted_by(|a, b| a < b)),
        ("falling", values.is_sorted_by(|a, b| a > b)),
        ("greatest first", first == most && !tied_most),
        ("greatest last", last == most && !tied_most),
        ("greatest inside", first != most && last != most),
        ("least first", first == least && !tied_least),
        ("least last", last == least && !tied_least),
        ("least inside", first != least && last != least),
        ("all negative", all(-1)),
        ("all zero", all(0)),
        ("all positive", all(1)),
        ("both signs", signs.contains(&-1) && signs.contains(&1)),
        ("zero first", signs.first() == Some(&0) && !all(0)),
        ("zero inside", has_inner_zero && !all(0)),
    ];
    features.add_each(shape_if(!is_pair), (key, is_pair), &properties);
}

/// For each value, how many are smaller.
pub(super) fn ranks(values: &[Value]) -> Vec<usize> {
    let rank = |value| values.iter().filter(|other| *other < value).count();
    values.iter().map(rank).collect()
}

fn sign(value: &Value) -> Option<i8> {
    if let Value::Real(real) = value {
        return Some(real.numerator().cmp(&Int::ZERO) as i8);
    }
    Some(value.int().ok()?.cmp(&Int::ZERO) as i8)
}

/// How a line of free text or one number relates to the few lines before it.
pub(super) fn note_likeness(features: &mut Features, site: Site, line: &Line, before: &[Line]) {
    let ([value], [domain]) = (&line.values[..], &line.domains[..]) else {
        return;
    };
    for (distance, earlier) in before.iter().rev().take(3).enumerate() {
        let properties: &[_] = match (value, &earlier.values[..], domain) {
            (_, _, Domain::OneOf(_)) => continue,
            (_, [other], _) if value == other => &[("equal", true)],
            (Value::Text(text), [Value::Text(other)], _) => &[
                ("in another case", text.eq_ignore_ascii_case(other)),
                ("extended", text.starts_with(&**other)),
                ("cut short", other.starts_with(&**text)),
            ],
            (Value::Int(int), [Value::Int(other)], _) => &[("opposite", *int == -other)],
            _ => continue,
        };
        let key = (site, earlier.site, line.valid, distance.min(1));
        features.add_each(Tier::Shape, key, properties);
    }
}

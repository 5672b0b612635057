//! The features of several values together: their order, their ties, their signs.

use std::hash::Hash;

use super::feature::{Features, Tier, bucket, hash};
use crate::ir::{Int, Site, Type, Value, VariableId};
use crate::search::generate::step::Step;
use crate::search::generate::survey::Survey;
use crate::semantics::{Domain, Memory};

pub(super) fn note_histories(
    survey: &Survey<'_>,
    features: &mut Features,
    memory: &Memory,
    steps: &[Step],
) {
    let mut singles = Vec::new();
    for (index, variable) in survey.spec.variables.iter().enumerate() {
        let id = VariableId(index);
        let history = memory.history(id);
        if !matches!(variable.ty, Type::List(_)) {
            note(features, id, history);
        }
        // The last value often only ends the loop, and hides what the others have in common.
        if history.len() > 2 && survey.ends_loops(id) {
            note(
                features,
                (id, "but the last"),
                &history[..history.len() - 1],
            );
        }
        if history.len() == 1 && variable.ty.is_number() && !survey.is_counter(id) {
            singles.push(history[0].clone());
        }
    }
    if steps.len() > 1 && singles.len() > 1 {
        note(features, "singles", &singles);
    }
}

pub(super) fn note(features: &mut Features, key: impl Hash, values: &[Value]) {
    let key = hash(key);
    features.add(Tier::Shape, (key, "length", bucket(values.len())));
    let [first, .., last] = values else { return };
    if values
        .iter()
        .any(|value| std::mem::discriminant(value) != std::mem::discriminant(first))
    {
        return;
    }
    let signs: Vec<_> = values.iter().filter_map(sign).collect();
    if values.len() <= 3 && !signs.is_empty() {
        features.add(Tier::Shape, (key, "order", ranks(values)));
        features.add(
            if values.len() == 2 {
                Tier::Shape
            } else {
                Tier::Extra
            },
            (key, "signs", &signs),
        );
        if let [Value::Int(a), Value::Int(b)] = values {
            let divides = |a: &Int, b: &Int| b.quot_rem(a).is_some_and(|(_, rest)| rest.is_zero());
            features.add(
                Tier::Shape,
                (
                    key,
                    "parities",
                    divides(&2.into(), a),
                    divides(&2.into(), b),
                ),
            );
            features.add(
                Tier::Extra,
                (
                    key,
                    "multiples",
                    divides(a, b),
                    divides(b, a),
                    a.gcd(b) == Int::ONE,
                ),
            );
        }
    }
    let mut sorted: Vec<_> = values.iter().collect();
    sorted.sort();
    let (least, most) = (sorted[0], sorted[sorted.len() - 1]);
    if values.len() == 4 && !signs.is_empty() {
        for (end, extreme) in [least, most].into_iter().enumerate() {
            features.add(
                Tier::Shape,
                (
                    key,
                    "tied",
                    end,
                    [0, 1, 2, 3].map(|at| values[at] == *extreme),
                ),
            );
        }
    }
    let ties = || {
        sorted
            .windows(2)
            .filter(|pair| pair[0] == pair[1])
            .map(|pair| pair[0])
    };
    let has_neighbouring_tie = values.windows(2).any(|pair| pair[0] == pair[1]);
    let (tied_least, tied_most) = (sorted[1] == least, sorted[sorted.len() - 2] == most);
    let all = |wanted| !signs.is_empty() && signs.iter().all(|sign| *sign == wanted);
    let facts = [
        least == most,
        ties().next().is_none(),
        has_neighbouring_tie && least != most,
        ties().next().is_some() && !has_neighbouring_tie,
        ties().any(|tie| matches!(tie, Value::Int(int) if int.bits() > 8)),
        tied_least && !tied_most,
        tied_most && !tied_least,
        values.is_sorted_by(|a, b| a < b),
        values.is_sorted_by(|a, b| a > b),
        first == most && !tied_most,
        last == most && !tied_most,
        first != most && last != most,
        first == least && !tied_least,
        last == least && !tied_least,
        first != least && last != least,
        all(-1),
        all(0),
        all(1),
        signs.contains(&-1) && signs.contains(&1),
        signs.first() == Some(&0) && !all(0),
        signs.iter().skip(1).rev().skip(1).any(|sign| *sign == 0) && !all(0),
    ];
    features.add_facts(
        if values.len() > 2 {
            Tier::Shape
        } else {
            Tier::Extra
        },
        (key, values.len() > 2),
        &facts,
    );
}

/// For each value, how many are smaller.
pub(super) fn ranks(values: &[Value]) -> Vec<usize> {
    values
        .iter()
        .map(|value| values.iter().filter(|other| *other < value).count())
        .collect()
}

fn sign(value: &Value) -> Option<i8> {
    match value {
        Value::Int(int) => Some(int.cmp(&Int::ZERO) as i8),
        Value::Real(real) => Some(real.numerator().cmp(&Int::ZERO) as i8),
        _ => None,
    }
}

/// How a line of free text or one number relates to the few lines before it.
pub(super) fn note_likeness(features: &mut Features, site: Site, step: &Step, before: &[Step]) {
    let ([value], [domain]) = (&step.values[..], &step.domains[..]) else {
        return;
    };
    for (distance, earlier) in before.iter().rev().take(3).enumerate() {
        let facts = match (value, &earlier.values[..], domain) {
            (_, _, Domain::OneOf(_)) => continue,
            (Value::Text(text), [Value::Text(other)], _) if text != other => [
                false,
                text.eq_ignore_ascii_case(other),
                text.starts_with(&**other),
                other.starts_with(&**text),
            ],
            (Value::Int(int), [Value::Int(other)], _) if int != other => {
                [false, *int == -other, false, false]
            }
            (_, [other], _) => [value == other, false, false, false],
            _ => continue,
        };
        features.add_facts(
            Tier::Shape,
            (site, earlier.site, step.valid, distance.min(1)),
            &facts,
        );
    }
}

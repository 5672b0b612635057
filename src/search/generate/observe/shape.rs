//! The features of single input values.

use super::fairness::{LINE_LENGTH, WORD_LENGTH};
use super::feature::{Features, Tier, bucket, hash};
use super::sequence;
use crate::ir::{Int, LocalId, Real, Value};
use crate::search::generate::survey::Survey;
use crate::semantics::Domain;

/// Every value of a set of at most this size is tried.
const FEW: i64 = 16;

/// `key` is the field, and whether its line is valid.
pub(super) fn note(
    survey: &Survey<'_>,
    features: &mut Features,
    key: (LocalId, bool),
    value: &Value,
    domain: &Domain,
) {
    let (_, is_valid) = key;
    match (value, domain) {
        (Value::List(items), Domain::List { element, .. }) => {
            items
                .iter()
                .for_each(|item| note(survey, features, key, item, element));
            sequence::note(features, key, items);
        }
        _ if !is_valid => features.add(Tier::Shape, (key, outline(value, domain))),
        (_, Domain::OneOf(_) | Domain::Bool) => features.add(Tier::Edge, (key, value)),
        (Value::Int(int), Domain::Int(Some(Value::Int(low)), Some(Value::Int(high))))
            if (high - low).saturated() < FEW =>
        {
            features.add(Tier::Shape, (key, int));
        }
        (Value::Int(int), _) => note_int(survey, features, hash(key), int),
        (Value::Real(real), _) => note_real(features, hash(key), real),
        (Value::Text(text), _) => note_text(survey, features, hash(key), text),
        _ => {}
    }
}

/// A coarse kind of value, to pair with the decisions that follow it.
pub(super) fn outline(value: &Value, domain: &Domain) -> u8 {
    match (value, domain) {
        (Value::Int(int), _) => {
            (1 + int.cmp(&Int::ZERO) as i8) as u8 + if int.bits() > 10 { 3 } else { 0 }
        }
        (Value::Real(real), _) => (1 + real.numerator().cmp(&Int::ZERO) as i8) as u8,
        (Value::Text(text), Domain::Word | Domain::Line | Domain::Regex(_) | Domain::OneOf(_)) => {
            let capitals = text.bytes().filter(u8::is_ascii_uppercase).count();
            let case = match capitals {
                0 => 0,
                1 if text.starts_with(char::is_uppercase) => 1,
                _ if !text.contains(char::is_lowercase) => 2,
                _ => 3,
            };
            case + if text.contains(' ') { 4 } else { 0 }
        }
        _ => 0,
    }
}

fn note_int(survey: &Survey<'_>, features: &mut Features, key: u64, int: &Int) {
    let size = int.saturated().unsigned_abs();
    let digits = size.checked_ilog10().map_or(0, |log| log + 1);
    let length = if int.is_negative() || digits > 10 {
        100 + digits.div_ceil(3)
    } else {
        digits
    };
    features.add(Tier::Shape, (key, int.is_negative(), length));
    features.add(Tier::Shape, (key, int.is_negative(), size % 2, ()));
    if size <= 2 {
        features.add(Tier::Edge, (key, int));
    }
    if survey.uses_digits && size > 9 {
        let numeral = size.to_string();
        let is_odd_square = size % 2 == 1 && size.isqrt().pow(2) == size;
        let facts = [
            numeral.ends_with('0'),
            numeral.trim_end_matches('0').contains('0'),
            numeral.trim_end_matches('0') == "1",
            numeral.bytes().all(|digit| digit == b'9'),
            size.is_power_of_two(),
            is_odd_square && size < 100,
            is_odd_square && size > 100 && !size.is_multiple_of(3) && !size.is_multiple_of(5),
            numeral.bytes().eq(numeral.bytes().rev()),
        ];
        features.add_facts(Tier::Shape, (key, "digits"), &facts);
        numeral
            .bytes()
            .for_each(|digit| features.add(Tier::Extra, (key, digit)));
    }
}

fn note_real(features: &mut Features, key: u64, real: &Real) {
    let is_negative = real.numerator().is_negative();
    features.add(Tier::Shape, (key, is_negative, real.places()));
    features.add(
        Tier::Shape,
        (
            key,
            is_negative,
            real.abs().floor().bits().div_ceil(3),
            real.numerator().is_zero(),
        ),
    );
}

fn note_text(survey: &Survey<'_>, features: &mut Features, key: u64, text: &str) {
    let bytes = text.as_bytes();
    let class = |byte: &u8| match byte {
        b'a'..=b'z' => 0,
        b'A'..=b'Z' => 1,
        b'0'..=b'9' => 2,
        b' ' => 3,
        _ => 4,
    };
    features.add(Tier::Shape, (key, "length", bucket(text.len())));
    features.add(Tier::Shape, (key, "first", bytes.first().map(class)));
    features.add(Tier::Shape, (key, "last", bytes.last().map(class)));
    let (mut characters, mut pairs) = (0u128, 0u32);
    for (at, byte) in bytes.iter().enumerate() {
        if characters & 1 << (byte & 127) == 0 {
            characters |= 1 << (byte & 127);
            features.add(Tier::Shape, (key, byte));
        }
        pairs |= bytes
            .get(at + 1)
            .map_or(0, |next| 1 << (5 * class(byte) + class(next)));
    }
    (0..25)
        .filter(|pair| pairs & 1 << pair != 0)
        .for_each(|pair| features.add(Tier::Shape, (key, "pair", pair)));
    let words = text.split_whitespace().count();
    let facts = [
        text.len() == WORD_LENGTH,
        text.len() == LINE_LENGTH,
        words == 1,
        words == 2,
        words > 5,
        words > 1 && bytes.get(1) == Some(&b' '),
        words > 1 && bytes[bytes.len() - 2] == b' ',
        bytes.windows(2).any(|pair| pair[0] == pair[1]),
        bytes
            .windows(3)
            .any(|three| three[0] == three[1] && three[1] == three[2]),
        bytes.chunk_by(u8::eq).any(|run| run.len() >= 10),
        bytes.len() > 1 && bytes.first() == bytes.last(),
        !text.contains(char::is_alphabetic),
    ];
    features.add_facts(Tier::Shape, (key, "text"), &facts);
    note_literals(survey, features, key, text);
}

fn note_literals(survey: &Survey<'_>, features: &mut Features, key: u64, text: &str) {
    let lower = text.to_ascii_lowercase();
    let mut present = 0;
    for (index, literal) in survey
        .texts
        .iter()
        .enumerate()
        .filter(|(_, literal)| literal.len() <= text.len())
    {
        let count = if text.contains(literal.as_str()) {
            text.matches(literal.as_str()).count()
        } else {
            0
        };
        if count == 0 {
            if lower != text && lower.contains(literal.as_str()) {
                features.add(Tier::Shape, (key, "other case", index.min(3)));
            }
            continue;
        }
        present += 1;
        let (starts, ends) = (
            text.starts_with(literal.as_str()),
            text.ends_with(literal.as_str()),
        );
        features.add(Tier::Shape, (key, "literal", index));
        // With many literals, the ways to place one are tried for some and not for each.
        let facts = [
            count == 1 && starts && ends,
            starts && !ends,
            ends && !starts,
            !starts && !ends,
            count > 1,
        ];
        features.add_facts(Tier::Shape, (key, "placed", index.min(3)), &facts);
    }
    features.add(Tier::Shape, (key, "literals", present.min(3)));
}

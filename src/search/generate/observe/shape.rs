//! The features of single input values.

use super::feature::{Features, Tier, bucket, hash};
use super::sequence;
use crate::ir::{Int, LocalId, Real, Value};
use crate::search::generate::fairness::{LINE_LENGTH, WORD_LENGTH};
use crate::search::generate::static_facts::StaticFacts;
use crate::semantics::Domain;

/// Every value of a set of at most this size is tried.
const FEW: i64 = 16;

/// `key` is the field, and whether its line is valid.
pub(super) fn note(
    facts: &StaticFacts<'_>,
    features: &mut Features,
    key: (LocalId, bool),
    value: &Value,
    domain: &Domain,
) {
    let (_, is_valid) = key;
    match (value, domain) {
        (Value::List(items), Domain::List { element, .. }) => {
            for item in items.iter() {
                note(facts, features, key, item, element);
            }
            sequence::note(features, key, items);
        }
        _ if !is_valid => features.add(Tier::Shape, (key, outline(value, domain))),
        (_, Domain::OneOf(_) | Domain::Bool) => features.add(Tier::Edge, (key, value)),
        (Value::Int(int), Domain::Int(Some(Value::Int(low)), Some(Value::Int(high))))
            if (high - low).saturated() < FEW =>
        {
            features.add(Tier::Shape, (key, int));
        }
        (Value::Int(int), _) => note_int(facts, features, hash(key), int),
        (Value::Real(real), _) => note_real(features, hash(key), real),
        (Value::Text(text), _) => note_text(facts, features, hash(key), text),
        (Value::Bool(_) | Value::List(_), _) => {}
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
        (Value::Text(_) | Value::Bool(_) | Value::List(_), _) => 0,
    }
}

fn note_int(facts: &StaticFacts<'_>, features: &mut Features, key: u64, int: &Int) {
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
    if facts.uses_digits && size > 9 {
        let numeral = size.to_string();
        let is_odd_square = size % 2 == 1 && size.isqrt().pow(2) == size;
        let has_small_factor = size.is_multiple_of(3) || size.is_multiple_of(5);
        let stem = numeral.trim_end_matches('0');
        let properties = [
            ("zero last", numeral.ends_with('0')),
            ("zero inside", stem.contains('0')),
            ("power of ten", stem == "1"),
            ("all nines", numeral.bytes().all(|digit| digit == b'9')),
            ("power of two", size.is_power_of_two()),
            // A search for divisors that stops short of the root takes these for primes.
            ("small square", is_odd_square && size < 100),
            ("square", is_odd_square && size > 100 && !has_small_factor),
            ("palindrome", numeral.bytes().eq(numeral.bytes().rev())),
        ];
        features.add_each(Tier::Shape, key, &properties);
        for digit in numeral.bytes() {
            features.add(Tier::Extra, (key, digit));
        }
    }
}

fn note_real(features: &mut Features, key: u64, real: &Real) {
    let is_negative = real.numerator().is_negative();
    features.add(Tier::Shape, (key, is_negative, real.places()));
    let size = real.abs().floor().bits().div_ceil(3);
    let is_zero = real.numerator().is_zero();
    features.add(Tier::Shape, (key, is_negative, size, is_zero));
}

fn note_text(facts: &StaticFacts<'_>, features: &mut Features, key: u64, text: &str) {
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
    // Bit sets of the characters met, and of the pairs of classes side by side.
    let (mut characters, mut pairs) = (0u128, 0u32);
    for (at, byte) in bytes.iter().enumerate() {
        if characters & 1 << (byte & 127) == 0 {
            characters |= 1 << (byte & 127);
            features.add(Tier::Shape, (key, byte));
        }
        pairs |= (bytes.get(at + 1)).map_or(0, |next| 1 << (5 * class(byte) + class(next)));
    }
    (0..25)
        .filter(|pair| pairs & 1 << pair != 0)
        .for_each(|pair| features.add(Tier::Shape, (key, "pair", pair)));
    let words = text.split_whitespace().count();
    let longest_run = bytes.chunk_by(u8::eq).map(<[u8]>::len).max().unwrap_or(0);
    #[rustfmt::skip]
    let properties = [
        ("longest word", text.len() == WORD_LENGTH),
        ("longest line", text.len() == LINE_LENGTH),
        ("one word", words == 1),
        ("two words", words == 2),
        ("many words", words > 5),
        ("lone letter first", words > 1 && bytes[1] == b' '),
        ("lone letter last", words > 1 && bytes[bytes.len() - 2] == b' '),
        ("doubled", longest_run >= 2),
        ("tripled", longest_run >= 3),
        ("ten alike", longest_run >= 10),
        ("ends alike", bytes.len() > 1 && bytes.first() == bytes.last()),
        ("no letter", !text.contains(char::is_alphabetic)),
    ];
    features.add_each(Tier::Shape, key, &properties);
    note_literals(facts, features, key, text);
}

fn note_literals(facts: &StaticFacts<'_>, features: &mut Features, key: u64, text: &str) {
    let lower = text.to_ascii_lowercase();
    let mut present = 0;
    let literals = facts.texts.iter().map(String::as_str).enumerate();
    for (index, literal) in literals.filter(|(_, literal)| literal.len() <= text.len()) {
        if !text.contains(literal) {
            if lower != text && lower.contains(literal) {
                features.add(Tier::Shape, (key, "other case", index.min(3)));
            }
            continue;
        }
        present += 1;
        let count = text.matches(literal).count();
        let (starts, ends) = (text.starts_with(literal), text.ends_with(literal));
        features.add(Tier::Shape, (key, "literal", index));
        // With many literals, the ways to place one are tried for some and not for each.
        let properties = [
            ("alone", count == 1 && starts && ends),
            ("at the start", starts && !ends),
            ("at the end", ends && !starts),
            ("inside", !starts && !ends),
            ("repeated", count > 1),
        ];
        features.add_each(Tier::Shape, (key, index.min(3)), &properties);
    }
    features.add(Tier::Shape, (key, "literals", present.min(3)));
}

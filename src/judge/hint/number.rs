//! Hints for output in which a number has the right value in the wrong form.

use crate::diagnostic::wording::counted;
use crate::ir::{Int, Real};
use crate::judge::case::Case;
use crate::judge::outcome::Hint;
use crate::judge::token::{Class, Token, tokens};
use crate::judge::visible::quoted;
use crate::semantics::Piece;

pub const WIDER_TYPE: &str =
    "Use a wider type, such as `long long` in C, `long` in Java or `i64` in Rust.";

/// A double holds every integer of up to so many bits.
const DOUBLE_BITS: u64 = 53;

/// About the first difference, if that is between two numbers.
pub fn hint(case: &Case) -> Option<Hint> {
    let [wanted, found] = [&case.correct, &case.actual].map(|text| {
        let tokens = tokens(text).into_iter();
        tokens.filter(|token| !token.is_blank())
    });
    let (wanted, found) = wanted.zip(found).find(|(a, b)| a != b)?;
    let is_number = |token: Token| token.class == Class::Number;
    if !is_number(wanted) || !is_number(found) {
        return None;
    }
    let (wanted, found) = (wanted.text, found.text);
    overflow(wanted, found).or_else(|| form(case, wanted, found))
}

fn overflow(wanted: &str, found: &str) -> Option<Hint> {
    let (right, wrong) = (Int::parse(wanted)?, Int::parse(found)?);
    let (shown_right, shown_wrong) = (quoted(wanted), quoted(found));
    let wraps = |bits: &u64| {
        let error = right.to_big() - wrong.to_big();
        let is_multiple = error.trailing_zeros().is_some_and(|zeros| zeros >= *bits);
        is_multiple && right.bits() >= *bits && wrong.bits() <= *bits
    };
    let text = match [64, 32].into_iter().find(wraps) {
        Some(bits) => format!(
            "{shown_wrong} is what is left of {shown_right} in a {bits}-bit integer: an overflow. {}",
            match bits {
                32 if right.bits() < 64 => WIDER_TYPE,
                _ => "Use integers of unlimited size.",
            }
        ),
        None if right != wrong
            && right.bits() > DOUBLE_BITS
            && right.to_f64() == wrong.to_f64() =>
        {
            format!(
                "{shown_wrong} is {shown_right} as rounded by floating-point arithmetic, which \
                 keeps about 16 digits. Compute with integers."
            )
        }
        None => return None,
    };
    Some(Hint::new("overflow", text))
}

fn form(case: &Case, wanted: &str, found: &str) -> Option<Hint> {
    let (shown_right, shown_wrong) = (quoted(wanted), quoted(found));
    let Some(wrong) = Real::parse(found) else {
        let (right, wrong): (f64, f64) = (wanted.parse().ok()?, found.parse().ok()?);
        return ((right - wrong).abs() <= 1e-5 * right.abs()).then(|| {
            let text = format!(
                "{shown_wrong} is the scientific notation of a floating-point number. It has to \
                 be written out, as {shown_right}."
            );
            Hint::new("scientific notation", text)
        });
    };
    let right = Real::parse(wanted)?;
    let (due, given) = (places(wanted), places(found));
    let half_unit = Real::decimal(&5.into(), due.min(given) as u32 + 1);
    let is_near = (&right - &wrong).abs() <= half_unit;
    let (topic, text) = match due {
        _ if due == given || !is_near => return None,
        0 if right == wrong => (
            "decimal for an integer",
            format!(
                "{shown_wrong} has the right value, but is printed as a decimal number where the \
                 whole number {shown_right} is expected. Compute with integers, or convert the \
                 result before printing it."
            ),
        ),
        _ if given < due && has_free_places(case) => (
            "rounded too much",
            format!(
                "{shown_wrong} is not precise enough for {shown_right}. Print more decimal places, and do not round or divide integers on the way."
            ),
        ),
        0 => return None,
        _ => (
            "number of decimal places",
            format!(
                "{shown_wrong} has {}, but exactly {due} {} expected, as in {shown_right}.",
                counted(given, "decimal place"),
                if due == 1 { "is" } else { "are" }
            ),
        ),
    };
    Some(Hint::new(topic, text))
}

fn places(numeral: &str) -> usize {
    numeral
        .split_once('.')
        .map_or(0, |(_, places)| places.len())
}

/// Whether the block has a real that may be written with any number of places.
fn has_free_places(case: &Case) -> bool {
    let alternatives = case.block.0.iter().flat_map(|output| &output.alternatives);
    let mut pieces = alternatives.flatten();
    pieces.any(|piece| matches!(piece, Piece::Real(_, format) if format.places.is_none()))
}

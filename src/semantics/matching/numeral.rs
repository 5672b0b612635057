//! Matches numerals against a real by value.

use crate::ir::{Int, Real};

/// The longest numeral looked at, beyond the digits of the expected value. Any double fits.
const SPARE_LENGTH: usize = 400;

/// The largest power of ten that is worked out exactly.
const MAX_EXPONENT: u64 = 50_000;

pub struct Target<'t> {
    value: &'t Real,
    places: Option<u32>,
    margin: Real,
    /// The value and the margin as doubles, which settle all but borderline cases quickly.
    rough: (f64, f64),
}

/// Whether the whole numeral matches the value.
pub fn is_close(numeral: &str, value: &Real, places: Option<u32>, tolerance: &Real) -> bool {
    Target::new(value, places, tolerance)
        .lengths(numeral)
        .any(|length| length == numeral.len())
}

impl<'t> Target<'t> {
    pub fn new(value: &'t Real, places: Option<u32>, tolerance: &Real) -> Self {
        let size = value.abs().max(Int::ONE.into());
        let margin = match places {
            None => tolerance * &size,
            Some(places) => {
                let half_unit = Real::decimal(&5.into(), places + 1);
                &half_unit + &(tolerance * &size.min(Int::from(100).into()))
            }
        };
        Self {
            value,
            places,
            rough: (value.to_f64(), margin.to_f64()),
            margin,
        }
    }

    /// The lengths of the beginnings of `text` that are matching numerals, ascending.
    pub fn lengths(&self, text: &str) -> impl Iterator<Item = usize> {
        let longest = SPARE_LENGTH + self.value.bits() as usize;
        let bytes = &text.as_bytes()[..text.len().min(longest)];
        // The ends of the digits that follow a mark and perhaps a sign.
        let digits = |from: usize, marks: &[u8], signs: &[u8]| {
            let skip = |at: usize, set: &[u8]| {
                at + usize::from(bytes.get(at).is_some_and(|byte| set.contains(byte)))
            };
            let marked = skip(from, marks);
            let first = skip(marked, signs);
            let count = bytes[first..]
                .iter()
                .take_while(|byte| byte.is_ascii_digit())
                .count();
            if count > 0 && (marks.is_empty() || marked > from) {
                first + 1..first + count + 1
            } else {
                from + 1..from + 1
            }
        };
        let whole = digits(0, b"", b"-");
        let fraction = if whole.is_empty() {
            whole.clone()
        } else {
            digits(whole.end - 1, b".", b"")
        };
        let exponent = if whole.is_empty() {
            whole.clone()
        } else {
            digits(fraction.end - 1, b"eE", b"+-")
        };
        let ends = match self.places {
            None => [whole, fraction, exponent],
            Some(0) => [whole, 0..0, 0..0],
            Some(places) => {
                let end = fraction.start + places as usize;
                [end - 1..end.min(fraction.end), 0..0, 0..0]
            }
        };
        ends.into_iter()
            .flatten()
            .filter(move |length| self.is_near(&text[..*length]))
    }

    fn is_near(&self, numeral: &str) -> bool {
        let (value, margin) = self.rough;
        let excess = (numeral.parse().unwrap_or(f64::NAN) - value).abs() - margin;
        if value.is_finite()
            && margin.is_finite()
            && excess.abs() > 1e-13 * (value.abs() + margin) + 1e-300
        {
            return excess < 0.0;
        }
        exact(numeral).is_some_and(|real| (&real - self.value).abs() <= self.margin)
    }
}

fn exact(numeral: &str) -> Option<Real> {
    let (mantissa, exponent) = numeral.split_once(['e', 'E']).unwrap_or((numeral, "0"));
    let (mantissa, exponent) = (Real::parse(mantissa)?, exponent.parse::<i64>().ok()?);
    let power =
        (exponent.unsigned_abs() <= MAX_EXPONENT).then_some(exponent.unsigned_abs() as u32)?;
    Some(if exponent < 0 {
        &mantissa * &Real::decimal(&Int::ONE, power)
    } else {
        mantissa.shifted(power)
    })
}

//! Unbounded integers that cost no allocation while they fit a machine word.

use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, Mul, Neg, Sub};
use std::sync::Arc;

use num_bigint::{BigInt, Sign};
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive};

use super::meter;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Int(Repr);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Repr {
    Small(i64),
    /// Never a value that fits `Small`, so that equal numbers have equal forms.
    Big(Arc<BigInt>),
}

impl Int {
    pub const ZERO: Self = Self(Repr::Small(0));
    pub const ONE: Self = Self(Repr::Small(1));

    /// Reads `[-+]?digits`.
    pub fn parse(text: &str) -> Option<Self> {
        let digits = text.strip_prefix(['-', '+']).unwrap_or(text);
        if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
            return None;
        }
        match text.parse::<i64>() {
            Ok(small) => Some(small.into()),
            Err(_) => text.parse::<BigInt>().ok().map(Self::from),
        }
    }

    pub fn to_i64(&self) -> Option<i64> {
        match self.0 {
            Repr::Small(small) => Some(small),
            Repr::Big(_) => None,
        }
    }

    /// The nearest value that fits.
    pub fn saturated(&self) -> i64 {
        self.to_i64().unwrap_or(if self.is_negative() {
            i64::MIN
        } else {
            i64::MAX
        })
    }

    pub fn to_f64(&self) -> f64 {
        match &self.0 {
            Repr::Small(small) => *small as f64,
            Repr::Big(big) => big.to_f64().unwrap_or(f64::NAN),
        }
    }

    pub fn to_big(&self) -> BigInt {
        match &self.0 {
            Repr::Small(small) => (*small).into(),
            Repr::Big(big) => (**big).clone(),
        }
    }

    /// The bits of the absolute value.
    pub fn bits(&self) -> u64 {
        meter::count(1);
        match &self.0 {
            Repr::Small(small) => u64::from(64 - small.unsigned_abs().leading_zeros()),
            Repr::Big(big) => big.bits(),
        }
    }

    pub fn is_zero(&self) -> bool {
        *self == Self::ZERO
    }

    pub fn is_negative(&self) -> bool {
        match &self.0 {
            Repr::Small(small) => *small < 0,
            Repr::Big(big) => big.sign() == Sign::Minus,
        }
    }

    pub fn abs(&self) -> Self {
        if self.is_negative() {
            -self
        } else {
            self.clone()
        }
    }

    /// The quotient rounded toward zero and its remainder, or `None` for a zero divisor.
    pub fn quot_rem(&self, divisor: &Self) -> Option<(Self, Self)> {
        if divisor.is_zero() {
            return None;
        }
        let quotient = self.combine(divisor, i64::checked_div, |a, b| a / b);
        let remainder = self - &(&quotient * divisor);
        Some((quotient, remainder))
    }

    /// The quotient rounded down and its remainder, or `None` for a zero divisor.
    pub fn div_mod(&self, divisor: &Self) -> Option<(Self, Self)> {
        let (quotient, remainder) = self.quot_rem(divisor)?;
        if remainder.is_zero() || remainder.is_negative() == divisor.is_negative() {
            Some((quotient, remainder))
        } else {
            Some((&quotient - &Self::ONE, &remainder + divisor))
        }
    }

    pub fn gcd(&self, other: &Self) -> Self {
        let small = |a: i64, b: i64| a.unsigned_abs().gcd(&b.unsigned_abs()).try_into().ok();
        self.combine(other, small, |a, b| {
            // The binary algorithm is quadratic in the longer number; one division makes it short.
            let (long, short) = if a.bits() < b.bits() { (b, a) } else { (a, b) };
            if short.bits() == 0 {
                return long.abs();
            }
            meter::count(short.bits().pow(2) / 1024);
            (long % &short).gcd(&short)
        })
    }

    pub fn pow(&self, exponent: u32) -> Self {
        match self.to_i64().and_then(|small| small.checked_pow(exponent)) {
            Some(small) => small.into(),
            None => self.to_big().pow(exponent).into(),
        }
    }

    #[inline]
    fn combine(
        &self,
        other: &Self,
        small: impl FnOnce(i64, i64) -> Option<i64>,
        big: impl FnOnce(BigInt, BigInt) -> BigInt,
    ) -> Self {
        meter::count(1);
        if let (Repr::Small(a), Repr::Small(b)) = (&self.0, &other.0)
            && let Some(result) = small(*a, *b)
        {
            return result.into();
        }
        let (a, b) = (self.to_big(), other.to_big());
        meter::count((a.bits() + b.bits()) / 1024 + a.bits() * b.bits() / (1 << 16));
        big(a, b).into()
    }
}

impl From<i64> for Int {
    fn from(small: i64) -> Self {
        Self(Repr::Small(small))
    }
}

impl From<BigInt> for Int {
    fn from(big: BigInt) -> Self {
        big.to_i64()
            .map_or_else(|| Self(Repr::Big(Arc::new(big))), Self::from)
    }
}

impl Add for &Int {
    type Output = Int;
    fn add(self, other: Self) -> Int {
        self.combine(other, i64::checked_add, |a, b| a + b)
    }
}

impl Sub for &Int {
    type Output = Int;
    fn sub(self, other: Self) -> Int {
        self.combine(other, i64::checked_sub, |a, b| a - b)
    }
}

impl Mul for &Int {
    type Output = Int;
    fn mul(self, other: Self) -> Int {
        self.combine(other, i64::checked_mul, |a, b| a * b)
    }
}

impl Neg for &Int {
    type Output = Int;
    fn neg(self) -> Int {
        &Int::ZERO - self
    }
}

impl Ord for Int {
    fn cmp(&self, other: &Self) -> Ordering {
        match (&self.0, &other.0) {
            (Repr::Small(a), Repr::Small(b)) => a.cmp(b),
            _ => self.to_big().cmp(&other.to_big()),
        }
    }
}

impl PartialOrd for Int {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Int {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Repr::Small(small) => small.fmt(f),
            Repr::Big(big) => big.fmt(f),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_big_integers_around_the_word_size() {
        let edges = [i64::MIN, i64::MIN + 1, -7, -2, -1, 0, 1, 2, 7, i64::MAX];
        for (a, b) in edges.iter().flat_map(|&a| edges.map(|b| (a, b))) {
            let (x, y, p, q) = (Int::from(a), Int::from(b), BigInt::from(a), BigInt::from(b));
            assert_eq!(&x + &y, (&p + &q).into());
            assert_eq!(&x - &y, (&p - &q).into());
            assert_eq!(&x * &y, (&p * &q).into());
            assert_eq!(x.gcd(&y), p.gcd(&q).into());
            let both = |(quotient, rest): (BigInt, BigInt)| (quotient.into(), rest.into());
            assert_eq!(x.div_mod(&y), (b != 0).then(|| both(p.div_mod_floor(&q))));
            assert_eq!(x.quot_rem(&y), (b != 0).then(|| both(p.div_rem(&q))));
        }
    }

    #[test]
    fn a_long_number_has_a_divisor_in_common_with_a_short_one() {
        let long = &Int::from(-6).pow(301) * &35.into();
        assert_eq!(long.gcd(&(-44).into()), 4.into());
        assert_eq!(Int::from(55).gcd(&long), 5.into());
        assert_eq!(long.gcd(&Int::ZERO), long.abs());
    }

    #[test]
    fn parses_only_plain_numerals() {
        assert_eq!(Int::parse("+007"), Some(7.into()));
        for text in ["", "-", "1_000", "1.0", " 1", "--1", "١"] {
            assert_eq!(Int::parse(text), None, "{text}");
        }
    }
}

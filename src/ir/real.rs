//! Exact rational numbers, and their decimal forms.

use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, Mul, Neg, Sub};

use num_rational::BigRational;
use num_traits::ToPrimitive;

use super::Int;

/// A fraction in lowest terms with a positive denominator. It is made of [`Int`]s, so
/// everyday values stay in machine words.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Real {
    numerator: Int,
    denominator: Int,
}

/// The significant digits of a square root that is not exact.
const ROOT_DIGITS: u32 = 30;

/// The significant digits shown of a real whose decimal form does not end.
const SHOWN_DIGITS: u32 = 12;

impl Real {
    /// `None` for a zero denominator.
    pub fn ratio(numerator: &Int, denominator: &Int) -> Option<Self> {
        (!denominator.is_zero()).then(|| Self::reduced(numerator, denominator))
    }

    /// `units` times ten to the power of `-places`.
    pub fn decimal(units: &Int, places: u32) -> Self {
        Self::reduced(units, &power_of_ten(places))
    }

    /// Reads `[-+]?digits[.digits]`.
    pub fn parse(text: &str) -> Option<Self> {
        let Some((whole, fraction)) = text.split_once('.') else {
            return Int::parse(text).map(Self::from);
        };
        let is_digit = |c: char| c.is_ascii_digit();
        if !whole.ends_with(is_digit) || !fraction.starts_with(is_digit) {
            return None;
        }
        let units = Int::parse(&format!("{whole}{fraction}"))?;
        Some(Self::decimal(&units, fraction.len().try_into().ok()?))
    }

    fn reduced(numerator: &Int, denominator: &Int) -> Self {
        let common = numerator.gcd(denominator);
        let common = if denominator.is_negative() {
            -&common
        } else {
            common
        };
        Self {
            numerator: divided(numerator, &common),
            denominator: divided(denominator, &common),
        }
    }

    pub fn numerator(&self) -> &Int {
        &self.numerator
    }

    pub fn denominator(&self) -> &Int {
        &self.denominator
    }

    pub fn bits(&self) -> u64 {
        self.numerator.bits().max(self.denominator.bits())
    }

    /// The nearest double.
    pub fn to_f64(&self) -> f64 {
        if self.bits() <= u64::from(f64::MANTISSA_DIGITS) {
            return self.numerator.to_f64() / self.denominator.to_f64();
        }
        BigRational::new_raw(self.numerator.to_big(), self.denominator.to_big())
            .to_f64()
            .unwrap_or(f64::NAN)
    }

    pub fn abs(&self) -> Self {
        Self {
            numerator: self.numerator.abs(),
            denominator: self.denominator.clone(),
        }
    }

    pub fn divided_by(&self, divisor: &Self) -> Option<Self> {
        Self::ratio(
            &(&self.numerator * &divisor.denominator),
            &(&self.denominator * &divisor.numerator),
        )
    }

    pub fn pow(&self, exponent: u32) -> Self {
        Self {
            numerator: self.numerator.pow(exponent),
            denominator: self.denominator.pow(exponent),
        }
    }

    pub fn floor(&self) -> Int {
        self.numerator
            .div_mod(&self.denominator)
            .map_or(Int::ZERO, |(quotient, _)| quotient)
    }

    pub fn ceil(&self) -> Int {
        -&(-self).floor()
    }

    /// Halves go away from zero.
    pub fn round(&self) -> Int {
        let half = Self {
            numerator: Int::ONE,
            denominator: 2.into(),
        };
        let size = (&self.abs() + &half).floor();
        if self.numerator.is_negative() {
            -&size
        } else {
            size
        }
    }

    /// The number times ten to the power of `places`.
    pub fn shifted(&self, places: u32) -> Self {
        self * &power_of_ten(places).into()
    }

    /// Exact for squares; `None` below zero.
    pub fn sqrt(&self) -> Option<Self> {
        if self.numerator.is_negative() {
            return None;
        }
        // The root of n/d is the root of nd, over d; nd is a square just if n/d is.
        let scale = power_of_ten(ROOT_DIGITS);
        let scaled = &(&self.numerator * &self.denominator) * &(&scale * &scale);
        Self::ratio(
            &scaled.to_big().sqrt().into(),
            &(&self.denominator * &scale),
        )
    }

    /// The numeral with just so many places, halves rounded away from zero.
    pub fn to_places(&self, places: u32) -> String {
        let units = self.shifted(places).round();
        let places = places as usize;
        let digits = units.abs().to_string();
        let digits = "0".repeat((places + 1).saturating_sub(digits.len())) + &digits;
        let (whole, fraction) = digits.split_at(digits.len() - places);
        let sign = if units.is_negative() { "-" } else { "" };
        let point = if places > 0 { "." } else { "" };
        format!("{sign}{whole}{point}{fraction}")
    }

    /// The places of the decimal form, if that ends.
    pub fn places(&self) -> Option<u32> {
        let mut rest = self.denominator.clone();
        let mut places = 0;
        for factor in [2, 5] {
            let mut count = 0;
            while let Some((quotient, _)) = rest
                .quot_rem(&factor.into())
                .filter(|(_, left)| left.is_zero())
            {
                rest = quotient;
                count += 1;
            }
            places = places.max(count);
        }
        (rest == Int::ONE).then_some(places)
    }
}

fn divided(multiple: &Int, factor: &Int) -> Int {
    if *factor == Int::ONE {
        return multiple.clone();
    }
    multiple
        .quot_rem(factor)
        .map_or(Int::ZERO, |(quotient, _)| quotient)
}

fn power_of_ten(exponent: u32) -> Int {
    Int::from(10).pow(exponent)
}

impl From<Int> for Real {
    fn from(numerator: Int) -> Self {
        Self {
            numerator,
            denominator: Int::ONE,
        }
    }
}

/// Sums and products cancel first, as in Knuth's Seminumerical Algorithms, 4.5.1. Taking a short
/// number into a long one is then linear.
impl Add for &Real {
    type Output = Real;
    fn add(self, other: Self) -> Real {
        let shared = self.denominator.gcd(&other.denominator);
        let (own, others) = (
            divided(&self.denominator, &shared),
            divided(&other.denominator, &shared),
        );
        let numerator = &(&self.numerator * &others) + &(&other.numerator * &own);
        let sum = Real::reduced(&numerator, &shared);
        Real {
            denominator: &(&own * &others) * &sum.denominator,
            ..sum
        }
    }
}

impl Sub for &Real {
    type Output = Real;
    fn sub(self, other: Self) -> Real {
        self.add(&other.neg())
    }
}

impl Mul for &Real {
    type Output = Real;
    fn mul(self, other: Self) -> Real {
        let a = Real::reduced(&self.numerator, &other.denominator);
        let b = Real::reduced(&other.numerator, &self.denominator);
        Real {
            numerator: &a.numerator * &b.numerator,
            denominator: &a.denominator * &b.denominator,
        }
    }
}

impl Neg for &Real {
    type Output = Real;
    fn neg(self) -> Real {
        Real {
            numerator: -&self.numerator,
            denominator: self.denominator.clone(),
        }
    }
}

impl Ord for Real {
    fn cmp(&self, other: &Self) -> Ordering {
        (&self.numerator * &other.denominator).cmp(&(&other.numerator * &self.denominator))
    }
}

impl PartialOrd for Real {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// Always with a decimal point; exact if the decimal form ends.
impl fmt::Display for Real {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let places = self.places().unwrap_or_else(|| {
            let leading_zeros = self
                .denominator
                .bits()
                .saturating_sub(self.numerator.bits())
                * 3
                / 10;
            SHOWN_DIGITS + leading_zeros as u32
        });
        f.write_str(&self.to_places(places.max(1)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn real(text: &str) -> Real {
        Real::parse(text).unwrap()
    }

    #[test]
    fn rounds_halves_away_from_zero() {
        assert_eq!(real("0.125").to_places(2), "0.13");
        assert_eq!(real("-0.125").to_places(2), "-0.13");
        assert_eq!(real("-0.001").to_places(2), "0.00");
        assert_eq!(real("-2.5").to_places(0), "-3");
        assert_eq!(
            (real("-2.5").floor(), real("-2.5").ceil()),
            ((-3).into(), (-2).into())
        );
    }

    #[test]
    fn sums_and_products_are_in_lowest_terms() {
        let parts = [1, 2, 6, 15, 35, i64::MAX].map(Int::from);
        let numerators = parts
            .iter()
            .flat_map(|part| [part.clone(), -part])
            .chain([Int::ZERO]);
        let reals: Vec<_> = numerators
            .flat_map(|above| parts.clone().map(|below| Real::reduced(&above, &below)))
            .collect();
        for (a, b) in reals.iter().flat_map(|a| reals.iter().map(move |b| (a, b))) {
            let below = &a.denominator * &b.denominator;
            let sum = &(&a.numerator * &b.denominator) + &(&b.numerator * &a.denominator);
            assert_eq!(a + b, Real::reduced(&sum, &below));
            assert_eq!(a * b, Real::reduced(&(&a.numerator * &b.numerator), &below));
        }
    }

    #[test]
    fn roots_of_squares_are_exact() {
        let ninth = real("1").divided_by(&real("9")).unwrap();
        assert_eq!(ninth.sqrt(), real("1").divided_by(&real("3")));
        assert_eq!(
            real("2").sqrt().unwrap().to_places(29),
            "1.41421356237309504880168872421"
        );
        assert_eq!(real("-1").sqrt(), None);
    }

    #[test]
    fn parses_and_shows_decimals() {
        assert_eq!(real("+3").to_string(), "3.0");
        assert_eq!(real("-0.50").to_string(), "-0.5");
        assert_eq!(
            real("2").divided_by(&real("-3")).unwrap().to_string(),
            "-0.666666666667"
        );
        for text in ["1.", ".5", "-.5", "1.-5", "1e3", "1.2.3"] {
            assert_eq!(Real::parse(text), None, "{text}");
        }
    }
}

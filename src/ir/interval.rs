//! Ranges of integers, with arithmetic that never loses a possible value.

/// An end this far out stands for no bound at all.
const UNBOUNDED: i128 = 1 << 100;

/// Both ends are included. Arithmetic on single values is exact while they stay bounded.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Interval {
    pub low: i128,
    pub high: i128,
}

impl Interval {
    pub const ALL: Self = Self::new(-UNBOUNDED, UNBOUNDED);
    pub const NATURAL: Self = Self::at_least(0);
    pub const TRUTH: Self = Self::new(0, 1);

    /// An end that is too far out moves so that the interval grows.
    pub const fn new(low: i128, high: i128) -> Self {
        const fn lower(end: i128) -> i128 {
            match end {
                _ if end < -UNBOUNDED => -UNBOUNDED,
                UNBOUNDED.. => UNBOUNDED - 1,
                _ => end,
            }
        }
        Self {
            low: lower(low),
            high: -lower(high.saturating_neg()),
        }
    }

    pub const fn at_least(low: i128) -> Self {
        Self::new(low, UNBOUNDED)
    }

    pub const fn at_most(high: i128) -> Self {
        Self::new(-UNBOUNDED, high)
    }

    pub const fn point(value: i128) -> Self {
        Self::new(value, value)
    }

    /// The two's complement integers of so many bits.
    pub const fn signed(bits: u32) -> Self {
        Self::new(-(1 << (bits - 1)), (1 << (bits - 1)) - 1)
    }

    /// `None` is either truth value.
    pub fn truth(known: Option<bool>) -> Self {
        known.map_or(Self::TRUTH, |truth| Self::point(truth.into()))
    }

    pub fn value(self) -> Option<i128> {
        (self.low == self.high).then_some(self.low)
    }

    pub fn is_bounded(self) -> bool {
        self.magnitude() < UNBOUNDED
    }

    pub fn is_natural(self) -> bool {
        self.low >= 0
    }

    pub fn magnitude(self) -> i128 {
        self.low.abs().max(self.high.abs())
    }

    pub fn contains(self, value: i128) -> bool {
        self.low <= value && value <= self.high
    }

    /// The member nearest to zero.
    pub fn simplest(self) -> i128 {
        self.low.max(self.high.min(0))
    }

    /// The members at most `radius` from the simplest one.
    pub fn window(self, radius: i128) -> Self {
        let middle = self.simplest();
        Self::new(
            self.low.max(middle - radius),
            self.high.min(middle + radius),
        )
    }

    pub fn meet(self, other: Self) -> Option<Self> {
        let (low, high) = (self.low.max(other.low), self.high.min(other.high));
        (low <= high).then_some(Self { low, high })
    }

    pub fn hull(self, other: Self) -> Self {
        Self::new(self.low.min(other.low), self.high.max(other.high))
    }

    pub fn plus(self, other: Self) -> Self {
        let add = |a: i128, b: i128| match (is_open(a), is_open(b)) {
            (true, _) => a,
            (_, true) => b,
            _ => a + b,
        };
        Self::new(add(self.low, other.low), add(self.high, other.high))
    }

    pub fn times(self, other: Self) -> Self {
        self.corners(other, i128::saturating_mul)
    }

    pub fn squared(self) -> Self {
        let least = self.simplest();
        Self::new(least.saturating_mul(least), self.times(self).high)
    }

    /// Of division that rounds down, by a divisor that is not zero.
    pub fn quotient(self, divisor: Self) -> Self {
        if divisor.low >= 0 {
            let positive = Self::new(divisor.low.max(1), divisor.high.max(1));
            self.corners(
                positive,
                |a, b| if is_open(a) { a } else { a.div_euclid(b) },
            )
        } else if divisor.high <= 0 {
            self.negated().quotient(divisor.negated())
        } else {
            self.hull(self.negated()).hull(Self::point(0))
        }
    }

    /// What goes with [`Self::quotient`].
    pub fn remainder(self, divisor: Self) -> Self {
        if let (Some(a), Some(b @ 1..)) = (self.value(), divisor.value()) {
            return Self::point(a.rem_euclid(b));
        }
        let below = |end: i128| if is_open(end) { end } else { (end - 1).max(0) };
        if divisor.low >= 0 {
            let most = if self.low >= 0 { self.high } else { UNBOUNDED };
            Self::new(0, below(divisor.high).min(most))
        } else if divisor.high <= 0 {
            self.negated().remainder(divisor.negated()).negated()
        } else {
            Self::new(-below(-divisor.low), below(divisor.high))
        }
    }

    pub fn negated(self) -> Self {
        Self::new(-self.high, -self.low)
    }

    fn corners(self, other: Self, combine: impl Fn(i128, i128) -> i128) -> Self {
        let first = combine(self.low, other.low);
        let rest = [
            combine(self.low, other.high),
            combine(self.high, other.low),
            combine(self.high, other.high),
        ];
        Self::new(
            rest.into_iter().fold(first, i128::min),
            rest.into_iter().fold(first, i128::max),
        )
    }
}

fn is_open(end: i128) -> bool {
    end.abs() == UNBOUNDED
}

#[cfg(test)]
mod tests {
    use num_integer::Integer;

    use super::*;

    #[test]
    fn arithmetic_keeps_every_value_and_is_exact_on_points() {
        let ends = [-UNBOUNDED, -7, -2, -1, 0, 1, 3, 8, UNBOUNDED];
        let mut members = Vec::new();
        for (low, high) in ends.iter().flat_map(|&low| ends.map(|high| (low, high))) {
            let interval = Interval::new(low, high);
            let inside = (-9..=9).filter(|&value| interval.contains(value));
            members.extend(inside.map(|value| (interval, value)));
        }
        for &(x, a) in &members {
            assert!(x.squared().contains(a * a));
            for &(y, b) in &members {
                let mut results = vec![(x.plus(y), a + b), (x.times(y), a * b)];
                if b != 0 {
                    let (quotient, remainder) = a.div_mod_floor(&b);
                    results.extend([(x.quotient(y), quotient), (x.remainder(y), remainder)]);
                }
                for (interval, value) in results {
                    assert!(interval.contains(value), "{x:?} {y:?} {a} {b}");
                    assert!(x.value().and(y.value()).is_none() || interval.value().is_some());
                }
            }
        }
    }

    #[test]
    fn a_value_that_is_too_large_is_no_point() {
        let vast = Interval::point(1 << 90).squared();
        assert!(!vast.is_bounded() && vast.value().is_none());
        assert!(!vast.plus(Interval::point(-5)).is_bounded());
    }
}

//! Draws and changes numbers.

use num_bigint::BigInt;
use rand::RngExt;
use rand::seq::IndexedRandom;

use super::Drawer;
use super::style::Mood;
use crate::ir::{Int, Value};
use crate::search::generate::grid::Grid;

/// The size of reals in a range that is open on their side; `float` is still exact enough there.
const REAL_BITS: u32 = 10;

impl Drawer<'_> {
    pub(super) fn number(&mut self, grid: &Grid, previous: Option<&Value>) -> Option<Value> {
        let previous = (previous.or(self.earlier.last())).and_then(|it| grid.units(it));
        let size = self.size(grid);
        let units = match (self.mood(), previous) {
            (Mood::Equal, Some(previous)) => previous,
            (Mood::Ties, Some(_)) if self.chance(3, 5) => self.earlier_units(grid).unwrap_or(size),
            (Mood::RisingOrAnagram, Some(previous)) => &previous + &self.stride(grid),
            (Mood::FallingOrPalindrome, Some(previous)) => &previous - &self.stride(grid),
            (Mood::FallingOrPalindrome, None) if self.chance(1, 2) => {
                &self.size(grid) + &(&grid.one() * &12.into())
            }
            (Mood::Related, Some(_)) => self.related(grid).unwrap_or(size),
            (Mood::Edges | Mood::Related, _) => self.edge(grid).unwrap_or(size),
            (Mood::Uniform, _) => self.uniform(grid),
            (Mood::Negative, _) => -&size.max(Int::ONE),
            (Mood::Positive, _) => size.max(Int::ONE),
            _ => self.signed(size),
        };
        Some(grid.value(grid.settle(units)))
    }

    /// A number of values to come, since a huge one would give no run at all.
    pub fn count(&mut self, grid: &Grid) -> Value {
        let rounds = &Int::from(self.style.rounds as i64) * &grid.one();
        grid.value(match &grid.high {
            Some(high) if high.saturated() <= 128 && self.chance(1, 10) => high.clone(),
            _ if self.chance(1, 2) => grid.clamp(rounds),
            _ => grid.settle(rounds),
        })
    }

    pub(super) fn changed_number(&mut self, value: &Value, grid: &Grid) -> Option<Value> {
        let units = grid.units(value)?;
        let changed = match self.below(12) {
            0..=2 => &units + &self.signed(Int::ONE),
            3 => {
                let stride = self.stride(grid);
                &units + &self.signed(stride)
            }
            4 => -&units,
            5 => &units * &self.pick([2, 10]).into(),
            6 => units.quot_rem(&self.pick([2, 10]).into())?.0,
            7 | 8 => self.changed_digits(&units)?,
            9 => self.related(grid).or_else(|| self.edge(grid))?,
            10 => self.edge(grid)?,
            _ => return self.number(grid, None),
        };
        Some(grid.value(grid.clamp(changed)))
    }

    pub(super) fn outside_number(&mut self, grid: &Grid) -> Option<Value> {
        let excess = if self.chance(1, 2) {
            Int::ONE
        } else {
            &self.size(grid) + &Int::ONE
        };
        let below = grid.low.as_ref().map(|low| low - &excess);
        let above = grid.high.as_ref().map(|high| high + &excess);
        let zero = Some(Int::ZERO).filter(|zero| !grid.contains(zero) && self.chance(1, 6));
        let is_below = self.chance(1, 2);
        let beyond = if is_below {
            below.or(above)
        } else {
            above.or(below)
        };
        Some(grid.value(zero.or(beyond)?))
    }

    /// Not negative, and of at most the style's bits; most often of nearly so many.
    fn size(&mut self, grid: &Grid) -> Int {
        let bounds = grid.low.as_ref().zip(grid.high.as_ref());
        let reach = bounds.map(|(low, high)| low.bits().max(high.bits()) as u32);
        let most = match (grid.places, reach) {
            (Some(_), None) => self.style.bits.min(REAL_BITS),
            (_, Some(reach)) => self.style.bits.min(reach.max(2)),
            (None, None) => self.style.bits,
        };
        let bits = if self.chance(2, 3) {
            most
        } else {
            self.rng.random_range(1..=most)
        };
        let whole = self.up_to(&Int::from(2).pow(bits));
        let Some(places) = grid.places else {
            return whole;
        };
        let step = Int::from(10).pow(self.rng.random_range(0..=places));
        let steps = (grid.one().quot_rem(&step)).map_or(Int::ZERO, |(steps, _)| &steps - &Int::ONE);
        &(&whole * &grid.one()) + &(&self.up_to(&steps) * &step)
    }

    /// A difference small enough for several values in a row to stay within the range.
    fn stride(&mut self, grid: &Grid) -> Int {
        let quarter = self.size(grid).quot_rem(&4.into());
        let stride = quarter.map_or(Int::ZERO, |(quarter, _)| quarter);
        let room = grid.span().and_then(|span| span.quot_rem(&8.into()));
        &room.map_or(stride.clone(), |(room, _)| room.min(stride)) + &Int::ONE
    }

    fn signed(&mut self, size: Int) -> Int {
        if self.chance(1, 2) { -&size } else { size }
    }

    fn up_to(&mut self, most: &Int) -> Int {
        match most.to_i64() {
            Some(most) => self.rng.random_range(0..=most.max(0)).into(),
            None => {
                let words: Vec<u32> = (0..most.bits() / 32 + 2)
                    .map(|_| self.rng.random())
                    .collect();
                (BigInt::from_slice(num_bigint::Sign::Plus, &words) % (most.to_big() + 1u8)).into()
            }
        }
    }

    fn uniform(&mut self, grid: &Grid) -> Int {
        let reach = &Int::from(2).pow(self.input_bits()) * &grid.one();
        match grid.span() {
            Some(_) => {
                let (low, high) = (grid.clamp(-&reach), grid.clamp(reach));
                &low + &self.up_to(&(&high - &low))
            }
            None => {
                let size = self.size(grid);
                self.signed(size)
            }
        }
    }

    /// A bound, a literal of the spec or a round number, or one beside it.
    fn edge(&mut self, grid: &Grid) -> Option<Int> {
        let edge = match self.below(9) {
            0 => grid.low.clone()?,
            1 => grid.high.clone()?,
            2 => Int::ZERO,
            3 => {
                let base: i64 = self.pick([2, 10, 10]);
                let most = self.size(grid).bits() as u32 / base.ilog2();
                Int::from(base)
                    .pow(most.min(self.input_bits() * 3 / 10 * if base == 2 { 3 } else { 1 }))
            }
            4 => &self.literal(grid)? * &self.rng.random_range(2..=24).into(),
            5 if grid.places.is_none() => {
                let size = self.size(&Grid::around(&0.into()));
                size.to_big().sqrt().pow(2).into()
            }
            _ => self.literal(grid)?,
        };
        let is_negated = grid.contains(&-&edge) && self.chance(1, 4);
        let edge = if is_negated { -&edge } else { edge };
        let beside = &edge + &self.pick([-1, 0, 0, 1]).into();
        Some(if grid.contains(&beside) { beside } else { edge })
    }

    fn literal(&mut self, grid: &Grid) -> Option<Int> {
        grid.units(self.facts.numbers.choose(&mut self.rng)?)
    }

    fn earlier_units(&mut self, grid: &Grid) -> Option<Int> {
        grid.units(self.earlier.choose(&mut self.rng)?)
    }

    /// What earlier numbers give by a little arithmetic.
    fn related(&mut self, grid: &Grid) -> Option<Int> {
        let (one, other) = (self.earlier_units(grid)?, self.earlier_units(grid)?);
        Some(match self.below(8) {
            0 => one,
            1 => -&one,
            2 => &one + &self.signed(Int::ONE),
            3 => &one + &other,
            4 => &one - &other,
            5 => &one * &self.rng.random_range(2..=5).into(),
            _ => {
                let first = grid.units(self.earlier.first()?)?;
                let mut factors: Vec<_> = (1..=12).map(Int::from).collect();
                factors.retain(|it| first.quot_rem(it).is_some_and(|(_, rest)| rest.is_zero()));
                factors.choose(&mut self.rng)?.clone()
            }
        })
    }

    fn changed_digits(&mut self, units: &Int) -> Option<Int> {
        let mut digits = units.abs().to_string();
        let at = self.below(digits.len());
        let digit = self.below(10).to_string();
        match self.below(6) {
            0 => digits.insert_str(at, &digit),
            1 => digits.replace_range(at..=at, "0"),
            2 => {
                let literal = self.facts.numbers.choose(&mut self.rng)?;
                let literal = literal.int().ok()?.to_string();
                digits.replace_range(..literal.len().min(digits.len()), &literal);
            }
            3 => {
                let mirrored: String = digits[..digits.len() / 2].chars().rev().collect();
                digits.replace_range(digits.len().div_ceil(2).., &mirrored);
            }
            _ => digits.replace_range(at..=at, &digit),
        }
        Int::parse(&digits).map(|size| if units.is_negative() { -&size } else { size })
    }
}

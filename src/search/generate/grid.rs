//! A range of numbers as whole units, so that integers and decimals are drawn alike.

use crate::ir::{Int, Real, Value};
use crate::semantics::Domain;

/// The places of generated reals, unless a bound or a condition needs more.
pub const PLACES: u32 = 2;

const MOST_PLACES: u32 = 12;

#[derive(Clone, Debug)]
pub struct Grid {
    /// `None` for integers.
    pub places: Option<u32>,
    pub low: Option<Int>,
    pub high: Option<Int>,
}

impl Grid {
    /// The coarsest grid with a point in the range, if it is a range of numbers.
    pub fn of(domain: &Domain) -> Option<Self> {
        Self::with_places(domain, PLACES)
    }

    pub fn with_places(domain: &Domain, fewest: u32) -> Option<Self> {
        match domain {
            Domain::Int(low, high) => {
                let int = |bound: &Option<Value>| bound.as_ref()?.int().ok().cloned();
                Self::inhabited(None, int(low), int(high))
            }
            Domain::Real(low, high) => (fewest..=MOST_PLACES).find_map(|places| {
                let shifted =
                    |bound: &Option<Value>| Some(bound.as_ref()?.real().ok()?.shifted(places));
                let low = shifted(low).map(|low| low.ceil());
                Self::inhabited(Some(places), low, shifted(high).map(|high| high.floor()))
            }),
            Domain::Bool | Domain::Word | Domain::Line | Domain::Regex(_) => None,
            Domain::OneOf(_) | Domain::List { .. } => None,
        }
    }

    /// All numbers of this one's type.
    pub fn around(number: &Value) -> Self {
        Self {
            places: matches!(number, Value::Real(_)).then_some(PLACES),
            low: None,
            high: None,
        }
    }

    fn inhabited(places: Option<u32>, low: Option<Int>, high: Option<Int>) -> Option<Self> {
        let is_empty = matches!((&low, &high), (Some(low), Some(high)) if low > high);
        (!is_empty).then_some(Self { places, low, high })
    }

    /// The highest point less the lowest.
    pub fn span(&self) -> Option<Int> {
        Some(self.high.as_ref()? - self.low.as_ref()?)
    }

    /// The units in 1.
    pub fn one(&self) -> Int {
        Int::from(10).pow(self.places.unwrap_or(0))
    }

    /// The nearest point, within the range or not.
    pub fn units(&self, number: &Value) -> Option<Int> {
        match (number, self.places) {
            (Value::Int(int), None) => Some(int.clone()),
            (_, places) => Some(number.real().ok()?.shifted(places.unwrap_or(0)).round()),
        }
    }

    pub fn value(&self, units: Int) -> Value {
        match self.places {
            None => units.into(),
            Some(places) => Real::decimal(&units, places).into(),
        }
    }

    pub fn contains(&self, units: &Int) -> bool {
        self.low.as_ref().is_none_or(|low| low <= units)
            && self.high.as_ref().is_none_or(|high| units <= high)
    }

    pub fn clamp(&self, units: Int) -> Int {
        match (&self.low, &self.high) {
            (Some(low), _) if units < *low => low.clone(),
            (_, Some(high)) if units > *high => high.clone(),
            _ => units,
        }
    }

    /// Brings a point into the range, about as far from its end as the point was from 0.
    pub fn settle(&self, units: Int) -> Int {
        if self.contains(&units) {
            return units;
        }
        let wrapped = self
            .span()
            .and_then(|span| units.abs().div_mod(&(&span + &Int::ONE)));
        let offset = wrapped.map_or_else(|| units.abs(), |(_, rest)| rest);
        let end = self.clamp(units);
        if self.low.as_ref() == Some(&end) {
            &end + &offset
        } else {
            &end - &offset
        }
    }
}

//! The values of terms.

use std::fmt;
use std::ops::Deref;
use std::sync::Arc;

use super::{Int, MAX_INT_BITS, MAX_WEIGHT, Real, Undefined, meter};

/// Cheap to clone. The order is the language's own between values of one type.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Value {
    Int(Int),
    Real(Arc<Real>),
    Bool(bool),
    Text(Arc<str>),
    List(List),
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct List(Arc<Items>);

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
struct Items {
    values: Vec<Value>,
    /// Kept, since lists share their elements: a small term can nest a vast one.
    weight: usize,
}

impl Value {
    /// About how many steps it takes to look at all of the value.
    pub fn weight(&self) -> usize {
        match self {
            Self::Int(int) => 1 + int.bits() as usize / 64,
            Self::Real(real) => 1 + real.bits() as usize / 32,
            Self::Bool(_) => 1,
            Self::Text(text) => text.len().max(1),
            Self::List(list) => list.0.weight.max(1),
        }
    }

    /// The value, unless it is past the limits of size.
    pub fn bounded(self) -> Result<Self, Undefined> {
        match &self {
            Self::Int(int) if int.bits() > MAX_INT_BITS => Err(Undefined::NumberTooLarge),
            Self::Real(real) if real.bits() > MAX_INT_BITS => Err(Undefined::NumberTooLarge),
            Self::Text(_) | Self::List(_) if self.weight() > MAX_WEIGHT => Err(Undefined::TooLong),
            Self::Int(_) | Self::Real(_) | Self::Bool(_) | Self::Text(_) | Self::List(_) => {
                Ok(self)
            }
        }
    }

    /// With every int turned into a real.
    pub fn widened(&self) -> Self {
        match self {
            Self::Int(int) => Real::from(int.clone()).into(),
            Self::List(list) => list.iter().map(Self::widened).collect(),
            Self::Real(_) | Self::Bool(_) | Self::Text(_) => self.clone(),
        }
    }

    pub fn int(&self) -> Result<&Int, Undefined> {
        match self {
            Self::Int(int) => Ok(int),
            Self::Real(_) | Self::Bool(_) | Self::Text(_) | Self::List(_) => {
                Err(Undefined::IllTyped)
            }
        }
    }

    /// An int or a real, as a real.
    pub fn real(&self) -> Result<Real, Undefined> {
        match self {
            Self::Int(int) => Ok(int.clone().into()),
            Self::Real(real) => Ok((**real).clone()),
            Self::Bool(_) | Self::Text(_) | Self::List(_) => Err(Undefined::IllTyped),
        }
    }

    pub fn bool(&self) -> Result<bool, Undefined> {
        match self {
            Self::Bool(truth) => Ok(*truth),
            Self::Int(_) | Self::Real(_) | Self::Text(_) | Self::List(_) => {
                Err(Undefined::IllTyped)
            }
        }
    }

    pub fn text(&self) -> Result<&str, Undefined> {
        match self {
            Self::Text(text) => Ok(text),
            Self::Int(_) | Self::Real(_) | Self::Bool(_) | Self::List(_) => {
                Err(Undefined::IllTyped)
            }
        }
    }

    /// The elements of a list, or the characters of a text.
    pub fn items(&self) -> Result<List, Undefined> {
        match self {
            Self::List(list) => Ok(list.clone()),
            Self::Text(text) => Ok(text.chars().map(Self::from).collect()),
            Self::Int(_) | Self::Real(_) | Self::Bool(_) => Err(Undefined::IllTyped),
        }
    }

    pub fn from_count(count: usize) -> Self {
        Self::from(count as i64)
    }
}

impl List {
    /// Takes constant time unless the list is shared.
    pub fn push(&mut self, value: Value) {
        let items = Arc::make_mut(&mut self.0);
        items.weight += value.weight();
        items.values.push(value);
    }
}

impl Deref for List {
    type Target = [Value];
    fn deref(&self) -> &[Value] {
        &self.0.values
    }
}

impl From<Vec<Value>> for List {
    fn from(values: Vec<Value>) -> Self {
        let weight = values.iter().map(Value::weight).sum();
        Self(Arc::new(Items { values, weight }))
    }
}

impl FromIterator<Value> for List {
    fn from_iter<I: IntoIterator<Item = Value>>(values: I) -> Self {
        Vec::from_iter(values).into()
    }
}

impl FromIterator<Value> for Value {
    fn from_iter<I: IntoIterator<Item = Value>>(values: I) -> Self {
        Self::List(values.into_iter().collect())
    }
}

macro_rules! value_from {
    ($($name:ident: $ty:ty => $value:expr),* $(,)?) => {$(
        impl From<$ty> for Value {
            fn from($name: $ty) -> Self {
                $value
            }
        }
    )*};
}

value_from! {
    int: Int => Self::Int(int),
    small: i64 => Self::Int(small.into()),
    real: Real => Self::Real(Arc::new(real)),
    truth: bool => Self::Bool(truth),
    text: &str => Self::Text(text.into()),
    text: String => Self::Text(text.into()),
    character: char => Self::Text((&*character.encode_utf8(&mut [0; 4])).into()),
    values: Vec<Value> => Self::List(values.into()),
}

/// As a program would write the value, or a user type it: a list has spaces between its elements.
impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        meter::count(1);
        match self {
            Self::Int(int) => int.fmt(f),
            Self::Real(real) => real.fmt(f),
            Self::Bool(truth) => truth.fmt(f),
            Self::Text(text) => f.write_str(text),
            Self::List(list) => list.iter().enumerate().try_for_each(|(index, item)| {
                f.write_str(if index == 0 { "" } else { " " })?;
                item.fmt(f)
            }),
        }
    }
}

//! The types of terms.

use std::fmt;
use std::sync::Arc;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    Int,
    Real,
    Bool,
    Text,
    List(Arc<Type>),
    /// The element type of `[]`. It has no values, so it fits wherever a type is wanted.
    Nothing,
}

impl Type {
    pub fn list(element: Self) -> Self {
        Self::List(Arc::new(element))
    }

    /// What indexing or looping over this type gives.
    pub fn element(&self) -> Option<Self> {
        match self {
            Self::List(element) => Some((**element).clone()),
            Self::Text => Some(Self::Text),
            Self::Int | Self::Real | Self::Bool | Self::Nothing => None,
        }
    }

    pub fn is_number(&self) -> bool {
        matches!(self, Self::Int | Self::Real)
    }

    /// Whether its values hold no other values.
    pub fn is_scalar(&self) -> bool {
        match self {
            Self::Int | Self::Real | Self::Bool | Self::Text | Self::Nothing => true,
            Self::List(_) => false,
        }
    }

    /// The narrowest type that values of both types can be widened to.
    pub fn join(&self, other: &Self) -> Option<Self> {
        match (self, other) {
            (Self::Nothing, ty) | (ty, Self::Nothing) => Some(ty.clone()),
            (Self::Int, Self::Real) | (Self::Real, Self::Int) => Some(Self::Real),
            (Self::List(a), Self::List(b)) => a.join(b).map(Self::list),
            _ => (self == other).then(|| self.clone()),
        }
    }

    /// Whether a value of this type can stand for `wanted`, perhaps after widening.
    pub fn fits(&self, wanted: &Self) -> bool {
        self.join(wanted).as_ref() == Some(wanted)
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Int => f.write_str("int"),
            Self::Real => f.write_str("real"),
            Self::Bool => f.write_str("bool"),
            Self::Text => f.write_str("text"),
            Self::List(element) => write!(f, "[{element}]"),
            Self::Nothing => Ok(()),
        }
    }
}

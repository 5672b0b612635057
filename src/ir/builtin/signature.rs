//! Fits the types of arguments to a built-in's declaration.

use std::fmt;

use crate::ir::Type;

/// Named parameters, and the result.
pub(super) type Overload = (&'static [(&'static str, Shape)], Shape);

/// The types of one call. Each argument fits its parameter, but may need widening.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Signature {
    pub parameters: Vec<Type>,
    pub result: Type,
}

/// A type in a declaration. `Any`, `Number` and `Ordered` stand for one type throughout a call.
#[derive(Clone, Copy)]
pub(super) enum Shape {
    Int,
    Real,
    Bool,
    Text,
    List(&'static Shape),
    Any,
    Number,
    Ordered,
    Regex,
    Variables,
}

impl Signature {
    pub(super) fn of((parameters, result): &Overload, arguments: &[Type]) -> Option<Self> {
        if parameters.len() != arguments.len() {
            return None;
        }
        let mut generic = Type::Nothing;
        for ((_, shape), argument) in parameters.iter().zip(arguments) {
            shape.fit(argument, &mut generic)?;
        }
        let parameters = parameters
            .iter()
            .map(|(_, shape)| shape.instance(&generic))
            .collect::<Option<_>>()?;
        Some(Self {
            parameters,
            result: result.instance(&generic)?,
        })
    }
}

impl Shape {
    fn fit(self, argument: &Type, generic: &mut Type) -> Option<()> {
        match (self, argument) {
            (Self::List(shape), Type::List(element)) => shape.fit(element, generic),
            (Self::List(_), other) => (*other == Type::Nothing).then_some(()),
            (Self::Any | Self::Number | Self::Ordered, _) => {
                *generic = generic.join(argument)?;
                Some(())
            }
            _ => argument.fits(&self.instance(generic)?).then_some(()),
        }
    }

    fn instance(self, generic: &Type) -> Option<Type> {
        match (self, generic) {
            (Self::Int, _) | (Self::Number | Self::Ordered, Type::Nothing) => Some(Type::Int),
            (Self::Real, _) => Some(Type::Real),
            (Self::Bool, _) => Some(Type::Bool),
            (Self::Text, _) => Some(Type::Text),
            (Self::List(element), _) => element.instance(generic).map(Type::list),
            (Self::Any, _)
            | (Self::Number | Self::Ordered, Type::Int | Type::Real)
            | (Self::Ordered, Type::Text) => Some(generic.clone()),
            (Self::Number | Self::Ordered | Self::Regex | Self::Variables, _) => None,
        }
    }
}

impl fmt::Display for Shape {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Int => "int",
            Self::Real => "real",
            Self::Bool => "bool",
            Self::Text => "text",
            Self::List(element) => return write!(f, "[{element}]"),
            Self::Any => "T",
            Self::Number => "number",
            Self::Ordered => "number or text",
            Self::Regex => "re\"…\"",
            Self::Variables => "variables",
        })
    }
}

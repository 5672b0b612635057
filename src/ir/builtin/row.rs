//! All that is known of one built-in, and the notation in which that is written down.

use super::form::{Form, Target};
use super::signature::Overload;
use crate::ir::{Interval, Undefined, Value};

pub type Outcome = Result<Value, Undefined>;

pub struct Row {
    pub name: &'static str,
    pub overloads: &'static [Overload],
    pub doc: &'static str,
    pub evaluate: fn(&[Value]) -> Outcome,
    /// Holds an int result, or its elements, given the same for the first two arguments.
    pub bounds: fn(Interval, Interval) -> Interval,
    /// Whether the result is a length, an index or a code, which any language's `int` can hold.
    pub is_size: bool,
    /// Whether it always has a value, and one that is no larger than its arguments are.
    pub is_total: bool,
    /// The first that suits a call is taken. Without one, `describe` shows the call and the doc,
    /// and a printer refuses, unless it has code of its own for this built-in.
    pub forms: &'static [Form],
    /// Functions and imports that only these forms need, written as in the printer's `support.txt`.
    pub support: &'static [(Target, &'static str)],
}

impl Row {
    /// What holds of all that a row leaves out.
    pub const UNKNOWN: Self = Self {
        name: "",
        overloads: &[],
        doc: "",
        evaluate: |_| Err(Undefined::IllTyped),
        bounds: |_, _| Interval::ALL,
        is_size: false,
        is_total: false,
        forms: &[],
        support: &[],
    };
}

/// Defines constants of [`Row`]. After the signatures and the doc come other fields, and then lines
/// of the shape `Target: When… "template" => Gives, …;`. See [`Form`].
macro_rules! rows {
    ($($row:ident $name:literal $(($($parameter:ident: $shape:expr),*) -> $result:expr),+; $doc:literal {
        $($field:ident: $value:expr),+;
        $($target:ident: $($($when:ident)* $template:literal $(=> $gives:ident)?),+;)*
    })*) => {$(
        pub const $row: super::row::Row = super::row::Row {
            name: $name,
            overloads: {
                use super::signature::Shape::*;
                &[$((&[$((stringify!($parameter), $shape)),*], $result)),+]
            },
            doc: $doc,
            forms: &[$($(super::form::Form {
                target: super::form::Target::$target,
                when: &[$(super::form::When::$when),*],
                template: $template,
                gives: [$(super::form::Gives::$gives,)? super::form::Gives::Usual][0],
            },)+)*],
            $($field: $value,)+
            ..super::row::Row::UNKNOWN
        };
    )*};
}

pub(super) use rows;

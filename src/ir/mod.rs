//! The core language: what is left of a spec once it is checked and its sugar is gone.
//! Knows nothing of the surface syntax.
#![deny(clippy::wildcard_enum_match_arm)]

pub mod build;
mod builtin;
mod dependence;
mod format;
mod int;
mod interval;
pub mod meter;
mod operator;
mod options;
pub mod query;
mod real;
mod regex;
mod spec;
mod statement;
mod term;
mod types;
mod undefined;
mod value;
mod walk;

pub use builtin::{Builtin, Form, Gives, Slot, Target, When};
pub use dependence::{Dependence, Variables};
pub use format::{Format, Padding};
pub use int::Int;
pub use interval::Interval;
pub use operator::{Arithmetic, Comparison, element, negate, range, slice};
pub use options::{Case, IntWidth, OPTIONS, OptionInfo, Options, Prompts, Spaces, Status};
pub use real::Real;
pub use regex::{Regex, class_ranges};
pub use spec::{
    Example, Helper, HelperId, Input, Local, LocalId, Site, Spec, Variable, VariableId,
};
pub use statement::{
    Alternative, Field, Invalid, Length, Part, Read, Recovery, Set, Statement, StatementKind,
    Wildcard, Write,
};
pub use term::{Clause, Piece, Term, TermKind};
pub use types::Type;
pub use undefined::{MAX_INT_BITS, MAX_WEIGHT, Undefined};
pub use value::{List, Value};
pub(crate) use walk::walks;

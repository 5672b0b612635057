//! The core language: what is left of a spec once it is checked and its sugar is gone.
//! Knows nothing of the surface syntax.
#![deny(clippy::wildcard_enum_match_arm)]

#[allow(
    clippy::wildcard_enum_match_arm,
    reason = "a row's signature says which values it gets"
)]
mod builtin;
mod dependence;
mod format;
mod int;
pub mod meter;
mod operator;
mod options;
mod real;
mod regex;
mod spec;
mod statement;
mod term;
mod types;
mod undefined;
mod value;

pub use builtin::Builtin;
pub use dependence::{Dependence, Variables};
pub use format::{Format, Padding};
pub use int::Int;
pub use operator::{Arithmetic, Comparison, element, negate, range, slice};
pub use options::{Case, IntWidth, OPTIONS, OptionInfo, Options, Prompts, Spaces, Status};
pub use real::Real;
pub use regex::Regex;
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

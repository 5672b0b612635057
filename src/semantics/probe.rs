//! A way to watch the machine, for those who search for inputs.

use crate::ir::{Field, Format, Statement, Term, Value};

/// One step of a run's path.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Decision {
    Then,
    Otherwise,
    /// A `Loop` or `For` begins a round.
    Round,
    /// A `For` has no elements left.
    Done,
    Valid,
    Invalid,
    Blank,
    EndOfInput,
}

/// Which bound of a set.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Side {
    Low,
    High,
    Shortest,
    Longest,
}

/// Every method does nothing by default, and `()` watches nothing at no cost.
pub trait Probe {
    /// A statement is about to run.
    fn reached(&mut self, _statement: &Statement) {}

    fn decided(&mut self, _statement: &Statement, _decision: Decision) {}

    /// An operator, built-in, index or match has got its operands and is about to be applied.
    fn applying(&mut self, _term: &Term, _operands: &[Value]) {}

    /// A term has got its value; `operands` is empty unless `applying` was called for it.
    fn evaluated(&mut self, _term: &Term, _operands: &[Value], _result: &Value) {}

    /// A value was put into a string, where a real does not match by value.
    fn formatted(&mut self, _hole: &Term, _value: &Value, _format: Format) {}

    /// A line has been parsed, and this is the value of a field, valid or not.
    fn took(&mut self, _field: &Field, _value: &Value) {}

    /// A number of an input line was compared with a bound of its set.
    fn bounded(&mut self, _field: &Field, _side: Side, _value: &Value, _bound: &Value) {}
}

impl Probe for () {}

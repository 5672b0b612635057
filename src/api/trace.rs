//! A generalized trace.

use std::fmt;

use crate::ir::Input;
use crate::semantics;

/// All that a correct program may do on one sequence of inputs. It is displayed as in
/// `?1 !{ε, 1} ?4 !{4} stop`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Trace(pub(super) semantics::Trace);

impl Trace {
    /// The input lines in order; `None` is the end of input.
    pub fn inputs(&self) -> impl Iterator<Item = Option<&str>> {
        self.0.inputs.iter().map(Input::line)
    }
}

impl fmt::Display for Trace {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

//! The values of terms that are the same in every run, as far as they are cheap to know.

use super::{Evaluator, Memory};
use crate::ir::{Helper, LocalId, Spec, StatementKind, Term, Value};

/// Small terms stay known however much was spent on others.
const LEAST_STEPS: u64 = 200;

/// Evaluates terms without a run. Whatever needs input, or a local that is not known, has no value.
pub struct Constants {
    memory: Memory,
    steps_each: u64,
    steps_in_all: u64,
}

impl Constants {
    pub fn with_budget(steps_each: u64, steps_in_all: u64) -> Self {
        Self {
            memory: Memory::without_input(),
            steps_each,
            steps_in_all,
        }
    }

    /// With the constants at the top level of a spec.
    pub fn of(spec: &Spec, steps: u64) -> Self {
        let mut constants = Self::with_budget(steps, steps);
        for statement in &spec.body {
            if let StatementKind::Assign { local, value } = &statement.kind
                && spec.locals[local.0].constant
            {
                constants.define(*local, value, &spec.helpers);
            }
        }
        constants
    }

    /// `None` if the term depends on the input, is undefined, or takes too long.
    pub fn value(&mut self, term: &Term, helpers: &[Helper]) -> Option<Value> {
        let left = self.steps_in_all.saturating_sub(self.memory.steps);
        self.memory.step_limit = self.memory.steps + left.min(self.steps_each).max(LEAST_STEPS);
        let mut evaluator = Evaluator {
            helpers,
            memory: &mut self.memory,
            probe: &mut (),
        };
        evaluator.value(term).ok()
    }

    /// Notes the one assignment of a local. It must not be given one that is mutable.
    pub fn define(&mut self, local: LocalId, term: &Term, helpers: &[Helper]) {
        let value = self.value(term, helpers);
        self.memory.rebind(local, value);
    }
}

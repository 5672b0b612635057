//! The state of a run, and the steps that it has taken.

use super::Fault;
use super::cost::{MAX_STEPS, apply_within, cost, effort, foreseen};
use crate::diagnostic::Span;
use crate::ir::{Builtin, List, LocalId, Spec, Term, Undefined, Value, VariableId, meter};

/// The most calls of helpers within each other.
pub const MAX_CALL_DEPTH: usize = 2000;

/// All that a run remembers.
#[derive(Clone, Debug)]
pub struct Memory {
    histories: Vec<List>,
    /// The variable of each value read, in order.
    order: Vec<VariableId>,
    locals: Vec<Option<Value>>,
    /// How many calls of helpers are going on.
    pub(super) depth: usize,
    folds: Vec<Fold>,
    pub steps: u64,
    pub step_limit: u64,
}

/// A built-in's result on the first values of a history, so that asking in every round of
/// a loop does not make a run quadratic.
#[derive(Clone, Debug)]
struct Fold {
    of: (Builtin, VariableId),
    length: usize,
    result: Value,
}

impl Memory {
    pub fn new(spec: &Spec) -> Self {
        Self {
            histories: vec![List::default(); spec.variables.len()],
            locals: vec![None; spec.locals.len()],
            ..Self::without_input()
        }
    }

    /// For terms outside any run: no variable has a history, not even an empty one.
    pub(super) fn without_input() -> Self {
        Self {
            histories: Vec::new(),
            order: Vec::new(),
            locals: Vec::new(),
            depth: 0,
            folds: Vec::new(),
            steps: 0,
            step_limit: MAX_STEPS,
        }
    }

    pub fn history(&self, variable: VariableId) -> &List {
        &self.histories[variable.0]
    }

    pub(super) fn has_input(&self) -> bool {
        !self.histories.is_empty()
    }

    /// The variable of each value read, oldest first.
    pub fn order(&self) -> &[VariableId] {
        &self.order
    }

    pub fn local(&self, local: LocalId) -> Option<&Value> {
        self.locals.get(local.0)?.as_ref()
    }

    pub fn bind(&mut self, local: LocalId, value: Value) {
        self.rebind(local, Some(value));
    }

    /// Returns what the local held, for whoever binds it only for a while.
    pub(super) fn rebind(&mut self, local: LocalId, value: Option<Value>) -> Option<Value> {
        if self.locals.len() <= local.0 {
            self.locals.resize(local.0 + 1, None);
        }
        std::mem::replace(&mut self.locals[local.0], value)
    }

    pub(super) fn store(&mut self, variable: VariableId, value: Value) {
        self.histories[variable.0].push(value);
        self.order.push(variable);
    }

    #[inline]
    pub(super) fn charge(&mut self, steps: usize, span: Span) -> Result<(), Fault> {
        meter::count(1);
        self.steps += steps as u64;
        if self.steps > self.step_limit {
            return Err(Fault {
                span,
                cause: Undefined::TooSlow(MAX_STEPS),
            });
        }
        Ok(())
    }

    pub(super) fn merged(&self, variables: &[VariableId]) -> Value {
        let mut histories: Vec<_> = self
            .histories
            .iter()
            .map(|history| history.iter())
            .collect();
        let chosen = self
            .order
            .iter()
            .filter(|variable| variables.contains(variable));
        chosen
            .filter_map(|variable| histories[variable.0].next().cloned())
            .collect()
    }

    /// `sum`, `product`, `min` or `max` of a history, from its result on the values that it
    /// had when last asked.
    pub(super) fn fold(
        &mut self,
        builtin: Builtin,
        variable: VariableId,
        term: &Term,
    ) -> Result<Value, Fault> {
        let of = (builtin, variable);
        let known = self
            .folds
            .iter()
            .position(|fold| fold.of == of)
            .map(|at| self.folds.swap_remove(at));
        let history = self.history(variable);
        let length = history.len();
        let result = match known {
            Some(known) if known.length == length => known.result,
            _ => {
                let rest = history[known.as_ref().map_or(0, |known| known.length)..]
                    .iter()
                    .cloned();
                let operands = [known
                    .map(|known| known.result)
                    .into_iter()
                    .chain(rest)
                    .collect()];
                self.builtin(builtin, term, &operands)?
            }
        };
        self.folds.push(Fold {
            of,
            length,
            result: result.clone(),
        });
        Ok(result)
    }

    pub(super) fn builtin(
        &mut self,
        builtin: Builtin,
        term: &Term,
        operands: &[Value],
    ) -> Result<Value, Fault> {
        self.charged(term, operands, |memory| {
            apply_within(
                builtin,
                operands,
                &term.ty,
                &mut memory.steps,
                memory.step_limit,
            )
        })
    }

    /// Computes an operation, if the steps that are left allow it.
    pub(super) fn charged(
        &mut self,
        term: &Term,
        operands: &[Value],
        compute: impl FnOnce(&mut Self) -> Result<Value, Undefined>,
    ) -> Result<Value, Fault> {
        // A search meets many long ranges, and must not pay for building them.
        if self.steps.saturating_add(foreseen(&term.kind, operands)) > self.step_limit {
            return Err(Fault {
                span: term.span,
                cause: Undefined::TooSlow(MAX_STEPS),
            });
        }
        let result = compute(self).map_err(|cause| {
            // That a number is too large may show only once it is computed.
            if cause == Undefined::NumberTooLarge {
                self.steps += operands.iter().map(effort).sum::<usize>() as u64;
            }
            Fault::at(term.span)(cause)
        })?;
        self.charge(cost(&term.kind, operands, &result), term.span)?;
        Ok(result)
    }
}

//! What the checker knows of terms that are the same for every input.

use super::Checker;
use crate::ir::{LocalId, Term, TermKind, Value};
use crate::semantics;

/// Steps for one term, and for all terms of a file. Past them a term just counts as unknown, so that
/// an editor can check at every key.
const STEPS_EACH: u64 = 20_000;
const STEPS_IN_ALL: u64 = 500_000;

pub struct Constants(semantics::Constants);

impl Default for Constants {
    fn default() -> Self {
        Self(semantics::Constants::with_budget(STEPS_EACH, STEPS_IN_ALL))
    }
}

impl Checker<'_> {
    pub(super) fn constant(&mut self, term: &Term) -> Option<Value> {
        self.constants.0.value(term, &self.spec.helpers)
    }

    pub(super) fn remember_constant(&mut self, local: LocalId, term: &Term) {
        self.constants.0.define(local, term, &self.spec.helpers);
    }

    /// Whether a list or a text is empty, if that is known.
    pub(super) fn is_empty(&mut self, items: &Term) -> Option<bool> {
        if let TermKind::Range(low, high) = &items.kind {
            return Some(self.constant(low)? > self.constant(high)?);
        }
        Some(self.constant(items)?.items().ok()?.is_empty())
    }
}

//! A run that waits for a line.

use super::outcome::Ending;
use crate::ir::{Read, Statement};
use crate::search::generate::line::Line;
use crate::semantics::{Evaluator, Fault, Machine, Reading};

pub struct Turn<'t, 's> {
    pub machine: &'t mut Machine<'s>,
    pub statement: &'s Statement,
    pub read: &'s Read,
    /// The lines that the run has had.
    pub before: &'t [Line],
}

/// A line, and what it is to the read.
pub type Choice = (Line, Result<Reading, Fault>);

/// A line on which the read's own terms are undefined counts too: it shows a fault.
pub fn is_valid((_, reading): &Choice) -> bool {
    matches!(reading, Ok(Reading::Valid(_)) | Err(_))
}

impl Turn<'_, '_> {
    pub(super) fn allows(&self, (_, reading): &Choice) -> bool {
        let junk = self.machine.spec.options.junk;
        !matches!(reading, Ok(reading) if !reading.is_allowed(self.read, junk))
    }

    /// Evaluates something without charging the run for it, and says how many steps that took.
    pub(super) fn aside<P, T>(
        &mut self,
        probe: &mut P,
        evaluate: impl FnOnce(&mut Evaluator<'_, P>) -> T,
    ) -> (T, u64) {
        let before = self.machine.memory.steps;
        let result = evaluate(&mut self.machine.evaluator(probe));
        let after = std::mem::replace(&mut self.machine.memory.steps, before);
        (result, after - before)
    }

    /// Blames the innermost loop, if there is one.
    pub(super) fn given_up(&self) -> Ending {
        let innermost = self.machine.loops().last();
        Ending::Endless(innermost.map_or(self.statement, |(it, _)| it).span)
    }
}

//! How hard an exercise is.

use std::fmt;

use crate::diagnostic::wording::counted;
use crate::ir::query::{any, as_history, same};
use crate::ir::{Builtin, Clause, Spec, Statement, StatementKind, Term, TermKind};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Difficulty {
    loops: usize,
    /// Loops inside another.
    nested: usize,
    /// Conditions, filters and checks of input, but not the tests that end loops.
    decisions: usize,
    /// The different things to be kept track of from one line to the next.
    state: usize,
}

impl Difficulty {
    pub fn of(spec: &Spec) -> Self {
        let mut difficulty = Self::default();
        let mut kept = Vec::new();
        difficulty.block(&spec.body, false, &mut kept);
        difficulty.state = kept.len();
        difficulty
    }

    pub fn points(self) -> usize {
        2 * self.loops + 3 * self.nested + self.decisions + self.state
    }

    pub fn level(self) -> u8 {
        match self.points() {
            0..=2 => 1,
            3..=4 => 2,
            5..=6 => 3,
            7..=9 => 4,
            _ => 5,
        }
    }

    fn block<'s>(&mut self, block: &'s [Statement], is_in_loop: bool, kept: &mut Vec<&'s Term>) {
        let is_exit =
            |block: &[Statement]| matches!(block, [it] if matches!(it.kind, StatementKind::Exit));
        for statement in block {
            let (is_loop, is_decision) = match &statement.kind {
                StatementKind::Loop(_) | StatementKind::For { .. } => (true, false),
                StatementKind::If { .. } => {
                    (false, !statement.blocks().iter().any(|it| is_exit(it)))
                }
                StatementKind::Read(read) => (false, read.invalid.is_some()),
                StatementKind::Write(_) | StatementKind::Assign { .. } => (false, false),
                StatementKind::Exit | StatementKind::Stop => (false, false),
            };
            self.loops += usize::from(is_loop);
            self.nested += usize::from(is_loop && is_in_loop);
            self.decisions += usize::from(is_decision);
            for term in statement.terms() {
                term.walk(&mut |term| self.term(term, kept));
            }
            for inner in statement.blocks() {
                self.block(inner, is_in_loop || is_loop, kept);
            }
        }
    }

    fn term<'s>(&mut self, term: &'s Term, kept: &mut Vec<&'s Term>) {
        use Builtin::{Count, Len, Max, Min, Product, Sum};
        let is_summary = matches!(term.kind, TermKind::Index(..))
            || matches!(&term.kind, TermKind::Builtin(Len | Count | Sum | Product | Min | Max, list)
                if !matches!(list[0].kind, TermKind::List(_)));
        if is_summary
            && any(term, &|inner| as_history(inner).is_some())
            && !kept.iter().any(|known| same(known, term))
        {
            kept.push(term);
        }
        self.decisions += usize::from(matches!(term.kind, TermKind::If { .. }));
        if let TermKind::Comprehension { clauses, .. } = &term.kind {
            self.decisions += (clauses.iter().filter(|it| matches!(it, Clause::If(_)))).count();
        }
    }
}

impl fmt::Display for Difficulty {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self {
            loops,
            nested,
            decisions,
            state,
        } = self;
        let (level, points) = (self.level(), counted(self.points(), "point"));
        write!(
            f,
            "difficulty {level}, with {points} (loops {loops}, nested {nested}, decisions {decisions}, state {state})"
        )
    }
}

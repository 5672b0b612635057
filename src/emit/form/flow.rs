//! Answers "may this happen on some path from here?" for any point of a program.
//! Like a compiler, it takes every branch to be possible.

use super::{Block, Statement};
use crate::ir::{LocalId, Recovery, Term, query};

/// What is looked for along a path. `Some` settles the answer for that path.
pub trait Question {
    fn at_term(&self, _term: &Term) -> Option<bool> {
        None
    }

    /// `replaces` is false where the new value builds on the old one.
    fn at_store(&self, _local: LocalId, _replaces: bool) -> Option<bool> {
        None
    }

    fn at_end(&self) -> bool {
        false
    }
}

/// The answers at the places where control can go on.
#[derive(Clone, Copy, Debug, Default)]
pub struct Onward {
    pub next: bool,
    pub after_break: bool,
}

impl Onward {
    pub fn only_next(next: bool) -> Self {
        let after_break = false;
        Self { next, after_break }
    }
}

/// Is the local's present value used?
pub struct Live(pub LocalId);

impl Question for Live {
    fn at_term(&self, term: &Term) -> Option<bool> {
        query::mentions(term, self.0).then_some(true)
    }

    fn at_store(&self, local: LocalId, replaces: bool) -> Option<bool> {
        (local == self.0 && replaces).then_some(false)
    }
}

/// Can control get past the statement?
pub fn falls_through(statement: &Statement) -> bool {
    struct Nothing;
    impl Question for Nothing {}
    before(&Nothing, statement, Onward::only_next(true))
}

pub fn before_block(question: &impl Question, block: &[Statement], onward: Onward) -> bool {
    block.iter().rev().fold(onward.next, |next, statement| {
        before(question, statement, Onward { next, ..onward })
    })
}

pub fn before(question: &impl Question, statement: &Statement, onward: Onward) -> bool {
    let settled = || statement.terms().iter().find_map(|it| question.at_term(it));
    match statement {
        Statement::Declare(_) | Statement::Print(_) => settled().unwrap_or(onward.next),
        Statement::Store { local, change, .. } => settled()
            .or(question.at_store(*local, change.replaces()))
            .unwrap_or(onward.next),
        Statement::Read(read) => {
            let mut targets = statement.targets().into_iter();
            let stored = targets.find_map(|local| question.at_store(local, true));
            let rejected = read.check.as_ref().is_some_and(|check| {
                let next = check.recovery == Recovery::Abort && question.at_end();
                before_block(question, &check.rejected, Onward { next, ..onward })
            });
            // A read may skip its terms, so they cannot rule anything out.
            settled() == Some(true)
                || rejected
                || (read.may_break() && onward.after_break)
                || stored.unwrap_or(onward.next)
        }
        Statement::If {
            then, otherwise, ..
        } => settled().unwrap_or_else(|| {
            before_block(question, then, onward) || before_block(question, otherwise, onward)
        }),
        Statement::Loop(_) | Statement::For { .. } => {
            settled().unwrap_or_else(|| inside(question, statement, onward).next)
        }
        Statement::Break => onward.after_break,
        Statement::Stop => question.at_end(),
    }
}

/// Where control goes from the blocks directly inside a statement.
pub fn inside(question: &impl Question, statement: &Statement, onward: Onward) -> Onward {
    let round = |body: &Block, may_skip: bool| {
        // Whatever a path finds after coming round, a shorter one finds without.
        let once = Onward {
            next: false,
            after_break: onward.next,
        };
        let next = (may_skip && onward.next) || before_block(question, body, once);
        Onward { next, ..once }
    };
    match statement {
        Statement::Loop(body) => round(body, false),
        Statement::For { body, .. } => round(body, true),
        Statement::Read(_) => Onward {
            next: before(question, statement, onward),
            ..onward
        },
        Statement::Declare(_)
        | Statement::Store { .. }
        | Statement::Print(_)
        | Statement::If { .. }
        | Statement::Break
        | Statement::Stop => onward,
    }
}

/// The same as [`visit`], for a block after which the answer is no.
pub fn each_with_answer(
    question: impl Question,
    block: &mut [Statement],
    mut action: impl FnMut(&mut Statement, bool),
) {
    visit(&question, block, Onward::default(), &mut action);
}

/// Visits every statement of a block, and of those inside, with the answer just after it.
pub fn visit(
    question: &impl Question,
    block: &mut [Statement],
    mut onward: Onward,
    action: &mut impl FnMut(&mut Statement, bool),
) {
    for statement in block.iter_mut().rev() {
        let (after, within) = (onward.next, inside(question, statement, onward));
        onward.next = before(question, statement, onward);
        for inner in statement.blocks_mut() {
            visit(question, inner, within, action);
        }
        action(statement, after);
    }
}

//! `while`, `loop` and `for`.

use super::Printer;
use super::ownership::{Held, Hold};
use super::syntax::{Expr, Stmt};
use crate::emit::form::{LoopShape, Statement};
use crate::ir::query::{as_local, as_small};
use crate::ir::{Builtin, LocalId, Term, TermKind, build};

impl Printer<'_> {
    pub(super) fn repetition_of(&self, body: &[Statement], depth: usize) -> Stmt {
        let (subject, mut lines) = match LoopShape::of(body) {
            LoopShape::While(condition, rest) => {
                (Some(self.owned(&condition)), self.block(rest, depth))
            }
            LoopShape::DoWhile(rest, condition) => {
                let test = Statement::when(build::not(condition), vec![Statement::Break]);
                (None, self.block(&[rest, &[test]].concat(), depth))
            }
            LoopShape::Endless => (None, self.block(body, depth)),
        };
        let (words, subject) = match (subject, lines.first().cloned()) {
            (None, Some(Stmt::LetElse(pattern, value, _))) => {
                lines.remove(0);
                (format!("while let {pattern} ="), Some(value.into()))
            }
            (None, _) => ("loop".into(), None),
            (Some(condition), _) => ("while".into(), Some(condition.into())),
        };
        Stmt::Bare(Expr::Block(labelled(words, body, depth), subject, lines))
    }

    pub(super) fn for_each(
        &self,
        local: LocalId,
        list: &Term,
        body: &[Statement],
        depth: usize,
    ) -> Stmt {
        let mut code = self.code(list);
        // The loop may not borrow what its body changes.
        if Statement::affects(body, list) && !matches!(list.kind, TermKind::Range(..)) {
            code = Held::new(code.owned(), Hold::Value, &list.ty);
        }
        let items = code.items();
        let (mut sign, hold) = items.given();
        let mut source = items.expr.without("into_iter");
        let copied = source
            .split_last("copied")
            .and_then(|(rest, _)| rest.split_last("iter"));
        if let Some((whole, _)) = copied.clone().or(source.split_last("iter")) {
            sign = if copied.is_some() { "&" } else { sign };
            let is_variable =
                as_local(list).is_some_and(|list| self.local(list).hold == Hold::Place);
            source = if is_variable {
                whole.reference()
            } else {
                whole.dot("iter")
            };
        }
        if needs_type(body, local) || self.range_of(list).magnitude() > i32::MAX.into() {
            source = source.pinned();
        }
        let is_used = body.iter().any(|inner| inner.mentions(local));
        let pattern = self.bind(local, (sign, hold), is_used);
        let words = labelled(format!("for {pattern} in"), body, depth);
        let lines = self.block(body, depth);
        Stmt::Bare(Expr::Block(words, Some(source.into()), lines))
    }
}

/// The label of a loop, for a `break` from within the loop of a read.
pub fn label(depth: usize) -> String {
    if depth > 1 {
        format!("'outer_{depth}")
    } else {
        "'outer".into()
    }
}

fn labelled(words: String, body: &[Statement], depth: usize) -> String {
    let is_retried = |exit: &Statement| matches!(exit, Statement::Read(read) if read.is_retried());
    if Statement::ways_out(body).into_iter().any(is_retried) {
        format!("{}: {words}", label(depth))
    } else {
        words
    }
}

/// Whether it would matter if the compiler took the loop's counter for an `i32`.
#[expect(clippy::wildcard_enum_match_arm)] // Others get the type.
fn needs_type(body: &[Statement], counter: LocalId) -> bool {
    let is_counter = |term: &&Term| as_local(term) == Some(counter);
    let mut needs = false;
    Statement::walk(body, &mut |statement| {
        needs |= matches!(statement, Statement::Store { .. })
            && statement.terms().iter().any(is_counter);
    });
    Statement::walk_terms(body, &mut |term| {
        let is_harmless = match &term.kind {
            TermKind::Template(_) | TermKind::Helper(..) | TermKind::Index(..) => true,
            TermKind::Builtin(builtin, _) => *builtin == Builtin::Count,
            TermKind::Compare(_, left, right) => as_small(left).or(as_small(right)).is_some(),
            _ => false,
        };
        needs |= !is_harmless && term.children().iter().any(is_counter);
    });
    needs
}

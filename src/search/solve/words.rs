//! The few words that the solver may choose among for a text.

use super::replay::Replay;
use crate::ir::{Spec, Statement, StatementKind, Term, TermKind, Type, Value};

/// So many from the run, and so many in all.
const FROM_RUN: usize = 3;
const MOST: usize = 10;

/// The latest words of the run, then those in the spec's conditions. `None` if it reads no text.
pub fn spare(spec: &Spec, run: &Replay) -> Option<Vec<Value>> {
    let mut words = Vec::new();
    for value in run.lines.iter().rev().flat_map(|(_, values)| values) {
        add(&mut words, value, FROM_RUN);
    }
    let mut note = |term: &Term| {
        if let TermKind::Literal(value) = &term.kind {
            add(&mut words, value, MOST);
        }
    };
    Statement::walk(&spec.body, &mut |statement| match &statement.kind {
        StatementKind::If {
            condition: term, ..
        }
        | StatementKind::Assign { value: term, .. } => {
            term.walk(&mut note);
        }
        StatementKind::Read(read) => read.condition.iter().for_each(|term| term.walk(&mut note)),
        StatementKind::Write(_)
        | StatementKind::Loop(_)
        | StatementKind::For { .. }
        | StatementKind::Exit
        | StatementKind::Stop => {}
    });
    spec.helpers
        .iter()
        .for_each(|helper| helper.body.walk(&mut note));
    let mut types = spec.variables.iter().map(|variable| &variable.ty);
    types
        .any(|ty| ty.element() == Some(Type::Text))
        .then_some(words)
}

fn add(words: &mut Vec<Value>, value: &Value, most: usize) {
    let is_word = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_graphic());
    if words.len() < most && value.text().is_ok_and(is_word) && !words.contains(value) {
        words.push(value.clone());
    }
}

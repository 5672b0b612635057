//! Removes what is never run or never used, and straightens what is left.

use std::collections::BTreeSet;

use crate::emit::form::flow::{self, Live};
use crate::emit::form::{Block, Program, Read, Statement};
use crate::ir::{Term, TermKind, build, query};

pub fn program(program: &mut Program) {
    loop {
        drop_last_stop(&mut program.body);
        program.body = straightened(std::mem::take(&mut program.body));
        if !drop_dead_stores(&mut program.body) && !drop_last_stop(&mut program.body) {
            break;
        }
    }
    drop_unused_definitions(program);
}

#[expect(clippy::wildcard_enum_match_arm)] // Others stay as they are.
fn straightened(block: Block) -> Block {
    let mut result = Vec::new();
    for mut statement in block {
        for inner in statement.blocks_mut() {
            *inner = straightened(std::mem::take(inner));
        }
        match statement {
            Statement::If {
                condition,
                then,
                otherwise,
            } => {
                result.extend(branch(condition, then, otherwise));
            }
            Statement::For { body, .. } if body.is_empty() => {}
            other => result.push(other),
        }
        if result.last().is_some_and(|last| !flow::falls_through(last)) {
            break;
        }
    }
    result
}

fn branch(condition: Term, then: Block, otherwise: Block) -> Block {
    match query::as_bool(&condition) {
        Some(true) => return then,
        Some(false) => return otherwise,
        None if alike(&then, &otherwise) => return then,
        None => {}
    }
    if then.is_empty() {
        return branch(build::not(condition), otherwise, then);
    }
    if let (Some((inner, body, [])), []) = (Statement::only_if(&then), &otherwise[..]) {
        return branch(build::and(condition, inner.clone()), body.into(), otherwise);
    }
    if let Some((next, second, rest)) = Statement::only_if(&otherwise)
        && alike(&then, second)
    {
        return branch(build::or(condition, next.clone()), then, rest.into());
    }
    vec![Statement::If {
        condition,
        then,
        otherwise,
    }]
}

/// Whether two blocks are alike, and do no more than read, print and leave.
fn alike(a: &[Statement], b: &[Statement]) -> bool {
    query::pairwise(a, b, |a, b| match (a, b) {
        (Statement::Print(a), Statement::Print(b)) => query::same_pieces(a, b),
        (Statement::Read(a), Statement::Read(b)) => {
            let outline = |read: &Read| {
                let fields = Vec::from_iter(read.fields.iter().map(|it| (it.target, it.cut)));
                (fields, read.breaks_at_end, read.breaks_at_blank)
            };
            a.check.is_none()
                && b.check.is_none()
                && outline(a) == outline(b)
                && query::same_pieces(&a.prompt, &b.prompt)
        }
        (Statement::Break, Statement::Break) | (Statement::Stop, Statement::Stop) => true,
        _ => false,
    })
}

/// Says whether there was one.
fn drop_last_stop(block: &mut Block) -> bool {
    match block.last_mut() {
        Some(Statement::Stop) => block.pop().is_some(),
        Some(Statement::If {
            then, otherwise, ..
        }) => drop_last_stop(then) | drop_last_stop(otherwise),
        _ => false,
    }
}

/// Says whether there were any. Each leaves an empty `if`, for `straightened` to remove.
fn drop_dead_stores(body: &mut Block) -> bool {
    let mut stored = BTreeSet::new();
    Statement::walk(body, &mut |statement| {
        if let Statement::Store { local, .. } = statement {
            stored.insert(*local);
        }
    });
    let mut found = false;
    for local in stored.into_iter().rev() {
        flow::each_with_answer(Live(local), body, |statement, live| {
            if !live && matches!(statement, Statement::Store { local: own, .. } if *own == local) {
                *statement = Statement::when(build::truth(false), Vec::new());
                found = true;
            }
        });
    }
    found
}

#[expect(clippy::wildcard_enum_match_arm)] // Only these two name one.
fn drop_unused_definitions(program: &mut Program) {
    let (mut locals, mut helpers) = (BTreeSet::new(), BTreeSet::new());
    let mut pending = Vec::new();
    Statement::walk(&program.body, &mut |statement| {
        pending.extend(statement.terms())
    });
    while let Some(term) = pending.pop() {
        match term.kind {
            TermKind::Helper(helper, _) if helpers.insert(helper) => {
                pending.push(&program.helpers[&helper].body);
            }
            TermKind::Local(local) if locals.insert(local) => {
                pending.extend(program.constant(local))
            }
            _ => {}
        }
        pending.extend(term.children());
    }
    program
        .constants
        .retain(|(local, _)| locals.contains(local));
    program.helpers.retain(|helper, _| helpers.contains(helper));
}

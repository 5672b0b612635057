//! Declares each local as late and as far inside as its uses allow. Where one value of a
//! variable has nothing to do with another, they become separate locals.

use std::collections::BTreeSet;

use super::history::start;
use crate::emit::form::flow::{self, Live, Onward, Question, each_with_answer};
use crate::emit::form::{Block, Change, Program, Role, Statement};
use crate::ir::{LocalId, TermKind, build, query};

pub fn locals(program: &mut Program) {
    let mut locals = BTreeSet::new();
    Statement::walk(&program.body, &mut |statement| {
        locals.extend(statement.targets())
    });
    // A local may be used where only dead code gave it a value.
    let mut bound: BTreeSet<_> = program.constants.iter().map(|(local, _)| *local).collect();
    Statement::walk(&program.body, &mut |statement| {
        bound.extend(statement.bound())
    });
    Statement::walk_terms(&program.body, &mut |inner| {
        bound.extend(query::bound(inner));
        locals.extend(query::as_local(inner).filter(|local| !bound.contains(local)));
    });
    for local in locals {
        // The checker sees that every path has a value; a compiler may not.
        if flow::before_block(&Live(local), &program.body, Onward::default()) {
            let placeholder = build::placeholder(program.type_of(local));
            start(program, local, Change::To(placeholder));
        }
        let mut body = std::mem::take(&mut program.body);
        each_with_answer(Live(local), &mut body, |statement, live| {
            if !live {
                set_role(statement, local, Role::Ignores);
            }
        });
        place(local, &mut body, program);
        program.body = body;
    }
}

/// No value of the local may come into the block, or be used after it.
fn place(local: LocalId, block: &mut Block, program: &mut Program) {
    let mut live = vec![false; block.len() + 1];
    for (index, statement) in block.iter().enumerate().rev() {
        let onward = Onward::only_next(live[index + 1]);
        live[index] = flow::before(&Live(local), statement, onward);
    }
    // From the end, so that a new declaration moves nothing that is still to come.
    let mut end = block.len();
    for first in (0..block.len()).rev().filter(|&index| !live[index]) {
        let (stretch, is_alone) = (first..end, end == first + 1);
        end = first;
        let statement = &mut block[first];
        if !statement.mentions(local) {
            continue;
        }
        if is_alone && !flow::inside(&Live(local), statement, Onward::default()).next {
            for inner in statement.blocks_mut() {
                place(local, inner, program);
            }
        } else if let Some(declaration) = declare(local, &mut block[stretch], program) {
            block.insert(first, declaration);
        }
    }
}

/// Gives a stretch its own local. Returns a declaration, unless its first statement can be one.
fn declare(old: LocalId, stretch: &mut [Statement], program: &mut Program) -> Option<Statement> {
    let binding = program.binding(old).clone();
    let range = program.ranges.of(&program.local(old));
    let local = program.bind(binding.name, binding.ty, range);
    rename(stretch, old, local);
    each_with_answer(Stored(local), stretch, |statement, again| {
        program.bindings[local.0].mutable |= again && statement.targets().contains(&local);
    });
    each_with_answer(Live(local), stretch, |statement, live| {
        if let Statement::Store {
            change, last_use, ..
        } = statement
            && let Change::To(value) | Change::Append(value) = change
        {
            *last_use |= !live && query::as_local(value) == Some(local);
        }
    });
    if !stretch[0].targets().contains(&local) {
        return Some(Statement::Declare(local));
    }
    if let Statement::Store { declares, .. } = &mut stretch[0] {
        *declares = true
    } else {
        set_role(&mut stretch[0], local, Role::Declares)
    }
    None
}

fn rename(stretch: &mut [Statement], old: LocalId, new: LocalId) {
    Statement::walk_mut(stretch, &mut |statement| match statement {
        Statement::Store { local, .. } if *local == old => *local = new,
        Statement::Read(read) => {
            for field in read.fields.iter_mut().filter(|field| field.target == old) {
                field.target = new;
            }
        }
        Statement::Declare(_)
        | Statement::Store { .. }
        | Statement::Print(_)
        | Statement::If { .. }
        | Statement::Loop(_)
        | Statement::For { .. }
        | Statement::Break
        | Statement::Stop => {}
    });
    Statement::walk_terms_mut(stretch, &mut |inner| {
        if query::as_local(inner) == Some(old) {
            inner.kind = TermKind::Local(new);
        }
    });
}

fn set_role(statement: &mut Statement, local: LocalId, role: Role) {
    if let Statement::Read(read) = statement {
        for field in read.fields.iter_mut().filter(|field| field.target == local) {
            field.role = role;
        }
    }
}

/// Is the local given a value?
struct Stored(LocalId);

impl Question for Stored {
    fn at_store(&self, local: LocalId, _: bool) -> Option<bool> {
        (local == self.0).then_some(true)
    }
}

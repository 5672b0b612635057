//! Small rewrites for the languages that have variables and share their lists.

use crate::emit::form::{Block, Change, LoopShape, Program, Role, Statement};
use crate::ir::query::{self, as_local, substituted};
use crate::ir::{LocalId, Recovery, Term, TermKind, Type, build};

/// Copies a list that is still growing wherever it would otherwise be shared. A copy is a
/// slice without ends.
pub fn snapshots(program: &mut Program) {
    let growing = program.growing_lists();
    Statement::walk_mut(&mut program.body, &mut |statement| match statement {
        Statement::Store {
            change: Change::To(value) | Change::Append(value),
            ..
        } => copy_shared(value, &growing),
        Statement::For { items, body, .. } if Statement::affects(body, items) => {
            copy_shared(items, &growing)
        }
        Statement::Declare(_)
        | Statement::Store { .. }
        | Statement::Read(_)
        | Statement::Print(_)
        | Statement::If { .. }
        | Statement::Loop(_)
        | Statement::For { .. }
        | Statement::Break
        | Statement::Stop => {}
    });
}

fn copy_shared(subject: &mut Term, growing: &[LocalId]) {
    let Type::List(element) = &subject.ty else {
        return;
    };
    let passes_on = matches!(**element, Type::List(_))
        || matches!(
            subject.kind,
            TermKind::If { .. }
                | TermKind::Helper(..)
                | TermKind::Index(..)
                | TermKind::Slice { .. }
        );
    if as_local(subject).is_some_and(|local| growing.contains(&local)) {
        let of = Box::new(subject.clone());
        subject.kind = TermKind::Slice {
            of,
            start: None,
            end: None,
        };
    } else if passes_on {
        subject
            .children_mut()
            .into_iter()
            .for_each(|child| copy_shared(child, growing));
    }
}

/// Lets a checked read try its values in the variables themselves, where the old ones are of no more use.
pub fn direct_reads(program: &mut Program) {
    Statement::walk_mut(&mut program.body, &mut |statement| {
        let used = statement.used();
        let Statement::Read(read) = statement else {
            return;
        };
        let may_break = read.may_break();
        let Some(check) = read
            .check
            .as_mut()
            .filter(|it| !may_break || it.recovery == Recovery::Abort)
        else {
            return;
        };
        for field in &mut read.fields {
            if field.role == Role::Assigns && !used.contains(&field.target) {
                let target =
                    build::local(field.target, program.bindings[field.target.0].ty.clone());
                check.valid = substituted(&check.valid, field.candidate, &target);
                field.candidate = field.target;
            }
        }
    });
}

/// Declares before a `do … while` what its condition needs from its body.
pub fn open_conditions(block: &mut Block) {
    for mut statement in std::mem::take(block) {
        statement.blocks_mut().into_iter().for_each(open_conditions);
        if let Statement::Loop(body) = &mut statement
            && let LoopShape::DoWhile(_, condition) = LoopShape::of(body)
        {
            let mut is_moved = |local| {
                let is_needed = query::mentions(&condition, local);
                block.extend(is_needed.then_some(Statement::Declare(local)));
                is_needed
            };
            body.retain_mut(|inner| {
                match inner {
                    Statement::Declare(local) => return !is_moved(*local),
                    Statement::Store {
                        local, declares, ..
                    } => *declares = *declares && !is_moved(*local),
                    Statement::Read(read) => {
                        let declared = read
                            .fields
                            .iter_mut()
                            .filter(|it| it.role == Role::Declares);
                        declared
                            .filter(|it| is_moved(it.target))
                            .for_each(|it| it.role = Role::Assigns);
                    }
                    Statement::Print(_)
                    | Statement::If { .. }
                    | Statement::Loop(_)
                    | Statement::For { .. }
                    | Statement::Break
                    | Statement::Stop => {}
                }
                true
            });
        }
        block.push(statement);
    }
}

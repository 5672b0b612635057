//! Finds loops that read one value a round, where the length of its history just counts rounds.

use crate::emit::form::{Block, LoopShape, Program, Statement};
use crate::ir::query::{self, as_history_length, as_small, mirrored};
use crate::ir::{Arithmetic, Comparison, Interval, LocalId, TermKind, Type, VariableId, build};

pub fn find(program: &mut Program) {
    let mut read = Vec::new();
    Statement::walk(&program.body, &mut |statement| {
        read.extend(variables(statement))
    });
    // Only such a variable is sure to have no values when its loop begins.
    let once = |variable: VariableId| read.iter().filter(|other| **other == variable).count() == 1;
    let mut body = std::mem::take(&mut program.body);
    outermost(&mut body, &once, program);
    program.body = body;
}

#[expect(clippy::wildcard_enum_match_arm)] // Others stay as they are.
fn outermost(block: &mut Block, once: &impl Fn(VariableId) -> bool, program: &mut Program) {
    for statement in block {
        if let Statement::Loop(body) = statement
            && let Some(counted) = as_counted(body, once, program)
        {
            *statement = counted;
        }
        match statement {
            Statement::If {
                then, otherwise, ..
            } => {
                outermost(then, once, program);
                outermost(otherwise, once, program);
            }
            Statement::For { local, items, body } => {
                if let TermKind::Range(first, _) = &items.kind
                    && let Some(first) = as_small(first)
                {
                    count_by_rounds(body, *local, first, once);
                }
            }
            _ => {}
        }
    }
}

/// The `for` that does the same as a loop "while `len(x_A)` is below n".
#[expect(clippy::wildcard_enum_match_arm)] // Others count no rounds.
fn as_counted(
    body: &[Statement],
    once: &impl Fn(VariableId) -> bool,
    program: &mut Program,
) -> Option<Statement> {
    let (condition, body, least) = match LoopShape::of(body) {
        LoopShape::While(condition, body) => (condition, body, 0),
        LoopShape::DoWhile(body, condition) => (condition, body, 1),
        LoopShape::Endless => return None,
    };
    let TermKind::Compare(comparison, left, right) = &condition.kind else {
        return None;
    };
    let (variable, comparison, limit) = match (as_history_length(left), as_history_length(right)) {
        (Some(variable), None) => (variable, *comparison, right),
        (None, Some(variable)) => (variable, mirrored(*comparison), left),
        _ => return None,
    };
    let reachable = program.ranges.of(limit).low >= least;
    let ends_at_limit = match comparison {
        Comparison::NotEqual => reachable,
        Comparison::Less => reachable || least == 0,
        _ => false,
    };
    // A `for` needs its limit before the first round, when a `repeat` has not yet asked for it.
    let known_early = least == 0 || query::is_atom(limit);
    let position = body
        .iter()
        .position(|statement| variables(statement).contains(&variable))?;
    if !(ends_at_limit && known_early && once(variable)) || Statement::affects(body, limit) {
        return None;
    }
    let mut counts_after_read = false;
    Statement::walk_terms(&body[position + 1..], &mut |term| {
        counts_after_read |= as_history_length(term) == Some(variable);
    });
    let first = i64::from(counts_after_read);
    let last = match (counts_after_read, as_small(limit)) {
        // Not worked out, so that a printer can show the limit that the spec has.
        (false, Some(_)) => build::term(
            TermKind::Arithmetic(Arithmetic::Subtract, limit.clone(), build::int(1).into()),
            Type::Int,
        ),
        _ => build::plus((**limit).clone(), first - 1),
    };
    Some(Statement::For {
        local: program.bind("i", Type::Int, Interval::NATURAL),
        items: build::term(
            TermKind::Range(build::int(first).into(), last.into()),
            Type::list(Type::Int),
        ),
        body: body.to_vec(),
    })
}

/// Puts the loop's own counter, which starts at `first`, in place of `len(x_A)`.
fn count_by_rounds(
    body: &mut Block,
    counter: LocalId,
    first: i64,
    once: &impl Fn(VariableId) -> bool,
) {
    for position in 0..body.len() {
        for variable in variables(&body[position])
            .into_iter()
            .filter(|variable| once(*variable))
        {
            let (before, after) = body.split_at_mut(position + 1);
            for (part, read_already) in [(before, 0), (after, 1)] {
                Statement::walk_terms_mut(part, &mut |term| {
                    if as_history_length(term) == Some(variable) {
                        *term = build::plus(build::local(counter, Type::Int), read_already - first);
                    }
                });
            }
        }
    }
}

fn variables(statement: &Statement) -> Vec<VariableId> {
    statement.fields().iter().map(|it| it.variable).collect()
}

//! Statements that a program leaves out or has in the wrong place.

use super::{Change, Mutation};
use crate::ir::{Recovery, Site, Statement, StatementKind};

pub(super) enum Edit {
    Drop,
    SwapWithNext,
    DropCondition,
    Recover(Recovery),
}

pub(super) fn mutations(block: &[Statement], found: &mut Vec<Mutation>) {
    for (index, statement) in block.iter().enumerate() {
        let mut add = |edit, description: &str| {
            found.push(Mutation {
                change: Change::Statement(statement.site, edit),
                span: statement.span,
                description: description.into(),
            });
        };
        match &statement.kind {
            StatementKind::Write(write) if !write.optional => {
                add(Edit::Drop, "left out one line of output")
            }
            StatementKind::Exit => add(Edit::Drop, "stayed in a loop that it should leave"),
            StatementKind::Stop => add(Edit::Drop, "went on where it should end"),
            StatementKind::Read(read) => {
                if let Some(invalid) = &read.invalid {
                    match invalid.recovery {
                        Recovery::Retry => add(
                            Edit::Recover(Recovery::Abort),
                            "ended after an invalid line where it should ask again",
                        ),
                        Recovery::Abort => add(
                            Edit::Recover(Recovery::Retry),
                            "asked again after an invalid line where it should end",
                        ),
                    }
                    if read.condition.is_some() {
                        add(
                            Edit::DropCondition,
                            "did not check the condition on a line of input",
                        );
                    }
                }
            }
            _ => {}
        }
        if let Some(description) = block
            .get(index + 1)
            .and_then(|next| misordering(statement, next))
        {
            add(Edit::SwapWithNext, description);
        }
        statement
            .blocks()
            .into_iter()
            .for_each(|inner| mutations(inner, found));
    }
}

fn misordering(first: &Statement, second: &Statement) -> Option<&'static str> {
    use StatementKind::{If, Read, Write};
    let is_optional =
        |statement: &Statement| matches!(&statement.kind, Write(write) if write.optional);
    match (&first.kind, &second.kind) {
        _ if is_optional(first) || is_optional(second) => None,
        (Write(_), Write(_)) => Some("wrote two lines in the wrong order"),
        (Write(_), Read(_)) => Some("read before it wrote, where it should write first"),
        (Read(_), Read(_)) => Some("read two lines in the wrong order"),
        (If { .. }, Read(_)) => Some("read a line before a test that should come first"),
        (If { .. }, Write(_)) => Some("wrote a line before a test that should come first"),
        (Write(_), If { .. }) => Some("made a test before a line of output that should come first"),
        _ => None,
    }
}

/// Says whether the statement was found.
pub(super) fn apply(block: &mut Vec<Statement>, site: Site, edit: &Edit) -> bool {
    let Some(index) = block.iter().position(|statement| statement.site == site) else {
        return block
            .iter_mut()
            .flat_map(Statement::blocks_mut)
            .any(|inner| apply(inner, site, edit));
    };
    match (edit, &mut block[index].kind) {
        (Edit::Drop, _) => drop(block.remove(index)),
        (Edit::SwapWithNext, _) => block.swap(index, index + 1),
        (Edit::DropCondition, StatementKind::Read(read)) => read.condition = None,
        (Edit::Recover(recovery), StatementKind::Read(read)) => read
            .invalid
            .iter_mut()
            .for_each(|invalid| invalid.recovery = *recovery),
        _ => {}
    }
    true
}

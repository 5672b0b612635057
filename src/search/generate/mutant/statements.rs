//! Statements that a program leaves out or has in the wrong place.

use crate::ir::{Recovery, Site, Statement, StatementKind};

pub(super) enum Edit {
    Drop,
    SwapWithNext,
    DropCondition,
    Recover(Recovery),
}

/// Gives each edit of the block with its statement, and what to call that mistake.
pub(super) fn slips(block: &[Statement], found: &mut impl FnMut(&Statement, Edit, &str)) {
    for (index, statement) in block.iter().enumerate() {
        let mut add = |edit, description: &str| found(statement, edit, description);
        match &statement.kind {
            StatementKind::Write(write) if !write.optional => {
                add(Edit::Drop, "left out one line of output")
            }
            StatementKind::Exit => add(Edit::Drop, "stayed in a loop that it should leave"),
            StatementKind::Stop => add(Edit::Drop, "went on where it should end"),
            StatementKind::Read(read) if read.invalid.is_some() => {
                if read.aborts() {
                    let slip = "asked again after an invalid line where it should end";
                    add(Edit::Recover(Recovery::Retry), slip);
                } else {
                    let slip = "ended after an invalid line where it should ask again";
                    add(Edit::Recover(Recovery::Abort), slip);
                }
                if read.condition.is_some() {
                    let slip = "did not check the condition on a line of input";
                    add(Edit::DropCondition, slip);
                }
            }
            StatementKind::Write(_)
            | StatementKind::Read(_)
            | StatementKind::If { .. }
            | StatementKind::Loop(_)
            | StatementKind::For { .. }
            | StatementKind::Assign { .. } => {}
        }
        if let Some(slip) = (block.get(index + 1)).and_then(|next| misordering(statement, next)) {
            add(Edit::SwapWithNext, slip);
        }
        for inner in statement.blocks() {
            slips(inner, found);
        }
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
        let mut blocks = block.iter_mut().flat_map(Statement::blocks_mut);
        return blocks.any(|inner| apply(inner, site, edit));
    };
    match (edit, &mut block[index].kind) {
        (Edit::Drop, _) => drop(block.remove(index)),
        (Edit::SwapWithNext, _) => block.swap(index, index + 1),
        (Edit::DropCondition, StatementKind::Read(read)) => read.condition = None,
        (Edit::Recover(recovery), StatementKind::Read(read)) => read
            .invalid
            .iter_mut()
            .for_each(|invalid| invalid.recovery = *recovery),
        (Edit::DropCondition | Edit::Recover(_), _) => {}
    }
    true
}

//! Statements as numbered steps.

use super::Writer;
use super::instruction::Instruction;
use super::reading::ends;
use crate::ir::query::{any, as_history, as_history_length, as_local, as_small, mirrored};
use crate::ir::{
    Builtin, Comparison, LocalId, Read, Statement, StatementKind, Term, TermKind, Type, VariableId,
    build,
};

/// The condition on which a statement does nothing but leave its loop.
fn way_out(statement: &Statement) -> Option<Term> {
    let StatementKind::If {
        condition,
        then,
        otherwise,
    } = &statement.kind
    else {
        return None;
    };
    let is_exit =
        |block: &[Statement]| matches!(block, [only] if matches!(only.kind, StatementKind::Exit));
    match (is_exit(then), is_exit(otherwise)) {
        (true, _) if otherwise.is_empty() => Some(condition.clone()),
        (_, true) if then.is_empty() => Some(build::not(condition.clone())),
        _ => None,
    }
}

fn as_read(statement: &Statement) -> Option<&Read> {
    if let StatementKind::Read(read) = &statement.kind {
        Some(read)
    } else {
        None
    }
}

/// One that cannot leave its loop.
fn as_plain_read(statement: &Statement) -> Option<&Read> {
    as_read(statement).filter(|it| !it.exit_on_eof && !it.exit_on_blank)
}

fn reads(block: &[Statement], variable: VariableId) -> usize {
    let mut count = 0;
    Statement::walk(block, &mut |statement| {
        count += as_read(statement)
            .iter()
            .flat_map(|read| &read.fields)
            .filter(|it| it.variable == variable)
            .count();
    });
    count
}

impl Writer<'_> {
    pub(super) fn steps(&self, block: &[Statement]) -> Vec<Instruction> {
        block
            .iter()
            .flat_map(|statement| self.statement(statement))
            .collect()
    }

    fn statement(&self, statement: &Statement) -> Vec<Instruction> {
        match &statement.kind {
            StatementKind::Read(read) => self.read(read),
            StatementKind::Write(write) => self.write(write),
            StatementKind::If {
                condition,
                then,
                otherwise,
            } => self.branches("if", condition, then, otherwise),
            StatementKind::Loop(body) => {
                self.in_loop(body, |is_outermost| self.repetition(body, is_outermost))
            }
            StatementKind::For { local, items, body } => self.for_each(*local, items, body),
            StatementKind::Assign { local, value } if self.spec.locals[local.0].mutable => {
                let (name, value) = (self.local(*local), self.value(value).text);
                vec![Instruction::new(format!("set {name} to {value}"))]
            }
            StatementKind::Assign { local, value } if value.ty == Type::Bool => {
                vec![Instruction::new(format!(
                    "say that {} holds if {}",
                    self.local(*local),
                    self.condition(value)
                ))]
            }
            StatementKind::Assign { local, value } => vec![Instruction::new(format!(
                "let {} be {}",
                self.local(*local),
                self.value(value).text
            ))],
            StatementKind::Exit => vec![Instruction::new("stop repeating")],
            StatementKind::Stop => vec![Instruction::new("end the program")],
        }
    }

    fn branches(
        &self,
        word: &str,
        condition: &Term,
        then: &[Statement],
        otherwise: &[Statement],
    ) -> Vec<Instruction> {
        if then.is_empty() && !otherwise.is_empty() {
            return self.branches(word, &build::not(condition.clone()), otherwise, then);
        }
        let mut steps = vec![Instruction::led(
            &format!("{word} {}", self.condition(condition)),
            self.steps(then),
        )];
        match otherwise {
            [] => {}
            [only]
                if let StatementKind::If {
                    condition,
                    then,
                    otherwise,
                } = &only.kind =>
            {
                steps.extend(self.branches("otherwise, if", condition, then, otherwise));
            }
            _ => steps.push(Instruction::led("otherwise", self.steps(otherwise))),
        }
        steps
    }

    fn in_loop(
        &self,
        body: &[Statement],
        describe: impl FnOnce(bool) -> Vec<Instruction>,
    ) -> Vec<Instruction> {
        let outer = self.is_in_loop.get();
        self.is_in_loop.set(outer || Statement::any_reads(body));
        let steps = describe(!outer);
        self.is_in_loop.set(outer);
        steps
    }

    fn repetition(&self, body: &[Statement], is_outermost: bool) -> Vec<Instruction> {
        let first = body
            .split_first()
            .and_then(|(test, rest)| Some((way_out(test)?, rest)));
        let last = body
            .split_last()
            .and_then(|(test, rest)| Some((way_out(test)?, rest)));
        if let Some((is_over, rest)) = first {
            return match self.rounds(&is_over, rest).filter(|_| is_outermost) {
                Some(count) => self.times(count, rest),
                None => vec![Instruction::headed(
                    &format!(
                        "as long as {}, repeat",
                        self.condition(&build::not(is_over))
                    ),
                    self.steps(rest),
                )],
            };
        }
        match (last, body) {
            (Some((is_over, rest)), _) => {
                let until = format!("until {}", self.condition(&is_over));
                match rest {
                    [only] if let Some(read) = as_plain_read(only) => {
                        let mut steps = self.read_many(read, "lines", &format!(", {until}"));
                        if read
                            .fields
                            .iter()
                            .any(|field| self.is_remembered(field.variable))
                        {
                            steps[0].text += &format!(
                                ". That last line counts among the {} values",
                                self.variable(read.fields[0].variable)
                            );
                        }
                        steps
                    }
                    _ => vec![Instruction::headed(
                        &format!("do the following again and again, {until} at the end of a round"),
                        self.steps(rest),
                    )],
                }
            }
            (None, [only])
                if let Some(read) = as_read(only)
                    && let Some(ends) = ends(read, ["an empty line comes", "the input ends"]) =>
            {
                self.read_many(read, "lines", &format!(", until {ends}"))
            }
            _ => vec![Instruction::headed(
                "repeat the following",
                self.steps(body),
            )],
        }
    }

    fn is_mutable(&self, term: &Term) -> bool {
        as_local(term).is_some_and(|local| self.spec.locals[local.0].mutable)
    }

    fn is_remembered(&self, variable: VariableId) -> bool {
        let mut found = false;
        self.spec.walk_terms(&mut |term| {
            found |= as_history(term).is_some_and(|it| it.contains(&variable))
        });
        found
    }

    /// The `n` of a loop that reads one `x` in each round until there are `n`.
    fn rounds<'t>(&self, is_over: &'t Term, body: &[Statement]) -> Option<&'t Term> {
        let TermKind::Compare(comparison, left, right) = &is_over.kind else {
            return None;
        };
        let (variable, comparison, count) = match as_history_length(left) {
            Some(variable) => (variable, *comparison, right),
            None => (as_history_length(right)?, mirrored(*comparison), left),
        };
        let is_each_round = body
            .iter()
            .filter_map(as_read)
            .any(|read| read.fields.iter().any(|it| it.variable == variable));
        let changes = |term: &Term| {
            matches!(term.kind, TermKind::Current(other) | TermKind::All(other) if reads(body, other) > 0)
                || matches!(term.kind, TermKind::Merged(_))
                || self.is_mutable(term)
        };
        let is_count = matches!(comparison, Comparison::Equal | Comparison::GreaterOrEqual);
        (is_count
            && is_each_round
            && reads(&self.spec.body, variable) == 1
            && !any(count, &changes))
        .then_some(count)
    }

    fn times(&self, count: &Term, body: &[Statement]) -> Vec<Instruction> {
        let count = self.value(count).grouped();
        match body {
            [only] if let Some(read) = as_plain_read(only) => {
                self.read_many(read, &format!("{count} lines"), "")
            }
            _ => vec![Instruction::headed(
                &format!("do the following {count} times"),
                self.steps(body),
            )],
        }
    }

    #[expect(clippy::wildcard_enum_match_arm)] // Only a range is special.
    fn for_each(&self, local: LocalId, items: &Term, body: &[Statement]) -> Vec<Instruction> {
        if any(items, &|term| self.is_mutable(term)) {
            self.remark("How often a step is done for each of some values is settled before the first time.");
        }
        let mut is_used = false;
        Statement::walk_terms(body, &mut |term| is_used |= as_local(term) == Some(local));
        let name = self.local(local);
        let lead = match &items.kind {
            TermKind::Range(low, high) if !is_used && let Some(low) = as_small(low) => {
                return self.in_loop(body, |_| {
                    self.times(&build::plus((**high).clone(), 1 - low), body)
                });
            }
            TermKind::Range(low, high) => format!(
                "for each {name} from {} up to {}",
                self.value(low).text,
                self.value(high).text
            ),
            _ if is_used => {
                let has_order = matches!(
                    items.kind,
                    TermKind::Builtin(Builtin::Sorted | Builtin::Reversed, _)
                );
                format!(
                    "for each {name} {}{}",
                    self.among(items),
                    if has_order { "" } else { ", in order" }
                )
            }
            _ => format!("once for each of {}", self.the(items)),
        };
        self.in_loop(body, |_| vec![Instruction::led(&lead, self.steps(body))])
    }
}

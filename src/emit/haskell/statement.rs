//! Blocks as `do` blocks. Each statement is printed together with all that follows it.

use super::expr::Expr;
use super::scope::{Exit, Exits, Scope, tuple};
use super::{INDENT, Printer, nested};
use crate::emit::common::{Code, Level, Lines, indented};
use crate::emit::form::flow::falls_through;
use crate::emit::form::{Change, Statement};
use crate::ir::{Format, LocalId, Piece, Term, Type, build};

/// Whether the block may leave the loop around it.
pub fn may_break(block: &[Statement]) -> bool {
    !Statement::ways_out(block).is_empty()
}

/// Whether it only computes.
#[expect(clippy::wildcard_enum_match_arm)] // Others become actions.
fn is_pure(statement: &Statement) -> bool {
    match statement {
        Statement::Declare(_) | Statement::Store { .. } => true,
        Statement::If {
            then, otherwise, ..
        } => then
            .iter()
            .chain(otherwise)
            .all(|inner| is_pure(inner) && !declares(inner)),
        _ => false,
    }
}

fn declares(statement: &Statement) -> bool {
    matches!(statement, Statement::Store { declares: true, .. })
}

/// What the statement gives a new value that is used afterwards.
pub fn results(statement: &Statement, rest: &[Statement], exits: &Exits) -> Vec<LocalId> {
    let changed = statement.changed().into_iter();
    changed.filter(|local| exits.need(*local, rest)).collect()
}

/// `if`, with `else if` on one line.
pub fn conditional(test: &Code, then: Lines, otherwise: Lines) -> Lines {
    let is_one_if = otherwise[0].starts_with("if ")
        && otherwise[1..]
            .iter()
            .all(|line| line.starts_with([' ']) || line.starts_with("else"));
    let rest = match is_one_if {
        true => [&[format!("else {}", otherwise[0])], &otherwise[1..]].concat(),
        false => nested("else", otherwise),
    };
    [nested(&format!("if {test} then"), then), rest].concat()
}

impl Printer<'_> {
    /// Never empty, and ends in an action.
    pub(super) fn block(&self, block: &[Statement], mut scope: Scope, exits: &Exits) -> Lines {
        let mut lines = Lines::new();
        for (index, statement) in block.iter().enumerate() {
            let rest = &block[index + 1..];
            match statement {
                Statement::Declare(_) | Statement::Store { .. } => {
                    lines.extend(self.computation(statement, rest, &mut scope, exits))
                }
                Statement::If { .. } if is_pure(statement) => {
                    lines.extend(self.computation(statement, rest, &mut scope, exits))
                }
                Statement::Print(pieces) => lines.push(self.print(pieces, &scope)),
                Statement::Break => {
                    return [lines, vec![self.leave(&exits.on_break, &scope)]].concat();
                }
                Statement::Stop => {
                    return [lines, vec![self.library.using("exitSuccess").into()]].concat();
                }
                Statement::Read(read) if read.may_break() => {
                    return [lines, self.last_read(read, rest, scope, exits)].concat();
                }
                Statement::Read(read) => lines.extend(self.read(read, rest, &mut scope, exits)),
                Statement::If {
                    condition,
                    then,
                    otherwise,
                } => {
                    if let Some(tail) =
                        self.last_branches(condition, [then, otherwise], rest, &scope, exits)
                    {
                        return [lines, tail].concat();
                    }
                    let results = results(statement, rest, exits);
                    let after = Exits::returning(results.clone());
                    let action = self.branches(condition, [then, otherwise], &scope, &after);
                    lines.extend(self.binding(&results, action, &mut scope));
                }
                Statement::Loop(_) | Statement::For { .. } => {
                    let results = results(statement, rest, exits);
                    let action = self.repetition(statement, &results, &scope);
                    lines.extend(self.binding(&results, action, &mut scope));
                }
            }
        }
        let last = lines
            .iter()
            .rfind(|line| !line.starts_with(' ') && !line.starts_with("else"));
        let ends_in_action =
            last.is_some_and(|line| !line.starts_with("let ") && !is_binding(line));
        if !(ends_in_action && exits.next.is_idle()) {
            lines.push(self.leave(&exits.next, &scope));
        }
        lines
    }

    pub(super) fn binding(
        &self,
        results: &[LocalId],
        mut action: Lines,
        scope: &mut Scope,
    ) -> Lines {
        if !results.is_empty() {
            let names = results
                .iter()
                .map(|local| self.bind(*local, scope))
                .collect();
            action[0] = format!("{} <- {}", tuple(names), action[0]);
        }
        action
    }

    fn print(&self, pieces: &[Piece], scope: &Scope) -> String {
        match pieces {
            [Piece::Hole(only, format)] if only.ty == Type::Int && *format == Format::default() => {
                format!("print {}", self.typed(only, scope).at(Level::Atom))
            }
            _ => format!("putStrLn {}", self.string(pieces, scope).at(Level::Atom)),
        }
    }

    /// New values. Those that only the exit uses get no name.
    fn computation(
        &self,
        statement: &Statement,
        rest: &[Statement],
        scope: &mut Scope,
        exits: &Exits,
    ) -> Lines {
        let mut after = scope.clone();
        self.compute(statement, &mut after);
        let mut lines = Lines::new();
        for local in results(statement, rest, exits) {
            let (value, binding) = (after.values[&local].clone(), self.program.binding(local));
            let is_start = binding.mutable
                && matches!(statement, Statement::Store { change, .. } if change.is_start());
            if is_start || rest.iter().all(is_pure) && !rest.iter().any(|it| it.mentions(local)) {
                scope.values.insert(local, value);
            } else {
                let value = match value.is_typed {
                    true => value.code.text,
                    false => format!(
                        "{} :: {}",
                        value.code.above(Level::Choice),
                        self.type_name(&binding.ty)
                    ),
                };
                lines.push(format!("let {} = {value}", self.bind(local, scope)));
            }
        }
        lines
    }

    #[expect(clippy::wildcard_enum_match_arm)] // It gets only pure statements.
    fn compute(&self, statement: &Statement, scope: &mut Scope) {
        match statement {
            Statement::Store { local, change, .. } => {
                let value = self.changed(*local, change, scope);
                scope.values.insert(*local, value);
            }
            Statement::If {
                condition,
                then,
                otherwise,
            } => {
                let [a, b] = [then, otherwise].map(|block| {
                    let mut inner = scope.clone();
                    block
                        .iter()
                        .for_each(|statement| self.compute(statement, &mut inner));
                    inner.values
                });
                let test = self.term(condition, scope);
                for (local, then) in a {
                    if let Some(otherwise) = b.get(&local) {
                        let value = match then.code.text == otherwise.code.text {
                            true => then,
                            false => Expr::choice(&test, &then, otherwise),
                        };
                        scope.values.insert(local, value);
                    }
                }
            }
            _ => {}
        }
    }

    fn changed(&self, local: LocalId, change: &Change, scope: &Scope) -> Expr {
        let is_real = self.program.binding(local).ty == Type::Real;
        let with = |value: &Term, combine: &dyn Fn(&Code, &Code) -> Code| {
            let (old, value) = (&scope.values[&local], self.term(value, scope));
            Expr::new(
                combine(&old.code, &value.code),
                old.is_typed || value.is_typed,
            )
        };
        match change {
            Change::To(value) => self.term(value, scope),
            Change::ToLowest if is_real => Expr::new(Code::new("-1 / 0", Level::Choice), false),
            Change::ToHighest if is_real => Expr::new(Code::new("1 / 0", Level::Product), false),
            Change::ToLowest => Expr::new(Code::atom("minBound"), false),
            Change::ToHighest => Expr::new(Code::atom("maxBound"), false),
            Change::Add(value) => with(value, &|old, new| old.binary("+", new, Level::Sum)),
            Change::Multiply(value) => {
                with(value, &|old, new| old.binary("*", new, Level::Product))
            }
            Change::Raise(value) => with(value, &|old, new| self.apply("max @0 @1", &[old, new])),
            Change::Lower(value) => with(value, &|old, new| self.apply("min @0 @1", &[old, new])),
            Change::Append(value) => with(value, &|old, new| {
                old.binary("++", &Code::atom(format!("[{new}]")), Level::Append)
            }),
        }
    }

    fn branches(
        &self,
        condition: &Term,
        [then, otherwise]: [&[Statement]; 2],
        scope: &Scope,
        exits: &Exits,
    ) -> Lines {
        let test = self.term(condition, scope).code;
        let then = self.block(then, scope.clone(), exits);
        if !(otherwise.is_empty() && exits.next.is_idle()) {
            return conditional(&test, then, self.block(otherwise, scope.clone(), exits));
        }
        nested(
            &format!("{} {} $", self.library.using("when"), test.at(Level::Atom)),
            then,
        )
    }

    /// An `if` with all that follows it, unless that can simply come after it.
    fn last_branches(
        &self,
        condition: &Term,
        sides: [&[Statement]; 2],
        rest: &[Statement],
        scope: &Scope,
        exits: &Exits,
    ) -> Option<Lines> {
        let goes_on = sides.map(|side| side.iter().all(falls_through));
        if rest.is_empty()
            && (sides.into_iter().any(may_break)
                || !matches!(exits.next, Exit::Call(..))
                || !sides[1].is_empty())
        {
            return Some(self.branches(condition, sides, scope, exits));
        }
        if !sides.into_iter().any(may_break) {
            return None;
        }
        if goes_on != [true; 2] {
            let [then, otherwise] =
                [0, 1].map(|side| [sides[side], if goes_on[side] { rest } else { &[] }].concat());
            let opposite = build::not(condition.clone());
            return Some(match then.is_empty() {
                true => self.branches(&opposite, [&otherwise, &then], scope, exits),
                false => self.branches(condition, [&then, &otherwise], scope, exits),
            });
        }
        // Both sides may go on and one may break, so they first say which it is, and the new values.
        let sides = sides.map(<[Statement]>::to_vec);
        let whole = Statement::If {
            condition: condition.clone(),
            then: sides[0].clone(),
            otherwise: sides[1].clone(),
        };
        let (onward, left) = (
            results(&whole, rest, exits),
            results(&whole, &[Statement::Break], exits),
        );
        let either = Exits {
            next: Exit::Wrap("Right", onward.clone()),
            on_break: Exit::Wrap("Left", left.clone()),
        };
        let mut scope = scope.clone();
        let mut lines = self.branches(condition, [&sides[0], &sides[1]], &scope, &either);
        let outcome = self.temporary("outcome", &mut scope);
        lines[0] = format!("{outcome} <- {}", lines[0]);
        let arms = [
            ("Left", left, &[Statement::Break][..]),
            ("Right", onward, rest),
        ];
        Some([lines, self.case(&outcome, &arms, &scope, exits)].concat())
    }

    /// Each arm is a constructor, the locals that it holds, and what comes next.
    pub(super) fn case(
        &self,
        subject: &str,
        arms: &[(&str, Vec<LocalId>, &[Statement])],
        scope: &Scope,
        exits: &Exits,
    ) -> Lines {
        let arms = arms.iter().flat_map(|(constructor, locals, block)| {
            let mut scope = scope.clone();
            let fields = tuple(locals.iter().map(|it| self.bind(*it, &mut scope)).collect());
            let pattern = match *constructor {
                "Nothing" => constructor.to_string(),
                _ => format!("{constructor} {fields}"),
            };
            nested(&format!("{pattern} ->"), self.block(block, scope, exits))
        });
        [format!("case {subject} of")]
            .into_iter()
            .chain(indented(arms.collect(), INDENT))
            .collect()
    }
}

fn is_binding(line: &str) -> bool {
    line.split_once(" <- ")
        .is_some_and(|(pattern, _)| !pattern.contains(['"', '|']))
}

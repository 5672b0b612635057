//! Python's statements.

use super::{INDENT, Printer};
use crate::emit::common::{Lines, exclusive_end, indented, spaced};
use crate::emit::form::{Change, LoopShape, Statement};
use crate::ir::query::{as_small, unwidened};
use crate::ir::{Format, LocalId, Piece, Term, TermKind, Type, build};

pub fn suite(head: impl Into<String>, mut body: Lines) -> Lines {
    if body.is_empty() {
        body.push("pass".into());
    }
    [vec![head.into()], indented(body, INDENT).collect()].concat()
}

impl Printer<'_> {
    pub(super) fn block(&self, block: &[Statement], is_top: bool) -> Lines {
        spaced(block, |statement| self.statement(statement), is_top)
    }

    fn statement(&self, statement: &Statement) -> Lines {
        match statement {
            Statement::Declare(_) => Lines::new(),
            Statement::Store { local, change, .. } => vec![self.store(*local, change)],
            Statement::Read(read) => self.read(read),
            Statement::Print(pieces) => vec![match &pieces[..] {
                [] => "print()".into(),
                [Piece::Hole(only, format)]
                    if only.ty != Type::Bool && *format == Format::default() =>
                {
                    format!("print({})", self.term(only))
                }
                _ => format!("print({})", self.string(pieces, false)),
            }],
            Statement::If {
                condition,
                then,
                otherwise,
            } => self.branches("if", condition, then, otherwise),
            Statement::Loop(body) => match LoopShape::of(body) {
                LoopShape::While(condition, body) => suite(
                    format!("while {}:", self.term(&condition)),
                    self.block(body, false),
                ),
                LoopShape::DoWhile(..) | LoopShape::Endless => {
                    suite("while True:", self.block(body, false))
                }
            },
            Statement::For { local, items, body } => {
                let head = if body.iter().any(|inner| inner.mentions(*local)) {
                    format!("for {} in {}:", self.names.local(*local), self.items(items))
                } else {
                    format!("for _ in {}:", self.rounds(items))
                };
                suite(head, self.block(body, false))
            }
            Statement::Break => vec!["break".into()],
            Statement::Stop => vec![self.stop()],
        }
    }

    pub(super) fn stop(&self) -> String {
        self.library.using("sys.exit()").into()
    }

    /// Something with as many elements.
    fn rounds(&self, items: &Term) -> String {
        if let TermKind::Range(low, high) = &items.kind
            && as_small(low) == Some(1)
            && exclusive_end(high).is_none()
        {
            format!("range({})", self.term(high))
        } else {
            self.items(items).text
        }
    }

    fn branches(
        &self,
        word: &str,
        condition: &Term,
        then: &[Statement],
        otherwise: &[Statement],
    ) -> Lines {
        if let (Some((inner, then, [])), []) = (Statement::only_if(then), otherwise) {
            let both = build::and(condition.clone(), inner.clone());
            return self.branches(word, &both, then, &[]);
        }
        let body = self.block(then, false);
        let rest = match Statement::only_if(otherwise) {
            Some((other, alike, otherwise)) if self.block(alike, false) == body => {
                let either = build::or(condition.clone(), other.clone());
                return self.branches(word, &either, then, otherwise);
            }
            Some((condition, then, otherwise)) => self.branches("elif", condition, then, otherwise),
            None if otherwise.is_empty() => Lines::new(),
            None => suite("else:", self.block(otherwise, false)),
        };
        let head = format!("{word} {}:", self.term(condition));
        [suite(head, body), rest].concat()
    }

    fn store(&self, local: LocalId, change: &Change) -> String {
        let name = self.names.local(local);
        match change {
            Change::To(value) => format!("{name} = {}", self.term(value)),
            Change::ToLowest => format!("{name} = {}", self.library.using("-math.inf")),
            Change::ToHighest => format!("{name} = {}", self.library.using("math.inf")),
            Change::Add(value) => format!("{name} += {}", self.term(unwidened(value))),
            Change::Multiply(value) => format!("{name} *= {}", self.term(unwidened(value))),
            Change::Raise(value) => format!("{name} = max({name}, {})", self.term(value)),
            Change::Lower(value) => format!("{name} = min({name}, {})", self.term(value)),
            Change::Append(value) => format!("{name}.append({})", self.term(value)),
        }
    }
}

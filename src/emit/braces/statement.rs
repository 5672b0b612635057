//! Statements between braces.

use super::{INDENT, Operation, Printer};
use crate::emit::common::{Code, Lines, element_of, exclusive_end, indented, spaced};
use crate::emit::form::{Change, LoopShape, Statement};
use crate::ir::query::{self, as_local, as_small};
use crate::ir::{Arithmetic, Comparison, LocalId, Term, TermKind, Type, build};

pub fn braced(head: impl AsRef<str>, body: Lines) -> Lines {
    let head = format!("{} {{", head.as_ref());
    let body = indented(body, INDENT).collect();
    [vec![head], body, vec!["}".into()]].concat()
}

impl Printer<'_> {
    pub fn block(&self, block: &[Statement], is_top: bool) -> Lines {
        self.scoped(|| spaced(block, |statement| self.statement(statement), is_top))
    }

    pub(super) fn scoped(&self, inside: impl FnOnce() -> Lines) -> Lines {
        let outside = self.temporaries.borrow().len();
        let lines = inside();
        self.temporaries.borrow_mut().truncate(outside);
        lines
    }

    fn statement(&self, statement: &Statement) -> Lines {
        match statement {
            Statement::Declare(local) => vec![format!("{};", self.declared(*local))],
            Statement::Store {
                local,
                change,
                declares,
                ..
            } => vec![self.store(*local, change, *declares)],
            Statement::Read(read) => self.read(read),
            Statement::Print(pieces) => self.dialect.print(self, pieces, false),
            Statement::If {
                condition,
                then,
                otherwise,
            } => self.branches(condition, then, otherwise),
            Statement::Loop(body) => self.repetition(body),
            Statement::For { local, items, body } => self.for_loop(*local, items, body),
            Statement::Break => vec!["break;".into()],
            Statement::Stop => vec![self.stop()],
        }
    }

    pub(super) fn stop(&self) -> String {
        self.apply(Operation::Stop, &Type::Int, &[]).text
    }

    pub(super) fn forever(&self, body: Lines) -> Lines {
        braced(self.library.using("while (true)"), body)
    }

    fn branches(&self, condition: &Term, then: &[Statement], otherwise: &[Statement]) -> Lines {
        let mut lines = braced(
            format!("if ({})", self.value(condition)),
            self.block(then, false),
        );
        let mut rest = match Statement::only_if(otherwise) {
            Some((condition, then, otherwise)) => self.branches(condition, then, otherwise),
            None if otherwise.is_empty() => return lines,
            None => braced("", self.block(otherwise, false)),
        };
        lines.pop();
        rest[0] = format!("}} else {}", rest[0].trim_start());
        [lines, rest].concat()
    }

    fn repetition(&self, body: &[Statement]) -> Lines {
        // Java calls whatever a constant condition rules out unreachable, and refuses it.
        let is_variable = |local| self.program.constant(local).is_none();
        let varies = |condition: &Term| {
            query::any(condition, &|inner| as_local(inner).is_some_and(is_variable))
        };
        match LoopShape::of(body) {
            LoopShape::While(condition, body) if varies(&condition) => braced(
                format!("while ({})", self.value(&condition)),
                self.block(body, false),
            ),
            LoopShape::DoWhile(body, condition) if varies(&condition) => {
                let mut lines = braced("do", self.block(body, false));
                lines.pop();
                lines.push(format!("}} while ({});", self.value(&condition)));
                lines
            }
            LoopShape::While(..) | LoopShape::DoWhile(..) | LoopShape::Endless => {
                self.forever(self.block(body, false))
            }
        }
    }

    fn for_loop(&self, local: LocalId, items: &Term, body: &[Statement]) -> Lines {
        let name = self.names.local(local);
        if let TermKind::Range(low, high) = &items.kind {
            return self.counted_loop(local, low, high, body);
        }
        let is_character = items.ty == Type::Text && self.dialect.has_characters(self);
        self.characters
            .borrow_mut()
            .extend(is_character.then_some(local));
        if let Some(head) = self.dialect.for_each(self, name, items) {
            return braced(head, self.block(body, false));
        }
        let (mut lines, mut whole) = (Lines::new(), self.value(items));
        if as_local(items).is_none() || Statement::affects(body, items) {
            let copy = self.temporary("items");
            lines.push(format!("{} = {whole};", self.declaration(&items.ty, &copy)));
            whole = Code::atom(copy);
        }
        lines.extend(self.scoped(|| {
            let index = Code::atom(self.temporary("i"));
            let element = body.iter().any(|inner| inner.mentions(local)).then(|| {
                let declaration = if is_character {
                    format!("char {name}")
                } else {
                    self.declaration(&element_of(&items.ty), name)
                };
                format!(
                    "{declaration} = {};",
                    self.apply(Operation::Element, &items.ty, &[&whole, &index])
                )
            });
            let length = self.apply(Operation::Length, &items.ty, &[&whole]);
            let body = element.into_iter().chain(self.block(body, false)).collect();
            braced(
                format!("for (int {index} = 0; {index} < {length}; {index}++)"),
                body,
            )
        }));
        lines
    }

    fn counted_loop(&self, local: LocalId, low: &Term, high: &Term, body: &[Statement]) -> Lines {
        let (comparison, end) = match exclusive_end(high) {
            Some(end) => (Comparison::Less, end),
            None => (Comparison::LessOrEqual, high),
        };
        let (mut lines, name) = (Lines::new(), self.names.local(local));
        let mut limit = self.operand(end);
        if Statement::affects(body, end) {
            let copy = self.temporary("limit");
            let declaration = self.declaration(&Type::Int, &copy);
            lines.push(format!("{declaration} = {};", self.value(end)));
            limit = Code::atom(copy).into();
        }
        let test = self.compare_numbers(comparison, &Code::atom(name).into(), &limit, &Type::Int);
        let step = self.store(local, &Change::Add(build::int(1)), false);
        let head = format!(
            "for ({} = {}; {test}; {})",
            self.declared(local),
            self.assigned(low),
            step.trim_end_matches(';')
        );
        [lines, braced(head, self.block(body, false))].concat()
    }

    fn store(&self, local: LocalId, change: &Change, declares: bool) -> String {
        let (own, ty) = (self.program.local(local), self.program.type_of(local));
        let name = Code::atom(self.names.local(local));
        let is_native = !self.is_big(ty);
        let value = match change {
            Change::To(Term {
                kind: TermKind::List(items),
                ..
            }) => self
                .dialect
                .list(self, items, ty, self.growing.contains(&local)),
            Change::To(value) => self.assigned(value),
            Change::ToLowest => self.apply(Operation::Lowest, ty, &[]),
            Change::ToHighest => self.apply(Operation::Highest, ty, &[]),
            Change::Add(one) if is_native && as_small(one) == Some(1) => {
                return format!("{name}++;");
            }
            Change::Add(value) if is_native => {
                return format!("{name} += {};", self.assigned(value));
            }
            Change::Multiply(value) if is_native => {
                return format!("{name} *= {};", self.assigned(value));
            }
            Change::Add(value) => self.arithmetic(Arithmetic::Add, &own, value).code,
            Change::Multiply(value) => self.arithmetic(Arithmetic::Multiply, &own, value).code,
            Change::Raise(value) => {
                self.apply(Operation::Larger, ty, &[&name, &self.assigned(value)])
            }
            Change::Lower(value) => {
                self.apply(Operation::Smaller, ty, &[&name, &self.assigned(value)])
            }
            Change::Append(value) => {
                return self
                    .apply(Operation::Append, ty, &[&name, &self.value(value)])
                    .text
                    + ";";
            }
        };
        match declares {
            true => format!("{} = {value};", self.declared(local)),
            false => format!("{name} = {value};"),
        }
    }
}

//! Blocks, stores and branches.

use super::Printer;
use super::item::is_static_text;
use super::ownership::{Hold, is_copy};
use super::syntax::{Expr, Stmt, name, token};
use crate::emit::form::{Change, Statement};
use crate::ir::{LocalId, Term, Type};

impl Printer<'_> {
    /// With an empty line on each side of a loop and what prepares it.
    pub(super) fn main(&self) -> Vec<Stmt> {
        let body = &self.program.body;
        let is_loop =
            |statement: &Statement| matches!(statement, Statement::Loop(_) | Statement::For { .. });
        let prepares = |statement: &Statement| {
            if let Statement::Store { local, .. } = statement {
                self.program.binding(*local).mutable
            } else {
                matches!(statement, Statement::Declare(_))
            }
        };
        let mut lines = Vec::new();
        let mut paragraph = 0;
        for index in 1..=body.len() {
            let starts_loop = body[index..]
                .iter()
                .find(|next| !prepares(next))
                .is_some_and(is_loop);
            let before = &body[index - 1];
            if index == body.len() || is_loop(before) || (starts_loop && !prepares(before)) {
                lines.extend((paragraph > 0).then(|| Stmt::Line(String::new())));
                lines.extend(self.block(&body[paragraph..index], 0));
                paragraph = index;
            }
        }
        lines
    }

    /// `depth` is the number of loops around it.
    pub(super) fn block(&self, block: &[Statement], depth: usize) -> Vec<Stmt> {
        let lines = block.iter().flat_map(|it| self.statement(it, depth));
        initialised_by_branches(lines.collect())
    }

    fn statement(&self, statement: &Statement, depth: usize) -> Vec<Stmt> {
        vec![match statement {
            Statement::Read(read) => return self.read(read, depth),
            Statement::Print(pieces) => return self.print(pieces),
            Statement::Declare(local) => Stmt::Line(format!("{};", self.declaration(*local, true))),
            Statement::Store {
                local,
                change,
                declares,
                last_use,
            } => self.store(*local, change, *declares, *last_use),
            Statement::If {
                condition,
                then,
                otherwise,
            } => Stmt::Bare(self.choice(condition, [then, otherwise], |branch| {
                self.block(branch, depth)
            })),
            Statement::Loop(body) => self.repetition_of(body, depth + 1),
            Statement::For { local, items, body } => self.for_each(*local, items, body, depth + 1),
            Statement::Break => Stmt::Do(token("break")),
            Statement::Stop => Stmt::Do(token("return")),
        }]
    }

    /// `let x`, with `mut` and the type as needed.
    pub(super) fn declaration(&self, local: LocalId, with_type: bool) -> String {
        let ty = with_type.then(|| format!(": {}", self.type_name(self.program.type_of(local))));
        format!("let {}{}", self.binder(local), ty.unwrap_or_default())
    }

    pub(super) fn binder(&self, local: LocalId) -> String {
        let mutable = if self.program.binding(local).mutable {
            "mut "
        } else {
            ""
        };
        format!("{mutable}{}", self.names.local(local))
    }

    fn store(&self, local: LocalId, change: &Change, declares: bool, last_use: bool) -> Stmt {
        let target = self.names.local(local);
        let ty = self.program.type_of(local);
        let value = |term: &Term| match self.code(term) {
            code if last_use && code.hold == Hold::Place => code.expr,
            code => code.owned(),
        };
        let limit = |end: &str, real: &str| {
            if *ty == Type::Real {
                token(real)
            } else {
                token(format!("{}::{end}", self.int))
            }
        };
        let (sign, value) = match change {
            Change::Append(term) => return Stmt::Do(name(target).method("push", [value(term)])),
            Change::To(term) if declares && !last_use => return self.definition(local, term),
            Change::To(term) => compound(&name(target), value(term)),
            Change::ToLowest => ("=", limit("MIN", "f64::NEG_INFINITY")),
            Change::ToHighest => ("=", limit("MAX", "f64::INFINITY")),
            Change::Add(term) => ("+=", value(term)),
            Change::Multiply(term) => ("*=", value(term)),
            Change::Raise(term) => ("=", name(target).method("max", [value(term)])),
            Change::Lower(term) => ("=", name(target).method("min", [value(term)])),
        };
        let target = if declares {
            self.declaration(local, false)
        } else {
            target.into()
        };
        Stmt::Assign(format!("{target} {sign}"), value)
    }

    #[expect(clippy::wildcard_enum_match_arm)] // It matches only on holds.
    fn definition(&self, local: LocalId, term: &Term) -> Stmt {
        let code = self.code(term);
        // What borrows nothing and can be copied is kept as it comes.
        let stays = match &code.hold {
            _ if self.program.binding(local).mutable => false,
            Hold::Array(item, _) => **item == Hold::Str || is_copy(&code.element_type()),
            hold => *hold == Hold::Char || is_static_text(term),
        };
        if stays {
            let ty = (code.expr.is_loose())
                .then(|| format!(": {}", self.held_type(&code.ty, &code.hold)));
            self.holds.borrow_mut().insert(local, code.hold);
            return Stmt::Assign(
                format!("let {}{} =", self.binder(local), ty.unwrap_or_default()),
                code.expr,
            );
        }
        if let (Hold::Array(..), Expr::Array(..), false) =
            (&code.hold, &code.expr, self.program.binding(local).mutable)
        {
            self.holds.borrow_mut().insert(local, Hold::Reference);
            let element = self.type_name(&code.element_type());
            return Stmt::Assign(
                format!("let {}: &[{element}] =", self.binder(local)),
                code.borrowed(),
            );
        }
        let (plain, declared) = (code.owned(), self.owned_as_declared(term));
        let with_type = plain != declared || plain.is_loose();
        Stmt::Assign(
            format!("{} =", self.declaration(local, with_type)),
            declared,
        )
    }
}

/// The sign and the right side of an assignment, with `x += 1` for `x = x + 1`.
fn compound(target: &Expr, value: Expr) -> (&'static str, Expr) {
    if let Expr::Binary(left, operator, right) = &value
        && let Some(sign) = ["+=", "-=", "*=", "/=", "%="]
            .into_iter()
            .find(|sign| sign[..1] == **operator)
    {
        if **left == *target {
            return (sign, right.clone().unbracketed());
        } else if **right == *target && matches!(*operator, "+" | "*") {
            return (sign, left.clone().unbracketed());
        }
    }
    ("=", value)
}

/// Turns `let x; if c { x = a; } else { x = b; }` into `let x = if c { a } else { b };`.
fn initialised_by_branches(lines: Vec<Stmt>) -> Vec<Stmt> {
    let mut result: Vec<Stmt> = Vec::new();
    for line in lines {
        if let Some(Stmt::Line(declaration)) = result.last()
            && let Some((target, _)) = declaration
                .strip_prefix("let ")
                .and_then(|rest| rest.split_once(':'))
            && let Stmt::Bare(choice) = &line
            && let Some(value) = yielding(choice, &format!("{target} ="))
        {
            let head = format!("{} =", declaration.trim_end_matches(';'));
            result.pop();
            result.push(Stmt::Assign(head, value));
        } else {
            result.push(line);
        }
    }
    result
}

/// The `if` with the value that each branch assigns last as the value of that branch.
#[expect(clippy::wildcard_enum_match_arm)] // Others yield nothing.
fn yielding(choice: &Expr, assignment: &str) -> Option<Expr> {
    let Expr::If(condition, then, otherwise) = choice else {
        return None;
    };
    let branch = |lines: &[Stmt]| {
        let (last, before) = lines.split_last()?;
        let value = match last {
            Stmt::Assign(target, value) if target == assignment => value.clone(),
            Stmt::Bare(inner) => yielding(inner, assignment)?,
            _ => return None,
        };
        Some([before, &[Stmt::Bare(value)]].concat())
    };
    Some(Expr::If(
        condition.clone(),
        branch(then)?,
        branch(otherwise)?,
    ))
}

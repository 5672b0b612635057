//! Reads that check their line, and ask again or give up if it is invalid.

use super::Printer;
use super::loops::label;
use super::read::{plain_text, words};
use super::syntax::{Expr, Stmt, token, tuple};
use crate::emit::form::{Check, Cut, Field, Read, Role};
use crate::ir::{build, query};

impl Printer<'_> {
    pub(super) fn retrying(
        &self,
        read: &Read,
        check: &Check,
        mut lines: Vec<Stmt>,
        depth: usize,
    ) -> Stmt {
        let parsed = self.attempt(read, &format!("break {}", label(depth)), &mut lines);
        let (mut accepted, result) = self.acceptance(read);
        accepted.push(Stmt::Do(match result {
            None => token("break"),
            Some(values) => Expr::Prefix("break ", values.into()),
        }));
        let mut rejected = self.block(&check.rejected, depth);
        match (parsed, self.guard(check)) {
            (Some((value, pattern)), guard) => {
                if rejected.is_empty() {
                    rejected.push(Stmt::Do(token("continue")));
                }
                let choice = matching(value, pattern, guard, accepted, rejected);
                lines.push(Stmt::Bare(choice));
            }
            (None, guard) => {
                let guard = guard.unwrap_or(token(true));
                lines.push(Stmt::Bare(Expr::If(guard.into(), accepted, Vec::new())));
                lines.extend(rejected);
            }
        }
        self.declaring(read, Expr::Block("loop".into(), None, lines))
    }

    pub(super) fn aborting(&self, read: &Read, check: &Check, lines: &mut Vec<Stmt>) {
        let parsed = self.attempt(read, "break", lines);
        let (mut accepted, result) = self.acceptance(read);
        let mut rejected = self.block(&check.rejected, 0);
        rejected.push(Stmt::Do(token("return")));
        if let Some((value, pattern)) = parsed {
            accepted.extend(result.map(Stmt::Bare));
            let choice = matching(value, pattern, self.guard(check), accepted, rejected);
            return lines.push(self.declaring(read, choice));
        }
        let invalid = self.owned(&build::not(check.valid.clone()));
        lines.push(Stmt::Bare(Expr::If(invalid.into(), rejected, Vec::new())));
        lines.extend(accepted);
        // A target that is declared here has the name of its candidate.
        for field in declared(read).filter(|field| self.program.binding(field.target).mutable) {
            lines.push(self.keep(field, self.local(field.candidate).expr, false));
        }
    }

    /// Reads a line and binds the candidates that are texts. For the others, it gives a
    /// value and the pattern that binds them if they could be parsed.
    fn attempt(&self, read: &Read, leave: &str, lines: &mut Vec<Stmt>) -> Option<(Expr, String)> {
        let (mut values, mut patterns) = (Vec::new(), Vec::new());
        for (field, text) in read.fields.iter().zip(self.texts(read, leave, lines)) {
            let candidate = read.holder(field).map_or("_", |it| self.names.local(it));
            if self.is_parsed(field) {
                let is_last = read.fields.last().map(|it| it.candidate) == Some(field.candidate);
                let types = format!("::<{}>", self.type_name(self.program.parsed_type(field)));
                values.push(match field.cut {
                    Cut::Split => self.support(&format!("parse_list{types}"), [text.borrowed()]),
                    // Only the last part can have white space around it.
                    _ if !is_last => text.expr.dot(&format!("parse{types}")),
                    Cut::Verbatim | Cut::Trimmed | Cut::Parsed => {
                        text.expr.dot("trim").dot(&format!("parse{types}"))
                    }
                });
                patterns.push(format!("Ok({candidate})"));
            } else if field.cut == Cut::Split {
                let target = format!("let {candidate}: Vec<String> =");
                lines.push(Stmt::Assign(target, words(text, "String::from")));
            } else {
                let target = format!("let {candidate} =");
                lines.push(Stmt::Assign(target, plain_text(field, text)));
            }
        }
        (!values.is_empty()).then(|| (tuple(values), tuple_pattern(&patterns)))
    }

    fn guard(&self, check: &Check) -> Option<Expr> {
        (query::as_bool(&check.valid) != Some(true)).then(|| self.owned(&check.valid))
    }

    /// What a valid line leads to: assignments, and the values of the targets to declare.
    fn acceptance(&self, read: &Read) -> (Vec<Stmt>, Option<Expr>) {
        let candidate = |field: &Field| self.local(field.candidate).expr;
        let assigned = read.fields.iter().filter(|it| it.role == Role::Assigns);
        let assignments = assigned.map(|field| self.keep(field, candidate(field), false));
        let values: Vec<_> = declared(read).map(candidate).collect();
        let values = (!values.is_empty()).then(|| tuple(values));
        (assignments.collect(), values)
    }

    fn declaring(&self, read: &Read, values: Expr) -> Stmt {
        let binders: Vec<_> = declared(read)
            .map(|field| self.binder(field.target))
            .collect();
        if binders.is_empty() {
            return Stmt::Bare(values);
        }
        Stmt::Assign(format!("let {} =", tuple_pattern(&binders)), values)
    }
}

fn declared(read: &Read) -> impl Iterator<Item = &Field> {
    read.fields
        .iter()
        .filter(|field| field.role == Role::Declares)
}

fn matching(
    value: Expr,
    pattern: String,
    guard: Option<Expr>,
    accepted: Vec<Stmt>,
    rejected: Vec<Stmt>,
) -> Expr {
    let arms = vec![
        Stmt::Arm(pattern, guard, accepted),
        Stmt::Arm("_".into(), None, rejected),
    ];
    Expr::Block("match".into(), Some(value.into()), arms)
}

fn tuple_pattern(parts: &[String]) -> String {
    match parts {
        [only] => only.clone(),
        _ => format!("({})", parts.join(", ")),
    }
}

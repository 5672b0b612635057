//! Prints a term, by handing it to the part that knows its kind.

use super::Printer;
use super::item::{is_const, is_static_text, result_hold};
use super::ownership::{Held, Hold};
use super::syntax::{Expr, Stmt, call, name, string, token};
use crate::emit::common::literal;
use crate::ir::{LocalId, Term, TermKind, Type, Value};

impl Printer<'_> {
    pub(super) fn code(&self, term: &Term) -> Held {
        let held = |expr, hold| Held::new(expr, hold, &term.ty);
        let value = |expr| held(expr, Hold::Value);
        match &term.kind {
            TermKind::Literal(Value::Text(text)) => held(string(text), Hold::Str),
            TermKind::Literal(Value::Int(int)) => value(self.int_literal(int)),
            TermKind::Literal(Value::Real(real)) => value(Expr::Number(literal::real(real), "f64")),
            TermKind::Literal(other) => value(token(other)),
            TermKind::Local(local) => self.local(*local),
            TermKind::Widen(inner) => value(self.converted(inner, "f64")),
            TermKind::Negate(inner) => value(self.owned(inner).prefixed("-")),
            TermKind::Not(inner) => value(self.owned(inner).prefixed("!")),
            TermKind::And(..) | TermKind::Or(..) => value(self.junction(term)),
            TermKind::Compare(comparison, left, right) => {
                value(self.comparison(*comparison, left, right))
            }
            TermKind::Arithmetic(operator, left, right) => match term.ty {
                Type::Text => value(self.repetition(left, right)),
                Type::List(_) => self.concatenation(left, right),
                Type::Int | Type::Real | Type::Bool | Type::Nothing => {
                    value(self.arithmetic(*operator, left, right))
                }
            },
            TermKind::If {
                condition,
                then,
                otherwise,
            } => {
                let is_static = is_static_text(term);
                let branch = |side| {
                    let code = self.code(side);
                    vec![Stmt::Bare(if is_static { code.expr } else { code.owned() })]
                };
                held(
                    self.choice(condition, [&**then, otherwise], branch),
                    result_hold(term),
                )
            }
            TermKind::Range(low, high) => {
                held(self.range(low, high), Hold::Iterator(Hold::Value.into()))
            }
            TermKind::List(items) => self.list_literal(items, &term.ty),
            TermKind::Comprehension { element, clauses } => {
                self.comprehension(element, clauses).list()
            }
            TermKind::Index(of, index) => self.element(of, index),
            TermKind::Slice { of, start, end } => self.slice(of, start.as_deref(), end.as_deref()),
            TermKind::Template(pieces) => value(self.template(pieces)),
            TermKind::Builtin(builtin, arguments) => self.builtin(*builtin, arguments, term),
            TermKind::Helper(id, arguments) => {
                let arguments: Vec<_> = arguments
                    .iter()
                    .map(|argument| self.borrowed(argument))
                    .collect();
                held(
                    call(self.names.helper(*id), arguments),
                    result_hold(&self.program.helpers[id].body),
                )
            }
            TermKind::Matches(text, regex) => value(self.regex_test(text, regex)),
            TermKind::Current(_) | TermKind::All(_) | TermKind::Merged(_) => {
                unreachable!("the rewrites leave only locals")
            }
        }
    }

    pub(super) fn local(&self, local: LocalId) -> Held {
        let ty = self.program.type_of(local);
        let hold = self.holds.borrow().get(&local).cloned();
        let is_function = self.program.constant(local).is_some() && !is_const(self.program, local);
        let spelling = self.names.local(local);
        let expr = if is_function {
            call(spelling, [])
        } else {
            name(spelling)
        };
        Held::new(expr, hold.unwrap_or(Hold::of_variable(ty)), ty)
    }

    /// The pattern that binds the name of a loop or a comprehension.
    pub(super) fn bind(&self, local: LocalId, (sign, hold): (&str, Hold), is_used: bool) -> String {
        self.holds.borrow_mut().insert(local, hold);
        if is_used {
            format!("{sign}{}", self.names.local(local))
        } else {
            "_".into()
        }
    }
}

//! Gives each term its type, and lowers it.

mod call;
mod function;
mod list;
mod operator;
mod text;

pub use list::element_type;

use super::Checker;
use super::mismatch::{conversion, widen};
use crate::diagnostic::{Code, Diagnostic, Span};
use crate::ir::{Int, MAX_INT_BITS, Real, Term, TermKind, Type, Value};
use crate::syntax::ast::{Expr, ExprKind};

/// The most subterms that sugar may copy in a file. Nested chains of comparisons double them.
const MAX_COPIED: usize = 200_000;

impl<'a> Checker<'a> {
    pub(super) fn term(&mut self, expr: &'a Expr) -> Option<Term> {
        let term = self.lowered(expr)?;
        self.seen.insert(expr.span, term.ty.clone());
        Some(term)
    }

    fn lowered(&mut self, expr: &'a Expr) -> Option<Term> {
        let span = expr.span;
        let (kind, ty) = match &expr.kind {
            ExprKind::Error => return None,
            ExprKind::Group(inner) => return self.term(inner).map(|term| Term { span, ..term }),
            ExprKind::Name(name, accessor) => return self.reference(name, *accessor, span),
            ExprKind::Text(pieces) => return self.string(pieces, span, false),
            ExprKind::Chain(first, links) => return self.chain(first, links),
            ExprKind::Integer => (
                self.number(span, |it| Int::parse(it).map(Value::from))?,
                Type::Int,
            ),
            ExprKind::Decimal => (
                self.number(span, |it| Real::parse(it).map(Value::from))?,
                Type::Real,
            ),
            ExprKind::Bool(truth) => (TermKind::Literal((*truth).into()), Type::Bool),
            ExprKind::Regex(_) => return self.fail(text::stray_regex(span)),
            ExprKind::Call(name, arguments) => self.call(name, arguments, span)?,
            ExprKind::List(items) => self.list(items, span)?,
            ExprKind::Comprehension(element, clauses) => self.comprehension(element, clauses)?,
            ExprKind::Index(of, index) => self.index(of, index)?,
            ExprKind::Slice { of, start, end } => {
                self.slice(of, start.as_deref(), end.as_deref())?
            }
            ExprKind::Negate(inner) => {
                let inner = self.suited(inner, Type::is_number, "`-` needs a number", "the opposite of a condition is `not …`; that of a list's order is `reversed(…)`")?;
                let ty = inner.ty.clone();
                (TermKind::Negate(Box::new(inner)), ty)
            }
            ExprKind::Not(inner) => {
                let inner = self.typed(inner, &Type::Bool, "what follows `not`")?;
                (TermKind::Not(Box::new(inner)), Type::Bool)
            }
            ExprKind::Binary(left, operator, right) => self.binary(left, *operator, right)?,
            ExprKind::Conditional {
                then,
                condition,
                otherwise,
            } => self.conditional(then, condition, otherwise)?,
        };
        Some(Term::new(kind, ty, span))
    }

    pub(super) fn condition(&mut self, expr: &'a Expr) -> Option<Term> {
        self.typed(expr, &Type::Bool, "a condition")
    }

    fn number(&mut self, span: Span, parse: fn(&str) -> Option<Value>) -> Option<TermKind> {
        // A digit takes less than 10/3 bits.
        const MAX_DIGITS: usize = MAX_INT_BITS as usize * 3 / 10;
        match Some(self.source(span))
            .filter(|digits| digits.len() <= MAX_DIGITS)
            .and_then(parse)
        {
            Some(value) => Some(TermKind::Literal(value)),
            None => {
                let message = format!("this number has more than {MAX_DIGITS} digits");
                self.fail(Diagnostic::new(Code::Limit, span, message).help("use a smaller number"))
            }
        }
    }

    fn conditional(
        &mut self,
        then: &'a Expr,
        condition: &'a Expr,
        otherwise: &'a Expr,
    ) -> Option<(TermKind, Type)> {
        let (then, condition, otherwise) = (
            self.term(then),
            self.condition(condition),
            self.term(otherwise),
        );
        let (then, otherwise) = (then?, otherwise?);
        let Some(ty) = then.ty.join(&otherwise.ty) else {
            let message = "the two sides of `if … else` have different types".to_string();
            let mut diagnostic = self.clash(otherwise.span, message, [&then, &otherwise]);
            let (from, to) = if otherwise.ty == Type::Text {
                (&then, &otherwise)
            } else {
                (&otherwise, &then)
            };
            let help = conversion(self.source(from.span), &from.ty, &to.ty);
            diagnostic.help = help.or_else(|| Some("give both sides the same type".into()));
            return self.fail_with_hint(diagnostic, &otherwise, |ty| ty.join(&then.ty).is_some());
        };
        let kind = TermKind::If {
            condition: Box::new(condition?),
            then: Box::new(widen(then, &ty)),
            otherwise: Box::new(widen(otherwise, &ty)),
        };
        Some((kind, ty))
    }

    /// Counts a term that sugar is about to copy against the limit.
    pub(super) fn may_copy(&mut self, term: &Term) -> Option<()> {
        let before = self.copied;
        term.walk(&mut |_| self.copied += 1);
        if before <= MAX_COPIED && self.copied > MAX_COPIED {
            self.report(
                Diagnostic::new(
                    Code::Limit,
                    term.span,
                    "the spec grows too large when its short forms are written out",
                )
                .label("this is used more than once")
                .help("name it with `let`"),
            );
        }
        (self.copied <= MAX_COPIED).then_some(())
    }
}

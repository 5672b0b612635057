//! Terms that make lists or take them apart.

use std::iter::successors;

use crate::check::Checker;
use crate::check::mismatch::widen;
use crate::diagnostic::wording::quoted;
use crate::diagnostic::{Code, Diagnostic, Fix, Span};
use crate::ir::{Clause, Term, TermKind, Type};
use crate::syntax::MAX_NESTING;
use crate::syntax::ast::{self, Expr};

impl<'a> Checker<'a> {
    pub(super) fn list(&mut self, items: &'a [Expr], span: Span) -> Option<(TermKind, Type)> {
        let items = self.each(items, Self::term)?;
        self.list_of(items, span, "the elements of a list")
    }

    /// `role` says what the items are.
    pub(super) fn list_of(
        &mut self,
        items: Vec<Term>,
        span: Span,
        role: &str,
    ) -> Option<(TermKind, Type)> {
        let mut element = Type::Nothing;
        for item in &items {
            let Some(joined) = element.join(&item.ty) else {
                let other = items.iter().find(|other| other.ty.join(&item.ty).is_none());
                let message = format!("{role} must have one type");
                let diagnostic = self
                    .clash(item.span, message, [other.unwrap_or(&items[0]), item])
                    .help(
                        "a hole turns a number into text, as in `\"{n}\"`, and `+` joins two lists",
                    );
                return self.fail_with_hint(diagnostic, item, |ty| ty.join(&element).is_some());
            };
            element = joined;
        }
        let items = items
            .into_iter()
            .map(|item| widen(item, &element))
            .collect();
        Some((TermKind::List(items), self.list_type(element, span)?))
    }

    fn list_type(&mut self, element: Type, span: Span) -> Option<Type> {
        let levels = successors(Some(&element), |ty| match ty {
            Type::List(inner) => Some(inner),
            Type::Int | Type::Real | Type::Bool | Type::Text | Type::Nothing => None,
        });
        if levels.count() > MAX_NESTING {
            let message =
                format!("this list has more than {MAX_NESTING} levels of lists inside it");
            return self
                .fail(Diagnostic::new(Code::Limit, span, message).help("use flatter lists"));
        }
        Some(Type::list(element))
    }

    pub(super) fn comprehension(
        &mut self,
        element: &'a Expr,
        clauses: &'a [ast::Clause],
    ) -> Option<(TermKind, Type)> {
        let (clauses, element) = (self.each(clauses, Self::clause), self.term(element));
        let (clauses, element) = (clauses?, Box::new(element?));
        let ty = self.list_type(element.ty.clone(), element.span)?;
        Some((TermKind::Comprehension { element, clauses }, ty))
    }

    fn clause(&mut self, clause: &'a ast::Clause) -> Option<Clause> {
        match clause {
            ast::Clause::If(condition) => self.condition(condition).map(Clause::If),
            ast::Clause::For(name, items) => {
                let items = self.items(items);
                let local = self.define(name, items.as_ref().map(element_type), false);
                Some(Clause::For(local?, items?))
            }
        }
    }

    /// What a `for` runs over.
    pub(in crate::check) fn items(&mut self, items: &'a Expr) -> Option<Term> {
        let items = self.term(items)?;
        if has_elements(&items.ty) || items.ty == Type::Nothing {
            return Some(items);
        }
        let diagnostic = self.mismatch(&items, "a `for` runs over a list or a text");
        if items.ty != Type::Int {
            let diagnostic = diagnostic.help("give it a list, such as `1..n` or `x_A`");
            return self.fail_with_hint(diagnostic, &items, has_elements);
        }
        let count = self.source(items.span);
        self.fail(
            diagnostic
                .help(format!(
                    "to count from 1, write {}; all the values of a variable `x` are `x_A`",
                    quoted(&format!("1..{count}"))
                ))
                .fix(Fix::likely(items.span, format!("1..{count}"))),
        )
    }

    pub(super) fn index(&mut self, of: &'a Expr, index: &'a Expr) -> Option<(TermKind, Type)> {
        let (of, index) = (self.indexed(of), self.position(index));
        let (of, index) = (of?, index?);
        let ty = element_type(&of);
        Some((TermKind::Index(of, index), ty))
    }

    pub(super) fn slice(
        &mut self,
        of: &'a Expr,
        start: Option<&'a Expr>,
        end: Option<&'a Expr>,
    ) -> Option<(TermKind, Type)> {
        let of = self.indexed(of);
        let (start, end) = (
            self.maybe(start, Self::position),
            self.maybe(end, Self::position),
        );
        let (of, start, end) = (of?, start?, end?);
        let ty = of.ty.clone();
        Some((TermKind::Slice { of, start, end }, ty))
    }

    fn indexed(&mut self, of: &'a Expr) -> Option<Box<Term>> {
        let rule = "only a list or a text has parts";
        self.suited(
            of,
            has_elements,
            rule,
            "the digits of a number are `digits(n)`",
        )
        .map(Box::new)
    }

    fn position(&mut self, index: &'a Expr) -> Option<Box<Term>> {
        self.typed(index, &Type::Int, "an index").map(Box::new)
    }
}

fn has_elements(ty: &Type) -> bool {
    ty.element().is_some()
}

pub fn element_type(of: &Term) -> Type {
    of.ty.element().unwrap_or(Type::Nothing)
}

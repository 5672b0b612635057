//! Fits terms to the types that are wanted, and says so when they do not fit.

use super::Checker;
use crate::diagnostic::wording::quoted;
use crate::diagnostic::{Code, Diagnostic, Fix, Span};
use crate::ir::{Term, TermKind, Type, VariableId};
use crate::syntax::ast::Expr;

impl<'a> Checker<'a> {
    /// A term of the wanted type. `role` is what it is for, such as "an index".
    pub(super) fn typed(&mut self, expr: &'a Expr, wanted: &Type, role: &str) -> Option<Term> {
        let term = self.term(expr)?;
        self.fit(term, wanted, role)
    }

    pub(super) fn fit(&mut self, term: Term, wanted: &Type, role: &str) -> Option<Term> {
        if term.ty.fits(wanted) {
            return Some(widen(term, wanted));
        }
        let mut diagnostic = self.mismatch(&term, format!("{role} must be {}", described(wanted)));
        let help = conversion(self.source(term.span), &term.ty, wanted);
        diagnostic.help = help.or_else(|| Some(format!("put a term of type `{wanted}` here")));
        self.fail_with_hint(diagnostic, &term, |ty| ty.fits(wanted))
    }

    /// A term whose type passes a test; `rule` says in words which do.
    pub(super) fn suited(
        &mut self,
        expr: &'a Expr,
        suits: fn(&Type) -> bool,
        rule: &str,
        help: &str,
    ) -> Option<Term> {
        let term = self.term(expr)?;
        if suits(&term.ty) || term.ty == Type::Nothing {
            return Some(term);
        }
        let diagnostic = self.mismatch(&term, rule).help(help);
        self.fail_with_hint(diagnostic, &term, suits)
    }

    /// Says that a term breaks a rule.
    pub(super) fn mismatch(&self, term: &Term, rule: impl Into<String>) -> Diagnostic {
        let found = described(&term.ty);
        let message = format!(
            "{}, but {} is {found}",
            rule.into(),
            quoted(self.source(term.span))
        );
        Diagnostic::new(Code::TypeMismatch, term.span, message).label(format!("this is {found}"))
    }

    /// Says that two terms do not go together.
    pub(super) fn clash(&self, span: Span, message: String, terms: [&Term; 2]) -> Diagnostic {
        let label = |term: &Term| format!("this is {}", described(&term.ty));
        let mut diagnostic = Diagnostic::new(Code::TypeMismatch, span, message);
        for term in terms {
            diagnostic = if term.span == span {
                diagnostic.label(label(term))
            } else {
                diagnostic.also(term.span, label(term))
            };
        }
        diagnostic
    }

    pub(super) fn fail_with_hint<T>(
        &mut self,
        mut diagnostic: Diagnostic,
        term: &Term,
        suits: impl Fn(&Type) -> bool,
    ) -> Option<T> {
        self.hint_accessor(&mut diagnostic, term, suits);
        self.fail(diagnostic)
    }

    /// Advises `x_A` for `x`, or the reverse, if that would give a type that suits.
    pub(super) fn hint_accessor(
        &mut self,
        diagnostic: &mut Diagnostic,
        term: &Term,
        suits: impl Fn(&Type) -> bool,
    ) -> bool {
        let name = |variable: VariableId| &self.facts.variables[variable.0].text;
        #[expect(
            clippy::wildcard_enum_match_arm,
            reason = "only a variable has another accessor"
        )]
        let (help, spelling) = match term.kind {
            TermKind::Current(variable) if suits(&Type::list(term.ty.clone())) => {
                let name = name(variable);
                // That it may be unread is no second mistake.
                if let Some(index) = self
                    .mentions
                    .iter()
                    .rposition(|it| term.span.range().contains(&it.span.start))
                {
                    self.mentions.remove(index);
                }
                (
                    format!(
                        "`{name}` is only the latest value; all the values read so far are `{name}_A`"
                    ),
                    format!("{name}_A"),
                )
            }
            TermKind::All(variable) if term.ty.element().is_some_and(|element| suits(&element)) => {
                let name = name(variable);
                (
                    format!(
                        "`{name}_A` is the list of all the values read so far; the latest one is `{name}`"
                    ),
                    name.clone(),
                )
            }
            _ => return false,
        };
        diagnostic.help = Some(help);
        diagnostic.fixes.push(Fix::likely(term.span, spelling));
        true
    }
}

/// The term as one of a type that it fits.
pub fn widen(mut term: Term, wanted: &Type) -> Term {
    if term.ty == *wanted {
        return term;
    }
    if let (TermKind::List(items), Some(element)) = (&mut term.kind, wanted.element()) {
        *items = items.drain(..).map(|item| widen(item, &element)).collect();
        term.ty = wanted.clone();
    } else if innermost(&term.ty) == &Type::Int && innermost(wanted) == &Type::Real {
        let span = term.span;
        term = Term::new(TermKind::Widen(Box::new(term)), wanted.clone(), span);
    }
    term
}

fn innermost(ty: &Type) -> &Type {
    match ty {
        Type::List(element) => innermost(element),
        Type::Int | Type::Real | Type::Bool | Type::Text | Type::Nothing => ty,
    }
}

pub fn is_list(ty: &Type) -> bool {
    matches!(ty, Type::List(_))
}

/// Whether it is a list of single values.
pub fn is_flat_list(ty: &Type) -> bool {
    matches!(ty, Type::List(element) if !is_list(element))
}

pub fn described(ty: &Type) -> String {
    match ty {
        Type::Int => "an int".to_string(),
        Type::List(element) if **element == Type::Nothing => "an empty list".to_string(),
        Type::List(element) if is_list(element) => format!("a list of type `{ty}`"),
        Type::List(element) => format!("a list of {element}s"),
        Type::Nothing => "an element of an empty list".to_string(),
        Type::Real | Type::Bool | Type::Text => format!("a {ty}"),
    }
}

/// How to get from a term of one type to one of another.
pub fn conversion(code: &str, from: &Type, to: &Type) -> Option<String> {
    let code = if code.len() <= 24 && !code.contains('\n') {
        code
    } else {
        "…"
    };
    Some(match (from, to) {
        (Type::Int | Type::Real, Type::Bool) => format!("compare it, as in `{code} != 0`"),
        (Type::Text | Type::List(_), Type::Bool) => {
            format!("to test that it is not empty, write `len({code}) > 0`")
        }
        (Type::Real, Type::Int) => format!(
            "make an int with `floor({code})` or `round({code})`; `//` divides ints to an int, while `/` gives a real"
        ),
        (Type::Text, Type::Int | Type::Real) => {
            format!("`{to}({code})` is the number that a text spells")
        }
        (Type::Bool, Type::Int | Type::Real) => format!("write `1 if {code} else 0`"),
        (Type::Int | Type::Bool, Type::Text) => {
            format!("a hole turns a value into text: `\"{{{code}}}\"`")
        }
        (Type::Real, Type::Text) => {
            format!("a hole with places turns a real into text: `\"{{{code}:.2}}\"`")
        }
        (Type::List(_), Type::Text) => format!("`join({code}, \" \")` makes one text of a list"),
        (Type::List(_), Type::Int | Type::Real) => {
            format!("take one element, as in `{code}[0]`, or use `sum` or `len`")
        }
        (Type::Text, Type::List(_)) => {
            format!("`chars({code})` and `split({code})` make lists of a text")
        }
        (_, Type::List(element)) if from.fits(element) => {
            format!("a list of this one value is `[{code}]`")
        }
        _ => return None,
    })
}

//! Makes terms that no spec wrote.

use super::query::as_small;
use super::{
    Arithmetic, Builtin, Clause, Comparison, Format, LocalId, Piece, Term, TermKind, Type, Value,
};
use crate::diagnostic::Span;

pub fn term(kind: TermKind, ty: Type) -> Term {
    Term::new(kind, ty, Span::default())
}

pub fn local(local: LocalId, ty: Type) -> Term {
    term(TermKind::Local(local), ty)
}

pub fn literal(value: Value, ty: &Type) -> Term {
    let kind = match (value, ty) {
        (Value::List(items), Type::List(element)) => {
            TermKind::List((items.iter().map(|item| literal(item.clone(), element))).collect())
        }
        (value, Type::Real) => TermKind::Literal(value.widened()),
        (value, _) => TermKind::Literal(value),
    };
    term(kind, ty.clone())
}

pub fn int(value: i64) -> Term {
    literal(value.into(), &Type::Int)
}

pub fn truth(value: bool) -> Term {
    literal(value.into(), &Type::Bool)
}

/// Some value of the type, for a place where none is ever looked at.
pub fn placeholder(ty: &Type) -> Term {
    match ty {
        Type::Nothing => int(0),
        Type::Int | Type::Real => literal(0.into(), ty),
        Type::Bool => truth(false),
        Type::Text => literal("".into(), ty),
        Type::List(_) => term(TermKind::List(Vec::new()), ty.clone()),
    }
}

/// Leaves a placeholder behind.
pub fn take(term: &mut Term) -> Term {
    std::mem::replace(term, int(0))
}

pub fn list(items: Vec<Term>, element: Type) -> Term {
    term(TermKind::List(items), Type::list(element))
}

pub fn hole(term: Term) -> Piece {
    Piece::Hole(term, Format::default())
}

pub fn call(builtin: Builtin, arguments: Vec<Term>, ty: Type) -> Term {
    term(TermKind::Builtin(builtin, arguments), ty)
}

pub fn len(of: Term) -> Term {
    call(Builtin::Len, vec![of], Type::Int)
}

pub fn compare(comparison: Comparison, left: Term, right: Term) -> Term {
    term(
        TermKind::Compare(comparison, left.into(), right.into()),
        Type::Bool,
    )
}

pub fn and(left: Term, right: Term) -> Term {
    term(TermKind::And(left.into(), right.into()), Type::Bool)
}

pub fn or(left: Term, right: Term) -> Term {
    term(TermKind::Or(left.into(), right.into()), Type::Bool)
}

pub fn all(conditions: impl IntoIterator<Item = Term>) -> Term {
    conditions
        .into_iter()
        .reduce(and)
        .unwrap_or_else(|| truth(true))
}

/// The opposite, with the `not` as far inside as it can go.
#[expect(
    clippy::wildcard_enum_match_arm,
    reason = "any condition can stand in a `not`"
)]
pub fn not(condition: Term) -> Term {
    match condition.kind {
        TermKind::Literal(Value::Bool(value)) => truth(!value),
        TermKind::Not(inner) => *inner,
        TermKind::Compare(comparison, left, right) => compare(comparison.negated(), *left, *right),
        TermKind::And(left, right) => or(not(*left), not(*right)),
        TermKind::Or(left, right) => and(not(*left), not(*right)),
        _ => term(TermKind::Not(condition.into()), Type::Bool),
    }
}

/// An int plus a small number, merged with one that is already there.
pub fn plus(base: Term, amount: i64) -> Term {
    if let Some(value) = as_small(&base) {
        return int(value + amount);
    }
    if let TermKind::Arithmetic(operator, left, right) = &base.kind {
        match (operator, as_small(right)) {
            (Arithmetic::Add, Some(more)) => return plus((**left).clone(), amount + more),
            (Arithmetic::Subtract, Some(less)) => return plus((**left).clone(), amount - less),
            _ => {}
        }
    }
    let operator = match amount {
        0 => return base,
        1.. => Arithmetic::Add,
        _ => Arithmetic::Subtract,
    };
    term(
        TermKind::Arithmetic(operator, base.into(), int(amount.abs()).into()),
        Type::Int,
    )
}

pub fn comprehension(element: Term, clauses: Vec<Clause>) -> Term {
    let ty = Type::list(element.ty.clone());
    term(
        TermKind::Comprehension {
            element: element.into(),
            clauses,
        },
        ty,
    )
}

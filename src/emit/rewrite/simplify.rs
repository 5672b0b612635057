//! Local rules that shorten terms.

#![expect(clippy::wildcard_enum_match_arm)] // What no rule fits stays as it is.

use crate::emit::form::{Program, Statement};
use crate::ir::query::{as_bool, as_int, as_local, as_small, as_text, is_huge, mirrored, same};
use crate::ir::{
    self, Arithmetic, Builtin, Clause, Comparison, Format, Piece, Term, TermKind, Type, Value,
    build,
};

pub fn terms(program: &mut Program) {
    program.edit_terms(|term, _| simplify(term));
    Statement::walk_mut(&mut program.body, &mut |statement| match statement {
        Statement::Print(pieces) => tidy(pieces),
        Statement::Read(read) => tidy(&mut read.prompt),
        _ => {}
    });
}

fn simplify(term: &mut Term) {
    term.children_mut().into_iter().for_each(simplify);
    if let Some(shorter) = shorter(term) {
        let span = term.span;
        *term = Term { span, ..shorter };
    }
    if let TermKind::Template(pieces) = &mut term.kind {
        tidy(pieces);
        match &pieces[..] {
            [] => *term = build::placeholder(&Type::Text),
            [Piece::Text(text)] => *term = build::literal(text.as_str().into(), &Type::Text),
            [Piece::Hole(only, format)]
                if only.ty == Type::Text && *format == Format::default() =>
            {
                *term = only.clone();
            }
            _ => {}
        }
    }
}

fn shorter(term: &Term) -> Option<Term> {
    match &term.kind {
        TermKind::Widen(inner) => match &inner.kind {
            TermKind::Literal(value) => Some(build::literal(value.clone(), &term.ty)),
            _ => None,
        },
        TermKind::Negate(inner) => match &inner.kind {
            TermKind::Literal(value) => Some(build::literal(ir::negate(value).ok()?, &term.ty)),
            TermKind::Negate(original) => Some((**original).clone()),
            _ => None,
        },
        TermKind::Not(inner) => Some(build::not((**inner).clone())),
        TermKind::And(left, right) => junction(left, right, true),
        TermKind::Or(left, right) => junction(left, right, false),
        TermKind::Arithmetic(Arithmetic::Add, left, right) if term.ty == Type::Text => {
            let pieces = [left, right].map(|side| build::hole((**side).clone()));
            Some(build::term(TermKind::Template(pieces.into()), Type::Text))
        }
        TermKind::Arithmetic(operator, left, right) => arithmetic(*operator, left, right),
        TermKind::Compare(comparison, left, right)
            if as_local(left).is_some() && same(left, right) =>
        {
            Some(build::truth(comparison.holds(&"".into(), &"".into())))
        }
        TermKind::Compare(comparison, left, right) => {
            comparison_with_literal(*comparison, left, right)
                .or_else(|| comparison_with_literal(mirrored(*comparison), right, left))
        }
        TermKind::If {
            condition,
            then,
            otherwise,
        } => choice(condition, then, otherwise),
        TermKind::Comprehension { element, clauses } => match &clauses[..] {
            [Clause::For(local, items)]
                if as_local(element) == Some(*local) && items.ty == term.ty =>
            {
                Some(items.clone())
            }
            _ => None,
        },
        TermKind::Index(list, index) => match (&list.kind, as_small(index)) {
            (TermKind::List(items), Some(index)) => {
                items.get(usize::try_from(index).ok()?).cloned()
            }
            _ => None,
        },
        TermKind::Slice { of, start, end } => {
            let length = build::len((**of).clone());
            let start = start.clone().filter(|start| as_small(start) != Some(0));
            let end = end.clone().filter(|end| !same(end, &length));
            Some(match (&start, &end) {
                (None, None) => (**of).clone(),
                _ => build::term(
                    TermKind::Slice {
                        of: of.clone(),
                        start,
                        end,
                    },
                    term.ty.clone(),
                ),
            })
        }
        TermKind::Builtin(builtin, arguments) => match (builtin, &arguments.first()?.kind) {
            (Builtin::Floor | Builtin::Ceil | Builtin::Round, TermKind::Widen(int)) => {
                Some((**int).clone())
            }
            // What the elements are does not change how many there are.
            (Builtin::Len, TermKind::Comprehension { clauses, .. }) => {
                let item = clauses.iter().rev().find_map(|clause| match clause {
                    Clause::For(local, items) => Some(build::local(*local, items.ty.element()?)),
                    Clause::If(_) => None,
                })?;
                let items = build::comprehension(item, clauses.clone());
                Some(build::len(shorter(&items).unwrap_or(items)))
            }
            (Builtin::Split, TermKind::Literal(_)) => {
                let texts = arguments.iter().map(|text| as_text(text).map(Value::from));
                let parts = builtin.apply(&texts.collect::<Option<Vec<_>>>()?, &term.ty);
                Some(build::literal(parts.ok()?, &term.ty))
            }
            _ => None,
        },
        _ => None,
    }
}

/// `and` has the neutral value true, and `or` false.
fn junction(left: &Term, right: &Term, neutral: bool) -> Option<Term> {
    match (as_bool(left), as_bool(right)) {
        (Some(value), _) if value == neutral => Some(right.clone()),
        (_, Some(value)) if value == neutral => Some(left.clone()),
        (None, None) => same(left, right).then(|| left.clone()),
        _ => Some(build::truth(!neutral)),
    }
}

fn arithmetic(operator: Arithmetic, left: &Term, right: &Term) -> Option<Term> {
    use Arithmetic::{Add, FloorDivide, Modulo, Multiply, Power, Subtract};
    let is_empty = |list: &Term| matches!(&list.kind, TermKind::List(items) if items.is_empty());
    match (operator, as_small(left), as_small(right)) {
        (Add | Subtract, _, Some(0)) | (Multiply | FloorDivide | Power, _, Some(1)) => {
            Some(left.clone())
        }
        (Add, Some(0), _) | (Multiply, Some(1), _) => Some(right.clone()),
        (Multiply, Some(0), _) | (Multiply, _, Some(0)) | (Modulo, _, Some(1 | -1)) => {
            Some(build::placeholder(&left.ty))
        }
        (Add, ..) if is_empty(left) => Some(right.clone()),
        (Add, ..) if is_empty(right) => Some(left.clone()),
        _ => None,
    }
}

fn comparison_with_literal(comparison: Comparison, subject: &Term, literal: &Term) -> Option<Term> {
    let TermKind::Literal(value) = &literal.kind else {
        return None;
    };
    if matches!(comparison, Comparison::In | Comparison::NotIn) {
        return None;
    }
    if let TermKind::Literal(other) = &subject.kind {
        return Some(build::truth(comparison.holds(other, value)));
    }
    // Every number that a program can hold is on the same side of it as zero.
    if is_huge(literal) {
        return Some(build::truth(
            comparison.holds(&0.into(), &as_int(literal)?.clone().into()),
        ));
    }
    let is_itself = as_bool(literal)? == (comparison == Comparison::Equal);
    Some(if is_itself {
        subject.clone()
    } else {
        build::not(subject.clone())
    })
}

fn choice(condition: &Term, then: &Term, otherwise: &Term) -> Option<Term> {
    match (as_bool(condition), as_bool(then), as_bool(otherwise)) {
        (Some(true), ..) => Some(then.clone()),
        (Some(false), ..) => Some(otherwise.clone()),
        _ if same(then, otherwise) => Some(then.clone()),
        (_, Some(true), Some(false)) => Some(condition.clone()),
        (_, Some(false), Some(true)) => Some(build::not(condition.clone())),
        _ => None,
    }
}

/// Writes literals out, takes in the pieces of inner strings, and joins neighbouring texts.
fn tidy(pieces: &mut Vec<Piece>) {
    for piece in std::mem::take(pieces) {
        let parts = match &piece {
            Piece::Hole(term, format) => match &term.kind {
                TermKind::Literal(value) if term.ty != Type::Real || format.places.is_some() => {
                    vec![Piece::Text(format.apply(value))]
                }
                // A real must stay in its own string, where its digits are exact.
                TermKind::Template(inner)
                    if *format == Format::default()
                        && term.children().iter().all(|hole| hole.ty != Type::Real) =>
                {
                    inner.clone()
                }
                _ => vec![piece],
            },
            Piece::Text(_) => vec![piece],
        };
        for part in parts {
            match (pieces.last_mut(), part) {
                (_, Piece::Text(text)) if text.is_empty() => {}
                (Some(Piece::Text(before)), Piece::Text(text)) => before.push_str(&text),
                (_, part) => pieces.push(part),
            }
        }
    }
}

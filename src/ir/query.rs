//! Questions about terms.

use super::{Builtin, Clause, Comparison, Int, LocalId, Piece, Term, TermKind, Value, VariableId};

#[expect(clippy::wildcard_enum_match_arm, reason = "it asks for one shape")]
pub fn as_int(term: &Term) -> Option<&Int> {
    match &term.kind {
        TermKind::Literal(Value::Int(int)) => Some(int),
        _ => None,
    }
}

/// An int literal that fits 32 bits.
pub fn as_small(term: &Term) -> Option<i64> {
    (as_int(term)?.to_i64()).filter(|&small| i32::try_from(small).is_ok())
}

#[expect(clippy::wildcard_enum_match_arm, reason = "it asks for one shape")]
pub fn as_text(term: &Term) -> Option<&str> {
    match &term.kind {
        TermKind::Literal(Value::Text(text)) => Some(text),
        _ => None,
    }
}

#[expect(clippy::wildcard_enum_match_arm, reason = "it asks for one shape")]
pub fn as_bool(term: &Term) -> Option<bool> {
    match term.kind {
        TermKind::Literal(Value::Bool(truth)) => Some(truth),
        _ => None,
    }
}

#[expect(clippy::wildcard_enum_match_arm, reason = "it asks for one shape")]
pub fn as_local(term: &Term) -> Option<LocalId> {
    match term.kind {
        TermKind::Local(local) => Some(local),
        _ => None,
    }
}

pub fn is_literal(term: &Term) -> bool {
    matches!(term.kind, TermKind::Literal(_))
}

/// Whether the term costs nothing and always has a value, so that it may be moved or repeated.
pub fn is_atom(term: &Term) -> bool {
    is_literal(term) || as_local(term).is_some()
}

/// Whether the test holds of the term or of one inside it.
pub fn any(term: &Term, test: &impl Fn(&Term) -> bool) -> bool {
    test(term) || term.children().into_iter().any(|child| any(child, test))
}

/// How many of its first subterms are evaluated whenever the term is.
pub fn eager_children(term: &Term) -> usize {
    use TermKind::*;
    match term.kind {
        And(..) | Or(..) | If { .. } | Comprehension { .. } => 1,
        Literal(_) | Current(_) | All(_) | Merged(_) | Local(_) => 0,
        Widen(_) | Negate(_) | Not(_) | Matches(..) => 1,
        Arithmetic(..) | Compare(..) | Range(..) | Index(..) => 2,
        List(_) | Slice { .. } | Template(_) | Builtin(..) | Helper(..) => usize::MAX,
    }
}

/// The locals of a comprehension.
pub fn bound(term: &Term) -> Vec<LocalId> {
    let TermKind::Comprehension { clauses, .. } = &term.kind else {
        return Vec::new();
    };
    let locals = clauses.iter().filter_map(|clause| match clause {
        Clause::For(local, _) => Some(*local),
        Clause::If(_) => None,
    });
    locals.collect()
}

pub fn mentions(term: &Term, local: LocalId) -> bool {
    any(term, &|inner| as_local(inner) == Some(local))
}

/// The variables whose values the term lists, if it is `x_A` or `merged(…)`.
#[expect(clippy::wildcard_enum_match_arm, reason = "it asks for one shape")]
pub fn as_history(term: &Term) -> Option<&[VariableId]> {
    match &term.kind {
        TermKind::All(variable) => Some(std::slice::from_ref(variable)),
        TermKind::Merged(variables) => Some(variables),
        _ => None,
    }
}

/// The `x` of `len(x_A)`.
pub fn as_history_length(term: &Term) -> Option<VariableId> {
    if let TermKind::Builtin(Builtin::Len, of) = &term.kind
        && let TermKind::All(variable) = of[0].kind
    {
        return Some(variable);
    }
    None
}

pub fn mentions_history(term: &Term, variable: VariableId) -> bool {
    any(term, &|inner| {
        as_history(inner).is_some_and(|variables| variables.contains(&variable))
    })
}

/// The term with another in place of a local.
pub fn substituted(term: &Term, local: LocalId, value: &Term) -> Term {
    fn replace(term: &mut Term, local: LocalId, value: &Term) {
        if as_local(term) == Some(local) {
            *term = value.clone();
        } else {
            for child in term.children_mut() {
                replace(child, local, value);
            }
        }
    }
    let mut copy = term.clone();
    replace(&mut copy, local, value);
    copy
}

/// The comparison with its sides swapped.
pub fn mirrored(comparison: Comparison) -> Comparison {
    match comparison {
        Comparison::Less => Comparison::Greater,
        Comparison::LessOrEqual => Comparison::GreaterOrEqual,
        Comparison::Greater => Comparison::Less,
        Comparison::GreaterOrEqual => Comparison::LessOrEqual,
        Comparison::Equal | Comparison::NotEqual | Comparison::In | Comparison::NotIn => comparison,
    }
}

/// Whether two terms are written alike.
pub fn same(a: &Term, b: &Term) -> bool {
    use TermKind as Kind;
    let heads_agree = match (&a.kind, &b.kind) {
        (Kind::Literal(a), Kind::Literal(b)) => a == b,
        (Kind::Current(a), Kind::Current(b)) | (Kind::All(a), Kind::All(b)) => a == b,
        (Kind::Merged(a), Kind::Merged(b)) => a == b,
        (Kind::Local(a), Kind::Local(b)) => a == b,
        (Kind::Arithmetic(a, ..), Kind::Arithmetic(b, ..)) => a == b,
        (Kind::Compare(a, ..), Kind::Compare(b, ..)) => a == b,
        (Kind::Builtin(a, _), Kind::Builtin(b, _)) => a == b,
        (Kind::Helper(a, _), Kind::Helper(b, _)) => a == b,
        (Kind::Matches(_, a), Kind::Matches(_, b)) => a.source() == b.source(),
        (Kind::Slice { start: a, .. }, Kind::Slice { start: b, .. }) => a.is_some() == b.is_some(),
        (Kind::Template(a), Kind::Template(b)) => return same_pieces(a, b),
        (Kind::Comprehension { .. }, Kind::Comprehension { .. }) => bound(a) == bound(b),
        // These have nothing but their subterms. Any other kind differs even from itself, which is safe.
        (Kind::Widen(_), Kind::Widen(_))
        | (Kind::Negate(_), Kind::Negate(_))
        | (Kind::Not(_), Kind::Not(_))
        | (Kind::And(..), Kind::And(..))
        | (Kind::Or(..), Kind::Or(..))
        | (Kind::If { .. }, Kind::If { .. })
        | (Kind::Range(..), Kind::Range(..))
        | (Kind::List(_), Kind::List(_))
        | (Kind::Index(..), Kind::Index(..)) => true,
        _ => false,
    };
    heads_agree && a.ty == b.ty && pairwise(&a.children(), &b.children(), |a, b| same(a, b))
}

pub fn same_pieces(a: &[Piece], b: &[Piece]) -> bool {
    pairwise(a, b, |a, b| match (a, b) {
        (Piece::Text(a), Piece::Text(b)) => a == b,
        (Piece::Hole(a, format), Piece::Hole(b, other)) => format == other && same(a, b),
        _ => false,
    })
}

pub fn pairwise<T>(a: &[T], b: &[T], agree: impl Fn(&T, &T) -> bool) -> bool {
    a.len() == b.len() && a.iter().zip(b).all(|(a, b)| agree(a, b))
}

/// Whether the term is an int literal that does not fit 128 bits.
pub fn is_huge(term: &Term) -> bool {
    as_int(term).is_some_and(|int| int.bits() >= 128)
}

/// Whether it is written out in full, with nothing to compute.
#[expect(clippy::wildcard_enum_match_arm, reason = "it asks for one shape")]
pub fn is_data(value: &Term) -> bool {
    match &value.kind {
        TermKind::Negate(inner) => is_literal(inner),
        TermKind::List(items) => items.iter().all(is_data),
        _ => is_literal(value),
    }
}

/// The int that was widened only to meet a real, which most languages leave unsaid.
#[expect(clippy::wildcard_enum_match_arm, reason = "it asks for one shape")]
pub fn unwidened(term: &Term) -> &Term {
    match &term.kind {
        TermKind::Widen(inner) => inner,
        _ => term,
    }
}

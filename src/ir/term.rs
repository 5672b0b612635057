//! The typed terms of the core.

use super::{
    Arithmetic, Builtin, Comparison, Format, HelperId, LocalId, Regex, Site, Type, Value,
    VariableId,
};
use crate::diagnostic::Span;

#[derive(Clone, Debug)]
pub struct Term {
    pub kind: TermKind,
    pub ty: Type,
    pub span: Span,
    pub site: Site,
}

/// Nothing widens by itself: wherever an int stands for a real, there is a `Widen`.
#[derive(Clone, Debug)]
pub enum TermKind {
    /// A literal int, real, bool or text. Terms are not folded, so that a sample solution
    /// can show them as they were written; `-1` is a `Negate`.
    Literal(Value),
    /// `x_C`
    Current(VariableId),
    /// `x_A`
    All(VariableId),
    Merged(Vec<VariableId>),
    Local(LocalId),
    /// Turns an int into a real, also inside lists.
    Widen(Box<Term>),
    Negate(Box<Term>),
    Not(Box<Term>),
    And(Box<Term>, Box<Term>),
    Or(Box<Term>, Box<Term>),
    /// See [`Arithmetic`] for the types of the operands.
    Arithmetic(Arithmetic, Box<Term>, Box<Term>),
    /// A chain `a < b < c` is `And(a < b, b < c)`, with a copy of `b`.
    Compare(Comparison, Box<Term>, Box<Term>),
    If {
        condition: Box<Term>,
        then: Box<Term>,
        otherwise: Box<Term>,
    },
    Range(Box<Term>, Box<Term>),
    List(Vec<Term>),
    /// The first clause is a `For`.
    Comprehension {
        element: Box<Term>,
        clauses: Vec<Clause>,
    },
    /// A list or a text, and an int.
    Index(Box<Term>, Box<Term>),
    Slice {
        of: Box<Term>,
        start: Option<Box<Term>>,
        end: Option<Box<Term>>,
    },
    /// A string with at least one hole.
    Template(Vec<Piece>),
    /// Never of `Merged` or `Matches`. `max(a, b)` is `max([a, b])`, and so for `min`.
    Builtin(Builtin, Vec<Term>),
    Helper(HelperId, Vec<Term>),
    Matches(Box<Term>, Regex),
}

#[derive(Clone, Debug)]
pub enum Clause {
    /// Over a list or a text.
    For(LocalId, Term),
    If(Term),
}

#[derive(Clone, Debug)]
pub enum Piece {
    Text(String),
    /// Not a list. Only numbers are padded with zeros, and only reals have places, so
    /// `{n:.2}` widens `n`.
    Hole(Term, Format),
}

impl Term {
    pub fn new(kind: TermKind, ty: Type, span: Span) -> Self {
        Self {
            kind,
            ty,
            span,
            site: Site::default(),
        }
    }

    /// Visits the term, and then all terms inside it.
    pub fn walk<'t>(&'t self, visit: &mut impl FnMut(&'t Self)) {
        visit(self);
        for child in self.children() {
            child.walk(visit);
        }
    }

    pub fn walk_mut(&mut self, visit: &mut impl FnMut(&mut Self)) {
        visit(self);
        for child in self.children_mut() {
            child.walk_mut(visit);
        }
    }
}

/// Defines the accessor for a term's direct subterms, shared or mutable.
macro_rules! children {
    ($name:ident $(, $mutable:tt)?) => {
        impl Term {
            pub fn $name(&$($mutable)? self) -> Vec<&$($mutable)? Term> {
                let mut terms: Vec<&$($mutable)? Term> = Vec::new();
                match &$($mutable)? self.kind {
                    TermKind::Literal(_)
                    | TermKind::Current(_)
                    | TermKind::All(_)
                    | TermKind::Merged(_)
                    | TermKind::Local(_) => {}
                    TermKind::Widen(inner)
                    | TermKind::Negate(inner)
                    | TermKind::Not(inner)
                    | TermKind::Matches(inner, _) => terms.push(inner),
                    TermKind::And(left, right)
                    | TermKind::Or(left, right)
                    | TermKind::Arithmetic(_, left, right)
                    | TermKind::Compare(_, left, right)
                    | TermKind::Range(left, right)
                    | TermKind::Index(left, right) => terms = vec![left, right],
                    TermKind::If { condition, then, otherwise } => terms = vec![condition, then, otherwise],
                    TermKind::List(items) | TermKind::Builtin(_, items) | TermKind::Helper(_, items) => {
                        terms.extend(items);
                    }
                    TermKind::Comprehension { element, clauses } => {
                        for clause in clauses {
                            let (Clause::For(_, term) | Clause::If(term)) = clause;
                            terms.push(term);
                        }
                        terms.push(element);
                    }
                    TermKind::Slice { of, start, end } => {
                        terms.push(of);
                        for bound in [start, end].into_iter().flatten() {
                            terms.push(bound);
                        }
                    }
                    TermKind::Template(pieces) => {
                        for piece in pieces {
                            if let Piece::Hole(term, _) = piece {
                                terms.push(term);
                            }
                        }
                    }
                }
                terms
            }
        }
    };
}

children!(children);
children!(children_mut, mut);

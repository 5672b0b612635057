//! Terms as they are written.

use super::{Name, Spanned};
use crate::diagnostic::Span;
use crate::ir::{Arithmetic, Comparison, Format};

#[derive(Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
    /// The number of levels from here down, at most [`MAX_DEPTH`](crate::syntax::MAX_DEPTH).
    pub depth: usize,
}

#[derive(Debug)]
pub enum ExprKind {
    /// The digits of a number are those at its span.
    Integer,
    Decimal,
    Bool(bool),
    Text(Vec<Piece>),
    /// What stands between the quotes of `re"…"`.
    Regex(String),
    /// The name is without the accessor, in its span too.
    Name(Name, Option<Accessor>),
    Call(Name, Vec<Expr>),
    /// In parentheses.
    Group(Box<Expr>),
    List(Vec<Expr>),
    Comprehension(Box<Expr>, Vec<Clause>),
    Index(Box<Expr>, Box<Expr>),
    Slice {
        of: Box<Expr>,
        start: Option<Box<Expr>>,
        end: Option<Box<Expr>>,
    },
    Negate(Box<Expr>),
    Not(Box<Expr>),
    Binary(Box<Expr>, Spanned<Operator>, Box<Expr>),
    /// One or more comparisons in a row.
    Chain(Box<Expr>, Vec<(Spanned<Comparison>, Expr)>),
    Conditional {
        then: Box<Expr>,
        condition: Box<Expr>,
        otherwise: Box<Expr>,
    },
    /// Its mistake is already reported.
    Error,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Accessor {
    /// `_A`
    All,
    /// `_C`
    Current,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Or,
    And,
    Range,
    Arithmetic(Arithmetic),
}

#[derive(Debug)]
pub enum Clause {
    For(Name, Expr),
    If(Expr),
}

#[derive(Debug)]
pub enum Piece {
    /// With its escapes resolved.
    Characters(Spanned<String>),
    Hole {
        value: Expr,
        /// From the colon on.
        format: Option<Spanned<Format>>,
        /// With the braces.
        span: Span,
    },
}

impl Accessor {
    /// Takes a word apart into a name and its accessor.
    pub fn split(word: &str) -> (&str, Option<Self>) {
        let ending = |suffix, accessor| {
            let name = word.strip_suffix(suffix).filter(|name| !name.is_empty())?;
            Some((name, Some(accessor)))
        };
        let split = ending("_A", Self::All).or_else(|| ending("_C", Self::Current));
        split.unwrap_or((word, None))
    }
}

impl Operator {
    pub fn arithmetic(span: Span, operator: Arithmetic) -> Spanned<Self> {
        Spanned::new(span, Self::Arithmetic(operator))
    }
}

impl Expr {
    /// The term inside any parentheses.
    pub fn ungrouped(&self) -> &Self {
        match &self.kind {
            ExprKind::Group(inner) => inner.ungrouped(),
            _ => self,
        }
    }

    /// Visits the term, and then all terms inside it.
    pub fn walk<'e>(&'e self, visit: &mut impl FnMut(&'e Self)) {
        visit(self);
        for child in self.kind.children() {
            child.walk(visit);
        }
    }
}

impl ExprKind {
    /// The direct subterms, in the order of the text.
    pub fn children(&self) -> Vec<&Expr> {
        match self {
            Self::Integer | Self::Decimal | Self::Bool(_) | Self::Regex(_) => vec![],
            Self::Name(..) | Self::Error => vec![],
            Self::Text(pieces) => pieces
                .iter()
                .filter_map(|piece| match piece {
                    Piece::Hole { value, .. } => Some(value),
                    Piece::Characters(_) => None,
                })
                .collect(),
            Self::Call(_, items) | Self::List(items) => items.iter().collect(),
            Self::Group(inner) | Self::Negate(inner) | Self::Not(inner) => vec![inner],
            Self::Comprehension(element, clauses) => {
                let terms = clauses
                    .iter()
                    .map(|(Clause::For(_, term) | Clause::If(term))| term);
                [&**element].into_iter().chain(terms).collect()
            }
            Self::Index(left, right) | Self::Binary(left, _, right) => vec![left, right],
            Self::Slice { of, start, end } => {
                let parts = [Some(&**of), start.as_deref(), end.as_deref()];
                parts.into_iter().flatten().collect()
            }
            Self::Chain(first, links) => {
                let rest = links.iter().map(|(_, term)| term);
                [&**first].into_iter().chain(rest).collect()
            }
            Self::Conditional {
                then,
                condition,
                otherwise,
            } => vec![then, condition, otherwise],
        }
    }
}

//! The tree of a spec as it is written, sugar and parentheses included.

mod expr;
mod statement;

pub use expr::{Accessor, Clause, Expr, ExprKind, Operator, Piece};
pub use statement::{
    Alternative, Arm, Block, Broken, Ending, Field, Intent, Invalid, Length, OnExit, Parameter,
    Part, Prompt, Read, Set, SetKind, Statement, StatementKind, TypeName,
};

use crate::diagnostic::Span;

#[derive(Clone, Debug)]
pub struct Name {
    /// In composed form (NFC), so that names that look alike are alike.
    pub text: String,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub struct Spanned<T> {
    pub span: Span,
    pub value: T,
}

impl<T> Spanned<T> {
    pub fn new(span: Span, value: T) -> Self {
        Self { span, value }
    }
}

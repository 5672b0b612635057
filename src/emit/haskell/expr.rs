//! An expression, and whether Haskell can tell its type.

use crate::emit::common::{Code, Level};

#[derive(Clone)]
pub struct Expr {
    pub code: Code,
    /// Whether it settles its own type. If not, and its place does not either, `-Wall` objects.
    pub is_typed: bool,
}

impl Expr {
    pub fn new(code: Code, is_typed: bool) -> Self {
        Self { code, is_typed }
    }

    pub fn typed(code: Code) -> Self {
        Self::new(code, true)
    }

    pub fn choice(test: &Self, then: &Self, otherwise: &Self) -> Self {
        let text = format!(
            "if {} then {} else {}",
            test.code,
            then.code.above(Level::Choice),
            otherwise.code
        );
        Self::new(
            Code::new(text, Level::Choice),
            then.is_typed || otherwise.is_typed,
        )
    }
}

//! An expression as text, which knows when it needs parentheses.

use std::fmt;

/// How tightly an expression binds, loosest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    Choice,
    Or,
    And,
    /// Python's `not`.
    Not,
    Comparison,
    /// Haskell's `++`.
    Append,
    Sum,
    Product,
    /// A sign, a `!` or a cast.
    Prefix,
    Power,
    /// Haskell's `f x`.
    Application,
    Atom,
}

#[derive(Clone, Debug)]
pub struct Code {
    pub text: String,
    pub level: Level,
}

impl Code {
    pub fn new(text: impl Into<String>, level: Level) -> Self {
        Self {
            text: text.into(),
            level,
        }
    }

    pub fn atom(text: impl Into<String>) -> Self {
        Self::new(text, Level::Atom)
    }

    /// For a place that needs at least this level.
    pub fn at(&self, level: Level) -> String {
        if self.level >= level {
            self.text.clone()
        } else {
            format!("({})", self.text)
        }
    }

    /// For a place that needs more than this level.
    pub fn above(&self, level: Level) -> String {
        if self.level > level {
            self.text.clone()
        } else {
            format!("({})", self.text)
        }
    }

    /// Groups to the left. Comparisons do not group, and `and` inside `or` gets parentheses for
    /// the reader's sake.
    #[expect(clippy::wildcard_enum_match_arm)] // Others group to the left.
    pub fn binary(&self, operator: &str, right: &Self, level: Level) -> Self {
        let side = |side: &Self, is_left: bool| match level {
            Level::Or if side.level == Level::And => format!("({side})"),
            Level::Or | Level::And | Level::Append => side.at(level),
            Level::Comparison => side.above(level),
            _ if is_left => side.at(level),
            _ => side.above(level),
        };
        Self::new(
            format!("{} {operator} {}", side(self, true), side(right, false)),
            level,
        )
    }

    pub fn prefixed(&self, operator: &str) -> Self {
        Self::new(
            format!("{operator}{}", self.above(Level::Prefix)),
            Level::Prefix,
        )
    }
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

pub fn commas(items: impl IntoIterator<Item = impl ToString>) -> String {
    items
        .into_iter()
        .map(|item| item.to_string())
        .collect::<Vec<_>>()
        .join(", ")
}

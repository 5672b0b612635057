//! Statements and declarations as they are written.

use std::sync::Arc;

use super::{Expr, Name, Spanned};
use crate::diagnostic::Span;
use crate::ir::{Recovery, Wildcard};

#[derive(Debug)]
pub struct Statement {
    pub kind: StatementKind,
    /// The first token.
    pub keyword: Span,
    /// All of it, blocks included.
    pub span: Span,
}

#[derive(Debug)]
pub enum StatementKind {
    Read(Box<Read>),
    Write {
        optional: bool,
        alternatives: Vec<Alternative>,
        without: Vec<Expr>,
    },
    /// The `if`, then each `else if`.
    If {
        arms: Vec<Arm>,
        otherwise: Option<Block>,
    },
    Loop(Block),
    While {
        condition: Expr,
        body: Block,
    },
    Repeat {
        body: Block,
        until: Span,
        condition: Expr,
    },
    For {
        name: Name,
        items: Expr,
        body: Block,
    },
    Let {
        name: Name,
        value: Expr,
    },
    Exit,
    Stop,
    Helper {
        name: Name,
        parameters: Vec<Parameter>,
        body: Expr,
    },
    Allow(Vec<Name>),
    Option {
        name: Name,
        value: Expr,
    },
    /// `None` is `eof`.
    Example(Vec<Spanned<Option<Expr>>>),
    Broken(Broken),
}

/// Cheap to clone, so that it outlives a failed attempt to parse the statement around it.
#[derive(Clone, Debug)]
pub struct Block {
    pub statements: Arc<[Statement]>,
    /// With the braces.
    pub span: Span,
}

#[derive(Debug)]
pub struct Arm {
    /// The word `if`.
    pub keyword: Span,
    pub condition: Expr,
    pub body: Block,
}

#[derive(Debug)]
pub struct Parameter {
    pub name: Name,
    pub ty: TypeName,
}

#[derive(Debug)]
pub enum TypeName {
    Named(Name),
    List(Spanned<Box<TypeName>>),
}

#[derive(Debug)]
pub struct Read {
    pub fields: Vec<Field>,
    pub condition: Option<Expr>,
    /// With the span of its keyword.
    pub prompt: Option<Spanned<Prompt>>,
    pub invalid: Option<Invalid>,
    pub exits: Vec<OnExit>,
}

/// `NAMES : SET`
#[derive(Debug)]
pub struct Field {
    pub names: Vec<Name>,
    pub set: Set,
}

#[derive(Debug)]
pub struct Set {
    pub kind: SetKind,
    pub span: Span,
}

#[derive(Debug)]
pub enum SetKind {
    Named(Name),
    Range(Option<Expr>, Option<Expr>),
    Regex(String),
    OneOf(Expr),
    List(Option<Length>, Box<Set>),
    /// Its mistake is already reported.
    Error,
}

#[derive(Debug)]
pub enum Length {
    Exactly(Expr),
    Between(Option<Expr>, Option<Expr>),
}

#[derive(Debug)]
pub struct Prompt {
    pub optional: bool,
    pub alternatives: Vec<Alternative>,
}

/// `else retry` or `else abort`.
#[derive(Debug)]
pub struct Invalid {
    /// Those two words.
    pub span: Span,
    pub recovery: Recovery,
    pub block: Option<Block>,
}

#[derive(Debug)]
pub struct OnExit {
    pub ending: Ending,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    Eof,
    Blank,
}

#[derive(Debug)]
pub enum Alternative {
    Pattern(Vec<Part>),
    OneOf(Expr),
}

#[derive(Debug)]
pub enum Part {
    Wildcard(Spanned<Wildcard>),
    Term(Expr),
}

/// What can be saved of a statement that does not parse. Its mistake is already reported.
#[derive(Debug)]
pub struct Broken {
    pub intent: Intent,
    /// Those that it may have been meant to define or read.
    pub names: Vec<Name>,
    pub blocks: Vec<Block>,
}

/// What a broken statement was probably meant to do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Intent {
    /// Nothing that bears on the flow of control.
    Harmless,
    Allow,
    /// To leave a loop, a round or the program.
    Leave,
    /// To read, branch or loop; or there is no telling.
    Other,
}

impl Statement {
    /// Visits each statement of a block, and then those inside it.
    pub fn walk<'s>(block: &'s [Self], visit: &mut impl FnMut(&'s Self)) {
        for statement in block {
            visit(statement);
            for inner in statement.kind.blocks() {
                Self::walk(&inner.statements, visit);
            }
        }
    }
}

impl StatementKind {
    /// The blocks directly inside.
    pub fn blocks(&self) -> Vec<&Block> {
        match self {
            Self::Read(read) => read.invalid.iter().flat_map(|it| &it.block).collect(),
            Self::If { arms, otherwise } => {
                arms.iter().map(|arm| &arm.body).chain(otherwise).collect()
            }
            Self::Loop(body)
            | Self::While { body, .. }
            | Self::Repeat { body, .. }
            | Self::For { body, .. } => vec![body],
            Self::Broken(broken) => broken.blocks.iter().collect(),
            _ => vec![],
        }
    }

    /// Whether it belongs at the top level only.
    pub fn is_declaration(&self) -> bool {
        matches!(
            self,
            Self::Helper { .. } | Self::Allow(_) | Self::Option { .. } | Self::Example(_)
        )
    }
}

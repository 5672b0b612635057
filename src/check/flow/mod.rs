//! Checks of the paths through a spec. They see only its outline, which has a step for every
//! statement, even for one with a mistake.

mod loops;
mod paths;
mod reports;
mod state;

pub use paths::check;

use crate::diagnostic::Span;
use crate::ir::{LocalId, VariableId};
use crate::syntax::ast::Intent;

pub struct Outline {
    pub kind: OutlineKind,
    /// The whole statement.
    pub span: Span,
    /// What is evaluated before anything else happens.
    pub mentions: Vec<Mention>,
}

pub enum OutlineKind {
    Plain,
    Let(Option<LocalId>),
    Read {
        variables: Vec<VariableId>,
        /// The `on` clauses.
        eof: Option<Span>,
        blank: Option<Span>,
        aborts: bool,
        invalid: Vec<Outline>,
    },
    Branch {
        arms: Vec<Arm>,
        otherwise: Vec<Outline>,
    },
    Loop {
        head: Span,
        body: Vec<Outline>,
    },
    /// The condition of a `while` or an `until`, unless it is a literal that never ends the loop.
    Test {
        always_leaves: bool,
    },
    For {
        head: Span,
        local: Option<LocalId>,
        /// Whether it may have no round at all.
        may_skip: bool,
        body: Vec<Outline>,
    },
    Exit,
    Stop,
    /// A statement that did not parse, which gets the benefit of every doubt.
    Broken {
        intent: Intent,
        variables: Vec<VariableId>,
        blocks: Vec<Vec<Outline>>,
    },
}

pub struct Arm {
    pub condition: Span,
    pub mentions: Vec<Mention>,
    pub body: Vec<Outline>,
}

/// A name in a term.
pub struct Mention {
    pub origin: Origin,
    pub span: Span,
}

#[derive(Clone, Copy)]
pub enum Origin {
    Latest(VariableId),
    History(VariableId),
    Local {
        local: LocalId,
        varies: bool,
    },
    /// The term has a mistake, so it might have been meant to mention anything.
    Unknown,
}

impl Mention {
    /// Whether its value may differ with the input.
    pub fn varies(&self) -> bool {
        match self.origin {
            Origin::Latest(_) | Origin::History(_) => true,
            Origin::Local { varies, .. } => varies,
            Origin::Unknown => false,
        }
    }
}

impl Outline {
    pub fn new(kind: OutlineKind, span: Span, mentions: Vec<Mention>) -> Self {
        Self {
            kind,
            span,
            mentions,
        }
    }

    /// Visits each step of a block, and then those inside it.
    fn walk<'s>(block: &'s [Self], visit: &mut impl FnMut(&'s Self)) {
        for step in block {
            visit(step);
            match &step.kind {
                OutlineKind::Read { invalid: body, .. }
                | OutlineKind::Loop { body, .. }
                | OutlineKind::For { body, .. } => Self::walk(body, visit),
                OutlineKind::Branch { arms, otherwise } => {
                    arms.iter().for_each(|arm| Self::walk(&arm.body, visit));
                    Self::walk(otherwise, visit);
                }
                OutlineKind::Broken { blocks, .. } => {
                    blocks.iter().for_each(|block| Self::walk(block, visit))
                }
                OutlineKind::Plain
                | OutlineKind::Let(_)
                | OutlineKind::Test { .. }
                | OutlineKind::Exit
                | OutlineKind::Stop => {}
            }
        }
    }
}

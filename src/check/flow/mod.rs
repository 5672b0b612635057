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

pub struct Step {
    pub kind: StepKind,
    /// The whole statement.
    pub span: Span,
    /// What is evaluated before anything else happens.
    pub mentions: Vec<Mention>,
}

pub enum StepKind {
    Plain,
    Let(Option<LocalId>),
    Read {
        variables: Vec<VariableId>,
        /// The `on` clauses.
        eof: Option<Span>,
        blank: Option<Span>,
        aborts: bool,
        invalid: Vec<Step>,
    },
    Branch {
        arms: Vec<Arm>,
        otherwise: Vec<Step>,
    },
    Loop {
        head: Span,
        body: Vec<Step>,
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
        body: Vec<Step>,
    },
    Exit,
    Stop,
    /// A statement that did not parse, which gets the benefit of every doubt.
    Broken {
        intent: Intent,
        variables: Vec<VariableId>,
        blocks: Vec<Vec<Step>>,
    },
}

pub struct Arm {
    pub condition: Span,
    pub mentions: Vec<Mention>,
    pub body: Vec<Step>,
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

impl Step {
    pub fn new(kind: StepKind, span: Span, mentions: Vec<Mention>) -> Self {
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
                StepKind::Read { invalid: body, .. }
                | StepKind::Loop { body, .. }
                | StepKind::For { body, .. } => Self::walk(body, visit),
                StepKind::Branch { arms, otherwise } => {
                    arms.iter().for_each(|arm| Self::walk(&arm.body, visit));
                    Self::walk(otherwise, visit);
                }
                StepKind::Broken { blocks, .. } => {
                    blocks.iter().for_each(|block| Self::walk(block, visit))
                }
                _ => {}
            }
        }
    }
}

//! The statements of a solution.

use std::collections::BTreeSet;

use super::{Check, Field, Read, Role};
use crate::ir::{LocalId, Piece, Term, build, query};

pub type Block = Vec<Statement>;

#[derive(Clone, Debug)]
pub enum Statement {
    /// A local without a value. On every path it gets one before it is used.
    Declare(LocalId),
    Store {
        local: LocalId,
        change: Change,
        /// Whether the local comes into being here.
        declares: bool,
        /// Whether the term is just a local whose present value is never used again.
        last_use: bool,
    },
    Read(Box<Read>),
    /// One line. A real that is itself one of these holes is judged by its value, so the
    /// language's own rounding will do; in a `Template` term, the digits must be exact.
    Print(Vec<Piece>),
    If {
        condition: Term,
        then: Block,
        otherwise: Block,
    },
    /// See [`LoopShape`].
    Loop(Block),
    /// `items` is evaluated once, though the body may change what it mentions.
    For {
        local: LocalId,
        items: Term,
        body: Block,
    },
    Break,
    Stop,
}

#[derive(Clone, Debug)]
pub enum Change {
    To(Term),
    /// To a number that no other is below, as the start of a search for the largest.
    ToLowest,
    ToHighest,
    Add(Term),
    Multiply(Term),
    /// To the larger of the old value and this one.
    Raise(Term),
    Lower(Term),
    Append(Term),
}

/// The kind of loop that a person would write for a [`Statement::Loop`].
pub enum LoopShape<'b> {
    While(Term, &'b [Statement]),
    /// The condition to go on, which may mention what the body declares.
    DoWhile(&'b [Statement], Term),
    Endless,
}

impl<'b> LoopShape<'b> {
    pub fn of(body: &'b [Statement]) -> Self {
        let to_go_on = |(test, rest): (&Statement, &'b [Statement])| {
            Some((build::not(test.break_condition()?.clone()), rest))
        };
        if let Some((condition, rest)) = body.split_first().and_then(to_go_on) {
            Self::While(condition, rest)
        } else if let Some((condition, rest)) = body.split_last().and_then(to_go_on) {
            Self::DoWhile(rest, condition)
        } else {
            Self::Endless
        }
    }
}

impl Change {
    /// Whether it gives a value that depends on nothing, as a running value gets at first.
    pub fn is_start(&self) -> bool {
        let Self::To(value) = self else {
            return self.replaces();
        };
        value.children().is_empty() && query::as_local(value).is_none()
    }

    /// Whether the old value plays no part.
    pub fn replaces(&self) -> bool {
        matches!(self, Self::To(_) | Self::ToLowest | Self::ToHighest)
    }
}

impl Statement {
    pub fn store(local: LocalId, change: Change) -> Self {
        Self::Store {
            local,
            change,
            declares: false,
            last_use: false,
        }
    }

    pub fn when(condition: Term, then: Block) -> Self {
        Self::If {
            condition,
            then,
            otherwise: Vec::new(),
        }
    }

    /// The condition and the two sides of an `if` that is all of a block.
    pub fn only_if(block: &[Self]) -> Option<(&Term, &[Self], &[Self])> {
        let [
            Self::If {
                condition,
                then,
                otherwise,
            },
        ] = block
        else {
            return None;
        };
        Some((condition, then, otherwise))
    }

    /// The `C` of `if C { break }`.
    pub fn break_condition(&self) -> Option<&Term> {
        match Self::only_if(std::slice::from_ref(self))? {
            (condition, [Self::Break], []) => Some(condition),
            _ => None,
        }
    }

    /// Those of a read; other statements have none.
    pub fn fields(&self) -> &[Field] {
        let Self::Read(read) = self else { return &[] };
        &read.fields
    }

    /// The statements of a block from which its loop can be left.
    pub fn ways_out(block: &[Self]) -> Vec<&Self> {
        let each = block.iter().flat_map(|statement| match statement {
            Self::Break => vec![statement],
            Self::Read(read) if read.may_break() => vec![statement],
            Self::If {
                then, otherwise, ..
            } => [Self::ways_out(then), Self::ways_out(otherwise)].concat(),
            Self::Loop(_) | Self::For { .. } => Vec::new(),
            Self::Declare(_) | Self::Store { .. } | Self::Read(_) | Self::Print(_) | Self::Stop => {
                Vec::new()
            }
        });
        each.collect()
    }

    /// The locals that the statement or one inside it gives a value.
    pub fn changed(&self) -> BTreeSet<LocalId> {
        let inner = self.blocks().into_iter().flatten().flat_map(Self::changed);
        inner.chain(self.targets()).collect()
    }

    /// The locals whose values the statement or one inside it uses.
    pub fn used(&self) -> BTreeSet<LocalId> {
        let mut used = BTreeSet::new();
        Self::walk_terms(std::slice::from_ref(self), &mut |term| {
            used.extend(query::as_local(term))
        });
        used
    }

    /// The locals that the statement itself, not one inside it, gives a value.
    pub fn targets(&self) -> Vec<LocalId> {
        match self {
            Self::Store { local, .. } => vec![*local],
            Self::Read(read) => (read.fields.iter())
                .filter(|field| field.role != Role::Ignores)
                .map(|field| field.target)
                .collect(),
            Statement::Declare(_)
            | Statement::Print(_)
            | Statement::If { .. }
            | Statement::Loop(_)
            | Statement::For { .. }
            | Statement::Break
            | Statement::Stop => Vec::new(),
        }
    }

    /// The locals that exist only within the statement.
    pub fn bound(&self) -> Vec<LocalId> {
        match self {
            Self::For { local, .. } => vec![*local],
            Self::Read(read) => read.fields.iter().map(|field| field.candidate).collect(),
            Statement::Declare(_)
            | Statement::Store { .. }
            | Statement::Print(_)
            | Statement::If { .. }
            | Statement::Loop(_)
            | Statement::Break
            | Statement::Stop => Vec::new(),
        }
    }

    /// Whether the statement or one inside it uses the local or gives it a value.
    pub fn mentions(&self, local: LocalId) -> bool {
        self.targets().contains(&local)
            || self.terms().iter().any(|term| query::mentions(term, local))
            || (self.blocks().into_iter().flatten()).any(|inner| inner.mentions(local))
    }

    /// Whether the block may change the value of the term.
    pub fn affects(block: &[Self], subject: &Term) -> bool {
        block.iter().any(|statement| {
            (statement.targets().into_iter()).any(|local| query::mentions(subject, local))
                || (statement.fields().iter())
                    .any(|it| query::mentions_history(subject, it.variable))
                || (statement.blocks().into_iter()).any(|inner| Self::affects(inner, subject))
        })
    }
}

/// Defines the accessors for the direct parts of a statement, shared or mutable.
macro_rules! parts {
    ($blocks:ident, $terms:ident $(, $mutable:tt)?) => {
        impl Statement {
            pub fn $blocks(&$($mutable)? self) -> Vec<&$($mutable)? Block> {
                match self {
                    Self::If { then, otherwise, .. } => vec![then, otherwise],
                    Self::Loop(body) | Self::For { body, .. } => vec![body],
                    Self::Read(read) => Vec::from_iter(
                        Option::from(&$($mutable)? read.check)
                            .map(|check: &$($mutable)? Check| &$($mutable)? check.rejected),
                    ),
                    Self::Declare(_) | Self::Store { .. } | Self::Print(_) | Self::Break | Self::Stop => vec![],
                }
            }

            /// The outermost terms, not those of the blocks inside.
            pub fn $terms(&$($mutable)? self) -> Vec<&$($mutable)? Term> {
                let mut terms = Vec::new();
                let pieces = match self {
                    Self::Print(pieces) => pieces,
                    Self::Read(read) => {
                        let Read { prompt, check, .. } = &$($mutable)? **read;
                        if let Some(Check { valid, .. }) = check {
                            terms.push(valid);
                        }
                        prompt
                    }
                    Self::If { condition: term, .. }
                    | Self::For { items: term, .. }
                    | Self::Store {
                        change: Change::To(term)
                            | Change::Add(term)
                            | Change::Multiply(term)
                            | Change::Raise(term)
                            | Change::Lower(term)
                            | Change::Append(term),
                        ..
                    } => return vec![term],
                    Self::Store { change: Change::ToLowest | Change::ToHighest, .. }
                    | Self::Declare(_) | Self::Loop(_) | Self::Break | Self::Stop => return terms,
                };
                for piece in pieces {
                    if let Piece::Hole(term, _) = piece {
                        terms.push(term);
                    }
                }
                terms
            }
        }
    };
}

parts!(blocks, terms);
parts!(blocks_mut, terms_mut, mut);
crate::ir::walks!(Statement);

//! The statements of the core.

use super::{LocalId, Regex, Site, Term, Type, VariableId};
use crate::diagnostic::Span;

#[derive(Clone, Debug)]
pub struct Statement {
    pub kind: StatementKind,
    /// For a statement with a body, only its head: `loop`, `while C`, `if C`, `until C`.
    pub span: Span,
    pub site: Site,
}

#[derive(Clone, Debug)]
pub enum StatementKind {
    Read(Box<Read>),
    Write(Write),
    /// `else if` is an `If` alone in `otherwise`.
    If {
        condition: Term,
        then: Vec<Statement>,
        otherwise: Vec<Statement>,
    },
    /// `while C { B }` is `Loop([If(C, [], [Exit]), B…])`, and `repeat { B } until C` is
    /// `Loop([B…, If(C, [Exit], [])])`. Such an `Exit` has the same span as its `If`.
    Loop(Vec<Statement>),
    /// `items` is a list or a text.
    For {
        local: LocalId,
        items: Term,
        body: Vec<Statement>,
    },
    /// Gives a local its value: the first one, as `let` does, or another if it is
    /// [`mutable`](super::Local::mutable).
    Assign {
        local: LocalId,
        value: Term,
    },
    /// Leaves the innermost `Loop` or `For`.
    Exit,
    Stop,
}

/// One line of input.
#[derive(Clone, Debug)]
pub struct Read {
    /// `read a, b : S` has two fields, each with a copy of the set.
    pub fields: Vec<Field>,
    /// The `where` clause.
    pub condition: Option<Term>,
    /// Written before each attempt, with no line break. `option prompts` is an optional
    /// prompt of one wildcard.
    pub prompt: Option<Write>,
    /// Without it, only valid lines are sent.
    pub invalid: Option<Invalid>,
    pub exit_on_eof: bool,
    pub exit_on_blank: bool,
}

#[derive(Clone, Debug)]
pub struct Field {
    pub variable: VariableId,
    /// Holds the new value for later sets and the condition. The variable gets it only
    /// once the whole line has proved valid.
    pub local: LocalId,
    pub set: Set,
    /// Where the set is written.
    pub span: Span,
}

/// Bounds are inclusive.
#[derive(Clone, Debug)]
pub enum Set {
    Int {
        low: Option<Term>,
        high: Option<Term>,
    },
    /// The bounds have type `real`.
    Real {
        low: Option<Term>,
        high: Option<Term>,
    },
    Bool,
    Word,
    Line,
    Regex(Regex),
    /// A list of ints, reals, bools or texts.
    OneOf(Term),
    /// The element is neither a `List` nor a `Line`.
    List {
        element: Box<Set>,
        length: Length,
    },
}

#[derive(Clone, Debug)]
pub enum Length {
    Exactly(Term),
    /// A missing `low` is 0; plain `list of` has a constant `low` of 1.
    Between {
        low: Option<Term>,
        high: Option<Term>,
    },
}

/// What follows an invalid line.
#[derive(Clone, Debug)]
pub struct Invalid {
    pub recovery: Recovery,
    /// Only `Write`, `If`, `For` and `Assign`. The default is an explicit `write? ...`.
    pub block: Vec<Statement>,
    /// From `else` to `retry` or `abort`.
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Recovery {
    Retry,
    Abort,
}

#[derive(Clone, Debug)]
pub struct Write {
    pub alternatives: Vec<Alternative>,
    pub optional: bool,
    /// Ints, reals, bools or texts, or lists of those.
    pub without: Vec<Term>,
}

#[derive(Clone, Debug)]
pub enum Alternative {
    /// Never two terms side by side.
    Pattern(Vec<Part>),
    /// Each element of a list of ints, reals, bools or texts.
    OneOf(Term),
}

#[derive(Clone, Debug)]
pub enum Part {
    Wildcard(Wildcard),
    /// Not a list. A real matches by value, and so does each real hole if the term itself
    /// is a [`TermKind::Template`](super::TermKind::Template); only there may a real hole lack places.
    Term(Term),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Wildcard {
    /// `...`
    Any,
    /// `...+`
    Visible,
    /// At most one line, from `option prompts = line`.
    Line,
}

impl Statement {
    pub fn new(kind: StatementKind, span: Span) -> Self {
        Self {
            kind,
            span,
            site: Site::default(),
        }
    }

    /// Whether some statement in the block, at any depth, is a `Read`.
    pub fn any_reads(block: &[Self]) -> bool {
        block.iter().any(|statement| {
            matches!(statement.kind, StatementKind::Read(_))
                || statement
                    .blocks()
                    .into_iter()
                    .any(|inner| Self::any_reads(inner))
        })
    }
}

impl Read {
    /// Whether an invalid line ends the run.
    pub fn aborts(&self) -> bool {
        (self.invalid.as_ref()).is_some_and(|invalid| invalid.recovery == Recovery::Abort)
    }
}

impl Set {
    pub fn has_regex(&self) -> bool {
        matches!(self, Self::Regex(_))
            || matches!(self, Self::List { element, .. } if element.has_regex())
    }

    /// The type of the set's values.
    pub fn ty(&self) -> Type {
        match self {
            Self::Int { .. } => Type::Int,
            Self::Real { .. } => Type::Real,
            Self::Bool => Type::Bool,
            Self::Word | Self::Line | Self::Regex(_) => Type::Text,
            Self::OneOf(list) => list.ty.element().unwrap_or(Type::Nothing),
            Self::List { element, .. } => Type::list(element.ty()),
        }
    }
}

/// Defines the accessors for the direct parts of a statement, shared or mutable.
macro_rules! parts {
    ($blocks:ident, $terms:ident $(, $mutable:tt)?) => {
        impl Statement {
            /// The blocks directly inside.
            pub fn $blocks(&$($mutable)? self) -> Vec<&$($mutable)? Vec<Statement>> {
                match &$($mutable)? self.kind {
                    StatementKind::If { then, otherwise, .. } => vec![then, otherwise],
                    StatementKind::Loop(body) | StatementKind::For { body, .. } => vec![body],
                    StatementKind::Read(read) => match &$($mutable)? read.invalid {
                        Some(Invalid { block, .. }) => vec![block],
                        None => vec![],
                    },
                    StatementKind::Write(_) | StatementKind::Assign { .. } | StatementKind::Exit | StatementKind::Stop => vec![],
                }
            }

            /// The outermost terms, not those of the blocks inside.
            pub fn $terms(&$($mutable)? self) -> Vec<&$($mutable)? Term> {
                match &$($mutable)? self.kind {
                    StatementKind::Read(read) => {
                        let Read { fields, condition, prompt, .. } = &$($mutable)? **read;
                        let mut terms = Vec::new();
                        if let Some(prompt) = prompt {
                            terms.extend(prompt.$terms());
                        }
                        for field in fields {
                            terms.extend(field.set.$terms());
                        }
                        terms.extend(condition);
                        terms
                    }
                    StatementKind::Write(write) => write.$terms(),
                    StatementKind::If { condition: term, .. }
                    | StatementKind::For { items: term, .. }
                    | StatementKind::Assign { value: term, .. } => vec![term],
                    StatementKind::Loop(_) | StatementKind::Exit | StatementKind::Stop => vec![],
                }
            }
        }

        impl Set {
            pub fn $terms(&$($mutable)? self) -> Vec<&$($mutable)? Term> {
                let mut terms = Vec::new();
                match self {
                    Self::Int { low, high } | Self::Real { low, high } => {
                        terms.extend(low);
                        terms.extend(high);
                    }
                    Self::OneOf(list) => terms.push(list),
                    Self::List { element, length } => {
                        terms = element.$terms();
                        match length {
                            Length::Exactly(length) => terms.push(length),
                            Length::Between { low, high } => {
                                terms.extend(low);
                                terms.extend(high);
                            }
                        }
                    }
                    Self::Bool | Self::Word | Self::Line | Self::Regex(_) => {}
                }
                terms
            }
        }

        impl Write {
            pub fn $terms(&$($mutable)? self) -> Vec<&$($mutable)? Term> {
                let mut terms = Vec::new();
                for alternative in &$($mutable)? self.alternatives {
                    match alternative {
                        Alternative::OneOf(list) => terms.push(list),
                        Alternative::Pattern(parts) => {
                            for part in parts {
                                if let Part::Term(term) = part {
                                    terms.push(term);
                                }
                            }
                        }
                    }
                }
                terms.extend(&$($mutable)? self.without);
                terms
            }
        }
    };
}

parts!(blocks, terms);
parts!(blocks_mut, terms_mut, mut);
super::walks!(Statement);

//! What may be written, once the terms of a write are evaluated.

use super::evaluate::effort;
use super::{Evaluator, Fault, Probe};
use crate::diagnostic::Span;
use crate::ir::{
    self, Alternative, Format, Part, Real, Statement, StatementKind, Term, TermKind, Undefined,
    Value, Wildcard, Write,
};

/// The writes between two reads: the paper's fused output, kept as factors.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Block(pub Vec<Output>);

/// One write or prompt.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Output {
    pub alternatives: Vec<Vec<Piece>>,
    pub optional: bool,
    /// A prompt has no line break after it.
    pub is_prompt: bool,
    pub without: Vec<Piece>,
    /// The statement that it comes from.
    pub span: Span,
}

/// Two `Text`s are never side by side.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Piece {
    Wildcard(Wildcard),
    Text(String),
    /// Any numeral close enough to the value.
    Real(Real, Format),
}

impl Piece {
    pub fn is_wildcard(&self) -> bool {
        matches!(self, Self::Wildcard(_))
    }
}

/// About what making an [`Output`] costs, in steps.
const OUTPUT_STEPS: usize = 8;

impl<P: Probe> Evaluator<'_, P> {
    /// Evaluates the write or the prompt of `statement`.
    pub fn output(&mut self, write: &Write, statement: &Statement) -> Result<Output, Fault> {
        let span = statement.span;
        let mut alternatives = Vec::with_capacity(write.alternatives.len());
        for alternative in &write.alternatives {
            self.memory.charge(OUTPUT_STEPS, span)?;
            match alternative {
                Alternative::Pattern(parts) => alternatives.push(self.pattern(parts)?),
                Alternative::OneOf(list) => {
                    for item in self.items(list)?.iter() {
                        self.memory.charge(OUTPUT_STEPS, span)?;
                        alternatives.push(vec![self.piece(item, Format::default(), span)?]);
                    }
                }
            }
        }
        if alternatives.is_empty() && !write.optional {
            return Err(Fault {
                span,
                cause: Undefined::NothingFits,
            });
        }
        let mut without = Vec::new();
        for term in &write.without {
            let value = self.value(term)?;
            let items = if let Value::List(items) = &value {
                items
            } else {
                std::slice::from_ref(&value)
            };
            for item in items {
                without.push(self.piece(item, Format::default(), span)?);
            }
        }
        let is_prompt = matches!(statement.kind, StatementKind::Read(_));
        Ok(Output {
            alternatives,
            optional: write.optional,
            is_prompt,
            without,
            span,
        })
    }

    fn pattern(&mut self, parts: &[Part]) -> Result<Vec<Piece>, Fault> {
        let mut pieces = Vec::with_capacity(parts.len());
        for part in parts {
            match part {
                Part::Wildcard(wildcard) => pieces.push(Piece::Wildcard(*wildcard)),
                Part::Term(Term {
                    kind: TermKind::Template(template),
                    span,
                    ..
                }) => {
                    for piece in template {
                        let piece = match piece {
                            ir::Piece::Text(text) => {
                                self.memory.charge(text.len() / 8, *span)?;
                                Piece::Text(text.clone())
                            }
                            ir::Piece::Hole(term, format) => self.hole(term, *format)?,
                        };
                        match (pieces.last_mut(), piece) {
                            (Some(Piece::Text(before)), Piece::Text(text)) => {
                                before.push_str(&text)
                            }
                            (_, piece) => pieces.push(piece),
                        }
                    }
                }
                Part::Term(term) => pieces.push(self.hole(term, Format::default())?),
            }
        }
        Ok(pieces)
    }

    fn hole(&mut self, term: &Term, format: Format) -> Result<Piece, Fault> {
        let value = self.value(term)?;
        self.piece(&value, format, term.span)
    }

    fn piece(&mut self, value: &Value, format: Format, span: Span) -> Result<Piece, Fault> {
        self.memory
            .charge(2 + effort(value) + format.width / 8, span)?;
        Ok(match value {
            Value::Real(real) => Piece::Real((**real).clone(), format),
            _ => Piece::Text(format.apply(value)),
        })
    }
}

//! What may be written, once the terms of a write are evaluated.

use super::cost::printing;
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
    fn of(value: &Value, format: Format) -> Self {
        match value {
            Value::Real(real) => Self::Real((**real).clone(), format),
            Value::Int(_) | Value::Bool(_) | Value::Text(_) | Value::List(_) => {
                Self::Text(format.apply(value))
            }
        }
    }

    pub fn is_wildcard(&self) -> bool {
        matches!(self, Self::Wildcard(_))
    }
}

/// About what making an [`Output`] costs, in steps.
const OUTPUT_STEPS: usize = 8;

impl<P: Probe> Evaluator<'_, P> {
    /// Evaluates the write or the prompt of `statement`.
    pub fn output(&mut self, write: &Write, statement: &Statement) -> Result<Output, Fault> {
        self.evaluate_write(write, statement, false)
    }

    pub(super) fn evaluate_write(
        &mut self,
        write: &Write,
        statement: &Statement,
        is_muted: bool,
    ) -> Result<Output, Fault> {
        let span = statement.span;
        let new_pieces = || (!is_muted).then(Vec::new);
        let (mut alternatives, mut is_possible) = (Vec::new(), write.optional);
        for alternative in &write.alternatives {
            self.memory.charge(OUTPUT_STEPS, span)?;
            match alternative {
                Alternative::Pattern(parts) => {
                    let mut pieces = new_pieces();
                    parts
                        .iter()
                        .try_for_each(|part| self.part(part, &mut pieces))?;
                    alternatives.extend(pieces);
                    is_possible = true;
                }
                Alternative::OneOf(list) => {
                    for item in self.items(list)?.iter() {
                        self.memory.charge(OUTPUT_STEPS + printing(item), span)?;
                        alternatives
                            .extend((!is_muted).then(|| vec![Piece::of(item, Format::default())]));
                        is_possible = true;
                    }
                }
            }
        }
        if !is_possible {
            return Err(Fault {
                span,
                cause: Undefined::NothingFits,
            });
        }
        let mut without = Vec::new();
        for term in &write.without {
            let value = self.value(term)?;
            self.memory.charge(4 * printing(&value), span)?;
            let items = if let Value::List(items) = &value {
                items
            } else {
                std::slice::from_ref(&value)
            };
            without.extend(
                items
                    .iter()
                    .take_while(|_| !is_muted)
                    .map(|item| Piece::of(item, Format::default())),
            );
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

    fn part(&mut self, part: &Part, pieces: &mut Option<Vec<Piece>>) -> Result<(), Fault> {
        match part {
            Part::Wildcard(wildcard) => append(pieces, || Piece::Wildcard(*wildcard)),
            Part::Term(Term {
                kind: TermKind::Template(template),
                span,
                ..
            }) => {
                for piece in template {
                    match piece {
                        ir::Piece::Text(text) => {
                            self.memory.charge(text.len() / 8, *span)?;
                            append(pieces, || Piece::Text(text.clone()));
                        }
                        ir::Piece::Hole(term, format) => self.hole(term, *format, pieces)?,
                    }
                }
            }
            Part::Term(term) => self.hole(term, Format::default(), pieces)?,
        }
        Ok(())
    }

    fn hole(
        &mut self,
        term: &Term,
        format: Format,
        pieces: &mut Option<Vec<Piece>>,
    ) -> Result<(), Fault> {
        let value = self.value(term)?;
        self.memory
            .charge(2 + printing(&value) + format.width / 8, term.span)?;
        append(pieces, || Piece::of(&value, format));
        Ok(())
    }
}

/// Makes the piece only if pieces are wanted.
fn append(pieces: &mut Option<Vec<Piece>>, piece: impl FnOnce() -> Piece) {
    let Some(pieces) = pieces else { return };
    match (pieces.last_mut(), piece()) {
        (Some(Piece::Text(before)), Piece::Text(text)) => before.push_str(&text),
        (_, piece) => pieces.push(piece),
    }
}

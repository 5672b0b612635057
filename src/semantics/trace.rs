//! The generalized trace of a spec for given inputs: the paper's `traceSet` as an interpreter.

use super::{Block, Fault, Machine, Piece, Reading, line_surplus};
use crate::diagnostic::Span;
use crate::ir::{Input, Options, Read, Spaces, Spec, Statement};

/// Every correct run on one sequence of inputs.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Trace {
    pub inputs: Vec<Input>,
    /// The block before each input, and then the last one. With `interactive = false` all
    /// but the last are empty.
    pub blocks: Vec<Block>,
    /// Whether it ends by `else abort`, after which any exit status passes.
    pub aborted: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum TraceError {
    /// The spec is at fault, after these inputs.
    #[error("{0}")]
    Fault(Fault, Vec<Input>),
    #[error("{0}")]
    Misfit(Misfit),
}

/// Why some inputs are not one whole run. Inputs are numbered from 0, and shown from 1.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Misfit {
    #[error("the input runs out after {}, but the spec reads on", lines(*given))]
    TooFew { given: usize, read: Span },
    #[error("the spec ends after {}, but there is more input", lines(*used))]
    TooMany { used: usize },
    #[error("{} {reason}", named(*index, input))]
    Refused {
        index: usize,
        input: Input,
        reason: &'static str,
        place: Span,
    },
}

fn named(index: usize, input: &Input) -> String {
    input
        .line()
        .map_or("the end of the input".to_string(), |line| {
            format!("input line {} ({})", index + 1, super::show_line(line))
        })
}

fn lines(count: usize) -> String {
    format!("{count} line{}", if count == 1 { "" } else { "s" })
}

impl Trace {
    /// Where the inputs run out at an `on eof exit`, the input ends there.
    pub fn of(spec: &Spec, inputs: &[Input]) -> Result<Self, TraceError> {
        Self::counted(spec, inputs, &mut 0)
    }

    /// Also adds the steps that it took to `work`.
    pub fn counted(spec: &Spec, inputs: &[Input], work: &mut u64) -> Result<Self, TraceError> {
        match Self::prefix(spec, inputs, true, work) {
            Ok((trace, None)) => Ok(trace),
            Ok((_, Some(misfit))) => Err(TraceError::Misfit(misfit)),
            Err((fault, inputs)) => Err(TraceError::Fault(fault, inputs)),
        }
    }

    /// The trace as far as the inputs fit, and why it goes no further.
    pub(super) fn prefix(
        spec: &Spec,
        inputs: &[Input],
        imply_end: bool,
        work: &mut u64,
    ) -> Result<(Self, Option<Misfit>), (Fault, Vec<Input>)> {
        let (mut trace, mut machine) = (Self::default(), Machine::new(spec));
        let outcome = trace.follow(spec, &mut machine, inputs, imply_end);
        *work += machine.memory.steps + inputs.iter().map(line_surplus).sum::<u64>();
        match outcome {
            Ok(misfit) => Ok((trace.arranged(&spec.options), misfit)),
            Err(fault) => Err((fault, trace.inputs)),
        }
    }

    fn follow(
        &mut self,
        spec: &Spec,
        machine: &mut Machine<'_>,
        inputs: &[Input],
        imply_end: bool,
    ) -> Result<Option<Misfit>, Fault> {
        loop {
            let mut block = Block::default();
            let waiting = machine.advance_to_read(&mut (), |output| block.0.push(output))?;
            self.blocks.push(block);
            let index = self.inputs.len();
            let Some((statement, read)) = waiting else {
                self.aborted = machine.aborted();
                return Ok((index < inputs.len()).then_some(Misfit::TooMany { used: index }));
            };
            let input = match inputs.get(index) {
                Some(input) => input,
                None if imply_end && read.exit_on_eof => &Input::End,
                None => {
                    machine
                        .evaluator(&mut ())
                        .ensure_inhabited(read, statement.span)?;
                    return Ok(Some(Misfit::TooFew {
                        given: index,
                        read: statement.span,
                    }));
                }
            };
            if input.line().is_some_and(|line| line.contains(['\n', '\r'])) {
                return Ok(Some(Misfit::Refused {
                    index,
                    input: input.clone(),
                    reason: "holds a line break",
                    place: statement.span,
                }));
            }
            self.inputs.push(input.clone());
            let reading = machine.evaluator(&mut ()).reading(read, input)?;
            if !reading.is_allowed(read, spec.options.junk) {
                self.inputs.pop();
                machine
                    .evaluator(&mut ())
                    .ensure_inhabited(read, statement.span)?;
                return Ok(Some(Misfit::refused(
                    index, input, &reading, read, statement,
                )));
            }
            machine.take(reading, &mut ());
        }
    }

    fn arranged(mut self, options: &Options) -> Self {
        let is_blank = |piece: &Piece| matches!(piece, Piece::Text(text) if text.trim().is_empty());
        for block in self
            .blocks
            .iter_mut()
            .filter(|_| options.spaces != Spaces::Exact)
        {
            if block
                .0
                .iter()
                .flat_map(|output| &output.alternatives)
                .flatten()
                .all(is_blank)
            {
                block.0.clear();
            }
        }
        if !options.interactive {
            let all = Block(
                self.blocks
                    .iter_mut()
                    .flat_map(|block| std::mem::take(&mut block.0))
                    .collect(),
            );
            if let Some(last) = self.blocks.last_mut() {
                *last = all;
            }
        }
        self
    }
}

impl Misfit {
    /// For an input, with this index, whose reading the statement does not allow.
    pub fn refused(
        index: usize,
        input: &Input,
        reading: &Reading,
        read: &Read,
        statement: &Statement,
    ) -> Self {
        let (reason, place) = refusal(reading, read);
        Self::Refused {
            index,
            input: input.clone(),
            reason,
            place: place.unwrap_or(statement.span),
        }
    }
}

fn refusal(reading: &Reading, read: &Read) -> (&'static str, Option<Span>) {
    match reading {
        Reading::Outside {
            field: Some(index), ..
        } => (
            "is not among the values allowed",
            Some(read.fields[*index].span),
        ),
        Reading::Outside { .. } => (
            "does not meet the `where` condition",
            read.condition.as_ref().map(|term| term.span),
        ),
        Reading::End => ("comes too early", None),
        _ => ("does not hold the type and number of values to read", None),
    }
}

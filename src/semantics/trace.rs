//! The generalized trace of a spec for given inputs: the paper's `traceSet` as an interpreter.

use super::{Block, Fault, Machine, Output, Partner, Piece, Reading, line_surplus};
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
        let mut machine = Machine::new(spec);
        let mut recorder = Recorder {
            inputs,
            imply_end,
            trace: Self::default(),
            block: Block::default(),
            probe: (),
        };
        let ended = machine.converse(&mut recorder);
        *work += machine.memory.steps + inputs.iter().map(line_surplus).sum::<u64>();
        let (mut trace, used) = (recorder.trace, inputs.len());
        let misfit = match ended {
            Ok(()) => (trace.inputs.len() < used).then_some(Misfit::TooMany {
                used: trace.inputs.len(),
            }),
            Err(TraceError::Misfit(misfit)) => Some(misfit),
            Err(TraceError::Fault(fault, before)) => {
                trace.inputs.extend(before);
                return Err((fault, trace.inputs));
            }
        };
        trace.blocks.push(recorder.block);
        trace.aborted = machine.aborted();
        Ok((trace.arranged(&spec.options), misfit))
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

/// Makes a trace of given inputs.
struct Recorder<'i> {
    inputs: &'i [Input],
    /// Whether inputs that run out at an `on eof exit` end there.
    imply_end: bool,
    trace: Trace,
    block: Block,
    probe: (),
}

impl<'s> Partner<'s> for Recorder<'_> {
    type Probe = ();
    /// Of the inputs, a fault has only one that is not in the trace yet.
    type Stop = TraceError;

    fn probe(&mut self) -> &mut () {
        &mut self.probe
    }

    fn sees(
        &mut self,
        _: &mut Machine<'s>,
        _: &'s Statement,
        output: Output,
    ) -> Result<(), TraceError> {
        self.block.0.push(output);
        Ok(())
    }

    fn answers(
        &mut self,
        machine: &mut Machine<'s>,
        statement: &'s Statement,
        read: &'s Read,
    ) -> Result<Reading, TraceError> {
        let index = self.trace.inputs.len();
        let implied = (self.imply_end && read.exit_on_eof).then_some(&Input::End);
        let Some(input) = self.inputs.get(index).or(implied) else {
            machine
                .evaluator(&mut ())
                .ensure_inhabited(read, statement.span)?;
            return Err(TraceError::Misfit(Misfit::TooFew {
                given: index,
                read: statement.span,
            }));
        };
        let reading = machine.admit(statement, read, (index, input), machine.spec.options.junk)?;
        self.trace.inputs.push(input.clone());
        self.trace.blocks.push(std::mem::take(&mut self.block));
        Ok(reading)
    }
}

impl From<Fault> for TraceError {
    fn from(fault: Fault) -> Self {
        Self::Fault(fault, Vec::new())
    }
}

impl Machine<'_> {
    /// The reading of the input with this index, or why the read does not allow it. A fault comes
    /// with that input if the input led to it.
    pub fn admit(
        &mut self,
        statement: &Statement,
        read: &Read,
        (index, input): (usize, &Input),
        allows_junk: bool,
    ) -> Result<Reading, TraceError> {
        let refused = |(reason, place): (&'static str, Option<Span>)| {
            let (input, place) = (input.clone(), place.unwrap_or(statement.span));
            TraceError::Misfit(Misfit::Refused {
                index,
                input,
                reason,
                place,
            })
        };
        if input.line().is_some_and(|line| line.contains(['\n', '\r'])) {
            return Err(refused(("holds a line break", None)));
        }
        let reading = self.evaluator(&mut ()).reading(read, input);
        let reading = reading.map_err(|fault| TraceError::Fault(fault, vec![input.clone()]))?;
        if reading.is_allowed(read, allows_junk) {
            return Ok(reading);
        }
        self.evaluator(&mut ())
            .ensure_inhabited(read, statement.span)?;
        Err(refused(refusal(&reading, read)))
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
        Reading::Valid(_) | Reading::Malformed | Reading::Blank => {
            ("does not hold the type and number of values to read", None)
        }
    }
}

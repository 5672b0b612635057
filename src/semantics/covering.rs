//! The covering relation between a run and a generalized trace, and `accept` on top of it.

use super::{Block, Fault, Misfit, Run, Trace, clean};
use crate::ir::{Input, Options, Spec};

/// Where a run first leaves a trace.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Departure {
    /// The index of the block in or after which it happens: the number of inputs before it.
    pub block: usize,
    pub mismatch: Mismatch,
}

/// All but `WrongOutput` are the paper's alignment mismatches.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mismatch {
    WrongOutput,
    MissingOutput,
    UnexpectedOutput,
    /// The block is right, but the run stops where it should read.
    StopsEarly,
    /// The block is right, but the run reads where it should stop.
    ReadsTooMuch,
}

impl Mismatch {
    pub fn kind(self) -> &'static str {
        if self == Self::WrongOutput {
            "output-mismatch"
        } else {
            "alignment-mismatch"
        }
    }
}

impl Block {
    /// What is wrong with this text as the block's output, if anything.
    pub fn mismatch(&self, text: &str, options: &Options) -> Option<Mismatch> {
        if self.matches(text, options) {
            None
        } else if clean(text, options).is_empty() {
            Some(Mismatch::MissingOutput)
        } else if self.may_write(options) {
            Some(Mismatch::WrongOutput)
        } else {
            Some(Mismatch::UnexpectedOutput)
        }
    }
}

impl Trace {
    /// `None` just if the trace covers the run, whose inputs are taken to be the trace's own.
    pub fn departure(&self, run: &Run, options: &Options) -> Option<Departure> {
        if !options.interactive {
            let mismatch = self
                .blocks
                .last()?
                .mismatch(&run.blocks.concat(), options)?;
            return Some(Departure {
                block: self.inputs.len(),
                mismatch,
            });
        }
        self.blocks
            .iter()
            .zip(&run.blocks)
            .enumerate()
            .find_map(|(index, (block, text))| {
                let run_reads = index < run.inputs.len() || run.waiting;
                let mismatch = block.mismatch(text, options).or(
                    match (index < self.inputs.len(), run_reads) {
                        (true, false) => Some(Mismatch::StopsEarly),
                        (false, true) => Some(Mismatch::ReadsTooMuch),
                        _ => None,
                    },
                )?;
                Some(Departure {
                    block: index,
                    mismatch,
                })
            })
    }
}

/// Why a spec does not accept an ordinary trace.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Rejection {
    /// With the block that was expected there.
    Departs(Departure, Block),
    /// The output is right up to an input that the spec does not allow.
    Input(Misfit),
}

/// The paper's `accept`, for a run whose output lines all end in a line break. `None` accepts;
/// an error is the spec's own fault, after the inputs given with it.
pub fn accept(spec: &Spec, run: &Run) -> Result<Option<Rejection>, (Fault, Vec<Input>)> {
    let options = &spec.options;
    let (mut trace, misfit) = Trace::prefix(spec, &run.inputs, !options.interactive, &mut 0)?;
    if let Some(misfit) = misfit.clone().filter(|_| !options.interactive) {
        return Ok(Some(Rejection::Input(misfit)));
    }
    // The notation cannot show that a prompt has no line break after it.
    let mut run = run.clone();
    for (block, text) in trace.blocks.iter().zip(&mut run.blocks) {
        if block.0.last().is_some_and(|output| output.is_prompt) && !block.matches(text, options) {
            text.pop();
        }
    }
    if matches!(misfit, Some(Misfit::TooFew { .. } | Misfit::Refused { .. })) {
        // The spec reads here, whatever the line.
        trace.inputs.push(Input::End);
    }
    Ok(match trace.departure(&run, options) {
        Some(departure) => Some(Rejection::Departs(
            departure,
            trace.blocks.swap_remove(departure.block),
        )),
        None => misfit.map(Rejection::Input),
    })
}

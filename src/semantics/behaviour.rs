//! What a spec does when it is taken for a program, whatever inputs it is given.

use super::{Block, Fault, Machine, Output, Partner, Reading, Run};
use crate::ir::{Input, Options, Read, Spec, Statement};

/// Lets a changed spec stand in for a faulty program on the inputs of the original.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Behaviour {
    /// The block before each input that it took, and then one more.
    pub blocks: Vec<Block>,
    pub finish: Finish,
    pub steps: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Finish {
    Stopped,
    /// It wants more input than there is.
    Waiting,
    /// It met an undefined term, input that it cannot parse, or the end of its budget.
    Failed,
}

impl From<Fault> for Finish {
    fn from(_: Fault) -> Self {
        Self::Failed
    }
}

/// Types its inputs whatever comes.
struct Replayer<'i> {
    inputs: std::slice::Iter<'i, Input>,
    done: Vec<Block>,
    block: Block,
    probe: (),
}

impl<'s> Partner<'s> for Replayer<'_> {
    type Probe = ();
    type Stop = Finish;

    fn probe(&mut self) -> &mut () {
        &mut self.probe
    }

    fn sees(
        &mut self,
        _: &mut Machine<'s>,
        _: &'s Statement,
        output: Output,
    ) -> Result<(), Finish> {
        self.block.0.push(output);
        Ok(())
    }

    fn answers(
        &mut self,
        machine: &mut Machine<'s>,
        _: &'s Statement,
        read: &'s Read,
    ) -> Result<Reading, Finish> {
        let input = self.inputs.next().ok_or(Finish::Waiting)?;
        self.done.push(std::mem::take(&mut self.block));
        match machine.evaluator(&mut ()).reading(read, input)? {
            reading if reading.is_allowed(read, true) => Ok(reading),
            // A program does not check what it was promised.
            Reading::Outside { values, .. } => Ok(Reading::Valid(values)),
            Reading::Valid(_) | Reading::Malformed | Reading::Blank | Reading::End => {
                Err(Finish::Failed)
            }
        }
    }
}

impl Behaviour {
    pub fn of(spec: &Spec, inputs: &[Input], budget: u64) -> Self {
        let mut machine = Machine::with_budget(spec, budget);
        let mut typist = Replayer {
            inputs: inputs.iter(),
            done: Vec::with_capacity(inputs.len() + 1),
            block: Block::default(),
            probe: (),
        };
        let finish = machine
            .converse(&mut typist)
            .err()
            .unwrap_or(Finish::Stopped);
        typist.done.push(typist.block);
        Self {
            blocks: typist.done,
            finish,
            steps: machine.memory.steps,
        }
    }

    /// The run of a program that writes each block's sample.
    pub fn sample(&self, inputs: &[Input], options: &Options) -> Run {
        Run {
            inputs: inputs[..self.blocks.len() - 1].to_vec(),
            blocks: self
                .blocks
                .iter()
                .map(|block| block.sample(options))
                .collect(),
            waiting: self.finish == Finish::Waiting,
        }
    }
}

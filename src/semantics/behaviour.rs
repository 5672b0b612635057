//! What a spec does when it is taken for a program, whatever inputs it is given.

use super::{Block, Machine, Reading, Run};
use crate::ir::{Input, Options, Spec};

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

impl Behaviour {
    pub fn of(spec: &Spec, inputs: &[Input], budget: u64) -> Self {
        let mut machine = Machine::with_budget(spec, budget);
        let mut blocks = Vec::with_capacity(inputs.len() + 1);
        let mut inputs = inputs.iter();
        let finish = loop {
            let mut block = Block::default();
            let waiting = machine.advance_to_read(&mut (), |output| block.0.push(output));
            blocks.push(block);
            let (read, input) = match (waiting, inputs.next()) {
                (Ok(Some((_, read))), Some(input)) => (read, input),
                (Ok(Some(_)), None) => break Finish::Waiting,
                (Ok(None), _) => break Finish::Stopped,
                (Err(_), _) => break Finish::Failed,
            };
            match machine.evaluator(&mut ()).reading(read, input) {
                Ok(reading) if reading.is_allowed(read, true) => machine.take(reading, &mut ()),
                // A program does not check what it was promised.
                Ok(Reading::Outside { values, .. }) => {
                    machine.take(Reading::Valid(values), &mut ())
                }
                _ => {
                    blocks.push(Block::default());
                    break Finish::Failed;
                }
            }
        };
        Self {
            blocks,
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

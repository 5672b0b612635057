//! The one loop that takes a spec through a run, and the other side that it talks to.
//!
//! Whatever a run is given comes as one sequence of [`Input`]s, in the order in which the spec asks
//! for them. So generating, replaying and shrinking need not know where a program would find each.

use super::machine::Event;
use super::{Fault, Machine, Output, Probe, Reading};
use crate::ir::{Input, Read, Statement};

/// Sees what a spec writes, and answers its reads.
pub trait Partner<'s> {
    type Probe: Probe;
    /// Why the run did not get to its end.
    type Stop: From<Fault>;

    fn probe(&mut self) -> &mut Self::Probe;

    /// A write, or the prompt of a read.
    fn sees(
        &mut self,
        _machine: &mut Machine<'s>,
        _statement: &'s Statement,
        _output: Output,
    ) -> Result<(), Self::Stop> {
        Ok(())
    }

    /// What the next input is to the read at which the machine waits.
    fn answers(
        &mut self,
        machine: &mut Machine<'s>,
        statement: &'s Statement,
        read: &'s Read,
    ) -> Result<Reading, Self::Stop>;
}

/// A run was left, for a reason that nobody asks for.
pub struct Left;

impl From<Fault> for Left {
    fn from(_: Fault) -> Self {
        Self
    }
}

impl<'s> Machine<'s> {
    /// Runs to the end of the spec, unless it has a fault or the partner stops.
    pub fn converse<P: Partner<'s>>(&mut self, partner: &mut P) -> Result<(), P::Stop> {
        loop {
            match self.advance(partner.probe())? {
                Event::Write(statement, output) => partner.sees(self, statement, output)?,
                Event::Read(statement, read) => {
                    let reading = partner.answers(self, statement, read)?;
                    self.take(reading, partner.probe());
                }
                Event::End => return Ok(()),
            }
        }
    }

    /// Runs on these inputs for the sake of the probe, as far as the spec allows them.
    pub fn follow<'i>(
        &mut self,
        inputs: impl IntoIterator<Item = &'i Input>,
        probe: &mut impl Probe,
    ) {
        let _ = self.converse(&mut Replay {
            inputs: inputs.into_iter(),
            probe,
        });
    }
}

struct Replay<'p, I, P> {
    inputs: I,
    probe: &'p mut P,
}

impl<'s, 'i, I: Iterator<Item = &'i Input>, P: Probe> Partner<'s> for Replay<'_, I, P> {
    type Probe = P;
    type Stop = Left;

    fn probe(&mut self) -> &mut P {
        self.probe
    }

    fn answers(
        &mut self,
        machine: &mut Machine<'s>,
        _: &'s Statement,
        read: &'s Read,
    ) -> Result<Reading, Left> {
        let input = self.inputs.next().ok_or(Left)?;
        let reading = machine.evaluator(self.probe).reading(read, input)?;
        let is_allowed = reading.is_allowed(read, machine.spec.options.junk);
        is_allowed.then_some(reading).ok_or(Left)
    }
}

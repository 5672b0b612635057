//! `iospec run`

use std::io::{self, BufRead, Write};
use std::path::PathBuf;

use clap::Args;

use super::load::load;
use super::{Failure, Outcome, Status};
use crate::ir::{Input, Read, Statement};
use crate::semantics::{Fault, Machine, Output, Partner, Reading, TraceError};

/// Act as a correct program, on standard input and output
#[derive(Args)]
#[command(after_help = "Example:\n  printf '2\\n5\\n3\\n' | iospec run task.ios")]
pub struct Arguments {
    /// The spec
    spec: PathBuf,
}

pub fn run(arguments: Arguments) -> Outcome {
    let loaded = load(&arguments.spec)?;
    let mut console = Console {
        // Not through `print`: escape sequences in a spec's text are part of what a program writes.
        output: io::BufWriter::new(io::stdout().lock()),
        inputs: Vec::new(),
        probe: (),
    };
    let ended = Machine::new(&loaded.spec).converse(&mut console);
    console.output.flush()?;
    match ended {
        Ok(()) => Ok(Status::Success),
        Err(Stop::Stream(failure)) => Err(failure),
        Err(Stop::Spec(TraceError::Fault(fault, last))) => {
            Err(loaded.faulty(fault, [console.inputs, last].concat()))
        }
        Err(Stop::Spec(TraceError::Misfit(misfit))) => {
            super::eprint(&format!(
                "This is not a run of the spec: {}.\n",
                loaded.explain(&misfit)
            ));
            Ok(Status::Finding)
        }
    }
}

struct Console {
    output: io::BufWriter<io::StdoutLock<'static>>,
    inputs: Vec<Input>,
    probe: (),
}

enum Stop {
    Spec(TraceError),
    Stream(Failure),
}

impl From<Fault> for Stop {
    fn from(fault: Fault) -> Self {
        Self::Spec(fault.into())
    }
}

impl From<io::Error> for Stop {
    fn from(error: io::Error) -> Self {
        Self::Stream(error.into())
    }
}

impl<'s> Partner<'s> for Console {
    type Probe = ();
    type Stop = Stop;

    fn probe(&mut self) -> &mut () {
        &mut self.probe
    }

    fn sees(
        &mut self,
        machine: &mut Machine<'s>,
        _: &'s Statement,
        output: Output,
    ) -> Result<(), Stop> {
        if !output.optional {
            self.output
                .write_all(output.sample(&machine.spec.options).as_bytes())?;
        }
        Ok(())
    }

    fn answers(
        &mut self,
        machine: &mut Machine<'s>,
        statement: &'s Statement,
        read: &'s Read,
    ) -> Result<Reading, Stop> {
        self.output.flush()?;
        let input = next_input(self.inputs.is_empty()).map_err(Stop::Stream)?;
        // A person may type anything, so junk is invalid input here whatever the option says.
        let reading = machine.admit(statement, read, (self.inputs.len(), &input), true);
        let reading = reading.map_err(Stop::Spec)?;
        self.inputs.push(input);
        Ok(reading)
    }
}

fn next_input(is_first: bool) -> Result<Input, Failure> {
    let mut bytes = Vec::new();
    if io::stdin().lock().read_until(b'\n', &mut bytes)? == 0 {
        return Ok(Input::End);
    }
    let line = String::from_utf8(bytes).map_err(|_| Failure::new("the input is not UTF-8"))?;
    let line = line
        .strip_prefix('\u{feff}')
        .filter(|_| is_first)
        .unwrap_or(&line);
    Ok(Input::Line(line.trim_end_matches(['\n', '\r']).to_string()))
}

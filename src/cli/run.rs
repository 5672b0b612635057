//! `iospec run`

use std::io::{self, BufRead, Write};
use std::path::PathBuf;

use clap::Args;

use super::load::load;
use super::{Failure, Outcome, Status};
use crate::ir::Input;
use crate::semantics::{Event, Machine, Misfit};

/// Act as a correct program, on standard input and output
#[derive(Args)]
#[command(after_help = "Example:\n  printf '2\\n5\\n3\\n' | iospec run task.ios")]
pub struct Arguments {
    /// The spec
    spec: PathBuf,
}

pub fn run(arguments: Arguments) -> Outcome {
    let loaded = load(&arguments.spec)?;
    let spec = &loaded.spec;
    let mut machine = Machine::new(spec);
    let mut inputs = Vec::new();
    // Not through `print`: escape sequences in a spec's text are part of what a program writes.
    let mut output = io::BufWriter::new(io::stdout().lock());
    let fault = loop {
        let (statement, read) = match machine.advance(&mut ()) {
            Ok(Event::Write(_, write)) if write.optional => continue,
            Ok(Event::Write(_, write)) => {
                output.write_all(write.sample(&spec.options).as_bytes())?;
                continue;
            }
            Ok(Event::Read(statement, read)) => (statement, read),
            Ok(Event::End) => {
                return output
                    .flush()
                    .map(|()| Status::Success)
                    .map_err(Failure::from);
            }
            Err(fault) => break fault,
        };
        output.flush()?;
        inputs.push(next_input(inputs.is_empty())?);
        let input = &inputs[inputs.len() - 1];
        match machine.evaluator(&mut ()).reading(read, input) {
            Ok(reading) if reading.is_allowed(read, true) => machine.take(reading, &mut ()),
            Ok(reading) => {
                if let Err(fault) = machine
                    .evaluator(&mut ())
                    .ensure_inhabited(read, statement.span)
                {
                    inputs.pop();
                    break fault;
                }
                let misfit = Misfit::refused(inputs.len() - 1, input, &reading, read, statement);
                super::eprint(&format!(
                    "This is not a run of the spec: {}.\n",
                    loaded.explain(&misfit)
                ));
                return Ok(Status::Finding);
            }
            Err(fault) => break fault,
        }
    };
    output.flush()?;
    Err(loaded.faulty(fault, inputs))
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

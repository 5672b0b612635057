//! `iospec accept`

use std::io;
use std::path::PathBuf;

use clap::Args;

use super::load::load;
use super::{Failure, Outcome, Status};
use crate::diagnostic::wording::counted;
use crate::search::generate;
use crate::semantics::{self, Block, Departure, Mismatch, Rejection, Run, show_input, show_line};
use crate::support::text_file;

/// The size of the largest trace on standard input, in bytes.
const MAX_BYTES: usize = 64 << 20;

/// Say whether one run, written as a trace, is right
#[derive(Args)]
#[command(after_help = "Example:\n  iospec accept task.ios '?2 ?5 ?3 !8 stop'")]
pub struct Arguments {
    /// The spec, or - for standard input
    spec: PathBuf,
    /// Steps such as ?5 for an input line and !"Sum: 8" for an output line, and then stop; or - for standard input
    trace: String,
}

pub fn run(arguments: Arguments) -> Outcome {
    let loaded = load(&arguments.spec)?;
    let text = if arguments.trace == "-" {
        standard_input()?
    } else {
        arguments.trace
    };
    let run: Run = text
        .parse()
        .map_err(|cause| Failure::new(format!("this is not a trace: {cause}")))?;
    let rejection = semantics::accept(&loaded.spec, &run).map_err(|(fault, inputs)| {
        loaded.refuse(generate::Failure::from_fault(fault, inputs).diagnostic())
    })?;
    let reason = match rejection {
        None => return super::print("accepted\n").map(|()| Status::Success),
        Some(Rejection::Input(misfit)) => loaded.explain(&misfit),
        Some(Rejection::Departs(departure, block)) => {
            describe(&run, departure, &block, loaded.spec.options.interactive)
        }
    };
    super::print(&format!("rejected: {reason}\n")).map(|()| Status::Finding)
}

fn standard_input() -> Result<String, Failure> {
    let bytes = text_file::read_at_most(io::stdin().lock(), MAX_BYTES)?;
    let bytes = bytes
        .ok_or_else(|| Failure::new(format!("the trace is larger than {} MiB", MAX_BYTES >> 20)))?;
    text_file::decode(&bytes).map_err(Failure::new)
}

fn describe(
    run: &Run,
    Departure {
        block: index,
        mismatch,
    }: Departure,
    block: &Block,
    is_interactive: bool,
) -> String {
    let text = if is_interactive {
        run.blocks[index].clone()
    } else {
        run.blocks.concat()
    };
    let written = text
        .lines()
        .map(|line| format!("!{}", show_line(line)))
        .collect::<Vec<_>>()
        .join(" ");
    let next = run.inputs.get(index).map_or("stop".to_string(), |input| {
        format!("?{}", show_input(input))
    });
    let (expected, got) = match mismatch {
        Mismatch::WrongOutput => (format!("!{block}"), written),
        Mismatch::MissingOutput => (format!("!{block}"), next),
        Mismatch::UnexpectedOutput => ("no output".to_string(), written),
        Mismatch::StopsEarly => ("a read".to_string(), next),
        Mismatch::ReadsTooMuch => ("stop".to_string(), next),
    };
    let place = if index == 0 {
        "at the start".to_string()
    } else {
        format!("after {}", counted(index, "input"))
    };
    format!(
        "{} {place}\n  expected: {expected}\n  got:      {got}",
        mismatch.kind()
    )
}

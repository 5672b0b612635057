//! `iospec trace`

use std::path::PathBuf;

use clap::Args;

use super::load::load;
use super::{Outcome, Status};
use crate::ir::Input;
use crate::search::generate;
use crate::semantics::{Trace, TraceError};

/// Show all that a correct program may do on some input lines
#[derive(Args)]
#[command(after_help = "Example:\n  iospec trace task.ios 2 5 -3")]
pub struct Arguments {
    /// The spec, or - for standard input
    spec: PathBuf,
    /// The lines of one whole run
    #[arg(value_name = "INPUT", allow_hyphen_values = true)]
    inputs: Vec<String>,
}

pub fn run(arguments: Arguments) -> Outcome {
    let loaded = load(&arguments.spec)?;
    let inputs: Vec<_> = arguments.inputs.into_iter().map(Input::Line).collect();
    match Trace::of(&loaded.spec, &inputs) {
        Ok(trace) => super::print(&format!("{trace}\n")).map(|()| Status::Success),
        Err(TraceError::Fault(fault, inputs)) => {
            Err(loaded.refuse(generate::Failure::from_fault(fault, inputs).diagnostic()))
        }
        Err(TraceError::Misfit(misfit)) => {
            super::eprint(&format!(
                "This is not one whole run: {}.\n",
                loaded.explain(&misfit)
            ));
            Ok(Status::Finding)
        }
    }
}

//! `iospec gen-solution`

use std::path::PathBuf;

use clap::Args;

use super::load::{Loaded, load};
use super::{Failure, Outcome, Status};
use crate::diagnostic::{Code, Diagnostic};
use crate::emit::{self, Language};
use crate::support::whole_file;

/// Print a sample solution: a program that does what a spec says
#[derive(Args)]
#[command(after_help = "Example:\n  iospec gen-solution task.ios --lang python -o solution.py")]
pub struct Arguments {
    /// The spec, or `-` for standard input
    spec: PathBuf,
    /// The language of the solution
    #[arg(long, value_name = "LANGUAGE", default_value = "rust")]
    lang: Language,
    /// Write the solution to this file instead of standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

/// The solution, or a diagnostic at what the language cannot do.
pub fn solution(loaded: &Loaded, language: Language) -> Result<String, Failure> {
    emit::solution(&loaded.spec, language).map_err(|refusal| {
        let diagnostic = Diagnostic::new(Code::Limit, refusal.span, refusal.reason);
        let diagnostic = diagnostic.label("a solution would have to compute with this");
        loaded.refuse(diagnostic.help("`--lang python` has no such limit"))
    })
}

pub fn run(arguments: Arguments) -> Outcome {
    let solution = solution(&load(&arguments.spec)?, arguments.lang)?;
    match arguments.output.filter(|path| path.as_os_str() != "-") {
        None => super::print(&solution)?,
        Some(path) if whole_file::is_same(&path, &arguments.spec) => {
            let message = format!(
                "{} is the spec itself; choose another file for `-o`",
                path.display()
            );
            return Err(Failure::new(message));
        }
        Some(path) => whole_file::write(&path, solution)?,
    }
    Ok(Status::Success)
}

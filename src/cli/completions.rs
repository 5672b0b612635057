//! `iospec completions`

use clap::{Args, CommandFactory};
use clap_complete::Shell;

use super::{Outcome, Status};

/// Print a script that lets a shell complete commands and flags
#[derive(Args)]
#[command(
    after_help = "Example:\n  iospec completions bash > ~/.local/share/bash-completion/completions/iospec"
)]
pub struct Arguments {
    /// The shell
    shell: Shell,
}

pub fn run(arguments: Arguments) -> Outcome {
    let mut script = Vec::new();
    clap_complete::generate(
        arguments.shell,
        &mut super::Arguments::command(),
        "iospec",
        &mut script,
    );
    super::print(&String::from_utf8_lossy(&script))?;
    Ok(Status::Success)
}

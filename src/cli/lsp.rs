//! `iospec lsp`

use clap::Args;

use super::{Outcome, Status};

/// Serve an editor, over the Language Server Protocol on standard input and output
#[derive(Args)]
#[command(after_help = "Example, as the command in an editor's settings:\n  iospec lsp")]
pub struct Arguments {
    /// Has no effect; some editors pass it
    #[arg(long)]
    stdio: bool,
}

pub fn run(_: Arguments) -> Outcome {
    let was_shut_down = crate::editor::lsp::serve()?;
    Ok(if was_shut_down {
        Status::Success
    } else {
        Status::Finding
    })
}

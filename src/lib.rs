//! Say what a console program must read and write, then test any program against it.

mod check;
mod cli;
mod diagnostic;
mod emit;
mod generate;
mod ir;
mod judge;
mod lint;
mod paths;
mod process;
#[cfg(test)]
mod reference;
mod report;
mod semantics;
mod solve;
mod syntax;
mod text_file;

/// The `iospec` command.
#[doc(hidden)]
pub fn run_cli() -> std::process::ExitCode {
    cli::run()
}

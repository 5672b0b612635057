//! The command line: arguments, streams and exit statuses, with one file for each command.

mod accept;
mod check;
mod completions;
mod describe;
mod diff;
mod explain;
mod export;
mod fmt;
mod gen_solution;
mod gen_task;
mod grade;
mod load;
mod lsp;
mod marking;
mod merge;
mod outcome;
mod progress;
mod run;
mod running;
mod shell;
mod suite;
mod test;
mod trace;
mod traces;

use std::collections::BTreeSet;
use std::io::Write;
use std::panic::{self, AssertUnwindSafe};
use std::process::ExitCode;
use std::sync::Mutex;

use clap::{ColorChoice, Parser, Subcommand};

use crate::support::stack::with_deep_stack;
use outcome::{Failure, Outcome, Status};

/// Say what a console program must read and write, then test any program against it.
#[derive(Parser)]
#[command(name = "iospec", version, propagate_version = true)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
    /// When to use colour
    #[arg(long, global = true, value_name = "WHEN", default_value = "auto")]
    color: ColorChoice,
}

#[derive(Subcommand)]
enum Command {
    Check(check::Arguments),
    Run(run::Arguments),
    Trace(trace::Arguments),
    Traces(traces::Arguments),
    Accept(accept::Arguments),
    GenSolution(gen_solution::Arguments),
    Describe(describe::Arguments),
    Diff(diff::Arguments),
    GenTask(gen_task::Arguments),
    Test(Box<test::Arguments>),
    Grade(Box<grade::Arguments>),
    Merge(merge::Arguments),
    Export(Box<export::Arguments>),
    Fmt(fmt::Arguments),
    Explain(explain::Arguments),
    Lsp(lsp::Arguments),
    Completions(completions::Arguments),
}

impl Command {
    fn run(self) -> Outcome {
        match self {
            Self::Check(arguments) => check::run(arguments),
            Self::Run(arguments) => run::run(arguments),
            Self::Trace(arguments) => trace::run(arguments),
            Self::Traces(arguments) => traces::run(arguments),
            Self::Accept(arguments) => accept::run(arguments),
            Self::GenSolution(arguments) => gen_solution::run(arguments),
            Self::Test(arguments) => test::run(*arguments),
            Self::Grade(arguments) => grade::run(*arguments),
            Self::Fmt(arguments) => fmt::run(arguments),
            Self::Explain(arguments) => explain::run(arguments),
            Self::Lsp(arguments) => lsp::run(arguments),
            Self::Completions(arguments) => completions::run(arguments),
            Self::Describe(arguments) => describe::run(arguments),
            Self::Diff(arguments) => diff::run(arguments),
            Self::GenTask(arguments) => gen_task::run(arguments),
            Self::Merge(arguments) => merge::run(arguments),
            Self::Export(arguments) => export::run(*arguments),
        }
    }
}

/// Does what the process's arguments ask for.
pub fn run() -> ExitCode {
    let Arguments { command, color } = Arguments::parse();
    match color {
        ColorChoice::Auto => {}
        ColorChoice::Always => anstream::ColorChoice::Always.write_global(),
        ColorChoice::Never => anstream::ColorChoice::Never.write_global(),
    }
    let outcome = match panic::catch_unwind(AssertUnwindSafe(|| with_deep_stack(|| command.run())))
    {
        Ok(Ok(outcome)) => outcome,
        Err(_) => Err(Failure::new("this is a bug in iospec; please report it")),
        Ok(Err(error)) => Err(Failure::new(format!("cannot start a thread: {error}"))),
    };
    outcome.unwrap_or_else(Failure::report).into()
}

/// Writes a result to standard output, in colour only where that is wanted. A closed pipe is
/// no failure here, so that the command still ends with the status of its verdict.
fn print(text: &str) -> Result<(), Failure> {
    let mut output = anstream::stdout().lock();
    let written = output.write_all(text.as_bytes());
    match written.and_then(|()| output.flush()).map_err(Failure::from) {
        Err(Failure::ClosedPipe) => Ok(()),
        other => other,
    }
}

/// Writes to standard error, where a failure could not be reported anyway.
fn eprint(text: &str) {
    let _ = anstream::stderr().write_all(text.as_bytes());
}

/// Says each thing once, though a result repeats the warnings that came before it.
fn warn(message: &str) {
    static SAID: Mutex<BTreeSet<String>> = Mutex::new(BTreeSet::new());
    if SAID
        .lock()
        .is_ok_and(|mut said| !said.insert(message.into()))
    {
        return;
    }
    let style = anstyle::AnsiColor::Yellow.on_default().bold();
    let message = crate::diagnostic::printable(message);
    eprint(&format!("{style}warning{style:#}: {message}\n"));
}

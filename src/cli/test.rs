//! `iospec test`

use std::ffi::OsString;
use std::io;
use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::{Args, ValueEnum};

use super::load::{Loaded, load};
use super::progress::ProgressBar;
use super::running::{Running, read_text};
use super::shell;
use super::{Failure, Outcome, Status};
use crate::generate::{self, Suite};
use crate::ir::Input;
use crate::judge::{self, Extent, Feedback, Judge};
use crate::process::Source;
use crate::report::suite_file::{self, SuiteError};
use crate::report::{Covered, Report, json, terminal};
use crate::semantics::{Trace, TraceError};

/// With more input than this, the command that shows a failure again repeats the whole test.
const LONGEST_REPLAY: usize = 1000;

/// Test a program against a spec
#[derive(Args)]
#[command(
    override_usage = "iospec test [OPTIONS] <SPEC> <PROGRAM>\n       iospec test [OPTIONS] <SPEC> -- <COMMAND>...",
    after_help = "Examples:\n  iospec test task.ios sum.py\n  iospec test task.ios sum.c --input 2 --input 5 --input -3\n  iospec test task.ios -- ruby sum.rb"
)]
pub struct Arguments {
    /// The spec, or - for standard input
    spec: PathBuf,
    /// A source file, a folder of sources or an executable
    #[arg(required_unless_present = "command", conflicts_with = "command")]
    program: Option<PathBuf>,
    /// Any command, in place of PROGRAM
    #[arg(last = true)]
    command: Vec<OsString>,
    /// Generate this many runs, if the spec has so many
    #[arg(long, value_name = "N", group = "runs")]
    tests: Option<NonZeroUsize>,
    /// Make just one run, with this as its next input line
    #[arg(long, value_name = "LINE", group = "runs", allow_hyphen_values = true)]
    input: Vec<String>,
    /// Make just one run, without any input line
    #[arg(long, group = "runs")]
    no_input: bool,
    /// Make the runs that `traces --format json` wrote to this file
    #[arg(long, value_name = "FILE", group = "runs")]
    suite: Option<PathBuf>,
    /// Generate other inputs
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// Go on after a failure, and count the tests that pass
    #[arg(long)]
    keep_going: bool,
    /// How much of the spec a failure may give away
    #[arg(long, value_enum, value_name = "LEVEL", default_value_t)]
    feedback: Feedback,
    /// How to show the result
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
    #[command(flatten)]
    running: Running,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    /// For a person
    #[value(alias = "rich")]
    Text,
    /// One object
    Json,
}

pub fn run(arguments: Arguments) -> Outcome {
    let loaded = load(&arguments.spec).map_err(|failure| arguments.discreet(failure))?;
    let mut settings = arguments.running.settings(&arguments.spec)?;
    settings.hidden.extend(arguments.suite.clone());
    let (suite, covered) =
        (arguments.runs(&loaded)).map_err(|failure| arguments.discreet(failure))?;
    for notice in settings.notices() {
        let style = anstyle::AnsiColor::Yellow.on_default().bold();
        super::eprint(&format!("{style}warning{style:#}: {notice}\n"));
    }

    let judge = Judge {
        spec: &loaded.spec,
        source: &loaded.source,
        suite: &suite,
        settings: &settings,
        jobs: arguments.running.jobs(),
        extent: arguments.extent(),
    };
    let bar = ProgressBar::new(suite.len());
    let outcome = judge.test(&arguments.source(), &|progress| bar.show(progress));
    drop(bar);
    let outcome = outcome.map_err(Failure::new)?.disclosed(arguments.feedback);

    let report = Report {
        program: &arguments.program_name(),
        seed: arguments.seed,
        outcome: &outcome,
        is_scored: arguments.keep_going,
        covered: covered.filter(|_| arguments.feedback == Feedback::Full),
        replay: arguments.replay(&outcome),
    };
    super::print(&match arguments.format {
        Format::Text => terminal::render(&report, terminal_width()),
        Format::Json => json::render(&report).map_err(Failure::new)?,
    })?;
    Ok(match outcome.failure {
        None => Status::Success,
        Some(_) => Status::Finding,
    })
}

fn terminal_width() -> Option<usize> {
    let (width, _) = terminal_size::terminal_size_of(io::stdout())?;
    Some(width.0.into())
}

impl Arguments {
    fn runs(&self, loaded: &Loaded) -> Result<(Vec<Trace>, Option<Covered>), Failure> {
        let refuse = |failure: generate::Failure| loaded.refuse(failure.diagnostic());
        let faulty = |fault, inputs| refuse(generate::Failure::from_fault(fault, inputs));
        if self.has_one_run() {
            let inputs: Vec<_> = self.input.iter().cloned().map(Input::Line).collect();
            return match Trace::of(&loaded.spec, &inputs) {
                Ok(trace) => Ok((vec![trace], None)),
                Err(TraceError::Fault(fault, inputs)) => Err(faulty(fault, inputs)),
                Err(TraceError::Misfit(misfit)) => Err(Failure::new(format!(
                    "the input lines are not one whole run: {misfit}"
                ))),
            };
        }
        if let Some(path) = &self.suite {
            let text = read_text(path, suite_file::MAX_BYTES)?;
            return match suite_file::read(&text, &loaded.spec) {
                Ok(runs) => Ok((runs, None)),
                Err(SuiteError::Fault(fault, inputs)) => Err(faulty(fault, inputs)),
                Err(error) => {
                    let error = match self.feedback {
                        Feedback::Full => error.to_string(),
                        _ => error.in_brief(),
                    };
                    Err(Failure::new(format!(
                        "cannot use the suite {}: {error}",
                        path.display()
                    )))
                }
            };
        }
        let settings = generate::Settings {
            seed: self.seed,
            count: self.tests.map(NonZeroUsize::get),
        };
        let suite = Suite::generate(&loaded.spec, &settings).map_err(refuse)?;
        let covered = Covered::new(&suite.coverage, &loaded.source);
        Ok((suite.runs, Some(covered)))
    }

    /// A diagnostic quotes the spec, which only full feedback may do.
    fn discreet(&self, failure: Failure) -> Failure {
        match failure {
            Failure::Drawn(_) if self.feedback != Feedback::Full => Failure::new(
                "the spec is at fault, so the program was not tested; `--feedback full` shows why",
            ),
            _ => failure,
        }
    }

    fn has_one_run(&self) -> bool {
        self.no_input || !self.input.is_empty()
    }

    fn extent(&self) -> Extent {
        if self.has_one_run() {
            Extent::AsGiven
        } else if self.keep_going {
            Extent::WholeSuite
        } else {
            Extent::FirstFailure
        }
    }

    fn source(&self) -> Source {
        match &self.program {
            Some(path) => Source::Path(path.clone()),
            None => Source::Command(self.command.clone()),
        }
    }

    fn program_name(&self) -> String {
        match &self.program {
            Some(path) => path.display().to_string(),
            None => shell::command(&self.command),
        }
    }

    /// The command that makes the failing run again, under the same conditions.
    fn replay(&self, outcome: &judge::Outcome) -> Option<String> {
        let inputs = &outcome.failure.as_ref()?.counterexample.as_ref()?.inputs;
        let mut flags: Vec<OsString> = (inputs.iter().flatten())
            .map(|line| format!("--input={line}").into())
            .collect();
        let length: usize = flags.iter().map(|flag| flag.len()).sum();
        if length > LONGEST_REPLAY || inputs.iter().flatten().any(|line| line.contains('\0')) {
            return Some(shell::command(&std::env::args_os().collect::<Vec<_>>()));
        }
        if flags.is_empty() {
            flags.push("--no-input".into());
        }
        if self.feedback == Feedback::Example {
            flags.push("--feedback=example".into());
        }
        let mut words: Vec<OsString> = std::env::args_os().take(1).collect();
        words.extend(["test".into(), self.spec.clone().into()]);
        words.extend(self.program.clone().map(OsString::from));
        words.extend(flags.into_iter().chain(self.running.flags()));
        if self.program.is_none() {
            words.push("--".into());
            words.extend(self.command.iter().cloned());
        }
        Some(shell::command(&words))
    }
}

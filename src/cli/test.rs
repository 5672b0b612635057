//! `iospec test`

use std::ffi::OsString;
use std::io;
use std::path::PathBuf;
use std::time::Instant;

use clap::{Args, ValueEnum};

use super::load::{Loaded, load};
use super::marking::Marking;
use super::progress::ProgressBar;
use super::running::Running;
use super::suite::SuiteChoice;
use super::{Failure, Outcome, Status, shell};
use crate::ir::Input;
use crate::judge::{self, Extent, Feedback, Judge, Scoring, visible};
use crate::process::Source;
use crate::report::platform::{Marked, Verdict, gradescope, junit, prairielearn, vpl};
use crate::report::{Covered, Report, json, terminal};
use crate::semantics::{Trace, TraceError};

/// With more input than this, the command that shows a failure again repeats the whole test.
const LONGEST_REPLAY: usize = 1000;

/// Test a program against a spec
#[derive(Args)]
#[command(
    override_usage = "iospec test [OPTIONS] <SPEC> <PROGRAM>\n       iospec test [OPTIONS] <SPEC> -- <COMMAND>...",
    after_help = "Examples:\n  iospec test task.ios sum.py\n  iospec test task.ios sum.c --input 2 --input 5 --input -3\n  iospec test task.ios -- perl sum.pl"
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
    #[command(flatten)]
    choice: SuiteChoice,
    /// Make just one run, with this as its next input line
    #[arg(long, value_name = "LINE", group = "runs", allow_hyphen_values = true)]
    input: Vec<String>,
    /// Make just one run, without any input line
    #[arg(long, group = "runs")]
    no_input: bool,
    /// Go on after a failure, and count the tests that pass
    #[arg(long, conflicts_with = "pass_fail")]
    keep_going: bool,
    #[command(flatten)]
    marking: Marking,
    /// How to show the result
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
    #[command(flatten)]
    running: Running,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Format {
    /// For a person
    #[value(alias = "rich")]
    Text,
    /// One object
    Json,
    /// JUnit XML, for CI systems
    Junit,
    /// The results.json of a Gradescope autograder
    Gradescope,
    /// The results.json of a PrairieLearn external grader
    Prairielearn,
    /// Comments and a grade for Moodle's Virtual Programming Lab
    Vpl,
}

impl Format {
    fn is_for_platform(self) -> bool {
        !matches!(self, Self::Text | Self::Json)
    }
}

pub fn run(arguments: Arguments) -> Outcome {
    if arguments.marking.has_points() && arguments.format != Format::Gradescope {
        return Err(Failure::new("`--points` goes with `--format gradescope`"));
    }
    let failure = match test(&arguments) {
        Ok(status) => return Ok(status),
        Err(failure) => arguments.discreet(failure),
    };
    if !arguments.format.is_for_platform() {
        return Err(failure);
    }
    // A platform needs its document even now, and VPL reads standard error as well.
    let cause = failure.plain();
    super::print(&arguments.for_platform(&Verdict::Unjudged(&cause), vpl::Scale::default())?)?;
    Err(Failure::new(vpl::defused(&cause)))
}

fn test(arguments: &Arguments) -> Outcome {
    let scale = match arguments.format {
        Format::Vpl => vpl::Scale::from_environment().map_err(Failure::new)?,
        _ => vpl::Scale::default(),
    };
    let deadline = (arguments.marking.time_budget()).map(|budget| Instant::now() + budget);
    let loaded = load(&arguments.spec)?;
    let mut settings = arguments
        .running
        .settings(&arguments.spec, arguments.choice.suite.as_deref())?;
    settings.deadline = deadline;
    let (suite, covered) = arguments.runs(&loaded)?;
    super::running::guard(&settings);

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
    let feedback = arguments.marking.feedback;
    let outcome = outcome.map_err(|trouble| Failure::new(visible(&trouble.to_string())))?;
    let outcome = outcome.disclosed(feedback);
    outcome
        .warnings
        .iter()
        .for_each(|warning| super::warn(warning));

    // On a course's platform, the reader has neither the spec nor these paths.
    let has_spec = matches!(
        arguments.format,
        Format::Text | Format::Json | Format::Junit
    );
    let report = Report {
        program: &arguments.program_name(),
        seed: arguments.choice.seed,
        outcome: &outcome,
        is_scored: arguments.scoring() == Scoring::Share,
        covered: covered.filter(|_| has_spec && feedback == Feedback::Full),
        replay: arguments.replay(&outcome).filter(|_| has_spec),
    };
    let marked = Marked {
        report: &report,
        scoring: arguments.scoring(),
        suite: (feedback == Feedback::Full).then_some(&suite),
    };
    super::print(&match arguments.format {
        Format::Text => terminal::render(&report, terminal_width()),
        Format::Json => json::render(&report).map_err(Failure::new)?,
        _ => arguments.for_platform(&Verdict::Judged(marked), scale)?,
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
        if !self.has_one_run() {
            return self.choice.runs(loaded, self.marking.feedback);
        }
        let inputs: Vec<_> = self.input.iter().cloned().map(Input::Line).collect();
        match Trace::of(&loaded.spec, &inputs) {
            Ok(trace) => Ok((vec![trace], None)),
            Err(TraceError::Fault(fault, inputs)) => Err(loaded.faulty(fault, inputs)),
            Err(TraceError::Misfit(misfit)) => Err(Failure::new(format!(
                "the input lines are not one whole run: {misfit}"
            ))),
        }
    }

    fn for_platform(&self, verdict: &Verdict, scale: vpl::Scale) -> Result<String, Failure> {
        match self.format {
            Format::Gradescope => Ok(gradescope::render(verdict, self.marking.points())),
            Format::Prairielearn => Ok(prairielearn::render(verdict)),
            Format::Vpl => Ok(vpl::render(verdict, scale)),
            _ => junit::render(verdict, &self.program_name()).map_err(Failure::new),
        }
    }

    /// A diagnostic quotes the spec, which only full feedback may do.
    fn discreet(&self, failure: Failure) -> Failure {
        match failure {
            Failure::Drawn(_) if self.marking.feedback != Feedback::Full => Failure::new(
                "the spec is at fault, so the program was not tested; `--feedback full` shows why",
            ),
            _ => failure,
        }
    }

    fn has_one_run(&self) -> bool {
        self.no_input || !self.input.is_empty()
    }

    fn scoring(&self) -> Scoring {
        let goes_on = self.keep_going || self.format.is_for_platform();
        Scoring::from_flag(self.marking.pass_fail || !goes_on)
    }

    fn extent(&self) -> Extent {
        if self.has_one_run() {
            Extent::AsGiven
        } else {
            self.scoring().extent()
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
        if self.marking.feedback == Feedback::Example {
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

//! `iospec export`

use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};

use clap::builder::PossibleValuesParser;
use clap::{Args, ValueEnum};

use super::load::{Loaded, load, unreadable};
use super::marking::Marking;
use super::running::{Running, configuration};
use super::suite::SuiteChoice;
use super::{Failure, Outcome, Status, shell};
use crate::course::export::gradescope::{self, TOOLS};
use crate::course::export::{Autograder, cases, is_for_linux_on_x86_64, prairielearn, vpl};
use crate::diagnostic::wording::counted;
use crate::judge::Feedback;
use crate::report::suite_file;
use crate::semantics::Trace;
use crate::support::whole_file;

/// Make an autograder for a course platform, or test cases for another judge
#[derive(Args)]
#[command(
    after_help = "Examples:\n  iospec export task.ios --to gradescope --points 20 --lang python\n  iospec export task.ios --to cases -o data/secret"
)]
pub struct Arguments {
    /// The spec, or - for standard input
    spec: PathBuf,
    /// What to make
    #[arg(long, value_enum, value_name = "TARGET")]
    to: Target,
    /// Where to write it [default: autograder.zip, vpl_evaluate.sh, or the folder tests or cases]
    #[arg(long, short, alias = "output", value_name = "PATH")]
    out: Option<PathBuf>,
    #[command(flatten)]
    choice: SuiteChoice,
    /// Install only these languages in the autograder [default: all]
    #[arg(long, value_name = "LANGUAGES", value_delimiter = ',', value_parser = PossibleValuesParser::new(TOOLS.map(|(name, _)| name)))]
    lang: Vec<String>,
    /// The iospec executable to put in the autograder [default: this one]
    #[arg(long, value_name = "FILE")]
    binary: Option<PathBuf>,
    #[command(flatten)]
    marking: Marking,
    #[command(flatten)]
    running: Running,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Target {
    /// The zip to upload as an assignment's autograder
    Gradescope,
    /// The folder of tests for a question with an external grader
    Prairielearn,
    /// The evaluation script for Moodle's Virtual Programming Lab
    Vpl,
    /// Pairs of NAME.in and NAME.ans, as Kattis and DOMjudge take them
    Cases,
}

pub fn run(arguments: Arguments) -> Outcome {
    let loaded = load(&arguments.spec)?;
    let (suite, _) = arguments.choice.runs(&loaded, Feedback::Full)?;
    let out = arguments
        .out
        .as_deref()
        .unwrap_or(Path::new(match arguments.to {
            Target::Gradescope => "autograder.zip",
            Target::Prairielearn => "tests",
            Target::Vpl => "vpl_evaluate.sh",
            Target::Cases => "cases",
        }));
    let what = if arguments.to == Target::Cases {
        arguments.write_cases(&loaded, &suite, out)?;
        counted(suite.len(), "case")
    } else {
        arguments.write_autograder(&loaded, &suite, out)?;
        format!("an autograder with {}", counted(suite.len(), "test"))
    };
    super::eprint(&format!(
        "Wrote {what} to {}.\n",
        shell::command(&[out.into()])
    ));
    Ok(Status::Success)
}

impl Arguments {
    /// For `test` in the autograder.
    fn flags(&self) -> Vec<OsString> {
        [self.marking.flags(), self.running.flags()].concat()
    }

    fn write_cases(&self, loaded: &Loaded, suite: &[Trace], out: &Path) -> Result<(), Failure> {
        if !self.flags().is_empty() || !self.lang.is_empty() || self.binary.is_some() {
            return Err(Failure::new(
                "cases hold no limits, languages or marks; `--to cases` takes only `--out`, `--tests`, `--seed` and `--suite`",
            ));
        }
        cases::write(suite, &loaded.spec.options, out)?;
        let losses = cases::losses(suite, &loaded.spec.options, &loaded.source);
        losses.iter().for_each(|loss| super::warn(loss));
        if !losses.is_empty() {
            super::eprint(
                "A judge that compares with these answers can fail a correct program. Tell students which form to print, or let `iospec test` judge.\n",
            );
        }
        Ok(())
    }

    fn write_autograder(
        &self,
        loaded: &Loaded,
        suite: &[Trace],
        out: &Path,
    ) -> Result<(), Failure> {
        if self.to != Target::Gradescope && (self.marking.has_points() || !self.lang.is_empty()) {
            return Err(Failure::new(
                "`--points` and `--lang` go with `--to gradescope`; the other platforms set both themselves",
            ));
        }
        if self.to == Target::Vpl && self.binary.is_some() {
            return Err(Failure::new(
                "VPL takes no executable; install iospec on its jail server",
            ));
        }
        let settings = self
            .running
            .settings(&self.spec, self.choice.suite.as_deref())?;
        let path = self.binary.clone().map_or_else(std::env::current_exe, Ok)?;
        let is_overwritten = |input: &PathBuf| {
            let twin = out.join(input.file_name().unwrap_or_default());
            whole_file::is_same(input, out) || whole_file::is_same(input, &twin)
        };
        if let Some(input) = settings
            .hidden
            .iter()
            .chain([&path])
            .find(|input| is_overwritten(input))
        {
            let input = input.display();
            return Err(Failure::new(format!(
                "{input} goes into the autograder; choose another place for `--out`"
            )));
        }
        for readable in &settings.readable {
            let path = readable.name.display();
            super::warn(&format!(
                "{path} is not put into the autograder; it must exist there, or be under `provide`"
            ));
        }
        let configuration = configuration(&self.spec)?;
        let autograder = Autograder {
            spec: loaded.source.text(),
            configuration: configuration.as_ref().map(|(_, text)| text.as_str()),
            suite: &suite_file::text(suite),
            provided: settings.provided().collect(),
            flags: shell::command(&self.flags()),
        };
        Ok(match self.to {
            Target::Vpl => vpl::write(&autograder, out),
            Target::Prairielearn => prairielearn::write(&autograder, &executable(&path)?, out),
            _ => gradescope::write(&autograder, &executable(&path)?, &self.lang, out),
        }?)
    }
}

fn executable(path: &Path) -> Result<Vec<u8>, Failure> {
    let binary = fs::read(path).map_err(|error| unreadable(path, &error))?;
    if !is_for_linux_on_x86_64(&binary) {
        super::warn(&format!(
            "{} is not for Linux on x86-64, so the platform may not run it; `--binary` takes another",
            path.display()
        ));
    }
    Ok(binary)
}

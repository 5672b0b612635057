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
use crate::diagnostic::wording::counted;
use crate::export::cases;
use crate::export::gradescope::{Autograder, TOOLS, runs_on_gradescope};
use crate::judge::Feedback;
use crate::report::suite_file;
use crate::semantics::Trace;
use crate::whole_file;

/// Make an autograder for Gradescope, or test cases for another judge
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
    /// Where to write it [default: autograder.zip, or the folder cases]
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

#[derive(Clone, Copy, ValueEnum)]
enum Target {
    /// The zip to upload as an assignment's autograder
    Gradescope,
    /// Pairs of NAME.in and NAME.ans, as Kattis and DOMjudge take them
    Cases,
}

pub fn run(arguments: Arguments) -> Outcome {
    let loaded = load(&arguments.spec)?;
    let (suite, _) = arguments.choice.runs(&loaded, Feedback::Full)?;
    let out = |default: &'static str| arguments.out.as_deref().unwrap_or(Path::new(default));
    let (what, out) = match arguments.to {
        Target::Gradescope => {
            let out = out("autograder.zip");
            arguments.write_autograder(&loaded, &suite, out)?;
            (
                format!("an autograder with {}", counted(suite.len(), "test")),
                out,
            )
        }
        Target::Cases => {
            let out = out("cases");
            arguments.write_cases(&loaded, &suite, out)?;
            (counted(suite.len(), "case"), out)
        }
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
        let settings = self.running.settings(&self.spec, None)?;
        let path = self.binary.clone().map_or_else(std::env::current_exe, Ok)?;
        let mut inputs = settings
            .hidden
            .iter()
            .chain(&self.choice.suite)
            .chain([&path]);
        if inputs.any(|input| whole_file::is_same(input, out)) {
            let out = out.display();
            return Err(Failure::new(format!(
                "{out} goes into the autograder; choose another file for `--out`"
            )));
        }
        let binary = fs::read(&path).map_err(|error| unreadable(&path, &error))?;
        if !runs_on_gradescope(&binary) {
            super::warn(&format!(
                "{} is not for Linux on x86-64, so Gradescope may not run it; `--binary` takes another",
                path.display()
            ));
        }
        for path in &settings.readable {
            let path = path.name.display();
            super::warn(&format!(
                "{path} is not put into the zip; it must exist in the autograder"
            ));
        }
        let configuration = configuration(&self.spec)?;
        let autograder = Autograder {
            binary: &binary,
            spec: loaded.source.text(),
            configuration: configuration.as_ref().map(|(_, text)| text.as_str()),
            suite: &suite_file::text(suite),
            flags: &shell::command(&self.flags()),
            languages: &self.lang,
        };
        Ok(autograder.write(out)?)
    }
}

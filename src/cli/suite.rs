//! The flags that choose a suite, for every command that tests with one.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::Args;

use super::Failure;
use super::load::Loaded;
use super::running::read_text;
use crate::judge::Feedback;
use crate::report::Covered;
use crate::report::suite_file::{self, SuiteError};
use crate::search::generate::{self, Suite};
use crate::semantics::Trace;

#[derive(Args)]
pub struct SuiteChoice {
    /// Generate this many runs, if the spec has so many
    #[arg(long, value_name = "N", group = "runs", value_parser = run_count)]
    pub tests: Option<NonZeroUsize>,
    /// Make the runs in this file, from `traces --format json` or from `grade`
    #[arg(long, value_name = "FILE", group = "runs")]
    pub suite: Option<PathBuf>,
    /// Generate other inputs
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub seed: u64,
}

fn run_count(text: &str) -> Result<NonZeroUsize, &'static str> {
    let count = text
        .parse()
        .ok()
        .filter(|count: &NonZeroUsize| count.get() <= 100_000);
    count.ok_or("the number of runs is from 1 to 100000")
}

impl SuiteChoice {
    /// An error quotes the suite only with full `feedback`.
    pub fn runs(
        &self,
        loaded: &Loaded,
        feedback: Feedback,
    ) -> Result<(Vec<Trace>, Option<Covered>), Failure> {
        let Some(path) = &self.suite else {
            let settings = generate::Settings {
                seed: self.seed,
                count: self.tests.map(NonZeroUsize::get),
            };
            let suite = Suite::generate(&loaded.spec, &settings)
                .map_err(|failure| loaded.refuse(failure.diagnostic()))?;
            let covered = Covered::new(&suite.coverage, &loaded.source);
            return Ok((suite.runs, Some(covered)));
        };
        let text = read_text(path, suite_file::MAX_BYTES)?;
        let cause = match suite_file::read(&text, &loaded.spec) {
            Ok(runs) => return Ok((runs, None)),
            Err(SuiteError::Fault(fault, inputs)) => return Err(loaded.faulty(fault, inputs)),
            Err(error) if feedback == Feedback::Full => error.to_string(),
            Err(error) => error.in_brief(),
        };
        let path = path.display();
        Err(Failure::new(format!(
            "cannot use the suite {path}: {cause}"
        )))
    }
}

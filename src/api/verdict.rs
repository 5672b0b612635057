//! The result of testing a program.

use crate::judge::Outcome;

/// Whether a program does what a spec says.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// It passed every run.
    #[non_exhaustive]
    Pass {
        /// The number of runs; never 0.
        tests: usize,
    },
    /// It did not build, or failed a run.
    #[non_exhaustive]
    Fail {
        /// As in `test --format json`, such as `output-mismatch`.
        kind: String,
        /// A shrunk run that shows the fault; `None` is the end of input.
        inputs: Vec<Option<String>>,
        /// What went wrong, for the program's author.
        message: String,
        /// Likely causes.
        hints: Vec<String>,
    },
}

impl Verdict {
    pub(super) fn new(outcome: Outcome) -> Self {
        let tests = outcome.tests();
        let Some(failure) = outcome.failure else {
            return Self::Pass { tests };
        };
        Self::Fail {
            kind: serde_json::json!(failure.kind)
                .as_str()
                .unwrap_or_default()
                .to_string(),
            inputs: failure
                .counterexample
                .map_or_else(Vec::new, |run| run.inputs),
            message: failure.message,
            hints: failure.hints.into_iter().map(|hint| hint.text).collect(),
        }
    }
}

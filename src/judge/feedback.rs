//! How much of a spec an outcome gives away.

use serde::{Deserialize, Serialize};

use super::{Failure, Outcome};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Feedback {
    /// Everything, including what the spec allows and the line of it that a mistake is about
    #[default]
    Full,
    /// One failing run beside a correct one, and hints about that run
    Example,
    /// Only the verdict and the kind of failure
    Minimal,
}

impl Outcome {
    /// Removes what is not to be told, so that no report can show it.
    pub fn disclosed(mut self, feedback: Feedback) -> Self {
        self.failure = self.failure.map(|failure| failure.disclosed(feedback));
        self
    }
}

impl Failure {
    fn disclosed(mut self, feedback: Feedback) -> Self {
        match feedback {
            Feedback::Full => self,
            Feedback::Example => {
                self.mistake = None;
                self.hints.retain(|hint| !hint.reveals_spec);
                if let Some(counterexample) = &mut self.counterexample {
                    counterexample.allowed = None;
                }
                self
            }
            // Nothing that a run wrote is kept: a program could repeat its inputs there.
            Feedback::Minimal => Self {
                compiler_output: self.compiler_output,
                nondeterministic: self.nondeterministic,
                ..Self::bare(self.kind)
            },
        }
    }
}

//! What testing a program found, in a form that can be stored.
//!
//! No text in here but `inputs` holds a character that could steer a terminal.

use serde::{Deserialize, Serialize};

use super::Transcript;
use super::visible::first_lines;
use crate::ir::Input;
use crate::semantics::show_input;

const COMPILER_LINES: usize = 40;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Outcome {
    /// The size of the suite; never 0.
    pub total: usize,
    /// For each run that was made, in the order of the suite, how it failed.
    pub runs: Vec<Option<Kind>>,
    /// The first failure. Without one, the whole suite was run and passed.
    pub failure: Option<Failure>,
    /// The file that was started, as a path within the submission.
    #[serde(default)]
    pub program: Option<String>,
    /// What was guessed or noticed about the submission, for whoever reads the result.
    #[serde(default)]
    pub notes: Vec<String>,
    /// What the machine could not prevent or observe, for the instructor.
    #[serde(default)]
    pub warnings: Vec<String>,
}

impl Outcome {
    /// The number of runs up to and including the first that failed.
    pub fn tests(&self) -> usize {
        let first_failure = self.runs.iter().position(Option::is_some);
        first_failure.map_or(self.runs.len(), |index| index + 1)
    }

    /// Whether it is one that testing can give. A stored one may have been damaged.
    pub fn is_consistent(&self) -> bool {
        let is_pass = self.passed() == self.total;
        self.total > 0 && self.runs.len() <= self.total && is_pass == self.failure.is_none()
    }

    pub fn passed(&self) -> usize {
        self.runs.iter().filter(|kind| kind.is_none()).count()
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Failure {
    pub kind: Kind,
    /// What went wrong, in a sentence or two.
    pub message: String,
    /// The first lines of a build error.
    pub compiler_output: Vec<String>,
    pub counterexample: Option<Counterexample>,
    /// Whether the program gave different results for the counterexample's inputs.
    pub nondeterministic: bool,
    pub hints: Vec<Hint>,
    /// It may quote the spec, so only full feedback has it.
    pub mistake: Option<Mistake>,
}

impl Failure {
    pub(super) fn of_build(output: &str) -> Self {
        let kind = Kind::BuildError;
        Self {
            compiler_output: first_lines(output, COMPILER_LINES),
            mistake: Some(Mistake::named(kind.title())),
            ..Self::bare(kind)
        }
    }

    /// A failure that tells nothing but its kind.
    pub(super) fn bare(kind: Kind) -> Self {
        Self {
            kind,
            message: kind.sentence().to_string(),
            compiler_output: Vec::new(),
            counterexample: None,
            nondeterministic: false,
            hints: Vec::new(),
            mistake: None,
        }
    }
}

/// One run that shows a failure.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Counterexample {
    /// A whole run of the spec, even if the program failed earlier. `None` is the end of input.
    pub inputs: Vec<Option<String>>,
    /// What the spec allows on these inputs. Only full feedback has it.
    pub allowed: Option<Allowed>,
    /// The correct run that is closest to the program's, as an ordinary trace.
    pub correct: String,
    /// The program's run as an ordinary trace, with very long output cut.
    pub actual: String,
    pub transcript: Transcript,
    /// The last lines of standard error.
    pub stderr: Vec<String>,
}

impl Counterexample {
    /// The generalized trace if that may be told, and else one correct run.
    pub fn expected(&self) -> &str {
        let allowed = self.allowed.as_ref();
        allowed.map_or(&self.correct, |allowed| &allowed.trace)
    }

    /// Such as `?2 ?"a b" ?eof`.
    pub fn input_sequence(&self) -> String {
        let step = |line: &Option<String>| {
            let input = line.clone().map_or(Input::End, Input::Line);
            format!("?{}", show_input(&input))
        };
        let steps: Vec<_> = self.inputs.iter().map(step).collect();
        if steps.is_empty() {
            return "none".to_string();
        }
        steps.join(" ")
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Allowed {
    /// The generalized trace.
    pub trace: String,
    /// The step at which the run leaves it, if the failure is a mismatch.
    pub departure: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Hint {
    /// A few words that are the same for every hint of its sort.
    pub topic: String,
    pub text: String,
    /// Whether it tells more of the spec than one run does.
    pub reveals_spec: bool,
}

/// What two programs that went wrong in the same way have in common.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Mistake {
    /// Equal for the same mistake against the same spec and suite.
    pub key: String,
    /// A heading for the programs that share the key.
    pub title: String,
}

impl Mistake {
    pub(super) fn named(title: &str) -> Self {
        Self {
            key: title.to_string(),
            title: title.to_string(),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Kind {
    OutputMismatch,
    AlignmentMismatch,
    Crash,
    Timeout,
    OutputLimit,
    MemoryLimit,
    ResourceLimit,
    BuildError,
}

impl Kind {
    /// A few words for a heading.
    pub fn title(self) -> &'static str {
        match self {
            Self::OutputMismatch => "wrong output",
            Self::AlignmentMismatch => "input and output out of step",
            Self::Crash => "crash",
            Self::Timeout => "timeout",
            Self::OutputLimit => "too much output",
            Self::MemoryLimit => "too much memory",
            Self::ResourceLimit => "too many processes or too large files",
            Self::BuildError => "build error",
        }
    }

    fn sentence(self) -> &'static str {
        match self {
            Self::OutputMismatch => "The program printed something wrong.",
            Self::AlignmentMismatch => "The program read, printed or ended at the wrong moment.",
            Self::Crash => "The program crashed, or ended with an exit status that means failure.",
            Self::Timeout => "The program did not finish in time.",
            Self::OutputLimit => "The program printed more than is allowed.",
            Self::MemoryLimit => "The program used more memory than is allowed.",
            Self::ResourceLimit => {
                "The program started too many processes or wrote too much to files."
            }
            Self::BuildError => "The program could not be built, so no test was run.",
        }
    }
}

//! Likely causes of a failure. A wrong hint is worse than none, so each states what was seen,
//! and offers a cause only where that was checked.

mod ending;
mod number;
mod reading;
mod scanf;
mod text;

use super::case::Case;
use super::outcome::Hint;
use super::runner::Runner;
use super::trial::Trial;

/// The most telling first.
pub fn all(case: &Case, runner: &Runner) -> Vec<Hint> {
    if case.trial.mismatch().is_none() {
        return ending::hint(case).into_iter().collect();
    }
    let mut hints = of_text(case);
    if case.options.interactive {
        hints.extend(reading::hints(case, runner, !hints.is_empty()));
    }
    hints
}

/// Those that need nothing but the wrong text and the right one.
pub fn of_text(case: &Case) -> Vec<Hint> {
    text::hint(case)
        .into_iter()
        .chain(number::hint(case))
        .collect()
}

/// Whether a hint only restates the failure, and so is idle once its root is known.
pub fn is_symptom(hint: &Hint) -> bool {
    [reading::TOO_LITTLE, reading::TOO_MUCH].contains(&hint.topic.as_str())
}

/// `other` is a run on the same inputs with another result.
pub fn nondeterminism(other: &Trial) -> Hint {
    let result = match other.flaw {
        None => "passed",
        Some(_) => "failed in a different way",
    };
    let text = format!(
        "Run again on the same input, the program {result}: it is not deterministic. Look for \
         a variable that is used before it has a value, random numbers, the clock, threads, or \
         the order of a set or hash map."
    );
    Hint::new("different results for the same input", text)
}

impl Hint {
    pub(super) fn new(topic: &str, text: impl Into<String>) -> Self {
        Self {
            topic: topic.to_string(),
            text: text.into(),
            reveals_spec: false,
        }
    }

    pub(super) fn revealing_spec(self) -> Self {
        Self {
            reveals_spec: true,
            ..self
        }
    }
}

//! The reports on a class. Outcomes are read from the store one at a time, so that memory does
//! not grow with what the programs printed.

mod csv;
mod feedback;
mod gradebook;
mod html;
mod json;
mod summary;

use std::io;

pub use self::gradebook::{Filled, Gradebook};
pub use self::summary::Summary;
use crate::course::class::{Entry, Finding, Grading, Points, Store};
use crate::judge::{Outcome, Scoring, visible};
use crate::report::Report;
use crate::support::whole_file;

const RESULTS: &str = "results.json";
const GRADES: &str = "grades.csv";
pub const PAGE: &str = "report.html";
pub const GRADEBOOK: &str = "gradebook-filled.csv";
const FEEDBACK: &str = "feedback";
const SUITE: &str = "suite.jsonl";

/// All that is always written at the top of a folder of results.
pub const NAMES: [&str; 5] = [RESULTS, GRADES, PAGE, FEEDBACK, SUITE];

/// Writes every report of a grading that has all its outcomes in the store, and finishes it.
pub fn publish(
    store: &Store,
    grading: &Grading,
    gradebook: Option<Gradebook>,
) -> io::Result<(Summary, Option<Filled>)> {
    let class = Class {
        store,
        grading,
        feedback_files: feedback::file_names(grading),
    };
    let summary = Summary::of(&class)?;
    let path = |name| store.folder().join(name);
    whole_file::write(&path(SUITE), store.suite(&grading.conditions)?)?;
    feedback::write_all(&class, &path(FEEDBACK))?;
    whole_file::write_with(&path(PAGE), |file| html::write(&class, &summary, file))?;
    whole_file::write_with(&path(GRADES), |file| csv::write(&class, file))?;
    whole_file::write_with(&path(RESULTS), |file| json::write(&class, file))?;
    let filled = gradebook.map(|gradebook| gradebook.write(&class, &path(GRADEBOOK)));
    let filled = filled.transpose()?;
    store.finish(grading)?;
    Ok((summary, filled))
}

struct Class<'a> {
    store: &'a Store,
    grading: &'a Grading,
    /// One for each entry.
    feedback_files: Vec<String>,
}

/// One student's result.
struct Mark<'a> {
    index: usize,
    entry: &'a Entry,
    grading: &'a Grading,
    feedback_file: &'a str,
    /// Or else why there is none, on one line.
    outcome: Result<Outcome, String>,
}

impl Class<'_> {
    fn mark(&self, index: usize) -> io::Result<Mark<'_>> {
        let (grading, entry) = (self.grading, &self.grading.entries[index]);
        let outcome = match &entry.finding {
            Finding::Judged(files) => Ok(self.store.outcome(&grading.conditions, *files)?),
            Finding::Unusable(cause) | Finding::Trouble(cause) => Err(visible(cause)),
        };
        Ok(Mark {
            index,
            entry,
            grading,
            feedback_file: &self.feedback_files[index],
            outcome,
        })
    }

    fn marks(&self) -> impl Iterator<Item = io::Result<Mark<'_>>> {
        (0..self.grading.entries.len()).map(|index| self.mark(index))
    }
}

impl Mark<'_> {
    /// A submission that was not judged has none, which is not the same as 0.
    fn score(&self) -> Option<f64> {
        let outcome = self.outcome.as_ref().ok()?;
        Some(self.grading.conditions.scoring.score(outcome))
    }

    fn points(&self) -> Option<Points> {
        Some(self.grading.points?.earned(self.score()?))
    }

    fn percent(&self) -> Option<u32> {
        self.score().map(percent)
    }

    fn verdict(&self) -> &'static str {
        match &self.outcome {
            Ok(outcome) if outcome.failure.is_none() => "pass",
            Ok(_) => "fail",
            Err(_) => "error",
        }
    }

    /// What went wrong, in a few words.
    fn problem(&self) -> &str {
        match &self.outcome {
            Ok(outcome) => outcome.failure.as_ref().map_or("", |failure| {
                (failure.mistake.as_ref()).map_or(failure.kind.title(), |mistake| &mistake.title)
            }),
            Err(cause) => cause,
        }
    }

    /// The number of tests passed, if all were run.
    fn passed(&self) -> Option<usize> {
        let outcome = self.outcome.as_ref().ok().filter(|_| self.is_scored());
        outcome.map(Outcome::passed)
    }

    fn is_scored(&self) -> bool {
        self.grading.conditions.scoring == Scoring::Share
    }

    fn name(&self) -> String {
        visible(&self.entry.student.name)
    }

    /// The file that was run.
    fn program(&self) -> Option<&str> {
        self.outcome.as_ref().ok()?.program.as_deref()
    }

    /// Those on the download, then those on the program.
    fn raw_notes(&self) -> impl Iterator<Item = &str> {
        let judged = self.outcome.iter().flat_map(|outcome| &outcome.notes);
        self.entry.notes.iter().chain(judged).map(String::as_str)
    }

    fn notes(&self) -> Vec<String> {
        self.raw_notes().map(visible).collect()
    }

    fn report<'r>(&self, name: &'r str, outcome: &'r Outcome) -> Report<'r> {
        Report {
            program: name,
            seed: self.grading.origin.seed,
            outcome,
            is_scored: self.is_scored(),
            covered: None,
            replay: None,
        }
    }
}

/// Rounded, but to 0 and 100 only where the share is just that.
fn percent(share: f64) -> u32 {
    let rounded = (share * 100.0).round() as u32;
    if share > 0.0 && share < 1.0 {
        rounded.clamp(1, 99)
    } else {
        rounded
    }
}

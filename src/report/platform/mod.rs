//! Results for the platforms that courses run on, with one file for each.

pub mod gradescope;
pub mod junit;
pub mod prairielearn;
pub mod vpl;

use std::ops::Range;

use super::{Report, terminal};
use crate::diagnostic::wording::counted;
use crate::judge::{Kind, Scoring, abridged, visible};
use crate::semantics::{Trace, show_input};

/// A larger suite is listed in ranges. With the next two, this keeps every format below 1 MB.
const MAX_CASES: usize = 200;
/// In characters.
const LONGEST_REPORT: usize = 16_000;
const LONGEST_INPUT: usize = 200;

/// What a platform is told.
pub enum Verdict<'a> {
    Judged(Marked<'a>),
    /// Why there is no verdict. It may hold a submission's text.
    Unjudged(&'a str),
}

impl Verdict<'_> {
    /// What an autograder leaves in case iospec itself is killed.
    pub const UNFINISHED: Self =
        Self::Unjudged("the autograder did not finish. Please tell the course staff.");
}

pub struct Marked<'a> {
    pub report: &'a Report<'a>,
    pub scoring: Scoring,
    /// The runs, if their inputs may be shown.
    pub suite: Option<&'a [Trace]>,
}

/// One line in a platform's list of tests.
struct Case {
    name: String,
    /// How many runs it stands for, and how many of them count as passed.
    runs: usize,
    passed: usize,
    /// Without any text of the program.
    problem: Option<&'static str>,
    /// For the first case that fails, this is the whole report.
    details: String,
}

impl Marked<'_> {
    fn score(&self) -> f64 {
        self.scoring.score(self.report.outcome)
    }

    fn total(&self) -> usize {
        self.report.outcome.total
    }

    fn kind(&self) -> Option<Kind> {
        Some(self.report.outcome.failure.as_ref()?.kind)
    }

    /// For the course's staff, if there is anything that they should know.
    fn warnings(&self) -> Option<String> {
        let warnings = &self.report.outcome.warnings;
        let lines: Vec<_> = warnings
            .iter()
            .map(|warning| format!("Warning: {}.", visible(warning)))
            .collect();
        (!lines.is_empty()).then(|| abridged(&lines.join("\n"), LONGEST_REPORT))
    }

    fn text(&self) -> String {
        abridged(&terminal::plain(self.report), LONGEST_REPORT)
    }

    /// Their runs add up to the suite.
    fn cases(&self) -> Vec<Case> {
        let (total, kind) = (self.total(), self.kind());
        let mut cases = if self.scoring == Scoring::PassFail || kind == Some(Kind::BuildError) {
            vec![Case {
                name: format!("All of {}", counted(total, "test")),
                runs: total,
                passed: if kind.is_none() { total } else { 0 },
                problem: kind.map(Kind::title),
                details: String::new(),
            }]
        } else {
            let size = total.div_ceil(MAX_CASES);
            let ranges = (0..total)
                .step_by(size)
                .map(|start| start..total.min(start + size));
            ranges.map(|range| self.case(range)).collect()
        };
        if let Some(first) = cases.iter_mut().find(|case| case.problem.is_some()) {
            first.details = self.text();
        }
        cases
    }

    fn case(&self, range: Range<usize>) -> Case {
        let runs = &self.report.outcome.runs;
        let has_passed = |index: &usize| runs.get(*index) == Some(&None);
        let failed = range.clone().find(|index| !has_passed(index));
        let problem = failed.map(|index| match runs.get(index) {
            Some(Some(kind)) => kind.title(),
            _ => "not run, after the timeouts before it",
        });
        let inputs = failed.zip(self.suite).map(|(index, suite)| {
            let lines: Vec<_> = suite[index].inputs.iter().map(show_input).collect();
            format!(
                ", on the input [{}]",
                visible(&abridged(&lines.join(", "), LONGEST_INPUT))
            )
        });
        Case {
            name: match range.len() {
                1 => format!("Test {}", range.end),
                _ => format!("Tests {} to {}", range.start + 1, range.end),
            },
            runs: range.len(),
            passed: range.filter(has_passed).count(),
            problem,
            details: problem.map_or(String::new(), |problem| {
                format!("Failed: {problem}{}.", inputs.unwrap_or_default())
            }),
        }
    }
}

fn apology(cause: &str) -> String {
    let cause = cause.lines().map(visible).collect::<Vec<_>>().join("\n");
    let cause = abridged(&cause, LONGEST_REPORT);
    format!("The program could not be tested, so this is not a mark: {cause}")
}

//! The report as one JSON object.

use serde::Serialize;

use super::{Covered, Report};
use crate::judge::{Failure, Kind, Transcript};

/// The fields of the object, for formats that hold several reports.
#[derive(Serialize)]
pub struct Fields<'a> {
    verdict: &'static str,
    tests: usize,
    seed: u64,
    #[serde(skip_serializing_if = "Option::is_none")]
    program: Option<&'a str>,
    #[serde(flatten)]
    score: Option<Score>,
    #[serde(flatten)]
    failure: Option<FailureFields<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    replay: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    coverage: Option<&'a Covered>,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    warnings: &'a [String],
}

/// A class lists these notes among its own.
#[derive(Serialize)]
struct Noted<'a> {
    #[serde(flatten)]
    fields: Fields<'a>,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    notes: &'a [String],
}

#[derive(Serialize)]
struct Score {
    passed: usize,
    total: usize,
}

/// Without a counterexample, the fields that scripts rely on are there but empty.
#[derive(Serialize)]
struct FailureFields<'a> {
    kind: Kind,
    inputs: &'a [Option<String>],
    expected: &'a str,
    actual: &'a str,
    message: String,
    hints: Vec<&'a str>,
    nondeterministic: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    stderr: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    mistake: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    transcript: Option<&'a Transcript>,
}

pub fn render(report: &Report) -> serde_json::Result<String> {
    let (fields, notes) = (Fields::of(report), &report.outcome.notes);
    Ok(serde_json::to_string(&Noted { fields, notes })? + "\n")
}

impl<'a> Fields<'a> {
    pub fn of(report: &'a Report) -> Self {
        let outcome = report.outcome;
        let failure = outcome.failure.as_ref();
        Self {
            verdict: if failure.is_some() { "fail" } else { "pass" },
            tests: outcome.tests(),
            seed: report.seed,
            program: outcome.program.as_deref(),
            warnings: &outcome.warnings,
            score: report.is_scored.then(|| Score {
                passed: outcome.passed(),
                total: outcome.total,
            }),
            failure: failure.map(FailureFields::of),
            replay: report.replay.as_deref(),
            coverage: report.covered.as_ref(),
        }
    }
}

impl<'a> FailureFields<'a> {
    fn of(failure: &'a Failure) -> Self {
        let run = failure.counterexample.as_ref();
        let message = std::iter::once(&failure.message).chain(&failure.compiler_output);
        Self {
            kind: failure.kind,
            inputs: run.map_or(&[], |run| &run.inputs),
            expected: run.map_or("", |run| run.expected()),
            actual: run.map_or("", |run| &run.actual),
            message: message.map(String::as_str).collect::<Vec<_>>().join("\n"),
            hints: failure.hints.iter().map(|hint| &*hint.text).collect(),
            nondeterministic: failure.nondeterministic,
            stderr: run.map(|run| run.stderr.join("\n")),
            mistake: failure.mistake.as_ref().map(|mistake| &*mistake.key),
            transcript: run.map(|run| &run.transcript),
        }
    }
}

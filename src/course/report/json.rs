//! `results.json`, with one submission on each line.

use std::io::{self, Write};

use serde::Serialize;
use serde_json::json;

use super::{Class, FEEDBACK};
use crate::course::class::{Points, Student, store};
use crate::report::json::Fields;

#[derive(Serialize)]
struct Submission<'a> {
    #[serde(flatten)]
    student: &'a Student,
    score: Option<f64>,
    points: Option<f64>,
    #[serde(flatten)]
    verdict: Verdict<'a>,
    notes: Vec<&'a str>,
    feedback: String,
}

#[derive(Serialize)]
#[serde(untagged)]
enum Verdict<'a> {
    Judged(Box<Fields<'a>>),
    Error {
        verdict: &'static str,
        tests: usize,
        seed: u64,
        message: &'a str,
    },
}

pub fn write(class: &Class, file: &mut impl Write) -> io::Result<()> {
    let grading = class.grading;
    let head = [
        ("format", json!(store::FORMAT)),
        ("version", json!(grading.conditions.version)),
        ("spec", json!(grading.spec)),
        ("suite", json!(grading.conditions.suite)),
        ("total", json!(grading.tests)),
        ("scoring", json!(grading.conditions.scoring)),
        ("points", json!(grading.points.map(Points::value))),
        ("shard", json!(grading.shard)),
    ];
    let head = head.map(|(name, value)| format!("\"{name}\":{value},"));
    write!(file, "{{{}\"submissions\":[", head.concat())?;
    for mark in class.marks() {
        let mark = mark?;
        let report = (mark.outcome.as_ref()).map(|outcome| mark.report("", outcome));
        let submission = Submission {
            student: &mark.entry.student,
            score: mark.score(),
            points: mark.points().map(Points::value),
            verdict: match &report {
                Ok(report) => Verdict::Judged(Box::new(Fields::of(report))),
                Err(cause) => Verdict::Error {
                    verdict: mark.verdict(),
                    tests: 0,
                    seed: grading.origin.seed,
                    message: cause,
                },
            },
            notes: mark.raw_notes().collect(),
            feedback: format!("{FEEDBACK}/{}", mark.feedback_file),
        };
        writeln!(file, "{}", if mark.index == 0 { "" } else { "," })?;
        serde_json::to_writer(&mut *file, &submission)?;
    }
    writeln!(file, "\n]}}")
}

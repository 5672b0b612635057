//! The `results.json` of a PrairieLearn external grader.

use serde_json::{Value, json};

use super::{Case, Verdict, apology};
use crate::judge::Kind;

pub fn render(verdict: &Verdict) -> String {
    let mut results = match verdict {
        Verdict::Unjudged(cause) => ungradable(&apology(cause)),
        Verdict::Judged(marked) if marked.kind() == Some(Kind::BuildError) => {
            ungradable(&marked.text())
        }
        Verdict::Judged(marked) => json!({
            "gradable": true,
            "score": marked.score(),
            "output": marked.text(),
            "tests": marked.cases().iter().map(test).collect::<Vec<_>>(),
        }),
    };
    // Staff see the whole document with the grading job, and students only the known fields.
    if let Verdict::Judged(marked) = verdict
        && let Some(warnings) = marked.warnings()
    {
        results["warnings"] = warnings.into();
    }
    format!("{results}\n")
}

/// Such a submission does not use up an attempt.
fn ungradable(text: &str) -> Value {
    // Only `output` is sure to be shown as plain text.
    let error = text.replace('<', "‹").replace('>', "›");
    json!({ "gradable": false, "format_errors": [error], "output": text })
}

fn test(case: &Case) -> Value {
    json!({
        "name": case.name,
        "points": case.passed,
        "max_points": case.runs,
        "message": case.problem.unwrap_or("passed"),
        "output": case.details,
    })
}

//! Gradescope's `results.json`.

use serde_json::{Value, json};

use super::{Case, Verdict, apology};

/// `points` is the score for a pass.
pub fn render(verdict: &Verdict, points: f64) -> String {
    let (score, output, tests) = match verdict {
        Verdict::Unjudged(cause) => (0.0, apology(cause), Vec::new()),
        Verdict::Judged(marked) => {
            let worth = |runs: usize| points * (runs as f64 / marked.total() as f64);
            let tests = marked.cases().into_iter().map(|case| test(&case, &worth));
            let tests = tests.chain(marked.warnings().map(for_staff));
            (points * marked.score(), marked.text(), tests.collect())
        }
    };
    // Without the two formats, Gradescope would take a program's output for HTML.
    let results = json!({
        "score": score,
        "output": output,
        "output_format": "text",
        "test_output_format": "text",
        "test_name_format": "text",
        "visibility": "visible",
        "stdout_visibility": "hidden",
        "tests": tests,
    });
    format!("{results}\n")
}

/// Students never see a hidden entry.
fn for_staff(warnings: String) -> Value {
    json!({
        "name": "For the course staff",
        "output": warnings,
        "output_format": "text",
        "visibility": "hidden",
    })
}

fn test(case: &Case, worth: &dyn Fn(usize) -> f64) -> Value {
    json!({
        "name": case.name,
        "score": worth(case.passed),
        "max_score": worth(case.runs),
        "status": if case.problem.is_none() { "passed" } else { "failed" },
        "output": case.details,
        "output_format": "text",
        "visibility": "visible",
    })
}

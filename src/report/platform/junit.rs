//! JUnit XML, which most CI systems show.

use quick_junit::{NonSuccessKind, Report, SerializeError, TestCase, TestCaseStatus, TestSuite};

use super::{Verdict, apology};
use crate::judge::visible;

pub fn render(verdict: &Verdict, program: &str) -> Result<String, SerializeError> {
    let program = characters(&visible(program));
    let cases = match verdict {
        Verdict::Unjudged(cause) => {
            let status = status(NonSuccessKind::Error, "not tested", &apology(cause));
            vec![TestCase::new("Testing", status)]
        }
        Verdict::Judged(marked) => (marked.cases().into_iter())
            .map(|case| {
                let failure = |problem| status(NonSuccessKind::Failure, problem, &case.details);
                let status = case.problem.map_or_else(TestCaseStatus::success, failure);
                TestCase::new(case.name, status)
            })
            .collect(),
    };
    let mut suite = TestSuite::new(&program);
    if let Verdict::Judged(marked) = verdict
        && let Some(warnings) = marked.warnings()
    {
        suite.set_system_err(characters(&warnings));
    }
    for mut case in cases {
        case.set_classname(&program);
        suite.add_test_case(case);
    }
    let mut report = Report::new("iospec");
    report.add_test_suite(suite);
    report.to_string()
}

fn status(kind: NonSuccessKind, message: &str, details: &str) -> TestCaseStatus {
    let mut status = TestCaseStatus::non_success(kind);
    status
        .set_message(message)
        .set_description(characters(details));
    status
}

/// XML has no way to write these two.
fn characters(text: &str) -> String {
    text.replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}")
}

//! `grades.csv`, for a spreadsheet.

use std::io::{self, Write};
use std::sync::LazyLock;

use regex::Regex;

use super::Class;
use crate::judge::visible;

const COLUMNS: [&str; 11] = [
    "name", "id", "email", "score", "passed", "total", "verdict", "late", "problem", "notes",
    "program",
];

pub fn write(class: &Class, file: &mut impl Write) -> io::Result<()> {
    // Without this mark, Excel takes UTF-8 for the local code page.
    file.write_all("\u{feff}".as_bytes())?;
    let mut table = csv::WriterBuilder::new()
        .terminator(csv::Terminator::CRLF)
        .from_writer(file);
    let has_points = class.grading.points.is_some();
    table.write_record(COLUMNS.into_iter().chain(has_points.then_some("points")))?;
    for mark in class.marks() {
        let mark = mark?;
        let student = &mark.entry.student;
        let texts = [
            mark.name(),
            student.id.as_deref().map(visible).unwrap_or_default(),
            student.email.as_deref().map(visible).unwrap_or_default(),
            mark.score().map(decimal).unwrap_or_default(),
            mark.passed()
                .map(|count| count.to_string())
                .unwrap_or_default(),
            class.grading.tests.to_string(),
            mark.verdict().to_string(),
            if student.late { "late" } else { "" }.to_string(),
            mark.problem().to_string(),
            mark.notes().join("; "),
            mark.program().unwrap_or_default().to_string(),
        ];
        let points = mark.points().map(|points| points.to_string());
        let points = has_points.then(|| points.unwrap_or_default());
        table.write_record(texts.into_iter().chain(points).map(|text| defused(&text)))?;
    }
    table.flush()
}

/// At most four places, and never 1 for a program that failed.
fn decimal(score: f64) -> String {
    let rounded = (score * 1e4).round() / 1e4;
    if score < 1.0 {
        rounded.min(0.9999)
    } else {
        1.0
    }
    .to_string()
}

/// With an apostrophe wherever a formula could start. That is after a semicolon too, at which
/// Excel splits cells in much of the world.
fn defused(text: &str) -> String {
    static FORMULA: LazyLock<Regex> = LazyLock::new(|| {
        Regex::new(r#"(^|;)([\s"]*[=+\-@＝＋－＠])"#).expect("the pattern is fixed and valid")
    });
    FORMULA.replace_all(text, "$1'$2").into_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_cell_starts_a_formula() {
        let texts = ["=1+1", " @a", "-2", "a;=1", "a-b = c", "＋1"];
        let expected = ["'=1+1", "' @a", "'-2", "a;'=1", "a-b = c", "'＋1"];
        assert_eq!(texts.map(defused), expected);
    }

    #[test]
    fn only_a_pass_is_one() {
        let scores = [0.0, 2.0 / 3.0, 0.99999, 1.0];
        assert_eq!(scores.map(decimal), ["0", "0.6667", "0.9999", "1"]);
    }
}

//! `report.html`: one page that needs no network. The templates escape all that they are given,
//! and the page's policy lets no script run but its own.

use std::io::{self, Write};

use askama::Template;
use base64::Engine;
use sha2::{Digest, Sha256};

use super::summary::{Group, Summary};
use super::{Class, Mark, percent};
use crate::course::class::Shard;
use crate::diagnostic::wording::counted;
use crate::judge::{Failure, Line, Role, Scoring, Segment, visible};

const STYLE: &str = include_str!("page/style.css");
const SCRIPT: &str = include_str!("page/table.js");

/// The later groups show no example of their own; each member's row has one.
const MAX_EXAMPLES: usize = 30;

/// All down to the first row of the table.
#[derive(Template)]
#[template(path = "top.html", config = "src/course/report/page/askama.toml")]
struct Top<'a> {
    spec: String,
    /// How the class was tested.
    method: String,
    script_hash: String,
    summary: &'a Summary,
    bars: Vec<Bar>,
    mistakes: Vec<(&'a Group, Option<Failure>)>,
}

struct Bar {
    label: String,
    count: usize,
    /// In percent of the tallest.
    height: usize,
}

#[derive(Template)]
#[template(path = "row.html", config = "src/course/report/page/askama.toml")]
struct Row<'a> {
    mark: &'a Mark<'a>,
    failure: Option<&'a Failure>,
}

#[derive(Template)]
#[template(path = "failure.html", config = "src/course/report/page/askama.toml")]
struct Explanation<'a> {
    failure: &'a Failure,
}

pub fn write(class: &Class, summary: &Summary, file: &mut impl Write) -> io::Result<()> {
    let example = |(index, group): (usize, &Group)| {
        let shown = (index < MAX_EXAMPLES).then(|| class.mark(group.members[0].index));
        Ok(shown
            .transpose()?
            .and_then(|mark| mark.outcome.ok()?.failure))
    };
    let examples = summary.shared_mistakes().enumerate().map(example);
    let examples = examples.collect::<io::Result<Vec<_>>>()?;
    let top = Top {
        spec: visible(&class.grading.spec),
        method: method(class),
        script_hash: base64::prelude::BASE64_STANDARD.encode(Sha256::digest(SCRIPT)),
        summary,
        bars: bars(&summary.scores),
        mistakes: summary.shared_mistakes().zip(examples).collect(),
    };
    top.write_into(file)?;
    for mark in class.marks() {
        let mark = &mark?;
        let failure = mark
            .outcome
            .as_ref()
            .ok()
            .and_then(|outcome| outcome.failure.as_ref());
        Row { mark, failure }.write_into(file)?;
    }
    writeln!(
        file,
        "</tbody></table></section></main>\n<script>{SCRIPT}</script>\n</body></html>"
    )
}

fn method(class: &Class) -> String {
    let grading = class.grading;
    let tests = counted(grading.tests, "test");
    let scoring = match grading.conditions.scoring {
        Scoring::Share => format!("The score is the share of {tests} passed."),
        Scoring::PassFail => format!("A submission scores only if it passes all of {tests}."),
    };
    match grading.shard {
        Shard::WHOLE => scoring,
        shard => format!("{scoring} This is only shard {shard} of the class."),
    }
}

/// Ten tenths, and one more for full marks.
fn bars(scores: &[f64]) -> Vec<Bar> {
    let mut counts = [0; 11];
    for score in scores {
        counts[percent(*score) as usize / 10] += 1;
    }
    let tallest = counts.into_iter().max().unwrap_or(0).max(1);
    let bar = |(tenth, count): (usize, usize)| Bar {
        label: match tenth {
            10 => "100".into(),
            _ => format!("{}–{}", tenth * 10, tenth * 10 + 9),
        },
        count,
        height: (count * 100).div_ceil(tallest),
    };
    counts.into_iter().enumerate().map(bar).collect()
}

impl Top<'_> {
    fn lone_mistakes(&self) -> usize {
        self.summary.mistakes.len() - self.mistakes.len()
    }

    fn lone_submissions(&self) -> String {
        counted(self.lone_mistakes(), "submission")
    }
}

impl<'a> Explanation<'a> {
    fn of(failure: &'a Failure) -> Self {
        Self { failure }
    }
}

/// The stretches of a sentence, each with whether it stands between backticks.
fn stretches(sentence: &str) -> Vec<(bool, &str)> {
    // With an odd number, one of them is a program's own.
    if sentence.matches('`').count() % 2 == 1 {
        return vec![(false, sentence)];
    }
    [false, true]
        .into_iter()
        .cycle()
        .zip(sentence.split('`'))
        .collect()
}

fn segments(line: &Line) -> impl Iterator<Item = (&'static str, &Segment)> {
    line.0.iter().map(|segment| {
        let class = match segment.role {
            Role::Output => "output",
            Role::Symbol => "symbol",
            Role::Typed => "typed",
            Role::Note => "note",
        };
        (class, segment)
    })
}

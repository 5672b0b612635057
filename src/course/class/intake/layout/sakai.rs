//! Sakai: `LAST, FIRST(USER)/Submission attachment(s)/`, among the platform's notes and the
//! instructor's feedback. Without folders, the parts of a path are joined by underscores.

use std::sync::LazyLock;

use regex::Regex;

use super::{Layout, Reader, Share, grouped};
use crate::course::class::intake::Submission;
use crate::course::class::intake::item::Item;
use crate::course::class::intake::naming::{fixed, is_plain};
use crate::diagnostic::wording::series;

const TIMESTAMP: &str = "timestamp.txt";
const NOTES: [&str; 4] = [
    TIMESTAMP,
    "comments.txt",
    "feedbackText.html",
    "members.txt",
];
const TABLES: [&str; 3] = ["grades.csv", "grades.xls", "grades.xlsx"];

static USER: LazyLock<Regex> = LazyLock::new(|| fixed(r"^[^()]*\(([^()]+)\)$"));
static FLAT: LazyLock<Regex> = LazyLock::new(|| fixed(r"(?s)^(.+?,.*?\([^()]+\))_+(.+)$"));
static ATTACHMENTS: LazyLock<Regex> =
    LazyLock::new(|| fixed(r"(?i)^submission[ _]attachment\(s\)_?"));
/// The folder's name is in the instructor's language.
static FEEDBACK: LazyLock<Regex> = LazyLock::new(|| {
    fixed(r"(?i)feedback|comm?ent[aá]|r[eé]troa|correc|r[uü]ckmeld|フィードバック|反馈")
});

pub fn is_submission(item: &Item) -> bool {
    let has = |fits: &dyn Fn(&str) -> bool| {
        (item.entries.iter()).any(|entry| entry.path.get(1).is_some_and(|name| fits(name)))
    };
    has(&|name| ATTACHMENTS.is_match(name))
        || item.name.ends_with(')') && has(&|name| name == TIMESTAMP)
        || flat(item).is_some_and(|(_, rest)| ATTACHMENTS.is_match(rest))
}

/// The student, and the rest of the name.
fn flat(item: &Item) -> Option<(&str, &str)> {
    let parts = FLAT.captures(&item.name).filter(|_| !item.is_folder())?;
    let (_, [student, rest]) = parts.extract();
    Some((student, rest))
}

pub fn read(reader: &Reader, items: &[Item]) -> Share {
    let is_named = reader.layout == Layout::Sakai;
    if !is_named && !items.iter().any(is_submission) {
        return Share::default();
    }
    let is_students = |item: &&Item| item.name.ends_with(')') || is_submission(item) || is_named;
    let folders = items.iter().filter(|item| item.is_folder());
    let mut all: Vec<_> = folders.filter(is_students).map(from_folder).collect();
    let files = items.iter().filter_map(|item| Some((item, flat(item)?)));
    for (name, files) in grouped(files, |(_, (name, _))| *name) {
        let mut submission = named(name);
        for (item, (_, rest)) in files {
            let file = ATTACHMENTS.replace(rest, "");
            if file == rest && (NOTES.contains(&rest) || FEEDBACK.is_match(rest)) {
                submission.claim(item);
                (submission.notes).extend((!NOTES.contains(&rest)).then(|| as_feedback(rest)));
            } else {
                submission.add(item, is_plain(&file).then_some(&file));
            }
        }
        all.push(submission);
    }
    Share::of(all).setting_aside(items, |name| TABLES.contains(&name))
}

fn named(name: &str) -> Submission {
    let user = USER.captures(name).and_then(|parts| parts.get(1));
    Submission::named(name, user.map(|user| user.as_str()))
}

fn as_feedback(name: &str) -> String {
    format!("{name} was left out: it is the instructor's feedback")
}

fn from_folder(item: &Item) -> Submission {
    let mut submission = named(&item.name);
    submission.claim(item);
    let mut folders = Vec::new();
    for child in item.children() {
        let is_empty = child.is_folder() && child.children().is_empty();
        if is_empty || NOTES.contains(&&*child.name) {
            continue;
        }
        if child.is_folder() && FEEDBACK.is_match(&child.name) {
            submission.notes.push(as_feedback(&child.name));
            continue;
        }
        submission.entries.extend(child.renamed(None));
        folders.extend(child.is_folder().then_some(child.name));
    }
    if folders.len() > 1 {
        submission.doubt = Some(format!(
            "cannot tell which of {} is the student's work, and which the feedback; remove that one",
            series(folders, "and")
        ));
    }
    submission
}

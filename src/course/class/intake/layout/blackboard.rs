//! Blackboard: `TITLE_USER_attempt_TIME_FILE`, and for each attempt a receipt, `…_TIME.txt`.

use std::sync::LazyLock;

use regex::Regex;

use super::attempts::{Attempt, take_latest};
use super::{Layout, Reader, Share, canvas, grouped};
use crate::course::class::intake::Submission;
use crate::course::class::intake::entry::{Content, Entry};
use crate::course::class::intake::item::Item;
use crate::course::class::intake::naming::{fixed, is_plain};

/// The word `attempt` and the labels in a receipt are in the instructor's language.
static NAME: LazyLock<Regex> = LazyLock::new(|| {
    fixed(r"(?s)^(.+?_.+?)_([\pL\pM ]+)_([0-9]{4}(?:-[0-9]{2}){5})(?:\.txt|_(.+))$")
});
static PERSON: LazyLock<Regex> = LazyLock::new(|| fixed(r"^(.*?)\s*\(([^()]+)\)$"));

struct Upload<'i> {
    item: &'i Item,
    /// The title of the assignment and the user name, either of which may hold underscores.
    owner: &'i str,
    word: &'i str,
    time: &'i str,
    /// A receipt has none.
    file: Option<&'i str>,
}

impl<'i> Upload<'i> {
    fn of(item: &'i Item) -> Option<Self> {
        let parts = NAME.captures(&item.name)?;
        let [owner, word, time, file] = [1, 2, 3, 4].map(|at| Some(parts.get(at)?.as_str()));
        Some(Self {
            item,
            owner: owner?,
            word: word?,
            time: time?,
            file,
        })
    }

    /// Anybody may put a time in a name.
    fn is_evidence(&self) -> bool {
        self.file.is_none() || self.word == "attempt"
    }
}

pub fn is_submission(item: &Item) -> bool {
    Upload::of(item).is_some_and(|upload| upload.is_evidence())
}

/// On Canvas, a student's own name for a file may end like one of these.
fn is_download(items: &[Item]) -> bool {
    let (ours, others): (Vec<_>, Vec<_>) = items.iter().partition(|item| NAME.is_match(&item.name));
    let from_canvas = others.iter().filter_map(|item| canvas::id_in(&item.name));
    ours.len() > from_canvas.count() && ours.into_iter().any(is_submission)
}

pub fn read(reader: &Reader, items: &[Item]) -> Share {
    if reader.layout != Layout::Blackboard && !is_download(items) {
        return Share::default();
    }
    let students = grouped(items.iter().filter_map(Upload::of), |upload| upload.owner);
    let title = title_length(&students.keys().copied().collect::<Vec<_>>());
    let submission = |(owner, uploads): (&str, Vec<Upload>)| {
        let mut submission = Submission::named(&owner[title..], Some(&owner[title..]));
        uploads.iter().for_each(|one| submission.claim(one.item));
        let mut attempts = Vec::new();
        for (time, uploads) in grouped(&uploads, |upload| upload.time) {
            let receipt = uploads.iter().find(|upload| upload.file.is_none());
            let text = receipt.map_or(String::new(), |one| reader.text(&one.item.entries[0]));
            let receipt = Receipt::of(&text);
            if let Some((name, user)) = receipt.person(owner) {
                submission.student.name = name.into();
                submission.student.id = Some(user.into());
            }
            attempts.push(Attempt {
                time: time.into(),
                entries: receipt.entries(reader, &uploads),
            });
        }
        take_latest(reader, &attempts, &mut submission);
        // What the student typed in place of a file is in the receipt.
        if let Some(receipt) = uploads.last().filter(|_| submission.entries.is_empty()) {
            submission.entries.extend(receipt.item.renamed(None));
        }
        submission
    };
    Share::of(students.into_iter().map(submission))
}

/// Of the longest start that all have in common and that ends in an underscore.
fn title_length(owners: &[&str]) -> usize {
    let first = owners.first().copied().unwrap_or_default();
    let mut ends = first.rmatch_indices('_').map(|(at, _)| at + 1);
    let is_shared = |end: &usize| {
        (owners.iter()).all(|owner| owner.len() > *end && owner.starts_with(&first[..*end]))
    };
    ends.find(is_shared).unwrap_or(0)
}

/// What stands after the label on each line.
struct Receipt<'t>(Vec<&'t str>);

impl<'t> Receipt<'t> {
    fn of(text: &'t str) -> Self {
        let value = |line: &'t str| Some(line.split_once([':', '：'])?.1.trim());
        Self(text.lines().filter_map(value).collect())
    }

    /// The full name and the user name.
    fn person(&self, owner: &str) -> Option<(&'t str, &'t str)> {
        let (_, [name, user]) = PERSON.captures(self.0.first()?)?.extract();
        (owner.ends_with(&format!("_{user}")) && !name.is_empty()).then_some((name, user))
    }

    /// Blackboard spoils spaces and accents in a file's name, but lists the original before it.
    fn entries(&self, reader: &Reader, uploads: &[&Upload]) -> Vec<Entry> {
        let listed = || self.0.windows(2).filter(|pair| is_plain(pair[0]));
        let mut entries = Vec::new();
        for upload in uploads {
            let Some(file) = upload.file else { continue };
            let original = listed().find(|pair| pair[1] == upload.item.name);
            let name = original.map_or(file, |pair| pair[0]);
            entries.extend(upload.item.renamed(is_plain(name).then_some(name)));
        }
        // Without one of its files a program would fail, and not by the student's doing.
        let sources = listed().filter(|pair| NAME.is_match(pair[1]) && reader.is_source(pair[0]));
        let sources: Vec<_> = sources.map(|pair| pair[0]).collect();
        if sources.len() > (entries.iter().filter(|one| reader.is_source(one.name()))).count() {
            let is_missing = |name: &&&str| entries.iter().all(|entry| entry.name() != **name);
            let missing = sources.iter().find(is_missing).map(|name| Entry {
                path: vec![name.to_string()],
                content: Content::Unreadable(
                    "the receipt lists it, but the download lacks it".into(),
                ),
            });
            entries.extend(missing);
        }
        entries
    }
}

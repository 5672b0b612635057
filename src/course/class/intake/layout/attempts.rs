//! Chooses among the attempts of one student, where a platform keeps them all.

use std::collections::HashSet;

use super::Reader;
use super::code::Code;
use crate::course::class::intake::Submission;
use crate::course::class::intake::entry::{Content, Entry};
use crate::course::class::intake::naming::has_extension;

const DOCUMENTS: [&str; 10] = [
    "pdf", "doc", "docx", "odt", "rtf", "md", "pptx", "png", "jpg", "jpeg",
];

pub struct Attempt {
    /// As the platform wrote it.
    pub time: String,
    pub entries: Vec<Entry>,
}

/// A file of some attempt.
struct Part<'a> {
    time: &'a str,
    entry: &'a Entry,
    code: Code,
}

/// Fills a submission from the latest of the attempts, which come in the order of time.
/// Students also hand in a report by itself, or a program file by file; neither costs a mark.
pub fn take_latest(reader: &Reader, attempts: &[Attempt], submission: &mut Submission) {
    let has_work =
        |attempt: &Attempt| (attempt.files()).any(|entry| !has_extension(entry.name(), &DOCUMENTS));
    let Some(counting) = (attempts.iter().rposition(has_work)).or(attempts.len().checked_sub(1))
    else {
        return;
    };
    let (earlier, latest) = (&attempts[..counting], &attempts[counting]);
    submission.entries.extend(latest.entries.iter().cloned());
    let borrowed = missing_parts(reader, latest, earlier);
    for attempt in earlier {
        let own = borrowed.iter().filter(|part| part.time == attempt.time);
        let names: Vec<_> = own.map(|part| part.entry.shown()).collect();
        let but = match &names[..] {
            [] => String::new(),
            _ => format!(", but for {}, which that one lacks", names.join(", ")),
        };
        submission.notes.push(format!(
            "the attempt of {} was left out, since that of {} is later{but}",
            attempt.time, latest.time
        ));
    }
    for attempt in &attempts[counting + 1..] {
        submission.notes.push(format!(
            "the later attempt of {} was left out, since it has no program among its files",
            attempt.time
        ));
    }
    (submission.entries).extend(borrowed.iter().map(|part| part.entry.clone()));
}

/// The earlier files without which the latest attempt is no whole program.
fn missing_parts<'a>(
    reader: &Reader,
    latest: &'a Attempt,
    earlier: &'a [Attempt],
) -> Vec<Part<'a>> {
    if earlier.is_empty() {
        return Vec::new();
    }
    let mut seen = HashSet::new();
    let mut unseen_parts = |attempt: &'a Attempt| -> Vec<_> {
        let files = attempt.files().filter(|entry| seen.insert(&entry.path));
        let part = |entry: &'a Entry| Part {
            time: &attempt.time,
            entry,
            code: Code::of(reader, entry.name(), entry),
        };
        files.map(part).collect()
    };
    let mut taken = unseen_parts(latest);
    let own = taken.len();
    let mut spare: Vec<_> = earlier.iter().rev().flat_map(unseen_parts).collect();

    // If only modules were handed in again, the file that uses them is still the program.
    let names = taken.iter().map(|part| part.entry.name());
    let programs: Vec<_> = names.filter(|name| reader.may_hold_program(name)).collect();
    let user = (spare.iter()).position(|part| programs.iter().all(|name| part.code.needs(name)));
    if let Some(user) = user.filter(|_| !programs.is_empty()) {
        taken.push(spare.remove(user));
    }
    let mut next = 0;
    while let Some(Part { code, .. }) = taken.get(next) {
        let needed: Vec<_> = (spare.extract_if(.., |part| code.needs(part.entry.name()))).collect();
        taken.extend(needed);
        next += 1;
    }
    taken.split_off(own)
}

impl Attempt {
    fn files(&self) -> impl Iterator<Item = &Entry> {
        (self.entries.iter()).filter(|entry| !matches!(entry.content, Content::Folder))
    }
}

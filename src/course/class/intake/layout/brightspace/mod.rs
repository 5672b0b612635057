//! Brightspace: `USER-FOLDER - NAME - DATE`, as a folder or followed by ` - FILE`, for every upload.

mod date;

use std::sync::LazyLock;

use regex::Regex;

use self::date::Moment;
use super::attempts::{Attempt, take_latest};
use super::{Reader, Share, grouped};
use crate::course::class::intake::Submission;
use crate::course::class::intake::item::Item;
use crate::course::class::intake::naming::{fixed, is_plain, stem};
use crate::diagnostic::wording::series;

const SEPARATOR: &str = " - ";

static NUMBERS: LazyLock<Regex> = LazyLock::new(|| fixed(r"(?s)^([0-9]+)-[0-9]+ ?- (.+)$"));
/// A year, and later a time of day.
static DATE: LazyLock<Regex> = LazyLock::new(|| fixed(r"20[0-9]{2}.*[^0-9].*[0-9]{2}"));

struct Upload<'i> {
    item: &'i Item,
    id: &'i str,
    /// That of a group is followed by that of the member who uploaded.
    names: Vec<&'i str>,
    date: &'i str,
    file: Option<String>,
}

impl<'i> Upload<'i> {
    fn of(item: &'i Item) -> Option<Self> {
        let (_, [id, rest]) = NUMBERS.captures(&item.name)?.extract();
        let parts: Vec<_> = rest.split(SEPARATOR).collect();
        let at = (1..parts.len()).find(|at| DATE.is_match(parts[*at]))?;
        let file = Some(parts[at + 1..].join(SEPARATOR)).filter(|file| is_plain(file));
        let has_extension = at + 1 == parts.len() && !item.is_folder();
        Some(Self {
            item,
            id,
            names: parts[..at].to_vec(),
            date: if has_extension {
                stem(parts[at])
            } else {
                parts[at]
            },
            file,
        })
    }
}

pub fn is_submission(item: &Item) -> bool {
    Upload::of(item).is_some()
}

pub fn read(reader: &Reader, items: &[Item]) -> Share {
    let students = grouped(items.iter().filter_map(Upload::of), |upload| upload.id);
    let submissions = (students.iter()).map(|(id, uploads)| submission(reader, id, uploads));
    Share::of(submissions).setting_aside(items, |name| name.eq_ignore_ascii_case("index.html"))
}

fn submission(reader: &Reader, id: &str, uploads: &[Upload]) -> Submission {
    let names = &uploads[0].names;
    let is_shared =
        |length: &usize| (uploads.iter()).all(|one| one.names.starts_with(&names[..*length]));
    let length = (1..=names.len()).rfind(is_shared).unwrap_or(1);
    let mut submission = Submission::named(&names[..length].join(SEPARATOR), Some(id));
    uploads.iter().for_each(|one| submission.claim(one.item));

    let by_date = grouped(uploads, |upload| (Moment::of(upload.date), upload.date));
    let moments = || by_date.keys().map(|(moment, _)| moment);
    if by_date.len() > 1 && (moments().any(Option::is_none) || super::has_repeats(moments())) {
        let dates = series(by_date.keys().map(|(_, date)| format!("`{date}`")), "and");
        submission.doubt = Some(format!(
            "cannot tell which of the uploads of {dates} is the latest; remove the others"
        ));
        return submission;
    }
    let attempt = |((_, date), uploads): ((_, &str), Vec<&Upload>)| Attempt {
        time: date.into(),
        entries: (uploads.iter())
            .flat_map(|upload| upload.item.renamed(upload.file.as_deref()))
            .collect(),
    };
    let attempts: Vec<_> = by_date.into_iter().map(attempt).collect();
    take_latest(reader, &attempts, &mut submission);
    submission
}

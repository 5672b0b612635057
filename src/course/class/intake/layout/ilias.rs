//! ILIAS: `LAST_FIRST_LOGIN_ID/`, perhaps inside `Team ID/`, and a spreadsheet about them all.

use std::cmp::Reverse;
use std::collections::HashSet;
use std::sync::LazyLock;

use regex::Regex;

use super::{Layout, Reader, Share, grouped, has_repeats, superseded};
use crate::course::class::intake::Submission;
use crate::course::class::intake::item::Item;
use crate::course::class::intake::naming::{fixed, has_extension, is_plain};

static PERSON: LazyLock<Regex> = LazyLock::new(|| fixed(r"^[^0-9]+_[^0-9]*_.+_([0-9]+)$"));
static TEAM: LazyLock<Regex> =
    LazyLock::new(|| fixed(r"(?i)^(?:team|[eé]quipe|equipo)[ _]([0-9]+)$"));
static REPEAT: LazyLock<Regex> =
    LazyLock::new(|| fixed(r"^(.+)[ _][(_]([0-9]{1,3})[)_](\.[^.]+)$"));
static LATE: LazyLock<Regex> =
    LazyLock::new(|| fixed(r"(?i)^(?:late[ _]submission|versp.{1,2}tete[ _]abgabe)[ _]-[ _]"));

fn id_of<'i>(form: &Regex, item: &'i Item) -> Option<&'i str> {
    let parts = form.captures(&item.name).filter(|_| item.is_folder())?;
    Some(parts.get(1)?.as_str())
}

fn is_team(item: &Item) -> bool {
    id_of(&TEAM, item).is_some() && {
        let members = item.children();
        !members.is_empty() && members.iter().all(|one| id_of(&PERSON, one).is_some())
    }
}

fn is_spreadsheet(name: &str) -> bool {
    has_extension(name, &["xlsx", "xls"])
}

/// Such names may be anybody's, so it takes the spreadsheet, a team or a late file as well.
pub fn is_download(items: &[Item], layout: Layout) -> bool {
    let people = items.iter().filter(|item| id_of(&PERSON, item).is_some());
    let people: Vec<_> = people.collect();
    let mut files = people.iter().flat_map(|item| &item.entries);
    let folders = items.iter().filter(|item| item.is_folder()).count();
    let has_evidence = 2 * people.len() > folders
        && (items.iter().any(|item| is_spreadsheet(&item.name))
            || files.any(|entry| LATE.is_match(entry.name())));
    items.iter().any(is_team) || has_evidence || layout == Layout::Ilias && !people.is_empty()
}

pub fn read(reader: &Reader, items: &[Item]) -> Share {
    if !is_download(items, reader.layout) {
        return Share::default();
    }
    Share::of(items.iter().filter_map(submission)).setting_aside(items, is_spreadsheet)
}

fn submission(item: &Item) -> Option<Submission> {
    let team = id_of(&TEAM, item).filter(|_| is_team(item));
    let mut submission = Submission::named(&item.name, Some(team.or(id_of(&PERSON, item))?));
    submission.add(item, None);
    if team.is_some() {
        // Each member's uploads have a folder, but together they are one program.
        let members = item.children();
        let pooled: Vec<_> = members.iter().flat_map(|one| one.renamed(None)).collect();
        if !has_repeats(pooled.iter().map(|entry| &entry.path)) {
            submission.entries = pooled;
        }
    }
    keep_latest_uploads(&mut submission);
    Some(submission)
}

/// ILIAS puts a warning before the name of a late file, and ` (2)` after a name that it has had.
fn keep_latest_uploads(submission: &mut Submission) {
    let mut uploads = Vec::new();
    for mut entry in std::mem::take(&mut submission.entries) {
        let shown = entry.shown();
        let name = LATE.replace(entry.name(), "").into_owned();
        let is_late = name != entry.name() && is_plain(&name);
        if is_late {
            entry.rename(name);
        }
        submission.student.late |= is_late;
        uploads.push(((1, is_late), shown, entry));
    }
    let paths: HashSet<_> = uploads
        .iter()
        .map(|(.., entry)| entry.path.clone())
        .collect();
    for ((count, _), _, entry) in &mut uploads {
        if let Some((_, [stem, number, end])) = REPEAT.captures(entry.name()).map(|it| it.extract())
        {
            let (mut first, number) = (entry.clone(), number.parse().unwrap_or(1));
            first.rename(format!("{stem}{end}"));
            if paths.contains(&first.path) {
                (*count, *entry) = (number, first);
            }
        }
    }
    uploads.sort_by_key(|(order, ..)| Reverse(*order));
    for versions in grouped(uploads, |(.., entry)| entry.path.clone()).into_values() {
        let (_, later, entry) = &versions[0];
        submission.entries.push(entry.clone());
        let earlier = versions[1..]
            .iter()
            .map(|(_, file, _)| superseded(file, later));
        submission.notes.extend(earlier);
    }
}

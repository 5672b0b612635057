//! Looks through the folders and archives that are wrapped around a whole class.

use std::collections::BTreeSet;
use std::path::Path;

use super::download::{Download, spooled};
use super::entry::{Content, Entry};
use super::item::Item;
use super::layout::{Layout, has_student};
use super::naming::stem;
use crate::process::{Settings, ignored_files};

const MAX_WRAPPERS: usize = 8;

/// Names that the files of one program have, and students do not.
const PARTS_OF_A_PROGRAM: [&str; 9] = [
    "main", "__main__", "index", "app", "src", "cargo", "makefile", "include", "solution",
];

/// Also gives the path of the wrappers, if there are any.
pub fn look_through(
    download: Download,
    entries: Vec<Entry>,
    layout: Layout,
    settings: &Settings,
) -> (Download, Vec<Entry>, Option<String>) {
    let (mut archive, mut inside, mut wrappers) = (None, entries.clone(), Vec::new());
    let is_from_platform = |entries: &[Entry], wrappers: &[String]| {
        has_student(&Item::all_of(entries), layout, !wrappers.is_empty())
    };
    while wrappers.len() < MAX_WRAPPERS
        && let Some(name) = only_candidate(&inside, settings)
        && !is_from_platform(&inside, &wrappers)
    {
        if let [only] = &inside[..]
            && only.path.len() == 1
            && only.is_archive()
            && let Some((inner, entries)) = opened(archive.as_ref().unwrap_or(&download), only)
        {
            (archive, inside) = (Some(inner), entries);
        } else if !open_folder(&mut inside, &name) {
            break;
        }
        wrappers.push(name);
    }
    if wrappers.is_empty() || !(is_class(&inside, settings) || is_from_platform(&inside, &wrappers))
    {
        return (download, entries, None);
    }
    (
        archive.unwrap_or(download),
        inside,
        Some(wrappers.join("/")),
    )
}

/// Whether this entry, or the folder at the top that it is in, could be somebody's program.
fn may_be_program(entry: &Entry, settings: &Settings) -> bool {
    entry.path.len() > 1
        || matches!(entry.content, Content::Folder)
        || entry.is_archive()
        || settings.is_source(Path::new(entry.name()))
        || entry.is_file() && stem(entry.name()) == entry.name()
}

fn candidates<'e>(entries: &'e [Entry], settings: &Settings) -> BTreeSet<&'e str> {
    let programs = entries
        .iter()
        .filter(|entry| may_be_program(entry, settings));
    programs.map(|entry| entry.path[0].as_str()).collect()
}

fn only_candidate(entries: &[Entry], settings: &Settings) -> Option<String> {
    let names = candidates(entries, settings);
    let name = names.first().filter(|_| names.len() == 1)?;
    Some(name.to_string())
}

/// Puts what is in a folder in its place, if anything is. Stray files beside it stay.
fn open_folder(entries: &mut Vec<Entry>, name: &str) -> bool {
    if !entries.iter().any(|entry| entry.path.len() > 1) {
        return false;
    }
    for entry in entries.iter_mut().filter(|entry| entry.path[0] == name) {
        entry.path.remove(0);
    }
    entries.retain(|entry| !entry.path.is_empty());
    entries.sort_by(|a, b| a.path.cmp(&b.path));
    true
}

/// Whether these are the submissions of several students, rather than the files of one.
fn is_class(entries: &[Entry], settings: &Settings) -> bool {
    let names = candidates(entries, settings);
    let is_part = |name: &&str| PARTS_OF_A_PROGRAM.contains(&&*stem(name).to_lowercase());
    // A few files may be one program; many are a class, whatever one of them is called.
    let is_one_program = names.len() < 2 || names.len() <= 5 && names.iter().any(is_part);
    !is_one_program
}

fn opened(download: &Download, archive: &Entry) -> Option<(Download, Vec<Entry>)> {
    let bytes = download
        .read(archive, ignored_files::MAX_MEGABYTES << 20)
        .ok()??;
    Download::open_class(spooled(&bytes).ok()?, archive.name()).ok()
}

//! Lets a source find a file under a name that works on the student's machine, and not as it is here.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::path::{Component, Path, PathBuf};
use std::sync::LazyLock;

use regex::Regex;

use super::entry::Entry;
use super::furniture::Alias;
use crate::process::file::{File, folded};
use crate::process::lack::is_header;

/// `standard` names belong to the language's library, and `provided` ones to the course's files.
pub fn find<'p>(
    files: &[File],
    entry: &Entry,
    standard: &[&str],
    provided: impl Iterator<Item = &'p Path>,
) -> Vec<Alias> {
    let mut aliases = misspelt(files, entry, standard);
    // They were put at the top of the sources, before it was known which of those is the program.
    for name in provided {
        let Some(file) = files
            .iter()
            .find(|file| file.is_provided && file.is_called(name))
        else {
            continue;
        };
        for folder in [files[entry.main].folder(), &entry.root] {
            aliases.insert(folder.join(name), file.name.clone());
        }
    }
    // IDEs start a program in its own folder, or at the top of the project.
    let data = files
        .iter()
        .filter(|file| !file.is_vendored() && !entry.language.owns(&file.name));
    for file in data {
        if let Ok(beside_main) = file.name.strip_prefix(files[entry.main].folder()) {
            aliases
                .entry(entry.root.join(beside_main))
                .or_insert_with(|| file.name.clone());
        }
    }
    let is_taken = |name: &Path| {
        files
            .iter()
            .any(|file| file.name.starts_with(name) || name.starts_with(&file.name))
    };
    (aliases.into_iter().filter(|(name, _)| !is_taken(name)))
        .map(|(name, target)| Alias { name, target })
        .collect()
}

/// Quoted names that match a file but for letter case, accents or backslashes, and headers that
/// a project's settings would have found in another folder.
fn misspelt(files: &[File], entry: &Entry, standard: &[&str]) -> BTreeMap<PathBuf, PathBuf> {
    static QUOTED: LazyLock<Regex> = LazyLock::new(|| {
        Regex::new(r#"(\b(?:include|require|require_relative|import|from)\b[ (]*)?["']([^"'\n\x00]{1,200})["']"#)
            .expect("the pattern is fixed and valid")
    });
    let own = || files.iter().filter(|file| !file.is_vendored());
    let by_name: HashMap<_, _> = own().map(|file| (folded(&file.name), file)).collect();
    // A path may be put together from its parts, as by `os.path.join`.
    let mut by_part: HashMap<_, BTreeSet<_>> = HashMap::new();
    for path in own().flat_map(|file| file.name.ancestors()) {
        let part = path.file_name().map(|part| folded(part.as_ref()));
        by_part.entry(part).or_default().insert(path);
    }
    let mut aliases = BTreeMap::new();
    for file in own().filter(|file| entry.language.owns(&file.name) || is_header(&file.name)) {
        for found in QUOTED.captures_iter(&file.text()) {
            let (is_import, spelt) = (found.get(1).is_some(), &found[2]);
            // The standard `time.h` is not the student's `Time.h`.
            if is_import && standard.contains(&spelt.split('.').next().unwrap_or(spelt)) {
                continue;
            }
            let namesakes = by_part
                .get(&Some(folded(spelt.as_ref())))
                .filter(|_| !is_import && !spelt.contains('/'));
            for path in namesakes.into_iter().flatten() {
                aliases.insert(path.with_file_name(spelt), path.to_path_buf());
            }
            let base = if is_import {
                file.folder()
            } else {
                &entry.root
            };
            let extension = file.name.extension().unwrap_or_default().display();
            let implied = is_import.then(|| format!("{spelt}.{extension}"));
            for spelt in [spelt].into_iter().chain(implied.as_deref()) {
                let Some(name) = joined(base, Path::new(spelt)) else {
                    continue;
                };
                let elsewhere = || {
                    let spelt =
                        Some(Path::new(spelt)).filter(|spelt| is_import && is_header(spelt))?;
                    let mut namesakes = own().filter(|other| other.is_called(spelt));
                    namesakes.next().filter(|_| namesakes.next().is_none())
                };
                let meant = joined(&folded(base), &folded(Path::new(spelt)));
                let target = meant
                    .and_then(|meant| by_name.get(&meant).copied())
                    .or_else(elsewhere);
                aliases.extend(target.map(|target| (name, target.name.clone())));
            }
        }
    }
    aliases
}

/// Without `.` and `..`, unless it leaves the submission.
fn joined(base: &Path, path: &Path) -> Option<PathBuf> {
    let mut joined = base.to_owned();
    for part in path.components() {
        match part {
            Component::Normal(name) => joined.push(name),
            Component::CurDir => {}
            Component::ParentDir => joined.pop().then_some(())?,
            Component::RootDir | Component::Prefix(_) => return None,
        }
    }
    Some(joined)
}

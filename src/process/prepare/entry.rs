//! Decides what language a submission is in, and which file starts it.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::submission::File;
use super::{BuildError, extension, known_extensions};
use crate::process::language::Language;
use crate::process::settings::Settings;

/// Where a program starts. Files are given by their index.
pub struct Entry {
    pub language: Arc<Language>,
    /// The main file, or the project file.
    pub main: usize,
    /// The main file and all that are compiled with it.
    pub sources: Vec<usize>,
    /// The folder that the build runs in.
    pub root: PathBuf,
}

pub fn find(files: &[File], shown: &Path, settings: &Settings) -> Result<Entry, BuildError> {
    if let Some(project) = find_project(files, settings) {
        return Ok(project);
    }
    let sources: Vec<Candidate<'_>> = (files.iter().enumerate())
        .filter(|(_, file)| !file.is_vendored())
        .filter_map(|(index, file)| {
            Some(Candidate {
                index,
                file,
                language: settings.languages.of_extension(&extension(&file.name))?,
            })
        })
        .collect();
    let mut mains = sources.clone();
    narrow(&mut mains, Candidate::can_start);
    narrow(&mut mains, |one| !one.is_test());
    // A script beside a compiled program is there to build or run it.
    narrow(&mut mains, |one| one.language.main.is_some());
    narrow(&mut mains, Candidate::has_main_name);
    if mains.len() > 1 {
        let others = mains.clone();
        narrow(&mut mains, |one| {
            !others
                .iter()
                .any(|other| other.wraps(one) && one.language.name == other.language.name)
        });
        narrow(&mut mains, |one| {
            !others
                .iter()
                .any(|other| one.wraps(other) && one.language.name != other.language.name)
        });
    }
    let depth = |one: &Candidate<'_>| one.file.name.iter().count();
    let least = mains.iter().map(depth).min();
    narrow(&mut mains, |one| Some(depth(one)) == least);
    let shown = shown.display();
    match mains[..] {
        [] => Err(BuildError::Unusable(format!(
            "{shown} holds no source file ({})",
            known_extensions(settings)
        ))),
        [main] => Ok(main.into_entry(&sources)),
        _ => {
            let names: Vec<_> = mains
                .iter()
                .take(8)
                .map(|one| one.file.name.display().to_string())
                .collect();
            Err(BuildError::Unusable(format!(
                "{shown} holds several programs ({}); name one file, or call the one to start `main`",
                names.join(", ")
            )))
        }
    }
}

fn find_project(files: &[File], settings: &Settings) -> Option<Entry> {
    let projects = files
        .iter()
        .enumerate()
        .filter(|(_, file)| !file.is_vendored())
        .filter_map(|(main, file)| {
            let name = file.name.file_name()?.to_str()?;
            let language = settings
                .languages
                .iter()
                .find(|row| row.project_file.as_deref() == Some(name))?;
            let root = file.name.parent()?.to_owned();
            let is_source = |file: &File| {
                file.name.starts_with(&root) && language.has_extension(&extension(&file.name))
            };
            let sources = (0..files.len())
                .filter(|&index| is_source(&files[index]))
                .collect();
            Some(Entry {
                language: Arc::clone(language),
                main,
                sources,
                root,
            })
        });
    projects.min_by_key(|project| project.root.iter().count())
}

/// Keeps the candidates that pass, unless none does.
fn narrow<'a>(candidates: &mut Vec<Candidate<'a>>, passes: impl Fn(&Candidate<'a>) -> bool) {
    if candidates.len() > 1 && candidates.iter().any(&passes) {
        candidates.retain(passes);
    }
}

#[derive(Clone, Copy)]
struct Candidate<'a> {
    index: usize,
    file: &'a File,
    language: &'a Arc<Language>,
}

impl Candidate<'_> {
    fn stem(&self) -> String {
        self.file
            .name
            .file_stem()
            .unwrap_or_default()
            .to_string_lossy()
            .into_owned()
    }

    fn can_start(&self) -> bool {
        self.language.can_start(&self.file.bytes)
    }

    fn is_in_tests(&self) -> bool {
        self.file
            .name
            .iter()
            .any(|part| part == "test" || part == "tests")
    }

    fn is_test(&self) -> bool {
        let stem = self.stem();
        self.is_in_tests()
            || stem.starts_with("test_")
            || ["_test", ".test", "Test", "Tests"]
                .iter()
                .any(|end| stem.ends_with(end))
    }

    fn has_main_name(&self) -> bool {
        let stem = self.stem();
        stem.eq_ignore_ascii_case("main")
            || self
                .language
                .main_names
                .iter()
                .any(|name| stem.eq_ignore_ascii_case(name))
    }

    /// Whether this file imports, includes or runs the other.
    fn wraps(&self, other: &Self) -> bool {
        const VERBS: [&str; 5] = ["import", "from", "require", "source", "include"];
        let (stem, name) = (
            other.stem(),
            other
                .file
                .name
                .file_name()
                .unwrap_or_default()
                .to_string_lossy(),
        );
        let mentions = |line: &str| {
            let words = || line.split(|c: char| !c.is_alphanumeric() && c != '_' && c != '-');
            let is_comment = ["# ", "//"]
                .iter()
                .any(|start| line.trim_start().starts_with(start));
            !is_comment
                && words().any(|word| word == stem)
                && (line.contains(&*name) || words().any(|word| VERBS.contains(&word)))
        };
        self.index != other.index
            && String::from_utf8_lossy(&self.file.bytes)
                .lines()
                .any(mentions)
    }

    fn into_entry(self, all: &[Self]) -> Entry {
        let mixes_in = |host: &Self, guest: &Self| {
            host.language
                .also_compiles
                .contains(&extension(&guest.file.name))
        };
        let host = all
            .iter()
            .find(|other| mixes_in(other, &self) && !other.can_start())
            .unwrap_or(&self);
        // Two classes may both have a `main`, but two object files may not.
        let clashes = |other: &Self| {
            let is_twin = other.file.name.file_name() == self.file.name.file_name();
            if self.language.java_classes {
                is_twin || other.is_test()
            } else {
                other.can_start() || other.is_in_tests() && !self.is_in_tests()
            }
        };
        let belongs = |other: &&Self| {
            other.index == self.index
                || (other.language.name == host.language.name || mixes_in(host, other))
                    && !clashes(other)
        };
        // An archive often wraps the whole submission in one more folder.
        let mut root = self.file.name.parent().unwrap_or(Path::new("")).to_owned();
        while !all.iter().all(|other| other.file.name.starts_with(&root)) || root.ends_with("src") {
            root.pop();
        }
        Entry {
            language: Arc::clone(host.language),
            main: self.index,
            sources: all
                .iter()
                .filter(belongs)
                .map(|other| other.index)
                .collect(),
            root,
        }
    }
}

//! Ranks the files that could start a submission, and says what is built with each.

use std::path::PathBuf;
use std::sync::{Arc, LazyLock};

use regex::bytes::Regex;

use crate::process::file::{File, extension};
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

pub fn sources<'a>(files: &'a [File], settings: &'a Settings) -> Vec<SourceFile<'a>> {
    let source = |(index, file): (usize, &'a File)| {
        let language = settings.languages.of_file(&file.name)?;
        (!file.is_vendored()).then_some(SourceFile {
            index,
            file,
            language,
        })
    };
    files.iter().enumerate().filter_map(source).collect()
}

/// The deepest folder that holds them all.
pub fn common_folder(sources: &[SourceFile<'_>]) -> PathBuf {
    let mut folder = sources
        .first()
        .map(|first| first.file.folder().to_owned())
        .unwrap_or_default();
    while !sources.iter().all(|one| one.file.name.starts_with(&folder)) {
        folder.pop();
    }
    folder
}

/// Those that might be the program.
pub fn startable<'a>(sources: &[SourceFile<'a>]) -> Vec<SourceFile<'a>> {
    let own = || sources.iter().filter(|one| !one.file.is_provided);
    // A program of the course's is a candidate only as a driver for the student's code.
    let is_driver = |one: &SourceFile<'_>| {
        own().any(|other| one.names(other))
            || own().all(|other| !other.can_start() && other.language.name == one.language.name)
    };
    let mut mains = sources.to_vec();
    mains.retain(|one| !one.file.is_provided || one.can_start() && is_driver(one));
    narrow(&mut mains, SourceFile::can_start);
    narrow(&mut mains, |one| !one.is_test());
    mains
}

/// Those that conventions rank highest.
pub fn preferred(mut mains: Vec<SourceFile<'_>>) -> Vec<SourceFile<'_>> {
    narrow(&mut mains, |one| !one.file.is_provided);
    // A script beside a compiled program is there to build or run it.
    narrow(&mut mains, |one| one.language.main.is_some());
    narrow(&mut mains, SourceFile::has_main_name);
    if mains.len() > 1 {
        let others = mains.clone();
        narrow(&mut mains, |one| {
            !others.iter().any(|other| other.wraps(one))
        });
        narrow(&mut mains, |one| {
            !others.iter().any(|other| one.launches(other))
        });
    }
    nearest_the_top(mains)
}

pub fn nearest_the_top(mut sources: Vec<SourceFile<'_>>) -> Vec<SourceFile<'_>> {
    let least = sources.iter().map(SourceFile::depth).min();
    sources.retain(|one| Some(one.depth()) == least);
    sources
}

/// The sources that look like earlier versions or copies of others: `old/ops.c`, or `ops - Copy.c`.
pub fn leftovers(files: &[File], entry: &Entry) -> Vec<usize> {
    let main = &files[entry.main];
    let distance = |file: &File| {
        (
            file.folder() != main.folder(),
            file.name.iter().count(),
            file.stem().len(),
        )
    };
    let is_leftover = |&&index: &&usize| {
        let file = &files[index];
        let mut others = entry.sources.iter().map(|&other| &files[other]);
        !file.is_provided
            && index != entry.main
            && others.any(|other| {
                file.stem().contains(&other.stem()) && distance(other) < distance(file)
            })
    };
    entry.sources.iter().filter(is_leftover).copied().collect()
}

pub fn project(files: &[File], settings: &Settings) -> Option<Entry> {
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
            let is_source = |file: &File| file.name.starts_with(&root) && language.owns(&file.name);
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
pub fn narrow<'a>(candidates: &mut Vec<SourceFile<'a>>, passes: impl Fn(&SourceFile<'a>) -> bool) {
    if candidates.len() > 1 && candidates.iter().any(&passes) {
        candidates.retain(passes);
    }
}

#[derive(Clone, Copy)]
pub struct SourceFile<'a> {
    pub index: usize,
    pub file: &'a File,
    language: &'a Arc<Language>,
}

impl SourceFile<'_> {
    pub fn depth(&self) -> usize {
        self.file.name.iter().count()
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
        let stem = self.file.stem();
        self.is_in_tests()
            || stem.starts_with("test_")
            || ["_test", ".test", "Test", "Tests"]
                .iter()
                .any(|end| stem.ends_with(end))
    }

    fn has_main_name(&self) -> bool {
        let stem = self.file.stem();
        stem.eq_ignore_ascii_case("main")
            || self
                .language
                .main_names
                .iter()
                .any(|name| stem.eq_ignore_ascii_case(name))
    }

    /// Whether this file imports or includes the other.
    pub fn wraps(&self, other: &Self) -> bool {
        self.language.name == other.language.name && self.refers_to(other)
    }

    /// Whether this file is a script that starts the other, which is in another language.
    pub fn launches(&self, other: &Self) -> bool {
        self.language.name != other.language.name && self.refers_to(other)
    }

    /// Whether the other's name, as that of a module or a class, stands anywhere in this file.
    fn names(&self, other: &Self) -> bool {
        let (stem, text) = (other.file.stem(), self.file.text());
        let mut words = text.split(|c: char| !c.is_alphanumeric() && c != '_' && c != '-');
        self.refers_to(other) || self.language.java_classes && words.any(|word| word == stem)
    }

    /// Whether this file, or one that it may be built with, has something like a call that reads.
    pub fn may_read(&self, all: &[Self]) -> bool {
        static READ: LazyLock<Regex> = LazyLock::new(|| {
            Regex::new(r"(?-u)\b(?:(?:raw_)?input|prompt|get_[a-z]+|ask)\s*\(|scanf|\b(?:cin|f?gets|getchar|Scanner|interact|getContents)\b|(?i:stdin|get_?line|read_?l(?:ine|n))|System\.(?:in\b|console)|fmt\.F?[Ss]can|(?m:(?:^|while|;)\s*read\s)")
                .expect("the pattern is fixed and valid")
        });
        let is_linked =
            |other: &Self| other.language.name == self.language.name && !other.can_start();
        let mut parts = (all.iter())
            .filter(|other| other.index == self.index || self.names(other) || is_linked(other));
        parts.any(|part| READ.is_match(&part.language.without_comments(&part.file.bytes)))
    }

    fn refers_to(&self, other: &Self) -> bool {
        const VERBS: [&str; 6] = [
            "import",
            "from",
            "require",
            "require_relative",
            "source",
            "include",
        ];
        let (stem, name) = (
            other.file.stem(),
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
                && (words().any(|word| word == stem)
                    || stem.contains([' ', '.']) && line.contains(&*name))
                && (line.contains(&*name) || words().any(|word| VERBS.contains(&word)))
        };
        self.index != other.index && self.file.text().lines().any(mentions)
    }

    pub fn into_entry(self, all: &[Self]) -> Entry {
        let mixes_in = |host: &Self, guest: &Self| {
            host.language
                .also_compiles
                .contains(&extension(&guest.file.name))
        };
        let host = all
            .iter()
            .find(|other| mixes_in(other, &self) && !other.can_start() && !other.file.is_provided)
            .unwrap_or(&self);
        // Two classes may both have a `main`, but two object files may not.
        let clashes = |other: &Self| {
            let is_twin = other.file.name.file_name() == self.file.name.file_name();
            if self.language.java_classes {
                is_twin || other.is_test() || other.file.name.ends_with("module-info.java")
            } else {
                // Under a driver of the course's, a student's own `main` in C is renamed.
                let is_renamed = self.file.is_provided
                    && !other.file.is_provided
                    && other.file.is_c_or_cpp()
                    && !other.is_test();
                other.can_start() && !is_renamed || other.is_in_tests() && !self.is_in_tests()
            }
        };
        let belongs = |other: &&Self| {
            other.index == self.index
                || (other.language.name == host.language.name || mixes_in(host, other))
                    && !clashes(other)
        };
        // An archive often wraps the whole submission in one more folder.
        let mut root = common_folder(all);
        while root.ends_with("src") {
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

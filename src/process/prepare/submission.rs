//! What was handed in, with the course's files added, and the ways in which it might be started.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::entry::{self, Entry, SourceFile};
use super::furniture::{Furniture, links_to};
use super::{Prepared, Source, command, compile, known_extensions};
use crate::process::error::{BuildError, unreadable};
use crate::process::file::{self, File};
use crate::process::language::{Fill, Language};
use crate::process::settings::Settings;

pub struct Submission<'s> {
    source: Source,
    pub(in crate::process) settings: &'s Settings,
    /// `None` for a command or an executable.
    files: Option<Vec<File>>,
    /// The student's files that the course's own have replaced.
    replaced: Vec<PathBuf>,
}

/// The index of a file that may start a submission. It means nothing for a command or an executable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Main(usize);

impl<'s> Submission<'s> {
    pub fn open(source: &Source, settings: &'s Settings) -> Result<Self, BuildError> {
        settings.demand_sandbox().map_err(BuildError::Environment)?;
        let mut submission = Self {
            source: source.clone(),
            settings,
            files: None,
            replaced: Vec::new(),
        };
        if let Source::Path(path) = source {
            let metadata = fs::metadata(path).map_err(|error| unreadable(path, &error))?;
            if metadata.is_dir() || metadata.is_file() && settings.is_source(path) {
                submission.take(file::read(path, &settings.hidden)?);
            } else if !metadata.is_file() {
                let path = path.display();
                return Err(BuildError::Unusable(format!(
                    "{path} is neither a file nor a folder"
                )));
            }
        }
        Ok(submission)
    }

    /// Of files with these names and texts.
    pub(in crate::process) fn of_texts(
        texts: &BTreeMap<String, String>,
        settings: &'s Settings,
    ) -> Self {
        let file = |(name, text): (&String, &String)| File {
            name: name.into(),
            bytes: text.clone().into(),
            executable: false,
            is_provided: false,
        };
        Self {
            source: Source::Path("sample".into()),
            settings,
            files: Some(texts.iter().map(file).collect()),
            replaced: Vec::new(),
        }
    }

    /// A provided file takes the place of each of its name, or else goes beside the sources.
    fn take(&mut self, mut files: Vec<File>) {
        let top = entry::common_folder(&entry::sources(&files, self.settings));
        for provided in self.settings.provided.iter() {
            let name = top.join(&provided.name);
            let mut is_placed = false;
            for own in files
                .iter_mut()
                .filter(|own| !own.is_provided && own.is_called(&provided.name))
            {
                if own.bytes != provided.bytes {
                    self.replaced.push(own.name.clone());
                }
                let name = own
                    .name
                    .with_file_name(name.file_name().unwrap_or_default());
                *own = File {
                    name,
                    ..provided.clone()
                };
                is_placed = true;
            }
            if !is_placed {
                files.retain(|own| !own.name.starts_with(&name) && !name.starts_with(&own.name));
                files.push(File {
                    name,
                    ..provided.clone()
                });
            }
        }
        self.files = Some(files);
    }

    fn sources(&self) -> Vec<SourceFile<'_>> {
        entry::sources(self.files.as_deref().unwrap_or_default(), self.settings)
    }

    fn some(&self, mains: &[Main]) -> Vec<SourceFile<'_>> {
        let mut sources = self.sources();
        sources.retain(|source| mains.contains(&Main(source.index)));
        sources
    }

    fn entry(&self, main: Main) -> Option<Entry> {
        let project = entry::project(self.files.as_deref()?, self.settings);
        project.or_else(|| Some(self.some(&[main]).pop()?.into_entry(&self.sources())))
    }

    /// The files of the name that the instructor gave.
    fn named(&self) -> Vec<SourceFile<'_>> {
        let mut sources = self.sources();
        let name = self.settings.main.as_deref();
        sources.retain(|source| name.is_some_and(|name| source.file.is_called(name)));
        sources
    }

    /// All that might be the program.
    pub(in crate::process) fn mains(&self) -> Vec<Main> {
        let Some(files) = &self.files else {
            return vec![Main(0)];
        };
        if let Some(project) = entry::project(files, self.settings) {
            return vec![Main(project.main)];
        }
        // The course's files alone must not earn a mark.
        if self.sources().iter().all(|source| source.file.is_provided) {
            return Vec::new();
        }
        let named = Some(entry::nearest_the_top(self.named())).filter(|named| !named.is_empty());
        mains(&named.unwrap_or_else(|| entry::startable(&self.sources())))
    }

    /// Those that conventions rank highest.
    pub(in crate::process) fn preferred(&self, among: &[Main]) -> Vec<Main> {
        mains(&entry::preferred(self.some(among)))
    }

    /// The same where none reads, as when a function is never called.
    pub(in crate::process) fn least_unlikely(&self, among: &[Main]) -> Vec<Main> {
        let mut sources = self.some(among);
        entry::narrow(&mut sources, |one| !self.is_blank(Main(one.index)));
        entry::narrow(&mut sources, |one| self.mentions_reading(Main(one.index)));
        mains(&entry::preferred(sources))
    }

    /// Whether it is the student's, and no part of another program.
    pub(in crate::process) fn stands_alone(&self, main: Main) -> bool {
        let all = self.sources();
        (self.some(&[main]).iter()).all(|one| {
            !one.file.is_provided
                && !all
                    .iter()
                    .any(|other| other.wraps(one) || one.launches(other))
        })
    }

    pub(in crate::process) fn depth(&self, main: Main) -> usize {
        self.some(&[main]).iter().map(SourceFile::depth).sum()
    }

    /// Fails if it is a guess which of two files of one name belongs to the program.
    pub(in crate::process) fn demand_one_version(&self, main: Main) -> Result<(), BuildError> {
        let (Some(files), Some(entry)) = (&self.files, self.entry(main)) else {
            return Ok(());
        };
        let start = &files[entry.main];
        let is_linked_from_afar = |file: &File| {
            let is_linked = entry.sources.iter().any(|&at| files[at].name == file.name);
            is_linked && file.is_c_or_cpp() && file.folder() != start.folder()
        };
        let displaces = |far: &File, near: &File| {
            let is_left_out = entry.sources.iter().all(|&at| files[at].name != near.name);
            is_linked_from_afar(far) && is_left_out && near.folder() == start.folder()
        };
        let mut seen = BTreeMap::new();
        let mut own = self.sources();
        own.retain(|one| !one.file.is_provided && !one.file.bytes.is_empty());
        let twins = own.iter().find_map(|one| {
            let (twin, file): (&File, _) =
                (seen.insert(one.file.name.file_name(), one.file)?, one.file);
            // A driver of the course's does not say which it is to drive.
            let is_open = start.is_provided || displaces(twin, file) || displaces(file, twin);
            (is_open && twin.bytes != file.bytes)
                .then(|| [twin, file].map(|file| file.name.display()))
        });
        twins.map_or(Ok(()), |[first, second]| {
            let shown = self.shown();
            Err(BuildError::Unusable(format!(
                "{shown} holds both {first} and {second}; hand in one"
            )))
        })
    }

    pub(in crate::process) fn is_blank(&self, main: Main) -> bool {
        (self.some(&[main]).iter()).all(|one| one.file.bytes.trim_ascii().is_empty())
    }

    pub(in crate::process) fn mentions_reading(&self, main: Main) -> bool {
        (self.some(&[main]).iter()).any(|one| one.may_read(&self.sources()))
    }

    pub(in crate::process) fn language(&self, main: Main) -> Option<Arc<Language>> {
        Some(self.entry(main)?.language)
    }

    pub(in crate::process) fn name(&self, main: Main) -> Option<String> {
        match (&self.files, &self.source) {
            (Some(files), _) => Some(files[main.0].name.display().to_string()),
            (None, Source::Path(path)) => Some(path.file_name()?.display().to_string()),
            (None, Source::Command(_)) => None,
        }
    }

    pub(in crate::process) fn shown(&self) -> String {
        match &self.source {
            Source::Path(path) => path.display().to_string(),
            Source::Command(_) => "the command".into(),
        }
    }

    /// Where the submission is not taken as it was handed in, or as the instructor expects it.
    pub(in crate::process) fn notes(&self) -> Vec<String> {
        let replaced = (self.replaced.iter())
            .map(|name| format!("{} was replaced by the course's own", name.display()));
        let absent = (self.settings.main.iter())
            .filter(|_| self.sources().len() > 1 && self.named().is_empty())
            .map(|name| {
                format!(
                    "there is no {}, which should be the program",
                    name.display()
                )
            });
        replaced.chain(absent).collect()
    }

    pub(in crate::process) fn without_source(&self) -> BuildError {
        let shown = self.shown();
        BuildError::Unusable(match self.sources().is_empty() {
            true => format!(
                "{shown} holds no source file ({})",
                known_extensions(self.settings)
            ),
            false => format!("{shown} holds no source file but those that the course provides"),
        })
    }

    pub(in crate::process) fn prepare(
        &self,
        main: Main,
        fill: Option<&Fill>,
    ) -> Result<Prepared, BuildError> {
        let settings = self.settings;
        let mut prepared = match (&self.source, &self.files) {
            (Source::Command(words), _) => command::from_words(words, settings)?,
            (Source::Path(path), None) => command::from_executable(path, settings)?,
            (Source::Path(_), Some(files)) => {
                let entry = self.entry(main).ok_or_else(|| self.without_source())?;
                compile::compile(files.clone(), entry, fill, settings)?
            }
        };
        if self.files.is_none() {
            let provided = settings.provided.iter().cloned().map(Furniture::Copy);
            prepared.furniture.splice(..0, provided);
        }
        for readable in &settings.readable {
            prepared
                .furniture
                .extend(links_to(&readable.name, &readable.base));
        }
        Ok(prepared)
    }
}

fn mains(sources: &[SourceFile<'_>]) -> Vec<Main> {
    sources.iter().map(|source| Main(source.index)).collect()
}

impl Settings {
    /// Whether a file of this name is in one of the languages.
    pub fn is_source(&self, path: &Path) -> bool {
        self.languages.of_file(path).is_some()
    }
}

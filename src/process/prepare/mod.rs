//! Turns what was handed in into a command line that can be run.

mod access;
mod command;
mod compile;
mod entry;
mod java;
mod sources;
mod submission;
mod toolchain;

use std::ffi::OsString;
use std::fs;
use std::io;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

pub use command::starts_as_executable;
pub use toolchain::Toolchains;

use super::folder::Folder;
use super::language::Language;
use super::observe::Launch;
use super::settings::Settings;

/// What is to be tested.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Source {
    /// A source file, a folder of sources or an executable.
    Path(PathBuf),
    /// A program and its arguments. Relative paths start at the current folder.
    Command(Vec<OsString>),
}

/// Why there is no program to run. Messages may hold a submission's text: not safe to print raw.
#[derive(Debug, thiserror::Error)]
pub enum BuildError {
    /// The program's fault: the compiler's message, or the limit that the build broke.
    #[error("{0}")]
    Rejected(String),
    /// No program could be made out: a missing file, an unknown language, an ambiguous folder.
    #[error("{0}")]
    Unusable(String),
    /// This machine's fault: a missing toolchain, a required sandbox, a failing system call.
    #[error("{0}")]
    Environment(String),
}

impl From<io::Error> for BuildError {
    fn from(error: io::Error) -> Self {
        Self::Environment(error.to_string())
    }
}

/// A program that can be started.
#[derive(Debug)]
pub struct Prepared {
    pub launch: Launch,
    pub language: Option<Arc<Language>>,
    /// Whether `language` is only a guess from the command's name.
    pub is_command: bool,
    pub status_is_undefined: bool,
    /// The temporary folder that its sources are run from.
    pub sources: Option<PathBuf>,
    furniture: Vec<Furniture>,
    /// Holds the sources and what was built from them.
    _folder: Option<Folder>,
}

/// Something that each fresh working folder starts with.
#[derive(Debug)]
struct Furniture {
    name: PathBuf,
    original: PathBuf,
    /// If not, it is a link.
    is_copied: bool,
}

pub fn prepare(source: &Source, settings: &Settings) -> Result<Prepared, BuildError> {
    settings.demand_sandbox().map_err(BuildError::Environment)?;
    let mut prepared = match source {
        Source::Command(words) => command::from_words(words, settings)?,
        Source::Path(path) => {
            let metadata = fs::metadata(path).map_err(|error| unreadable(path, &error))?;

            if metadata.is_dir() || metadata.is_file() && settings.is_source(path) {
                compile::compile(path, settings)?
            } else if metadata.is_file() {
                command::from_executable(path, settings)?
            } else {
                return Err(BuildError::Unusable(format!(
                    "{} is neither a file nor a folder",
                    path.display()
                )));
            }
        }
    };
    for path in &settings.readable {
        prepared.furniture.extend(command::links_to(path));
    }
    Ok(prepared)
}

impl Settings {
    /// Whether a file of this name is in one of the languages.
    pub fn is_source(&self, path: &Path) -> bool {
        self.languages.of_extension(&extension(path)).is_some()
    }
}

impl Prepared {
    /// Fills a fresh working folder.
    pub fn furnish(&self, folder: &Path) -> io::Result<()> {
        for Furniture {
            name,
            original,
            is_copied,
        } in &self.furniture
        {
            let path = folder.join(name);
            if path.symlink_metadata().is_ok() {
                continue;
            }
            submission::make_parents(folder, name)?;
            if *is_copied {
                fs::copy(original, path)?;
            } else {
                std::os::unix::fs::symlink(original, path)?;
            }
        }
        Ok(())
    }
}

/// The extension in lower case, or nothing.
fn extension(path: &Path) -> String {
    path.extension()
        .unwrap_or_default()
        .to_string_lossy()
        .to_lowercase()
}

/// What stays the same under all names of a file.
fn identity(path: &Path) -> Option<(u64, u64)> {
    let metadata = path.metadata().ok()?;
    Some((metadata.dev(), metadata.ino()))
}

fn unreadable(path: &Path, error: &io::Error) -> BuildError {
    BuildError::Unusable(format!("cannot read {}: {error}", path.display()))
}

fn known_extensions(settings: &Settings) -> String {
    let all = settings
        .languages
        .iter()
        .flat_map(|language| &language.extensions);
    all.map(|extension| format!(".{}", extension.trim_start_matches('.')))
        .collect::<Vec<_>>()
        .join(" ")
}

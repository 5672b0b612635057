//! Turns what was handed in into a command line that can be run.

mod access;
mod alias;
mod command;
mod compile;
mod entry;
mod file;
mod furniture;
mod java;
mod python;
mod sources;
mod submission;
mod toolchain;

use std::ffi::OsString;
use std::io;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

pub use command::starts_as_executable;
pub use file::{File, read as read_files};
pub use furniture::furnish;
pub use submission::{Main, Submission};
pub use toolchain::Toolchains;

use self::furniture::Furniture;
use super::folder::Folder;
use super::lack::Inventory;
use super::language::Language;
use super::observe::Launch;
use super::settings::Settings;
use super::system::platform::User;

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
    /// It needs a library, or a version of its language, that this machine does not have.
    #[error("{0}")]
    Lacking(String),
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
    /// The temporary folders that it is run from, the innermost first.
    pub temporary_paths: Vec<PathBuf>,
    pub furniture: Vec<Furniture>,
    pub inventory: Inventory,
    pub unset_warnings: Vec<String>,
    /// What was guessed in order to build it.
    pub notes: Vec<String>,
    /// A sentence for each tool that is not the first of its name on `PATH`.
    pub substitutions: Vec<String>,
    /// Holds the sources and what was built from them.
    _folder: Option<Folder>,
    /// Whose that folder is, if not ours.
    pub owner: Option<User>,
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

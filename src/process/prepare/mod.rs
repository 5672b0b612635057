//! Turns what was handed in into a command line that can be run.

mod access;
mod alias;
mod command;
mod compile;
mod entry;
mod furniture;
mod java;
mod python;
mod sources;
mod submission;

use std::ffi::OsString;
use std::path::PathBuf;
use std::sync::Arc;

pub use command::starts_as_executable;
pub use furniture::furnish;
pub use submission::{Main, Submission};

use self::furniture::Furniture;
use super::folder::Folder;
use super::job::Launch;
use super::lack::Inventory;
use super::language::Language;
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

fn known_extensions(settings: &Settings) -> String {
    let all = settings
        .languages
        .iter()
        .flat_map(|language| &language.extensions);
    all.map(|extension| format!(".{}", extension.trim_start_matches('.')))
        .collect::<Vec<_>>()
        .join(" ")
}

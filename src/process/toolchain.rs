//! Finds compilers and interpreters, looking through version managers' shims.

use std::collections::{BTreeSet, HashMap};
use std::ffi::{OsStr, OsString};
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::Mutex;

use super::file::inode;
use super::identity::is_readable_for_all;
use super::system::lock;

/// The parts of an installation prefix that hold software rather than someone's work.
pub const PREFIX_PARTS: [&str; 8] = [
    "bin", "lib", "lib32", "lib64", "libexec", "include", "conf", "share",
];

/// What has been found out about this machine's tools so far.
#[derive(Debug, Default)]
pub struct Toolchains {
    /// By name, and by whether every user must be able to run it.
    tools: Mutex<HashMap<(OsString, bool), Option<Tool>>>,
    faults: Mutex<HashMap<String, Option<String>>>,
}

/// An installed program.
#[derive(Clone, Debug)]
pub struct Tool {
    pub path: PathBuf,
    /// What it needs to read in order to work.
    pub readable: Vec<PathBuf>,
    /// The one that comes first on `PATH`, if that was passed over.
    pub instead_of: Option<PathBuf>,
}

impl Tool {
    pub fn at(path: PathBuf, readable: Vec<PathBuf>) -> Self {
        Self {
            path,
            readable,
            instead_of: None,
        }
    }
    pub fn substitutions(tools: &[Self]) -> Vec<String> {
        let sentence = |tool: &Self| {
            let (path, first) = (tool.path.display(), tool.instead_of.as_ref()?.display());
            Some(format!(
                "on this system {path} is used, since only root may read {first}"
            ))
        };
        let sentences: BTreeSet<_> = tools.iter().filter_map(sentence).collect();
        sentences.into_iter().collect()
    }
}

impl Toolchains {
    pub fn find(&self, name: &OsStr, is_for_all: bool) -> Option<Tool> {
        lock(&self.tools)
            .entry((name.to_owned(), is_for_all))
            .or_insert_with(|| resolve(name, is_for_all))
            .clone()
    }

    /// What `trial` says is wrong with a toolchain. It is asked once for each key.
    pub fn fault(&self, key: String, trial: impl FnOnce() -> Option<String>) -> Option<String> {
        lock(&self.faults).entry(key).or_insert_with(trial).clone()
    }
}

fn resolve(name: &OsStr, is_for_all: bool) -> Option<Tool> {
    let mut found = candidates(name).filter_map(|path| match manager(&path) {
        Some(manager) => ask(&manager, path.file_name()?),
        None => Some(path),
    });
    let first = found.next()?;
    let substitute = (is_for_all && !is_readable_for_all(&first))
        .then(|| found.find(|path| is_readable_for_all(path)))
        .flatten();
    let (path, instead_of) = match substitute {
        Some(substitute) => (substitute, Some(first)),
        None => (first, None),
    };
    let real = path.canonicalize().ok()?;
    let mut readable = installation(&real);
    // A Python environment is a link to an interpreter, and only works under the link's name.
    if let Some(marker) = prefix(&path)
        .map(|prefix| prefix.join("pyvenv.cfg"))
        .filter(|marker| marker.is_file())
    {
        readable.extend(installation(&path));
        readable.extend([marker, path.clone()]);
    }
    readable.extend([real]);
    Some(Tool {
        path,
        readable,
        instead_of,
    })
}

fn candidates(name: &OsStr) -> impl Iterator<Item = PathBuf> {
    let paths: Vec<PathBuf> = if name.as_bytes().contains(&b'/') {
        std::path::absolute(name).into_iter().collect()
    } else {
        let path = std::env::var_os("PATH").unwrap_or_default();
        // A relative entry would let the current folder, perhaps a submission, supply the tool.
        std::env::split_paths(&path)
            .filter(|folder| folder.is_absolute())
            .map(|folder| folder.join(name))
            .collect()
    };
    paths.into_iter().filter(|path| is_executable(path))
}

pub fn is_executable(path: &Path) -> bool {
    path.metadata()
        .is_ok_and(|metadata| metadata.is_file() && metadata.mode() & 0o111 != 0)
}

/// The version manager of which `path` is a shim. All of them answer `which NAME`.
fn manager(path: &Path) -> Option<PathBuf> {
    let folder = path.parent()?;
    for (shim, manager) in [("rustup", "rustup"), ("volta-shim", "volta")] {
        if inode(&folder.join(shim)) == inode(path) && !path.ends_with(manager) {
            return Some(folder.join(manager));
        }
    }
    if !folder.ends_with("shims") {
        return None;
    }
    // `~/.pyenv/shims` belongs to `pyenv`, and likewise for rbenv, jenv, nodenv, asdf and mise.
    let root = folder.parent()?;
    let name = root.file_name()?.to_str()?.trim_start_matches('.');
    let name = if name.starts_with("pyenv") {
        "pyenv"
    } else {
        name
    };
    let own = ["bin", "libexec"].map(|part| root.join(part).join(name));
    own.into_iter()
        .find(|path| is_executable(path))
        .or_else(|| candidates(name.as_ref()).next())
}

fn ask(manager: &Path, name: &OsStr) -> Option<PathBuf> {
    // Asked from the root folder, so that no submission's version file has a say.
    let mut command = Command::new(manager);
    command
        .arg("which")
        .arg(name)
        .current_dir("/")
        .env("PWD", "/")
        .env_remove("PYENV_DIR");
    let answer = command.stdin(Stdio::null()).output().ok()?;
    let path = PathBuf::from(OsStr::from_bytes(answer.stdout.trim_ascii()));
    (answer.status.success() && is_executable(&path)).then_some(path)
}

fn prefix(executable: &Path) -> Option<&Path> {
    executable
        .parent()
        .filter(|folder| folder.ends_with("bin"))?
        .parent()
}

/// The software folders beside an executable's `bin`.
fn installation(executable: &Path) -> Vec<PathBuf> {
    let Some(prefix) = prefix(executable) else {
        return Vec::new();
    };
    // In a home folder, `share` and `conf` are the user's own data.
    let is_personal =
        prefix.ends_with(".local") || std::env::home_dir().is_some_and(|home| home == prefix);
    let parts = PREFIX_PARTS
        .into_iter()
        .filter(|part| !(is_personal && ["share", "conf"].contains(part)));
    parts
        .map(|part| prefix.join(part))
        .filter(|path| path.exists())
        .collect()
}

//! What each fresh working folder starts with.

use std::fs;
use std::io;
use std::path::{Component, Path, PathBuf};

use super::entry::Entry;
use crate::process::file::{File, make_parents};

/// How much of a folder's data is copied for each run.
const COPIED_BYTES: usize = 1 << 20;

#[derive(Debug)]
pub enum Furniture {
    /// The run's own to change. It comes from memory, since a build may have changed the disk.
    Copy(File),
    Link {
        name: PathBuf,
        target: PathBuf,
    },
}

/// The first piece of each name counts.
pub fn furnish(furniture: &[Furniture], folder: &Path) -> io::Result<()> {
    for piece in furniture {
        let (Furniture::Copy(File { name, .. }) | Furniture::Link { name, .. }) = piece;
        // Nothing is put below a link, which leads out of the folder.
        let is_link = |path: &Path| folder.join(path).is_symlink();
        if folder.join(name).exists() || name.ancestors().any(is_link) {
            continue;
        }
        match piece {
            Furniture::Copy(file) => file.write_into(folder)?,
            Furniture::Link { target, .. } => {
                make_parents(folder, name)?;
                std::os::unix::fs::symlink(target, folder.join(name))?;
            }
        }
    }
    Ok(())
}

/// Lets a run open a submission's files by their relative names. Small data files are copied.
pub fn of_submission(
    files: &[File],
    aliases: &[Alias],
    entry: &Entry,
    copy: &Path,
) -> Vec<Furniture> {
    if files.len() == 1 {
        return Vec::new();
    }
    let inside = |name: &Path| name.strip_prefix(&entry.root).ok().map(Path::to_owned);
    let mut own: Vec<&File> = files.iter().filter(|file| !file.is_vendored()).collect();
    own.sort_by_key(|file| file.bytes.len());
    let mut copied = 0;
    let piece = |file: &File| {
        let name = inside(&file.name)?;
        let is_data = !entry.language.owns(&name);
        if is_data {
            copied += file.bytes.len().max(4096);
        }
        Some(if is_data && copied <= COPIED_BYTES {
            Furniture::Copy(File {
                name,
                ..file.clone()
            })
        } else {
            let target = copy.join(&file.name);
            Furniture::Link { name, target }
        })
    };
    let aliases = aliases.iter().filter_map(|alias| {
        let (name, target) = (inside(&alias.name)?, inside(&alias.target)?);
        Some(Alias { name, target }.link())
    });
    own.into_iter().filter_map(piece).chain(aliases).collect()
}

/// The links that make a relative path mean, in a fresh working folder, what it means in `base`.
pub fn links_to(path: &Path, base: &Path) -> Vec<Furniture> {
    let names = match path.components().find(|part| *part != Component::CurDir) {
        Some(Component::Normal(first)) => vec![first.to_owned()],
        None => (fs::read_dir(base.join(".")).into_iter().flatten().flatten())
            .map(|entry| entry.file_name())
            .collect(),
        Some(_) => Vec::new(),
    };
    let link = |name| {
        let target = std::path::absolute(base.join(&name)).ok()?;
        Some(Furniture::Link {
            name: PathBuf::from(name),
            target,
        })
    };
    names.into_iter().filter_map(link).collect()
}

/// Another name for a file. Both are paths within the submission.
pub struct Alias {
    pub name: PathBuf,
    pub target: PathBuf,
}

impl Alias {
    pub fn link(&self) -> Furniture {
        let up = self.name.iter().skip(1).map(|_| Path::new(".."));
        Furniture::Link {
            name: self.name.clone(),
            target: up.collect::<PathBuf>().join(&self.target),
        }
    }
}

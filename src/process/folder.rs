//! Temporary folders that go away whatever a program left in them.

use std::collections::BTreeSet;
use std::fs::{self, Permissions};
use std::io;
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use super::identity;
use super::system::{interrupt, lock};

static LIVE: Mutex<BTreeSet<PathBuf>> = Mutex::new(BTreeSet::new());

/// A private folder, removed on drop and on an interrupt.
#[derive(Debug)]
pub struct Folder {
    root: PathBuf,
    /// The root, or a folder in it.
    path: PathBuf,
}

impl Folder {
    pub fn new() -> io::Result<Self> {
        interrupt::install(remove_all_for_good);
        let parent = std::env::temp_dir();
        let mut live = lock(&LIVE);
        let make = |parent: &Path| {
            tempfile::Builder::new()
                .prefix("iospec-")
                .permissions(Permissions::from_mode(0o700))
                .tempdir_in(parent)
        };
        let root = (parent.canonicalize().and_then(|parent| make(&parent)))
            .map_err(|error| {
                io::Error::other(format!(
                    "cannot make a folder in {}: {error}",
                    parent.display()
                ))
            })?
            .keep();
        live.insert(root.clone());
        drop(live);
        let mut folder = Self {
            path: root.clone(),
            root,
        };
        // If iospec is killed, the folder outlasts its user's lease. Then only its name guards it.
        if identity::rests_on_permissions() {
            folder.path = make(&folder.root)?.keep();
            fs::set_permissions(&folder.root, Permissions::from_mode(0o711))?;
        }
        Ok(folder)
    }

    pub fn path(&self) -> &Path {
        &self.path
    }
}

impl Drop for Folder {
    fn drop(&mut self) {
        remove(&self.root);
        lock(&LIVE).remove(&self.root);
    }
}

/// Removes every folder and lets no thread make another, for the process is about to die.
fn remove_all_for_good() {
    let live = lock(&LIVE);
    for path in live.iter() {
        // Another thread may still be copying into it.
        for _ in 0..100 {
            if remove(path) {
                break;
            }
        }
    }
    std::mem::forget(live);
}

/// Empties the tree by moving each folder up to the root first, so depth and path length never matter.
fn remove(root: &Path) -> bool {
    if fs::remove_dir(root).is_ok() {
        return true;
    }
    let open_up = |path: &Path| fs::set_permissions(path, Permissions::from_mode(0o700));
    let _ = open_up(root);
    let mut names = (0u64..).map(|number| root.join(format!(".{number}")));
    let mut pending = vec![root.to_owned()];
    while let Some(folder) = pending.pop() {
        for entry in fs::read_dir(&folder).into_iter().flatten().flatten() {
            let path = entry.path();
            if !entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                let _ = fs::remove_file(path);
                continue;
            }
            let _ = open_up(&path);
            if folder == root {
                pending.push(path);
            } else if let Some(moved) = names.find(|name| name.symlink_metadata().is_err()) {
                pending.extend(fs::rename(&path, &moved).map(|()| moved));
            }
        }
        let _ = fs::remove_dir(folder);
    }
    fs::remove_dir(root).is_ok() || !root.exists()
}

/// Whether the files below `root` take more than `limit` bytes, each counting as at least one block.
pub fn exceeds(root: &Path, limit: u64) -> bool {
    let mut total = 0;
    let mut pending = vec![root.to_owned()];
    while let Some(folder) = pending.pop() {
        for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
            let Ok(metadata) = entry.metadata() else {
                continue;
            };
            total += (metadata.blocks() * 512).max(4096);
            if total > limit {
                return true;
            }
            if metadata.is_dir() {
                pending.push(entry.path());
            }
        }
    }
    false
}

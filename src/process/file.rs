//! Lists a submission's files and copies them out of reach of their neighbours.

use std::borrow::Cow;
use std::fs::{self, Permissions};
use std::io;
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::path::{Path, PathBuf};

use unicode_normalization::UnicodeNormalization;

use super::error::{BuildError, unreadable};
use super::ignored_files::{self, MAX_FILES, MAX_MEGABYTES};
use super::limits::MEGABYTE;

/// One file of a submission.
#[derive(Clone, Debug)]
pub struct File {
    /// Its path inside the copy.
    pub name: PathBuf,
    pub bytes: Vec<u8>,
    pub executable: bool,
    /// Whether it is the course's, and not the student's.
    pub is_provided: bool,
}

/// Folders of libraries that came along, and of what tools generated.
const NOT_OWN_WORK: [&str; 4] = ["node_modules", "site-packages", "htmlcov", "obj"];

impl File {
    /// Whether nobody in the course wrote this.
    pub fn is_vendored(&self) -> bool {
        // VS Code's Code Runner saves the selection under this name.
        self.stem() == "tempCodeRunnerFile"
            || (self.name.iter()).any(|part| NOT_OWN_WORK.iter().any(|name| part == *name))
    }

    pub fn is_c_or_cpp(&self) -> bool {
        ["c", "cc", "cpp", "cxx", "c++"].contains(&&*extension(&self.name))
    }

    pub fn stem(&self) -> String {
        let stem = self.name.file_stem().unwrap_or_default();
        stem.to_string_lossy().into_owned()
    }

    pub fn folder(&self) -> &Path {
        self.name.parent().unwrap_or(Path::new(""))
    }

    pub fn text(&self) -> Cow<'_, str> {
        String::from_utf8_lossy(&self.bytes)
    }

    /// Whether its path ends in this one, as Windows and macOS compare names.
    pub fn is_called(&self, name: &Path) -> bool {
        folded(&self.name).ends_with(folded(name))
    }

    pub fn write_into(&self, folder: &Path) -> io::Result<()> {
        make_parents(folder, &self.name)?;
        let path = folder.join(&self.name);
        fs::write(&path, &self.bytes)?;
        fs::set_permissions(
            path,
            Permissions::from_mode(if self.executable { 0o700 } else { 0o600 }),
        )
    }
}

/// Reads one file, or all of a folder but hidden paths, dot files, what tools leave, and links that lead outside.
pub fn read(path: &Path, hidden: &[PathBuf]) -> Result<Vec<File>, BuildError> {
    let hidden_paths: Vec<_> = hidden.iter().flat_map(fs::canonicalize).collect();
    let hidden: Vec<_> = hidden.iter().filter_map(|path| inode(path)).collect();
    let root = path
        .canonicalize()
        .map_err(|error| unreadable(path, &error))?;
    let is_inside = |target: PathBuf| {
        target.starts_with(&root)
            && !hidden_paths
                .iter()
                .any(|secret| target.starts_with(secret) && !root.starts_with(secret))
    };
    let first_name = if root.is_dir() {
        PathBuf::new()
    } else {
        path.file_name().unwrap_or_default().into()
    };
    let mut pending = vec![(root.clone(), first_name)];
    let (mut files, mut bytes, mut seen) = (Vec::new(), 0, 0);
    while let Some((source, name)) = pending.pop() {
        let fail = |error| unreadable(&source, &error);
        let metadata = fs::metadata(&source).map_err(fail)?;
        if inode(&source).is_some_and(|file| hidden.contains(&file))
            && (source != root || metadata.is_file())
        {
            continue;
        }
        seen += 1;
        bytes += metadata.len();
        if seen > MAX_FILES || bytes > MAX_MEGABYTES * MEGABYTE {
            let path = path.display();
            return Err(BuildError::Unusable(format!(
                "{path} has more than {MAX_FILES} files or {MAX_MEGABYTES} MB"
            )));
        }
        if metadata.is_file() {
            files.push(File {
                name,
                bytes: fs::read(&source).map_err(fail)?,
                executable: metadata.mode() & 0o111 != 0,
                is_provided: false,
            });
        } else if metadata.is_dir() && (source == root || !is_ignored(&source)) {
            for entry in fs::read_dir(&source).map_err(fail)? {
                let entry = entry.map_err(fail)?;
                let is_link = entry.file_type().map_err(fail)?.is_symlink();
                let is_safe = !is_link
                    || entry.path().is_file() && entry.path().canonicalize().is_ok_and(is_inside);
                if is_safe && !entry.file_name().as_encoded_bytes().starts_with(b".") {
                    pending.push((entry.path(), name.join(entry.file_name())));
                }
            }
        }
    }
    compose_names(&mut files);
    files.sort_by(|a, b| a.name.cmp(&b.name));
    Ok(files)
}

/// macOS stores `ü` as `u` and an accent, but finds the file under the name that people type.
fn compose_names(files: &mut [File]) {
    for index in 0..files.len() {
        let Some(name) = files[index].name.to_str().filter(|name| !name.is_ascii()) else {
            continue;
        };
        let composed = PathBuf::from(name.nfc().collect::<String>());
        if !files.iter().any(|other| other.name == composed) {
            files[index].name = composed;
        }
    }
}

/// The same for all spellings that Windows or macOS take for one name.
pub fn folded(name: &Path) -> PathBuf {
    let composed: String = name.to_string_lossy().nfc().collect();
    composed.to_lowercase().replace('\\', "/").into()
}

fn is_ignored(folder: &Path) -> bool {
    ignored_files::NAMES
        .iter()
        .any(|name| folder.ends_with(name))
        || ignored_files::MARKS
            .iter()
            .any(|mark| folder.join(mark).exists())
}

/// Makes the folders that lead to `name`, but never `root` itself, which an interrupt may have removed.
pub fn make_parents(root: &Path, name: &Path) -> io::Result<()> {
    let mut path = root.to_owned();
    for part in name.parent().into_iter().flatten() {
        path.push(part);
        if !path.is_dir() {
            fs::create_dir(&path)?;
        }
    }
    Ok(())
}

/// The extension in lower case, or nothing.
pub fn extension(path: &Path) -> String {
    path.extension()
        .unwrap_or_default()
        .to_string_lossy()
        .to_lowercase()
}

/// What stays the same under all names of a file.
pub fn inode(path: &Path) -> Option<(u64, u64)> {
    let metadata = path.metadata().ok()?;
    Some((metadata.dev(), metadata.ino()))
}

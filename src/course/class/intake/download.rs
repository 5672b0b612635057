//! A folder, a zip and a tar file, seen alike as a list of entries.

use std::collections::HashSet;
use std::fs::File;
use std::io::{self, BufReader, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use walkdir::WalkDir;
use zip::ZipArchive;
use zip::result::ZipError;

use super::entry::{Content, Entry, LINK, MAX_ENTRIES, SPECIAL, decoded, too_many_entries};
use super::naming::{is_moodle, is_tar};
use super::tarball::{Tarball, is_tarball};
use crate::course::class::store;
use crate::process::ignored_files;

/// In bytes. A `.tar.gz` must be decompressed whole before any of it can be read.
const MAX_DECOMPRESSED: u64 = 16 << 30;

pub struct Download {
    archive: Option<Mutex<Archive>>,
}

enum Archive {
    Zip(ZipArchive<BufReader<File>>),
    Tar(Tarball),
}

impl Download {
    /// The entries are in the order of their paths, without ignored files.
    pub fn open(path: &Path, excluded: &[PathBuf]) -> Result<(Self, Vec<Entry>), String> {
        let root = path.canonicalize().map_err(|error| match error.kind() {
            io::ErrorKind::NotFound => "there is no such folder or file".to_string(),
            _ => error.to_string(),
        })?;
        if root.is_dir() {
            return Ok((Self { archive: None }, tidied(walk(&root, excluded)?, 2)));
        }
        let file = File::open(&root).map_err(|error| error.to_string())?;
        Self::open_class(file, &path.to_string_lossy()).map_err(|cause| {
            format!("it is not a folder, and {cause}; `iospec test` takes a single program")
        })
    }

    /// A folder at the top of a class is a student, even if it is marked as a tool's.
    pub fn open_class(file: File, name: &str) -> Result<(Self, Vec<Entry>), String> {
        Self::open_archive(file, name, 2, &mut { MAX_DECOMPRESSED })
    }

    /// Only a folder that is at least `least_marked_depth` deep can be marked as a tool's. What must be
    /// decompressed at once is taken from `room`, in bytes.
    pub fn open_archive(
        file: File,
        name: &str,
        least_marked_depth: usize,
        room: &mut u64,
    ) -> Result<(Self, Vec<Entry>), String> {
        let (archive, entries) = if is_tarball(&file) || is_tar(name) {
            let (tarball, members) = Tarball::open(file, room)?;
            let entries =
                (members.into_iter()).filter_map(|(name, content)| archived(&name, content));
            (Archive::Tar(tarball), entries.collect())
        } else {
            Self::open_zip(file)?
        };
        let archive = Some(Mutex::new(archive));
        Ok((Self { archive }, tidied(entries, least_marked_depth)))
    }

    fn open_zip(file: File) -> Result<(Archive, Vec<Entry>), String> {
        let archive = ZipArchive::new(BufReader::new(file)).map_err(explained)?;
        if archive.len() > MAX_ENTRIES {
            return Err(too_many_entries());
        }
        let mut entries = Vec::new();
        for index in 0..archive.len() {
            let found = archive.by_index_data(index).map_err(explained)?;
            // macOS writes UTF-8 without saying so.
            let name = match str::from_utf8(found.name_raw()) {
                Ok(name) => name.into(),
                Err(_) => found.name().map_err(explained)?,
            };
            let content = if found.is_symlink() {
                Content::Refused(LINK)
            } else if found.is_dir() {
                Content::Folder
            } else {
                Content::InArchive(index)
            };
            entries.extend(archived(&name, content));
        }
        Ok((Archive::Zip(archive), entries))
    }

    /// The bytes of a file, or `None` if there are more than `most`. Sizes that an archive
    /// declares are not believed.
    pub fn read(&self, entry: &Entry, most: u64) -> Result<Option<Vec<u8>>, String> {
        let mut bytes = Vec::new();
        let mut take = |source: &mut dyn Read| source.take(most + 1).read_to_end(&mut bytes);
        let read = match (&entry.content, &self.archive) {
            (Content::OnDisk(path), _) => File::open(path).and_then(|mut file| take(&mut file)),
            (Content::InArchive(index), Some(archive)) => {
                match &mut *archive.lock().unwrap_or_else(PoisonError::into_inner) {
                    Archive::Zip(zip) => take(&mut zip.by_index(*index).map_err(explained)?),
                    Archive::Tar(tar) => tar.member(*index).and_then(|mut file| take(&mut file)),
                }
            }
            (Content::Unreadable(cause), _) => return Err(cause.clone()),
            _ => return Err("it is not a file".into()),
        };
        let size = read.map_err(|error| error.to_string())?;
        Ok((size as u64 <= most).then_some(bytes))
    }
}

/// A file without a name, which goes when it is closed.
pub fn spooled(bytes: &[u8]) -> io::Result<File> {
    let mut file = tempfile::tempfile()?;
    file.write_all(bytes)?;
    Ok(file)
}

fn explained(error: ZipError) -> String {
    match error {
        ZipError::UnsupportedArchive(ZipError::PASSWORD_REQUIRED) => "it needs a password".into(),
        ZipError::CompressionMethodNotSupported(method) => {
            format!("it is compressed with zip method {method}, and only Deflate is supported")
        }
        ZipError::InvalidArchive(_) | ZipError::Io(_) => "it is no zip, or a damaged one".into(),
        other => other.to_string(),
    }
}

fn archived(name: &str, content: Content) -> Option<Entry> {
    let parts = || name.split(['/', '\\']);
    let plain = parts().filter(|part| !["", ".", ".."].contains(part));
    let path: Vec<_> = plain.map(|part| part.replace('\0', "\u{fffd}")).collect();
    let content = if parts().any(|part| part == "..") {
        Content::Refused("its path leads out of its folder")
    } else {
        content
    };
    (!path.is_empty()).then_some(Entry { path, content })
}

fn walk(root: &Path, excluded: &[PathBuf]) -> Result<Vec<Entry>, String> {
    let excluded: Vec<_> = excluded
        .iter()
        .flat_map(|path| path.canonicalize())
        .collect();
    let is_wanted = |found: &walkdir::DirEntry| {
        let is_results = found.depth() == 1 && store::holds_results(found.path());
        !(is_ignored(&decoded(found.file_name().as_encoded_bytes()))
            || is_results
            || excluded.iter().any(|path| path == found.path()))
    };
    let mut entries = Vec::new();
    for found in WalkDir::new(root)
        .min_depth(1)
        .into_iter()
        .filter_entry(is_wanted)
    {
        let (place, content) = match found {
            Ok(found) => {
                let content = match found.file_type() {
                    kind if kind.is_dir() => Content::Folder,
                    kind if kind.is_file() => Content::OnDisk(found.path().into()),
                    kind if kind.is_symlink() => Content::Refused(LINK),
                    _ => Content::Refused(SPECIAL),
                };
                (found.into_path(), content)
            }
            Err(error) => {
                let cause = error
                    .io_error()
                    .map_or(error.to_string(), io::Error::to_string);
                match error.path().filter(|path| *path != root) {
                    Some(path) => (path.into(), Content::Unreadable(cause)),
                    None => return Err(cause),
                }
            }
        };
        let parts = place.iter().skip(root.iter().count());
        let path = parts.map(|part| decoded(part.as_encoded_bytes())).collect();
        entries.push(Entry { path, content });
        if entries.len() > MAX_ENTRIES {
            return Err(too_many_entries());
        }
    }
    Ok(entries)
}

fn is_ignored(name: &str) -> bool {
    // Moodle's first name for a student who has just one name is often a full stop.
    let is_hidden = name.starts_with("._") || name.starts_with('.') && !is_moodle(name);
    is_hidden || ignored_files::NAMES.contains(&name)
}

fn tidied(mut entries: Vec<Entry>, least_marked_depth: usize) -> Vec<Entry> {
    let marked: HashSet<Vec<String>> = (entries.iter())
        .filter(|entry| {
            entry.path.len() > least_marked_depth && ignored_files::MARKS.contains(&entry.name())
        })
        .map(|entry| entry.path[..entry.path.len() - 1].to_vec())
        .collect();
    for entry in &mut entries {
        let is_ignored_from =
            |at: &usize| is_ignored(&entry.path[*at]) || marked.contains(&entry.path[..=*at]);
        // The folder above what is ignored stays, so that a student who handed in nothing else is listed.
        if let Some(at) = (0..entry.path.len()).find(is_ignored_from) {
            entry.path.truncate(at);
            entry.content = Content::Folder;
        }
    }
    entries.retain(|entry| !entry.path.is_empty());
    entries.sort_by(|a, b| a.path.cmp(&b.path));
    entries
}

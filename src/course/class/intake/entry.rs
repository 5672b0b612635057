//! One file or folder of a download, wherever it lies.

use std::path::PathBuf;

use super::naming::is_archive;

pub const MAX_ENTRIES: usize = 1_000_000;
pub const LINK: &str = "it is a symbolic link";
pub const SPECIAL: &str = "it is not an ordinary file";

#[derive(Clone, Debug)]
pub struct Entry {
    /// Never empty. Each part is a plain name: not empty, `.` or `..`, and without a slash.
    pub path: Vec<String>,
    pub content: Content,
}

#[derive(Clone, Debug)]
pub enum Content {
    Folder,
    OnDisk(PathBuf),
    /// With its index.
    InArchive(usize),
    /// Not taken, for this reason.
    Refused(&'static str),
    Unreadable(String),
}

impl Entry {
    pub fn is_file(&self) -> bool {
        matches!(self.content, Content::OnDisk(_) | Content::InArchive(_))
    }

    pub fn name(&self) -> &str {
        self.path.last().map_or("", String::as_str)
    }

    pub fn rename(&mut self, name: String) {
        self.path.pop();
        self.path.push(name);
    }

    pub fn shown(&self) -> String {
        self.path.join("/")
    }

    pub fn is_archive(&self) -> bool {
        self.is_file() && is_archive(self.name())
    }
}

pub fn too_many_entries() -> String {
    format!("it has more than {MAX_ENTRIES} entries")
}

/// A name that is not UTF-8 most likely comes from Windows.
pub fn decoded(name: &[u8]) -> String {
    match str::from_utf8(name) {
        Ok(name) => name.to_string(),
        Err(_) => (encoding_rs::WINDOWS_1252
            .decode_without_bom_handling(name)
            .0)
            .into_owned(),
    }
}

//! The names at the top of a download, from which submissions are put together.

use super::entry::{Content, Entry};
use super::{Student, Submission};

/// A file or folder at the top of the download, with all that is in it.
pub struct Item {
    pub name: String,
    /// Never empty.
    pub entries: Vec<Entry>,
}

impl Item {
    /// The entries are in the order of their paths.
    pub fn all_of(entries: &[Entry]) -> Vec<Self> {
        (entries.chunk_by(|a, b| a.path[0] == b.path[0]))
            .map(|entries| Self {
                name: entries[0].path[0].clone(),
                entries: entries.to_vec(),
            })
            .collect()
    }

    pub fn is_folder(&self) -> bool {
        let is_in_folder = |entry: &Entry| entry.path.len() > 1;
        self.entries.iter().any(is_in_folder) || matches!(self.entries[0].content, Content::Folder)
    }

    /// What is directly in a folder. A file has nothing in it.
    pub fn children(&self) -> Vec<Self> {
        match self.is_folder() {
            true => Self::all_of(&self.renamed(None)),
            false => Vec::new(),
        }
    }

    /// Its entries with this in place of its own name. A folder that gets none is dissolved.
    pub fn renamed(&self, name: Option<&str>) -> Vec<Entry> {
        let name = name.or((!self.is_folder()).then_some(&*self.name));
        let renamed = self.entries.iter().map(|entry| {
            let rest = entry.path[1..].iter().cloned();
            let path: Vec<_> = name.map(String::from).into_iter().chain(rest).collect();
            let content = entry.content.clone();
            match (&content, path.is_empty()) {
                (Content::Folder, true) => None,
                (_, true) => Some(entry.clone()),
                (_, false) => Some(Entry { path, content }),
            }
        });
        renamed.flatten().collect()
    }
}

impl Submission {
    pub(super) fn of(student: Student) -> Self {
        Self {
            student,
            entries: Vec::new(),
            notes: Vec::new(),
            doubt: None,
        }
    }

    pub(super) fn named(name: &str, id: Option<&str>) -> Self {
        Self::of(Student {
            name: name.to_string(),
            id: id.map(String::from),
            ..Student::default()
        })
    }

    /// Makes an item the student's, without any of its files.
    pub(super) fn claim(&mut self, item: &Item) {
        self.student.files.push(item.name.clone());
    }

    /// See [`Item::renamed`].
    pub(super) fn add(&mut self, item: &Item, name: Option<&str>) {
        self.claim(item);
        self.entries.extend(item.renamed(name));
    }
}

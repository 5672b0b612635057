//! Who handed in which files.

use serde::{Deserialize, Serialize};

use super::entry::Entry;

pub struct Submission {
    pub student: Student,
    /// With paths that start inside the submission.
    pub(super) entries: Vec<Entry>,
    pub(super) notes: Vec<String>,
    /// Why there is no telling which files count, so that it is not judged.
    pub(super) doubt: Option<String>,
}

/// Who handed something in. None of the text is safe to print raw.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Student {
    /// No two in a class are the same.
    pub name: String,
    /// The platform's number for the student.
    pub id: Option<String>,
    pub email: Option<String>,
    pub late: bool,
    /// The student's files and folders at the top of the download.
    pub files: Vec<String>,
}

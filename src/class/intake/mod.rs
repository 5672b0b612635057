//! From a download, as a platform or a person arranged it, to who handed in which files.
//! Every entry of the download belongs to somebody, unless it is litter.

mod download;
mod gradescope;
mod naming;
mod roster;
mod unpack;
mod wrapper;

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use self::download::{Download, Entry};
pub use self::unpack::{Unpacked, Unusable};
use crate::process::Settings;

/// The submissions of a class.
pub struct Roster {
    /// In the order of their names. There is at least one.
    pub submissions: Vec<Submission>,
    /// The folders and archives around the submissions that were looked through, as a path.
    pub wrapper: Option<String>,
    download: Download,
}

pub struct Submission {
    pub student: Student,
    /// With paths that start inside the submission.
    entries: Vec<Entry>,
    notes: Vec<String>,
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

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Layout {
    /// Recognise the names that Canvas, Moodle and Gradescope give, and look through wrapper folders
    #[default]
    Auto,
    /// Each file or folder at the top is one student, whatever it is called
    Plain,
}

impl Roster {
    /// Reads the names in a folder or a zip. What lies at `excluded` is nobody's submission.
    pub fn read(
        path: &Path,
        layout: Layout,
        excluded: &[PathBuf],
        settings: &Settings,
    ) -> Result<Self, String> {
        let shown = path.display();
        let (download, entries) = Download::open(path, excluded)
            .map_err(|cause| format!("cannot read {shown}: {cause}"))?;
        let (download, entries, wrapper) = match layout {
            Layout::Auto => wrapper::look_through(download, entries, settings),
            Layout::Plain => (download, entries, None),
        };
        let submissions = roster::submissions(&download, entries, layout, settings)?;
        if submissions.is_empty() {
            return Err(format!("{shown} holds no submission"));
        }
        Ok(Self {
            submissions,
            wrapper,
            download,
        })
    }

    /// Copies a submission into a temporary folder of its own.
    pub fn unpack(
        &self,
        submission: &Submission,
        settings: &Settings,
    ) -> Result<Unpacked, Unusable> {
        unpack::unpack(&self.download, submission, settings)
    }
}

//! From a download, as a platform or a person arranged it, to who handed in which files.
//! Every entry of the download belongs to somebody, unless a tool left it, or it is a platform's own file.

mod download;
mod entry;
mod item;
mod layout;
mod naming;
mod roster;
mod submission;
mod tarball;
mod unpack;
mod wrapper;

use std::path::{Path, PathBuf};

use self::download::Download;
use self::item::Item;
pub use self::layout::Layout;
use self::layout::Reader;
use self::roster::Reading;
pub use self::submission::{Student, Submission};
pub use self::unpack::{Unpacked, Unusable};
use crate::process::Settings;

/// The submissions of a class.
pub struct Roster {
    /// In the order of their names. There is at least one.
    pub submissions: Vec<Submission>,
    pub reading: Reading,
    download: Download,
}

impl Roster {
    /// Reads the names in a folder or an archive. What lies at `excluded` is nobody's submission.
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
            Layout::Plain => (download, entries, None),
            _ => wrapper::look_through(download, entries, layout, settings),
        };
        let reader = Reader {
            download: &download,
            settings,
            layout,
        };
        let (submissions, mut reading) = roster::submissions(&reader, Item::all_of(&entries))?;
        reading.wrapper = wrapper;
        if submissions.is_empty() {
            return Err(format!("{shown} holds no submission"));
        }
        Ok(Self {
            submissions,
            reading,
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

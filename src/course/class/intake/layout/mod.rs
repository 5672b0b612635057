//! The ways in which platforms and people arrange a class, one in each file.

mod attempts;
mod blackboard;
mod brightspace;
mod canvas;
mod code;
mod gradescope;
mod ilias;
mod moodle;
mod numbered;
mod plain;
mod sakai;

use std::collections::BTreeMap;
use std::fmt;
use std::path::Path;

use super::download::Download;
use super::entry::Entry;
use super::item::Item;
use super::naming::{is_archive, is_moodle};
use super::{Student, Submission};
use crate::process::Settings;
use crate::support::text_file;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Layout {
    /// Decide from the whole download, and look through wrapper folders
    #[default]
    Auto,
    /// Each file or folder at the top is one student, whatever it is called
    Plain,
    /// TITLE_USER_attempt_TIME_FILE, with a receipt for each attempt
    Blackboard,
    /// USER-FOLDER - NAME - DATE, as a folder or before the name of a file
    Brightspace,
    /// NAME_USER_ATTACHMENT_FILE, and the names of quizzes and anonymous grading
    Canvas,
    /// submission_ID/, with submission_metadata.yml
    Gradescope,
    /// LAST_FIRST_LOGIN_ID/, perhaps in the folder of a team
    Ilias,
    /// NAME_ID_assignsubmission_file
    Moodle,
    /// TASK_NUMBER_STUDENT_FILE, where STUDENT is a number too
    Numbered,
    /// LAST, FIRST(USER)/Submission attachment(s)/
    Sakai,
}

/// What the layouts need besides the names.
pub struct Reader<'a> {
    pub download: &'a Download,
    pub settings: &'a Settings,
    /// As the user gave it. A layout that is named needs no evidence.
    pub layout: Layout,
}

/// What one layout makes of a download. If it finds no submission, only the warnings count.
#[derive(Default)]
pub struct Share {
    pub submissions: Vec<Submission>,
    /// The names of the platform's own files.
    pub set_aside: Vec<String>,
    pub warnings: Vec<String>,
}

impl Layout {
    /// Those to try, the most distinctive names first.
    pub(super) fn candidates(self) -> Vec<Self> {
        match self {
            Self::Auto => vec![
                Self::Gradescope,
                Self::Moodle,
                Self::Blackboard,
                Self::Brightspace,
                Self::Sakai,
                Self::Canvas,
                Self::Numbered,
                Self::Ilias,
                Self::Plain,
            ],
            Self::Plain => vec![Self::Plain],
            named => vec![named, Self::Plain],
        }
    }

    pub(super) fn read(self, reader: &Reader, items: &[Item]) -> Result<Share, String> {
        Ok(match self {
            Self::Auto | Self::Plain => plain::read(reader, items),
            Self::Blackboard => blackboard::read(reader, items),
            Self::Brightspace => brightspace::read(reader, items),
            Self::Canvas => canvas::read(reader, items),
            Self::Gradescope => gradescope::read(reader, items)?,
            Self::Ilias => ilias::read(reader, items),
            Self::Moodle => moodle::read(items),
            Self::Numbered => numbered::read(reader, items),
            Self::Sakai => sakai::read(reader, items),
        })
    }
}

impl fmt::Display for Layout {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Auto => "automatic",
            Self::Plain => "plain",
            Self::Blackboard => "Blackboard",
            Self::Brightspace => "Brightspace",
            Self::Canvas => "Canvas",
            Self::Gradescope => "Gradescope",
            Self::Ilias => "ILIAS",
            Self::Moodle => "Moodle",
            Self::Numbered => "numbered",
            Self::Sakai => "Sakai",
        })
    }
}

impl Student {
    /// Whether the student's `id` is one that Canvas gave.
    pub fn is_from_canvas(&self) -> bool {
        let mut ids = self.files.iter().filter_map(|name| canvas::id_in(name));
        ids.any(|id| self.id.as_deref() == Some(id))
    }

    pub fn is_from_moodle(&self) -> bool {
        self.files.iter().any(|name| is_moodle(name))
    }
}

/// Whether a platform made one of these items for a student, so that none is a wrapper.
/// The folders of ILIAS look like anybody's, but always lie inside another.
pub fn has_student(items: &[Item], layout: Layout, is_inside_wrapper: bool) -> bool {
    let is_students = |item: &Item| {
        gradescope::is_submission(item)
            || is_moodle(&item.name)
            || blackboard::is_submission(item)
            || brightspace::is_submission(item)
            || sakai::is_submission(item)
            || !item.is_folder() && canvas::id_in(&item.name).is_some()
    };
    items.iter().any(is_students) || is_inside_wrapper && ilias::is_download(items, layout)
}

impl Reader<'_> {
    fn is_source(&self, name: &str) -> bool {
        self.settings.is_source(Path::new(name))
    }

    fn may_hold_program(&self, name: &str) -> bool {
        self.is_source(name) || is_archive(name)
    }

    /// Empty if the file is huge or cannot be read, which unpacking it will report.
    fn text(&self, entry: &Entry) -> String {
        let bytes = self.download.read(entry, text_file::MAX_BYTES as u64);
        let bytes = bytes.ok().flatten().unwrap_or_default();
        text_file::decode(&bytes).unwrap_or_else(|damaged| damaged.text)
    }
}

impl Share {
    fn of(submissions: impl IntoIterator<Item = Submission>) -> Self {
        Self {
            submissions: submissions.into_iter().collect(),
            ..Self::default()
        }
    }

    fn setting_aside(mut self, items: &[Item], is_platforms: impl Fn(&str) -> bool) -> Self {
        let files = items.iter().filter(|item| !item.is_folder());
        let own = files.filter(|item| is_platforms(&item.name));
        self.set_aside = own.map(|item| item.name.clone()).collect();
        self
    }
}

fn superseded(file: &str, later: &str) -> String {
    format!("{file} was left out, since {later} was uploaded after it")
}

fn grouped<K: Ord, T>(
    all: impl IntoIterator<Item = T>,
    key: impl Fn(&T) -> K,
) -> BTreeMap<K, Vec<T>> {
    let mut groups: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for one in all {
        groups.entry(key(&one)).or_default().push(one);
    }
    groups
}

fn has_repeats<T: Ord>(all: impl IntoIterator<Item = T>) -> bool {
    let mut seen = std::collections::BTreeSet::new();
    !all.into_iter().all(|one| seen.insert(one))
}

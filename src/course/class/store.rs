//! The records in a folder of results, from which every report is made.
//!
//! ```text
//! records/grading.json            the latest finished grading
//! records/unfinished              there while a grading has begun and not ended
//! records/lock
//! records/CONDITIONS/suite.jsonl
//! records/CONDITIONS/FILES.json   the outcome for a submission with these files
//! ```
//!
//! An outcome is never removed, so a grading with the wrong spec or download destroys nothing.

use std::fs::{self, File, TryLockError};
use std::io;
use std::path::{Path, PathBuf};

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::{Conditions, Grading};
use crate::judge::Outcome;
use crate::support::digest::Digest;
use crate::support::whole_file;

/// The version of the records and of `results.json`.
pub const FORMAT: u32 = 1;

const RECORDS: &str = "records";
const GRADING: &str = "grading.json";
const UNFINISHED: &str = "unfinished";
const LOCK: &str = "lock";
const SUITE: &str = "suite.jsonl";

pub struct Store {
    folder: PathBuf,
    /// Keeps a second writer out.
    _lock: Option<File>,
}

#[derive(Serialize)]
struct Versioned<T> {
    format: u32,
    #[serde(flatten)]
    content: T,
}

/// Whether `grade` or `merge` has written to this folder.
pub fn holds_results(folder: &Path) -> bool {
    let has = |name| folder.join(RECORDS).join(name).is_file();
    has(GRADING) || has(UNFINISHED)
}

fn failed(verb: &str, path: &Path, cause: impl std::fmt::Display) -> io::Error {
    io::Error::other(format!("cannot {verb} {}: {cause}", path.display()))
}

impl Store {
    /// For reading.
    pub fn open(folder: &Path) -> io::Result<Self> {
        if !holds_results(folder) {
            let cause = match folder.exists() {
                true => format!("it has no {RECORDS}/{GRADING}, which `grade --out` writes"),
                false => "there is no such folder".to_string(),
            };
            return Err(failed("read results from", folder, cause));
        }
        Ok(Self {
            folder: folder.into(),
            _lock: None,
        })
    }

    /// For writing. Somebody else's file under one of the `reserved` names is not overwritten.
    pub fn create(folder: &Path, reserved: &[&str]) -> io::Result<Self> {
        let refuse = |cause: String| failed("write results to", folder, cause);
        let records = folder.join(RECORDS);
        let mut names = reserved.iter().copied();
        if !holds_results(folder)
            && let Some(name) = names.find(|name| folder.join(name).symlink_metadata().is_ok())
        {
            return Err(refuse(format!(
                "its {name} is not from an earlier grading; choose another folder"
            )));
        }
        let lock = fs::create_dir_all(&records).and_then(|()| {
            let mut options = File::options();
            options.append(true).create(true).open(records.join(LOCK))
        });
        let lock = lock.map_err(|error| refuse(error.to_string()))?;
        // Any other error is a network file system that has no locks.
        if let Err(TryLockError::WouldBlock) = lock.try_lock() {
            return Err(refuse("another iospec is writing there".into()));
        }
        Ok(Self {
            folder: folder.into(),
            _lock: Some(lock),
        })
    }

    pub fn folder(&self) -> &Path {
        &self.folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.folder.join(RECORDS).join(name)
    }

    fn path_under(&self, conditions: &Conditions, name: &str) -> PathBuf {
        self.path(&conditions.key().to_string()).join(name)
    }

    /// The latest grading that was finished, if any was.
    pub fn grading(&self) -> io::Result<Option<Grading>> {
        let path = self.path(GRADING);
        path.exists().then(|| read_record(&path)).transpose()
    }

    pub fn is_unfinished(&self) -> bool {
        self.path(UNFINISHED).exists()
    }

    pub fn begin(&self, conditions: &Conditions, suite: &str) -> io::Result<()> {
        whole_file::write(&self.path(UNFINISHED), "")?;
        let path = self.path_under(conditions, SUITE);
        let folder = path.parent().unwrap_or(&path);
        fs::create_dir_all(folder).map_err(|error| failed("make", folder, error))?;
        for place in [folder, &self.path(""), &self.folder] {
            whole_file::remove_drafts(place);
        }
        whole_file::write(&path, suite)
    }

    /// To be called once all reports of the grading are written.
    pub fn finish(&self, grading: &Grading) -> io::Result<()> {
        write_record(&self.path(GRADING), grading)?;
        let marker = self.path(UNFINISHED);
        fs::remove_file(&marker).map_err(|error| failed("remove", &marker, error))
    }

    pub fn suite(&self, conditions: &Conditions) -> io::Result<String> {
        let path = self.path_under(conditions, SUITE);
        let text = fs::read_to_string(&path).map_err(|error| failed("read", &path, error))?;
        if Digest::of([&text]) != conditions.suite {
            return Err(failed("use", &path, "it was changed after grading"));
        }
        Ok(text)
    }

    pub fn outcome(&self, conditions: &Conditions, files: Digest) -> io::Result<Outcome> {
        let path = self.path_under(conditions, &format!("{files}.json"));
        let outcome: Outcome = read_record(&path)?;
        if !outcome.is_consistent() {
            return Err(failed("read", &path, "it is damaged"));
        }
        Ok(outcome)
    }

    pub fn keep(
        &self,
        conditions: &Conditions,
        files: Digest,
        outcome: &Outcome,
    ) -> io::Result<()> {
        let path = self.path_under(conditions, &format!("{files}.json"));
        write_record(&path, outcome)
    }
}

fn write_record(path: &Path, content: &impl Serialize) -> io::Result<()> {
    let record = Versioned {
        format: FORMAT,
        content,
    };
    whole_file::write_with(path, |file| Ok(serde_json::to_writer(file, &record)?))
}

fn read_record<T: DeserializeOwned>(path: &Path) -> io::Result<T> {
    let bytes = fs::read(path).map_err(|error| failed("read", path, error))?;
    let damaged = |error| failed("read", path, format!("it is damaged: {error}"));
    #[derive(Deserialize)]
    struct Header {
        format: u32,
    }
    let Header { format } = serde_json::from_slice(&bytes).map_err(damaged)?;
    if format != FORMAT {
        let cause = format!("it has format {format}, which needs a later version of iospec");
        return Err(failed("read", path, cause));
    }
    serde_json::from_slice(&bytes).map_err(damaged)
}

//! Copies one submission into a temporary folder, and opens the archives in it.
//!
//! Only folders and ordinary files are made, under plain names, so nothing can lead outside.

use std::fs::{self, Permissions};
use std::io;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};

use super::Submission;
use super::download::{Download, spooled};
use super::entry::{Content, Entry};
use crate::diagnostic::wording::counted;
use crate::process::ignored_files::{MAX_FILES, MAX_MEGABYTES};
use crate::process::{Folder, Settings, starts_as_executable};
use crate::support::digest::{Digest, Digester};

/// Archives within archives, not counting the download.
const MAX_ARCHIVE_DEPTH: usize = 3;
/// In bytes, for all `.tar.gz` files of a submission, ignored files too.
const MAX_DECOMPRESSED: u64 = 1 << 30;
const MAX_FOLDER_DEPTH: usize = 32;
const MAX_NOTES: usize = 10;
const MAX_FILES_NAMED: usize = 5;

/// A submission that is ready to be built. Its files go when it is dropped.
pub struct Unpacked {
    /// A file, or the folder of all of them.
    pub program: PathBuf,
    /// Of the names and the contents of all files.
    pub digest: Digest,
    /// What was left out, and why.
    pub notes: Vec<String>,
    folder: Folder,
}

/// Why a submission cannot be built.
#[derive(Debug)]
pub struct Unusable {
    pub cause: String,
    /// Whether the submission is to blame, and not this machine.
    pub is_own_fault: bool,
    pub notes: Vec<String>,
}

impl Unpacked {
    /// A message about the copy, as one about the submission.
    pub fn without_temporary_path(&self, message: &str) -> String {
        let folder = self.folder.path().display();
        (message.replace(&format!("{folder}/"), "")).replace(&folder.to_string(), "the submission")
    }
}

pub fn unpack(
    download: &Download,
    submission: &Submission,
    settings: &Settings,
) -> Result<Unpacked, Unusable> {
    if let Some(doubt) = &submission.doubt {
        return Err(Stop::Submission(doubt.clone()).with(submission.notes.clone()));
    }
    let folder = Folder::new().map_err(Stop::Machine);
    let folder = folder.map_err(|stop| stop.with(Vec::new()))?;
    let mut copier = Copier {
        root: folder.path(),
        files: Vec::new(),
        entries: 0,
        room: MAX_MEGABYTES << 20,
        room_to_decompress: MAX_DECOMPRESSED,
        digester: Digester::default(),
        notes: submission.notes.clone(),
    };
    let program = (copier.copy_all(download, &submission.entries, &[], 0))
        .and_then(|()| copier.program(settings));
    let mut notes = copier.notes;
    if notes.len() > MAX_NOTES {
        let more = counted(notes.drain(MAX_NOTES - 1..).len(), "more file");
        notes.push(format!("{more} were left out"));
    }
    match program {
        Ok(program) => Ok(Unpacked {
            program,
            digest: copier.digester.finish(),
            notes,
            folder,
        }),
        Err(stop) => Err(stop.with(notes)),
    }
}

enum Stop {
    Submission(String),
    Machine(io::Error),
}

impl Stop {
    fn with(self, notes: Vec<String>) -> Unusable {
        let (cause, is_own_fault) = match self {
            Self::Submission(cause) => (cause, true),
            Self::Machine(error) => (format!("cannot copy the submission: {error}"), false),
        };
        Unusable {
            cause,
            is_own_fault,
            notes,
        }
    }
}

struct Copier<'a> {
    root: &'a Path,
    files: Vec<Copied>,
    entries: usize,
    /// In bytes.
    room: u64,
    room_to_decompress: u64,
    digester: Digester,
    notes: Vec<String>,
}

struct Copied {
    name: String,
    is_blank: bool,
    is_executable: bool,
}

impl Copier<'_> {
    fn copy_all(
        &mut self,
        download: &Download,
        entries: &[Entry],
        base: &[String],
        depth: usize,
    ) -> Result<(), Stop> {
        for entry in entries {
            let placed = Entry {
                path: [base, &entry.path].concat(),
                content: entry.content.clone(),
            };
            match entry.content {
                Content::Folder => {}
                Content::Refused(reason) => self.leave_out(&placed, reason),
                _ => self.copy(download, &placed, depth)?,
            }
        }
        Ok(())
    }

    fn leave_out(&mut self, entry: &Entry, reason: &str) {
        let note = format!("{} was left out: {reason}", entry.shown());
        self.notes.push(note);
    }

    fn copy(&mut self, download: &Download, entry: &Entry, depth: usize) -> Result<(), Stop> {
        let refuse = |cause: String| Stop::Submission(format!("the submission {cause}"));
        self.entries += 1;
        if self.entries > MAX_FILES {
            return Err(refuse(format!("has more than {MAX_FILES} files")));
        }
        if entry.path.len() > MAX_FOLDER_DEPTH {
            return Err(refuse(format!(
                "has folders more than {MAX_FOLDER_DEPTH} deep"
            )));
        }
        let bytes = (download.read(entry, self.room))
            .map_err(|cause| Stop::Submission(format!("cannot read {}: {cause}", entry.shown())))?
            .ok_or_else(|| refuse(format!("is larger than {MAX_MEGABYTES} MB when unpacked")))?;
        self.room -= bytes.len() as u64;
        if !entry.is_archive() {
            self.write(entry, &bytes)
        } else if depth < MAX_ARCHIVE_DEPTH {
            self.open(entry, bytes, depth)
        } else {
            Err(refuse(format!(
                "has archives more than {MAX_ARCHIVE_DEPTH} deep"
            )))
        }
    }

    /// An archive becomes a folder of the same name.
    fn open(&mut self, entry: &Entry, bytes: Vec<u8>, depth: usize) -> Result<(), Stop> {
        let file = spooled(&bytes).map_err(Stop::Machine)?;
        drop(bytes);
        match Download::open_archive(file, entry.name(), 1, &mut self.room_to_decompress) {
            Ok((inner, entries)) => self.copy_all(&inner, &entries, &entry.path, depth + 1),
            // The program may have been in it, so what lies beside it is not judged either.
            Err(cause) => Err(Stop::Submission(format!(
                "cannot read {}: {cause}",
                entry.shown()
            ))),
        }
    }

    fn write(&mut self, entry: &Entry, bytes: &[u8]) -> Result<(), Stop> {
        let name = entry.shown();
        let is_executable = starts_as_executable(bytes);
        self.create(&entry.path, bytes, is_executable)
            .map_err(|error| match error.kind() {
                io::ErrorKind::AlreadyExists | io::ErrorKind::NotADirectory => {
                    Stop::Submission(format!("the submission has {name} twice"))
                }
                io::ErrorKind::InvalidFilename => {
                    Stop::Submission(format!("the name {name} is too long"))
                }
                _ => Stop::Machine(error),
            })?;
        self.digester.add(&name);
        self.digester.add(bytes);
        self.files.push(Copied {
            name,
            is_blank: bytes.trim_ascii().is_empty(),
            is_executable,
        });
        Ok(())
    }

    /// Never makes the root, which an interrupt may have removed.
    fn create(&self, parts: &[String], bytes: &[u8], is_executable: bool) -> io::Result<()> {
        let mut path = self.root.to_owned();
        for part in parts {
            if path != self.root && !path.is_dir() {
                fs::create_dir(&path)?;
            }
            path.push(part);
        }
        let mut file = fs::File::create_new(path)?;
        io::Write::write_all(&mut file, bytes)?;
        file.set_permissions(Permissions::from_mode(if is_executable {
            0o700
        } else {
            0o600
        }))
    }

    fn program(&self, settings: &Settings) -> Result<PathBuf, Stop> {
        let refuse = |cause: &str| Err(Stop::Submission(format!("the submission {cause}")));
        if self.files.iter().all(|file| file.is_blank) {
            return refuse("is empty");
        }
        let (sources, others): (Vec<_>, Vec<_>) =
            (self.files.iter()).partition(|file| settings.is_source(Path::new(&file.name)));
        let executables: Vec<_> = (others.iter().copied())
            .filter(|file| file.is_executable)
            .collect();
        match (&sources[..], &executables[..]) {
            ([], []) => refuse(&format!("holds no program, only {}", listed(&others))),
            ([], [file]) => Ok(self.root.join(&file.name)),
            ([], _) => refuse(&format!(
                "holds several programs ({})",
                listed(&executables)
            )),
            _ if sources.iter().all(|file| file.is_blank) => {
                refuse(&format!("has nothing in {}", listed(&sources)))
            }
            ([file], _) if others.is_empty() => Ok(self.root.join(&file.name)),
            _ => Ok(self.root.to_owned()),
        }
    }
}

fn listed(files: &[&Copied]) -> String {
    let names = files.iter().take(MAX_FILES_NAMED).map(|file| &*file.name);
    let more = (files.len() > MAX_FILES_NAMED).then_some("…");
    names.chain(more).collect::<Vec<_>>().join(", ")
}

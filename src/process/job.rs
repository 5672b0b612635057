//! All that is needed to start one command once.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use super::language::{Language, Languages};
use super::limits::Limits;

/// A command line with its surroundings.
#[derive(Debug)]
pub struct Launch {
    /// Starts with the executable's path.
    pub argv: Vec<OsString>,
    pub env: BTreeMap<OsString, OsString>,
    /// All that it may read besides its own folder, or `None` if it is not confined.
    pub readable: Option<Vec<PathBuf>>,
    /// The most processor time that its runtime alone may take to start.
    pub startup: Duration,
    /// Something that it needs, and that file permissions keep from a user who owns nothing.
    pub closed: Option<PathBuf>,
}

/// One start of a command.
pub struct Job<'a> {
    pub launch: &'a Launch,
    pub folder: &'a Path,
    /// The only place that it may change.
    pub writable: &'a Path,
    pub limits: Limits,
    pub language: Option<&'a Language>,
    pub languages: &'a Languages,
    pub traced: bool,
    /// Who it runs as, if not as we do.
    pub identity: Option<Identity>,
    /// When it is cancelled.
    pub deadline: Option<Instant>,
}

impl Job<'_> {
    /// The most processor time before the first read that does not count.
    pub fn free_startup(&self) -> Duration {
        self.launch.startup.max(self.limits.startup())
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Identity {
    pub user: u32,
    pub group: u32,
    /// Whether it may pass file permissions, as far as Landlock lets it.
    pub overrides_permissions: bool,
}

//! Everything that an instructor can choose about how programs are built and run.

use std::ffi::OsStr;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Instant;

use super::file::File;
use super::job::{Identity, Job, Launch};
use super::language::{Language, Languages};
use super::limits::Limits;
use super::system::platform::{self, User};
use super::toolchain::{Tool, Toolchains};
use super::{identity, observe};
use crate::support::digest::Digest;

/// How programs are built and run. Clones share the toolchains that were found.
#[derive(Clone, Debug)]
pub struct Settings {
    /// For each run.
    pub limits: Limits,
    /// For each compiler call.
    pub build_limits: Limits,
    pub sandbox: Sandbox,
    pub observation: Observation,
    /// Files and folders that programs may read, besides their own and the toolchain's.
    pub readable: Vec<Readable>,
    /// Files and folders that stay unreadable even inside a submission or a readable folder.
    /// A submission that itself lies in a hidden folder is still built.
    pub hidden: Vec<PathBuf>,
    /// When every build and run is cancelled.
    pub deadline: Option<Instant>,
    /// The name of the file that starts a submission.
    pub(super) main: Option<PathBuf>,
    /// The course's own files, which every submission gets.
    pub(super) provided: Arc<[File]>,
    pub(super) languages: Arc<Languages>,
    pub(super) toolchains: Arc<Toolchains>,
}

/// A path that programs may read.
#[derive(Clone, Debug)]
pub struct Readable {
    /// As it was given. A relative name works in each run's folder too.
    pub name: PathBuf,
    /// Where a relative name starts.
    pub base: PathBuf,
}

impl Readable {
    pub fn path(&self) -> PathBuf {
        self.base.join(&self.name)
    }
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            limits: Limits::OF_RUN,
            build_limits: Limits::OF_BUILD,
            sandbox: Sandbox::On,
            observation: Observation::Kernel,
            readable: Vec::new(),
            hidden: Vec::new(),
            deadline: None,
            main: None,
            provided: Arc::default(),
            languages: Languages::built_in(),
            toolchains: Arc::default(),
        }
    }
}

impl Settings {
    /// What this machine does not enforce or observe under these settings, to be said once.
    pub fn notices(&self) -> Vec<String> {
        let mut notices = Vec::new();
        if !self.traces() {
            let reason = match self.observation {
                Observation::Fallback => "fallback observation is on",
                Observation::Kernel => "this system does not let iospec trace programs",
            };
            notices.push(format!(
                "{reason}: a program is taken to wait for input once it has written the expected \
                 text or is silent, which is slower and can misjudge a slow program"
            ));
        }
        notices.extend(platform::unmeasured().map(str::to_owned));
        notices.extend(self.exposed().map(|path| {
            format!(
                "on this system a program can read {}, since every user may",
                path.display()
            )
        }));
        if self.sandbox == Sandbox::On {
            notices.extend(
                self.sandbox_gaps()
                    .map(|gaps| format!("the sandbox is incomplete: {gaps}")),
            );
        }
        notices
    }

    /// Takes the permissions of other users from the hidden paths that nothing else guards, and
    /// returns those paths. It is not undone, since another iospec may be relying on it.
    pub fn close_hidden(&self) -> Vec<&Path> {
        let exposed = self.exposed();
        exposed
            .filter(|path| identity::close_to_others(path).is_ok())
            .collect()
    }

    fn exposed(&self) -> impl Iterator<Item = &Path> {
        let paths = self.hidden.iter().map(PathBuf::as_path);
        paths.filter(|path| self.rests_on_permissions() && identity::is_open_to_others(path))
    }

    pub(super) fn rests_on_permissions(&self) -> bool {
        self.sandbox != Sandbox::Off && identity::rests_on_permissions()
    }

    /// Looks a name up on `PATH`, or takes a path as it is.
    pub(super) fn find_tool(&self, name: &OsStr) -> Option<Tool> {
        self.toolchains.find(name, self.rests_on_permissions())
    }

    /// The course's own files: the name and the contents of each.
    pub fn provided(&self) -> impl Iterator<Item = (&Path, &[u8])> {
        (self.provided.iter()).map(|file| (file.name.as_path(), &*file.bytes))
    }

    /// Whether the instructor gave this as the name of the program's file.
    pub fn is_main(&self, file_name: &str) -> bool {
        let main = self.main.as_deref().and_then(Path::file_name);
        main.is_some_and(|main| main.eq_ignore_ascii_case(file_name))
    }

    pub fn is_overdue(&self) -> bool {
        self.deadline.is_some_and(|end| Instant::now() >= end)
    }

    /// A user for one build or run, unless it is to run as we do.
    pub(super) fn lease_user(&self) -> io::Result<Option<User>> {
        (self.sandbox != Sandbox::Off && User::is_available())
            .then(User::lease)
            .transpose()
    }

    /// One run of `launch` in `folder`. `users` are the run's own, and that of the program's build.
    pub(super) fn job<'a>(
        &'a self,
        launch: &'a Launch,
        folder: &'a Path,
        language: Option<&'a Language>,
        users: Option<(&User, &User)>,
    ) -> Job<'a> {
        Job {
            launch,
            folder,
            writable: folder,
            limits: self.limits,
            language,
            languages: &self.languages,
            traced: self.traces(),
            identity: users.map(|(user, owner)| Identity {
                user: user.id(),
                group: owner.id(),
                overrides_permissions: platform::guards_files() || launch.closed.is_some(),
            }),
            deadline: self.deadline,
        }
    }

    /// All that can change a verdict, as text that is the same for equal settings on any machine.
    pub fn fingerprint(&self) -> String {
        let Self {
            limits,
            build_limits,
            sandbox,
            observation,
            readable,
            languages,
            main,
            provided: _,
            hidden: _,
            deadline: _,
            toolchains: _,
        } = self;
        let is_confined = *sandbox != Sandbox::Off;
        let readable: Vec<_> = readable.iter().map(|path| &path.name).collect();
        let provided = Digest::of(
            self.provided()
                .flat_map(|(name, bytes)| [name.as_os_str().as_encoded_bytes(), bytes]),
        );
        format!(
            "{limits:?} {build_limits:?} {is_confined} {observation:?} {readable:?} {main:?} {provided} {languages:?}"
        )
    }

    /// Fails if full confinement is required, and this machine cannot give it.
    pub fn demand_sandbox(&self) -> Result<(), String> {
        match (self.sandbox == Sandbox::Required)
            .then(|| self.sandbox_gaps())
            .flatten()
        {
            Some(gaps) => Err(format!("the sandbox is required, but {gaps}")),
            None => Ok(()),
        }
    }

    /// What confinement cannot prevent on this machine, as a sentence.
    pub(super) fn sandbox_gaps(&self) -> Option<String> {
        let gaps = platform::sandbox_gaps(self.traces());
        (!gaps.is_empty()).then(|| {
            format!(
                "this system cannot keep a program from {}",
                gaps.join(", or from ")
            )
        })
    }

    pub(super) fn traces(&self) -> bool {
        self.observation == Observation::Kernel && observe::tracing_works()
    }
}

/// Whether builds and runs are confined.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sandbox {
    /// As far as the system allows; [`Settings::notices`] says what is missing.
    On,
    /// Fully, or else nothing is built.
    Required,
    /// Not at all. Limits and the fresh working folder remain.
    Off,
}

/// How a wait for input is noticed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Observation {
    /// From the program's system calls, where the system allows that, and else as `Fallback`.
    Kernel,
    /// From the expected text or from silence.
    Fallback,
}

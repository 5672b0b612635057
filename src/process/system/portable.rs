//! What any Unix can do: a process group to kill, and neither tracing nor confinement.

use std::fs::File;
use std::io::{self, Read};
use std::marker::PhantomData;
use std::os::fd::OwnedFd;
use std::path::Path;
use std::sync::Mutex;
use std::time::Duration;

use super::{Activity, Failure, Pid, Stage, Usage, checked, kill, wait};
use crate::process::capture::Capture;
use crate::process::job::Job;
use crate::process::observed::Ending;

pub const CAN_TRACE: bool = false;
pub const LOCALE: &str = if cfg!(target_os = "macos") {
    "en_US.UTF-8"
} else {
    "C.UTF-8"
};
pub fn unmeasured() -> Option<&'static str> {
    Some(
        "on this system memory and processes are not limited, processor time only roughly, and all time counts as sleep",
    )
}

/// There is none: programs run as whoever runs iospec.
#[derive(Debug)]
pub enum User {}

impl User {
    pub fn is_available() -> bool {
        false
    }

    pub fn lease() -> io::Result<Self> {
        Err(io::ErrorKind::Unsupported.into())
    }

    pub fn id(&self) -> u32 {
        match *self {}
    }
}

pub enum Insight {}

impl Insight {
    pub fn into_processes_of(_user: u32, _group: u32) -> io::Result<Option<Self>> {
        Ok(None)
    }
}

pub fn guards_files() -> bool {
    false
}

pub fn sandbox_gaps(_traced: bool) -> Vec<&'static str> {
    vec![
        "reading and changing your files",
        "using the network",
        "signalling other processes",
    ]
}

pub fn anonymous_file() -> io::Result<File> {
    tempfile::tempfile()
}

pub struct Confinement;

impl Confinement {
    pub fn new(_job: &Job<'_>, _terminal: Option<&Path>) -> io::Result<Self> {
        Ok(Self)
    }

    pub fn enter(&self) -> io::Result<()> {
        Ok(())
    }
}

/// Runs `child` in a new process. It must be async-signal-safe, and return only on failure.
pub fn start_child(child: &dyn Fn() -> Failure) -> io::Result<Result<Pid, Failure>> {
    let (mut reader, writer) = io::pipe()?;
    // SAFETY: the child calls only async-signal-safe functions.
    let pid = checked(unsafe { libc::fork() })?;
    if pid == 0 {
        let _ = rustix::io::write(&writer, &child().errno.to_ne_bytes());
        // SAFETY: ends the child without running our destructors.
        unsafe { libc::_exit(127) };
    }
    drop(writer);
    let mut errno = [0; 4];
    if reader.read_exact(&mut errno).is_err() {
        return Ok(Ok(pid));
    }
    wait::reap(pid, 0);
    Ok(Err(Failure {
        stage: Stage::Execute,
        errno: i32::from_ne_bytes(errno),
    }))
}

pub fn trace<Run>(_: &Job<'_>, _: Pid, _: &Mutex<Run>, _: OwnedFd) -> io::Result<Ending> {
    Err(io::ErrorKind::Unsupported.into())
}

/// The process group of one run.
pub struct Tree<'a> {
    root: Option<Pid>,
    doomed: bool,
    job: PhantomData<&'a ()>,
}

impl<'a> Tree<'a> {
    pub fn new(_job: &'a Job<'a>, _terminal: Option<&Path>) -> Self {
        Self {
            root: None,
            doomed: false,
            job: PhantomData,
        }
    }

    pub fn adopt(&mut self, root: Pid) {
        self.root = Some(root);
        if self.doomed {
            self.kill();
        }
    }

    pub fn kill(&mut self) {
        self.doomed = true;
        if let Some(root) = self.root {
            kill(-root);
        }
    }

    pub fn is_doomed(&self) -> bool {
        self.doomed
    }

    pub fn reap(&mut self, root: Pid) {
        self.root = None;
        wait::reap(root, 0);
    }

    pub fn usage(&mut self) -> Usage {
        Usage::default()
    }

    pub fn note_input(&mut self) -> Duration {
        Duration::ZERO
    }

    pub fn note_typing(&mut self, _is_mid_line: bool) {}

    pub fn activity(&mut self, _may_wait: bool, _is_exhausted: bool, _slept: Duration) -> Activity {
        Activity::Asleep
    }

    pub fn claim_prompt(&mut self, _task: Pid, _capture: &mut Capture) -> io::Result<()> {
        Ok(())
    }
}

//! Starts a command in a session of its own.
//!
//! The child may share our memory until it executes the program, so all that it needs is prepared here
//! beforehand, and it neither allocates nor locks.

use std::collections::BTreeMap;
use std::ffi::{CString, OsStr, c_char};
use std::io;
use std::os::fd::{AsRawFd, OwnedFd};
use std::os::unix::ffi::OsStrExt;
use std::path::Path;
use std::ptr;
use std::time::Duration;

use rustix::process::{Resource, Rlimit, getrlimit, setrlimit};

use super::platform::{self, Confinement};
use super::{Failure, Pid, Stage, checked};
use crate::process::job::Job;

const STACK_BYTES: u64 = 8 << 20;

/// A command that is ready to start.
pub struct Spawn {
    argv: Vec<CString>,
    env: Vec<CString>,
    folder: CString,
    streams: [OwnedFd; 3],
    on_terminal: bool,
    limits: [(Resource, u64); 5],
    confinement: Confinement,
}

impl Spawn {
    pub fn new(
        job: &Job<'_>,
        extra_env: &BTreeMap<String, String>,
        streams: [OwnedFd; 3],
        terminal: Option<&Path>,
    ) -> io::Result<Self> {
        let mut env: BTreeMap<&OsStr, &OsStr> = job
            .launch
            .env
            .iter()
            .map(|(name, value)| (&**name, &**value))
            .collect();
        env.extend(
            extra_env
                .iter()
                .map(|(name, value)| (OsStr::new(name), OsStr::new(value))),
        );
        env.entry("HOME".as_ref()).or_insert(job.writable.as_ref());
        env.extend(
            [("TMPDIR", job.writable), ("PWD", job.folder)]
                .map(|(name, path)| (OsStr::new(name), path.as_os_str())),
        );
        if let Some(identity) = job.identity {
            // The user is in no database, where runtimes would look for a name.
            env.extend(["USER", "LOGNAME"].map(|name| (OsStr::new(name), OsStr::new("student"))));
            // So that it can open them again, as `/dev/stdout`.
            for stream in &streams {
                std::os::unix::fs::fchown(stream, Some(identity.user), None)?;
            }
        }
        let c_string = |bytes: Vec<u8>| {
            CString::new(bytes).map_err(|_| io::Error::other("the command holds a NUL character"))
        };
        let env = env
            .iter()
            .map(|(name, value)| c_string([name.as_bytes(), b"=", value.as_bytes()].concat()));
        Ok(Self {
            argv: job
                .launch
                .argv
                .iter()
                .map(|word| c_string(word.as_bytes().into()))
                .collect::<Result<_, _>>()?,
            env: env.collect::<Result<_, _>>()?,
            folder: c_string(job.folder.as_os_str().as_bytes().into())?,
            streams,
            on_terminal: terminal.is_some(),
            limits: [
                (Resource::Core, 0),
                (Resource::Nofile, 1024),
                (Resource::Fsize, job.limits.file_bytes),
                // Fixed, so that a verdict on deep recursion does not depend on who runs the test.
                (Resource::Stack, STACK_BYTES),
                // Only a backstop, where processor time is not measured or we have been killed.
                (
                    Resource::Cpu,
                    job.limits
                        .cpu
                        .saturating_add(job.free_startup())
                        .as_secs()
                        .saturating_add(2),
                ),
            ],
            confinement: Confinement::new(job, terminal)?,
        })
    }

    /// Starts the program as a child of this thread, and closes our copies of its streams.
    pub fn start(self) -> io::Result<Pid> {
        let pointers = |strings: &[CString]| {
            strings
                .iter()
                .map(|string| string.as_ptr())
                .chain([ptr::null()])
                .collect::<Vec<_>>()
        };
        let (argv, env) = (pointers(&self.argv), pointers(&self.env));
        let mut retries = 0;
        loop {
            let Failure { stage, errno } = match with_signals_blocked(|| {
                platform::start_child(&|| self.become_program(&argv, &env))
            })? {
                Ok(pid) => return Ok(pid),
                Err(failure) => failure,
            };
            // Another thread's child may briefly hold a file open that we have only just written.
            if errno == libc::ETXTBSY && retries < 1000 {
                retries += 1;
                std::thread::sleep(Duration::from_millis(1));
                continue;
            }
            let verb = match stage {
                Stage::SetUp => "set up",
                Stage::Confine => "confine",
                Stage::Execute => "start",
            };
            let cause = io::Error::from_raw_os_error(errno);
            return Err(io::Error::other(format!(
                "cannot {verb} {}: {cause}",
                self.argv[0].to_string_lossy()
            )));
        }
    }

    /// Runs in the child, and only returns if it fails.
    fn become_program(&self, argv: &[*const c_char], env: &[*const c_char]) -> Failure {
        let failure = |stage, error: io::Error| Failure {
            stage,
            errno: error.raw_os_error().unwrap_or(0),
        };
        if let Err(error) = self.set_up() {
            return failure(Stage::SetUp, error);
        }
        if let Err(error) = self.confinement.enter() {
            return failure(Stage::Confine, error);
        }
        // SAFETY: all zeroes is the empty signal set. Both lists end with a null pointer, and point into `self`.
        unsafe {
            libc::sigprocmask(libc::SIG_SETMASK, &std::mem::zeroed(), ptr::null_mut());
            libc::execve(argv[0], argv.as_ptr(), env.as_ptr());
        }
        failure(Stage::Execute, io::Error::last_os_error())
    }

    fn set_up(&self) -> io::Result<()> {
        // SAFETY: these calls change only the child's own state, and `folder` is a C string. Rust keeps
        // descriptors 0 to 2 open, so no stream is among them.
        unsafe {
            for signal in 1..32 {
                libc::signal(signal, libc::SIG_DFL);
            }
            checked(libc::setsid())?;
            for (number, stream) in (0..).zip(&self.streams) {
                checked(libc::dup2(stream.as_raw_fd(), number))?;
            }
            if self.on_terminal {
                checked(libc::ioctl(0, libc::TIOCSCTTY as _, 0))?;
            }
            checked(libc::chdir(self.folder.as_ptr()))?;
            libc::umask(0o022);
        }
        for (resource, wanted) in self.limits {
            let inherited = getrlimit(resource).maximum.unwrap_or(u64::MAX);
            // The gap lets the soft limit's signal say what happened, and a program enlarge its stack.
            let maximum = match resource {
                Resource::Cpu => wanted.saturating_add(1),
                Resource::Stack => inherited,
                _ => wanted,
            };
            let limit = Rlimit {
                current: Some(wanted.min(inherited)),
                maximum: Some(maximum.min(inherited)).filter(|&most| most < u64::MAX),
            };
            setrlimit(resource, limit)?;
        }
        Ok(())
    }
}

/// Keeps our signal handlers from running in the child.
fn with_signals_blocked<T>(action: impl FnOnce() -> T) -> T {
    // SAFETY: all zeroes is a valid signal set, and both sets are valid for writing.
    let before = unsafe {
        let (mut all, mut before) = std::mem::zeroed();
        libc::sigfillset(&mut all);
        libc::pthread_sigmask(libc::SIG_SETMASK, &all, &mut before);
        before
    };
    let result = action();
    // SAFETY: the set was filled in above.
    unsafe { libc::pthread_sigmask(libc::SIG_SETMASK, &before, ptr::null_mut()) };
    result
}

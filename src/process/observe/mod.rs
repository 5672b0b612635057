//! Runs one command under limits, and records its dialogue.
//!
//! Two threads share a [`Run`]. One starts the program and follows its processes until all are gone; the
//! caller's collects output and, on a timer, checks limits and looks for waits that no trap announces.

mod budget;
mod capture;
mod dialogue;
mod echo;
mod input_file;
mod run;
mod silence;
mod terminal;

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::io;
use std::os::fd::{AsFd, OwnedFd};
use std::path::{Path, PathBuf};
use std::sync::{LazyLock, Mutex};
use std::time::{Duration, Instant};

use rustix::event::{PollFd, PollFlags, Timespec, poll};

pub use capture::Capture;
pub use dialogue::OnBlock;
pub use run::Run;

use self::dialogue::Dialogue;
use self::input_file::InputFile;
use self::terminal::Terminal;
use super::identity::Identity;
use super::language::{Language, Languages};
use super::observed::{Ending, Observed};
use super::script::{Delivery, Flow, Script};
use super::settings::{Limits, Settings};
use super::system::spawn::Spawn;
use super::system::{interrupt, lock, platform};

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

/// How a program gets its input.
enum Feed<'a> {
    Dialogue(Box<Dialogue<'a>>),
    File(InputFile),
}

/// Runs a program. `stderr` in the result is as much as was kept.
pub fn observe<'a>(
    job: &'a Job<'a>,
    script: &Script<'a>,
    on_block: OnBlock<'a>,
) -> io::Result<Observed> {
    let (errors, errors_end) = pipe()?;
    let mut env = BTreeMap::new();
    let (input, output, output_end, feed) = match script.delivery {
        Delivery::AllAtOnce => {
            let (output, output_end) = pipe()?;
            let file = InputFile::of(script.lines)?;
            (file.program_end()?, output, output_end, Feed::File(file))
        }
        Delivery::Interactive => {
            let terminal = Terminal::open()?;
            let (output, output_end) = match job
                .language
                .filter(|row| !job.traced && !row.fallback_env.is_empty())
            {
                Some(language) => {
                    env.clone_from(&language.fallback_env);
                    pipe()?
                }
                None => (terminal.our_end()?, terminal.program_end()?),
            };
            (
                terminal.program_end()?,
                output,
                output_end,
                Feed::Dialogue(Box::new(Dialogue::new(terminal, *script, on_block))),
            )
        }
    };
    let terminal = match &feed {
        Feed::Dialogue(dialogue) => Some(dialogue.terminal().path()),
        Feed::File(_) => None,
    };
    let spawn = Spawn::new(job, &env, [input, output_end, errors_end], terminal)?;
    let capture = Capture::new(output, Some(errors), job.limits.output_bytes);
    supervise(job, script, spawn, capture, feed)
}

/// Runs a compiler, without input. Both of its streams make up the one block of the result.
pub fn observe_build(job: &Job<'_>) -> io::Result<Observed> {
    let script = Script::new(&[]).all_at_once();
    let (output, output_end) = pipe()?;
    let file = InputFile::of(&[])?;
    let spawn = Spawn::new(
        job,
        &BTreeMap::new(),
        [file.program_end()?, output_end.try_clone()?, output_end],
        None,
    )?;
    supervise(
        job,
        &script,
        spawn,
        Capture::new(output, None, job.limits.output_bytes),
        Feed::File(file),
    )
}

/// Whether the kernel tells us of a program's waits, found by trying it on a shell.
pub fn tracing_works() -> bool {
    static WORKS: LazyLock<bool> = LazyLock::new(|| {
        let settings = Settings::default();
        let user = settings.lease_user().ok().flatten();
        let launch = Launch {
            argv: ["/bin/sh", "-c", "read line"].map(OsString::from).into(),
            env: BTreeMap::new(),
            readable: None,
            startup: Duration::ZERO,
            closed: None,
        };
        let job = Job {
            launch: &launch,
            folder: Path::new("/"),
            writable: Path::new("/dev/null"),
            limits: Limits {
                wall: Some(Duration::from_secs(2)),
                ..settings.limits
            },
            language: None,
            languages: &settings.languages,
            traced: true,
            identity: user.as_ref().map(|user| Identity {
                user: user.id(),
                group: user.id(),
                overrides_permissions: false,
            }),
            deadline: None,
        };
        platform::CAN_TRACE
            && observe(&job, &Script::new(&[]), &mut |_, _| Flow::Continue)
                .is_ok_and(|run| run.ending == Ending::WaitsForInput)
    });
    *WORKS
}

fn supervise<'a>(
    job: &'a Job<'a>,
    script: &Script<'a>,
    spawn: Spawn,
    capture: Capture,
    feed: Feed<'a>,
) -> io::Result<Observed> {
    let _running = interrupt::Running::begin();
    let (bell, bell_end) = pipe()?;
    let streams = capture.streams();

    let _insight = (job.identity)
        .map(|identity| platform::Insight::into_processes_of(identity.user, identity.group))
        .transpose()?;
    let run = Mutex::new(Run::new(job, *script, capture, feed));
    let ending = std::thread::scope(|scope| {
        // Closing `bell_end` as it returns tells the other thread that the run is over.
        let follower = std::thread::Builder::new()
            .spawn_scoped(scope, || platform::follow(job, spawn, &run, bell_end))?;
        let guard = KillOnDrop(&run);
        let pumped = pump(&run, &bell, &streams);
        drop(guard);
        let ending = follower
            .join()
            .unwrap_or_else(|panic| std::panic::resume_unwind(panic));
        pumped.and(ending)
    })?;
    Ok(run
        .into_inner()
        .unwrap_or_else(std::sync::PoisonError::into_inner)
        .finish(ending))
}

/// Makes sure that the follower can be joined, also when the caller's callback panics.
struct KillOnDrop<'r, 'a>(&'r Mutex<Run<'a>>);

impl Drop for KillOnDrop<'_, '_> {
    fn drop(&mut self) {
        lock(self.0).abandon();
    }
}

/// Collects output and keeps time until the follower hangs up `bell`.
fn pump(
    run: &Mutex<Run<'_>>,
    bell: &OwnedFd,
    streams: &[std::sync::Arc<OwnedFd>],
) -> io::Result<()> {
    let mut watched: Vec<_> = [bell]
        .into_iter()
        .chain(streams.iter().map(|fd| &**fd))
        .map(|fd| PollFd::from_borrowed_fd(fd.as_fd(), PollFlags::IN))
        .collect();
    let mut plan = lock(run).plan();
    loop {
        let timeout = Timespec::try_from(plan.pause).map_err(io::Error::other)?;
        let count = if plan.watches_output {
            watched.len()
        } else {
            1
        };
        match poll(&mut watched[..count], Some(&timeout)) {
            Ok(_) | Err(rustix::io::Errno::INTR) => {}
            Err(error) => return Err(error.into()),
        }
        let rung = !watched[0].revents().is_empty();
        if rung && rustix::io::read(bell, &mut [0; 64]) == Ok(0) {
            return Ok(());
        }
        plan = lock(run).attend(rung);
        let is_spent =
            |fd: &PollFd<'_>| !fd.revents().is_empty() && !fd.revents().contains(PollFlags::IN);
        if let Some(spent) = watched.iter().skip(1).position(is_spent) {
            watched.remove(spent + 1);
        }
    }
}

/// A pipe whose reading end, the first, never blocks.
fn pipe() -> io::Result<(OwnedFd, OwnedFd)> {
    let (reader, writer) = io::pipe()?;
    rustix::io::ioctl_fionbio(&reader, true)?;
    Ok((reader.into(), writer.into()))
}

//! Runs one command under limits, and records its dialogue.
//!
//! Two threads share a [`Run`]. One starts the program and follows its processes until all are gone; the
//! caller's collects output and, on a timer, checks limits and looks for waits that no trap announces.

mod budget;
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
use std::path::Path;
use std::sync::{LazyLock, Mutex};
use std::time::Duration;

use rustix::event::{PollFd, PollFlags, Timespec, poll};

use self::dialogue::Dialogue;
use self::input_file::InputFile;
use self::run::{Feed, Run};
use self::terminal::Terminal;
use super::capture::Capture;
use super::job::{Identity, Job, Launch};
use super::language::Languages;
use super::limits::Limits;
use super::observed::{Ending, Observed};
use super::script::{Blind, Cancel, Script, Stdin};
use super::system::platform::User;
use super::system::spawn::Spawn;
use super::system::{follow, interrupt, lock, platform};

/// Runs a program. `stderr` in the result is as much as was kept.
pub fn observe(job: &Job<'_>, script: Script<'_>) -> io::Result<Observed> {
    let (errors, errors_end) = pipe()?;
    let mut env = BTreeMap::new();
    let (input, output, output_end, feed) = match script.stdin {
        Stdin::Piped(lines) => {
            let (output, output_end) = pipe()?;
            let file = InputFile::of(lines)?;
            (file.program_end()?, output, output_end, Feed::File(file))
        }
        Stdin::Typed(typist) => {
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
                Feed::Dialogue(Box::new(Dialogue::new(terminal, typist))),
            )
        }
    };
    let terminal = match &feed {
        Feed::Dialogue(dialogue) => Some(dialogue.terminal().path()),
        Feed::File(_) => None,
    };
    let spawn = Spawn::new(job, &env, [input, output_end, errors_end], terminal)?;
    let capture = Capture::new(output, Some(errors), job.limits.output_bytes);
    supervise(job, script.cancel, spawn, capture, feed)
}

/// Runs a compiler, without input. Both of its streams make up the one block of the result.
pub fn observe_build(job: &Job<'_>) -> io::Result<Observed> {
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
        None,
        spawn,
        Capture::new(output, None, job.limits.output_bytes),
        Feed::File(file),
    )
}

/// Whether the kernel tells us of a program's waits, found by trying it on a shell.
pub fn tracing_works() -> bool {
    static WORKS: LazyLock<bool> = LazyLock::new(|| {
        let user = User::is_available().then(User::lease).and_then(Result::ok);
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
                ..Limits::OF_RUN
            },
            language: None,
            languages: &Languages::built_in(),
            traced: true,
            identity: user.as_ref().map(|user| Identity {
                user: user.id(),
                group: user.id(),
                overrides_permissions: false,
            }),
            deadline: None,
        };
        platform::CAN_TRACE
            && observe(&job, Script::typed(&mut Blind::default()))
                .is_ok_and(|run| run.ending == Ending::WaitsForInput)
    });
    *WORKS
}

fn supervise<'a>(
    job: &'a Job<'a>,
    cancel: Option<&'a Cancel>,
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
    let run = Mutex::new(Run::new(job, cancel, capture, feed));
    let ending = std::thread::scope(|scope| {
        // Closing `bell_end` as it returns tells the other thread that the run is over.
        let follower = std::thread::Builder::new()
            .spawn_scoped(scope, || follow(job, spawn, &run, bell_end))?;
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

/// Makes sure that the follower can be joined, also when the typist panics.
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

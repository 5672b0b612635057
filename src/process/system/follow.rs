//! Starts a program and stays with it.

use std::io;
use std::os::fd::OwnedFd;
use std::sync::Mutex;

use super::spawn::Spawn;
use super::supervisor::Supervisor;
use super::wait::{self, Change};
use super::{lock, platform};
use crate::process::job::Job;
use crate::process::observed::Ending;

/// Returns how the program ended, once all of its processes are gone.
///
/// This thread must have no other children. A byte on `bell` asks for a look at the program soon.
pub fn follow<'a>(
    job: &Job<'_>,
    spawn: Spawn,
    run: &Mutex<impl Supervisor<'a>>,
    bell: OwnedFd,
) -> io::Result<Ending> {
    let root = spawn.start()?;
    lock(run).tree().adopt(root);
    if job.traced {
        return platform::trace(job, root, run, bell);
    }
    let change = wait::peek(libc::P_PID, root, 0);
    // What it leaves in its process group goes with it.
    let mut run = lock(run);
    run.tree().kill();
    run.tree().reap(root);
    match change? {
        (_, Change::Ended(ending)) => Ok(ending),
        (_, Change::Trapped(_)) => Err(io::Error::other("the program stopped without ending")),
    }
}

//! The operating system's side: starting, confining, following and killing processes.
//!
//! `platform` is `linux` or `portable`; both offer the same items.

mod follow;
pub mod interrupt;
#[cfg(all(
    target_os = "linux",
    any(target_arch = "x86_64", target_arch = "aarch64")
))]
#[path = "linux/mod.rs"]
pub mod platform;
#[cfg(not(all(
    target_os = "linux",
    any(target_arch = "x86_64", target_arch = "aarch64")
)))]
#[path = "portable.rs"]
pub mod platform;
pub mod spawn;
mod supervisor;
mod wait;

use std::io;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

pub use follow::follow;
pub use supervisor::Supervisor;

/// The number of a process or a thread.
pub type Pid = libc::pid_t;

/// What all processes of a run have used.
#[derive(Debug, Default)]
pub struct Usage {
    pub cpu: Duration,
    /// The most bytes in use at one time.
    pub memory: u64,
    pub tasks: usize,
}

/// What a program is doing at one moment.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Activity {
    Busy,
    /// Blocked on something other than input, or not known to be busy.
    Asleep,
    /// Asleep in an event loop that would take input, but has a timer to run first.
    Listening,
    /// This task waits for input.
    Waiting(Pid),
}

/// What the child could not do.
pub struct Failure {
    pub stage: Stage,
    pub errno: i32,
}

/// The stages of starting a program.
#[derive(Clone, Copy)]
pub enum Stage {
    SetUp,
    Confine,
    Execute,
}

/// Locks even after a panic, since processes and folders must be cleaned up then too.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Turns a C function's -1 into its error. Does not allocate.
fn checked<T: PartialEq + From<i8>>(result: T) -> io::Result<T> {
    if result == T::from(-1) {
        Err(io::Error::last_os_error())
    } else {
        Ok(result)
    }
}

/// Kills a process, or a group if `target` is negative. It must be ours and not yet reaped.
fn kill(target: Pid) {
    // SAFETY: no memory is involved.
    unsafe { libc::kill(target, libc::SIGKILL) };
}

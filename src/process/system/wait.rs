//! Waiting for children without freeing their numbers, so that a kill can never hit a stranger.

use std::io;

use super::{Pid, checked};
use crate::process::observed::{Ending, Limit, Signal, Timeout};

/// A change in a child's state.
pub enum Change {
    Ended(Ending),
    /// A traced task stopped, with this signal and ptrace event.
    Trapped(i32),
}

/// Waits for a change, and leaves it to be collected.
pub fn peek(kind: libc::idtype_t, id: Pid, flags: i32) -> io::Result<(Pid, Change)> {
    loop {
        // SAFETY: all zeroes is a valid `siginfo_t`.
        let mut info: libc::siginfo_t = unsafe { std::mem::zeroed() };
        // SAFETY: `info` is valid for writing.
        match checked(unsafe {
            libc::waitid(
                kind,
                id as libc::id_t,
                &mut info,
                libc::WEXITED | libc::WNOWAIT | flags,
            )
        }) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
            result => result?,
        };
        // SAFETY: a successful `waitid` fills in these fields.
        let (pid, status) = unsafe { (info.si_pid(), info.si_status()) };
        let change = match (info.si_code, status) {
            (libc::CLD_EXITED, _) => Change::Ended(Ending::Exited(status)),
            (libc::CLD_TRAPPED | libc::CLD_STOPPED, _) => Change::Trapped(status),
            (_, libc::SIGXFSZ) => Change::Ended(Ending::Limit(Limit::FileSize)),
            (_, libc::SIGXCPU) => Change::Ended(Ending::Timeout(Timeout::Cpu)),
            _ => Change::Ended(Ending::Signalled(Signal(status))),
        };
        return Ok((pid, change));
    }
}

/// Collects a child that has ended, and returns what it used.
pub fn reap(pid: Pid, flags: i32) -> libc::rusage {
    // SAFETY: all zeroes is a valid `rusage`, and it is valid for writing.
    unsafe {
        let mut usage = std::mem::zeroed();
        libc::wait4(pid, std::ptr::null_mut(), flags, &mut usage);
        usage
    }
}

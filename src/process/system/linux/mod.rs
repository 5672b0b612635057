//! Linux: ptrace and seccomp to observe, Landlock and seccomp to confine, `/proc` to measure.

mod bpf;
mod confine;
mod filter;
mod guard;
mod listen;
mod procfs;
mod ptrace;
mod syscall;
mod tracer;
mod tree;
mod user;

use std::ffi::c_void;
use std::fs::File;
use std::io;
use std::mem::MaybeUninit;

pub use confine::{Confinement, guards_files, sandbox_gaps};
pub use tracer::trace;
pub use tree::Tree;
pub use user::{Insight, User};

use super::{Failure, Pid, checked, wait};

pub const CAN_TRACE: bool = true;
pub const LOCALE: &str = "C.UTF-8";
/// Which limits this system does not hold a program to.
pub fn unmeasured() -> Option<&'static str> {
    let memory =
        procfs::Fields::of(std::process::id() as Pid, "status").and_then(|status| status.memory());
    memory.is_none().then_some(
        "on this system memory is not limited, since /proc does not tell how much is in use",
    )
}

/// A file without a name, which a confined program can still open again as `/dev/stdin`.
pub fn anonymous_file() -> io::Result<File> {
    Ok(rustix::fs::memfd_create("input", rustix::fs::MemfdFlags::CLOEXEC)?.into())
}

/// Runs `child` in a new process. It must be async-signal-safe, and return only on failure.
///
/// The child borrows our memory until it executes: a `fork` would cost more than a whole run of a C program.
pub fn start_child(child: &dyn Fn() -> Failure) -> io::Result<Result<Pid, Failure>> {
    struct Shared<'a> {
        child: &'a dyn Fn() -> Failure,
        failure: Option<Failure>,
    }

    extern "C" fn enter(shared: *mut c_void) -> i32 {
        // SAFETY: this is the `Shared` below, whose thread is suspended until we execute or exit.
        let shared = unsafe { &mut *shared.cast::<Shared<'_>>() };
        shared.failure = Some((shared.child)());
        127
    }

    let mut shared = Shared {
        child,
        failure: None,
    };
    let mut stack = MaybeUninit::<[u128; 4096]>::uninit();
    let flags = libc::CLONE_VM | libc::CLONE_VFORK | libc::SIGCHLD;
    // SAFETY: the stack is aligned, far larger than the child needs, and outlives its use, as does `shared`.
    let pid = checked(unsafe {
        libc::clone(
            enter,
            stack.as_mut_ptr().add(1).cast(),
            flags,
            (&raw mut shared).cast(),
        )
    })?;
    Ok(shared.failure.map_or(Ok(pid), |failure| {
        wait::reap(pid, 0);
        Err(failure)
    }))
}

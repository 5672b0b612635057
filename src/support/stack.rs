//! Room for the recursive walks of a spec.

use std::{io, panic, thread};

/// Enough for every walk of a spec that is within the limits of nesting, even in a debug
/// build. Untouched pages cost nothing.
pub const STACK_SIZE: usize = 256 << 20;

/// Does the work on a thread with such a stack, and waits for it.
pub fn with_deep_stack<T: Send>(work: impl FnOnce() -> T + Send) -> io::Result<T> {
    thread::scope(|scope| {
        let worker = thread::Builder::new()
            .stack_size(STACK_SIZE)
            .spawn_scoped(scope, work)?;
        Ok(worker
            .join()
            .unwrap_or_else(|payload| panic::resume_unwind(payload)))
    })
}

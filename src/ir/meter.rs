//! Lets tests count the steps of a search where they happen. The search's own budgets cannot
//! show work that it forgot to count. Outside tests this compiles to nothing.

#[cfg(test)]
use std::cell::Cell;

#[cfg(test)]
thread_local! {
    static LEFT: Cell<u64> = const { Cell::new(u64::MAX) };
}

#[inline(always)]
pub fn count(_steps: u64) {
    #[cfg(test)]
    match LEFT.get().checked_sub(_steps) {
        Some(left) => LEFT.set(left),
        None => {
            LEFT.set(u64::MAX);
            panic!("the work went past its bound of steps");
        }
    }
}

/// Panics as soon as the work has taken more steps on this thread.
#[cfg(test)]
pub fn within<T>(steps: u64, work: impl FnOnce() -> T) -> T {
    LEFT.set(steps);
    let result = work();
    LEFT.set(u64::MAX);
    result
}

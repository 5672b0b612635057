//! Cleans up before the process dies of Ctrl-C or a like signal.

use std::io::{self, Read};
use std::os::fd::IntoRawFd;
use std::sync::atomic::{AtomicI32, Ordering};
use std::sync::{Condvar, Mutex, Once};

use super::lock;

const SIGNALS: [i32; 4] = [libc::SIGINT, libc::SIGTERM, libc::SIGHUP, libc::SIGQUIT];

static RECEIVED: AtomicI32 = AtomicI32::new(0);
static BELL: AtomicI32 = AtomicI32::new(-1);
static RUNNING: Mutex<usize> = Mutex::new(0);
static RUN_ENDED: Condvar = Condvar::new();

/// Arranges, once, that a signal ends all runs, calls `clean_up`, and then takes its usual course.
/// A signal that the host ignores or handles is left alone.
pub fn install(clean_up: fn()) {
    static ONCE: Once = Once::new();
    ONCE.call_once(|| {
        let Ok((mut bell, bell_end)) = io::pipe() else {
            return;
        };
        let listener = std::thread::Builder::new().spawn(move || {
            if bell.read_exact(&mut [0]).is_ok() {
                drop(RUN_ENDED.wait_while(lock(&RUNNING), |running| *running > 0));
                clean_up();
                die_of(RECEIVED.load(Ordering::SeqCst));
            }
        });
        if listener.is_ok() {
            BELL.store(bell_end.into_raw_fd(), Ordering::SeqCst);
            SIGNALS.into_iter().for_each(take_over);
        }
    });
}

pub fn is_pending() -> bool {
    RECEIVED.load(Ordering::SeqCst) != 0
}

/// Held while a program may have processes. After a signal, its thread goes no further, so that a run
/// which was cut short is never reported.
pub struct Running(());

impl Running {
    pub fn begin() -> Self {
        *lock(&RUNNING) += 1;
        let running = Self(());
        if is_pending() {
            drop(running);
            unreachable!("dropping parks the thread");
        }
        running
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        *lock(&RUNNING) -= 1;
        RUN_ENDED.notify_all();
        while is_pending() {
            std::thread::park();
        }
    }
}

fn take_over(signal: i32) {
    // SAFETY: all zeroes is a valid `sigaction`, and the handler is async-signal-safe.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        if libc::sigaction(signal, std::ptr::null(), &mut action) == 0
            && action.sa_sigaction == libc::SIG_DFL
        {
            action.sa_sigaction = ring as extern "C" fn(i32) as usize;
            action.sa_flags = libc::SA_RESTART;
            libc::sigaction(signal, &action, std::ptr::null_mut());
        }
    }
}

extern "C" fn ring(signal: i32) {
    if RECEIVED
        .compare_exchange(0, signal, Ordering::SeqCst, Ordering::SeqCst)
        .is_ok()
    {
        // SAFETY: the byte is valid. The pipe is open and empty, so this cannot fail and change `errno`.
        unsafe { libc::write(BELL.load(Ordering::SeqCst), b"!".as_ptr().cast(), 1) };
    }
}

fn die_of(signal: i32) {
    // SAFETY: no memory is involved. `_exit` is reached as process 1, which ignores default actions.
    unsafe {
        libc::signal(signal, libc::SIG_DFL);
        libc::raise(signal);
        libc::_exit(128 + signal);
    }
}

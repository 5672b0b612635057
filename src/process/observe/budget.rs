//! Holds a run to its limits, in ways that the machine's load cannot sway.

use std::path::Path;
use std::time::{Duration, Instant};

use crate::process::folder;
use crate::process::job::Job;
use crate::process::limits::Limits;
use crate::process::observed::{Ending, Limit, Timeout};
use crate::process::system::Usage;

/// A longer gap between two checks means that iospec itself was not running.
const LONGEST_GAP: Duration = Duration::from_millis(100);
const FOLDER_CHECK_INTERVAL: Duration = Duration::from_millis(100);
/// The last resort, for a program that neither sleeps nor gets processor time.
const STUCK_FACTOR: u32 = 30;

pub struct Budget<'a> {
    limits: Limits,
    writable: &'a Path,
    /// Processor time that is put down to the runtime's start-up.
    startup: Duration,
    /// Whether there is input, and the program has read none.
    is_starting: bool,
    last_check: Instant,
    elapsed: Duration,
    asleep: Duration,
    next_folder_check: Duration,
}

impl<'a> Budget<'a> {
    pub fn new(job: &Job<'a>, has_input: bool) -> Self {
        Self {
            limits: job.limits,
            writable: job.writable,
            startup: job.free_startup(),
            is_starting: has_input,
            last_check: Instant::now(),
            elapsed: Duration::ZERO,
            asleep: Duration::ZERO,
            next_folder_check: FOLDER_CHECK_INTERVAL,
        }
    }

    pub fn is_starting(&self) -> bool {
        self.is_starting
    }

    /// How long the program has been asleep so far.
    pub fn asleep(&self) -> Duration {
        self.asleep
    }

    /// Puts the sleep so far down to waiting for input.
    pub fn excuse_sleep(&mut self) {
        self.asleep = Duration::ZERO;
    }

    pub fn since_check(&self) -> Duration {
        self.last_check.elapsed()
    }

    /// Start-up is over at the first read at the latest.
    pub fn end_startup(&mut self, cpu: Duration) {
        (self.startup, self.is_starting) = (self.startup.min(cpu), false);
    }

    /// The limit that is broken, if any. `is_asleep` stands for all the time since the last check.
    pub fn check(&mut self, usage: &Usage, is_asleep: bool) -> Option<Ending> {
        let gap = std::mem::replace(&mut self.last_check, Instant::now())
            .elapsed()
            .min(LONGEST_GAP);
        self.elapsed += gap;
        if is_asleep {
            self.asleep += gap;
        }
        let checks_folder = self.elapsed >= self.next_folder_check;
        if checks_folder {
            self.next_folder_check = self.elapsed + FOLDER_CHECK_INTERVAL;
        }
        let cpu = self.limits.cpu.saturating_add(self.startup);
        let stuck = self
            .limits
            .wall()
            .saturating_add(cpu)
            .saturating_mul(STUCK_FACTOR);
        if usage.memory > self.limits.memory_bytes {
            Some(Ending::Limit(Limit::Memory))
        } else if usage.tasks > self.limits.processes {
            Some(Ending::Limit(Limit::Processes))
        } else if checks_folder && self.folder_is_too_large() {
            Some(Ending::Limit(Limit::FileSize))
        } else if usage.cpu > cpu && self.is_starting {
            Some(Ending::Timeout(Timeout::Startup))
        } else if usage.cpu > cpu {
            Some(Ending::Timeout(Timeout::Cpu))
        } else if self.asleep > self.limits.wall() || self.elapsed > stuck {
            Some(Ending::Timeout(Timeout::Wall))
        } else {
            None
        }
    }

    pub fn folder_is_too_large(&self) -> bool {
        folder::exceeds(
            self.writable,
            self.limits.file_bytes.saturating_mul(4).max(1 << 20),
        )
    }
}

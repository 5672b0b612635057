//! What a build or a run may use.

use std::time::Duration;

pub const MEGABYTE: u64 = 1 << 20;

/// What one run, or one compiler call, may use in all its processes together.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    /// Processor time, not counting start-up.
    pub cpu: Duration,
    /// Processor time before the first read that is free. `None` derives it; see [`Limits::startup`].
    pub startup: Option<Duration>,
    /// Time spent asleep. `None` derives it from `cpu`; see [`Limits::wall`].
    pub wall: Option<Duration>,
    pub output_bytes: u64,
    /// Memory in use, not address space.
    pub memory_bytes: u64,
    /// Processes and threads at one time.
    pub processes: usize,
    /// The size of one file. All files together may be four times as large.
    pub file_bytes: u64,
}

impl Limits {
    pub(super) const OF_RUN: Self = Self {
        cpu: Duration::from_secs(2),
        startup: None,
        wall: None,
        output_bytes: MEGABYTE,
        memory_bytes: 512 * MEGABYTE,
        processes: 256,
        file_bytes: 16 * MEGABYTE,
    };

    pub(super) const OF_BUILD: Self = Self {
        cpu: Duration::from_secs(60),
        startup: Some(Duration::ZERO),
        wall: Some(Duration::from_secs(30)),
        output_bytes: 16 * MEGABYTE,
        memory_bytes: 2048 * MEGABYTE,
        processes: 1024,
        file_bytes: 512 * MEGABYTE,
    };

    /// As set, or else four times the processor time: enough to import a large library.
    pub fn startup(&self) -> Duration {
        self.startup.unwrap_or(self.cpu.saturating_mul(4))
    }

    /// How long a program may sleep: as set, or else five times its processor time.
    pub fn wall(&self) -> Duration {
        self.wall.unwrap_or(self.cpu.saturating_mul(5))
    }
}

//! Everything that an instructor can choose about how programs are built and run.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use super::language::Languages;
use super::observe;
use super::prepare::Toolchains;
use super::system::platform;

pub(super) const MEGABYTE: u64 = 1 << 20;

/// How programs are built and run. Clones share the toolchains that were found.
#[derive(Clone, Debug)]
pub struct Settings {
    /// For each run.
    pub limits: Limits,
    /// For each compiler call.
    pub build_limits: Limits,
    pub sandbox: Sandbox,
    pub observation: Observation,
    /// Files and folders that programs may read, besides their own and the toolchain's.
    pub readable: Vec<PathBuf>,
    /// Files and folders that stay unreadable even inside a submission or a readable folder.
    /// A submission that itself lies in a hidden folder is still built.
    pub hidden: Vec<PathBuf>,
    pub(super) languages: Arc<Languages>,
    pub(super) toolchains: Arc<Toolchains>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            limits: Limits {
                cpu: Duration::from_secs(2),
                wall: None,
                output_bytes: MEGABYTE,
                memory_bytes: 512 * MEGABYTE,
                processes: 256,
                file_bytes: 16 * MEGABYTE,
            },
            build_limits: Limits {
                cpu: Duration::from_secs(60),
                wall: Some(Duration::from_secs(30)),
                output_bytes: 16 * MEGABYTE,
                memory_bytes: 2048 * MEGABYTE,
                processes: 1024,
                file_bytes: 512 * MEGABYTE,
            },
            sandbox: Sandbox::On,
            observation: Observation::Kernel,
            readable: Vec::new(),
            hidden: Vec::new(),
            languages: Languages::built_in(),
            toolchains: Arc::default(),
        }
    }
}

impl Settings {
    /// What this machine does not enforce or observe under these settings, to be said once.
    pub fn notices(&self) -> Vec<String> {
        let mut notices = Vec::new();
        if !self.traces() {
            let reason = match self.observation {
                Observation::Fallback => "fallback observation is on",
                Observation::Kernel => "this system does not let iospec trace programs",
            };
            notices.push(format!(
                "{reason}: a program is taken to wait for input once it has written the expected \
                 text or is silent, which is slower and can misjudge a slow program"
            ));
        }
        notices.extend(platform::UNMEASURED.map(str::to_owned));
        if self.sandbox == Sandbox::On {
            notices.extend(
                self.sandbox_gaps()
                    .map(|gaps| format!("the sandbox is incomplete: {gaps}")),
            );
        }
        notices
    }

    /// All that can change a verdict, as text that is the same for equal settings on any machine.
    pub fn fingerprint(&self) -> String {
        let Self {
            limits,
            build_limits,
            sandbox,
            observation,
            readable,
            languages,
            hidden: _,
            toolchains: _,
        } = self;
        let is_confined = *sandbox != Sandbox::Off;
        format!(
            "{limits:?} {build_limits:?} {is_confined} {observation:?} {readable:?} {languages:?}"
        )
    }

    /// Fails if full confinement is required, and this machine cannot give it.
    pub fn demand_sandbox(&self) -> Result<(), String> {
        match (self.sandbox == Sandbox::Required)
            .then(|| self.sandbox_gaps())
            .flatten()
        {
            Some(gaps) => Err(format!("the sandbox is required, but {gaps}")),
            None => Ok(()),
        }
    }

    /// What confinement cannot prevent on this machine, as a sentence.
    pub(super) fn sandbox_gaps(&self) -> Option<String> {
        let gaps = platform::sandbox_gaps(self.traces());
        (!gaps.is_empty()).then(|| {
            format!(
                "this system cannot keep a program from {}",
                gaps.join(", or from ")
            )
        })
    }

    pub(super) fn traces(&self) -> bool {
        self.observation == Observation::Kernel && observe::tracing_works()
    }
}

/// What one run, or one compiler call, may use in all its processes together.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    /// Processor time, not counting the runtime's start-up.
    pub cpu: Duration,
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
    /// How long a program may sleep: as set, or else five times its processor time.
    pub fn wall(&self) -> Duration {
        self.wall.unwrap_or(self.cpu.saturating_mul(5))
    }
}

/// Whether builds and runs are confined.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sandbox {
    /// As far as the system allows; [`Settings::notices`] says what is missing.
    On,
    /// Fully, or else nothing is built.
    Required,
    /// Not at all. Limits and the fresh working folder remain.
    Off,
}

/// How a wait for input is noticed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Observation {
    /// From the program's system calls, where the system allows that, and else as `Fallback`.
    Kernel,
    /// From the expected text or from silence.
    Fallback,
}

//! The flags that say how programs are run, for every command that runs them.

use std::ffi::OsString;
use std::fs::File;
use std::io;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::{Args, ValueEnum};

use super::Failure;
use super::load::unreadable;
use crate::process::{Observation, Readable, Sandbox, Settings};
use crate::support::text_file;

/// The file of settings that is looked for beside a spec.
const CONFIGURATION: &str = "iospec.toml";

#[derive(Args)]
#[command(next_help_heading = "Running programs")]
pub struct Running {
    /// How many runs go on at once [default: one for each core]
    #[arg(long, short, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    /// Processor time for one run [default: 2]
    #[arg(long, value_name = "SECONDS", value_parser = amount)]
    timeout: Option<f64>,
    /// Further processor time before a run's first read [default: four times the timeout]
    #[arg(long, value_name = "SECONDS", value_parser = amount)]
    startup_timeout: Option<f64>,
    /// How long one run may sleep [default: five times the timeout]
    #[arg(long, value_name = "SECONDS", value_parser = amount)]
    wall_timeout: Option<f64>,
    /// Processor time for one call of a compiler [default: 60]
    #[arg(long, value_name = "SECONDS", value_parser = amount)]
    build_timeout: Option<f64>,
    /// Output of one run [default: 1]
    #[arg(long, value_name = "MB", value_parser = amount)]
    output_limit: Option<f64>,
    /// Memory in use by one run [default: 512]
    #[arg(long, value_name = "MB", value_parser = amount)]
    memory_limit: Option<f64>,
    /// Size of a file that a run writes [default: 16]
    #[arg(long, value_name = "MB", value_parser = amount)]
    file_limit: Option<f64>,
    /// Processes and threads of one run [default: 256]
    #[arg(long, value_name = "N")]
    process_limit: Option<NonZeroUsize>,
    /// Let programs read this file or folder too
    #[arg(long, value_name = "PATH")]
    allow_read: Vec<PathBuf>,
    /// Refuse to run a program unless this system can confine it fully
    #[arg(long, conflicts_with = "no_sandbox")]
    require_sandbox: bool,
    /// Do not confine programs
    #[arg(long)]
    no_sandbox: bool,
    /// How to notice that a program waits for input
    #[arg(long, value_enum, value_name = "HOW", default_value = "kernel")]
    observe: Observe,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Observe {
    /// From its system calls, where the system allows that
    Kernel,
    /// From the expected text or from silence, which is slower and less sure
    Fallback,
}

impl Running {
    pub fn jobs(&self) -> NonZeroUsize {
        let cores = || std::thread::available_parallelism().ok();
        self.jobs.or_else(cores).unwrap_or(NonZeroUsize::MIN)
    }

    /// The defaults, then the file beside the spec, then the flags.
    pub fn settings(&self, spec: &Path, suite: Option<&Path>) -> Result<Settings, Failure> {
        let mut settings = Settings::default();
        settings
            .hidden
            .extend((spec != "-").then(|| spec.to_path_buf()));
        settings.hidden.extend(suite.map(Path::to_owned));
        if let Some((path, text)) = configuration(spec)? {
            settings.hidden.push(path.clone());
            let applied = settings.apply_toml(&text, spec.parent().unwrap_or(Path::new("")));
            applied.map_err(|error| Failure::new(format!("{}: {error}", path.display())))?;
        }
        for path in &self.allow_read {
            path.metadata().map_err(|error| unreadable(path, &error))?;
            settings.readable.push(Readable {
                name: path.clone(),
                base: PathBuf::new(),
            });
        }
        self.set_limits(&mut settings);
        if self.require_sandbox {
            settings.sandbox = Sandbox::Required;
        } else if self.no_sandbox {
            settings.sandbox = Sandbox::Off;
        }
        if self.observe == Observe::Fallback {
            settings.observation = Observation::Fallback;
        }
        Ok(settings)
    }

    fn set_limits(&self, settings: &mut Settings) {
        let seconds = Duration::from_secs_f64;
        let bytes = |megabytes: f64| (megabytes * f64::from(1 << 20)).ceil() as u64;
        let (limits, build) = (&mut settings.limits, &mut settings.build_limits);
        limits.cpu = self.timeout.map_or(limits.cpu, seconds);
        limits.startup = self.startup_timeout.map(seconds).or(limits.startup);
        limits.wall = self.wall_timeout.map(seconds).or(limits.wall);
        limits.output_bytes = self.output_limit.map_or(limits.output_bytes, bytes);
        limits.memory_bytes = self.memory_limit.map_or(limits.memory_bytes, bytes);
        limits.file_bytes = self.file_limit.map_or(limits.file_bytes, bytes);
        limits.processes = self
            .process_limit
            .map_or(limits.processes, NonZeroUsize::get);
        build.cpu = self.build_timeout.map_or(build.cpu, seconds);
    }

    /// The flags that were given and that can change a verdict.
    pub fn flags(&self) -> Vec<OsString> {
        let amounts = [
            ("timeout", self.timeout),
            ("startup-timeout", self.startup_timeout),
            ("wall-timeout", self.wall_timeout),
            ("build-timeout", self.build_timeout),
            ("output-limit", self.output_limit),
            ("memory-limit", self.memory_limit),
            ("file-limit", self.file_limit),
            (
                "process-limit",
                self.process_limit.map(|count| count.get() as f64),
            ),
        ];
        let switches = [
            ("--require-sandbox", self.require_sandbox),
            ("--no-sandbox", self.no_sandbox),
            ("--observe=fallback", self.observe == Observe::Fallback),
        ];
        let amounts = (amounts.into_iter())
            .filter_map(|(name, amount)| Some(format!("--{name}={}", amount?).into()));
        let switches = switches.into_iter().filter(|(_, is_on)| *is_on);
        let switches = switches.map(|(flag, _)| flag.into());
        let paths = self.allow_read.iter();
        let paths = paths.map(|path| {
            ["--allow-read=".as_ref(), path.as_os_str()]
                .into_iter()
                .collect()
        });
        amounts.chain(switches).chain(paths).collect()
    }
}

/// Closes the hidden paths where nothing else would, and says what this machine cannot guard.
pub fn guard(settings: &Settings) {
    for path in settings.close_hidden() {
        super::warn(&format!(
            "took away other users' permissions for {}, since this system has no other way to keep programs from it",
            path.display()
        ));
    }
    settings
        .notices()
        .iter()
        .for_each(|notice| super::warn(notice));
}

/// The path and the text of the file of settings beside a spec.
pub fn configuration(spec: &Path) -> Result<Option<(PathBuf, String)>, Failure> {
    let path = spec.with_file_name(CONFIGURATION);
    if spec == "-" || path.symlink_metadata().is_err() {
        return Ok(None);
    }
    let text = read_text(&path, text_file::MAX_BYTES)?;
    Ok(Some((path, text)))
}

pub fn amount(text: &str) -> Result<f64, &'static str> {
    let number = text
        .parse()
        .ok()
        .filter(|number| *number > 0.0 && *number <= 1e6);
    number.ok_or("a limit is a number above 0 and at most 1000000")
}

/// The text of a file or of `-`, however an editor or a shell has saved it.
pub fn read_text(path: &Path, max_bytes: usize) -> Result<String, Failure> {
    let bytes = if path == "-" {
        text_file::read_at_most(io::stdin().lock(), max_bytes)
    } else {
        File::open(path).and_then(|file| text_file::read_at_most(file, max_bytes))
    };
    let refuse = |cause: String| unreadable(path, &io::Error::other(cause));
    let bytes = bytes.map_err(|error| unreadable(path, &error))?;
    let bytes =
        bytes.ok_or_else(|| refuse(format!("it is larger than {} MiB", max_bytes >> 20)))?;
    text_file::decode(&bytes).map_err(|damaged| refuse(damaged.to_string()))
}

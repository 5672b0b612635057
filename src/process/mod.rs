//! Builds, confines and observes a program. This layer knows nothing of specs, and holds all
//! `unsafe` and all platform code.
//!
//! ```text
//! let mut settings = Settings::default();
//! settings.apply_toml(text)?;                  // an iospec.toml; flags then set fields
//! settings.hidden.push(spec_path);
//! for notice in settings.notices() { warn(notice) }
//! let program = Program::build(&Source::Path(path), &settings)?;
//! let observed = program.run(&Script::new(&lines), |index, block| Flow::Continue);
//! ```
//!
//! One [`Settings`] serves any number of builds, and its clones share the toolchains found so far.
//! A [`Program`] may be run from several threads at once. The first build takes over SIGINT, SIGTERM,
//! SIGQUIT and SIGHUP where they have their default action: runs are killed and temporary folders
//! removed, and then the process dies of the signal.

mod bytes;
mod config;
mod folder;
mod language;
pub mod litter;
mod observe;
mod observed;
mod prepare;
mod program;
mod script;
mod settings;
#[allow(unsafe_code)]
mod system;
#[cfg(test)]
mod tests;

pub use folder::Folder;
#[cfg(test)]
pub use observed::Signal;
pub use observed::{Ending, Limit, Observed, Timeout};
pub use prepare::{BuildError, Source, starts_as_executable};
pub use program::Program;
pub use script::{Cancel, Flow, Script};
pub use settings::{Limits, Observation, Sandbox, Settings};

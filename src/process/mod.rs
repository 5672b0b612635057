//! Builds, confines and observes a program. This layer knows nothing of specs, and holds all
//! `unsafe` and all platform code.
//!
//! ```text
//! let mut settings = Settings::default();
//! settings.hidden.push(spec_path);
//! settings.apply_toml(text, spec_folder)?;     // an iospec.toml; flags then set fields
//! for notice in settings.notices() { warn(notice) }
//! let program = Submission::open(&Source::Path(path), &settings)?.choose(must_read)?.program?;
//! let observed = program.run(Script::typed(&mut typist));
//! ```
//!
//! One [`Settings`] serves any number of builds, and its clones share the toolchains found so far.
//! A [`Program`] may be run from several threads at once. The first build takes over SIGINT, SIGTERM,
//! SIGQUIT and SIGHUP where they have their default action: runs are killed and temporary folders
//! removed, and then the process dies of the signal.

mod bytes;
mod capture;
mod choice;
mod config;
mod error;
mod file;
mod folder;
mod identity;
pub mod ignored_files;
mod job;
mod lack;
mod language;
mod limits;
mod observe;
mod observed;
mod prepare;
mod program;
mod sample;
mod script;
mod settings;
#[allow(unsafe_code)]
mod system;
#[cfg(test)]
mod tests;
mod toolchain;

pub use choice::Candidate;
pub use error::BuildError;
pub use folder::Folder;
pub use limits::Limits;
#[cfg(test)]
pub use observed::Signal;
pub use observed::{Ending, Limit, Observed, Timeout};
pub use prepare::{Source, Submission, starts_as_executable};
pub use program::Program;
pub use script::{Blind, Cancel, Reply, Script, Typist};
pub use settings::{Observation, Readable, Sandbox, Settings};

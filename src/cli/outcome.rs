//! How a command ends.

use std::fmt::Display;
use std::io;
use std::process::ExitCode;

use anstyle::AnsiColor;

use crate::diagnostic::printable;

pub type Outcome = Result<Status, Failure>;

/// The exit statuses, mildest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Success = 0,
    /// The job was done and found a fault: in a spec, a trace or a program.
    Finding = 1,
    /// The job could not be done.
    Trouble = 2,
}

/// Why a job was given up.
#[derive(Debug)]
pub enum Failure {
    Message(String),
    /// Diagnostics that are already drawn.
    Drawn(String),
    /// Nobody reads our output any more.
    ClosedPipe,
}

impl Failure {
    pub fn new(message: impl Display) -> Self {
        Self::Message(message.to_string())
    }

    /// The message without colours.
    pub fn plain(&self) -> String {
        match self {
            Self::Message(text) | Self::Drawn(text) => {
                anstream::adapter::strip_str(text).to_string()
            }
            Self::ClosedPipe => String::new(),
        }
    }

    /// Says on standard error what went wrong.
    pub fn report(self) -> Status {
        match self {
            Self::Message(message) => {
                let style = AnsiColor::Red.on_default().bold();
                let lines: Vec<_> = message.lines().map(printable).collect();
                super::eprint(&format!("{style}error{style:#}: {}\n", lines.join("\n")));
            }
            Self::Drawn(diagnostics) => super::eprint(&diagnostics),
            Self::ClosedPipe => return Status::Success,
        }
        Status::Trouble
    }
}

/// For the standard streams; an error about a file should name it.
impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::ClosedPipe,
            _ => Self::new(error),
        }
    }
}

impl From<Status> for ExitCode {
    fn from(status: Status) -> Self {
        Self::from(status as u8)
    }
}

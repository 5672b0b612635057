//! What one run did.

use std::fmt;

/// The record of one run.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Observed {
    /// Raw output, without echoed input and with the prompts that a runtime sent to standard error.
    ///
    /// Never empty. In an interactive run, block `i` came before input `i` was taken (the end of input
    /// counts as one), and one last block follows, which `ending` closed. A run that got its input all at
    /// once has only that last block.
    pub blocks: Vec<Vec<u8>>,
    /// How many lines the program began to read; all of them if they were given at once.
    pub lines_taken: usize,
    pub end_of_input_taken: bool,
    /// The last few kilobytes of standard error, raw and without prompts.
    pub stderr: Vec<u8>,
    pub ending: Ending,
}

impl Observed {
    /// A run that could not be made.
    pub(super) fn failed(cause: impl fmt::Display) -> Self {
        Self {
            blocks: vec![Vec::new()],
            lines_taken: 0,
            end_of_input_taken: false,
            stderr: Vec::new(),
            ending: Ending::Internal(cause.to_string()),
        }
    }
}

/// Why a run ended.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Ending {
    /// The program chose to end, with this status.
    Exited(i32),
    Signalled(Signal),
    /// The runtime reported an uncaught exception or a panic. The text is the program's: not safe to print raw.
    Exception(String),
    /// The program waits for more input than the script has. The last block ended with that read.
    WaitsForInput,
    Timeout(Timeout),
    Limit(Limit),
    /// The caller answered the last block, which ended with a read, with [`Flow::Stop`](super::Flow::Stop).
    Stopped,
    Cancelled,
    /// The run could not be made or observed. This says nothing about the program.
    Internal(String),
}

/// How a program failed to finish.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Timeout {
    /// It used up its processor time.
    Cpu,
    /// It used up the time for starting as well, and had not read any of its input.
    Startup,
    /// It slept or was blocked for too long on something other than input.
    Wall,
    /// It kept reading, many thousands of times, after the end of input.
    ReadsAfterEnd,
}

/// A resource of which a program used too much.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    Output,
    Memory,
    Processes,
    FileSize,
}

impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Output => "output",
            Self::Memory => "memory",
            Self::Processes => "processes",
            Self::FileSize => "file size",
        })
    }
}

/// The signal that killed a program. It displays as `SIGSEGV (invalid memory access)`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Signal(pub i32);

impl fmt::Display for Signal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self.0 {
            libc::SIGSEGV => "SIGSEGV (invalid memory access)",
            libc::SIGBUS => "SIGBUS (invalid memory access)",
            libc::SIGFPE => "SIGFPE (arithmetic error, such as division by zero)",
            libc::SIGABRT => "SIGABRT (aborted)",
            libc::SIGILL => "SIGILL (illegal instruction)",
            libc::SIGTRAP => "SIGTRAP (trap)",
            libc::SIGSYS => "SIGSYS (bad system call)",
            libc::SIGPIPE => "SIGPIPE (write to a closed pipe)",
            libc::SIGALRM => "SIGALRM (alarm)",
            libc::SIGINT => "SIGINT (interrupted)",
            libc::SIGHUP => "SIGHUP (hang-up)",
            libc::SIGTERM => "SIGTERM (terminated)",
            libc::SIGKILL => "SIGKILL (killed)",
            other => return write!(f, "signal {other}"),
        })
    }
}

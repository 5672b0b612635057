//! What the caller asks of one run.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// What a program is given in one run.
pub struct Script<'a> {
    pub stdin: Stdin<'a>,
    /// Ends the run from another thread, as [`Ending::Cancelled`](super::Ending::Cancelled).
    pub cancel: Option<&'a Cancel>,
}

impl<'a> Script<'a> {
    pub fn typed(typist: &'a mut dyn Typist) -> Self {
        let stdin = Stdin::Typed(typist);
        Self {
            stdin,
            cancel: None,
        }
    }

    pub fn piped(lines: &'a [String]) -> Self {
        let stdin = Stdin::Piped(lines);
        Self {
            stdin,
            cancel: None,
        }
    }
}

/// How input reaches the program. Lines come without their line breaks.
pub enum Stdin<'a> {
    /// On a terminal, one line each time the program waits.
    Typed(&'a mut dyn Typist),
    /// As with `program < input | judge`. All output is one block.
    Piped(&'a [String]),
}

/// The person at the terminal, who sees each block of output before typing the next line.
///
/// It is called on another thread, and no more once it has ended the input.
pub trait Typist: Send {
    /// Without more input, a program that waits is ended as waiting.
    fn has_input(&self) -> bool;

    /// Whether the output since the last reply is already what is wanted. That tells output from an
    /// echo where they look alike, and shortens the fallback's wait for silence.
    fn expects(&self, _block: &[u8]) -> bool {
        false
    }

    /// The program waits, and has written this since the last reply.
    fn reply(&mut self, block: &[u8]) -> Reply;
}

pub enum Reply {
    Line(String),
    EndOfInput,
    /// End the run here, without giving the input that the program waits for.
    Stop,
}

/// Types these lines, whatever the program writes.
#[derive(Default)]
pub struct Blind<'a> {
    pub lines: &'a [String],
    /// Whether the input ends after the last line, or stays open.
    pub end_of_input: bool,
}

impl Typist for Blind<'_> {
    fn has_input(&self) -> bool {
        self.end_of_input || !self.lines.is_empty()
    }

    fn reply(&mut self, _: &[u8]) -> Reply {
        let line = self.lines.split_off_first();
        line.cloned().map_or(Reply::EndOfInput, Reply::Line)
    }
}

/// A flag that ends the runs that carry it. Clones share the flag.
#[derive(Clone, Debug, Default)]
pub struct Cancel(Arc<AtomicBool>);

impl Cancel {
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

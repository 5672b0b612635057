//! What the caller asks of one run.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// Whether a block, given by its index and its bytes so far, is already what is expected.
pub type Expectation<'a> = &'a (dyn Fn(usize, &[u8]) -> bool + Sync);

/// The input of one run, and how it is given.
#[derive(Clone, Copy)]
pub struct Script<'a> {
    /// Input lines, without their line breaks.
    pub lines: &'a [String],
    /// Whether the input ends after the last line. It always does with [`Delivery::AllAtOnce`].
    pub end_of_input: bool,
    pub delivery: Delivery,
    /// Ends the run from another thread, as [`Ending::Cancelled`](super::Ending::Cancelled).
    pub cancel: Option<&'a Cancel>,
    /// Tells output from an echo where they look alike, and shortens the fallback's wait for silence.
    pub expected: Option<Expectation<'a>>,
}

impl<'a> Script<'a> {
    /// An interactive run whose input stays open after the last line.
    pub fn new(lines: &'a [String]) -> Self {
        Self {
            lines,
            end_of_input: false,
            delivery: Delivery::Interactive,
            cancel: None,
            expected: None,
        }
    }

    /// The same input, given at once and closed.
    pub fn all_at_once(self) -> Self {
        Self {
            delivery: Delivery::AllAtOnce,
            ..self
        }
    }
}

/// How input reaches the program.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Delivery {
    /// On a terminal, one line each time the program waits.
    Interactive,
    /// As with `program < input | judge`. All output is one block.
    AllAtOnce,
}

/// The caller's answer to a finished block.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flow {
    Continue,
    /// End the run here, without giving the input that the program waits for.
    Stop,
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

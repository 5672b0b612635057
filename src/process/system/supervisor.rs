//! What the thread that follows a program's processes needs from the owner of the run.

use std::io;
use std::time::Duration;

use super::platform::Tree;
use crate::process::capture::Capture;
use crate::process::observed::Ending;

pub trait Supervisor<'a>: Sized {
    fn watched(&mut self) -> (&mut Tree<'a>, &mut Capture);

    fn tree(&mut self) -> &mut Tree<'a> {
        self.watched().0
    }

    /// Does a step that may end the run, or fail.
    fn step(&mut self, step: impl FnOnce(&mut Self) -> io::Result<Option<Ending>>);

    /// Whether a read of the terminal would block.
    fn has_nothing_to_read(&self) -> io::Result<bool>;

    fn slept_since_input(&self) -> Duration;

    /// Answers a wait for input.
    fn answer(&mut self) -> io::Result<Option<Ending>>;
}

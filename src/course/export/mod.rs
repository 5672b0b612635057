//! A spec and its suite in the forms that other graders take.

mod autograder;
pub mod cases;
pub mod gradescope;
pub mod prairielearn;
pub mod vpl;

pub use autograder::{Autograder, is_for_linux_on_x86_64};

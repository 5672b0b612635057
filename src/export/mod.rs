//! A spec and its suite in the forms that other graders take.

pub mod cases;
pub mod gradescope;

//! Tests of the real `iospec` binary, linked as one executable.

mod check;
mod gen_solution;
mod support;
mod test;
mod test_feedback;

//! Tests of the real `iospec` binary, linked as one executable.

mod check;
mod commands;
mod docs;
mod examples;
mod gen_solution;
mod library;
mod support;
mod test;
mod test_feedback;

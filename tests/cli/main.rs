//! Tests of the real `iospec` binary, linked as one executable.

mod check;
mod commands;
mod describe;
mod diff;
mod docs;
mod editing;
mod examples;
mod export;
mod gen_solution;
mod gen_task;
mod grade;
mod library;
mod lsp;
mod platforms;
mod solutions;
mod support;
mod test;
mod test_feedback;

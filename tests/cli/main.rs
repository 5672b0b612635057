//! Tests of the real `iospec` binary, linked as one executable.

mod check;
mod commands;
mod docs;
mod editing;
mod examples;
mod export;
mod gen_solution;
mod grade;
mod library;
mod lsp;
mod platforms;
mod support;
mod test;
mod test_feedback;

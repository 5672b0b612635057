//! Tests of the real `iospec` binary, linked as one executable.

mod check;
mod commands;
mod describe;
mod diff;
mod docs;
mod editing;
mod examples;
mod export;
mod fairness;
mod gen_solution;
mod gen_task;
mod grade;
mod library;
mod lsp;
mod platforms;
#[cfg(target_os = "linux")]
mod restricted;
mod solutions;
mod support;
mod test;
mod test_feedback;

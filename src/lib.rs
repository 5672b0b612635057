//! Say what a console program must read and write, then test any program against it.
//!
//! ```
//! let spec = iospec::Spec::parse("read a, b : int\nwrite a + b")?;
//! assert_eq!(spec.trace(&["2 3"])?.to_string(), r#"?"2 3" !{5} stop"#);
//! assert!(!spec.accepts(r#"?"2 3" !6 stop"#)?);
//!
//! let suite = spec.suite(0)?;
//! assert!(suite.iter().all(|run| run.inputs().count() == 1));
//! // `spec.test("sum.py", &suite)?` gives the verdict on a program.
//! # Ok::<(), iospec::Error>(())
//! ```

mod api;
mod check;
mod class;
mod cli;
mod compare;
mod describe;
mod diagnostic;
mod digest;
mod editor;
mod emit;
mod export;
mod generate;
mod ir;
mod judge;
mod lint;
mod lsp;
mod paths;
mod process;
#[cfg(test)]
#[path = "../tests/random_spec/mod.rs"]
mod random_spec;
#[cfg(test)]
mod reference;
mod report;
mod screen;
mod semantics;
mod solve;
mod stack;
mod syntax;
mod task;
mod text_file;
mod whole_file;

pub use api::{Diagnostic, Error, Language, Spec, Trace, Verdict, check};

/// The `iospec` command.
#[doc(hidden)]
pub fn run_cli() -> std::process::ExitCode {
    cli::run()
}

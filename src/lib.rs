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
mod authoring;
mod check;
mod cli;
mod course;
mod diagnostic;
mod editor;
mod emit;
mod ir;
mod judge;
mod process;
#[cfg(test)]
#[path = "../tests/random_spec/mod.rs"]
mod random_spec;
#[cfg(test)]
mod reference;
mod report;
mod search;
mod semantics;
mod support;
mod syntax;

pub use api::{Diagnostic, Error, Language, Spec, Trace, Verdict, check};

/// The `iospec` command.
#[doc(hidden)]
pub fn run_cli() -> std::process::ExitCode {
    cli::run()
}

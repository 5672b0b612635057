//! The library's public front. It is small, since all of it is a promise.

mod error;
mod spec;
mod trace;
mod verdict;

pub use error::{Diagnostic, Error};
pub use spec::{Language, Spec, check};
pub use trace::Trace;
pub use verdict::Verdict;

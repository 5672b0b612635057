//! What is wrong with a spec and where, apart from how it is drawn. Knows no phase.

mod span;

pub use span::Span;

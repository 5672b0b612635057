//! Small tools that any layer may use. They know nothing of specs.

pub mod digest;
pub mod screen;
pub mod stack;
pub mod text_file;
pub mod whole_file;

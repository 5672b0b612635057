//! Sample solutions: a spec becomes a program in a form that is no language's own, rewrites
//! make that read as a person would write it, and a printer spells it out. Runs nothing.

mod form;
mod lower;
mod names;
mod rewrite;
mod rust;

use crate::diagnostic::Span;
use crate::ir::Spec;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Language {
    Rust,
}

/// A term that the language cannot compute without a library.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{reason}")]
pub struct Refusal {
    pub reason: String,
    pub span: Span,
}

/// The source of a program, in one file, that does what the spec says.
pub fn solution(spec: &Spec, language: Language) -> Result<String, Refusal> {
    let mut program = lower::program(spec);
    rewrite::all(&mut program);
    match language {
        Language::Rust => rust::print(&program),
    }
}

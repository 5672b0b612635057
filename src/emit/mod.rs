//! Sample solutions: a spec becomes a program in a form that is no language's own, rewrites
//! make that read as a person would write it, and a printer spells it out. Starts no process.

#![deny(clippy::wildcard_enum_match_arm)]

mod braces;
mod c;
mod common;
mod form;
mod haskell;
mod java;
mod lower;
mod names;
mod needs;
mod python;
mod rewrite;
mod rust;

use self::needs::Needs;
use crate::diagnostic::Span;
use crate::ir::Spec;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Language {
    Rust,
    Python,
    C,
    Java,
    Haskell,
}

impl Language {
    /// What a solution's file is called.
    pub fn file_name(self) -> &'static str {
        match self {
            Self::Rust => "main.rs",
            Self::Python => "main.py",
            Self::C => "main.c",
            Self::Java => "Main.java",
            Self::Haskell => "Main.hs",
        }
    }
}

/// A term that the language cannot compute without a library.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{reason}")]
pub struct Refusal {
    pub reason: String,
    pub span: Span,
}

impl Refusal {
    fn new(span: Span, reason: &str) -> Self {
        Self {
            reason: reason.into(),
            span,
        }
    }
}

/// The source of a program, in one file, that does what the spec says.
pub fn solution(spec: &Spec, language: Language) -> Result<String, Refusal> {
    let print = match language {
        Language::Rust => rust::print,
        Language::Python => python::print,
        Language::C => c::print,
        Language::Java => java::print,
        Language::Haskell => haskell::print,
    };
    let needs = Needs::of(spec);
    let mut program = lower::program(spec, needs.width)?;
    // Rust's widest integers have bounds, and Python has an infinity that compares with integers.
    program.ints_have_extremes |= matches!(language, Language::Python | Language::Rust);
    rewrite::all(&mut program);
    rewrite::for_language(&mut program, language);
    print(&program, &needs)
}

#[cfg(test)]
mod tests;

//! The rewrites that turn a plain program into one that a person might have written.
//! None changes what is read or printed, and none evaluates a term that may have no value.

mod clamp_indices;
mod counted_loops;
mod declare;
mod expand_comprehensions;
mod history;
mod imperative;
mod prune;
mod simplify;
mod types;

use super::Language;
use super::form::Program;

pub fn all(program: &mut Program) {
    types::settle(program);
    simplify::terms(program);
    // First, so that no history is kept for the sake of dead code.
    prune::program(program);
    counted_loops::find(program);
    history::replace(program);
    simplify::terms(program);
    prune::program(program);
    declare::locals(program);
}

/// What comes after [`all`].
pub fn for_language(program: &mut Program, language: Language) {
    clamp_indices::program(program, language);
    if matches!(language, Language::Python | Language::Java) {
        imperative::snapshots(program);
    }
    if matches!(language, Language::C | Language::Java) {
        expand_comprehensions::program(program);
        imperative::open_conditions(&mut program.body);
    }
    if matches!(language, Language::Python | Language::C | Language::Java) {
        imperative::direct_reads(program);
    }
}

//! The rewrites that turn a plain program into one that a person might have written.
//! None changes what is read or printed, and none evaluates a term that may have no value.

mod counted;
mod declare;
mod history;
mod prune;
mod simplify;
mod types;

use super::form::Program;

pub fn all(program: &mut Program) {
    types::settle(program);
    simplify::terms(program);
    // First, so that no history is kept for the sake of dead code.
    prune::program(program);
    counted::loops(program);
    history::replace(program);
    simplify::terms(program);
    prune::program(program);
    declare::locals(program);
}

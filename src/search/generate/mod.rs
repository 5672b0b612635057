//! Finds inputs: a suite that aims at mistakes, and smaller versions of a failing run.
//! Pure and seeded; knows nothing of processes.
//!
//! This is search-based test generation. `draw` makes values, `simulate` makes runs of them and
//! improves those by local search, `observe` says which features a run has, and `explore` collects
//! runs in a `pool` until no new feature comes. Then `suite` selects a few that cover them all.

#![deny(clippy::wildcard_enum_match_arm)]

mod coverage;
mod draw;
mod explore;
mod failure;
mod fairness;
mod fairness_waiver;
mod findings;
mod grid;
mod line;
mod mutant;
mod observe;
mod pool;
mod select;
mod shrink;
mod simulate;
mod static_facts;
mod suite;
mod tell_apart;
#[cfg(test)]
mod tests;
mod vary;

pub use coverage::{Branch, Coverage};
pub(super) use draw::{Mood, Style};
pub use failure::{Failure, after};
pub use findings::{Findings, Missed};
pub use line::Size;
pub(super) use line::{Line, inputs, plan_of};
pub use mutant::{Mutant, mutants};
pub use shrink::shrink;
pub(super) use simulate::{Aim, Distance, DistanceProbe, Ending, Limits, Simulator, Turn};
pub(super) use static_facts::StaticFacts;
pub use suite::{Settings, Suite};

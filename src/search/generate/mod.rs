//! Finds inputs: a suite that aims at mistakes, and smaller versions of a failing run.
//! Pure and seeded; knows nothing of processes.

mod coverage;
mod draw;
mod explore;
mod failure;
mod findings;
mod licence;
mod mutant;
mod observe;
mod play;
mod pool;
mod select;
mod shrink;
mod step;
mod suite;
mod survey;
mod tell_apart;
#[cfg(test)]
mod tests;
mod vary;

pub use coverage::{Branch, Coverage};
pub use draw::{Drawer, Mood, Style};
pub use explore::{Effort, Explorer};
pub use failure::{Failure, after};
pub use findings::{Findings, Missed};
pub use mutant::{Mutant, mutants};
pub use observe::Tier;
pub use play::{Limits, Played, Player};
pub use shrink::shrink;
pub use step::{Size, Step, typed};
pub use suite::{Settings, Suite};
pub use survey::Survey;

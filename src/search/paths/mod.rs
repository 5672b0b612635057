//! Finds one run for every feasible path of a spec, and says what it could not settle.
//! Pure and seeded. Knows nothing of programs or of how runs are shown.
//!
//! Lines are drawn, listed and improved by `generate`'s simulator. What is added here is the tree
//! of paths, and the merging of states that keeps it small.

#![deny(clippy::wildcard_enum_match_arm)]

mod approach;
mod fewest_reads;
mod gaps;
mod listing;
mod moves;
mod states;
#[cfg(test)]
mod tests;
mod tree;
mod usage;

use self::fewest_reads::FewestReads;
use self::gaps::Gaps;
use self::listing::{Paths, listed};
use self::moves::Moves;
use self::states::{Failure, States};
pub use self::tree::MAX_PATHS;
use self::tree::{Harvest, Tree};
use crate::ir::Spec;
use crate::search::generate::StaticFacts;
use crate::search::solve::Forks;

/// How many lines of a read, and how many states, are tried one by one. The second effort
/// is made only if the first leaves something undecided.
const EFFORTS: [(usize, usize); 2] = [(32, 20_000), (1024, 100_000)];

/// The paths of at most so many reads.
pub fn enumerate(spec: &Spec, max_reads: usize, seed: u64) -> Result<Paths, Failure> {
    let (facts, forks) = (StaticFacts::new(spec), Forks::of_paths(spec));
    let fewest_reads = FewestReads::of(spec);
    let mut best: Option<Harvest> = None;
    for (lines, thorough_states) in EFFORTS {
        let tree = Tree {
            states: States::new(spec, &forks)?,
            moves: Moves::new(&facts, seed, lines),
            gaps: Gaps::new(&facts, &forks, seed),
            fewest_reads: &fewest_reads,
            thorough_states,
            links: Vec::new(),
            harvest: Harvest::default(),
        };
        let harvest = tree.grow(max_reads)?;
        let is_final = harvest.undecided == 0 || harvest.truncated;
        let worth =
            |harvest: &Harvest| (!harvest.truncated, harvest.paths.len(), !harvest.undecided);
        best = best
            .filter(|best| worth(best) >= worth(&harvest))
            .or(Some(harvest));
        if is_final {
            break;
        }
    }
    listed(&facts, &forks, seed, best.unwrap_or_default())
}

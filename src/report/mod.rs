//! Results as people and tools get them, with one file for each format.
//! Knows nothing of how verdicts arise.

mod coverage;
pub mod dialogue;
pub mod json;
pub mod markdown;
pub mod platform;
pub mod suite_file;
pub mod terminal;

pub use coverage::Covered;

use crate::judge::Outcome;

/// All that there is to say about testing one program. What the feedback level hides is
/// already gone from it.
pub struct Report<'a> {
    /// The program's path or command.
    pub program: &'a str,
    pub seed: u64,
    pub outcome: &'a Outcome,
    /// Whether the runs after the first failure were made too, so that their count means something.
    pub is_scored: bool,
    pub covered: Option<Covered>,
    /// A shell command that shows the failure again.
    pub replay: Option<String>,
}

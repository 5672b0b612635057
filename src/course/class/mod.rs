//! Grades a whole class: finds the submissions, judges each, keeps the results in a folder,
//! and joins such folders. Knows no output format but its own records.

mod grade;
mod grading;
mod intake;
mod merge;
mod points;
mod shard;
pub mod store;

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

pub use grade::Grader;
pub use grading::{Conditions, Entry, Finding, Grading, SuiteOrigin, VERSION};
pub use intake::{Layout, Roster, Student};
pub use merge::merge;
pub use points::Points;
pub use shard::Shard;
pub use store::Store;

/// A key that puts names in alphabetical order, whatever their case and accents.
fn name_order(name: &str) -> (String, String) {
    (folded(name), name.into())
}

/// In lower case, and without accents.
pub fn folded(text: &str) -> String {
    let letters = text.nfd().filter(|letter| !is_combining_mark(*letter));
    letters.flat_map(char::to_lowercase).collect()
}

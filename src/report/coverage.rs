//! How much of a spec a suite puts to the test.

use serde::Serialize;

use crate::diagnostic::Source;
use crate::search::generate::Coverage;

#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Covered {
    pub branches: usize,
    pub branches_reached: usize,
    /// The lines of the spec on which a branch was not reached, ascending.
    pub unreached_lines: Vec<usize>,
    pub mutants: usize,
    pub mutants_told_apart: usize,
}

impl Covered {
    pub fn new(coverage: &Coverage, source: &Source) -> Self {
        let spans = coverage.unreached.iter();
        let mut lines: Vec<_> = spans.map(|span| source.position(span.start).line).collect();
        lines.sort_unstable();
        lines.dedup();
        Self {
            branches: coverage.branches,
            branches_reached: coverage.branches.saturating_sub(coverage.unreached.len()),
            unreached_lines: lines,
            mutants: coverage.mutants,
            mutants_told_apart: coverage.told_apart,
        }
    }
}

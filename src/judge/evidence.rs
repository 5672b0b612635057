//! The runs that one program has been seen to make.

use std::collections::BTreeMap;

use super::trial::Trial;
use crate::ir::Input;

/// About how much memory the runs may take.
const MAX_BYTES: usize = 32 << 20;

/// What one block takes besides its text.
const BYTES_PER_BLOCK: usize = 160;

/// The first run on each sequence of inputs.
#[derive(Default)]
pub struct Evidence<'t> {
    trials: BTreeMap<Vec<Input>, Trial<'t>>,
    bytes: usize,
}

impl<'t> Evidence<'t> {
    pub fn add(&mut self, trial: Trial<'t>) {
        let blocks = trial.run.blocks.iter();
        let bytes: usize = blocks.map(|text| 2 * text.len() + BYTES_PER_BLOCK).sum();
        self.bytes = (self.bytes).saturating_add(bytes + trial.observed.stderr.len());
        if self.bytes <= MAX_BYTES {
            let inputs = trial.trace.inputs.clone();
            self.trials.entry(inputs).or_insert(trial);
        }
    }

    /// Every run, unless they were too many to keep.
    pub fn all(&self) -> Option<Vec<&Trial<'t>>> {
        (self.bytes <= MAX_BYTES).then(|| self.trials.values().collect())
    }

    pub fn on(&self, inputs: &[Input]) -> Option<&Trial<'t>> {
        self.trials.get(inputs)
    }
}

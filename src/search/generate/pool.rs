//! All the runs that a search has tried, and the best one for each feature.

use rustc_hash::FxHashMap;

use super::line::{Size, inputs};
use super::observe::{Feature, Tier};
use super::simulate::{Ending, Simulation, UNFAIR};
use crate::ir::Input;

#[derive(Default)]
pub struct Pool {
    pub runs: Vec<Simulation>,
    /// The runs that brought something new, which are the ones worth varying.
    pub novel: Vec<usize>,
    /// In the order in which they were first met.
    pub features: Vec<Feature>,
    holders: FxHashMap<Feature, Holder>,
    /// The index of the run with these lines, so that none is kept twice.
    seen: FxHashMap<(Vec<Input>, Attempt), usize>,
}

/// The best run that has some feature.
#[derive(Clone, Copy)]
struct Holder {
    run: usize,
    strain: u64,
    size: Size,
}

/// The same lines may be tried again within wider limits.
#[derive(PartialEq, Eq, Hash)]
enum Attempt {
    Whole,
    Cut { has_wide_limits: bool },
}

impl Pool {
    /// Returns the most important tier in which the run adds something, or does so more fairly.
    pub fn add(&mut self, run: Simulation) -> Option<Tier> {
        let has_wide_limits = run.has_wide_limits;
        let attempt = if run.ending == Ending::Complete {
            Attempt::Whole
        } else {
            Attempt::Cut { has_wide_limits }
        };
        let key = (inputs(&run.lines), attempt);
        if *self.seen.entry(key).or_insert(self.runs.len()) < self.runs.len() {
            return None;
        }
        let this = Holder {
            run: self.runs.len(),
            strain: run.strain(),
            size: run.size,
        };
        let mut novelty = None;
        for feature in &run.features {
            let known = self.holders.entry(*feature).or_insert_with(|| {
                self.features.push(*feature);
                Holder {
                    strain: u64::MAX,
                    ..this
                }
            });
            // A run that cannot be used matters only as a step toward a condition.
            if this.strain < known.strain && (this.strain < UNFAIR || feature.tier <= Tier::Clause)
            {
                let is_much_fairer = this.strain == 0 || known.strain >= UNFAIR;
                let tier = if is_much_fairer || feature.tier <= Tier::Clause {
                    feature.tier
                } else {
                    Tier::Extra
                };
                novelty = Some(novelty.map_or(tier, |other: Tier| other.min(tier)));
            }
            if (this.strain, this.size) < (known.strain, known.size) {
                *known = this;
            }
        }
        if novelty.is_some() {
            self.novel.push(this.run);
        }
        self.runs.push(run);
        novelty
    }

    pub fn novel_first(&self, mut runs: Vec<usize>) -> Vec<usize> {
        runs.sort_by_key(|index| self.novel.binary_search(index).is_err());
        runs
    }

    pub fn whole_run(&self, inputs: &[Input]) -> Option<usize> {
        self.seen.get(&(inputs.to_vec(), Attempt::Whole)).copied()
    }

    /// The index of the fairest, and then the simplest, run with this feature.
    pub fn holder(&self, feature: Feature) -> Option<usize> {
        self.holders.get(&feature).map(|holder| holder.run)
    }

    /// The features down to this tier, in the order in which they were met, each with its holder.
    pub fn held(&self, tier: Tier) -> impl Iterator<Item = (Feature, usize)> {
        let features = self.features.iter().filter(move |it| it.tier <= tier);
        features.map(|feature| (*feature, self.holders[feature].run))
    }

    /// Whether a usable run has the feature.
    pub fn reaches(&self, feature: Feature) -> bool {
        matches!(self.holders.get(&feature), Some(holder) if holder.strain < UNFAIR)
    }

    pub fn reaches_fairly(&self, feature: Feature) -> bool {
        matches!(self.holders.get(&feature), Some(holder) if holder.strain == 0)
    }
}

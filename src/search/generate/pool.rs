//! All the runs that a search has tried, and the best one for each feature.

use rustc_hash::FxHashMap;

use super::observe::{Feature, Tier};
use super::play::{Ending, Played};
use super::step::{Size, inputs};
use crate::ir::Input;

#[derive(Default)]
pub struct Pool {
    pub runs: Vec<Played>,
    /// The runs that brought something new, which are the ones worth varying.
    pub novel: Vec<usize>,
    /// In the order in which they were first met.
    pub features: Vec<Feature>,
    holders: FxHashMap<Feature, Holder>,

    seen: FxHashMap<(Vec<Input>, Attempt), usize>,
}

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

const UNFAIR: u64 = 1 << 40;
const INCOMPLETE: u64 = 1 << 41;

impl Played {
    /// 0 for a whole run that keeps to every rule of fair inputs; more the less usable it is.
    pub fn strain(&self) -> u64 {
        let stretched = self
            .stretches
            .iter()
            .map(|stretch| 1000 * (1 + stretch.rule as u64) + stretch.level as u64);
        let is_unfair = self
            .stretches
            .iter()
            .any(|stretch| stretch.rule.is_strict());
        stretched.sum::<u64>()
            + UNFAIR * u64::from(is_unfair)
            + INCOMPLETE * u64::from(self.ending != Ending::Complete)
    }

    /// Whether it could be in a suite, if a branch needed it.
    pub fn is_usable(&self) -> bool {
        self.strain() < UNFAIR
    }
}

impl Pool {
    /// Returns the most important tier in which the run adds something, or does so more fairly.
    pub fn add(&mut self, played: Played) -> Option<Tier> {
        let attempt = match played.ending {
            Ending::Complete => Attempt::Whole,
            _ => Attempt::Cut {
                has_wide_limits: played.has_wide_limits,
            },
        };
        let key = (inputs(&played.steps), attempt);
        if *self.seen.entry(key).or_insert(self.runs.len()) < self.runs.len() {
            return None;
        }
        let this = Holder {
            run: self.runs.len(),
            strain: played.strain(),
            size: played.size,
        };
        let mut novelty = None;
        for feature in &played.features {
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
        self.runs.push(played);
        novelty
    }

    pub fn whole_run(&self, inputs: &[Input]) -> Option<usize> {
        self.seen.get(&(inputs.to_vec(), Attempt::Whole)).copied()
    }

    /// The index of the fairest, and then the simplest, run with this feature.
    pub fn holder(&self, feature: Feature) -> Option<usize> {
        self.holders.get(&feature).map(|holder| holder.run)
    }

    /// Whether a usable run has the feature.
    pub fn reaches(&self, feature: Feature) -> bool {
        self.holders
            .get(&feature)
            .is_some_and(|holder| holder.strain < UNFAIR)
    }

    pub fn reaches_fairly(&self, feature: Feature) -> bool {
        self.holders
            .get(&feature)
            .is_some_and(|holder| holder.strain == 0)
    }
}

//! The things that a suite should each try at least once.

use std::hash::{BuildHasher, Hash};

use rustc_hash::FxBuildHasher;

use crate::ir::Site;
use crate::search::generate::survey::Survey;
use crate::semantics::Decision;

/// How much a feature matters, most first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Tier {
    /// A decision, or a side of a conditional term.
    Branch,
    /// A part of a condition being true, or false.
    Clause,
    /// A value on a bound of its set.
    Bound,
    /// A value at or beside the point where a comparison turns; a number of rounds.
    Edge,
    /// A kind of value, or of sequence, that programs often get wrong.
    Shape,
    /// A combination of the above.
    Extra,
}

/// Only ever compared for equality or by tier, so the hash function has no effect on a suite.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Feature {
    pub tier: Tier,
    key: u64,
}

/// Set in a key that is a hash; the others are a site and a code below [`CODES`].
const HASHED: u64 = 1 << 63;

const CODES: u64 = 128;
const EQUAL: u8 = 4;
const FIRST_HIT: u8 = 64;

pub(super) fn hash(key: impl Hash) -> u64 {
    FxBuildHasher.hash_one(key)
}

impl Feature {
    pub(super) fn at(tier: Tier, site: Site, code: u8) -> Self {
        Self {
            tier,
            key: site.0 as u64 * CODES + u64::from(code),
        }
    }

    fn code(self) -> Option<u8> {
        (self.key & HASHED == 0).then_some((self.key % CODES) as u8)
    }

    pub fn decision(statement: Site, decision: Decision) -> Self {
        Self::at(Tier::Branch, statement, decision as u8)
    }

    pub fn truth(survey: &Survey<'_>, term: Site, truth: bool) -> Self {
        Self::at(
            if survey.is_branching(term) {
                Tier::Branch
            } else {
                Tier::Clause
            },
            term,
            truth.into(),
        )
    }

    /// The left of a comparison is one unit below the right, equal to it, or one above; at
    /// ±2, further.
    pub fn offset(comparison: Site, offset: i8) -> Self {
        Self::at(Tier::Edge, comparison, EQUAL.wrapping_add_signed(offset))
    }

    /// A dividend is one below the divisor, equal to it or one above; with `is_late`, so of a
    /// larger multiple.
    pub fn step(division: Site, offset: i8, is_late: bool) -> Self {
        Self::at(
            Tier::Edge,
            division,
            (49 + offset) as u8 + 3 * u8::from(is_late),
        )
    }

    /// An `in` or `find` finds the candidate with this index.
    pub fn hit(term: Site, index: usize) -> Self {
        Self::at(Tier::Edge, term, FIRST_HIT + index as u8)
    }

    /// The statement was run, or the operation applied.
    pub fn reached(site: Site) -> Self {
        Self::at(Tier::Extra, site, 63)
    }
}

/// The features of one run, each once, in the order met.
pub(super) struct Features {
    list: Vec<Feature>,
    /// The codes met at each site: terms in comprehensions are too many to hash.
    marks: Vec<u128>,
    hashed: rustc_hash::FxHashSet<u64>,
}

impl Features {
    pub fn new(sites: usize) -> Self {
        Self {
            list: Vec::new(),
            marks: vec![0; sites],
            hashed: Default::default(),
        }
    }

    #[inline]
    pub fn add_at(&mut self, feature: Feature) {
        let (marks, mark) = (
            &mut self.marks[(feature.key / CODES) as usize],
            1 << (feature.key % CODES),
        );
        if *marks & mark == 0 {
            *marks |= mark;
            self.list.push(feature);
        }
    }

    pub fn add(&mut self, tier: Tier, key: impl Hash) {
        let key = hash(key) | HASHED;
        if self.hashed.insert(key) {
            self.list.push(Feature { tier, key });
        }
    }

    /// Adds one feature for each of the facts that holds.
    pub fn add_facts(&mut self, tier: Tier, key: impl Hash, facts: &[bool]) {
        let key = hash(key);
        for (index, _) in facts.iter().enumerate().filter(|(_, holds)| **holds) {
            self.add(tier, (key, index));
        }
    }

    /// Stands for the truths of all conditions, and the comparisons that were exactly equal.
    pub fn conditions(&self) -> u64 {
        self.digest(|feature| feature.tier <= Tier::Clause || feature.code() == Some(EQUAL))
    }

    /// Stands for the entries of tables that were found.
    pub fn hits(&self) -> u64 {
        self.digest(|feature| feature.code().is_some_and(|code| code >= FIRST_HIT))
    }

    fn digest(&self, counts: impl Fn(&&Feature) -> bool) -> u64 {
        self.list
            .iter()
            .filter(counts)
            .fold(0, |all, feature| hash((all, feature.key)))
    }

    pub fn take(&mut self) -> Vec<Feature> {
        for feature in self.list.iter().filter(|feature| feature.key & HASHED == 0) {
            self.marks[(feature.key / CODES) as usize] = 0;
        }
        self.hashed.clear();
        let features = self.list.clone();
        self.list.clear();
        features
    }
}

/// Sorts a count into 0, 1, 2, 3, and then ever wider classes; 15 begins one.
pub(super) fn bucket(count: usize) -> u8 {
    [1, 2, 3, 4, 8, 15, 24, 36, 60]
        .iter()
        .filter(|first| count >= **first)
        .count() as u8
}

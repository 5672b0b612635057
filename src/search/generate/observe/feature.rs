//! The things that a suite should each try at least once.

use std::hash::{BuildHasher, Hash};

use rustc_hash::FxBuildHasher;

use crate::ir::Site;
use crate::search::generate::static_facts::StaticFacts;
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

/// What a feature of a site is about. Each aspect has the codes from its own number up to the
/// next one's, one for each of its classes.
#[derive(Clone, Copy)]
pub(super) enum Aspect {
    /// The decision of a statement, or the truth of a term.
    Outcome = 0,
    /// Where the left of a comparison is, from far below the right to far above.
    Offset = 8,
    /// The kind of the result, or how the operands relate.
    Kind = 13,
    /// Something that only one operation has, such as the fraction that is rounded away.
    Detail = 37,
    /// A dividend at or beside a multiple of the divisor.
    Multiple = 51,
    /// The last two bits of a large quotient that leaves no remainder.
    Quotient = 57,
    Reached = 61,
    /// The index of the candidate that was found.
    Hit = 64,
}

/// The codes of one site, which are the bits of its marks in [`Features`].
const CODES: u64 = u128::BITS as u64;

/// The most candidates of an `in`, `find` or index that are each looked for.
pub const MAX_HITS: usize = CODES as usize - Aspect::Hit as usize;

/// The class of [`Aspect::Offset`] for equal operands.
const EQUAL: u8 = 2;

/// Set in a key that is a hash; the others are a site and a code.
const HASHED: u64 = 1 << 63;

pub(super) fn hash(key: impl Hash) -> u64 {
    FxBuildHasher.hash_one(key)
}

impl Feature {
    pub(super) fn at(tier: Tier, site: Site, aspect: Aspect, class: u8) -> Self {
        let key = site.0 as u64 * CODES + aspect as u64 + u64::from(class);
        Self { tier, key }
    }

    fn code(self) -> Option<u8> {
        (self.key & HASHED == 0).then_some((self.key % CODES) as u8)
    }

    pub fn decision(statement: Site, decision: Decision) -> Self {
        Self::at(Tier::Branch, statement, Aspect::Outcome, decision as u8)
    }

    pub fn truth(facts: &StaticFacts<'_>, term: Site, truth: bool) -> Self {
        let tier = if facts.is_branching(term) {
            Tier::Branch
        } else {
            Tier::Clause
        };
        Self::at(tier, term, Aspect::Outcome, truth.into())
    }

    /// The left of a comparison is one unit below the right, equal to it, or one above; at
    /// ±2, further.
    pub fn offset(comparison: Site, offset: i8) -> Self {
        let class = EQUAL.wrapping_add_signed(offset);
        Self::at(Tier::Edge, comparison, Aspect::Offset, class)
    }

    /// A dividend is one below the divisor, equal to it or one above; with `is_late`, so of a
    /// larger multiple.
    pub fn multiple(division: Site, offset: i8, is_late: bool) -> Self {
        let class = (offset + 1) as u8 + 3 * u8::from(is_late);
        Self::at(Tier::Edge, division, Aspect::Multiple, class)
    }

    /// An `in` or `find` finds the candidate with this index.
    pub fn hit(term: Site, index: usize) -> Self {
        Self::at(Tier::Edge, term, Aspect::Hit, index as u8)
    }

    /// The statement was run, or the operation applied.
    pub fn reached(site: Site) -> Self {
        Self::at(Tier::Extra, site, Aspect::Reached, 0)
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
        let marks = &mut self.marks[(feature.key / CODES) as usize];
        let mark = 1 << (feature.key % CODES);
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

    /// Adds one feature for each of the named properties that holds.
    pub fn add_each(&mut self, tier: Tier, key: impl Hash, properties: &[(&str, bool)]) {
        let key = hash(key);
        for (name, _) in properties.iter().filter(|(_, holds)| *holds) {
            self.add(tier, (key, name));
        }
    }

    /// A hash of the truths of all conditions, and the comparisons that were exactly equal.
    pub fn conditions(&self) -> u64 {
        let equal = Some(Aspect::Offset as u8 + EQUAL);
        self.digest(|feature| feature.tier <= Tier::Clause || feature.code() == equal)
    }

    /// A hash of the entries of tables that were found.
    pub fn hits(&self) -> u64 {
        self.digest(|feature| feature.code() >= Some(Aspect::Hit as u8))
    }

    fn digest(&self, counts: impl Fn(&&Feature) -> bool) -> u64 {
        let counted = self.list.iter().filter(counts);
        counted.fold(0, |all, feature| hash((all, feature.key)))
    }

    pub fn take(&mut self) -> Vec<Feature> {
        for feature in self.list.iter().filter(|feature| feature.key & HASHED == 0) {
            self.marks[(feature.key / CODES) as usize] = 0;
        }
        self.hashed.clear();
        self.list.drain(..).collect()
    }
}

/// Sorts a count into 0, 1, 2, 3, and then ever wider classes; 15 begins one.
pub(super) fn bucket(count: usize) -> u8 {
    [1, 2, 3, 4, 8, 15, 24, 36, 60].partition_point(|first| *first <= count) as u8
}

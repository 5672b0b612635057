//! What one finished grading of a class is, as it is stored.
//!
//! Stored results must open in every later version. So a change to these types, or to the
//! judge's `Outcome`, either only adds a field with a default, or raises `store::FORMAT` and
//! comes with a migration.

use std::collections::HashSet;

use serde::{Deserialize, Serialize};

use super::{Points, Shard, Student};
use crate::judge::{Feedback, Scoring};
use crate::support::digest::Digest;

/// Tells apart even two builds with the same version number.
pub const VERSION: &str = concat!(env!("CARGO_PKG_VERSION"), "+", env!("SOURCE_HASH"));

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Grading {
    /// The name of the spec's file.
    pub spec: String,
    pub conditions: Conditions,
    /// The size of the suite.
    pub tests: usize,
    pub origin: SuiteOrigin,
    /// What students are told.
    pub feedback: Feedback,
    /// What a pass earns, if that was given.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub points: Option<Points>,
    pub shard: Shard,
    /// Of the names in the whole class, those of other shards too.
    pub class: Digest,
    pub entries: Vec<Entry>,
}

impl Grading {
    /// How many of its students the other one lacks.
    pub fn missing_from(&self, other: &Self) -> usize {
        let names: HashSet<_> = other
            .entries
            .iter()
            .map(|entry| &entry.student.name)
            .collect();
        (self.entries.iter())
            .filter(|entry| !names.contains(&entry.student.name))
            .count()
    }
}

/// All that a result depends on, apart from the submission.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Conditions {
    pub version: String,
    pub spec: Digest,
    pub suite: Digest,
    pub settings: Digest,
    pub scoring: Scoring,
}

impl Conditions {
    /// The name of the folder of results under these conditions.
    pub fn key(&self) -> Digest {
        let digests = [self.spec, self.suite, self.settings].map(String::from);
        let scoring = match self.scoring {
            Scoring::Share => "share",
            Scoring::PassFail => "pass-fail",
        };
        let parts = digests.iter().map(String::as_str);
        Digest::of(parts.chain([&*self.version, scoring]))
    }
}

/// How the suite was asked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct SuiteOrigin {
    pub seed: u64,
    pub count: Option<usize>,
    pub is_from_file: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Entry {
    pub student: Student,
    /// What was left out of the submission.
    pub notes: Vec<String>,
    pub finding: Finding,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Finding {
    /// The outcome is stored under the digest of the submission's files.
    Judged(Digest),
    /// Why no program could be made out.
    Unusable(String),
    /// How the machine failed.
    Trouble(String),
}

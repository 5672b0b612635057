//! Joins the shards of one grading, if they are all there and all alike.

use std::collections::BTreeMap;
use std::io;

use super::{Finding, Grading, Points, Shard, Store, name_order};
use crate::diagnostic::wording::series;
use crate::support::digest::Digest;

const MAX_NAMED: usize = 10;

/// Shards that have been found to make up a whole.
pub struct Merger<'s> {
    shards: Vec<(&'s Store, Grading)>,
    pub whole: Grading,
}

/// With `points`, those that the shards were given do not matter.
pub fn merge(stores: &[Store], points: Option<Points>) -> io::Result<Merger<'_>> {
    let shards = stores
        .iter()
        .map(finished)
        .collect::<io::Result<Vec<_>>>()?;
    let (first_store, first) = shards
        .first()
        .ok_or(io::Error::other("there is no shard"))?;
    let mut numbers = BTreeMap::new();
    for (store, grading) in &shards {
        let both = |other: &Store| {
            let folders = [other, store].map(|store| store.folder().display());
            format!("cannot merge: {}", series(folders, "and"))
        };
        if let Some(what) = difference(first, grading, points) {
            return Err(io::Error::other(format!("{} {what}", both(first_store))));
        }
        if let Some(twin) = numbers.insert(grading.shard.number, store) {
            let shard = grading.shard;
            return Err(io::Error::other(format!(
                "{} both hold shard {shard}",
                both(twin)
            )));
        }
    }
    let count = first.shard.count;
    let missing = (1..=count).filter(|number| !numbers.contains_key(number));
    let mut missing: Vec<_> = (missing.take(MAX_NAMED + 1))
        .map(|number| Shard { number, count }.to_string())
        .collect();
    if let Some(last) = missing.get_mut(MAX_NAMED) {
        *last = "more".into();
    }
    if !missing.is_empty() {
        let (noun, verb) = if missing.len() == 1 {
            ("shard", "is")
        } else {
            ("shards", "are")
        };
        let missing = series(missing, "and");
        return Err(io::Error::other(format!(
            "cannot merge: {noun} {missing} {verb} missing"
        )));
    }

    let entries = shards.iter().flat_map(|(_, grading)| &grading.entries);
    let mut entries: Vec<_> = entries.cloned().collect();
    entries.sort_by_cached_key(|entry| name_order(&entry.student.name));
    if Digest::of(entries.iter().map(|entry| &entry.student.name)) != first.class {
        return Err(io::Error::other(
            "cannot merge: the shards do not hold the class that they were cut from",
        ));
    }
    let whole = Grading {
        shard: Shard::WHOLE,
        points: points.or(first.points),
        entries,
        ..first.clone()
    };
    Ok(Merger { shards, whole })
}

impl Merger<'_> {
    /// Begins the whole grading in `target`, with all its outcomes.
    pub fn copy_into(&self, target: &Store) -> io::Result<()> {
        let conditions = &self.whole.conditions;
        target.begin(conditions, &self.shards[0].0.suite(conditions)?)?;
        for (store, grading) in &self.shards {
            for entry in &grading.entries {
                if let Finding::Judged(files) = entry.finding {
                    target.keep(conditions, files, &store.outcome(conditions, files)?)?;
                }
            }
        }
        Ok(())
    }
}

fn finished(store: &Store) -> io::Result<(&Store, Grading)> {
    match store.grading()? {
        Some(grading) if !store.is_unfinished() => Ok((store, grading)),
        _ => Err(io::Error::other(format!(
            "cannot merge: the grading in {} has not finished; if it was stopped, run its command again",
            store.folder().display()
        ))),
    }
}

fn difference(a: &Grading, b: &Grading, points: Option<Points>) -> Option<&'static str> {
    let (ours, theirs) = (&a.conditions, &b.conditions);
    let differences = [
        (
            ours.spec != theirs.spec,
            "were graded with different specs, and so perhaps different suites",
        ),
        (
            ours.suite != theirs.suite,
            "were graded with different suites",
        ),
        (
            ours.version != theirs.version,
            "were graded by different versions of iospec",
        ),
        (
            ours.settings != theirs.settings,
            "were graded with different limits or settings",
        ),
        (ours.scoring != theirs.scoring, "differ in `--pass-fail`"),
        (a.feedback != b.feedback, "differ in `--feedback`"),
        (
            a.points != b.points && points.is_none(),
            "differ in `--points`; give it to `merge`",
        ),
        (
            a.shard.count != b.shard.count,
            "differ in the N of `--shard K/N`",
        ),
        (
            a.class != b.class,
            "were cut from downloads with different students",
        ),
    ];
    let first = differences.into_iter().find(|(differs, _)| *differs);
    first.map(|(_, what)| what)
}

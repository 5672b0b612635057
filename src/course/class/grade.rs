//! Judges many submissions at once, and stores each outcome as soon as it is known.

use std::io;
use std::num::NonZeroUsize;
use std::panic::{self, AssertUnwindSafe};
use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;

use super::intake::{Submission, Unpacked};
use super::{Conditions, Entry, Finding, Roster, Shard, Store};
use crate::judge::{Judge, Trouble};
use crate::process::Source;
use crate::support::stack::STACK_SIZE;

pub struct Grader<'a> {
    /// Its jobs are shared out among the submissions.
    pub judge: Judge<'a>,
    pub roster: &'a Roster,
    pub shard: Shard,
    pub conditions: &'a Conditions,
    pub store: &'a Store,
}

pub struct Graded {
    /// In the order of the roster.
    pub entries: Vec<Entry>,
    /// How many of them had an outcome in the store already.
    pub reused: usize,
}

impl Grader<'_> {
    pub fn submissions(&self) -> Vec<&Submission> {
        let all = self.roster.submissions.iter();
        all.filter(|one| self.shard.has(&one.student.name))
            .collect()
    }

    /// Calls `on_done` after each submission. It fails only if the store does.
    pub fn grade(&self, on_done: &(dyn Fn() + Sync)) -> io::Result<Graded> {
        let submissions = self.submissions();
        let workers = self.judge.jobs.get().min(submissions.len()).max(1);
        let judge = Judge {
            jobs: NonZeroUsize::new(self.judge.jobs.get() / workers).unwrap_or(NonZeroUsize::MIN),
            ..self.judge
        };
        let pool = rayon::ThreadPoolBuilder::new().num_threads(workers);
        let pool = (pool.stack_size(STACK_SIZE).build())
            .map_err(|error| io::Error::other(format!("cannot start a thread: {error}")))?;
        let reused = AtomicUsize::new(0);
        let grade = |submission| {
            self.entry(submission, &judge, &reused)
                .inspect(|_| on_done())
        };
        // One at a time, or a slow submission would hold up a batch.
        let each = submissions.into_par_iter().with_max_len(1);
        let entries = pool.install(|| each.map(grade).collect::<io::Result<_>>())?;
        Ok(Graded {
            entries,
            reused: reused.into_inner(),
        })
    }

    fn entry(
        &self,
        submission: &Submission,
        judge: &Judge,
        reused: &AtomicUsize,
    ) -> io::Result<Entry> {
        let (finding, notes) = match self.roster.unpack(submission, judge.settings) {
            Ok(unpacked) if self.store.outcome(self.conditions, unpacked.digest).is_ok() => {
                reused.fetch_add(1, Ordering::Relaxed);
                (Finding::Judged(unpacked.digest), unpacked.notes)
            }
            Ok(unpacked) => (self.judged(&unpacked, judge)?, unpacked.notes),
            Err(why) if why.is_own_fault => (Finding::Unusable(why.cause), why.notes),
            Err(why) => (Finding::Trouble(why.cause), why.notes),
        };
        Ok(Entry {
            student: submission.student.clone(),
            notes,
            finding,
        })
    }

    fn judged(&self, unpacked: &Unpacked, judge: &Judge) -> io::Result<Finding> {
        let source = Source::Path(unpacked.program.clone());
        let plain = |cause: &dyn ToString| unpacked.without_temporary_path(&cause.to_string());
        // One submission that trips a bug must not cost everybody's marks.
        let tested = panic::catch_unwind(AssertUnwindSafe(|| judge.test(&source, &|_| {})));
        Ok(match tested {
            Ok(Ok(outcome)) => {
                self.store
                    .keep(self.conditions, unpacked.digest, &outcome)?;
                Finding::Judged(unpacked.digest)
            }
            Ok(Err(Trouble::Unusable(cause) | Trouble::Lacking(cause))) => {
                Finding::Unusable(plain(&cause))
            }
            Ok(Err(trouble)) => Finding::Trouble(plain(&trouble)),
            Err(_) => Finding::Trouble("this is a bug in iospec; please report it".into()),
        })
    }
}

//! Makes up exercises. Each is composed at random, and kept only if it is as hard as asked for,
//! has no diagnostic, and is failed by the solution of every other one in its batch.

#![deny(clippy::wildcard_enum_match_arm)]

mod compose;
mod difficulty;
mod parts;

use std::collections::{BTreeSet, HashSet};

use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

use self::compose::Composer;
pub use self::difficulty::Difficulty;
use crate::check;
use crate::ir::{Builtin, Spec};
use crate::search::generate::{Settings, Suite};
use crate::search::lint::{self, Depth};
use crate::semantics::{Behaviour, Trace};

/// After so many drafts in a row that are no good, there are taken to be no more.
const PATIENCE: usize = 4000;
/// The most steps that one task's solution gets for a run of another.
const STEPS: u64 = 1_000_000;

pub struct Task {
    pub title: &'static str,
    /// Formatted.
    pub text: String,
    pub spec: Spec,
    pub difficulty: Difficulty,
    /// The runs that `test` makes by default.
    suite: Vec<Trace>,
}

pub struct Request {
    pub seed: u64,
    /// From 1 to 5.
    pub level: u8,
    pub allowed: Option<BTreeSet<Builtin>>,
    pub count: usize,
}

/// Fewer than asked for if no more are found. A larger count only adds to the end.
pub fn tasks(request: &Request, on_found: &dyn Fn()) -> Vec<Task> {
    let mut composer = Composer::new(
        ChaCha8Rng::seed_from_u64(request.seed),
        request.level,
        request.allowed.clone(),
    );
    let (mut tasks, mut seen, mut failures) = (Vec::<Task>::new(), HashSet::new(), 0);
    while tasks.len() < request.count && failures < PATIENCE {
        let text = composer.draft();
        let task = seen
            .insert(text.clone())
            .then(|| accepted(text, composer.title(), request.level, &tasks))
            .flatten();
        failures = if task.is_some() { 0 } else { failures + 1 };
        tasks.extend(task.inspect(|_| on_found()));
    }
    tasks
}

fn accepted(text: String, title: &'static str, level: u8, others: &[Task]) -> Option<Task> {
    let (spec, mut found) = check::check(&text, &Default::default());
    let spec = spec?;
    let difficulty = Difficulty::of(&spec);
    if difficulty.level() != level
        || others
            .first()
            .is_some_and(|first| first.difficulty != difficulty)
    {
        return None;
    }
    if others.iter().any(|other| passes(&spec, other)) {
        return None;
    }
    lint::deepen(&spec, &text, Depth::Search, &mut found);
    let suite = found
        .is_empty()
        .then(|| Suite::generate(&spec, &Settings::default()).ok())??
        .runs;
    let task = Task {
        title,
        text,
        spec,
        difficulty,
        suite,
    };
    others
        .iter()
        .all(|other| !passes(&other.spec, &task))
        .then_some(task)
}

/// Whether a program that does what `solved` says passes the task.
fn passes(solved: &Spec, task: &Task) -> bool {
    task.suite.iter().all(|trace| {
        let run =
            Behaviour::of(solved, &trace.inputs, STEPS).sample(&trace.inputs, &solved.options);
        trace.departure(&run, &task.spec.options).is_none()
    })
}

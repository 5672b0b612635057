//! What a quick search says about the spec itself.

use super::coverage::{Branch, unreached};
use super::explore::{Effort, Explorer};
use super::failure::Failure;
use super::fairness::Rule;
use super::fairness_waiver::FairnessWaiver;
use super::line::inputs;
use super::static_facts::StaticFacts;
use crate::diagnostic::Span;
use crate::ir::{Input, Spec};
use crate::search::solve::Proof;

/// The most runs that are handed on.
const SAMPLES: usize = 120;

pub struct Findings<'s> {
    /// Undefined terms and empty sets, one for each place.
    pub faults: Vec<Failure>,
    pub missed: Vec<(Branch<'s>, Missed)>,
    /// Whole and fair runs that differ from each other, simplest first; or why there are none.
    pub runs: Result<Vec<Vec<Input>>, Failure>,
}

/// Why no suite takes a branch.
pub enum Missed {
    Dead(Proof),
    /// Only runs were found that break this rule at this place, such as this one.
    Unfair(Rule, Span, Vec<Input>),
    NotFound,
}

impl<'s> Findings<'s> {
    /// A branch that is not proved dead is called missed only if the default suite misses it too.
    pub fn of(spec: &'s Spec) -> Self {
        let quick = Self::with(spec, Effort::LINT);
        let are_all_dead = (quick.missed.iter()).all(|(_, why)| matches!(why, Missed::Dead(_)));
        if !quick.faults.is_empty() || quick.runs.is_err() || are_all_dead {
            return quick;
        }
        let mut thorough = Self::with(spec, Effort::SUITE);
        let missed: Vec<_> = quick.missed.iter().map(|(it, _)| it.feature()).collect();
        (thorough.missed).retain(|(branch, _)| missed.contains(&branch.feature()));
        thorough
    }

    fn with(spec: &'s Spec, effort: Effort) -> Self {
        let facts = StaticFacts::new(spec);
        let mut explorer = Explorer::search(&facts, 0, effort);
        let waiver = FairnessWaiver::of(&explorer.pool);
        let faults = Failure::met(spec, &explorer.pool, &waiver);
        let candidates = [explorer.candidates(&waiver, 0), explorer.examples.clone()].concat();
        let mut missed = Vec::new();
        for branch in unreached(spec, &explorer.pool) {
            let (pool, feature) = (&explorer.pool, branch.feature());
            // Examples are tested however unfair they are.
            if (explorer.examples.iter()).any(|run| pool.runs[*run].features.contains(&feature)) {
                continue;
            }
            let why = match pool.holder(feature).map(|index| &pool.runs[index]) {
                None => (explorer.proof(branch)).map_or(Missed::NotFound, Missed::Dead),
                Some(run) => match run.unfairness() {
                    Some(it) => Missed::Unfair(it.rule, spec.span_of(it.site), inputs(&run.lines)),
                    // It is reached; what goes wrong afterwards is reported there.
                    None => continue,
                },
            };
            missed.push((branch, why));
        }
        let pool = &explorer.pool;
        let mut chosen = pool.novel_first(candidates);
        chosen.truncate(SAMPLES);
        chosen.sort_by_key(|index| pool.runs[*index].size);
        let runs = if chosen.is_empty() {
            Err(Failure::without_runs(spec, pool))
        } else {
            Ok(Vec::from_iter(
                chosen.iter().map(|it| inputs(&pool.runs[*it].lines)),
            ))
        };
        Self {
            faults,
            missed,
            runs,
        }
    }
}

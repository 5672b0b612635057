//! What a quick search says about the spec itself.

use super::coverage::{Branch, unreached};
use super::explore::{Effort, Explorer};
use super::failure::Failure;
use super::licence::Licence;
use super::observe::Rule;
use super::step::inputs;
use super::survey::Survey;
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
        let quick = Self::quick(spec);
        let is_settled = !quick.faults.is_empty()
            || quick.runs.is_err()
            || quick
                .missed
                .iter()
                .all(|(_, why)| matches!(why, Missed::Dead(_)));
        if is_settled {
            return quick;
        }
        let mut thorough = Self::with(spec, Effort::SUITE);
        thorough.missed.retain(|(branch, _)| {
            quick
                .missed
                .iter()
                .any(|(other, _)| other.feature() == branch.feature())
        });
        thorough
    }

    /// What is missed here may still be found by [`Findings::of`].
    pub fn quick(spec: &'s Spec) -> Self {
        Self::with(spec, Effort::LINT)
    }

    fn with(spec: &'s Spec, effort: Effort) -> Self {
        let survey = Survey::new(spec);
        let mut explorer = Explorer::search(&survey, 0, effort);
        let licence = Licence::of(&explorer.pool);
        let faults = Failure::met(&explorer, &licence);
        let candidates = [explorer.candidates(&licence, 0), explorer.examples.clone()].concat();
        let mut missed = Vec::new();
        let mut branches = unreached(spec, &explorer.pool);
        // Examples are tested however unfair they are.
        branches.retain(|branch| {
            !explorer.examples.iter().any(|index| {
                explorer.pool.runs[*index]
                    .features
                    .contains(&branch.feature())
            })
        });
        for branch in branches {
            let holder = explorer
                .pool
                .holder(branch.feature())
                .map(|index| explorer.pool.runs[index].clone());
            let why = match holder {
                None => explorer
                    .proof(branch)
                    .map_or(Missed::NotFound, Missed::Dead),
                Some(run) => match run
                    .stretches
                    .iter()
                    .find(|stretch| stretch.rule.is_strict())
                {
                    Some(stretch) => {
                        Missed::Unfair(stretch.rule, spec.span_of(stretch.site), inputs(&run.steps))
                    }
                    // It is reached; what goes wrong afterwards is reported there.
                    None => continue,
                },
            };
            missed.push((branch, why));
        }
        let pool = &explorer.pool;
        let (mut chosen, others): (Vec<_>, Vec<_>) = candidates
            .into_iter()
            .partition(|index| pool.novel.binary_search(index).is_ok());
        chosen.extend(others);
        chosen.truncate(SAMPLES);
        chosen.sort_by_key(|index| pool.runs[*index].size);
        let runs: Vec<_> = chosen
            .into_iter()
            .map(|index| inputs(&pool.runs[index].steps))
            .collect();
        Self {
            faults,
            missed,
            runs: if runs.is_empty() {
                Err(Failure::without_runs(spec, pool))
            } else {
                Ok(runs)
            },
        }
    }
}

//! From a failed run to a failure that a student can act on.

use std::borrow::Cow;
use std::ops::ControlFlow;

use super::case::Case;
use super::evidence::Evidence;
use super::outcome::{Hint, Mistake};
use super::runner::Runner;
use super::token::{Class, tokens};
use super::trial::Trial;
use super::{Extent, Failure, Judge, Kind, abridged, hint, message, visible};
use crate::process::{Ending, Timeout};
use crate::search::generate::shrink;
use crate::semantics::{Trace, clean, show_input};

/// What shrinking may spend, in the units of [`cost`].
const PATIENCE: usize = 150;

/// How often a counterexample is run again, to see whether the result stays the same.
const REPEATS: usize = 5;

impl<'a> Judge<'a> {
    pub(super) fn investigate(
        &self,
        runner: &Runner,
        first: Trial<'a>,
        mut evidence: Evidence<'a>,
    ) -> Failure {
        let may_stray = self.extent != Extent::AsGiven;
        let trial = if may_stray && first.observed.ending != Ending::Timeout(Timeout::Startup) {
            self.shrunk(runner, first, &mut evidence)
        } else {
            first
        };
        let other_result = other_result(runner, &trial);
        let root = (may_stray && other_result.is_none())
            .then(|| self.root(runner, &trial, &evidence))
            .flatten();
        let case = Case::new(&trial, runner.options);
        let mut message = message::sentence(&case, &self.settings.limits);
        let mut hints = match &other_result {
            Some(other) => {
                message.push_str(" It gives different results for the same input.");
                vec![hint::nondeterminism(other)]
            }
            None => hint::all(&case, runner),
        };
        // The runs that these rest on may have been cut short.
        let root = root.filter(|_| !self.settings.is_overdue());
        if self.settings.is_overdue() {
            hints.clear();
        }
        let mistake = match &root {
            Some(root) => root.mistake(),
            None => mistake(&case, &hints),
        };
        if let Some(root) = &root {
            hints.retain(|hint| !hint::is_symptom(hint));
            hints.insert(0, root.hint());
        }
        Failure {
            message,
            counterexample: Some(case.counterexample()),
            nondeterministic: other_result.is_some(),
            hints,
            mistake: Some(mistake),
            ..Failure::bare(case.kind)
        }
    }

    /// The simplest run found that fails in the same way.
    fn shrunk(&self, runner: &Runner, first: Trial<'a>, evidence: &mut Evidence<'a>) -> Trial<'a> {
        let (start, mut best) = (first.trace.clone(), first);
        let mut spent = 0;
        shrink(self.spec, &start, PATIENCE, |candidate| {
            let known = evidence.on(&candidate.inputs).cloned();
            let trial = known.or_else(|| foreseen(runner, &best, candidate));
            let trial = trial.or_else(|| {
                // Smaller values would only lead to a run that is just about too slow.
                let is_worth_it = best.kind() != Some(Kind::Timeout)
                    || candidate.inputs.len() < best.trace.inputs.len();
                if !is_worth_it || spent >= PATIENCE {
                    return None;
                }
                let trial = runner.trial(Cow::Owned(candidate.clone()), None).ok();
                spent += trial.as_ref().map_or(PATIENCE, cost);
                trial.inspect(|trial| evidence.add(trial.clone()))
            });
            let alike = trial.filter(|trial| fails_alike(trial, &best));
            alike.map(|trial| best = trial).is_some()
        });
        best
    }
}

/// The run on `candidate`, if `known` failed before it read anything in which the two differ.
fn foreseen<'t>(runner: &Runner, known: &Trial, candidate: &Trace) -> Option<Trial<'t>> {
    let is_same_so_far = runner.options.interactive
        && known.observed.ending != Ending::WaitsForInput
        && candidate.inputs.starts_with(&known.run.inputs);
    let trace = is_same_so_far.then(|| Cow::Owned(candidate.clone()))?;
    Trial::new(trace, known.observed.clone(), runner.options).ok()
}

/// How long a run took, judged by its ending so that the clock has no say in the result.
fn cost(trial: &Trial) -> usize {
    match trial.observed.ending {
        Ending::Timeout(Timeout::Wall | Timeout::Startup) => PATIENCE,
        Ending::Timeout(_) => PATIENCE / 3,
        Ending::Limit(_) => PATIENCE / 10,
        _ => 1,
    }
}

/// Keeps shrinking from slipping to another fault.
fn fails_alike(a: &Trial, b: &Trial) -> bool {
    a.kind() == b.kind() && (a.kind() != Some(Kind::Crash) || crash_name(a) == crash_name(b))
}

/// The signal or the class of the exception, without the details of one run.
fn crash_name(trial: &Trial) -> String {
    match &trial.observed.ending {
        Ending::Signalled(signal) => signal.to_string(),
        Ending::Exception(text) => text.split(':').next().unwrap_or_default().to_string(),
        _ => "exit status".to_string(),
    }
}

/// A run on the same inputs with another result, if a few tries give one.
fn other_result<'t>(runner: &Runner, trial: &'t Trial) -> Option<Trial<'t>> {
    if cost(trial) > 1 {
        return None;
    }
    let result = |trial: &Trial| {
        let text = &trial.run.blocks[trial.place()];
        let text = trial.mismatch().map(|_| clean(text, runner.options));
        (trial.flaw, text)
    };
    let mut other = None;
    let repeated = runner.in_order(&[&*trial.trace; REPEATS], |again| {
        if result(&again) == result(trial) {
            return ControlFlow::Continue(());
        }
        other = Some(again);
        ControlFlow::Break(())
    });
    repeated.ok().and(other)
}

/// The mistake where no mutant explains it: what the first hint is about, or else the same
/// wrong numbers or words on the same smallest input.
fn mistake(case: &Case, hints: &[Hint]) -> Mistake {
    const LONGEST: usize = 80;
    if let Some(hint) = hints.first() {
        return Mistake::named(&hint.topic);
    }
    let (trial, title) = (case.trial, case.kind.title());
    if case.kind == Kind::Crash {
        let name = abridged(&visible(&crash_name(trial)), LONGEST);
        return Mistake::named(&format!("{title}: {name}"));
    }
    let inputs: Vec<_> = trial.trace.inputs.iter().map(show_input).collect();
    let inputs = inputs.join(", ");
    let tokens = tokens(&case.actual);
    let of_class = |class| {
        let tokens = tokens.iter().filter(|token| token.class == class);
        let texts: Vec<_> = tokens.take(LONGEST).map(|token| token.text).collect();
        Some(texts.join(" ").to_lowercase()).filter(|text| !text.is_empty())
    };
    let gist = of_class(Class::Number).or_else(|| of_class(Class::Word));
    let gist = abridged(&gist.unwrap_or_default(), LONGEST);
    Mistake {
        key: format!("{title} on [{inputs}]: {gist}"),
        title: format!("{title} on [{}]", abridged(&inputs, LONGEST)),
    }
}

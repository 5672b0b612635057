//! Compares the solver with a listing of all short runs of random specs.

use std::collections::{BTreeMap, BTreeSet};

use super::small_spec::{all_runs, small_specs};
use crate::ir::{Statement, StatementKind};
use crate::search::solve::replay::Replay;
use crate::search::solve::{Forks, Step, Turn, prove_dead};
use crate::semantics::Decision;

const READS: usize = 3;

#[test]
fn no_decision_that_a_run_takes_is_proved_dead() {
    let mut proofs = 0;
    for (text, spec) in small_specs(0..450) {
        let taken: BTreeSet<_> = (all_runs(&spec, READS).into_iter())
            .flat_map(|run| run.steps)
            .collect();
        for &(site, decision) in &taken {
            assert_eq!(
                prove_dead(&spec, site, decision),
                None,
                "{site:?} {decision:?}\n{text}"
            );
        }
        Statement::walk(&spec.body, &mut |statement| {
            if matches!(statement.kind, StatementKind::If { .. }) {
                proofs += prove_dead(&spec, statement.site, Decision::Otherwise)
                    .iter()
                    .count();
            }
        });
    }
    assert!(proofs > 30, "only {proofs} proofs");
}

#[test]
fn turns_are_refuted_only_if_no_run_takes_them_and_mostly_settled() {
    let (mut asked, mut settled) = (0, 0);
    for (text, spec) in small_specs(1000..1225) {
        let forks = Forks::of_paths(&spec);
        // Each start of a path, with a run that takes it.
        let mut starts: BTreeMap<Vec<Step>, _> = BTreeMap::new();
        let runs = all_runs(&spec, READS);
        for run in &runs {
            let steps = Replay::new(&spec, &run.inputs, &forks, None).steps;
            for length in 1..=steps.len().min(8) {
                starts
                    .entry(steps[..length].to_vec())
                    .or_insert(&run.inputs);
            }
        }
        for (start, from) in starts.iter().take(40) {
            let (&(site, decision), before) = start.split_last().unwrap();
            let step = match decision {
                Decision::Then => (site, Decision::Otherwise),
                Decision::Otherwise => (site, Decision::Then),
                Decision::Round => (site, Decision::Done),
                Decision::Done => (site, Decision::Round),
                Decision::Valid | Decision::Invalid | Decision::Blank | Decision::EndOfInput => {
                    (site, Decision::Valid)
                }
            };
            let is_feasible = starts.contains_key(&[before, &[step]].concat());
            let turn = Turn {
                forks: &forks,
                from,
                after: before.len(),
                step,
            };
            let is_refuted = turn.refute(&spec, &mut 300_000).is_some();
            let is_found = turn.find(&spec, &mut 300_000).is_some();
            assert!(
                if is_feasible { !is_refuted } else { !is_found },
                "{before:?} {step:?}\n{text}"
            );
            asked += 1;
            settled += usize::from(is_refuted || is_found);
        }
    }
    assert!(
        asked > 500 && settled * 10 > asked * 9,
        "{settled} of {asked}"
    );
}

//! How far a run is from following a path: the steps that it falls short, which is known as the
//! approach level, and the branch distance at the place where it leaves.

use crate::ir::{Statement, Term, Value};
use crate::search::generate::{Aim, Distance, DistanceProbe, StaticFacts};
use crate::search::solve::{Forks, Step};
use crate::semantics::{Decision, Probe};

pub struct Approach<'s> {
    facts: &'s StaticFacts<'s>,
    forks: &'s Forks,
    probe: DistanceProbe<'s>,
    pub path: Vec<Step>,
    /// How many of its steps the run took before it left.
    taken: usize,
    has_left: bool,
}

impl<'s> Approach<'s> {
    pub fn new(facts: &'s StaticFacts<'s>, forks: &'s Forks) -> Self {
        Self {
            facts,
            forks,
            probe: DistanceProbe::new(facts),
            path: Vec::new(),
            taken: 0,
            has_left: false,
        }
    }

    /// Makes it ready for a run, or with `taken` above 0 for the next step.
    pub fn expect(&mut self, taken: usize) {
        (self.taken, self.has_left) = (taken, false);
        if let Some(&(statement, decision)) = self.path.get(taken) {
            let site = (self.facts.condition(statement)).map_or(statement, |term| term.site);
            let truth = matches!(decision, Decision::Then | Decision::Valid);
            self.probe.aim_at(Aim::Truth(site, truth));
        }
    }

    /// One more step on the path outweighs any branch distance, which counts only if `is_guided`.
    pub fn distance(&self, is_guided: bool) -> Distance {
        if self.taken == self.path.len() {
            return Distance::MET;
        }
        let branch = self.probe.distance().filter(|_| is_guided).cloned();
        let mut distance = branch.unwrap_or_else(Distance::blind);
        distance.value /= distance.value + 1.0;
        distance.further((self.path.len() - self.taken) as f64)
    }
}

impl Probe for Approach<'_> {
    fn reached(&mut self, statement: &Statement) {
        self.probe.reached(statement);
    }

    fn decided(&mut self, statement: &Statement, decision: Decision) {
        match self.forks.step(statement, decision) {
            Some(step) if !self.has_left && self.path.get(self.taken) == Some(&step) => {
                self.expect(self.taken + 1);
            }
            Some(_) => self.has_left = true,
            None => {}
        }
    }

    fn evaluated(&mut self, term: &Term, operands: &[Value], result: &Value) {
        if !self.has_left {
            self.probe.evaluated(term, operands, result);
        }
    }
}

//! Goes after the outcomes of terms that no run has had yet.

use super::{Explorer, SOLVER_CALLS};
use crate::ir::{Builtin, Comparison, Term, TermKind, Type};
use crate::search::generate::line::{Slot, inputs, plan_of};
use crate::search::generate::observe::{Feature, MAX_HITS, Tier};
use crate::search::generate::simulate::{Aim, divisor, is_partial};
use crate::search::solve::{self, Goal};

/// The further starts for an aim that was met only where doubles could go either way.
const EXACT_ATTEMPTS: usize = 12;

impl<'s> Explorer<'s> {
    /// Goes after outcomes that were met already, from runs that have other ones: the last day
    /// of a month is then also tried in February, and in a leap year.
    pub(super) fn combine_aims(&mut self) {
        let mut aims = self.all_aims();
        aims.retain(|(aim, feature, _)| {
            !matches!(aim, Aim::Offset(_, -1 | 1))
                && feature.is_some_and(|feature| self.pool.reaches(feature))
        });
        let mut fruitless = 0;
        while !self.simulator.is_spent() && fruitless < 4 * aims.len() {
            let (aim, ..) = aims[self.simulator.drawer.below(aims.len())];
            let (parent, known) = (self.parent(), self.pool.novel.len());
            self.pursue(aim, parent, 12);
            let is_new = self.pool.novel.len() > known;
            fruitless = if is_new { 0 } else { fruitless + 1 };
        }
    }

    fn all_aims(&self) -> Vec<(Aim, Option<Feature>, &'s Term)> {
        let mut aims = Vec::new();
        for term in &self.facts.terms {
            if self.facts.varies(term.site) {
                self.aims_of(term, &mut aims);
            }
        }
        aims
    }

    /// Local search for each outcome that is missing, from three starts; and once the solver.
    pub(super) fn pursue_aims(&mut self) {
        let mut aims = self.all_aims();
        aims.sort_by_key(|(_, feature, _)| feature.map(|feature| feature.tier));
        for round in 0..3 {
            for &(aim, feature, term) in &aims {
                let is_met = feature.is_some_and(|feature| {
                    self.pool.reaches_fairly(feature) || round > 0 && self.pool.reaches(feature)
                });
                if self.simulator.is_spent() {
                    return;
                } else if !is_met && let Some(parent) = self.start_for(term, round) {
                    let is_truth = matches!(aim, Aim::Truth(..));
                    self.pursue(aim, parent, if is_truth { 90 } else { 30 });
                    for _ in 0..EXACT_ATTEMPTS {
                        let is_unfair =
                            |it| self.pool.holder(it).is_some() && !self.pool.reaches(it);
                        if feature.is_some_and(is_unfair) && !self.simulator.is_spent() {
                            let parent = self.start_for(term, 2).unwrap_or(parent);
                            self.pursue(aim, parent, 20);
                        }
                    }
                    if round == 1 && feature.is_none_or(|feature| !self.pool.reaches(feature)) {
                        self.ask_solver(aim, term, parent);
                    }
                }
            }
        }
    }

    fn aims_of(&self, term: &'s Term, aims: &mut Vec<(Aim, Option<Feature>, &'s Term)>) {
        let site = term.site;
        let mut add = |aim, feature| aims.push((aim, feature, term));
        if term.ty == Type::Bool {
            for truth in [true, false] {
                let feature = Feature::truth(self.facts, site, truth);
                add(Aim::Truth(site, truth), Some(feature));
            }
        }
        if self.effort.seeks_faults
            && is_partial(term)
            && divisor(term).is_none_or(|divisor| self.facts.varies(divisor.site))
        {
            add(Aim::Undefined(site), None);
        }
        if self.effort.tier < Tier::Edge {
            return;
        }
        if let TermKind::Compare(Comparison::In | Comparison::NotIn, ..)
        | TermKind::Builtin(Builtin::Find, _)
        | TermKind::Index(..) = term.kind
        {
            for index in 0..self.simulator.observer.widths[site.0].min(MAX_HITS) {
                add(Aim::Hit(site, index), Some(Feature::hit(site, index)));
            }
        } else if divisor(term).is_some() {
            for (offset, is_late) in (-1..=1).flat_map(|it| [(it, false), (it, true)]) {
                let feature = Feature::multiple(site, offset, is_late);
                add(Aim::Multiple(site, offset, is_late), Some(feature));
            }
        } else if matches!(&term.kind, TermKind::Compare(_, left, _) if left.ty.is_number()) {
            for offset in -1..=1 {
                let feature = Feature::offset(site, offset);
                add(Aim::Offset(site, offset), Some(feature));
            }
        }
    }

    /// A run that evaluates the term: first the simplest, then any.
    fn start_for(&mut self, term: &Term, round: usize) -> Option<usize> {
        let truths = [true, false].map(|truth| Feature::truth(self.facts, term.site, truth));
        let features = [truths[0], truths[1], Feature::reached(term.site)];
        let simplest = features.iter().find_map(|it| self.pool.holder(*it))?;
        let runs = &self.pool.runs;
        let mut others = (0..8 * round).map(|_| self.simulator.drawer.below(runs.len()));
        let evaluates = |run: &usize| runs[*run].features.iter().any(|it| features.contains(it));
        Some(others.find(evaluates).unwrap_or(simplest))
    }

    fn pursue(&mut self, aim: Aim, parent: usize, tries: usize) {
        self.simulator.drawer.style = self.simulator.drawer.any_style();
        let mut start = self.pool.runs[parent].lines.clone();
        self.simulator.pay_for(&start);
        let drawer = &self.simulator.drawer;
        if drawer.style.is_round {
            let rounded = |slot: Slot| {
                let grid = drawer.grid(slot.domain(&start));
                let grid = grid.filter(|grid| grid.places.is_some())?;
                Some((slot, grid.value(grid.clamp(grid.units(slot.get(&start))?))))
            };
            let changes = Vec::from_iter(Slot::scalars(&start).into_iter().filter_map(rounded));
            Slot::set_all(&mut start, &changes);
        }
        let Some((plan, distance)) = self.simulator.pursue(start, aim, tries) else {
            return;
        };
        let run = self.simulator.replay(&plan);
        // `2 * x` is never one below an even number, but its nearest value is as good a test.
        if matches!(aim, Aim::Offset(_, -1 | 1))
            && 0.0 < distance
            && distance < 1.0
            && run.is_usable()
            && (self.nearest.iter()).all(|(other, known, _)| *other != aim || distance < *known)
        {
            self.nearest.retain(|(other, ..)| *other != aim);
            self.nearest.push((aim, distance, inputs(&run.lines)));
        }
        self.pool.add(run);
    }

    /// The runs that come nearest to the edges of comparisons that no run is right beside.
    pub fn near_misses(&self) -> impl Iterator<Item = usize> {
        let is_missed = |aim: &Aim| matches!(*aim, Aim::Offset(site, offset) if !self.pool.reaches(Feature::offset(site, offset)));
        self.nearest
            .iter()
            .filter(move |(aim, ..)| is_missed(aim))
            .filter_map(|(.., inputs)| self.pool.whole_run(inputs))
    }

    fn ask_solver(&mut self, aim: Aim, term: &Term, parent: usize) {
        let goal = match (aim, divisor(term)) {
            (Aim::Truth(site, truth), _) => Goal::Truth(site, truth),
            (Aim::Undefined(_), Some(divisor)) => Goal::Zero(divisor.site),
            _ => return,
        };
        if self.solved.len() < SOLVER_CALLS && !self.solved.contains(&aim) {
            self.solved.push(aim);
            let start = inputs(&self.pool.runs[parent].lines);
            if let Some(lines) = solve::reach(self.facts.spec, &start, goal) {
                self.add(&plan_of(&lines));
            }
        }
    }
}

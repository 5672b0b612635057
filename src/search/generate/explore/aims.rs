//! Goes after the outcomes of terms that no run has had yet.

use super::{Explorer, SOLVER_CALLS};
use crate::ir::{Builtin, Comparison, Term, TermKind, Type};
use crate::search::generate::draw::Style;
use crate::search::generate::observe::{Feature, MAX_HITS, Tier};
use crate::search::generate::play::{Aim, divisor, is_partial};
use crate::search::generate::step::{Slot, Step, inputs};
use crate::search::solve::{self, Goal};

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
        while !self.player.is_spent() && fruitless < 4 * aims.len() {
            let (aim, ..) = aims[self.player.drawer.below(aims.len())];
            let (parent, known) = (self.parent(), self.pool.novel.len());
            self.pursue(aim, parent, 12);
            fruitless = if self.pool.novel.len() > known {
                0
            } else {
                fruitless + 1
            };
        }
    }

    fn all_aims(&self) -> Vec<(Aim, Option<Feature>, &'s Term)> {
        let mut aims = Vec::new();
        self.survey
            .terms
            .iter()
            .filter(|term| self.survey.varies(term.site))
            .for_each(|term| self.aims_of(term, &mut aims));
        aims
    }

    pub(super) fn pursue_aims(&mut self) {
        let mut aims = self.all_aims();
        aims.sort_by_key(|(_, feature, _)| feature.map(|feature| feature.tier));
        for round in 0..3 {
            for &(aim, feature, term) in &aims {
                let is_met = feature.is_some_and(|feature| {
                    self.pool.reaches_fairly(feature) || round > 0 && self.pool.reaches(feature)
                });
                if self.player.is_spent() {
                    return;
                } else if !is_met && let Some(parent) = self.start_for(term, round) {
                    self.pursue(
                        aim,
                        parent,
                        if matches!(aim, Aim::Truth(..)) {
                            90
                        } else {
                            30
                        },
                    );
                    // Met only where doubles could go either way: other starts may meet it exactly.
                    for _ in 0..EXACT_ATTEMPTS {
                        if feature.is_some_and(|feature| {
                            self.pool.holder(feature).is_some() && !self.pool.reaches(feature)
                        }) && !self.player.is_spent()
                        {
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
            [true, false].into_iter().for_each(|truth| {
                add(
                    Aim::Truth(site, truth),
                    Some(Feature::truth(self.survey, site, truth)),
                )
            });
        }
        if self.effort.seeks_faults
            && is_partial(term)
            && divisor(term).is_none_or(|divisor| self.survey.varies(divisor.site))
        {
            add(Aim::Undefined(site), None);
        }
        match &term.kind {
            _ if self.effort.tier < Tier::Edge => {}
            TermKind::Compare(Comparison::In | Comparison::NotIn, ..)
            | TermKind::Builtin(Builtin::Find, _)
            | TermKind::Index(..) => {
                let candidates = self.player.observer.widths[site.0].min(MAX_HITS);
                (0..candidates)
                    .for_each(|index| add(Aim::Hit(site, index), Some(Feature::hit(site, index))));
            }
            _ if divisor(term).is_some() => {
                for (offset, is_late) in
                    (-1..=1).flat_map(|offset| [(offset, false), (offset, true)])
                {
                    add(
                        Aim::Step(site, offset, is_late),
                        Some(Feature::step(site, offset, is_late)),
                    );
                }
            }
            TermKind::Compare(_, left, _) if left.ty.is_number() => {
                (-1..=1).for_each(|offset| {
                    add(
                        Aim::Offset(site, offset),
                        Some(Feature::offset(site, offset)),
                    )
                });
            }
            _ => {}
        }
    }

    /// A run that evaluates the term: first the simplest, then any.
    fn start_for(&mut self, term: &Term, round: usize) -> Option<usize> {
        let truths = [true, false].map(|truth| Feature::truth(self.survey, term.site, truth));
        let features = [truths[0], truths[1], Feature::reached(term.site)];
        let simplest = features
            .iter()
            .find_map(|feature| self.pool.holder(*feature))?;
        let mut others = (0..8 * round).map(|_| self.player.drawer.below(self.pool.runs.len()));
        let evaluates = |index: &usize| {
            self.pool.runs[*index]
                .features
                .iter()
                .any(|feature| features.contains(feature))
        };
        Some(others.find(evaluates).unwrap_or(simplest))
    }

    fn pursue(&mut self, aim: Aim, parent: usize, tries: usize) {
        self.player.drawer.style = self.player.drawer.any_style();
        let mut start = self.pool.runs[parent].steps.clone();
        self.player.pay_for(&start);
        let drawer = &self.player.drawer;
        if drawer.style.is_round {
            let rounded = |slot: Slot| {
                let grid = drawer
                    .grid(slot.domain(&start))
                    .filter(|grid| grid.places.is_some())?;
                Some((slot, grid.value(grid.clamp(grid.units(slot.get(&start))?))))
            };
            let changes: Vec<_> = Slot::scalars(&start)
                .into_iter()
                .filter_map(rounded)
                .collect();
            Slot::set_all(&mut start, &changes);
        }
        let Some((plan, distance)) = self.player.pursue(start, aim, tries) else {
            return;
        };
        let played = self.player.play(&plan, Style::SIMPLE);
        // `2 * x` is never one below an even number, but its nearest value is as good a test.
        if matches!(aim, Aim::Offset(_, -1 | 1))
            && 0.0 < distance
            && distance < 1.0
            && played.is_usable()
        {
            let is_nearest = self
                .nearest
                .iter()
                .all(|(other, known, _)| *other != aim || distance < *known);
            if is_nearest {
                self.nearest.retain(|(other, ..)| *other != aim);
                self.nearest.push((aim, distance, inputs(&played.steps)));
            }
        }
        self.pool.add(played);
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
            if let Some(lines) = solve::reach(
                self.survey.spec,
                &inputs(&self.pool.runs[parent].steps),
                goal,
            ) {
                let plan: Vec<_> = lines.into_iter().map(Step::raw).collect();
                self.pool.add(self.player.play(&plan, Style::SIMPLE));
            }
        }
    }
}

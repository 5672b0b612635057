//! Searches for runs: at random, toward what is missing, and around what was found.

mod aims;
mod neighbours;

use rustc_hash::FxHashSet;

use super::coverage::{Branch, unreached};
use super::draw::Style;
use super::observe::{Feature, Tier};
use super::play::{Aim, Ending, Limits, Played, Player};
use super::pool::Pool;
use super::step::{Step, inputs};
use super::survey::Survey;
use super::vary::varied;
use crate::ir::{Input, Undefined};
use crate::search::solve::{self, Proof};

/// How hard to search, and for what.
#[derive(Clone, Copy, Debug)]
pub struct Effort {
    /// In steps of the machine.
    work: u64,
    /// Each phase makes at least one run. This is the limit for specs whose runs are all huge.
    most: u64,
    /// The least important features that keep the search going.
    tier: Tier,
    /// Variation stops after so many runs in a row without one of those.
    patience: usize,
    seeks_faults: bool,
}

impl Effort {
    pub const SUITE: Self = Self {
        work: 2_400_000,
        most: 150_000_000,
        tier: Tier::Shape,
        patience: 160,
        seeks_faults: false,
    };
    pub const LINT: Self = Self {
        work: 900_000,
        most: 15_000_000,
        tier: Tier::Clause,
        patience: 80,
        seeks_faults: true,
    };
}

const SOLVER_CALLS: usize = 8;

/// About what a slow language does in a fifth of the time limit.
const HEAVY_STEPS: u64 = 800_000;

/// Each costs half the effort again. Only specs with hundreds of branches need many.
const MAX_EXTRA_ROUNDS: usize = 24;

pub struct Explorer<'s> {
    pub pool: Pool,
    pub player: Player<'s>,
    /// The runs of the spec's examples.
    pub examples: Vec<usize>,
    survey: &'s Survey<'s>,
    effort: Effort,
    solved: Vec<Aim>,
    /// The runs whose neighbours were tried.
    visited: FxHashSet<usize>,
    /// For aims that were not met, the least distance and its run.
    nearest: Vec<(Aim, f64, Vec<Input>)>,
    proofs: Vec<(Feature, Option<Proof>)>,
    /// The work spent on runs that did not end, by the size of their numbers.
    waste: [u64; 16],
}

impl<'s> Explorer<'s> {
    pub fn search(survey: &'s Survey<'s>, seed: u64, effort: Effort) -> Self {
        let player = Player::new(survey, seed);
        let mut explorer = Self {
            pool: Pool::default(),
            player,
            examples: Vec::new(),
            survey,
            effort,
            solved: Vec::new(),
            visited: FxHashSet::default(),
            nearest: Vec::new(),
            proofs: Vec::new(),
            waste: [0; 16],
        };
        explorer.start();
        if explorer
            .pool
            .runs
            .iter()
            .any(|run| !run.steps.is_empty() || matches!(run.ending, Ending::Stuck(..)))
        {
            explorer.spend(20, |explorer| explorer.repeat(Self::fresh));
            explorer.spend(10, Self::try_counts);
            explorer.spend(20, Self::pursue_aims);
            explorer.spend(10, Self::try_neighbours);
            explorer.spend(10, Self::try_small_numbers);
            explorer.spend(25, |explorer| explorer.repeat(Self::variation));
            explorer.spend(15, Self::pursue_aims);
            if effort.tier >= Tier::Edge {
                explorer.spend(70, Self::try_combinations);
                explorer.spend(30, Self::combine_aims);
                explorer.spend(10, Self::try_neighbours);
            }
            explorer.spend(10, |explorer| explorer.repeat(Self::variation));
            explorer.insist();
            explorer.spend(100, Self::try_heavy_runs);
        }
        explorer
    }

    fn start(&mut self) {
        self.player.limits = Limits::WIDE;
        for example in &self.survey.spec.examples {
            let plan: Vec<_> = example
                .inputs
                .iter()
                .map(|(input, _)| Step::raw(input.clone()))
                .collect();
            let played = self.player.play(&plan, Style::SIMPLE);
            let inputs = inputs(&played.steps);
            self.pool.add(played);
            self.examples.extend(self.pool.whole_run(&inputs));
        }
        self.player.limits = Limits::USUAL;
        self.pool.add(self.player.play(&[], Style::SIMPLE));
        let is_too_long = |ending: &Ending| {
            matches!(ending, Ending::Endless(_))
                || matches!(ending, Ending::Fault(fault) if fault.cause.is_limit())
        };
        for _ in 0..12 {
            if !self.pool.runs.iter().all(|run| is_too_long(&run.ending)) {
                return;
            }
            if self.player.work < self.effort.most {
                self.fresh();
            }
        }
        self.player.limits = Limits::WIDE;
        self.player.work_limit = self.player.work + self.effort.work;
        self.pool.add(self.player.play(&[], Style::SIMPLE));
        if self.pool.runs.iter().all(|run| is_too_long(&run.ending)) {
            self.player.limits = Limits::USUAL;
        }
    }

    /// Runs a phase within so many hundredths of the effort.
    fn spend(&mut self, share: u64, phase: impl FnOnce(&mut Self)) {
        self.player.work_limit = self
            .effort
            .most
            .min(self.player.work + self.effort.work * share / 100);
        phase(self);
    }

    fn repeat(&mut self, attempt: fn(&mut Self) -> Option<Tier>) {
        let (mut runs, mut since) = (0, self.player.work);
        // A few long runs try as much as many short ones.
        let is_dry = |runs: usize, work: u64, effort: Effort| {
            runs >= effort.patience || runs >= effort.patience / 5 && work > effort.work / 25
        };
        while !is_dry(runs, self.player.work - since, self.effort) && !self.player.is_spent() {
            runs += 1;
            if attempt(self).is_some_and(|tier| tier <= self.effort.tier) {
                (runs, since) = (0, self.player.work);
            }
        }
    }

    /// Goes on while a branch is missing that is not known to be dead, and others are still found.
    fn insist(&mut self) {
        let (mut known, mut fruitless) = (0, 0);
        for _ in 0..MAX_EXTRA_ROUNDS {
            let found = self
                .pool
                .features
                .iter()
                .filter(|feature| feature.tier == Tier::Branch)
                .count();
            (known, fruitless) = (found, if found > known { 0 } else { fruitless + 1 });
            if fruitless == 2
                || unreached(self.survey.spec, &self.pool)
                    .into_iter()
                    .all(|branch| self.proof(branch).is_some())
            {
                return;
            }
            self.spend(15, |explorer| explorer.repeat(Self::fresh));
            self.spend(25, Self::pursue_aims);
            self.spend(10, |explorer| explorer.repeat(Self::variation));
        }
    }

    /// A loop may have to count up to one of the spec's numbers.
    fn try_counts(&mut self) {
        let numbers = self
            .survey
            .numbers
            .iter()
            .filter(|_| self.survey.counts_values());
        let counts =
            numbers.filter_map(|number| usize::try_from(number.int().ok()?.saturated()).ok());
        for count in counts.filter(|count| (4..Limits::USUAL.reads - 2).contains(count)) {
            for rounds in (count - 1..=count + 1)
                .take_while(|_| !self.player.is_spent())
                .collect::<Vec<_>>()
            {
                self.pool.add(self.player.play(
                    &[],
                    Style {
                        rounds,
                        ..Style::SIMPLE
                    },
                ));
            }
        }
    }

    /// Gives a few runs that took too many steps many more, if they have something that no whole run has.
    fn try_heavy_runs(&mut self) {
        let usual = self.player.limits;
        self.player.limits.steps = usual.steps.max(HEAVY_STEPS);
        let mut features = self.pool.features.clone();
        features.retain(|feature| feature.tier <= self.effort.tier);
        features.sort_by_key(|feature| feature.tier);
        let mut tried = Vec::new();
        for feature in features {
            let Some(index) = self
                .pool
                .holder(feature)
                .filter(|index| !tried.contains(index))
            else {
                continue;
            };
            let run = &self.pool.runs[index];
            if !self.player.is_spent()
                && matches!(&run.ending, Ending::Fault(fault) if matches!(fault.cause, Undefined::TooSlow(_)))
            {
                tried.push(index);
                let played = self.player.play(&run.steps, Style::SIMPLE);
                self.pool.add(played);
            }
        }
        self.player.limits = usual;
    }

    /// A proof that no run takes the branch. The solver is asked once, and only for the first few.
    pub fn proof(&mut self, branch: Branch<'_>) -> Option<Proof> {
        if let Some((_, proof)) = self
            .proofs
            .iter()
            .find(|(feature, _)| *feature == branch.feature())
        {
            return *proof;
        }
        let may_ask = self.proofs.len() < 2 * SOLVER_CALLS;
        let proof = may_ask
            .then(|| solve::prove_dead(self.survey.spec, branch.statement.site, branch.decision))?;
        self.proofs.push((branch.feature(), proof));
        proof
    }

    fn fresh(&mut self) -> Option<Tier> {
        let mut style = self.player.drawer.any_style();
        let class = |style: &Style| (style.bits as usize / 3).min(15);
        while style.bits > 4 && self.waste[class(&style)] > self.effort.work / 40 {
            style.bits = style.bits * 2 / 3;
        }
        let before = self.player.work;
        let played = self.player.play(&[], style);
        if played.ending != Ending::Complete {
            self.waste[class(&style)] += self.player.work - before;
        }
        self.add_with_repair(played)
    }

    /// A run that got into a dead end may still be ended from one of its first lines.
    fn add_with_repair(&mut self, played: Played) -> Option<Tier> {
        let kept = played.steps.len().min(1 + self.player.drawer.below(4));
        let start =
            matches!(played.ending, Ending::Endless(_)).then(|| played.steps[..kept].to_vec());
        let is_counted = |step: &Step| {
            step.site
                .and_then(|site| self.survey.read(site))
                .is_some_and(|read| {
                    read.fields
                        .iter()
                        .any(|field| self.survey.is_counter(field.variable))
                })
        };
        let start = start.filter(|start| !start.iter().any(is_counted));
        let novelty = self.pool.add(played);
        let repaired =
            start.and_then(|start| self.pool.add(self.player.play(&start, Style::SIMPLE)));
        novelty.into_iter().chain(repaired).min()
    }

    pub fn variation(&mut self) -> Option<Tier> {
        if self.player.drawer.chance(1, 5) {
            return self.fresh();
        }
        let (first, second) = (self.parent(), self.parent());
        self.player.pay_for(&self.pool.runs[first].steps);
        self.player.pay_for(&self.pool.runs[second].steps);
        let (plan, style) = varied(
            &mut self.player.drawer,
            &self.pool.runs[first].steps,
            &self.pool.runs[second].steps,
        );
        let played = self.player.play(&plan, style);
        self.add_with_repair(played)
    }

    /// As often the simplest run for some condition as any novel one.
    fn parent(&mut self) -> usize {
        let drawer = &mut self.player.drawer;
        let features = (0..4).filter_map(|_| {
            self.pool
                .features
                .get(drawer.below(self.pool.features.len()))
                .copied()
        });
        let holder = features
            .min_by_key(|feature| feature.tier)
            .and_then(|feature| self.pool.holder(feature));
        holder
            .filter(|_| drawer.chance(2, 3))
            .or_else(|| {
                self.pool
                    .novel
                    .get(drawer.below(self.pool.novel.len()))
                    .copied()
            })
            .unwrap_or(0)
    }
}

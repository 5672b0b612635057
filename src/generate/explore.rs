//! Searches for runs: at random, toward what is missing, and around what was found.

use super::coverage::{Branch, unreached};
use super::draw::{Grid, Style};
use super::observe::{Feature, MAX_HITS, Tier};
use super::play::{Aim, Ending, Limits, Played, Player, divisor, is_partial};
use super::pool::Pool;
use super::step::{Slot, Step, inputs};
use super::survey::Survey;
use super::vary::varied;
use crate::ir::{Builtin, Comparison, Term, TermKind, Type, Value};
use crate::solve::{self, Goal, Proof};

/// How hard to search, and for what.
#[derive(Clone, Copy, Debug)]
pub struct Effort {
    /// In steps of the machine.
    work: u64,
    /// The least important features that keep the search going.
    tier: Tier,
    /// Variation stops after so many runs in a row without one of those.
    patience: usize,
    seeks_faults: bool,
}

impl Effort {
    pub const SUITE: Self = Self {
        work: 2_400_000,
        tier: Tier::Shape,
        patience: 160,
        seeks_faults: false,
    };
    pub const LINT: Self = Self {
        work: 900_000,
        tier: Tier::Clause,
        patience: 80,
        seeks_faults: true,
    };
}

const SOLVER_CALLS: usize = 8;

pub struct Explorer<'s> {
    pub pool: Pool,
    pub player: Player<'s>,
    /// The runs of the spec's examples.
    pub examples: Vec<usize>,
    survey: &'s Survey<'s>,
    effort: Effort,
    solved: Vec<Aim>,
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
            explorer.spend(20, Self::pursue_aims);
            explorer.spend(10, Self::try_neighbours);
            explorer.spend(25, |explorer| explorer.repeat(Self::variation));
            explorer.spend(15, Self::pursue_aims);
            explorer.spend(10, |explorer| explorer.repeat(Self::variation));
            explorer.insist();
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
            self.examples.push(self.pool.runs.len());
            self.pool.add(self.player.play(&plan, Style::SIMPLE));
        }
        self.examples.retain(|index| *index < self.pool.runs.len());
        self.examples.dedup();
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
            self.fresh();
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
        self.player.work_limit = self.player.work + self.effort.work * share / 100;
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

    /// Goes on for as long again while a branch is missing that is not known to be dead.
    fn insist(&mut self) {
        for _ in 0..2 {
            if unreached(self.survey.spec, &self.pool)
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
        // A loop may have to count up to one of the spec's numbers.
        if self.player.drawer.chance(1, 40)
            && let Some(Value::Int(literal)) = self
                .survey
                .numbers
                .get(self.player.drawer.below(self.survey.numbers.len()))
            && let Ok(rounds @ ..=120) = usize::try_from(literal.saturated())
        {
            style.rounds = rounds + self.player.drawer.below(3);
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
        if self.pool.novel.is_empty() || self.player.drawer.chance(1, 5) {
            return self.fresh();
        }
        let (first, second) = (self.parent(), self.parent());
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
            .unwrap_or_else(|| self.pool.novel[drawer.below(self.pool.novel.len())])
    }

    fn pursue_aims(&mut self) {
        let mut aims = Vec::new();
        self.survey
            .terms
            .iter()
            .filter(|term| self.survey.varies(term.site))
            .for_each(|term| self.aims_of(term, &mut aims));
        aims.sort_by_key(|(_, feature, _)| feature.map(|feature| feature.tier));
        for round in 0..3 {
            for &(aim, feature, term) in &aims {
                let is_met = feature.is_some_and(|feature| {
                    self.pool.reaches_fairly(feature) || round > 0 && self.pool.reaches(feature)
                });
                if self.player.is_spent() {
                    return;
                } else if !is_met && let Some(parent) = self.start_for(term, round) {
                    self.pursue(aim, parent);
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

    fn pursue(&mut self, aim: Aim, parent: usize) {
        let tries = if matches!(aim, Aim::Truth(..)) {
            90
        } else {
            30
        };
        self.player.drawer.style = self.player.drawer.any_style();
        if let Some(plan) = self
            .player
            .pursue(self.pool.runs[parent].steps.clone(), aim, tries)
        {
            self.pool.add(self.player.play(&plan, Style::SIMPLE));
        }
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

    /// Moves each value of the simplest run for each condition by the least step.
    fn try_neighbours(&mut self) {
        let conditions = self
            .pool
            .features
            .iter()
            .filter(|feature| feature.tier <= Tier::Clause);
        let mut parents: Vec<_> = conditions
            .filter_map(|feature| self.pool.holder(*feature))
            .collect();
        parents.sort_unstable();
        parents.dedup();
        for parent in parents {
            let steps = self.pool.runs[parent].steps.clone();
            for slot in Slot::scalars(&steps).into_iter().rev().take(8) {
                for value in neighbours(slot.get(&steps)) {
                    if self.player.is_spent() {
                        return;
                    }
                    let mut plan = steps.clone();
                    slot.set(&mut plan, value);
                    self.pool.add(self.player.play(&plan, Style::SIMPLE));
                }
            }
        }
    }
}

fn neighbours(value: &Value) -> Vec<Value> {
    if let Value::Text(text) = value {
        let chars: Vec<char> = text.chars().take(12).collect();
        let rest: String = text.chars().skip(chars.len()).collect();
        let with = |at: usize, new: &[char]| {
            Value::from(
                chars[..at]
                    .iter()
                    .chain(new)
                    .chain(&chars[at + 1..])
                    .collect::<String>()
                    + &rest,
            )
        };
        let changes = chars.iter().enumerate().flat_map(|(at, c)| {
            let other_case = if c.is_ascii_uppercase() {
                c.to_ascii_lowercase()
            } else {
                c.to_ascii_uppercase()
            };
            [
                with(at, &[if *c == 'z' { 'q' } else { 'z' }]),
                with(at, &[other_case]),
                with(at, &[*c, *c]),
                with(at, &[]),
            ]
        });
        return changes.collect();
    }
    let grid = Grid::around(value);
    grid.units(value).map_or_else(Vec::new, |units| {
        [-1, 1]
            .map(|step| grid.value(&units + &step.into()))
            .to_vec()
    })
}

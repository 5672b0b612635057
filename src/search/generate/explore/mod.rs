//! Searches for runs: at random, toward what is missing, and around what was found.

mod aims;
mod neighbours;

use rustc_hash::FxHashSet;

use super::coverage::{Branch, unreached};
use super::draw::Style;
use super::fairness_waiver::FairnessWaiver;
use super::line::{Line, inputs, plan_of};
use super::observe::{Feature, Tier};
use super::pool::Pool;
use super::simulate::{Aim, Ending, Limits, Simulation, Simulator};
use super::static_facts::StaticFacts;
use super::vary::varied;
use crate::ir::{Input, Undefined, Value};
use crate::search::solve::{self, Proof};

/// How hard to search, and for what.
#[derive(Clone, Copy, Debug)]
pub struct Effort {
    /// In steps of the machine.
    work: u64,
    /// Where the search ends at the latest. A phase may go past its share of `work` for the sake
    /// of one run, which matters for specs whose runs are all huge.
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

/// A way to search, and the most that it may spend, in hundredths of an [`Effort`]'s work. The
/// shares add up to more than the whole, since a phase ends as soon as it finds nothing new.
struct Phase(fn(&mut Explorer<'_>), u64);

/// In every search. Random runs are cheap and find most features, and all else starts from them.
const OPENING: [Phase; 7] = [
    Phase(|it| it.repeat(Explorer::fresh), 20),
    // Each `try_` goes through a short list, so it needs little.
    Phase(|it| it.try_counts(), 10),
    // Local search for what chance has missed, before variation spends on the same.
    Phase(|it| it.pursue_aims(), 20),
    Phase(|it| it.try_neighbours(), 10),
    Phase(|it| it.try_small_numbers(), 10),
    // The only phase that changes the shape of good runs, and so the largest.
    Phase(|it| it.repeat(Explorer::variation), 25),
    // Again, with less: only for the conditions that were first reached since.
    Phase(|it| it.pursue_aims(), 15),
];

/// Only for a suite. Combinations are many and each needs a whole run, so they get the most.
const COMBINING: [Phase; 3] = [
    Phase(|it| it.try_combinations(), 70),
    Phase(|it| it.combine_aims(), 30),
    // For the runs that those two have added.
    Phase(|it| it.try_neighbours(), 10),
];

/// So that the latest finds are varied too.
const LAST_VARIATION: Phase = Phase(|it| it.repeat(Explorer::variation), 10);

/// While a branch is missing: new starts, half of the round for aiming at it, and what lies behind.
const EXTRA_ROUND: [Phase; 3] = [
    Phase(|it| it.repeat(Explorer::fresh), 15),
    Phase(|it| it.pursue_aims(), 25),
    LAST_VARIATION,
];

/// A single run of [`HEAVY_STEPS`] costs most of an effort.
const HEAVY_RUNS: Phase = Phase(|it| it.try_heavy_runs(), 100);

/// When more runs are wanted than the search has met: the steps that may go into runs that are
/// of no use, at first and for each that is.
const WASTE: (u64, u64) = (20_000_000, 200_000);

/// The most aims of one search that go to the solver.
const SOLVER_CALLS: usize = 8;

/// About what a slow language does in a fifth of the time limit.
const HEAVY_STEPS: u64 = 800_000;

/// Each costs half the effort again. Only specs with hundreds of branches need many.
const MAX_EXTRA_ROUNDS: usize = 24;

pub struct Explorer<'s> {
    pub pool: Pool,
    pub simulator: Simulator<'s>,
    /// The runs of the spec's examples.
    pub examples: Vec<usize>,
    facts: &'s StaticFacts<'s>,
    effort: Effort,
    /// The aims that the solver was asked for.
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
    pub fn search(facts: &'s StaticFacts<'s>, seed: u64, effort: Effort) -> Self {
        let mut explorer = Self {
            pool: Pool::default(),
            simulator: Simulator::new(facts, seed),
            examples: Vec::new(),
            facts,
            effort,
            solved: Vec::new(),
            visited: FxHashSet::default(),
            nearest: Vec::new(),
            proofs: Vec::new(),
            waste: [0; 16],
        };
        explorer.start();
        let reads =
            |run: &Simulation| !run.lines.is_empty() || matches!(run.ending, Ending::Stuck(..));
        if explorer.pool.runs.iter().any(reads) {
            explorer.spend(&OPENING);
            if effort.tier >= Tier::Edge {
                explorer.spend(&COMBINING);
            }
            explorer.spend(&[LAST_VARIATION]);
            explorer.insist();
            explorer.spend(&[HEAVY_RUNS]);
        }
        explorer
    }

    /// The runs that may be in a suite; at least `wanted`, unless the search dries up.
    pub fn candidates(&mut self, waiver: &FairnessWaiver, wanted: usize) -> Vec<usize> {
        let (mut candidates, mut fruitless) = (Vec::new(), 0);
        let (mut next, mut before) = (0, self.simulator.work);
        self.simulator.work_limit = before + WASTE.0;
        loop {
            let (known, runs) = (candidates.len(), &self.pool.runs);
            let is_fit = |index: &usize| runs[*index].is_usable() && waiver.covers(&runs[*index]);
            candidates.extend((next..runs.len()).filter(is_fit));
            next = runs.len();
            fruitless += 1;
            if candidates.len() > known {
                fruitless = 0;
                self.simulator.work_limit += self.simulator.work - before + WASTE.1;
            }
            if candidates.len() >= wanted
                || candidates.is_empty()
                || fruitless > 500 + 40 * known.min(1000)
                || self.simulator.is_spent()
            {
                return candidates;
            }
            before = self.simulator.work;
            self.variation();
        }
    }

    /// Adds the run that follows the plan and then ends.
    fn add(&mut self, plan: &[Line]) -> Option<Tier> {
        self.pool.add(self.simulator.replay(plan))
    }

    /// Runs the examples, and keeps to the usual limits unless only wide ones let a run end.
    fn start(&mut self) {
        self.simulator.limits = Limits::WIDE;
        for example in &self.facts.spec.examples {
            let plan = plan_of(example.inputs.iter().map(|(input, _)| input));
            let run = self.simulator.replay(&plan);
            let inputs = inputs(&run.lines);
            self.pool.add(run);
            self.examples.extend(self.pool.whole_run(&inputs));
        }
        self.simulator.limits = Limits::USUAL;
        self.add(&[]);
        let is_too_long = |ending: &Ending| {
            matches!(ending, Ending::Endless(_))
                || matches!(ending, Ending::Fault(fault) if fault.cause.is_limit())
        };
        for _ in 0..12 {
            if !self.pool.runs.iter().all(|run| is_too_long(&run.ending)) {
                return;
            }
            if self.simulator.work < self.effort.most {
                self.fresh();
            }
        }
        self.simulator.limits = Limits::WIDE;
        self.simulator.work_limit = self.simulator.work + self.effort.work;
        self.add(&[]);
        if self.pool.runs.iter().all(|run| is_too_long(&run.ending)) {
            self.simulator.limits = Limits::USUAL;
        }
    }

    fn spend(&mut self, phases: &[Phase]) {
        for Phase(phase, share) in phases {
            let limit = self.simulator.work + self.effort.work * share / 100;
            self.simulator.work_limit = limit.min(self.effort.most);
            phase(self);
        }
    }

    /// Makes runs until they bring nothing new.
    fn repeat(&mut self, attempt: fn(&mut Self) -> Option<Tier>) {
        let (mut runs, mut since) = (0, self.simulator.work);
        // A few long runs try as much as many short ones.
        let is_dry = |runs: usize, work: u64, effort: Effort| {
            runs >= effort.patience || runs >= effort.patience / 5 && work > effort.work / 25
        };
        while !is_dry(runs, self.simulator.work - since, self.effort) && !self.simulator.is_spent()
        {
            runs += 1;
            if attempt(self).is_some_and(|tier| tier <= self.effort.tier) {
                (runs, since) = (0, self.simulator.work);
            }
        }
    }

    /// Goes on while a branch is missing that is not known to be dead, and others are still found.
    fn insist(&mut self) {
        let (mut known, mut fruitless) = (0, 0);
        for _ in 0..MAX_EXTRA_ROUNDS {
            let found = self.pool.held(Tier::Branch).count();
            (known, fruitless) = (found, if found > known { 0 } else { fruitless + 1 });
            let mut missing = unreached(self.facts.spec, &self.pool).into_iter();
            if fruitless == 2 || missing.all(|branch| self.proof(branch).is_some()) {
                return;
            }
            self.spend(&EXTRA_ROUND);
        }
    }

    /// A loop may have to count up to one of the spec's numbers.
    fn try_counts(&mut self) {
        let facts = self.facts;
        if !(facts.terms.iter()).any(|term| facts.dependence.on_a_count(term.site)) {
            return;
        }
        let count = |number: &Value| usize::try_from(number.int().ok()?.saturated()).ok();
        for count in facts.numbers.iter().filter_map(count) {
            if (4..Limits::USUAL.reads - 2).contains(&count) && !self.simulator.is_spent() {
                let mut style = Style::SIMPLE;
                for rounds in count - 1..=count + 1 {
                    style.rounds = rounds;
                    self.pool.add(self.simulator.run(&[], style));
                }
            }
        }
    }

    /// Gives a few runs that took too many steps many more, if they have something that no whole run has.
    fn try_heavy_runs(&mut self) {
        let usual = self.simulator.limits;
        self.simulator.limits.steps = usual.steps.max(HEAVY_STEPS);
        let mut features = self.pool.features.clone();
        features.retain(|feature| feature.tier <= self.effort.tier);
        features.sort_by_key(|feature| feature.tier);
        let mut tried = Vec::new();
        for feature in features {
            let Some(index) = self.pool.holder(feature).filter(|it| !tried.contains(it)) else {
                continue;
            };
            let run = &self.pool.runs[index];
            if !self.simulator.is_spent()
                && matches!(&run.ending, Ending::Fault(fault) if matches!(fault.cause, Undefined::TooSlow(_)))
            {
                tried.push(index);
                let run = self.simulator.replay(&run.lines);
                self.pool.add(run);
            }
        }
        self.simulator.limits = usual;
    }

    /// A proof that no run takes the branch. The solver is asked once, and only for the first few.
    pub fn proof(&mut self, branch: Branch<'_>) -> Option<Proof> {
        if let Some((_, proof)) = self.proofs.iter().find(|(it, _)| *it == branch.feature()) {
            return *proof;
        }
        let may_ask = self.proofs.len() < 2 * SOLVER_CALLS;
        let proof = may_ask
            .then(|| solve::prove_dead(self.facts.spec, branch.statement.site, branch.decision))?;
        self.proofs.push((branch.feature(), proof));
        proof
    }

    /// A random run. Its numbers are smaller where those of its size have led to dead ends.
    fn fresh(&mut self) -> Option<Tier> {
        let mut style = self.simulator.drawer.any_style();
        let class = |style: &Style| (style.bits as usize / 3).min(15);
        while style.bits > 4 && self.waste[class(&style)] > self.effort.work / 40 {
            style.bits = style.bits * 2 / 3;
        }
        let before = self.simulator.work;
        let run = self.simulator.run(&[], style);
        if run.ending != Ending::Complete {
            self.waste[class(&style)] += self.simulator.work - before;
        }
        self.add_with_repair(run)
    }

    /// A run that got into a dead end may still be ended from one of its first lines.
    fn add_with_repair(&mut self, run: Simulation) -> Option<Tier> {
        let kept = run.lines.len().min(1 + self.simulator.drawer.below(4));
        let start = matches!(run.ending, Ending::Endless(_)).then(|| run.lines[..kept].to_vec());
        let is_counted = |line: &Line| {
            let read = line.site.and_then(|site| self.facts.read(site));
            read.is_some_and(|it| {
                (0..it.fields.len()).any(|field| self.facts.holds_count(line, field))
            })
        };
        let start = start.filter(|start| !start.iter().any(is_counted));
        let novelty = self.pool.add(run);
        let repaired = start.and_then(|start| self.add(&start));
        novelty.into_iter().chain(repaired).min()
    }

    fn variation(&mut self) -> Option<Tier> {
        if self.simulator.drawer.chance(1, 5) {
            return self.fresh();
        }
        let [first, second] = [self.parent(), self.parent()].map(|it| &self.pool.runs[it].lines);
        self.simulator.pay_for(first);
        self.simulator.pay_for(second);
        let (plan, style) = varied(&mut self.simulator.drawer, first, second);
        let run = self.simulator.run(&plan, style);
        self.add_with_repair(run)
    }

    /// A run to start from: most often the holder of an important feature, or else any novel one.
    fn parent(&mut self) -> usize {
        let (drawer, pool) = (&mut self.simulator.drawer, &self.pool);
        let features = (0..4).filter_map(|_| drawer.any_of(&pool.features));
        let feature = features.min_by_key(|feature| feature.tier);
        let holder = feature.and_then(|feature| pool.holder(*feature));
        let holder = holder.filter(|_| drawer.chance(2, 3));
        (holder.or_else(|| drawer.any_of(&pool.novel).copied())).unwrap_or(0)
    }
}

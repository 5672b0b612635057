//! Which rules of fair inputs a spec itself needs broken, and how far.

use super::fairness::{Rule, Stretch};
use super::observe::Tier;
use super::pool::Pool;
use super::simulate::Simulation;

/// For each rule and place, how far a run may stretch it.
#[derive(Default)]
pub struct FairnessWaiver(Vec<Stretch>);

impl FairnessWaiver {
    /// What the fairest run for each branch and clause needs, with a little room for variety.
    pub fn of(pool: &Pool) -> Self {
        let mut waiver = Self::default();
        let holders = pool
            .held(Tier::Clause)
            .map(|(it, run)| (it.tier, &pool.runs[run]));
        let fairest = pool.runs.iter().min_by_key(|run| run.strain());
        let runs = fairest
            .map(|run| (Tier::Branch, run))
            .into_iter()
            .chain(holders);
        for (tier, run) in runs.filter(|(_, run)| run.is_usable()) {
            let needed: Vec<_> = waiver.excess(run).collect();
            if tier == Tier::Branch || needed.iter().all(|it| it.rule.yields_to_clauses()) {
                waiver.0.extend(needed.into_iter().map(with_room));
            }
        }
        waiver
    }

    /// Just what this run needs.
    pub fn like(run: &Simulation) -> Self {
        Self(run.stretches.clone())
    }

    pub fn covers(&self, run: &Simulation) -> bool {
        self.excess(run).next().is_none()
    }

    /// Whether the run may be used for the sake of a bound that no covered run tries.
    pub fn covers_for_bounds(&self, run: &Simulation) -> bool {
        self.excess(run).all(|it| it.rule.yields_to_bounds())
    }

    fn excess<'r>(&'r self, run: &'r Simulation) -> impl Iterator<Item = Stretch> + 'r {
        let is_granted = |stretch: &Stretch| {
            let is_alike = |it: &&Stretch| (it.rule, it.site) == (stretch.rule, stretch.site);
            (self.0.iter().filter(is_alike)).any(|granted| granted.level >= stretch.level)
        };
        (run.stretches.iter().copied()).filter(move |stretch| !is_granted(stretch))
    }
}

fn with_room(mut stretch: Stretch) -> Stretch {
    stretch.level += match stretch.rule {
        Rule::Length | Rule::Reads | Rule::Writes => stretch.level / 4,
        Rule::Headroom => 1,
        // Past 128 bits, a program has unbounded integers anyway.
        Rule::Wide => 1 << 20,
        Rule::Letters | Rule::Places | Rule::Empty | Rule::OuterSpace | Rule::Ascii => 0,
        Rule::Rounding | Rule::Overflow => 0,
    };
    stretch
}

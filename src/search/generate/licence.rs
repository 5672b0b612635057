//! Which rules of fair inputs a spec itself needs broken, and how far.

use super::observe::{Rule, Stretch, Tier};
use super::play::Played;
use super::pool::Pool;

#[derive(Default)]
pub struct Licence(Vec<Stretch>);

impl Licence {
    /// What the fairest run for each branch and clause needs, with a little room for variety.
    pub fn of(pool: &Pool) -> Self {
        let mut licence = Self::default();
        let holders = pool
            .features
            .iter()
            .filter(|feature| feature.tier <= Tier::Clause);
        let holders =
            holders.filter_map(|feature| Some((feature.tier, &pool.runs[pool.holder(*feature)?])));
        let fairest = pool
            .runs
            .iter()
            .min_by_key(|run| run.strain())
            .map(|run| (Tier::Branch, run));
        for (tier, run) in fairest
            .into_iter()
            .chain(holders)
            .filter(|(_, run)| run.is_usable())
        {
            let needed: Vec<_> = licence.excess(run).collect();
            if tier == Tier::Branch
                || needed
                    .iter()
                    .all(|stretch| stretch.rule.yields_to_clauses())
            {
                licence.0.extend(needed.into_iter().map(with_room));
            }
        }
        licence
    }

    /// Just what this run needs.
    pub fn like(run: &Played) -> Self {
        Self(run.stretches.clone())
    }

    pub fn covers(&self, run: &Played) -> bool {
        self.excess(run).next().is_none()
    }

    /// Whether the run may be used for the sake of a bound that no covered run tries.
    pub fn covers_for_bounds(&self, run: &Played) -> bool {
        self.excess(run)
            .all(|stretch| stretch.rule.yields_to_bounds())
    }

    pub fn excess<'r>(&'r self, run: &'r Played) -> impl Iterator<Item = Stretch> + 'r {
        let is_granted = |stretch: &Stretch| {
            self.0.iter().any(|granted| {
                (granted.rule, granted.site) == (stretch.rule, stretch.site)
                    && granted.level >= stretch.level
            })
        };
        run.stretches
            .iter()
            .copied()
            .filter(move |stretch| !is_granted(stretch))
    }
}

fn with_room(stretch: Stretch) -> Stretch {
    let room = match stretch.rule {
        Rule::Length | Rule::Reads | Rule::Writes => stretch.level / 4,
        Rule::Headroom => 1,
        // Past 128 bits, a program has unbounded integers anyway.
        Rule::Wide => 1 << 20,
        _ => 0,
    };
    Stretch {
        level: stretch.level + room,
        ..stretch
    }
}

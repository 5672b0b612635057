//! The features of a run's path: decisions, their pairs, and the rounds of its loops.

use super::feature::{Feature, Features, Tier, bucket, hash};
use crate::ir::{Site, Statement, StatementKind, Value};
use crate::search::generate::line::Line;
use crate::search::generate::static_facts::StaticFacts;
use crate::semantics::{Decision, Domain};

#[derive(Default)]
pub(super) struct Decisions {
    loops: Vec<Rounds>,
    /// The latest decision other than the taking of a valid line.
    previous: Option<(Site, Decision)>,
    /// The kind of the latest line, and for how many more decisions that is of interest.
    context: (u64, u8),
    invalid_in_a_row: usize,
    /// Whether a number other than 0 was read, on which later commands of a menu can work.
    has_state: bool,
    /// A hash of the decisions outside all loops.
    path: u64,
    /// The rounds of the latest loop that read and has ended.
    latest_rounds: usize,
}

/// A loop that is going on.
#[derive(Default)]
struct Rounds {
    site: Site,
    count: usize,
    /// Hashes of the decisions of this round, and of the one before.
    current: u64,
    previous: u64,
    reads: bool,
    /// Whether its rounds choose from a menu.
    is_menu: bool,
    /// For each of the last two rounds, whether a number other than 0 was read before it.
    had_state: [bool; 2],
}

impl Decisions {
    pub fn typed(&mut self, kind: u64, line: &Line) {
        self.context = (kind, 4);
        let mut fields = line.values.iter().zip(line.domains.iter());
        let choice = fields.find(|(_, domain)| matches!(domain, Domain::OneOf(_)));
        for rounds in &mut self.loops {
            rounds.reads = true;
        }
        if let (Some(rounds), Some((value, _)), true) = (self.loops.last_mut(), choice, line.valid)
        {
            rounds.current = hash((rounds.current, value));
            rounds.is_menu = true;
        }
        let is_amount = |value: &Value| value.real().is_ok_and(|it| !it.numerator().is_zero());
        self.has_state =
            self.has_state || line.valid && choice.is_none() && line.values.iter().any(is_amount);
    }

    pub fn reached(&mut self, statement: &Statement, features: &mut Features) {
        if let StatementKind::Loop(_) | StatementKind::For { .. } = statement.kind {
            self.loops.push(Rounds {
                site: statement.site,
                ..Rounds::default()
            });
        } else if let StatementKind::Exit = statement.kind {
            self.leave(features);
        }
    }

    pub fn decided(&mut self, statement: &Statement, decision: Decision, features: &mut Features) {
        let this = (statement.site, decision);
        features.add_at(Feature::decision(statement.site, decision));
        match decision {
            Decision::Round => return self.next_round(features),
            Decision::Done => return self.leave(features),
            Decision::Invalid => self.invalid_in_a_row += 1,
            Decision::Valid => {
                let (site, invalid) = (statement.site, std::mem::take(&mut self.invalid_in_a_row));
                features.add(Tier::Edge, ("invalid lines", site, invalid.min(3)));
                return features.add(Tier::Shape, ("many invalid lines", site, invalid >= 6));
            }
            Decision::Then | Decision::Otherwise | Decision::Blank | Decision::EndOfInput => {}
        }
        if self.previous.is_some_and(|previous| previous != this) {
            features.add(Tier::Shape, (self.previous, this));
        }
        self.previous = Some(this);
        if self.context.1 > 0 {
            self.context.1 -= 1;
            features.add(Tier::Shape, (this, self.context.0));
        }
        match self.loops.last_mut() {
            Some(rounds) if decision != Decision::Invalid || self.invalid_in_a_row == 1 => {
                rounds.current = hash((rounds.current, this));
            }
            None if decision != Decision::Invalid => self.path = hash((self.path, this)),
            _ => {}
        }
        if matches!(decision, Decision::Blank | Decision::EndOfInput) {
            self.leave(features);
        }
    }

    /// Returns a hash of the decisions outside all loops.
    pub fn finish(mut self, facts: &StaticFacts<'_>, features: &mut Features) -> u64 {
        while !self.loops.is_empty() {
            self.leave(features);
        }
        // Where a loop has a limit of rounds, its other ways out are tried in the last round too.
        let rounds = Value::from_count(self.latest_rounds);
        if self.latest_rounds > 2 && facts.numbers.contains(&rounds) {
            features.add(Tier::Edge, ("limit", self.latest_rounds, self.previous));
        }
        features.add(Tier::Extra, ("path", self.path));
        self.path
    }

    fn next_round(&mut self, features: &mut Features) {
        if let Some(rounds) = self.loops.last_mut() {
            rounds.end_round(features);
            rounds.count += 1;
            rounds.had_state = [rounds.had_state[1], self.has_state];
        }
    }

    fn leave(&mut self, features: &mut Features) {
        if let Some(mut rounds) = self.loops.pop() {
            rounds.end_round(features);
            let Rounds { site, count, .. } = rounds;
            if rounds.reads {
                self.latest_rounds = count;
            }
            let tier = if count < 24 { Tier::Edge } else { Tier::Shape };
            features.add(tier, ("rounds", site, bucket(count)));
            features.add(Tier::Shape, ("parity", site, count > 3, count % 2));
        }
    }
}

impl Rounds {
    /// Early and late in a run count apart: a fault often shows only once there is some state.
    fn end_round(&mut self, features: &mut Features) {
        let pair = (self.site, self.previous, self.current);
        if self.reads {
            features.add(Tier::Edge, (pair, self.count > 1));
            features.add(Tier::Extra, (pair, bucket(self.count) / 2));
        }
        // Two commands in a row may go wrong only if they have something to work on.
        if self.is_menu && self.had_state[0] {
            features.add(Tier::Edge, ("with state", pair));
        }
        self.previous = std::mem::take(&mut self.current);
    }
}

//! Gives a state its moves: one for every line where those are few, else a sample.

use rustc_hash::FxHashMap;

use super::states::{Coverage, Failure, Refusal, StateId, States, Trial};
use crate::ir::{Input, Site};
use crate::search::generate::{Mood, Simulator, StaticFacts, Style, Turn};
use crate::semantics::Decision;

/// The lines that are drawn for a sample.
const DRAWS: usize = 8;

/// A sample keeps so many moves that take the same steps.
const ALIKE: usize = 2;

/// For each read, so many lines that were hard to find are tried again in other states.
const FAVOURITES: usize = 8;

pub struct Moves<'s> {
    simulator: Simulator<'s>,
    /// The most lines that are tried one by one.
    most: usize,
    favourites: FxHashMap<Site, Vec<Input>>,
}

impl<'s> Moves<'s> {
    pub fn new(facts: &'s StaticFacts<'s>, seed: u64, most: usize) -> Self {
        Self {
            simulator: Simulator::new(facts, seed),
            most,
            favourites: FxHashMap::default(),
        }
    }

    /// `Coverage::Complete` is attempted only if `thorough`.
    pub fn expand(
        &mut self,
        states: &mut States<'s>,
        id: StateId,
        thorough: bool,
    ) -> Result<(), Failure> {
        let state = states.state(id);
        if state.coverage > Coverage::Sampled || (state.coverage == Coverage::Sampled && !thorough)
        {
            return Ok(());
        }
        let (read, site) = (state.read, state.statement.site);
        let minds_values = states.usage.minds_values(read);
        let turn = &mut states.turn(id);
        let listed = (thorough && minds_values).then(|| self.simulator.all_lines(turn, self.most));
        let is_listed = matches!(listed, Some(Some(_)));
        let draws = if minds_values || read.condition.is_some() {
            DRAWS
        } else {
            1
        };
        let mut lines = listed.flatten().unwrap_or_else(|| self.sample(turn, draws));
        if read.invalid.is_some() {
            let (simulator, fields) = (&mut self.simulator, read.fields.len());
            simulator.drawer.style = Style::SIMPLE;
            let broken = (0..fields).filter_map(|field| simulator.fresh_line(turn, Some(field)));
            lines.extend(broken.map(|line| line.input));
            let has_junk = simulator.facts.spec.options.junk;
            lines.extend(has_junk.then(|| simulator.drawer.junk(fields)));
        }
        lines.extend(read.exit_on_blank.then(|| Input::Line(String::new())));
        lines.extend(read.exit_on_eof.then_some(Input::End));
        states.work += std::mem::take(&mut self.simulator.work);

        let mut misses_nothing = true;
        for line in lines {
            match states.attempt(id, line)? {
                Ok(trial) if is_listed || is_wanted(states, id, &trial) => drop(states.keep(trial)),
                Ok(_) | Err(Refusal::NotAllowed) => {}
                Err(Refusal::TooCostly) => misses_nothing = false,
            }
        }
        // An invalid line is not stored, so one stands for all.
        let has = |decision| {
            let mut moves = states.state(id).moves.iter();
            moves.any(|id| states.label(states.get(*id).label).first() == Some(&(site, decision)))
        };
        misses_nothing &= is_listed || (!minds_values && has(Decision::Valid));
        misses_nothing &= read.invalid.is_none() || has(Decision::Invalid);
        states.state_mut(id).coverage = match (misses_nothing, thorough) {
            (true, _) => Coverage::Complete,
            (false, true) => Coverage::Incomplete,
            (false, false) => Coverage::Sampled,
        };
        Ok(())
    }

    pub fn favour(&mut self, read: Site, line: &Input) {
        let favourites = self.favourites.entry(read).or_default();
        if !favourites.contains(line) {
            favourites.insert(0, line.clone());
            favourites.truncate(FAVOURITES);
        }
    }

    /// The favourites, and then ever less plain lines.
    fn sample(&mut self, turn: &mut Turn<'_, 's>, draws: usize) -> Vec<Input> {
        let favourites = self.favourites.get(&turn.statement.site);
        let mut lines = favourites.cloned().unwrap_or_default();
        self.simulator.drawer.recall(&turn.machine.memory);
        for draw in 0..draws {
            self.simulator.drawer.style = Style {
                mood: [Mood::Positive, Mood::Mixed][2 * draw / DRAWS],
                bits: 1 + draw as u32 / 2,
                rounds: draw / 2,
                ..Style::SIMPLE
            };
            lines.extend(self.simulator.fresh_line(turn, None).map(|line| line.input));
        }
        lines
    }
}

fn is_wanted(states: &States, id: StateId, trial: &Trial) -> bool {
    let moves = states.state(id).moves.iter().map(|id| states.get(*id));
    let mut alike = moves.filter(|known| known.label == trial.label);
    alike.clone().count() < ALIKE && alike.all(|known| known.input != trial.input)
}

//! The lines to try in a state: all of them where they are few, else a sample.

use rustc_hash::FxHashMap;

use super::Failure;
use super::states::{Coverage, Refusal, StateId, States, Trial};
use crate::ir::{Field, Input, Int, Site, Statement, StatementKind, Value, VariableId};
use crate::search::generate::{Drawer, Mood, Style, Survey, typed};
use crate::semantics::{Decision, Domain, Machine, Reading, surplus};

/// The lines that are drawn for a sample.
const DRAWS: usize = 8;

/// A sample keeps so many moves that take the same steps.
const ALIKE: usize = 2;

/// For each read, so many lines that were hard to find are tried again in other states.
const FAVOURITES: usize = 8;

/// The most beginnings of lines that are looked at to list the lines of one state.
const MAX_BEGINNINGS: usize = 100_000;

pub struct Lines<'s> {
    drawer: Drawer<'s>,
    /// The most lines that are tried one by one.
    most: usize,
    favourites: FxHashMap<Site, Vec<Input>>,
}

impl<'s> Lines<'s> {
    pub fn new(survey: &'s Survey<'s>, seed: u64, most: usize) -> Self {
        Self {
            drawer: Drawer::new(survey, seed),
            most,
            favourites: FxHashMap::default(),
        }
    }

    /// Gives the state its moves. `Coverage::Complete` is attempted only if `thorough`.
    pub fn expand(
        &mut self,
        states: &mut States,
        id: StateId,
        thorough: bool,
    ) -> Result<(), Failure> {
        let coverage = states.state(id).coverage;
        if coverage > Coverage::Sampled || (coverage == Coverage::Sampled && !thorough) {
            return Ok(());
        }
        let state = states.state(id);
        let (read, site) = (state.read, state.statement.site);
        let mut machine = state.machine.clone();
        let minds_values = states.usage.minds_values(read);
        let (mut lines, mut visited, before) = (Vec::new(), 0, machine.memory.steps);
        let is_listed = thorough
            && minds_values
            && self
                .list(
                    &mut machine,
                    &read.fields,
                    &mut Vec::new(),
                    &mut lines,
                    &mut visited,
                )
                .is_some();
        if !is_listed {
            lines = self.favourites.get(&site).cloned().unwrap_or_default();
            let draws = if minds_values || read.condition.is_some() {
                DRAWS
            } else {
                1
            };
            for turn in 0..draws {
                let bits = 1 + turn as u32 / 2;
                let mood = if turn < DRAWS / 2 {
                    Mood::Positive
                } else {
                    Mood::Mixed
                };
                self.drawer.style = Style {
                    mood,
                    bits,
                    rounds: turn / 2,
                    invalid: 0,
                    is_round: false,
                };
                lines.extend(self.draw(&mut machine, &read.fields, None));
            }
        }
        if read.invalid.is_some() {
            self.drawer.style = Style::SIMPLE;
            for field in 0..read.fields.len() {
                lines.extend(self.draw(&mut machine, &read.fields, Some(field)));
            }
            let has_junk = self.drawer.survey.spec.options.junk;
            lines.extend(has_junk.then(|| Input::Line(self.drawer.junk(read.fields.len()))));
        }
        lines.extend(read.exit_on_blank.then(|| Input::Line(String::new())));
        lines.extend(read.exit_on_eof.then_some(Input::End));
        states.work += surplus(machine.memory.steps - before + visited as u64) + self.take_work();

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

    /// A line to try in place of this one: a new one of any style, or one that is near it.
    pub fn another(
        &mut self,
        machine: &mut Machine,
        statement: &Statement,
        line: &Input,
    ) -> Option<Input> {
        let StatementKind::Read(read) = &statement.kind else {
            return None;
        };
        self.drawer.style = self.drawer.any_style();
        self.drawer.style.bits = self.drawer.style.bits.min(12);
        let field = self.below(read.fields.len());
        match (
            self.below(8),
            machine.evaluator(&mut ()).reading(read, line),
        ) {
            (0..4, Ok(Reading::Valid(mut values))) => {
                self.recall(machine);
                let domain = machine
                    .evaluator(&mut ())
                    .domain(&read.fields[field].set)
                    .ok()?;
                values[field] = self.drawer.changed(&values[field], &domain)?;
                Some(typed(&values))
            }
            (4, _) if read.invalid.is_some() => self.draw(machine, &read.fields, Some(field)),
            _ => self.draw(machine, &read.fields, None),
        }
    }

    /// The steps of drawing since it was last asked, beyond their flat price.
    pub fn take_work(&mut self) -> u64 {
        self.drawer.take_work()
    }

    pub fn below(&mut self, limit: usize) -> usize {
        self.drawer.below(limit)
    }

    pub fn favour(&mut self, read: Site, line: &Input) {
        let favourites = self.favourites.entry(read).or_default();
        if !favourites.contains(line) {
            favourites.insert(0, line.clone());
            favourites.truncate(FAVOURITES);
        }
    }

    /// Adds every way to go on from these values of the first fields. `None` if there are too many.
    fn list(
        &self,
        machine: &mut Machine,
        fields: &[Field],
        values: &mut Vec<Value>,
        lines: &mut Vec<Input>,
        visited: &mut usize,
    ) -> Option<()> {
        // Beginnings that no value can follow give no lines, but take time too.
        *visited += 1;
        (*visited <= MAX_BEGINNINGS).then_some(())?;
        let Some(field) = fields.get(values.len()) else {
            lines.push(typed(values));
            return (lines.len() <= self.most).then_some(());
        };
        let domain = machine.evaluator(&mut ()).domain(&field.set).ok()?;
        for value in members(&domain, self.most)? {
            machine.memory.bind(field.local, value.clone());
            values.push(value);
            self.list(machine, fields, values, lines, visited)?;
            values.pop();
        }
        Some(())
    }

    /// Lets new values be related to the latest ones.
    fn recall(&mut self, machine: &Machine) {
        let variables = (0..self.drawer.survey.spec.variables.len()).map(VariableId);
        let recent = variables.flat_map(|id| machine.memory.history(id).iter().rev().take(4));
        self.drawer.earlier = recent
            .filter(|value| !matches!(value, Value::List(_) | Value::Bool(_)))
            .cloned()
            .collect();
    }

    /// `outside` is a field whose value is to miss its set.
    fn draw(
        &mut self,
        machine: &mut Machine,
        fields: &[Field],
        outside: Option<usize>,
    ) -> Option<Input> {
        self.recall(machine);
        let mut values = Vec::new();
        for (index, field) in fields.iter().enumerate() {
            let domain = machine.evaluator(&mut ()).domain(&field.set).ok()?;
            let value = match outside {
                Some(outside) if outside == index => self.drawer.outside(&domain),
                _ => (self.drawer).value(&domain, machine.memory.history(field.variable).last()),
            }?;
            machine.memory.bind(field.local, value.clone());
            values.push(value);
        }
        Some(typed(&values))
    }
}

fn is_wanted(states: &States, id: StateId, trial: &Trial) -> bool {
    let moves = states.state(id).moves.iter().map(|id| states.get(*id));
    let mut alike = moves.filter(|known| known.label == trial.label);
    alike.clone().count() < ALIKE && alike.all(|known| known.input != trial.input)
}

/// All members, simplest first, if there are at most so many.
fn members(domain: &Domain, most: usize) -> Option<Vec<Value>> {
    match domain {
        Domain::Bool => Some(vec![false.into(), true.into()]),
        Domain::OneOf(choices) if choices.len() <= most => Some(choices.to_vec()),
        Domain::Int(Some(low), Some(high)) => {
            let (low, high) = (low.int().ok()?, high.int().ok()?);
            let span = (high - low).saturated();
            let mut all: Vec<_> = (span < most as i64)
                .then(|| (0..=span).map(|step| low + &step.into()).collect())?;
            all.sort_by_key(|int: &Int| (int.abs(), int.is_negative()));
            Some(all.into_iter().map(Value::from).collect())
        }
        Domain::List {
            element,
            shortest,
            longest: Some(longest),
        } if *longest <= most as i64 => {
            let (elements, mut lists) = (members(element, most)?, vec![Vec::new()]);
            let mut all = Vec::new();
            for length in 0..=*longest {
                if length > 0 {
                    (lists.len() * elements.len() <= most).then_some(())?;
                    let longer = |list: &Vec<Value>| -> Vec<_> {
                        elements
                            .iter()
                            .map(|last| [list, std::slice::from_ref(last)].concat())
                            .collect()
                    };
                    lists = lists.iter().flat_map(longer).collect();
                }
                if length >= *shortest {
                    all.extend(lists.iter().cloned().map(Value::from));
                }
            }
            Some(all)
        }
        _ => None,
    }
}

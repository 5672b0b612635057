//! Finds one line for a read: valid, invalid, or as near as can be to a planned one.

use std::rc::Rc;

use super::gauge::Aim;
use super::{Choice, Ending, LINE_WORK, Player, Turn};
use crate::ir::{Field, Input, Int, Value};
use crate::search::generate::draw::{Grid, Mood};
use crate::search::generate::step::{Step, inputs};
use crate::search::solve::{self, Goal};
use crate::semantics::{Domain, Fault, Reading, line_surplus, surplus};

/// The most lines that are tried one by one to show that a read has no valid one.
const ENUMERABLE: usize = 5000;

/// The most times in one search that the solver is asked for a line.
const SOLVER_CALLS: usize = 6;

/// Gives a value for a field, from its index and its set.
type Fill<'f, 's> = &'f mut dyn FnMut(&mut Player<'s>, usize, &Domain) -> Option<Value>;

impl<'s> Player<'s> {
    /// A line on which the read's own terms are undefined counts too: it shows a fault.
    pub(super) fn valid_line(&mut self, turn: &mut Turn<'_, 's>) -> Result<Choice, Ending> {
        let style = self.drawer.style;
        let site = Some(turn.statement.site);
        let is_hard = self.rare_lines.iter().any(|step| step.site == site);
        let mut found = None;
        for attempt in 0..if is_hard { 2 } else { 10 } {
            match self.drawn(turn, None) {
                Some(choice) if is_valid(&choice) => {
                    found = Some(choice);
                    break;
                }
                _ if attempt > 0 => {
                    self.drawer.style = crate::search::generate::draw::Style {
                        rounds: style.rounds,
                        ..self.drawer.any_style()
                    }
                }
                _ => self.drawer.style.mood = Mood::Mixed,
            }
        }
        let found = found.map_or_else(|| self.rare_line(turn), Ok);
        self.drawer.style = style;
        found
    }

    fn rare_line(&mut self, turn: &mut Turn<'_, 's>) -> Result<Choice, Ending> {
        let site = turn.statement.site;
        if let Some(Err(fault)) = turn
            .read
            .fields
            .first()
            .map(|field| self.domain_of(turn, field))
        {
            return Err(fault.into());
        }
        let known: Vec<_> = self
            .rare_lines
            .iter()
            .filter(|step| step.site == Some(site))
            .cloned()
            .collect();
        let mut found = (0..if known.len() > 3 { 1 } else { 6 })
            .find_map(|_| self.turned(turn, true).filter(is_valid));
        let first = self.drawer.below(known.len());
        for step in known.iter().cycle().skip(first).take(known.len().min(4)) {
            found = found.or_else(|| self.judged(turn, step.clone()).filter(is_valid));
        }
        if found.is_none() {
            let (mut lines, mut left) = (Vec::new(), ENUMERABLE);
            if self
                .enumerate(turn, &mut Vec::new(), &mut lines, &mut left)
                .is_some()
                && lines.is_empty()
            {
                return Err(Ending::EmptySet(turn.statement.span));
            }
            let line = lines.get(self.drawer.below(lines.len())).cloned();
            found = line.and_then(|step| self.judged(turn, step));
        }
        if found.is_none() && self.solver_calls < SOLVER_CALLS {
            self.solver_calls += 1;
            let before = inputs(turn.before);
            let solved = solve::reach(self.survey.spec, &before, Goal::Valid(site))
                .filter(|lines| lines.starts_with(&before));
            found = solved
                .and_then(|lines| self.judged(turn, Step::raw(lines.get(before.len())?.clone())))
                .filter(is_valid);
        }
        let choice = found.ok_or(Ending::Stuck(turn.statement.span, site))?;
        if known.len() < 32 && known.iter().all(|step| step.input != choice.0.input) {
            self.rare_lines.push(Step {
                site: Some(site),
                ..choice.0.clone()
            });
        }
        Ok(choice)
    }

    /// Breaks just one set, or else the condition, or is junk.
    pub(super) fn invalid_line(&mut self, turn: &mut Turn<'_, 's>) -> Option<Choice> {
        let fields = turn.read.fields.len();
        (0..4).find_map(|_| {
            let choice = if self.survey.spec.options.junk && self.drawer.chance(1, 3) {
                let junk = Step::raw(Input::Line(self.drawer.junk(fields)));
                self.judged(turn, junk)
            } else if turn.read.condition.is_some() && self.drawer.chance(2, 3) {
                self.turned(turn, false)
            } else {
                let broken = self.drawer.below(fields);
                self.drawn(turn, Some(broken))
            };
            choice.filter(|choice| {
                !matches!(choice.1, Ok(Reading::Valid(_))) && self.is_allowed(turn, choice)
            })
        })
    }

    /// The planned line, or one with the same values as far as the sets still allow them.
    pub(super) fn repaired(&mut self, turn: &mut Turn<'_, 's>, planned: &Step) -> Option<Choice> {
        let as_planned = self.judged(turn, planned.clone());
        let became_junk =
            |choice: &Choice| !planned.values.is_empty() && choice.1 == Ok(Reading::Malformed);
        if let Some(choice) =
            as_planned.filter(|choice| self.is_allowed(turn, choice) && !became_junk(choice))
        {
            return Some(choice);
        }
        let fields = &turn.read.fields;
        let step = self.filled(turn, &mut |player, index, domain| {
            player.fitted(planned.values.get(index)?, domain, &fields[index])
        })?;
        self.judged(turn, step)
            .filter(|choice| self.is_allowed(turn, choice))
    }

    fn fitted(&mut self, value: &Value, domain: &Domain, field: &Field) -> Option<Value> {
        match (value, domain) {
            (Value::List(items), Domain::List { element, .. }) => {
                let items: Vec<_> = items
                    .iter()
                    .map(|item| self.fitted(item, element, field))
                    .collect::<Option<_>>()?;
                let length = items.len() as i64;
                self.drawer.list(domain, items, length)
            }
            _ if domain.holds(value, field, &mut ()) => Some(value.clone()),
            _ => match Grid::of(domain) {
                Some(grid) => Some(grid.value(grid.clamp(grid.units(value)?))),
                None => self.drawer.value(domain, None),
            },
        }
    }

    fn is_allowed(&self, turn: &Turn<'_, 's>, (_, reading): &Choice) -> bool {
        reading
            .as_ref()
            .ok()
            .is_none_or(|reading| reading.is_allowed(turn.read, self.survey.spec.options.junk))
    }

    /// A line of fresh values; those of `broken` from outside its set.
    pub(super) fn drawn(
        &mut self,
        turn: &mut Turn<'_, 's>,
        broken: Option<usize>,
    ) -> Option<Choice> {
        let fields = &turn.read.fields;
        let previous: Vec<_> = fields
            .iter()
            .map(|field| turn.machine.memory.history(field.variable).last().cloned())
            .collect();
        let step = self.filled(turn, &mut |player, index, domain| {
            let is_counter =
                player.survey.is_counter(fields[index].variable) && player.drawer.chance(15, 16);
            match domain {
                _ if broken == Some(index) => player.drawer.outside(domain),
                Domain::Int(..) if is_counter => Some(player.drawer.count(&Grid::of(domain)?)),
                _ => player.drawer.value(domain, previous[index].as_ref()),
            }
        })?;
        self.judged(turn, step)
    }

    /// A line from the sets, changed until the condition has this truth.
    fn turned(&mut self, turn: &mut Turn<'_, 's>, truth: bool) -> Option<Choice> {
        let aim = Aim::Truth(turn.read.condition.as_ref()?.site, truth);
        let (start, _) = self.drawn(turn, None)?;
        let (mut steps, _) = self.climb(vec![start], 30, &|_, _| true, &mut |player, steps| {
            player.gauge.aim_at(aim);
            player.work += LINE_WORK;
            player.pay_for_size(line_surplus(&steps[0].input));
            let before = turn.machine.memory.steps;
            let reading = turn
                .machine
                .evaluator(&mut player.gauge)
                .reading(turn.read, &steps[0].input);
            player.work += std::mem::replace(&mut turn.machine.memory.steps, before) - before;
            reading.ok().and(player.gauge.gap().cloned())
        });
        self.judged(turn, steps.pop()?)
    }

    fn filled(&mut self, turn: &mut Turn<'_, 's>, fill: Fill<'_, 's>) -> Option<Step> {
        let known = self.drawer.earlier.len();
        let (mut values, mut domains) = (Vec::new(), Vec::new());
        let is_whole = turn
            .read
            .fields
            .iter()
            .enumerate()
            .try_for_each(|(index, field)| {
                // An undefined bound shows when the line is judged, whatever stands in for the set.
                let domain = self
                    .domain_of(turn, field)
                    .unwrap_or_else(|_| widest(field));
                let value = fill(self, index, &domain);
                let drawing = self.drawer.take_work();
                self.pay_for_size(drawing);
                let value = value?;
                self.work += value
                    .weight()
                    .min(value.items().map_or(1, |items| items.len()))
                    as u64
                    * 8;
                turn.machine.memory.bind(field.local, value.clone());
                self.drawer.earlier.push(value.clone());
                values.push(value);
                domains.push(domain);
                Some(())
            });
        self.drawer.earlier.truncate(known);
        is_whole.map(|()| Step::of(values, domains.into()))
    }

    /// Reads the line as the spec does, without charging the run for it. `None` if it cannot
    /// be typed, or is past a limit of evaluation.
    pub(super) fn judged(&mut self, turn: &mut Turn<'_, 's>, mut step: Step) -> Option<Choice> {
        if step
            .input
            .line()
            .is_some_and(|line| line.contains(['\n', '\r']))
        {
            return None;
        }
        let before = turn.machine.memory.steps;
        let reading = turn
            .machine
            .evaluator(&mut ())
            .reading(turn.read, &step.input);
        match &reading {
            Ok(Reading::Valid(values) | Reading::Outside { values, .. }) => {
                if step.domains.len() != values.len() {
                    let fields = turn.read.fields.iter().zip(values);
                    step.domains = Rc::from_iter(fields.map(|(field, value)| {
                        let domain = self
                            .domain_of(turn, field)
                            .unwrap_or_else(|_| widest(field));
                        turn.machine.memory.bind(field.local, value.clone());
                        domain
                    }));
                }
                step.values.clone_from(values);
            }
            Ok(_) => step.values.clear(),
            Err(_) => {}
        }
        let length = step.input.line().map_or(0, str::len) as u64;
        self.pay_for_size(line_surplus(&step.input).saturating_sub(length));
        self.work +=
            LINE_WORK + length + std::mem::replace(&mut turn.machine.memory.steps, before) - before;
        (!reading.as_ref().is_err_and(|fault| fault.cause.is_limit())).then_some((step, reading))
    }

    /// Collects the valid lines that begin with `values`. `None` if there are too many to try.
    fn enumerate(
        &mut self,
        turn: &mut Turn<'_, 's>,
        values: &mut Vec<Value>,
        lines: &mut Vec<Step>,
        left: &mut usize,
    ) -> Option<()> {
        if self.is_run_spent() {
            return None;
        }
        let Some(field) = turn.read.fields.get(values.len()) else {
            let choice = self.judged(turn, Step::of(values.clone(), Rc::new([])))?;
            lines.extend(is_valid(&choice).then_some(choice.0));
            return Some(());
        };
        let members = members(&self.domain_of(turn, field).ok()?, *left)?;
        *left = left.checked_sub(members.len())?;
        for member in members {
            turn.machine.memory.bind(field.local, member.clone());
            values.push(member);
            self.enumerate(turn, values, lines, left)?;
            values.pop();
        }
        Some(())
    }

    /// Does not charge the run, which pays for the set when it takes a line.
    fn domain_of(&mut self, turn: &mut Turn<'_, 's>, field: &Field) -> Result<Domain, Fault> {
        let before = turn.machine.memory.steps;
        let domain = turn.machine.evaluator(&mut ()).domain(&field.set);
        let steps = std::mem::replace(&mut turn.machine.memory.steps, before) - before;
        self.pay_for_size(surplus(steps));
        domain
    }
}

pub(super) fn is_valid((_, reading): &Choice) -> bool {
    matches!(reading, Ok(Reading::Valid(_)) | Err(_))
}

fn widest(field: &Field) -> Domain {
    use crate::ir::Type;
    let scalar = |ty: &Type| match ty {
        Type::Int => Domain::Int(None, None),
        Type::Real => Domain::Real(None, None),
        Type::Bool => Domain::Bool,
        _ => Domain::Word,
    };
    match field.set.ty() {
        Type::List(element) => Domain::List {
            element: Box::new(scalar(&element)),
            shortest: 1,
            longest: None,
        },
        ty => scalar(&ty),
    }
}

/// All members of a set, if it has at most so many.
fn members(domain: &Domain, most: usize) -> Option<Vec<Value>> {
    match domain {
        Domain::Int(Some(Value::Int(low)), Some(Value::Int(high))) => {
            let last = (high - low).saturated();
            (last < most as i64).then(|| {
                (0..=last)
                    .map(|step| (low + &Int::from(step)).into())
                    .collect()
            })
        }
        _ if domain.is_empty() => Some(Vec::new()),
        Domain::Bool => Some(vec![false.into(), true.into()]),
        Domain::OneOf(choices) => Some(choices.to_vec()),
        _ => None,
    }
}

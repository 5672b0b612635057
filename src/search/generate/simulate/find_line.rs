//! Finds lines for a read: valid, invalid, as near as can be to a planned one, or all there are.

use std::rc::Rc;

use super::distance_probe::Aim;
use super::outcome::Ending;
use super::turn::{Choice, Turn, is_valid};
use super::{LINE_WORK, Simulator};
use crate::ir::{Field, Input, Int, Type, Value};
use crate::search::generate::draw::{Mood, Style};
use crate::search::generate::grid::Grid;
use crate::search::generate::line::{Line, inputs, typed};
use crate::search::solve::{self, Goal};
use crate::semantics::{Domain, Fault, Reading, line_surplus, surplus};

/// The most values that are tried one by one to show that a read has no valid line.
const ENUMERABLE: usize = 5000;

/// The most values, and the most work, that go into listing all lines of a read.
const LISTING: (usize, u64) = (100_000, 2_000_000);

/// The most times in one search that the solver is asked for a line.
const SOLVER_CALLS: usize = 6;

/// Gives a value for a field, from its index and its set.
type Fill<'f, 's> = &'f mut dyn FnMut(&mut Simulator<'s>, usize, &Domain) -> Option<Value>;

/// Goes through all values that the fields of a read can have together.
struct Enumeration<'e, 's> {
    /// The most members of one set.
    widest: usize,
    /// The most values still to be tried, for all fields together.
    left: usize,
    /// Those of the first fields.
    values: Vec<Value>,
    visit: Visit<'e, 's>,
}

/// Takes the values of one line. `None` gives the enumeration up.
type Visit<'v, 's> =
    &'v mut dyn FnMut(&mut Simulator<'s>, &mut Turn<'_, 's>, &[Value]) -> Option<()>;

impl<'s> Simulator<'s> {
    /// Draws lines, in other styles if need be, and only then searches for one.
    pub(super) fn valid_line(&mut self, turn: &mut Turn<'_, 's>) -> Result<Choice, Ending> {
        let style = self.drawer.style;
        let site = Some(turn.statement.site);
        let is_hard = self.rare_lines.iter().any(|line| line.site == site);
        let found = (0..if is_hard { 2 } else { 10 }).find_map(|attempt| {
            let found = self.drawn(turn, None).filter(is_valid);
            if found.is_none() && attempt == 0 {
                self.drawer.style.mood = Mood::Mixed;
            } else if found.is_none() {
                let (rounds, other) = (style.rounds, self.drawer.any_style());
                self.drawer.style = Style { rounds, ..other };
            }
            found
        });
        let found = found.map_or_else(|| self.rare_line(turn), Ok);
        self.drawer.style = style;
        found
    }

    /// Tries local search, lines that were valid before, all lines in turn, and the solver.
    fn rare_line(&mut self, turn: &mut Turn<'_, 's>) -> Result<Choice, Ending> {
        let (site, span) = (turn.statement.site, turn.statement.span);
        if let Some(first) = turn.read.fields.first() {
            self.domain_of(turn, first)?;
        }
        let known = self.rare_lines.iter().filter(|it| it.site == Some(site));
        let known: Vec<_> = known.cloned().collect();
        let mut found = (0..if known.len() > 3 { 1 } else { 6 })
            .find_map(|_| self.with_condition(turn, true).filter(is_valid));
        let first = self.drawer.below(known.len());
        for line in known.iter().cycle().skip(first).take(known.len().min(4)) {
            found = found.or_else(|| self.judged(turn, line.clone()).filter(is_valid));
        }
        if found.is_none() {
            let mut lines = Vec::new();
            let (is_whole, _) =
                self.each_line(turn, ENUMERABLE, ENUMERABLE, &mut |this, turn, values| {
                    let choice = this.judged(turn, Line::of(values.to_vec(), Rc::new([])))?;
                    lines.extend(is_valid(&choice).then_some(choice.0));
                    Some(())
                });
            if is_whole && lines.is_empty() {
                return Err(Ending::EmptySet(span));
            }
            let line = lines.get(self.drawer.below(lines.len())).cloned();
            found = line.and_then(|line| self.judged(turn, line));
        }
        let found = found.or_else(|| self.solved_line(turn));
        let choice = found.ok_or(Ending::Stuck(span, site))?;
        if known.len() < 32 && known.iter().all(|line| line.input != choice.0.input) {
            let (site, line) = (Some(site), choice.0.clone());
            self.rare_lines.push(Line { site, ..line });
        }
        Ok(choice)
    }

    fn solved_line(&mut self, turn: &mut Turn<'_, 's>) -> Option<Choice> {
        (self.solver_calls < SOLVER_CALLS).then(|| self.solver_calls += 1)?;
        let before = inputs(turn.before);
        let solved = solve::reach(self.facts.spec, &before, Goal::Valid(turn.statement.site))?;
        let line = solved.strip_prefix(&before[..])?.first()?;
        self.judged(turn, Line::raw(line.clone())).filter(is_valid)
    }

    /// Breaks just one set, or else the condition, or is junk.
    pub(super) fn invalid_line(&mut self, turn: &mut Turn<'_, 's>) -> Option<Choice> {
        let fields = turn.read.fields.len();
        (0..4).find_map(|_| {
            let choice = if self.facts.spec.options.junk && self.drawer.chance(1, 3) {
                let junk = Line::raw(self.drawer.junk(fields));
                self.judged(turn, junk)
            } else if turn.read.condition.is_some() && self.drawer.chance(2, 3) {
                self.with_condition(turn, false)
            } else {
                let broken = self.drawer.below(fields);
                self.drawn(turn, Some(broken))
            };
            choice.filter(|it| !matches!(it.1, Ok(Reading::Valid(_))) && turn.allows(it))
        })
    }

    /// The planned line, or one with the same values as far as the sets still allow them.
    pub(super) fn repaired(&mut self, turn: &mut Turn<'_, 's>, planned: &Line) -> Option<Choice> {
        let became_junk =
            |it: &Choice| !planned.values.is_empty() && it.1 == Ok(Reading::Malformed);
        let as_planned = self.judged(turn, planned.clone());
        if let Some(choice) = as_planned.filter(|it| turn.allows(it) && !became_junk(it)) {
            return Some(choice);
        }
        let fields = &turn.read.fields;
        let line = self.filled(turn, &mut |this, index, domain| {
            this.fitted(planned.values.get(index)?, domain, &fields[index])
        })?;
        self.judged(turn, line).filter(|it| turn.allows(it))
    }

    fn fitted(&mut self, value: &Value, domain: &Domain, field: &Field) -> Option<Value> {
        match (value, domain) {
            (Value::List(items), Domain::List { element, .. }) => {
                let fitted = items.iter().map(|item| self.fitted(item, element, field));
                let fitted = fitted.collect::<Option<_>>()?;
                self.drawer.list(domain, fitted, items.len() as i64)
            }
            _ if domain.holds(value, field, &mut ()) => Some(value.clone()),
            _ => match Grid::of(domain) {
                Some(grid) => Some(grid.value(grid.clamp(grid.units(value)?))),
                None => self.drawer.value(domain, None),
            },
        }
    }

    fn drawn(&mut self, turn: &mut Turn<'_, 's>, broken: Option<usize>) -> Option<Choice> {
        let line = self.fresh_line(turn, broken)?;
        self.judged(turn, line)
    }

    /// Values from the sets, whatever the `where` says; for the field `broken`, from outside.
    pub fn fresh_line(&mut self, turn: &mut Turn<'_, 's>, broken: Option<usize>) -> Option<Line> {
        let fields = &turn.read.fields;
        let latest = |field: &Field| turn.machine.memory.history(field.variable).last().cloned();
        let previous: Vec<_> = fields.iter().map(latest).collect();
        self.filled(turn, &mut |this, index, domain| {
            let drawer = &mut this.drawer;
            let is_count = this.facts.is_counter(fields[index].variable) && drawer.chance(15, 16);
            if broken == Some(index) {
                drawer.outside(domain)
            } else if is_count && matches!(domain, Domain::Int(..)) {
                Some(drawer.count(&Grid::of(domain)?))
            } else {
                drawer.value(domain, previous[index].as_ref())
            }
        })
    }

    /// A line from the sets, changed until the `where` has this truth.
    fn with_condition(&mut self, turn: &mut Turn<'_, 's>, truth: bool) -> Option<Choice> {
        let read = turn.read;
        let aim = Aim::Truth(read.condition.as_ref()?.site, truth);
        let (start, _) = self.drawn(turn, None)?;
        let (mut lines, _) =
            self.local_search(vec![start], 30, &|_, _| true, &mut |this, lines| {
                let input = &lines[0].input;
                this.probe.aim_at(aim);
                let (reading, steps) = turn.aside(&mut this.probe, |it| it.reading(read, input));
                this.pay((LINE_WORK + steps, line_surplus(input)));
                reading.ok().and(this.probe.distance().cloned())
            });
        self.judged(turn, lines.pop()?)
    }

    fn filled(&mut self, turn: &mut Turn<'_, 's>, fill: Fill<'_, 's>) -> Option<Line> {
        let known = self.drawer.earlier.len();
        let (mut values, mut domains) = (Vec::new(), Vec::new());
        for (index, field) in turn.read.fields.iter().enumerate() {
            let domain = self.some_domain_of(turn, field);
            let value = fill(self, index, &domain);
            self.pay_for(&[]);
            let Some(value) = value else { break };
            let items = value.items().map_or(1, |items| items.len());
            self.work += 8 * value.weight().min(items) as u64;
            turn.machine.memory.bind(field.local, value.clone());
            self.drawer.earlier.push(value.clone());
            values.push(value);
            domains.push(domain);
        }
        self.drawer.earlier.truncate(known);
        (values.len() == turn.read.fields.len()).then(|| Line::of(values, domains.into()))
    }

    /// Reads the line as the spec does, without charging the run for it. `None` if it cannot
    /// be typed, or is past a limit of evaluation.
    pub fn judged(&mut self, turn: &mut Turn<'_, 's>, mut line: Line) -> Option<Choice> {
        let (read, text) = (turn.read, line.input.line().unwrap_or_default());
        if text.contains(['\n', '\r']) {
            return None;
        }
        let length = text.len() as u64;
        let (reading, steps) = turn.aside(&mut (), |it| it.reading(read, &line.input));
        if let Ok(Reading::Valid(values) | Reading::Outside { values, .. }) = &reading {
            if line.domains.len() != values.len() {
                line.domains =
                    Rc::from_iter(read.fields.iter().zip(values).map(|(field, value)| {
                        let domain = self.some_domain_of(turn, field);
                        turn.machine.memory.bind(field.local, value.clone());
                        domain
                    }));
            }
            line.values.clone_from(values);
        } else if reading.is_ok() {
            line.values.clear();
        }
        let for_size = line_surplus(&line.input).saturating_sub(length);
        self.pay((LINE_WORK + length + steps, for_size));
        (!reading.as_ref().is_err_and(|fault| fault.cause.is_limit())).then_some((line, reading))
    }

    /// Every line whose values are in the sets, simplest first, if there are at most so many.
    pub fn all_lines(&mut self, turn: &mut Turn<'_, 's>, most: usize) -> Option<Vec<Input>> {
        let mut lines = Vec::new();
        self.run_limit = self.work + LISTING.1;
        let (is_whole, tried) = self.each_line(turn, most, LISTING.0, &mut |_, _, values| {
            lines.push(typed(values));
            (lines.len() <= most).then_some(())
        });
        self.run_limit = u64::MAX;
        // Values that no value of the next field can follow give no lines, but take time too.
        self.work += surplus(8 * tried as u64);
        is_whole.then_some(lines)
    }

    /// Says whether it got through all lines, and how many of the `most` values it tried.
    fn each_line(
        &mut self,
        turn: &mut Turn<'_, 's>,
        widest: usize,
        most: usize,
        visit: Visit<'_, 's>,
    ) -> (bool, usize) {
        let mut enumeration = Enumeration {
            widest,
            left: most,
            values: Vec::new(),
            visit,
        };
        let is_whole = enumeration.go_on(self, turn).is_some();
        (is_whole, most - enumeration.left)
    }

    /// The run pays for the set only when it takes a line.
    fn domain_of(&mut self, turn: &mut Turn<'_, 's>, field: &Field) -> Result<Domain, Fault> {
        let (domain, steps) = turn.aside(&mut (), |it| it.domain(&field.set));
        self.pay_for_size(surplus(steps));
        domain
    }

    /// An undefined bound shows when the line is judged, whatever stands in for the set.
    fn some_domain_of(&mut self, turn: &mut Turn<'_, 's>, field: &Field) -> Domain {
        (self.domain_of(turn, field)).unwrap_or_else(|_| unbounded(&field.set.ty()))
    }
}

impl<'s> Enumeration<'_, 's> {
    fn go_on(&mut self, simulator: &mut Simulator<'s>, turn: &mut Turn<'_, 's>) -> Option<()> {
        if simulator.is_run_spent() {
            return None;
        }
        let Some(field) = turn.read.fields.get(self.values.len()) else {
            return (self.visit)(simulator, turn, &self.values);
        };
        let domain = simulator.domain_of(turn, field).ok()?;
        let members = members(&domain, self.widest.min(self.left))?;
        self.left = self.left.checked_sub(members.len())?;
        for member in members {
            turn.machine.memory.bind(field.local, member.clone());
            self.values.push(member);
            self.go_on(simulator, turn)?;
            self.values.pop();
        }
        Some(())
    }
}

fn unbounded(ty: &Type) -> Domain {
    match ty {
        Type::Int => Domain::Int(None, None),
        Type::Real => Domain::Real(None, None),
        Type::Bool => Domain::Bool,
        Type::Text | Type::Nothing => Domain::Word,
        Type::List(element) => Domain::List {
            element: Box::new(unbounded(element)),
            shortest: 1,
            longest: None,
        },
    }
}

/// All members of a set, simplest first, unless there are many more than `most`.
fn members(domain: &Domain, most: usize) -> Option<Vec<Value>> {
    match domain {
        _ if domain.is_empty() => Some(Vec::new()),
        Domain::Bool => Some(vec![false.into(), true.into()]),
        Domain::OneOf(choices) => (choices.len() <= most).then(|| choices.to_vec()),
        Domain::Int(low, high) => {
            let (low, high) = (low.as_ref()?.int().ok()?, high.as_ref()?.int().ok()?);
            let last = Some((high - low).saturated()).filter(|last| *last < most as i64)?;
            let mut all: Vec<_> = (0..=last).map(|offset| low + &offset.into()).collect();
            all.sort_by_key(|int: &Int| (int.abs(), int.is_negative()));
            Some(all.into_iter().map(Value::from).collect())
        }
        Domain::List {
            element,
            shortest,
            longest,
        } => {
            let longest = longest.filter(|longest| *longest <= most as i64)?;
            let elements = members(element, most)?;
            let (mut lists, mut all) = (vec![Vec::new()], Vec::new());
            for length in 0..=longest {
                if length > 0 {
                    (lists.len() * elements.len() <= most).then_some(())?;
                    let pairs = lists
                        .iter()
                        .flat_map(|list| elements.iter().map(move |last| (list, last)));
                    lists = pairs
                        .map(|(list, last)| [list, std::slice::from_ref(last)].concat())
                        .collect();
                }
                if length >= *shortest {
                    all.extend(lists.iter().cloned().map(Value::from));
                }
            }
            Some(all)
        }
        Domain::Real(..) | Domain::Word | Domain::Line | Domain::Regex(_) => None,
    }
}

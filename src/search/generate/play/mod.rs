//! Plays the user's side of one run: follows a plan as far as it fits, and makes up the rest.

mod climb;
mod fit;
mod gap;
mod gauge;
mod line;
mod steer;

use self::gap::Gap;
pub use self::gap::{divisor, is_partial};
pub use self::gauge::Aim;
use self::gauge::Gauge;
use self::steer::{Ends, Steering};
use super::draw::{Drawer, Style};
use super::observe::{Feature, Observer, Stretch};
use super::step::{Size, Step, bulk};
use super::survey::Survey;
use crate::diagnostic::Span;
use crate::ir::{Read, Site, Statement, Value};
use crate::semantics::{Event, Fault, MAX_STEPS, Machine, Reading, line_surplus};

/// What handling a line and starting a run cost, in steps of the machine.
const LINE_WORK: u64 = 60;
const RUN_WORK: u64 = 150;

/// The work that finding the lines of one run may take, on top of what trying a few lines ahead
/// takes within its [`Limits`].
const MAX_RUN_WORK: u64 = 150_000_000;

/// So many steps for the size of lines and values are not taken from a search's work, lest a few
/// huge runs crowd out the others.
const SIZE_ALLOWANCE: u64 = 12_000_000;

pub struct Player<'s> {
    pub drawer: Drawer<'s>,
    pub observer: Observer<'s>,
    pub limits: Limits,
    /// All steps so far. Budgets count these and not time, so that suites are the same everywhere.
    pub work: u64,
    pub work_limit: u64,
    /// Where the run at hand is given up. It may go past `work_limit`, so that a phase gets a run.
    run_limit: u64,
    size_allowance: u64,
    survey: &'s Survey<'s>,
    gauge: Gauge<'s>,
    /// Valid lines that were hard to find, to try first when their read comes again.
    rare_lines: Vec<Step>,
    solver_calls: usize,
    ends: Ends,
}

/// Where a run is given up.
#[derive(Clone, Copy, Debug)]
pub struct Limits {
    pub steps: u64,
    pub reads: usize,
    pub writes: usize,
}

impl Limits {
    pub const USUAL: Self = Self {
        steps: 120_000,
        reads: 130,
        writes: 1100,
    };
    /// For specs that have no run within the usual ones.
    pub const WIDE: Self = Self {
        steps: 2 * MAX_STEPS,
        reads: 5000,
        writes: usize::MAX,
    };

    /// Enough for runs no larger than one that took so many steps and reads.
    pub fn like(steps: u64, reads: usize) -> Self {
        Self {
            steps: steps.max(Self::USUAL.steps),
            reads: reads + 40,
            ..Self::WIDE
        }
    }
}

#[derive(Clone, Debug)]
pub struct Played {
    pub steps: Vec<Step>,
    pub ending: Ending,
    pub features: Vec<Feature>,
    pub stretches: Vec<Stretch>,
    pub size: Size,
    /// If not, a limit of evaluation that it met may be only the search's own.
    pub has_wide_limits: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Ending {
    Complete,
    /// Given up in this loop, or at this statement.
    Endless(Span),
    /// No valid line was found for this read.
    Stuck(Span, Site),
    /// There is none.
    EmptySet(Span),
    Fault(Fault),
}

impl From<Fault> for Ending {
    fn from(fault: Fault) -> Self {
        Self::Fault(fault)
    }
}

/// A run at one of its reads.
struct Turn<'t, 's> {
    machine: &'t mut Machine<'s>,
    statement: &'s Statement,
    read: &'s Read,
    before: &'t [Step],
}

/// A line, and what it is to the read.
type Choice = (Step, Result<Reading, Fault>);

impl<'s> Player<'s> {
    pub fn new(survey: &'s Survey<'s>, seed: u64) -> Self {
        Self {
            drawer: Drawer::new(survey, seed),
            observer: Observer::new(survey),
            limits: Limits::USUAL,
            work: 0,
            work_limit: u64::MAX,
            run_limit: u64::MAX,
            size_allowance: SIZE_ALLOWANCE,
            survey,
            gauge: Gauge::new(survey),
            rare_lines: Vec::new(),
            solver_calls: 0,
            ends: Ends::default(),
        }
    }

    pub fn is_spent(&self) -> bool {
        self.work >= self.work_limit || self.is_run_spent()
    }

    fn is_run_spent(&self) -> bool {
        self.work >= self.run_limit
    }

    /// For lines that were drawn, copied or changed.
    pub fn pay_for(&mut self, steps: &[Step]) {
        let drawing = self.drawer.take_work();
        self.pay_for_size(bulk(steps) + drawing);
    }

    /// For steps beyond the flat price of a line or a value.
    pub fn pay_for_size(&mut self, steps: u64) {
        let allowed = steps.min(self.size_allowance);
        self.size_allowance -= allowed;
        self.work += steps - allowed;
    }

    /// Each read takes the next line of the plan that is meant for it, repaired if need be.
    pub fn play(&mut self, plan: &[Step], style: Style) -> Played {
        self.drawer.style = style;
        self.drawer.earlier.clear();
        self.pay_for(plan);
        self.run_limit = self.work + MAX_RUN_WORK + 8 * self.limits.steps;
        let mut machine = Machine::with_budget(self.survey.spec, self.limits.steps).muted();
        let (mut steps, mut writes) = (Vec::new(), 0);
        let ending = self
            .follow(plan, &mut machine, &mut steps, &mut writes)
            .err()
            .unwrap_or(Ending::Complete);
        let (features, stretches) = self.observer.finish(&machine.memory, &steps, writes);
        self.work += RUN_WORK + 2 * machine.memory.steps + features.len() as u64;
        let observing = self.observer.take_work();
        self.pay_for_size(observing);
        self.run_limit = u64::MAX;
        Played {
            size: Size::of(steps.iter().map(|step| &step.input)),
            steps,
            ending,
            features,
            stretches,
            has_wide_limits: self.limits.steps >= MAX_STEPS,
        }
    }

    fn follow(
        &mut self,
        mut plan: &[Step],
        machine: &mut Machine<'s>,
        steps: &mut Vec<Step>,
        writes: &mut usize,
    ) -> Result<(), Ending> {
        let mut steering = Steering::default();
        loop {
            let (statement, read) = match machine.advance(&mut self.observer)? {
                Event::End => return Ok(()),
                Event::Read(statement, read) => (statement, read),
                Event::Write(statement, output) => {
                    *writes += usize::from(!output.is_prompt);
                    if *writes > self.limits.writes {
                        return Err(Ending::Endless(statement.span));
                    }
                    continue;
                }
            };
            let left = machine
                .loops()
                .filter_map(|(_, rounds)| rounds)
                .map(|(round, items)| items.len() - round)
                .max();
            if steps.len() + left.unwrap_or(0) / 2 >= self.limits.reads || self.is_run_spent() {
                return Err(endless(machine, statement));
            }
            let mut turn = Turn {
                machine,
                statement,
                read,
                before: steps,
            };
            let planned = plan
                .iter()
                .position(|step| step.site.is_none_or(|site| site == statement.site));
            let planned = planned.and_then(|index| {
                let step = &plan[index];
                plan = &plan[index + 1..];
                self.repaired(&mut turn, step)
            });
            let (mut step, reading) = match planned {
                Some(choice) => choice,
                None => self.improvised(&mut turn, &mut steering)?,
            };
            step.site = Some(statement.site);
            step.valid = matches!(reading, Ok(Reading::Valid(_)));
            self.observer.typed(statement, read, &step, steps);
            steps.push(step);
            reading?;
            let step = &steps[steps.len() - 1];
            let reading = machine
                .evaluator(&mut self.observer)
                .reading(read, &step.input)?;
            self.drawer.earlier.extend(
                step.values
                    .iter()
                    .filter(|value| !matches!(value, Value::List(_)))
                    .cloned(),
            );
            machine.take(reading, &mut self.observer);
        }
    }

    /// Changes the lines of a run so that it meets an aim, or at least comes nearer; and says
    /// how far it still is.
    pub fn pursue(&mut self, steps: Vec<Step>, aim: Aim, tries: usize) -> Option<(Vec<Step>, f64)> {
        let survey = self.survey;
        let (Aim::Truth(site, _)
        | Aim::Offset(site, _)
        | Aim::Hit(site, _)
        | Aim::Step(site, ..)
        | Aim::Undefined(site)) = aim
        else {
            return None;
        };
        let is_relevant = |step: &Step, field: usize| {
            let read = step.site.and_then(|site| survey.read(site));
            read.is_some_and(|read| survey.depends_on(site, read.fields[field].variable))
        };
        let (steps, gap) = self.climb(steps, tries, &is_relevant, &mut |player, steps| {
            player.measure(steps, aim)
        });
        gap.map(|gap| (steps, gap.distance))
    }

    /// How near these lines come to an aim, as far as they fit the spec.
    fn measure(&mut self, steps: &[Step], aim: Aim) -> Option<Gap> {
        let spec = self.survey.spec;
        let mut machine = Machine::with_budget(spec, self.limits.steps).muted();
        self.gauge.aim_at(aim);
        let mut steps = steps.iter();
        while let (Ok(Some((_, read))), Some(step)) =
            (machine.advance_to_read(&mut self.gauge, drop), steps.next())
        {
            self.work += LINE_WORK / 3;
            self.pay_for_size(line_surplus(&step.input));
            match machine
                .evaluator(&mut self.gauge)
                .reading(read, &step.input)
            {
                Ok(reading) if reading.is_allowed(read, spec.options.junk) => {
                    machine.take(reading, &mut self.gauge)
                }
                _ => break,
            }
        }
        self.work += RUN_WORK / 3 + 2 * machine.memory.steps;
        self.gauge.gap().cloned()
    }
}

fn endless(machine: &Machine<'_>, read: &Statement) -> Ending {
    Ending::Endless(
        machine
            .loops()
            .last()
            .map_or(read, |(statement, _)| statement)
            .span,
    )
}

//! Simulates the user's side of one run: follows a plan as far as it fits, and makes up the rest.

mod branch_distance;
mod distance_probe;
mod find_line;
mod fit;
mod local_search;
mod outcome;
mod steer;
mod turn;

pub use self::branch_distance::{Distance, divisor, is_partial};
pub use self::distance_probe::{Aim, DistanceProbe};
pub use self::outcome::{Ending, Simulation, UNFAIR};
use self::steer::{Ends, Steering};
pub use self::turn::Turn;
use super::draw::{Drawer, Style};
use super::line::{Line, Size, bulk};
use super::observe::Observer;
use super::static_facts::StaticFacts;
use crate::ir::{Input, Read, Spec, Statement, Value};
use crate::semantics::{MAX_STEPS, Machine, Output, Partner, Probe, Reading, line_surplus};

/// What handling a line and starting a run cost, in steps of the machine.
const LINE_WORK: u64 = 60;
const RUN_WORK: u64 = 150;

/// The work that finding the lines of one run may take, on top of what trying a few lines ahead
/// takes within its [`Limits`].
const MAX_RUN_WORK: u64 = 150_000_000;

/// So many steps for the size of lines and values are not taken from a search's work, lest a few
/// huge runs crowd out the others.
const SIZE_ALLOWANCE: u64 = 12_000_000;

pub struct Simulator<'s> {
    pub drawer: Drawer<'s>,
    pub observer: Observer<'s>,
    pub limits: Limits,
    /// All steps so far. Budgets count these and not time, so that suites are the same everywhere.
    pub work: u64,
    pub work_limit: u64,
    /// Where the run at hand is given up. It may go past `work_limit`, so that a phase gets a run.
    run_limit: u64,
    size_allowance: u64,
    pub facts: &'s StaticFacts<'s>,
    probe: DistanceProbe<'s>,
    /// Valid lines that were hard to find, to try first when their read comes again.
    rare_lines: Vec<Line>,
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

/// The partner of the machine in one run.
struct User<'u, 's> {
    simulator: &'u mut Simulator<'s>,
    /// The part that is still to come.
    plan: &'u [Line],
    lines: Vec<Line>,
    writes: usize,
    steering: Steering,
}

impl<'s> Simulator<'s> {
    pub fn new(facts: &'s StaticFacts<'s>, seed: u64) -> Self {
        Self {
            drawer: Drawer::new(facts, seed),
            observer: Observer::new(facts),
            limits: Limits::USUAL,
            work: 0,
            work_limit: u64::MAX,
            run_limit: u64::MAX,
            size_allowance: SIZE_ALLOWANCE,
            facts,
            probe: DistanceProbe::new(facts),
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

    /// Charges for lines that were drawn, copied or changed.
    pub fn pay_for(&mut self, lines: &[Line]) {
        let drawing = self.drawer.take_work();
        self.pay_for_size(bulk(lines) + drawing);
    }

    /// Charges for steps beyond the flat price of a line or a value.
    pub fn pay_for_size(&mut self, steps: u64) {
        let allowed = steps.min(self.size_allowance);
        self.size_allowance -= allowed;
        self.work += steps - allowed;
    }

    /// A run that ends as soon as it can once the plan does.
    pub fn replay(&mut self, plan: &[Line]) -> Simulation {
        self.run(plan, Style::SIMPLE)
    }

    /// Each read takes the next line of the plan that is meant for it, repaired if need be.
    pub fn run(&mut self, plan: &[Line], style: Style) -> Simulation {
        self.drawer.style = style;
        self.drawer.earlier.clear();
        self.pay_for(plan);
        self.run_limit = self.work + MAX_RUN_WORK + 8 * self.limits.steps;
        let mut machine = Machine::with_budget(self.facts.spec, self.limits.steps).muted();
        let mut user = User {
            simulator: self,
            plan,
            lines: Vec::new(),
            writes: 0,
            steering: Steering::default(),
        };
        let stopped = machine.converse(&mut user).err();
        let User { lines, writes, .. } = user;
        let (features, stretches) = self.observer.finish(&machine.memory, &lines, writes);
        self.work += RUN_WORK + 2 * machine.memory.steps + features.len() as u64;
        let observing = self.observer.take_work();
        self.pay_for_size(observing);
        self.run_limit = u64::MAX;
        Simulation {
            size: Size::of(lines.iter().map(|line| &line.input)),
            lines,
            ending: stopped.unwrap_or(Ending::Complete),
            features,
            stretches,
            has_wide_limits: self.limits.steps >= MAX_STEPS,
        }
    }

    /// Changes the lines of a run so that it meets an aim, or at least comes nearer; and says
    /// how far it still is.
    pub fn pursue(&mut self, lines: Vec<Line>, aim: Aim, tries: usize) -> Option<(Vec<Line>, f64)> {
        let (facts, budget) = (self.facts, self.limits.steps);
        let sources = facts.dependence.values(aim.site()?);
        let is_relevant = |line: &Line, field| {
            (facts.variable(line, field)).is_some_and(|it| sources.contains(it))
        };
        let (lines, distance) =
            self.local_search(lines, tries, &is_relevant, &mut |this, lines| {
                this.probe.aim_at(aim);
                let inputs = lines.iter().map(|line| &line.input);
                let cost = watched(facts.spec, budget, inputs, &mut this.probe);
                this.pay(cost);
                this.probe.distance().cloned()
            });
        distance.map(|distance| (lines, distance.value))
    }

    /// Shows the probe the run on these inputs, as far as the spec and so many steps allow.
    pub fn watch<'i>(
        &mut self,
        inputs: impl IntoIterator<Item = &'i Input>,
        budget: u64,
        probe: &mut impl Probe,
    ) {
        self.pay(watched(self.facts.spec, budget, inputs, probe));
    }

    fn pay(&mut self, (flat, for_size): (u64, u64)) {
        self.work += flat;
        self.pay_for_size(for_size);
    }
}

/// Returns the flat price and the price of sizes. It is cheaper than a run that is observed.
fn watched<'i>(
    spec: &Spec,
    budget: u64,
    inputs: impl IntoIterator<Item = &'i Input>,
    probe: &mut impl Probe,
) -> (u64, u64) {
    let mut machine = Machine::with_budget(spec, budget).muted();
    let (mut flat, mut for_size) = (RUN_WORK / 3, 0);
    let counted = inputs.into_iter().inspect(|input| {
        flat += LINE_WORK / 3;
        for_size += line_surplus(input);
    });
    machine.follow(counted, probe);
    (flat + 2 * machine.memory.steps, for_size)
}

impl<'s> Partner<'s> for User<'_, 's> {
    type Probe = Observer<'s>;
    type Stop = Ending;

    fn probe(&mut self) -> &mut Observer<'s> {
        &mut self.simulator.observer
    }

    fn sees(&mut self, _: &mut Machine<'s>, at: &Statement, output: Output) -> Result<(), Ending> {
        self.writes += usize::from(!output.is_prompt);
        if self.writes > self.simulator.limits.writes {
            return Err(Ending::Endless(at.span));
        }
        Ok(())
    }

    fn answers(
        &mut self,
        machine: &mut Machine<'s>,
        statement: &'s Statement,
        read: &'s Read,
    ) -> Result<Reading, Ending> {
        let simulator = &mut *self.simulator;
        let rounds = machine.loops().filter_map(|(_, rounds)| rounds);
        let rounds_left = rounds.map(|(round, items)| items.len() - round).max();
        let foreseen = self.lines.len() + rounds_left.unwrap_or(0) / 2;
        let mut turn = Turn {
            machine,
            statement,
            read,
            before: &self.lines,
        };
        if foreseen >= simulator.limits.reads || simulator.is_run_spent() {
            return Err(turn.given_up());
        }
        let is_meant = |line: &Line| line.site.is_none_or(|site| site == statement.site);
        let planned = self.plan.iter().position(is_meant).and_then(|index| {
            let line = &self.plan[index];
            self.plan = &self.plan[index + 1..];
            simulator.repaired(&mut turn, line)
        });
        let (mut line, reading) = match planned {
            Some(choice) => choice,
            None => simulator.improvised(&mut turn, &mut self.steering)?,
        };
        line.site = Some(statement.site);
        line.valid = matches!(reading, Ok(Reading::Valid(_)));
        let observer = &mut simulator.observer;
        observer.typed(statement, read, &line, &self.lines);
        // The line is read again, now for the observer and at the run's expense.
        let reading = reading.and_then(|_| machine.evaluator(observer).reading(read, &line.input));
        let scalars = line
            .values
            .iter()
            .filter(|it| !matches!(it, Value::List(_)));
        let remembered = scalars.filter(|_| reading.is_ok());
        simulator.drawer.earlier.extend(remembered.cloned());
        self.lines.push(line);
        Ok(reading?)
    }
}

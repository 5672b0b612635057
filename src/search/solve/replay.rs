//! Runs input lines on the real machine: to learn their route, and to check a solution.

use super::{Forks, Goal, Step};
use crate::ir::{Input, Spec, Statement, Term, Value};
use crate::semantics::{Decision, Machine, Probe, Reading, line_surplus, surplus};

/// The steps of the machine that one replay may take.
const BUDGET: u64 = 2_000_000;

/// So many steps of the machine take about as long as one implication in the solver.
const STEPS_PER_IMPLICATION: u64 = 8;

pub struct Replay<'r> {
    pub steps: Vec<Step>,
    /// The lines that were taken, each with its values if it has any.
    pub lines: Vec<(&'r Input, Vec<Value>)>,
    /// Whether the goal was met, and no line was refused.
    pub met: bool,
    pub forks: &'r Forks,
    goal: Option<Goal>,
    /// What it took beyond the flat price of a question, in the solver's units.
    pub work: u64,
}

impl<'r> Replay<'r> {
    /// Goes on past the last line to the next read. Stops at a fault or a line that is refused.
    pub fn new(spec: &Spec, inputs: &'r [Input], forks: &'r Forks, goal: Option<Goal>) -> Self {
        let mut replay = Self {
            steps: Vec::new(),
            lines: Vec::new(),
            met: false,
            forks,
            goal,
            work: 0,
        };
        let mut machine = Machine::with_budget(spec, BUDGET);
        let parsing: u64 = inputs.iter().map(line_surplus).sum();
        let mut inputs = inputs.iter();
        while let Ok(Some((_, read))) = machine.advance_to_read(&mut replay, drop)
            && let Some(input) = inputs.next()
        {
            let Ok(reading) = machine.evaluator(&mut replay).reading(read, input) else {
                replay.lines.push((input, Vec::new()));
                break;
            };
            if !reading.is_allowed(read, spec.options.junk) {
                replay.met = false;
                break;
            }
            replay.lines.push(match &reading {
                Reading::Valid(values) | Reading::Outside { values, .. } => (input, values.clone()),
                _ => (input, Vec::new()),
            });
            machine.take(reading, &mut replay);
        }
        replay.work = (surplus(machine.memory.steps) + parsing) / STEPS_PER_IMPLICATION;
        replay
    }
}

impl Probe for Replay<'_> {
    fn decided(&mut self, statement: &Statement, decision: Decision) {
        self.steps.extend(self.forks.step(statement, decision));
        self.met |= self.goal == Some(Goal::Decision(statement.site, decision));
    }

    fn evaluated(&mut self, term: &Term, _: &[Value], result: &Value) {
        self.met |= match self.goal {
            Some(Goal::Truth(site, truth)) => site == term.site && *result == truth.into(),
            Some(Goal::Zero(site)) => {
                site == term.site && result.real().is_ok_and(|real| real.numerator().is_zero())
            }
            _ => false,
        };
    }
}

//! Runs input lines on the real machine: to learn their route, and to check a solution.

use super::{Forks, Goal, Step};
use crate::ir::{Input, Read, Spec, Statement, Term, Value};
use crate::semantics::{Decision, Left, Machine, Partner, Probe, Reading, line_surplus, surplus};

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
        let _ = machine.converse(&mut Typist {
            replay: &mut replay,
            inputs: inputs.iter(),
        });
        replay.work = (surplus(machine.memory.steps) + parsing) / STEPS_PER_IMPLICATION;
        replay
    }
}

/// Types the lines, and notes each with its values.
struct Typist<'t, 'r> {
    replay: &'t mut Replay<'r>,
    inputs: std::slice::Iter<'r, Input>,
}

impl<'s, 'r> Partner<'s> for Typist<'_, 'r> {
    type Probe = Replay<'r>;
    type Stop = Left;

    fn probe(&mut self) -> &mut Replay<'r> {
        self.replay
    }

    fn answers(
        &mut self,
        machine: &mut Machine<'s>,
        _: &'s Statement,
        read: &'s Read,
    ) -> Result<Reading, Left> {
        let input = self.inputs.next().ok_or(Left)?;
        let reading = machine.evaluator(self.replay).reading(read, input);
        let values = match &reading {
            Ok(reading) if !reading.is_allowed(read, machine.spec.options.junk) => {
                self.replay.met = false;
                return Err(Left);
            }
            Ok(Reading::Valid(values) | Reading::Outside { values, .. }) => values.clone(),
            Ok(Reading::Malformed | Reading::Blank | Reading::End) | Err(_) => Vec::new(),
        };
        self.replay.lines.push((input, values));
        Ok(reading?)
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

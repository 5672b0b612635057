//! The states in which a run waits for a line, with those merged that will always decide
//! alike, and the moves between them.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::usage::{Key, Usage};
use crate::ir::{Input, Read, Spec, Statement};
use crate::search::generate::{Simulator, Turn};
use crate::search::solve::{Forks, Step};
use crate::semantics::{Decision, Fault, Machine, Probe, line_surplus, surplus};

/// The steps of the machine for one run. A line that needs more is passed over.
const RUN_BUDGET: u64 = 2_000_000;

/// The same for a run that local search tries.
pub const TRY_BUDGET: u64 = 200_000;

/// The steps for all lines together. After that, every line is passed over.
const MAX_WORK: u64 = 200_000_000;

/// A term without a value, and the lines that lead to it.
pub type Failure = (Fault, Vec<Input>);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct StateId(pub usize);

/// Where every run ends.
pub const END: StateId = StateId(0);

/// The steps from one read up to the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct LabelId(usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct MoveId(usize);

pub struct Move {
    pub input: Input,
    pub label: LabelId,
    pub to: StateId,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Coverage {
    Untried,
    Sampled,
    /// Sampled, since it proved to have too many lines to try each.
    Incomplete,
    /// Every line that is allowed does what one of the moves does.
    Complete,
}

pub struct State<'s> {
    /// The first run that came here.
    machine: Machine<'s>,
    pub statement: &'s Statement,
    pub read: &'s Read,
    pub moves: Vec<MoveId>,
    pub coverage: Coverage,
    came_by: Option<(StateId, Input)>,
}

/// What a line leads to, before it is kept as a move.
pub struct Trial<'s> {
    from: StateId,
    pub input: Input,
    pub label: LabelId,
    next: Option<(Machine<'s>, &'s Statement, &'s Read)>,
}

pub enum Refusal {
    NotAllowed,
    /// The run is past a limit of evaluation.
    TooCostly,
}

pub struct States<'s> {
    spec: &'s Spec,
    forks: &'s Forks,
    pub usage: Usage,
    /// All but [`END`].
    states: Vec<State<'s>>,
    by_key: FxHashMap<Key, StateId>,
    moves: Vec<Move>,
    labels: Vec<Rc<[Step]>>,
    label_ids: FxHashMap<Rc<[Step]>, LabelId>,
    pub start: StateId,
    /// The steps before the first read.
    pub first_steps: Vec<Step>,
    /// The steps of all trials, and of finding their lines.
    pub work: u64,
    /// The values in the histories of all states.
    pub weight: usize,
}

/// Collects the steps of a run.
pub struct Recorder<'f> {
    forks: &'f Forks,
    steps: Vec<Step>,
}

impl<'s> States<'s> {
    pub fn new(spec: &'s Spec, forks: &'s Forks) -> Result<Self, Failure> {
        let mut machine = Machine::new(spec);
        let mut recorder = Recorder::new(forks);
        let first = machine.advance_to_read(&mut recorder, drop);
        let first = first.map_err(|fault| (fault, Vec::new()))?;
        let mut states = Self {
            spec,
            forks,
            usage: Usage::of(spec, forks),
            states: Vec::new(),
            by_key: FxHashMap::default(),
            moves: Vec::new(),
            labels: Vec::new(),
            label_ids: FxHashMap::default(),
            start: END,
            first_steps: recorder.steps,
            work: 0,
            weight: 0,
        };
        states.start = states.intern(first.map(|(at, read)| (machine, at, read)), None);
        Ok(states)
    }

    pub fn count(&self) -> usize {
        self.states.len()
    }

    pub fn is_spent(&self) -> bool {
        self.work > MAX_WORK
    }

    pub fn state(&self, id: StateId) -> &State<'s> {
        &self.states[id.0 - 1]
    }

    pub fn state_mut(&mut self, id: StateId) -> &mut State<'s> {
        &mut self.states[id.0 - 1]
    }

    /// For finding lines, which leaves the state as it is.
    pub fn turn(&mut self, id: StateId) -> Turn<'_, 's> {
        let state = self.state_mut(id);
        Turn {
            machine: &mut state.machine,
            statement: state.statement,
            read: state.read,
            before: &[],
        }
    }

    pub fn get(&self, id: MoveId) -> &Move {
        &self.moves[id.0]
    }

    pub fn label(&self, id: LabelId) -> Rc<[Step]> {
        Rc::clone(&self.labels[id.0])
    }

    pub fn attempt(
        &mut self,
        from: StateId,
        input: Input,
    ) -> Result<Result<Trial<'s>, Refusal>, Failure> {
        if self.is_spent() {
            return Ok(Err(Refusal::TooCostly));
        }
        let State { machine, read, .. } = self.state(from);
        let (mut machine, read) = (machine.clone(), *read);
        let mut recorder = Recorder::new(self.forks);
        let before = machine.memory.steps;
        machine.memory.step_limit = before + RUN_BUDGET;
        let outcome = machine.evaluator(&mut ()).reading(read, &input);
        let outcome = outcome.and_then(|reading| {
            if !reading.is_allowed(read, self.spec.options.junk) {
                return Ok(None);
            }
            machine.take(reading, &mut recorder);
            machine.memory.step_limit = before + RUN_BUDGET;
            machine.advance_to_read(&mut recorder, drop).map(Some)
        });
        self.work += machine.memory.steps - before + 1;
        self.work += line_surplus(&input) + surplus(machine.memory.order().len() as u64);
        Ok(match outcome {
            Ok(Some(next)) => Ok(Trial {
                from,
                input,
                label: self.label_id(recorder.steps),
                next: next.map(|(at, read)| (machine, at, read)),
            }),
            Ok(None) => Err(Refusal::NotAllowed),
            Err(fault) if fault.cause.is_limit() => Err(Refusal::TooCostly),
            Err(fault) => return Err((fault, self.inputs_to(from, input))),
        })
    }

    pub fn keep(&mut self, trial: Trial<'s>) -> MoveId {
        let (from, input, label) = (trial.from, trial.input, trial.label);
        let to = self.intern(trial.next, Some((from, &input)));
        self.moves.push(Move { input, label, to });
        let id = MoveId(self.moves.len() - 1);
        self.state_mut(from).moves.push(id);
        id
    }

    /// The move that a line makes, if it is allowed.
    pub fn follow(&mut self, from: StateId, input: &Input) -> Result<Option<MoveId>, Failure> {
        let mut known = self.state(from).moves.iter().copied();
        if let Some(id) = known.find(|id| self.get(*id).input == *input) {
            return Ok(Some(id));
        }
        let trial = self.attempt(from, input.clone())?;
        Ok(trial.ok().map(|trial| self.keep(trial)))
    }

    fn intern(
        &mut self,
        waiting: Option<(Machine<'s>, &'s Statement, &'s Read)>,
        came_by: Option<(StateId, &Input)>,
    ) -> StateId {
        let Some((machine, statement, read)) = waiting else {
            return END;
        };
        let key = self.usage.key(&machine, statement.site);
        *self.by_key.entry(key).or_insert_with(|| {
            self.weight += machine.memory.order().len();
            self.weight += came_by.map_or(0, |(_, input)| line_surplus(input) as usize / 16);
            self.states.push(State {
                machine,
                statement,
                read,
                moves: Vec::new(),
                coverage: Coverage::Untried,
                came_by: came_by.map(|(from, input)| (from, input.clone())),
            });
            StateId(self.states.len())
        })
    }

    fn label_id(&mut self, steps: Vec<Step>) -> LabelId {
        if let Some(id) = self.label_ids.get(&steps[..]) {
            return *id;
        }
        let (id, label) = (LabelId(self.labels.len()), Rc::from(steps));
        self.labels.push(Rc::clone(&label));
        self.label_ids.insert(label, id);
        id
    }

    fn inputs_to(&self, mut state: StateId, last: Input) -> Vec<Input> {
        let mut inputs = vec![last];
        while let Some((from, input)) = &self.state(state).came_by {
            inputs.push(input.clone());
            state = *from;
        }
        inputs.reverse();
        inputs
    }
}

impl<'f> Recorder<'f> {
    fn new(forks: &'f Forks) -> Self {
        let steps = Vec::new();
        Self { forks, steps }
    }

    /// The steps that the lines take, up to a fault or a line that is not allowed.
    pub fn path(
        simulator: &mut Simulator,
        forks: &'f Forks,
        run: &[Input],
        budget: u64,
    ) -> Vec<Step> {
        let mut recorder = Self::new(forks);
        simulator.watch(run, budget, &mut recorder);
        recorder.steps
    }
}

impl Probe for Recorder<'_> {
    fn decided(&mut self, statement: &Statement, decision: Decision) {
        self.steps.extend(self.forks.step(statement, decision));
    }
}

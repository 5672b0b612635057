//! Describes all runs at once: branches are merged, and a loop is one round from any state.
//! The description allows more than the real runs, never fewer.

use super::Step;
use super::formula::{Expr, FALSE, Formula, Interval, TRUE};
use super::symbolic::{Executor, Mode, State, Symbol, Wanted};
use crate::ir::{Read, Set, Spec, Statement, StatementKind, Term, Type, VariableId};
use crate::semantics::{Constants, Decision};

/// For the bounds of all sets together.
const CONSTANT_STEPS: u64 = 200_000;

/// Conditions that every run meets when it takes the step. `None` if the spec is too large.
pub fn conditions(spec: &Spec, step: Step) -> Option<(Formula, Vec<Expr>)> {
    let mut walker = Walker {
        executor: Executor::new(spec, Mode::Abstract),
        constants: Constants::of(spec, CONSTANT_STEPS),
        step,
        exits: Vec::new(),
        found: None,
    };
    walker.block(&spec.body);
    let mut conditions = walker.found?;
    conditions.push(walker.executor.facts);
    Some((walker.executor.formula, conditions))
}

struct Walker<'s> {
    executor: Executor<'s>,
    constants: Constants,
    step: Step,
    /// The states in which the innermost loop is left.
    exits: Vec<State>,
    found: Option<Vec<Expr>>,
}

impl<'s> Walker<'s> {
    fn block(&mut self, block: &'s [Statement]) {
        for statement in block {
            if self.found.is_some() || self.executor.is_exhausted() {
                return;
            }
            self.run(statement);
        }
    }

    fn run(&mut self, statement: &'s Statement) {
        match &statement.kind {
            StatementKind::Write(_) => {}
            StatementKind::Assign { local, value } => {
                let value = self.value(value);
                self.executor.assign(*local, value);
            }
            StatementKind::Read(read) => self.read(statement, read),
            StatementKind::If {
                condition,
                then,
                otherwise,
            } => {
                let holds = self.executor.truth(condition);
                self.settle();
                let other = self.split(holds);
                self.note(statement, Decision::Then);
                self.block(then);
                let after_then = std::mem::replace(&mut self.executor.state, other);
                self.note(statement, Decision::Otherwise);
                self.block(otherwise);
                self.merge(after_then);
            }
            StatementKind::Loop(body) => {
                self.note(statement, Decision::Round);
                self.forget(body);
                self.last_round(body, Vec::new());
            }
            StatementKind::For { local, items, body } => {
                let items = self.value(items);
                let length = self.executor.length(&items);
                self.forget(body);
                let most = self.executor.formula.range(length).high;
                let formula = &mut self.executor.formula;
                let index = formula.unknown(Interval::new(0, most.max(0)), None);
                let goes_on = formula.less(index, length);
                let mut done = self.split(goes_on);
                self.note(statement, Decision::Round);
                std::mem::swap(&mut self.executor.state, &mut done);
                self.note(statement, Decision::Done);
                std::mem::swap(&mut self.executor.state, &mut done);
                let ty = &self.executor.spec.locals[local.0].ty;
                let element = self.executor.element(&items, index, ty);
                self.executor.assign(*local, element);
                self.settle();
                self.last_round(body, vec![done]);
            }
            StatementKind::Exit => {
                self.exits.push(self.executor.state.clone());
                self.executor.assume(FALSE);
            }
            StatementKind::Stop => self.executor.assume(FALSE),
        }
    }

    fn read(&mut self, statement: &'s Statement, read: &'s Read) {
        // Any number of invalid lines may have come first.
        if let Some(invalid) = &read.invalid {
            self.executor.forget_assigned_in(&invalid.block);
        }
        let ends = [
            (read.exit_on_eof, Decision::EndOfInput),
            (read.exit_on_blank, Decision::Blank),
        ];
        for (_, decision) in ends.into_iter().filter(|(is_allowed, _)| *is_allowed) {
            self.note(statement, decision);
            let goes_on = self.executor.either();
            let left = self.split(goes_on);
            self.exits.push(left);
        }
        // One more changes nothing, so what follows it needs no state of its own.
        if let Some(invalid) = &read.invalid {
            let before = self.executor.state.clone();
            if !self.executor.spec.options.junk {
                let line = self.executor.line(read, &[], Wanted::Any);
                self.settle();
                self.executor.assume(line.outside);
            }
            self.note(statement, Decision::Invalid);
            self.block(&invalid.block);
            self.executor.state = before;
        }
        let line = self.executor.line(read, &[], Wanted::Valid);
        self.settle();
        self.executor.assume(line.valid);
        self.note(statement, Decision::Valid);
        for (field, value) in read.fields.iter().zip(line.values) {
            self.executor.store(field.variable, value);
        }
    }

    /// Runs the round that leaves the loop, or the one that takes the step.
    fn last_round(&mut self, body: &'s [Statement], exits: Vec<State>) {
        let outer = std::mem::replace(&mut self.exits, exits);
        self.block(body);
        self.executor.assume(FALSE);
        for exit in std::mem::replace(&mut self.exits, outer) {
            self.merge(exit);
        }
    }

    /// Allows for any number of earlier rounds of the body.
    fn forget(&mut self, body: &'s [Statement]) {
        self.executor.forget_assigned_in(body);
        let mut added: Vec<Option<Interval>> = vec![None; self.executor.spec.variables.len()];
        Statement::walk(body, &mut |statement| {
            if let StatementKind::Read(read) = &statement.kind {
                for field in &read.fields {
                    let bounds = self.fixed_bounds(&field.set);
                    let all = &mut added[field.variable.0];
                    *all = Some(all.map_or(bounds, |all| all.hull(bounds)));
                }
            }
        });
        for (index, bounds) in added.into_iter().enumerate() {
            if let Some(bounds) = bounds {
                self.extend(VariableId(index), bounds);
            }
        }
    }

    fn extend(&mut self, variable: VariableId, bounds: Interval) {
        let executor = &mut self.executor;
        let ty = &executor.spec.variables[variable.0].ty;
        let more = executor.anything(&Type::list(ty.clone()), bounds);
        let history = executor.state.histories[variable.0].clone();
        let history = executor.concatenated(&history, &more);
        let bounds = match *ty == Type::Int {
            true => executor.element_bounds(&history),
            false => Interval::ALL,
        };
        executor.state.latest[variable.0] = Some(executor.anything(ty, bounds));
        executor.state.histories[variable.0] = history;
        executor.state.order = None;
    }

    /// Holds the values of an int set in every round.
    fn fixed_bounds(&mut self, set: &'s Set) -> Interval {
        match set {
            Set::Int { low, high } => {
                let [low, high] = [low, high].map(|end| self.constant(end.as_ref()?));
                self.executor.hull(&low, &high)
            }
            Set::OneOf(list) => match self.constant(list) {
                Some(list) => self.executor.element_bounds(&list),
                None => Interval::ALL,
            },
            Set::Real { .. }
            | Set::Bool
            | Set::Word
            | Set::Line
            | Set::Regex(_)
            | Set::List { .. } => Interval::ALL,
        }
    }

    fn constant(&mut self, term: &Term) -> Option<Symbol> {
        (self.constants.value(term, &self.executor.spec.helpers)).map(Symbol::Known)
    }

    /// Goes on where the condition holds, and gives the state in which it does not.
    fn split(&mut self, condition: Expr) -> State {
        let mut other = self.executor.state.clone();
        self.executor
            .charge(other.assumed.len() / 8 + other.latest.len() + other.assigned.len());
        other.assumed.push(self.executor.formula.not(condition));
        self.executor.assume(condition);
        other
    }

    /// Joins a state that some [`Self::split`] has parted from the present one.
    fn merge(&mut self, other: State) {
        if other.assumed.contains(&FALSE) {
            return;
        }
        let executor = &mut self.executor;
        if executor.state.assumed.contains(&FALSE) {
            executor.state = other;
            return;
        }
        let mut own = executor.state.clone();
        let pairs = own.assumed.iter().zip(&other.assumed);
        let shared = pairs.take_while(|(a, b)| a == b).count();
        let is_own = executor.formula.all(&own.assumed.split_off(shared));
        let is_other = executor.formula.all(&other.assumed[shared..]);
        own.assumed.push(executor.formula.or(is_own, is_other));
        own.assumed.retain(|condition| *condition != TRUE);
        for (history, other) in own.histories.iter_mut().zip(&other.histories) {
            *history = executor.choose(is_own, history, other);
        }
        for (latest, other) in own.latest.iter_mut().zip(other.latest) {
            let both = latest.take().zip(other);
            *latest = both.map(|(own, other)| executor.choose(is_own, &own, &other));
        }
        // A local that only one side has is out of sight by now.
        let assigned = own.assigned.into_iter().filter_map(|(local, value)| {
            Some((
                local,
                executor.choose(is_own, &value, other.assigned.get(&local)?),
            ))
        });
        own.assigned = assigned.collect();
        own.order = own
            .order
            .filter(|order| Some(order) == other.order.as_ref());
        executor.state = own;
    }

    fn value(&mut self, term: &'s Term) -> Symbol {
        let value = self.executor.value(term);
        self.settle();
        value
    }

    fn settle(&mut self) {
        let (_, defined) = self.executor.settle();
        self.executor.assume(defined);
    }

    /// Once the budget has run out, statements have been skipped, and the state is not to be trusted.
    fn note(&mut self, statement: &Statement, decision: Decision) {
        if self.step == (statement.site, decision) && !self.executor.is_exhausted() {
            self.found = Some(self.executor.state.assumed.clone());
        }
    }
}

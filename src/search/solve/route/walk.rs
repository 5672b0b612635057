//! Follows a route with unknown inputs, and notes each chance to meet its goal.

use super::{Chance, Line, Route};
use crate::ir::{Input, LocalId, Read, Recovery, Spec, Statement, StatementKind, Term, Value};
use crate::search::solve::Goal;
use crate::search::solve::formula::{Expr, FALSE, Formula, TRUE};
use crate::search::solve::symbolic::{Executor, Mode, Symbol, Wanted};
use crate::semantics::{Decision, surplus};

pub fn chances<'r>(
    route: &'r Route<'r>,
    spec: &'r Spec,
    mode: Mode,
) -> (Formula, Vec<Chance>, u64) {
    let mut walker = Walker {
        route,
        executor: Executor::new(spec, mode),
        taken: 0,
        lines: Vec::new(),
        chances: Vec::new(),
    };
    walker.executor.goal = Some(route.goal);
    walker.executor.spare_words = &route.spare_words;
    walker.block(&spec.body).ok();
    let work = surplus(walker.executor.steps as u64);
    (walker.executor.formula, walker.chances, work)
}

/// Why a block was left before its end.
enum Leave {
    Exit,
    /// The run is over, or the route is.
    Halt,
}

struct Walker<'r> {
    route: &'r Route<'r>,
    executor: Executor<'r>,
    taken: usize,
    lines: Vec<Line>,
    chances: Vec<Chance>,
}

impl<'r> Walker<'r> {
    fn block(&mut self, block: &'r [Statement]) -> Result<(), Leave> {
        block.iter().try_for_each(|statement| self.run(statement))
    }

    fn run(&mut self, statement: &'r Statement) -> Result<(), Leave> {
        self.check_budget()?;
        match &statement.kind {
            StatementKind::Assign { local, value } => {
                let value = self.value(value);
                self.executor.assign(*local, value);
            }
            _ if !self.route.forks.follows(statement) => {
                self.executor
                    .forget_assigned_in(std::slice::from_ref(statement));
            }
            StatementKind::Write(write) => {
                for term in write.terms() {
                    self.value(term);
                }
            }
            StatementKind::Read(read) => while self.attempt(statement, read)? {},
            StatementKind::If {
                condition,
                then,
                otherwise,
            } => {
                let holds = self.executor.truth(condition);
                self.settle();
                let went = self.fork(statement, holds, [Decision::Then, Decision::Otherwise])?;
                self.block(if went { then } else { otherwise })?;
            }
            StatementKind::Loop(body) => {
                self.offer(statement, Decision::Round, TRUE);
                while self.round(body)? {}
            }
            StatementKind::For { local, items, body } => {
                self.for_loop(statement, *local, items, body)?;
            }
            StatementKind::Exit => return Err(Leave::Exit),
            StatementKind::Stop => return Err(Leave::Halt),
        }
        Ok(())
    }

    fn check_budget(&mut self) -> Result<(), Leave> {
        self.executor.charge(1);
        if self.executor.is_exhausted() {
            return Err(Leave::Halt);
        }
        Ok(())
    }

    /// Whether the loop goes on after this round.
    fn round(&mut self, body: &'r [Statement]) -> Result<bool, Leave> {
        self.check_budget()?;
        match self.block(body) {
            Err(Leave::Exit) => Ok(false),
            other => other.map(|()| true),
        }
    }

    fn for_loop(
        &mut self,
        statement: &'r Statement,
        local: LocalId,
        items: &'r Term,
        body: &'r [Statement],
    ) -> Result<(), Leave> {
        let items = self.value(items);
        let length = self.executor.length(&items);
        for round in 0.. {
            let index = self.executor.formula.constant(round);
            let goes_on = self.executor.formula.less(index, length);
            if !self.fork(statement, goes_on, [Decision::Round, Decision::Done])? {
                break;
            }
            let ty = &self.executor.spec.locals[local.0].ty;
            let element = self.executor.element(&items, index, ty);
            self.executor.assign(local, element);
            self.settle();
            if !self.round(body)? {
                break;
            }
        }
        Ok(())
    }

    /// Whether the route takes the first of the decisions, which is for when `holds` does.
    fn fork(
        &mut self,
        statement: &Statement,
        holds: Expr,
        decisions: [Decision; 2],
    ) -> Result<bool, Leave> {
        let fails = self.executor.formula.not(holds);
        self.offer(statement, decisions[0], holds);
        self.offer(statement, decisions[1], fails);
        let went = self.step()? == decisions[0];
        self.executor.assume(if went { holds } else { fails });
        Ok(went)
    }

    /// Takes one line. Whether the read wants another.
    fn attempt(&mut self, statement: &'r Statement, read: &'r Read) -> Result<bool, Leave> {
        self.check_budget()?;
        let seed = self.route.seeds.get(self.lines.len());
        let values = seed.map_or(&[][..], |seed| &seed.1);
        self.offer_lines(statement, read, values);
        let (decision, (input, _)) = (self.step()?, seed.ok_or(Leave::Halt)?);
        let is_valid = decision == Decision::Valid;
        let mut line = Line::Fixed((*input).clone());
        let mut symbols = values.iter().cloned().map(Symbol::Known).collect();
        // Junk is invalid whatever came before it, so with junk a proof learns nothing here.
        let may_be_junk = self.executor.mode == Mode::Abstract && self.executor.spec.options.junk;
        if !self.route.is_fixed && (is_valid || !(values.is_empty() || may_be_junk)) {
            let wanted = if is_valid { Wanted::Valid } else { Wanted::Any };
            let read = self.executor.line(read, values, wanted);
            let (_, defined) = self.executor.settle();
            self.executor.assume(defined);
            self.executor
                .assume(if is_valid { read.valid } else { read.outside });
            symbols = read.values;
            line = Line::Values(Vec::clone(&symbols));
        }
        self.lines.push(line);
        match (decision, &read.invalid) {
            (Decision::Valid, _) => {
                for (field, value) in read.fields.iter().zip(symbols) {
                    self.executor.store(field.variable, value);
                }
                Ok(false)
            }
            (Decision::Invalid, Some(invalid)) => {
                self.block(&invalid.block)?;
                (invalid.recovery == Recovery::Retry)
                    .then_some(true)
                    .ok_or(Leave::Halt)
            }
            _ => Err(Leave::Exit),
        }
    }

    /// Notes the chances that lie in the next line itself.
    fn offer_lines(&mut self, statement: &'r Statement, read: &'r Read, seeds: &[Value]) {
        if !self.is_open() {
            return;
        }
        let goal = self.route.goal;
        let wanted = match goal {
            Goal::Decision(site, _) if site != statement.site => return,
            Goal::Decision(_, Decision::Blank) if read.exit_on_blank => {
                return self.note(TRUE, Some(Line::Fixed(Input::Line(String::new()))));
            }
            Goal::Decision(_, Decision::EndOfInput) if read.exit_on_eof => {
                return self.note(TRUE, Some(Line::Fixed(Input::End)));
            }
            Goal::Decision(_, Decision::Valid) => Wanted::Valid,
            _ if read.invalid.is_some() => Wanted::Any,
            Goal::Truth(..) | Goal::Zero(_) | Goal::Valid(_) | Goal::Decision(..) => Wanted::Valid,
        };
        if !matches!(goal, Goal::Decision(..)) {
            for term in read.prompt.iter().flat_map(|prompt| prompt.terms()) {
                self.value(term);
            }
        }
        let pinned = self.executor.pinned;
        let line = self.executor.line(read, seeds, wanted);
        let (met, defined) = self.executor.settle();
        let is_junk = self.executor.mode == Mode::Abstract && self.executor.spec.options.junk;
        let formula = &mut self.executor.formula;
        let outside = if wanted == Wanted::Any {
            line.outside
        } else {
            FALSE
        };
        let condition = match goal {
            Goal::Decision(_, Decision::Valid) => formula.and(defined, line.valid),
            Goal::Decision(_, Decision::Invalid) if is_junk => TRUE,
            Goal::Decision(_, Decision::Invalid) => formula.and(defined, outside),
            Goal::Truth(..) => {
                let allowed = formula.or(line.valid, outside);
                formula.all(&[met, defined, allowed])
            }
            Goal::Zero(_) | Goal::Valid(_) | Goal::Decision(..) => met,
        };
        self.note(condition, Some(Line::Values(line.values)));
        self.executor.pinned = pinned;
    }

    fn value(&mut self, term: &'r Term) -> Symbol {
        let value = self.executor.value(term);
        self.settle();
        value
    }

    fn settle(&mut self) {
        let (met, defined) = self.executor.settle();
        if met != FALSE {
            self.note(met, None);
        }
        self.executor.assume(defined);
    }

    fn offer(&mut self, statement: &Statement, decision: Decision, condition: Expr) {
        if self.is_open() && self.route.goal == Goal::Decision(statement.site, decision) {
            self.note(condition, None);
        }
    }

    fn is_open(&self) -> bool {
        !self.route.at_end_only || self.taken == self.route.steps.len()
    }

    /// A proof needs to see even a chance that is plainly none.
    fn note(&mut self, condition: Expr, last: Option<Line>) {
        if condition == FALSE && self.executor.mode == Mode::Guided {
            return;
        }
        let executor = &mut self.executor;
        executor.charge(executor.state.assumed.len() / 8);
        self.chances.push(Chance {
            conditions: [&executor.state.assumed[..], &[executor.facts, condition]].concat(),
            pinned: executor.pinned,
            lines: self.lines.iter().cloned().chain(last).collect(),
        });
    }

    fn step(&mut self) -> Result<Decision, Leave> {
        let (_, decision) = self.route.steps.get(self.taken).ok_or(Leave::Halt)?;
        self.taken += 1;
        Ok(*decision)
    }
}

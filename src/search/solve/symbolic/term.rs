//! The value of a term. Both sides of a condition are evaluated, each under its guard.

use super::{Executor, Item, Operation, Symbol};
use crate::ir::{Clause, Comparison, HelperId, Piece, Term, TermKind, Type};
use crate::search::solve::Goal;
use crate::search::solve::formula::{Expr, FALSE, Interval, TRUE};

const MAX_UNFOLDING: usize = 8;

impl<'s> Executor<'s> {
    pub fn value(&mut self, term: &'s Term) -> Symbol {
        self.charge(1);
        let value = (!self.is_exhausted()).then(|| self.evaluate(term));
        let value = (value.flatten()).unwrap_or_else(|| self.anything(&term.ty, Interval::ALL));
        let wanted = match self.goal {
            Some(Goal::Truth(site, truth)) if site == term.site => truth.into(),
            Some(Goal::Zero(site)) if site == term.site && term.ty == Type::Real => {
                Symbol::Known(crate::ir::Value::from(0).widened())
            }
            Some(Goal::Zero(site)) if site == term.site => 0.into(),
            _ => return value,
        };
        let is_wanted = self.equal(&value, &wanted);
        let here = self.formula.all(&[self.defined, self.guard, is_wanted]);
        self.met = self.formula.or(self.met, here);
        value
    }

    pub fn truth(&mut self, term: &'s Term) -> Expr {
        let value = self.value(term);
        self.expr(&value).unwrap_or_else(|| self.either())
    }

    fn evaluate(&mut self, term: &'s Term) -> Option<Symbol> {
        let operation = match &term.kind {
            TermKind::Literal(value) => return Some(Symbol::Known(value.clone())),
            TermKind::Current(variable) => return self.state.latest[variable.0].clone(),
            TermKind::All(variable) => return Some(self.state.histories[variable.0].clone()),
            TermKind::Local(local) => return self.local(*local),
            TermKind::Merged(variables) => {
                let order = self.state.order.as_ref()?.iter();
                let chosen = order.filter(|(variable, _)| variables.contains(variable));
                return Some(self.dense(chosen.map(|(_, value)| value.clone()).collect()));
            }
            TermKind::Not(inner) => {
                let holds = self.truth(inner);
                let fails = self.formula.not(holds);
                return Some(self.bool(fails));
            }
            TermKind::And(left, right) => return Some(self.connective(left, right, true)),
            TermKind::Or(left, right) => return Some(self.connective(left, right, false)),
            TermKind::If {
                condition,
                then,
                otherwise,
            } => return Some(self.conditional(condition, then, otherwise)),
            TermKind::List(items) => {
                let values = self.values(items);
                return Some(self.dense(values));
            }
            TermKind::Comprehension { element, clauses } => {
                let mut items = Vec::new();
                self.collect(element, clauses, TRUE, &mut items)?;
                return Some(self.list(items));
            }
            TermKind::Helper(id, arguments) => {
                let arguments = self.values(arguments);
                return self.call(*id, arguments);
            }
            TermKind::Compare(comparison @ (Comparison::In | Comparison::NotIn), item, range)
                if matches!(range.kind, TermKind::Range(..)) =>
            {
                // The list is never built, so it may be longer than any list.
                let item = self.value(item);
                let ends = self.values(range.children());
                let low = self.compare(Comparison::LessOrEqual, &ends[0], &item);
                let high = self.compare(Comparison::LessOrEqual, &item, &ends[1]);
                let inside = self.formula.and(low, high);
                let holds = (self.formula).has_truth(inside, *comparison == Comparison::In);
                return Some(self.bool(holds));
            }
            TermKind::Widen(_) => Operation::Widen,
            TermKind::Negate(_) => Operation::Negate,
            TermKind::Arithmetic(operator, ..) => Operation::Arithmetic(*operator),
            TermKind::Compare(comparison, ..) => Operation::Compare(*comparison),
            TermKind::Range(..) => Operation::Range,
            TermKind::Index(..) => Operation::Index,
            TermKind::Slice { start, end, .. } => Operation::Slice {
                has_start: start.is_some(),
                has_end: end.is_some(),
            },
            TermKind::Builtin(builtin, _) => Operation::Builtin(*builtin),
            TermKind::Matches(_, regex) => Operation::matches(regex),
            TermKind::Template(pieces) => return Some(self.template(pieces)),
        };
        let operands = self.values(term.children());
        Some(self.apply(operation, &operands, &term.ty))
    }

    fn values(&mut self, terms: impl IntoIterator<Item = &'s Term>) -> Vec<Symbol> {
        terms.into_iter().map(|term| self.value(term)).collect()
    }

    /// Recursion is unfolded only so far. A deeper call has an unknown result.
    fn call(&mut self, id: HelperId, arguments: Vec<Symbol>) -> Option<Symbol> {
        let depth = self.calls.iter().filter(|active| **active == id).count();
        if depth == MAX_UNFOLDING {
            return None;
        }
        let callers = (depth > 0).then(|| self.locals.clone());
        let helper = &self.spec.helpers[id.0];
        for (parameter, argument) in helper.parameters.iter().zip(arguments) {
            self.assign(*parameter, argument);
        }
        self.calls.push(id);
        let result = self.value(&helper.body);
        self.calls.pop();
        if let Some(locals) = callers {
            self.locals = locals;
        }
        Some(result)
    }

    /// `and` goes on to its right side after true, `or` after false.
    fn connective(&mut self, left: &'s Term, right: &'s Term, goes_on_after: bool) -> Symbol {
        let first = self.truth(left);
        let goes_on = self.formula.has_truth(first, goes_on_after);
        if goes_on == FALSE {
            return self.bool(first);
        }
        let second = self.guarded(goes_on, |this| this.truth(right));
        let result = if goes_on_after {
            self.formula.and(first, second)
        } else {
            self.formula.or(first, second)
        };
        self.bool(result)
    }

    fn conditional(&mut self, condition: &'s Term, then: &'s Term, otherwise: &'s Term) -> Symbol {
        match self.truth(condition) {
            TRUE => self.value(then),
            FALSE => self.value(otherwise),
            holds => {
                let fails = self.formula.not(holds);
                let then = self.guarded(holds, |this| this.value(then));
                let otherwise = self.guarded(fails, |this| this.value(otherwise));
                self.choose(holds, &then, &otherwise)
            }
        }
    }

    fn collect(
        &mut self,
        element: &'s Term,
        clauses: &'s [Clause],
        present: Expr,
        items: &mut Vec<Item>,
    ) -> Option<()> {
        if self.is_exhausted() {
            return None;
        }
        let mut go_on_if = |this: &mut Self, condition: Expr, rest: &'s [Clause]| match this
            .formula
            .and(present, condition)
        {
            FALSE => Some(()),
            both => this.guarded(condition, |this| this.collect(element, rest, both, items)),
        };
        match clauses.split_first() {
            None => {
                let value = self.value(element);
                items.push(Item { present, value });
            }
            Some((Clause::If(condition), rest)) => {
                let holds = self.truth(condition);
                go_on_if(self, holds, rest)?;
            }
            Some((Clause::For(local, source), rest)) => {
                let source = self.value(source);
                for item in self.items_or_seeds(&source)? {
                    self.assign(*local, item.value);
                    go_on_if(self, item.present, rest)?;
                }
            }
        }
        Some(())
    }

    fn template(&mut self, pieces: &'s [Piece]) -> Symbol {
        let mut text = Symbol::from("");
        for piece in pieces {
            let next = match piece {
                Piece::Text(literal) => literal.as_str().into(),
                Piece::Hole(term, format) => {
                    let value = self.value(term);
                    self.apply(Operation::Format(*format), &[value], &Type::Text)
                }
            };
            text = self.apply(Operation::ADD, &[text, next], &Type::Text);
        }
        text
    }
}

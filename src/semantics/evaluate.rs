//! Evaluates terms, within a limit of steps.

use super::cost::{effort, printing};
use super::{Fault, MAX_CALL_DEPTH, Memory, Probe};
use crate::diagnostic::Span;
use crate::ir::{
    self, Builtin, Clause, Comparison, Helper, List, MAX_WEIGHT, Piece, Term, TermKind, Undefined,
    Value,
};

pub struct Evaluator<'e, P> {
    pub helpers: &'e [Helper],
    pub memory: &'e mut Memory,
    pub probe: &'e mut P,
}

impl<P: Probe> Evaluator<'_, P> {
    pub fn value(&mut self, term: &Term) -> Result<Value, Fault> {
        self.memory.charge(1, term.span)?;
        let fault = Fault::at(term.span);
        let result = match &term.kind {
            TermKind::Literal(value) => return Ok(value.clone()),
            TermKind::All(_) | TermKind::Current(_) | TermKind::Merged(_)
                if !self.memory.has_input() =>
            {
                return Err(fault(Undefined::NotConstant));
            }
            TermKind::All(variable) => {
                return Ok(Value::List(self.memory.history(*variable).clone()));
            }
            TermKind::Current(variable) => self
                .memory
                .history(*variable)
                .last()
                .cloned()
                .ok_or_else(|| fault(Undefined::IllTyped))?,
            TermKind::Local(local) => self
                .memory
                .local(*local)
                .cloned()
                .ok_or_else(|| fault(Undefined::NotConstant))?,
            TermKind::Merged(variables) => {
                self.memory.charge(self.memory.order().len(), term.span)?;
                self.memory.merged(variables)
            }
            TermKind::Not(inner) => (!self.truth(inner)?).into(),
            TermKind::And(left, right) => (self.truth(left)? && self.truth(right)?).into(),
            TermKind::Or(left, right) => (self.truth(left)? || self.truth(right)?).into(),
            TermKind::If {
                condition,
                then,
                otherwise,
            } => {
                let side = if self.truth(condition)? {
                    then
                } else {
                    otherwise
                };
                self.value(side)?
            }
            TermKind::List(items) => Value::from(self.values(items)?).bounded().map_err(fault)?,
            TermKind::Comprehension { element, clauses } => {
                let mut items = Vec::new();
                self.collect(element, clauses, &mut items, &mut 0)?;
                items.into()
            }
            TermKind::Template(pieces) => self.template(pieces, term.span)?,
            TermKind::Slice { of, start, end } => self.slice(of, [start, end], term.span)?,
            TermKind::Helper(id, arguments) => {
                let arguments = self.values(arguments)?;
                self.call(&self.helpers[id.0], arguments, term.span)?
            }
            TermKind::Compare(Comparison::In | Comparison::NotIn, item, range)
                if matches!(range.kind, TermKind::Range(..)) =>
            {
                let mut operands = vec![self.value(item)?];
                for bound in range.children() {
                    operands.push(self.value(bound)?);
                }
                return self.apply(term, &operands);
            }
            TermKind::Widen(inner) | TermKind::Negate(inner) | TermKind::Matches(inner, _) => {
                let operands = [self.value(inner)?];
                return self.apply(term, &operands);
            }
            TermKind::Arithmetic(_, left, right)
            | TermKind::Compare(_, left, right)
            | TermKind::Range(left, right)
            | TermKind::Index(left, right) => {
                let operands = [self.value(left)?, self.value(right)?];
                return self.apply(term, &operands);
            }
            TermKind::Builtin(_, arguments) => {
                return match arguments.as_slice() {
                    [only] => self
                        .value(only)
                        .and_then(|operand| self.apply(term, &[operand])),
                    _ => self
                        .values(arguments)
                        .and_then(|operands| self.apply(term, &operands)),
                };
            }
        };
        self.probe.evaluated(term, &[], &result);
        Ok(result)
    }

    pub fn truth(&mut self, term: &Term) -> Result<bool, Fault> {
        self.value(term)?.bool().map_err(Fault::at(term.span))
    }

    /// The elements of a list, or the characters of a text.
    pub fn items(&mut self, term: &Term) -> Result<List, Fault> {
        let value = self.value(term)?;
        if let Value::Text(text) = &value {
            self.memory.charge(text.len(), term.span)?;
        }
        value.items().map_err(Fault::at(term.span))
    }

    fn values(&mut self, terms: &[Term]) -> Result<Vec<Value>, Fault> {
        terms.iter().map(|term| self.value(term)).collect()
    }

    /// Shallow binding: a call's frame is what its parameters held before, which it puts back. So a
    /// local is found in one step, and a helper may call itself.
    fn call(&mut self, helper: &Helper, arguments: Vec<Value>, span: Span) -> Result<Value, Fault> {
        if self.memory.depth == MAX_CALL_DEPTH {
            return Err(Fault::at(span)(Undefined::TooDeep(MAX_CALL_DEPTH)));
        }
        let frame: Vec<_> = (helper.parameters.iter().zip(arguments))
            .map(|(parameter, argument)| self.memory.rebind(*parameter, Some(argument)))
            .collect();
        self.memory.depth += 1;
        let result = self.value(&helper.body);
        self.memory.depth -= 1;
        for (parameter, before) in helper.parameters.iter().zip(frame) {
            self.memory.rebind(*parameter, before);
        }
        result
    }

    /// Applies a strict operation. `x in a..b` has three operands, as the list is never built.
    fn apply(&mut self, term: &Term, operands: &[Value]) -> Result<Value, Fault> {
        self.probe.applying(term, operands);
        let result = match (&term.kind, operands) {
            (TermKind::Builtin(builtin, arguments), _) => match (builtin, &arguments[0].kind) {
                (
                    Builtin::Sum | Builtin::Product | Builtin::Min | Builtin::Max,
                    TermKind::All(variable),
                ) => self.memory.fold(*builtin, *variable, term)?,
                _ => self.memory.builtin(*builtin, term, operands)?,
            },
            _ => self
                .memory
                .charged(term, operands, |_| operate(&term.kind, operands))?,
        };
        self.probe.evaluated(term, operands, &result);
        Ok(result)
    }

    fn collect(
        &mut self,
        element: &Term,
        clauses: &[Clause],
        items: &mut Vec<Value>,
        weight: &mut usize,
    ) -> Result<(), Fault> {
        match clauses.split_first() {
            None => {
                let item = self.value(element)?;
                *weight += item.weight();
                if *weight > MAX_WEIGHT {
                    return Err(Fault {
                        span: element.span,
                        cause: Undefined::TooLong,
                    });
                }
                items.push(item);
            }
            Some((Clause::If(condition), rest)) => {
                if self.truth(condition)? {
                    self.collect(element, rest, items, weight)?;
                }
            }
            Some((Clause::For(local, source), rest)) => {
                let source = self.items(source)?;
                // A caller may be in the middle of this very comprehension.
                let before = self.memory.rebind(*local, None);
                let collected = source.iter().try_for_each(|item| {
                    self.memory.bind(*local, item.clone());
                    self.collect(element, rest, items, weight)
                });
                self.memory.rebind(*local, before);
                collected?;
            }
        }
        Ok(())
    }

    fn template(&mut self, pieces: &[Piece], span: Span) -> Result<Value, Fault> {
        let mut text = String::new();
        for piece in pieces {
            match piece {
                Piece::Text(literal) => text.push_str(literal),
                Piece::Hole(term, format) => {
                    let value = self.value(term)?;
                    self.memory.charge(printing(&value) + format.width, span)?;
                    self.probe.formatted(term, &value, *format);
                    text.push_str(&format.apply(&value));
                }
            }
            if text.len() > MAX_WEIGHT {
                return Err(Fault {
                    span,
                    cause: Undefined::TooLong,
                });
            }
        }
        self.memory.charge(text.len() / 8, span)?;
        Ok(text.into())
    }

    fn slice(
        &mut self,
        of: &Term,
        bounds: [&Option<Box<Term>>; 2],
        span: Span,
    ) -> Result<Value, Fault> {
        let of = self.value(of)?;
        let mut ends = [None, None];
        for (end, bound) in ends.iter_mut().zip(bounds) {
            if let Some(bound) = bound {
                *end = Some(self.value(bound)?.int().map_err(Fault::at(span))?.clone());
            }
        }
        let result = ir::slice(&of, ends[0].as_ref(), ends[1].as_ref()).map_err(Fault::at(span))?;
        let looked_at = if matches!(of, Value::Text(_)) {
            &of
        } else {
            &result
        };
        self.memory.charge(effort(looked_at), span)?;
        Ok(result)
    }
}

fn operate(kind: &TermKind, operands: &[Value]) -> Result<Value, Undefined> {
    match (kind, operands) {
        (TermKind::Arithmetic(operator, ..), [left, right]) => operator.apply(left, right),
        (TermKind::Compare(comparison, ..), [left, right]) => {
            Ok(comparison.holds(left, right).into())
        }
        (TermKind::Compare(comparison, ..), [item, low, high]) => {
            Ok(((low <= item && item <= high) == (*comparison == Comparison::In)).into())
        }
        (TermKind::Range(..), [low, high]) => ir::range(low.int()?, high.int()?),
        (TermKind::Index(..), [of, index]) => ir::element(of, index.int()?),
        (TermKind::Widen(_), [value]) => Ok(value.widened()),
        (TermKind::Negate(_), [value]) => ir::negate(value),
        (TermKind::Matches(_, regex), [text]) => Ok(regex.matches(text.text()?).into()),
        _ => Err(Undefined::IllTyped),
    }
}

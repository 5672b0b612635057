//! Evaluates terms, within a limit of steps.

use super::{Fault, Probe};
use crate::diagnostic::Span;
use crate::ir::{
    self, Arithmetic, Builtin, Clause, Comparison, List, LocalId, MAX_WEIGHT, Piece, Spec, Term,
    TermKind, Undefined, Value, VariableId,
};

/// The most steps between two reads. A step is one term, or one element that it handles.
pub const MAX_STEPS: u64 = 30_000_000;

/// All that a run remembers.
#[derive(Clone, Debug)]
pub struct Memory {
    histories: Vec<List>,
    /// The variable of each value read, in order.
    order: Vec<VariableId>,
    locals: Vec<Option<Value>>,
    folds: Vec<Fold>,
    pub steps: u64,
    pub step_limit: u64,
}

/// A built-in's result on the first values of a history, so that asking in every round of
/// a loop does not make a run quadratic.
#[derive(Clone, Debug)]
struct Fold {
    of: (Builtin, VariableId),
    length: usize,
    result: Value,
}

impl Memory {
    pub fn new(spec: &Spec) -> Self {
        Self {
            histories: vec![List::default(); spec.variables.len()],
            order: Vec::new(),
            locals: vec![None; spec.locals.len()],
            folds: Vec::new(),
            steps: 0,
            step_limit: MAX_STEPS,
        }
    }

    pub fn history(&self, variable: VariableId) -> &List {
        &self.histories[variable.0]
    }

    /// The variable of each value read, oldest first.
    pub fn order(&self) -> &[VariableId] {
        &self.order
    }

    pub fn local(&self, local: LocalId) -> Option<&Value> {
        self.locals[local.0].as_ref()
    }

    pub fn bind(&mut self, local: LocalId, value: Value) {
        self.locals[local.0] = Some(value);
    }

    pub(super) fn unbind(&mut self, local: LocalId) {
        self.locals[local.0] = None;
    }

    pub(super) fn store(&mut self, variable: VariableId, value: Value) {
        self.histories[variable.0].push(value);
        self.order.push(variable);
    }

    #[inline]
    pub(super) fn charge(&mut self, steps: usize, span: Span) -> Result<(), Fault> {
        self.steps += steps as u64;
        if self.steps > self.step_limit {
            return Err(Fault {
                span,
                cause: Undefined::TooSlow(MAX_STEPS),
            });
        }
        Ok(())
    }

    fn merged(&self, variables: &[VariableId]) -> Value {
        let mut histories: Vec<_> = self
            .histories
            .iter()
            .map(|history| history.iter())
            .collect();
        let chosen = self
            .order
            .iter()
            .filter(|variable| variables.contains(variable));
        chosen
            .filter_map(|variable| histories[variable.0].next().cloned())
            .collect()
    }
}

pub struct Evaluator<'e, P> {
    pub spec: &'e Spec,
    pub memory: &'e mut Memory,
    pub probe: &'e mut P,
}

impl<P: Probe> Evaluator<'_, P> {
    pub fn value(&mut self, term: &Term) -> Result<Value, Fault> {
        self.memory.charge(1, term.span)?;
        let fault = Fault::at(term.span);
        let result = match &term.kind {
            TermKind::Literal(value) => return Ok(value.clone()),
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
                .ok_or_else(|| fault(Undefined::IllTyped))?,
            TermKind::Merged(variables) => {
                self.memory.charge(self.memory.order.len(), term.span)?;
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
                let helper = &self.spec.helpers[id.0];
                // All arguments first: one of them may call the same helper.
                for (parameter, argument) in helper.parameters.iter().zip(self.values(arguments)?) {
                    self.memory.bind(*parameter, argument);
                }
                let result = self.value(&helper.body)?;
                // A parameter that still held a history would make the next read copy it.
                helper
                    .parameters
                    .iter()
                    .for_each(|parameter| self.memory.unbind(*parameter));
                result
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

    /// Applies a strict operation. `x in a..b` has three operands, as the list is never built.
    fn apply(&mut self, term: &Term, operands: &[Value]) -> Result<Value, Fault> {
        self.probe.applying(term, operands);
        let result = match (&term.kind, operands) {
            (TermKind::Builtin(builtin, arguments), _) => match (builtin, &arguments[0].kind) {
                (
                    Builtin::Sum | Builtin::Product | Builtin::Min | Builtin::Max,
                    TermKind::All(variable),
                ) => self.fold(*builtin, *variable, term)?,
                _ => self.charged(term, operands, || builtin.apply(operands, &term.ty))?,
            },
            _ => self.charged(term, operands, || operate(&term.kind, operands))?,
        };
        self.probe.evaluated(term, operands, &result);
        Ok(result)
    }

    fn charged(
        &mut self,
        term: &Term,
        operands: &[Value],
        compute: impl FnOnce() -> Result<Value, Undefined>,
    ) -> Result<Value, Fault> {
        // A search meets many long ranges, and must not pay for building them.
        if self
            .memory
            .steps
            .saturating_add(foreseen(&term.kind, operands))
            > self.memory.step_limit
        {
            return Err(Fault {
                span: term.span,
                cause: Undefined::TooSlow(MAX_STEPS),
            });
        }
        let result = compute().map_err(Fault::at(term.span))?;
        self.memory
            .charge(cost(&term.kind, operands, &result), term.span)?;
        Ok(result)
    }

    fn fold(
        &mut self,
        builtin: Builtin,
        variable: VariableId,
        term: &Term,
    ) -> Result<Value, Fault> {
        let of = (builtin, variable);
        let folds = &mut self.memory.folds;
        let known = folds
            .iter()
            .position(|fold| fold.of == of)
            .map(|at| folds.swap_remove(at));
        let history = self.memory.history(variable);
        let length = history.len();
        let result = match known {
            Some(known) if known.length == length => known.result,
            _ => {
                let rest = history[known.as_ref().map_or(0, |known| known.length)..]
                    .iter()
                    .cloned();
                let operands = [known
                    .map(|known| known.result)
                    .into_iter()
                    .chain(rest)
                    .collect()];
                self.charged(term, &operands, || builtin.apply(&operands, &term.ty))?
            }
        };
        self.memory.folds.push(Fold {
            of,
            length,
            result: result.clone(),
        });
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
                for item in self.items(source)?.iter() {
                    self.memory.bind(*local, item.clone());
                    self.collect(element, rest, items, weight)?;
                }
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
                    self.memory.charge(effort(&value) + format.width, span)?;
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

/// The least steps of an operation whose result can be far larger than its operands. A
/// result past the limits of size is refused at no cost, with a better reason.
fn foreseen(kind: &TermKind, operands: &[Value]) -> u64 {
    let (size, limit, steps): (i64, _, fn(u64) -> u64) = match (kind, operands) {
        (TermKind::Range(..), [Value::Int(low), Value::Int(high)]) => {
            ((high - low).saturated(), MAX_WEIGHT as u64, |length| {
                length / 2
            })
        }
        (
            TermKind::Arithmetic(Arithmetic::Multiply, ..),
            [Value::Text(text), Value::Int(times)],
        ) => (
            times.saturated().saturating_mul(text.len() as i64),
            MAX_WEIGHT as u64,
            |length| length / 8,
        ),
        (TermKind::Arithmetic(Arithmetic::Power, ..), [Value::Int(base), Value::Int(exponent)]) => {
            (
                exponent.saturated().saturating_mul(base.bits() as i64 - 1),
                ir::MAX_INT_BITS,
                |bits| (bits / 128).pow(2),
            )
        }
        _ => return 0,
    };
    u64::try_from(size)
        .ok()
        .filter(|size| *size < limit)
        .map_or(0, steps)
}

/// The steps that an operation takes beyond its own one.
fn cost(kind: &TermKind, operands: &[Value], result: &Value) -> usize {
    match (kind, operands) {
        (TermKind::Builtin(Builtin::Len, _) | TermKind::Index(..), [Value::List(_), ..]) => 0,
        (TermKind::Compare(Comparison::Equal | Comparison::NotEqual, ..), [left, right]) => {
            effort(left).min(effort(right))
        }
        (TermKind::Arithmetic(Arithmetic::Add | Arithmetic::Subtract, ..), [Value::Int(_), _]) => {
            result.weight() - 1
        }
        (TermKind::Builtin(Builtin::Sorted, _), _) => {
            effort(result) * (1 + result.weight().ilog2() as usize / 2)
        }
        _ => operands.iter().map(effort).sum::<usize>() + effort(result),
    }
}

/// The steps to work on a value; arithmetic on long numbers is quadratic.
pub(super) fn effort(value: &Value) -> usize {
    let weight = value.weight();
    match value {
        Value::Int(_) => weight - 1 + weight * weight / 4,
        Value::Real(_) => 4 * weight * weight,
        Value::Bool(_) => 0,
        Value::Text(_) => 1 + weight / 8,
        Value::List(list) => match list.first() {
            Some(Value::Real(_)) => 8 * weight,
            _ => 1 + weight / 2,
        },
    }
}

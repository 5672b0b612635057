//! Applies an operation as exactly as its operands allow.

use std::hash::{Hash, Hasher};

use super::{Executor, Mode, Symbol, to_int};
use crate::ir::{self, Arithmetic, Builtin, Comparison, Format, Regex, Type, Undefined, Value};
use crate::search::solve::formula::{Expr, FALSE, Interval, TRUE};
use crate::semantics::{apply_within, long_numbers, surplus};

/// The most combinations of operands that are computed one by one.
const MAX_CASES: usize = 128;

/// The steps of the machine that count as one here, and the most for one operation.
const MACHINE_STEPS: u64 = 16;
const MAX_MACHINE_STEPS: u64 = 2_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operation<'s> {
    Widen,
    Negate,
    Arithmetic(Arithmetic),
    Compare(Comparison),
    Range,
    Index,
    Slice { has_start: bool, has_end: bool },
    Builtin(Builtin),
    Matches(Pattern<'s>),
    Format(Format),
}

/// A regular expression that equals another of the same spelling.
#[derive(Clone, Copy, Debug)]
pub struct Pattern<'s>(&'s Regex);

impl<'s> Executor<'s> {
    pub fn apply(&mut self, operation: Operation<'s>, operands: &[Symbol], ty: &Type) -> Symbol {
        self.charge(1);
        let known: Option<Vec<_>> = operands.iter().map(|each| each.known().cloned()).collect();
        let result = match known {
            Some(values) => self.computed(operation, &values, ty, TRUE),
            None => (self.exactly(operation, operands, ty))
                .or_else(|| self.by_cases(operation, operands, ty))
                .or_else(|| self.on_seeds(operation, operands, ty)),
        };
        result.unwrap_or_else(|| self.uninterpreted(operation, operands, ty))
    }

    /// The symbol's value on the seeds, to which it is then pinned. Never when proving.
    pub(super) fn seed_of(&mut self, symbol: &Symbol) -> Option<Value> {
        if self.mode == Mode::Abstract {
            return None;
        }
        let value = symbol.value(self.formula.seeds())?;
        let stays = self.equal(symbol, &Symbol::Known(value.clone()));
        self.pin(stays);
        Some(value)
    }

    /// The result for operands that have these values if `case` holds.
    fn computed(
        &mut self,
        operation: Operation,
        values: &[Value],
        ty: &Type,
        case: Expr,
    ) -> Option<Symbol> {
        if self.is_exhausted() {
            return None;
        }
        let mut steps = 0;
        let result = operation.compute(values, ty, &mut steps);
        for value in values.iter().chain(&result) {
            steps += value.weight() as u64 + long_numbers(value);
        }
        self.charge((steps / MACHINE_STEPS) as usize);
        match result {
            Ok(value) => return Some(Symbol::Known(value)),
            Err(cause) if cause.is_limit() || cause == Undefined::IllTyped => self.charge(10_000),
            Err(_) => self.guarded(case, |this| this.require(FALSE)),
        }
        None
    }

    fn exactly(&mut self, operation: Operation, operands: &[Symbol], ty: &Type) -> Option<Symbol> {
        if self.is_exhausted() {
            return None;
        }
        match (operation, operands) {
            (Operation::Compare(comparison), [left, right]) => {
                let holds = self.comparison(comparison, left, right)?;
                Some(self.bool(holds))
            }
            _ => (self.on_numbers(operation, operands))
                .or_else(|| self.on_lists(operation, operands, ty)),
        }
    }

    pub(super) fn by_cases(
        &mut self,
        operation: Operation,
        operands: &[Symbol],
        ty: &Type,
    ) -> Option<Symbol> {
        let mut combinations = vec![(TRUE, Vec::new())];
        for operand in operands {
            let cases = self.cases(operand, MAX_CASES / combinations.len().max(1))?;
            let mut longer = Vec::new();
            for (so_far, values) in &combinations {
                for (case, value) in &cases {
                    let values = [values, std::slice::from_ref(value)].concat();
                    longer.push((self.formula.and(*so_far, *case), values));
                }
            }
            combinations = longer;
        }
        let mut result = None;
        for (case, values) in combinations {
            let value = self.computed(operation, &values, ty, case);
            let value = value.unwrap_or_else(|| self.anything(ty, Interval::ALL));
            result = Some(match result {
                Some(others) => self.choose(case, &value, &others),
                None => value,
            });
        }
        result
    }

    /// Each value that the symbol can have and when it does, if there are few.
    pub(super) fn cases(&mut self, symbol: &Symbol, most: usize) -> Option<Vec<(Expr, Value)>> {
        match *symbol {
            Symbol::Known(ref value) => Some(vec![(TRUE, value.clone())]),
            Symbol::Choice(ref cases) if cases.len() <= most => Some(cases.to_vec()),
            Symbol::Bool(holds) if most >= 2 => Some(vec![
                (holds, true.into()),
                (self.formula.not(holds), false.into()),
            ]),
            Symbol::Int(expr) => {
                let range = self.formula.range(expr);
                let case = |value| {
                    let constant = self.formula.constant(value);
                    (self.formula.equal(expr, constant), to_int(value).into())
                };
                (range.is_bounded() && range.high - range.low < most as i128)
                    .then(|| (range.low..=range.high).map(case).collect())
            }
            _ => None,
        }
    }

    fn on_seeds(&mut self, operation: Operation, operands: &[Symbol], ty: &Type) -> Option<Symbol> {
        let values = operands.iter().map(|operand| self.seed_of(operand));
        let values: Vec<_> = values.collect::<Option<_>>()?;
        self.computed(operation, &values, ty, FALSE)
    }

    pub(super) fn uninterpreted(
        &mut self,
        operation: Operation<'s>,
        operands: &[Symbol],
        ty: &Type,
    ) -> Symbol {
        let key = (operation, operands.to_vec());
        // The sum of `[]` is an int or a real as its place demands, so known operands differ.
        if operands.iter().all(|operand| operand.known().is_some()) {
            return self.anything(ty, Interval::ALL);
        }
        let hashed: usize = operands
            .iter()
            .filter_map(Symbol::known)
            .map(Value::weight)
            .sum();
        self.charge((surplus(hashed as u64) / MACHINE_STEPS) as usize);
        if let Some(known) = self.uninterpreted.get(&key) {
            return known.clone();
        }
        let elements = self.element_bounds(&operands[0]);
        let result = match operation {
            Operation::Builtin(Builtin::Reversed | Builtin::Sorted) => {
                let length = self.length(&operands[0]);
                self.opaque(length, elements)
            }
            _ => self.anything(ty, operation.bounds(elements)),
        };
        self.uninterpreted.insert(key, result.clone());
        result
    }
}

impl<'s> Operation<'s> {
    pub const ADD: Self = Self::Arithmetic(Arithmetic::Add);

    pub fn matches(regex: &'s Regex) -> Self {
        Self::Matches(Pattern(regex))
    }

    fn compute(self, values: &[Value], ty: &Type, steps: &mut u64) -> Result<Value, Undefined> {
        match (self, values) {
            (Self::Widen, [value]) => Ok(value.widened()),
            (Self::Negate, [value]) => ir::negate(value),
            (Self::Arithmetic(operator), [a, b]) => operator.apply(a, b),
            (Self::Compare(comparison), [a, b]) => Ok(comparison.holds(a, b).into()),
            (Self::Range, [low, high]) => ir::range(low.int()?, high.int()?),
            (Self::Index, [of, index]) => ir::element(of, index.int()?),
            (Self::Slice { has_start, has_end }, [of, ends @ ..]) => {
                let start = ends.first().filter(|_| has_start).map(Value::int);
                let end = ends.last().filter(|_| has_end).map(Value::int);
                ir::slice(of, start.transpose()?, end.transpose()?)
            }
            (Self::Builtin(builtin), _) => {
                apply_within(builtin, values, ty, steps, MAX_MACHINE_STEPS)
            }
            (Self::Matches(pattern), [text]) => Ok(pattern.0.matches(text.text()?).into()),
            (Self::Format(format), [value]) => Ok(format.apply(value).into()),
            _ => Err(Undefined::IllTyped),
        }
    }

    /// Holds an int result, or the result's elements, given those of the first operand.
    fn bounds(self, elements: Interval) -> Interval {
        match self {
            Self::Index | Self::Slice { .. } => elements,
            Self::Builtin(builtin) => builtin.bounds([elements]),
            _ => Interval::ALL,
        }
    }
}

impl PartialEq for Pattern<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.0.source() == other.0.source()
    }
}

impl Eq for Pattern<'_> {}

impl Hash for Pattern<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.source().hash(state);
    }
}

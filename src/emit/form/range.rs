//! Bounds on integers, so that a printer can use a native operator where it means the same.

use num_traits::ToPrimitive;

use super::term::{as_local, mirrored};
use crate::ir::{
    Arithmetic, Builtin, Clause, Comparison, HelperId, LocalId, Set, Spec, Statement,
    StatementKind, Term, TermKind, Type, Value,
};

/// Both ends are included, and the extremes of `i128` stand for no bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Interval {
    pub low: i128,
    pub high: i128,
}

/// What is known of the ints in each local, variable and helper, or in their elements.
#[derive(Clone, Debug)]
pub struct Ranges {
    locals: Vec<Interval>,
    variables: Vec<Interval>,
    helpers: Vec<Interval>,
}

impl Ranges {
    /// Each round builds on what the last has proved, so stopping early loses only precision.
    const ROUNDS: usize = 8;

    pub fn new(spec: &Spec) -> Self {
        (0..Self::ROUNDS).fold(Self::filled(spec, Interval::ANY), |known, _| {
            known.refined(spec)
        })
    }

    fn filled(spec: &Spec, interval: Interval) -> Self {
        Self {
            locals: vec![interval; spec.locals.len()],
            variables: vec![interval; spec.variables.len()],
            helpers: vec![interval; spec.helpers.len()],
        }
    }

    fn refined(&self, spec: &Spec) -> Self {
        let mut next = Self::filled(spec, Interval::NONE);
        let mut admit = |local: LocalId, interval| {
            next.locals[local.0] = next.locals[local.0].join(interval);
        };
        Statement::walk(&spec.body, &mut |statement| match &statement.kind {
            StatementKind::Assign { local, value: term }
            | StatementKind::For {
                local, items: term, ..
            } => admit(*local, self.of(term)),
            StatementKind::Read(read) => {
                for field in &read.fields {
                    let interval = self.of_set(&field.set);
                    admit(field.local, interval);
                    let variable = &mut next.variables[field.variable.0];
                    *variable = variable.join(interval);
                }
            }
            _ => {}
        });
        spec.walk_terms(&mut |term| match &term.kind {
            TermKind::Comprehension { clauses, .. } => {
                for clause in clauses {
                    if let Clause::For(local, items) = clause {
                        admit(*local, self.of(items));
                    }
                }
            }
            TermKind::Helper(helper, arguments) => {
                for (local, argument) in spec.helpers[helper.0].parameters.iter().zip(arguments) {
                    admit(*local, self.of(argument));
                }
            }
            _ => {}
        });
        next.helpers = spec
            .helpers
            .iter()
            .map(|helper| self.of(&helper.body))
            .collect();
        for interval in next
            .locals
            .iter_mut()
            .filter(|interval| **interval == Interval::NONE)
        {
            *interval = Interval::ANY;
        }
        next
    }

    pub(super) fn add(&mut self, interval: Interval) {
        self.locals.push(interval);
    }

    pub(super) fn add_helper(&mut self, interval: Interval) -> HelperId {
        self.helpers.push(interval);
        HelperId(self.helpers.len() - 1)
    }

    /// What is known where the condition holds. It learns only about locals that are `fixed`.
    pub fn assuming(mut self, condition: &Term, fixed: &impl Fn(LocalId) -> bool) -> Self {
        match &condition.kind {
            TermKind::And(left, right) => self.assuming(left, fixed).assuming(right, fixed),
            TermKind::Compare(comparison, left, right) if left.ty == Type::Int => {
                let readings = [
                    (left, *comparison, right),
                    (right, mirrored(*comparison), left),
                ];
                for (subject, comparison, bound) in readings {
                    if let Some(local) = as_local(subject).filter(|local| fixed(*local)) {
                        self.locals[local.0] =
                            self.locals[local.0].narrowed(comparison, self.of(bound));
                    }
                }
                self
            }
            _ => self,
        }
    }

    fn of_set(&self, set: &Set) -> Interval {
        match set {
            Set::Int { low, high } => Interval {
                low: low.as_ref().map_or(i128::MIN, |low| self.of(low).low),
                high: high.as_ref().map_or(i128::MAX, |high| self.of(high).high),
            },
            Set::OneOf(list) => self.of(list),
            Set::List { element, .. } => self.of_set(element),
            _ => Interval::ANY,
        }
    }

    /// Bounds on an int, or on each int in a list, wherever the term has a value.
    pub fn of(&self, term: &Term) -> Interval {
        if !holds_ints(&term.ty) {
            return Interval::ANY;
        }
        match &term.kind {
            TermKind::Literal(Value::Int(int)) => {
                (int.to_big().to_i128()).map_or(Interval::ANY, |value| Interval::new(value, value))
            }
            TermKind::Current(variable) | TermKind::All(variable) => self.variables[variable.0],
            TermKind::Merged(variables) => {
                Interval::hull(variables.iter().map(|variable| self.variables[variable.0]))
            }
            TermKind::Local(local) => self.locals[local.0],
            TermKind::Helper(helper, _) => self.helpers[helper.0],
            TermKind::Negate(inner) => self.of(inner).negated(),
            TermKind::Arithmetic(operator, left, right) if term.ty == Type::Int => {
                self.of(left).apply(*operator, self.of(right))
            }
            TermKind::Arithmetic(_, a, b)
            | TermKind::If {
                then: a,
                otherwise: b,
                ..
            } => self.of(a).join(self.of(b)),
            TermKind::Range(low, high) => {
                let low = self.of(low).low;
                Interval::new(low, self.of(high).high.max(low))
            }
            TermKind::List(items) => Interval::hull(items.iter().map(|item| self.of(item))),
            TermKind::Comprehension { element: inner, .. }
            | TermKind::Index(inner, _)
            | TermKind::Slice { of: inner, .. } => self.of(inner),
            TermKind::Builtin(builtin, arguments) => self.of_call(*builtin, arguments),
            _ => Interval::ANY,
        }
    }

    fn of_call(&self, builtin: Builtin, arguments: &[Term]) -> Interval {
        let first = self.of(&arguments[0]);
        match builtin {
            Builtin::Len | Builtin::Count | Builtin::Gcd | Builtin::Ord => Interval::NATURAL,
            Builtin::Find => Interval::new(-1, i128::MAX),
            Builtin::Digits => Interval::new(0, 9),
            Builtin::Abs => Interval::new(0, first.magnitude()),
            Builtin::Min
            | Builtin::Max
            | Builtin::Sorted
            | Builtin::Distinct
            | Builtin::Reversed => first,
            Builtin::Sum | Builtin::Product | Builtin::Rem if first.is_natural() => {
                Interval::NATURAL
            }
            Builtin::Quot if first.is_natural() && self.of(&arguments[1]).is_natural() => {
                Interval::new(0, first.high)
            }
            _ => Interval::ANY,
        }
    }
}

fn holds_ints(ty: &Type) -> bool {
    match ty {
        Type::List(element) => holds_ints(element),
        other => *other == Type::Int,
    }
}

impl Interval {
    pub const ANY: Self = Self::new(i128::MIN, i128::MAX);
    pub const NATURAL: Self = Self::new(0, i128::MAX);
    const NONE: Self = Self::new(i128::MAX, i128::MIN);

    pub const fn new(low: i128, high: i128) -> Self {
        Self { low, high }
    }

    pub fn is_natural(self) -> bool {
        self.low >= 0
    }

    /// The largest absolute value.
    pub fn magnitude(self) -> i128 {
        self.high.max(self.low.saturating_neg())
    }

    fn join(self, other: Self) -> Self {
        Self::new(self.low.min(other.low), self.high.max(other.high))
    }

    fn hull(intervals: impl Iterator<Item = Self>) -> Self {
        intervals.reduce(Self::join).unwrap_or(Self::ANY)
    }

    /// Raises the lower end, which is the one that decides between operators.
    fn narrowed(self, comparison: Comparison, bound: Self) -> Self {
        let low = match comparison {
            Comparison::Equal | Comparison::GreaterOrEqual => bound.low,
            Comparison::Greater => bound.low.saturating_add(1),
            Comparison::NotEqual if bound == Self::new(self.low, self.low) => {
                self.low.saturating_add(1)
            }
            _ => self.low,
        };
        Self::new(self.low.max(low), self.high.max(low))
    }

    fn negated(self) -> Self {
        Self::new(self.high.saturating_neg(), self.low.saturating_neg())
    }

    fn apply(self, operator: Arithmetic, right: Self) -> Self {
        match operator {
            Arithmetic::Add => Self::new(
                self.low.saturating_add(right.low),
                self.high.saturating_add(right.high),
            ),
            Arithmetic::Subtract => self.apply(Arithmetic::Add, right.negated()),
            Arithmetic::Multiply => {
                let corners = [self.low, self.high]
                    .map(|a| [right.low, right.high].map(|b| a.saturating_mul(b)));
                Self::hull(
                    corners
                        .into_iter()
                        .flatten()
                        .map(|corner| Self::new(corner, corner)),
                )
            }
            Arithmetic::FloorDivide if right.is_natural() => {
                Self::new(self.low.min(0), self.high.max(0))
            }
            Arithmetic::Modulo if right.is_natural() => Self::new(0, right.high.max(1) - 1),
            Arithmetic::Power if self.is_natural() => Self::new(self.low.min(1), i128::MAX),
            _ => Self::ANY,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_result_lies_in_the_interval_of_its_operator() {
        use Arithmetic::{Add, FloorDivide, Modulo, Multiply, Power, Subtract};
        let intervals = [(-4, -2), (-3, 3), (0, 0), (0, 4), (2, 5)];
        for operator in [Add, Subtract, Multiply, FloorDivide, Modulo, Power] {
            for (a, b) in intervals.iter().flat_map(|&a| intervals.map(|b| (a, b))) {
                let interval = |(low, high): (i64, i64)| Interval::new(low.into(), high.into());
                let bounds = interval(a).apply(operator, interval(b));
                for (x, y) in (a.0..=a.1).flat_map(|x| (b.0..=b.1).map(move |y| (x, y))) {
                    if let Ok(Value::Int(result)) = operator.apply(&x.into(), &y.into()) {
                        let within =
                            (bounds.low..=bounds.high).contains(&result.saturated().into());
                        assert!(
                            within,
                            "{x} {} {y} is outside {bounds:?}",
                            operator.symbol()
                        );
                    }
                }
            }
        }
    }
}

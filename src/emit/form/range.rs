//! Interval analysis: bounds on integers, so that a printer can use a native operator where it means the same.

use num_traits::ToPrimitive;

use crate::ir::query::{as_local, mirrored};
use crate::ir::{
    Arithmetic, Clause, Comparison, HelperId, Interval, LocalId, Set, Spec, Statement,
    StatementKind, Term, TermKind, Type, Value,
};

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
        let nothing_known = Self {
            locals: vec![Interval::ALL; spec.locals.len()],
            variables: vec![Interval::ALL; spec.variables.len()],
            helpers: vec![Interval::ALL; spec.helpers.len()],
        };
        (0..Self::ROUNDS).fold(nothing_known, |known, _| known.refined(spec))
    }

    /// Each local and variable gets the hull of all the values that are given to it anywhere.
    fn refined(&self, spec: &Spec) -> Self {
        let mut locals = vec![Vec::new(); spec.locals.len()];
        let mut variables = vec![Vec::new(); spec.variables.len()];
        Statement::walk(&spec.body, &mut |statement| match &statement.kind {
            StatementKind::Assign { local, value: term }
            | StatementKind::For {
                local, items: term, ..
            } => locals[local.0].push(self.of(term)),
            StatementKind::Read(read) => {
                for field in &read.fields {
                    locals[field.local.0].push(self.of_set(&field.set));
                    variables[field.variable.0].push(self.of_set(&field.set));
                }
            }
            StatementKind::Write(_)
            | StatementKind::If { .. }
            | StatementKind::Loop(_)
            | StatementKind::Exit
            | StatementKind::Stop => {}
        });
        spec.walk_terms(&mut |term| {
            if let TermKind::Comprehension { clauses, .. } = &term.kind {
                for clause in clauses {
                    if let Clause::For(local, items) = clause {
                        locals[local.0].push(self.of(items));
                    }
                }
            } else if let TermKind::Helper(helper, arguments) = &term.kind {
                for (local, argument) in spec.helpers[helper.0].parameters.iter().zip(arguments) {
                    locals[local.0].push(self.of(argument));
                }
            }
        });
        Self {
            locals: locals.into_iter().map(hull).collect(),
            variables: variables.into_iter().map(hull).collect(),
            helpers: spec.helpers.iter().map(|it| self.of(&it.body)).collect(),
        }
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
        if let TermKind::And(left, right) = &condition.kind {
            return self.assuming(left, fixed).assuming(right, fixed);
        }
        if let TermKind::Compare(comparison, left, right) = &condition.kind
            && left.ty == Type::Int
        {
            let readings = [
                (left, *comparison, right),
                (right, mirrored(*comparison), left),
            ];
            for (subject, comparison, bound) in readings {
                if let Some(local) = as_local(subject).filter(|local| fixed(*local)) {
                    self.locals[local.0] =
                        narrowed(self.locals[local.0], comparison, self.of(bound));
                }
            }
        }
        self
    }

    fn of_set(&self, set: &Set) -> Interval {
        let of = |end: &Option<Term>| end.as_ref().map_or(Interval::ALL, |end| self.of(end));
        match set {
            Set::Int { low, high } => Interval::new(of(low).low, of(high).high),
            Set::OneOf(list) => self.of(list),
            Set::List { element, .. } => self.of_set(element),
            Set::Real { .. } | Set::Bool | Set::Word | Set::Line | Set::Regex(_) => Interval::ALL,
        }
    }

    /// Bounds on an int, or on each int in a list, wherever the term has a value.
    #[expect(clippy::wildcard_enum_match_arm)] // Of others, nothing is known.
    pub fn of(&self, term: &Term) -> Interval {
        if !holds_ints(&term.ty) {
            return Interval::ALL;
        }
        match &term.kind {
            TermKind::Literal(Value::Int(int)) => {
                (int.to_big().to_i128()).map_or(Interval::ALL, Interval::point)
            }
            TermKind::Current(variable) | TermKind::All(variable) => self.variables[variable.0],
            TermKind::Merged(variables) => {
                hull(variables.iter().map(|variable| self.variables[variable.0]))
            }
            TermKind::Local(local) => self.locals[local.0],
            TermKind::Helper(helper, _) => self.helpers[helper.0],
            TermKind::Negate(inner) => self.of(inner).negated(),
            TermKind::Arithmetic(operator, left, right) if term.ty == Type::Int => {
                applied(*operator, self.of(left), self.of(right))
            }
            TermKind::Arithmetic(_, a, b)
            | TermKind::If {
                then: a,
                otherwise: b,
                ..
            } => self.of(a).hull(self.of(b)),
            TermKind::Range(low, high) => {
                let low = self.of(low).low;
                Interval::new(low, self.of(high).high.max(low))
            }
            TermKind::List(items) => hull(items.iter().map(|item| self.of(item))),
            TermKind::Comprehension { element: inner, .. }
            | TermKind::Index(inner, _)
            | TermKind::Slice { of: inner, .. } => self.of(inner),
            TermKind::Builtin(builtin, arguments) => {
                builtin.bounds(arguments.iter().map(|it| self.of(it)))
            }
            _ => Interval::ALL,
        }
    }
}

fn holds_ints(ty: &Type) -> bool {
    *ty == Type::Int || matches!(ty, Type::List(element) if holds_ints(element))
}

fn hull(intervals: impl IntoIterator<Item = Interval>) -> Interval {
    let all = intervals.into_iter().reduce(Interval::hull);
    all.unwrap_or(Interval::ALL)
}

/// Raises the lower end, which is the one that decides between operators.
fn narrowed(known: Interval, comparison: Comparison, bound: Interval) -> Interval {
    let low = match (comparison, bound.value()) {
        (Comparison::Equal | Comparison::GreaterOrEqual, _) => bound.low,
        (Comparison::Greater, _) => bound.plus(Interval::point(1)).low,
        (Comparison::NotEqual, Some(excluded)) if excluded == known.low => excluded + 1,
        _ => known.low,
    };
    Interval::new(known.low.max(low), known.high.max(low))
}

fn applied(operator: Arithmetic, left: Interval, right: Interval) -> Interval {
    match operator {
        Arithmetic::Add => left.plus(right),
        Arithmetic::Subtract => left.plus(right.negated()),
        Arithmetic::Multiply => left.times(right),
        Arithmetic::FloorDivide => left.quotient(right),
        Arithmetic::Modulo => left.remainder(right),
        Arithmetic::Power if left.is_natural() => Interval::at_least(left.low.min(1)),
        Arithmetic::Power | Arithmetic::Divide => Interval::ALL,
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
                let bounds = applied(operator, interval(a), interval(b));
                for (x, y) in (a.0..=a.1).flat_map(|x| (b.0..=b.1).map(move |y| (x, y))) {
                    if let Ok(Value::Int(result)) = operator.apply(&x.into(), &y.into()) {
                        assert!(
                            bounds.contains(result.saturated().into()),
                            "{x} {} {y} is outside {bounds:?}",
                            operator.symbol()
                        );
                    }
                }
            }
        }
    }
}

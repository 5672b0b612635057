//! The values of terms that are the same for every input, as far as they are cheap to know.

use std::collections::HashMap;

use super::Checker;
use crate::ir::{self, Clause, Helper, LocalId, Piece, Term, TermKind, Value};

/// Steps for one term, and for all terms of a file. Past them a term just counts as unknown.
const STEPS_EACH: usize = 20_000;
const STEPS_IN_ALL: usize = 500_000;

#[derive(Default)]
pub struct Constants {
    locals: HashMap<LocalId, Value>,
    spent: usize,
}

impl Checker<'_> {
    /// `None` if the term depends on the input, is undefined, or takes long to compute.
    pub(super) fn constant(&mut self, term: &Term) -> Option<Value> {
        // Small terms stay known however long the file is.
        let budget = STEPS_IN_ALL
            .saturating_sub(self.constants.spent)
            .clamp(100, STEPS_EACH);
        let mut folder = Folder {
            helpers: &self.spec.helpers,
            lets: &self.constants.locals,
            bound: HashMap::new(),
            steps: budget,
        };
        let value = folder.value(term);
        self.constants.spent += budget - folder.steps;
        value
    }

    pub(super) fn remember_constant(&mut self, local: LocalId, term: &Term) {
        if let Some(value) = self.constant(term) {
            self.constants.locals.insert(local, value);
        }
    }

    /// Whether a list or a text is empty, if that is known.
    pub(super) fn is_empty(&mut self, items: &Term) -> Option<bool> {
        if let TermKind::Range(low, high) = &items.kind {
            return Some(self.constant(low)? > self.constant(high)?);
        }
        Some(self.constant(items)?.items().ok()?.is_empty())
    }
}

struct Folder<'c> {
    helpers: &'c [Helper],
    lets: &'c HashMap<LocalId, Value>,
    /// Parameters and the names of comprehensions; without recursion, each has one value at a time.
    bound: HashMap<LocalId, Value>,
    steps: usize,
}

impl Folder<'_> {
    fn value(&mut self, term: &Term) -> Option<Value> {
        self.spend(1)?;
        let value = self.compute(term)?;
        self.spend(value.weight())?;
        Some(value)
    }

    fn spend(&mut self, steps: usize) -> Option<()> {
        let left = self.steps.checked_sub(steps);
        self.steps = left.unwrap_or(0);
        left.map(drop)
    }

    fn compute(&mut self, term: &Term) -> Option<Value> {
        match &term.kind {
            TermKind::Current(_) | TermKind::All(_) | TermKind::Merged(_) => None,
            TermKind::Literal(value) => Some(value.clone()),
            TermKind::Local(local) => self.bound.get(local).or(self.lets.get(local)).cloned(),
            TermKind::Widen(inner) => Some(self.value(inner)?.widened()),
            TermKind::Negate(inner) => ir::negate(&self.value(inner)?).ok(),
            TermKind::Not(inner) => Some((!self.truth(inner)?).into()),
            TermKind::And(left, right) => Some((self.truth(left)? && self.truth(right)?).into()),
            TermKind::Or(left, right) => Some((self.truth(left)? || self.truth(right)?).into()),
            TermKind::Arithmetic(operator, left, right) => {
                operator.apply(&self.value(left)?, &self.value(right)?).ok()
            }
            TermKind::Compare(operator, left, right) => Some(
                operator
                    .holds(&self.value(left)?, &self.value(right)?)
                    .into(),
            ),
            TermKind::If {
                condition,
                then,
                otherwise,
            } => {
                let chosen = if self.truth(condition)? {
                    then
                } else {
                    otherwise
                };
                self.value(chosen)
            }
            TermKind::Range(low, high) => {
                let (low, high) = (self.int(low)?, self.int(high)?);
                ((&high - &low).saturated() < self.steps as i64)
                    .then(|| ir::range(&low, &high).ok())?
            }
            TermKind::List(items) => self.values(items).map(Value::from),
            TermKind::Comprehension { element, clauses } => {
                let mut elements = Vec::new();
                self.gather(element, clauses, &mut elements)?;
                Some(elements.into())
            }
            TermKind::Index(of, index) => ir::element(&self.value(of)?, &self.int(index)?).ok(),
            TermKind::Slice { of, start, end } => {
                let mut bound = |end: &Option<Box<Term>>| {
                    end.as_ref()
                        .map_or(Some(None), |end| self.int(end).map(Some))
                };
                let (start, end) = (bound(start)?, bound(end)?);
                ir::slice(&self.value(of)?, start.as_ref(), end.as_ref()).ok()
            }
            TermKind::Template(pieces) => {
                let texts = pieces.iter().map(|piece| match piece {
                    Piece::Text(text) => Some(text.clone()),
                    Piece::Hole(term, format) => Some(format.apply(&self.value(term)?)),
                });
                texts.collect::<Option<String>>().map(Value::from)
            }
            TermKind::Builtin(builtin, arguments) => {
                builtin.apply(&self.values(arguments)?, &term.ty).ok()
            }
            TermKind::Helper(helper, arguments) => {
                let (helper, arguments) = (&self.helpers[helper.0], self.values(arguments)?);
                self.bound
                    .extend(helper.parameters.iter().copied().zip(arguments));
                self.value(&helper.body)
            }
            TermKind::Matches(text, regex) => {
                Some(regex.matches(self.value(text)?.text().ok()?).into())
            }
        }
    }

    fn gather(
        &mut self,
        element: &Term,
        clauses: &[Clause],
        elements: &mut Vec<Value>,
    ) -> Option<()> {
        match clauses.split_first() {
            None => elements.push(self.value(element)?),
            Some((Clause::If(condition), rest)) => {
                if self.truth(condition)? {
                    self.gather(element, rest, elements)?;
                }
            }
            Some((Clause::For(local, items), rest)) => {
                for item in self.value(items)?.items().ok()?.iter() {
                    self.bound.insert(*local, item.clone());
                    self.gather(element, rest, elements)?;
                }
            }
        }
        Some(())
    }

    fn values(&mut self, terms: &[Term]) -> Option<Vec<Value>> {
        terms.iter().map(|term| self.value(term)).collect()
    }

    fn truth(&mut self, term: &Term) -> Option<bool> {
        self.value(term)?.bool().ok()
    }

    fn int(&mut self, term: &Term) -> Option<ir::Int> {
        self.value(term)?.int().ok().cloned()
    }
}

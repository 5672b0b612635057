//! Evaluates terms and reads on unknown inputs, giving formulas. Knows nothing of the solver.
//!
//! Each operation is modelled for the operands that it knows, and gives `None` for all others. That
//! is the one fallback: [`Executor::apply`] then takes the result for an unknown value of its type.
#![expect(
    clippy::wildcard_enum_match_arm,
    reason = "whatever is not modelled is unknown"
)]

mod aggregate;
mod compare;
mod list;
mod number;
mod operation;
mod read;
mod symbol;
mod term;

use std::collections::BTreeMap;

use operation::Operation;
pub use read::Wanted;
use rustc_hash::FxHashMap;
pub use symbol::{Item, Symbol};
use symbol::{Opaque, from_int, to_int};

use super::Goal;
use super::formula::{Expr, FALSE, Formula, Interval, TRUE};
use crate::ir::{HelperId, LocalId, Real, Spec, Statement, Type, Value, VariableId};

/// Past this many steps or nodes, every term is taken as unknown.
const MAX_STEPS: usize = 100_000;
const MAX_NODES: usize = 20_000;

/// What becomes of an operation that formulas cannot express.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    /// It keeps the value that it has on the seeds. Runs may be missed, so this is for finding.
    Guided,
    /// It may have any value. Runs may be invented, so this is for proving.
    Abstract,
}

/// What is known at one point of a run.
#[derive(Clone)]
pub struct State {
    pub histories: Vec<Symbol>,
    pub latest: Vec<Option<Symbol>>,
    /// All values in the order of reading, if that is known.
    pub order: Option<Vec<(VariableId, Symbol)>>,
    /// The mutable locals, whose values depend on the way here.
    pub assigned: BTreeMap<LocalId, Symbol>,
    /// What holds on the way here.
    pub assumed: Vec<Expr>,
}

pub struct Executor<'s> {
    pub spec: &'s Spec,
    pub mode: Mode,
    pub formula: Formula,
    pub state: State,
    /// The locals that have one definition.
    locals: Vec<Option<Symbol>>,
    /// The helpers that are being evaluated, the innermost last.
    calls: Vec<HelperId>,
    /// Holds in every run.
    pub facts: Expr,
    /// Holds if all that was replaced by its seed has that value.
    pub pinned: Expr,
    pub goal: Option<Goal>,
    /// Words that a search may put in place of a text's seed.
    pub spare_words: &'s [Value],
    /// Since the last [`Self::settle`]: whether a term met the goal, and whether all had values.
    met: Expr,
    defined: Expr,
    /// Whether the term at hand is evaluated at all.
    guard: Expr,
    pub steps: usize,
    opaques: usize,
    /// Equal operations on equal operands are equal, whatever they compute.
    uninterpreted: FxHashMap<(Operation<'s>, Vec<Symbol>), Symbol>,
    ranks: FxHashMap<Symbol, Expr>,
    known_ranks: BTreeMap<Value, Expr>,
}

impl<'s> Executor<'s> {
    pub fn new(spec: &'s Spec, mode: Mode) -> Self {
        let variables = spec.variables.len();
        Self {
            spec,
            mode,
            formula: Formula::new(),
            state: State {
                histories: vec![Vec::new().into(); variables],
                latest: vec![None; variables],
                order: Some(Vec::new()),
                assigned: BTreeMap::new(),
                assumed: Vec::new(),
            },
            locals: vec![None; spec.locals.len()],
            calls: Vec::new(),
            facts: TRUE,
            pinned: TRUE,
            goal: None,
            spare_words: &[],
            met: FALSE,
            defined: TRUE,
            guard: TRUE,
            steps: 0,
            opaques: 0,
            uninterpreted: FxHashMap::default(),
            ranks: FxHashMap::default(),
            known_ranks: BTreeMap::new(),
        }
    }

    pub fn is_exhausted(&self) -> bool {
        self.steps > MAX_STEPS || self.formula.nodes().len() > MAX_NODES
    }

    pub fn charge(&mut self, steps: usize) {
        self.steps += steps;
    }

    /// Whether a term met the goal since the last call, and whether all terms had values.
    pub fn settle(&mut self) -> (Expr, Expr) {
        (
            std::mem::replace(&mut self.met, FALSE),
            std::mem::replace(&mut self.defined, TRUE),
        )
    }

    pub fn assume(&mut self, condition: Expr) {
        if condition != TRUE {
            self.state.assumed.push(condition);
        }
    }

    pub fn assign(&mut self, local: LocalId, value: Symbol) {
        if self.spec.locals[local.0].mutable {
            self.state.assigned.insert(local, value);
        } else {
            self.locals[local.0] = Some(value);
        }
    }

    fn local(&self, local: LocalId) -> Option<Symbol> {
        let value = self.state.assigned.get(&local);
        value.or(self.locals[local.0].as_ref()).cloned()
    }

    /// Allows for the block having been run any number of times, as far as locals go.
    pub fn forget_assigned_in(&mut self, block: &[Statement]) {
        let spec = self.spec;
        Statement::walk(block, &mut |statement| {
            if let Some(local) = spec.mutated_by(statement) {
                let unknown = self.anything(&spec.locals[local.0].ty, Interval::ALL);
                self.assign(local, unknown);
            }
        });
    }

    pub fn store(&mut self, variable: VariableId, value: Symbol) {
        let last = self.list(vec![Item {
            present: TRUE,
            value: value.clone(),
        }]);
        let history = self.state.histories[variable.0].clone();
        self.state.histories[variable.0] = self.concatenated(&history, &last);
        if let Some(order) = &mut self.state.order {
            order.push((variable, value.clone()));
        }
        self.state.latest[variable.0] = Some(value);
    }

    /// Any value of the type. `bounds` holds it, or its elements, if these are ints.
    pub fn anything(&mut self, ty: &Type, bounds: Interval) -> Symbol {
        match ty {
            Type::Int => {
                let unknown = self.formula.unknown(bounds, None);
                self.int(unknown)
            }
            Type::Bool => Symbol::Bool(self.either()),
            _ => {
                let length = self.formula.unknown(Interval::NATURAL, None);
                self.opaque(length, bounds)
            }
        }
    }

    /// A truth value that nothing determines.
    pub fn either(&mut self) -> Expr {
        self.formula.unknown(Interval::TRUTH, None)
    }

    pub fn int(&self, expr: Expr) -> Symbol {
        let only = self.formula.range(expr).value();
        only.map_or(Symbol::Int(expr), |only| to_int(only).into())
    }

    fn bool(&self, expr: Expr) -> Symbol {
        let only = self.formula.range(expr).value();
        only.map_or(Symbol::Bool(expr), |only| (only == 1).into())
    }

    fn ratio(&self, above: Expr, below: Expr) -> Symbol {
        let only = |expr| self.formula.range(expr).value().map(to_int);
        let known = || Real::ratio(&only(above)?, &only(below)?);
        known().map_or(Symbol::Ratio(above, below), Symbol::from)
    }

    fn list(&self, mut items: Vec<Item>) -> Symbol {
        items.retain(|item| item.present != FALSE);
        let known = |item: &Item| item.value.known().filter(|_| item.present == TRUE).cloned();
        match items.iter().map(known).collect() {
            Some(list) => Symbol::Known(list),
            None => Symbol::List(items.into()),
        }
    }

    fn opaque(&mut self, length: Expr, elements: Interval) -> Symbol {
        self.opaques += 1;
        Symbol::Opaque(Opaque {
            id: self.opaques,
            length,
            elements,
        })
    }

    /// An int, or a truth value as 0 or 1.
    fn expr(&mut self, symbol: &Symbol) -> Option<Expr> {
        match symbol {
            Symbol::Int(expr) | Symbol::Bool(expr) => Some(*expr),
            Symbol::Known(Value::Bool(truth)) => Some(if *truth { TRUE } else { FALSE }),
            Symbol::Known(Value::Int(int)) => {
                Some(self.formula.constant(from_int(int).unwrap_or(i128::MAX)))
            }
            _ => None,
        }
    }

    /// The values that an int can have.
    pub fn bounds(&mut self, symbol: &Symbol) -> Interval {
        let expr = self.expr(symbol);
        expr.map_or(Interval::ALL, |expr| self.formula.range(expr))
    }

    /// The term at hand has a value only if this holds. A run ends where a term has none.
    fn require(&mut self, condition: Expr) {
        let here = self.formula.implies(self.guard, condition);
        self.defined = self.formula.and(self.defined, here);
    }

    fn pin(&mut self, condition: Expr) {
        let here = self.formula.implies(self.guard, condition);
        self.pinned = self.formula.and(self.pinned, here);
    }

    /// Evaluates what a run evaluates only if the condition holds.
    fn guarded<T>(&mut self, condition: Expr, evaluate: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.guard;
        self.guard = self.formula.and(outer, condition);
        let result = evaluate(self);
        self.guard = outer;
        result
    }
}

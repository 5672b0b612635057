//! Integer formulas in a normal form, so that equal terms are one node and whatever ranges
//! alone can settle is a constant. Knows nothing of specs or of any solver.

mod logic;
mod node;

pub use crate::ir::Interval;
pub use node::{Expr, Node};
use rustc_hash::FxHashMap;

pub const FALSE: Expr = Expr(0);
pub const TRUE: Expr = Expr(1);
pub const ZERO: Expr = FALSE;
pub const ONE: Expr = TRUE;

/// No constant or factor in a node is larger.
const LARGEST: i128 = 1 << 90;

/// Multiples of nodes, and a constant.
type Linear = (Vec<(Expr, i128)>, i128);

pub struct Formula {
    nodes: Vec<Node>,
    known: FxHashMap<Node, Expr>,
    ranges: Vec<Interval>,
    /// Each node's value when every unknown has the value that it was made with.
    seeds: Vec<Interval>,
}

impl Formula {
    pub fn new() -> Self {
        let mut formula = Self {
            nodes: Vec::new(),
            known: FxHashMap::default(),
            ranges: Vec::new(),
            seeds: Vec::new(),
        };
        formula.constant(0);
        formula.constant(1);
        formula
    }

    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    pub fn ranges(&self) -> &[Interval] {
        &self.ranges
    }

    pub fn seeds(&self) -> &[Interval] {
        &self.seeds
    }

    pub fn range(&self, expr: Expr) -> Interval {
        self.ranges[expr.0]
    }

    /// Each node's value when these unknowns change and the others keep their seeds.
    pub fn values(&self, changed: &[(Expr, i128)]) -> Vec<Interval> {
        let mut values = self.seeds.clone();
        for &(unknown, value) in changed {
            values[unknown.0] = Interval::point(value);
        }
        for (index, node) in self.nodes.iter().enumerate() {
            if *node != Node::Unknown {
                values[index] = node.range(&values);
            }
        }
        values
    }

    pub fn constant(&mut self, value: i128) -> Expr {
        if value.unsigned_abs() > LARGEST.unsigned_abs() {
            return self.overflow();
        }
        self.intern(Node::Constant(value))
    }

    /// `seed` is the value to keep where nothing asks for another.
    pub fn unknown(&mut self, range: Interval, seed: Option<i128>) -> Expr {
        if let Some(only) = range.value() {
            return self.constant(only);
        }
        let seed = seed.filter(|seed| range.contains(*seed));
        let seed = Interval::point(seed.unwrap_or(range.simplest()));
        self.push(Node::Unknown, range, seed)
    }

    pub fn overflow(&mut self) -> Expr {
        self.push(Node::Overflow, Interval::ALL, Interval::ALL)
    }

    pub fn sum(&mut self, terms: &[(Expr, i128)], constant: i128) -> Expr {
        match self.linear(terms, constant) {
            Some(linear) => self.sum_of(linear),
            None => self.overflow(),
        }
    }

    pub fn add(&mut self, a: Expr, b: Expr) -> Expr {
        self.sum(&[(a, 1), (b, 1)], 0)
    }

    pub fn subtract(&mut self, a: Expr, b: Expr) -> Expr {
        self.sum(&[(a, 1), (b, -1)], 0)
    }

    pub fn offset(&mut self, a: Expr, by: i128) -> Expr {
        self.sum(&[(a, 1)], by)
    }

    pub fn scale(&mut self, a: Expr, by: i128) -> Expr {
        self.sum(&[(a, by)], 0)
    }

    pub fn multiply(&mut self, a: Expr, b: Expr) -> Expr {
        match (self.range(a).value(), self.range(b).value()) {
            (Some(factor), _) => self.scale(b, factor),
            (_, Some(factor)) => self.scale(a, factor),
            _ => self.make(Node::Product(a.min(b), a.max(b))),
        }
    }

    /// The quotient, rounded down, and the remainder. A divisor of zero counts as one.
    pub fn divide(&mut self, a: Expr, b: Expr) -> (Expr, Expr) {
        let is_zero = self.equal(b, ZERO);
        match self.choose(is_zero, ONE, b) {
            ONE => (a, ZERO),
            b => (
                self.make(Node::Quotient(a, b)),
                self.make(Node::Remainder(a, b)),
            ),
        }
    }

    pub fn abs(&mut self, a: Expr) -> Expr {
        let size = self.with_sign_of(a, a);
        self.known_within(size, Interval::NATURAL)
    }

    /// The larger of `a` and zero.
    pub fn not_below_zero(&mut self, a: Expr) -> Expr {
        let negative = self.less(a, ZERO);
        let larger = self.choose(negative, ZERO, a);
        self.known_within(larger, Interval::NATURAL)
    }

    /// `a`, negated if `sign` is negative.
    pub fn with_sign_of(&mut self, a: Expr, sign: Expr) -> Expr {
        let (negative, negated) = (self.less(sign, ZERO), self.scale(a, -1));
        self.choose(negative, negated, a)
    }

    pub fn choose(&mut self, condition: Expr, a: Expr, b: Expr) -> Expr {
        match (condition, a, b) {
            (TRUE, ..) => a,
            (FALSE, ..) => b,
            _ if a == b => a,
            (_, TRUE, FALSE) => condition,
            (_, FALSE, TRUE) => self.not(condition),
            _ => self.make(Node::Choose(condition, a, b)),
        }
    }

    /// Records a bound that holds whatever the unknowns are, but that ranges do not show.
    fn known_within(&mut self, expr: Expr, bounds: Interval) -> Expr {
        let range = self.range(expr).meet(bounds).unwrap_or(bounds);
        self.ranges[expr.0] = range;
        range.value().map_or(expr, |only| self.constant(only))
    }

    /// Flattens and collects the terms. `None` if a number gets too large.
    fn linear(&self, terms: &[(Expr, i128)], mut constant: i128) -> Option<Linear> {
        let small = |number: Option<i128>| number.filter(|n| (-LARGEST..=LARGEST).contains(n));
        let mut flat = Vec::with_capacity(terms.len());
        for &(term, factor) in terms {
            let (inner, offset) = match &self.nodes[term.0] {
                Node::Constant(value) => (&[][..], *value),
                Node::Sum(inner, offset) => (&inner[..], *offset),
                _ => (&[(term, 1)][..], 0),
            };
            constant = constant.checked_add(offset.checked_mul(factor)?)?;
            for &(term, inner_factor) in inner {
                flat.push((term, small(inner_factor.checked_mul(factor))?));
            }
        }
        flat.sort_unstable();
        flat.dedup_by(|next, kept| {
            let same = next.0 == kept.0;
            kept.1 += if same { next.1 } else { 0 };
            same
        });
        flat.retain(|(_, factor)| *factor != 0);
        Some((flat, small(Some(constant))?))
    }

    fn sum_of(&mut self, (terms, constant): Linear) -> Expr {
        match (&terms[..], constant) {
            (&[(only, 1)], 0) => only,
            _ => self.make(Node::Sum(terms, constant)),
        }
    }

    fn make(&mut self, node: Node) -> Expr {
        match node.range(&self.ranges).value() {
            Some(only) => self.constant(only),
            None => self.intern(node),
        }
    }

    fn intern(&mut self, node: Node) -> Expr {
        if let Some(expr) = self.known.get(&node) {
            return *expr;
        }
        let (range, seed) = (node.range(&self.ranges), node.range(&self.seeds));
        let expr = self.push(node.clone(), range, seed);
        self.known.insert(node, expr);
        expr
    }

    fn push(&mut self, node: Node, range: Interval, seed: Interval) -> Expr {
        self.nodes.push(node);
        self.ranges.push(range);
        self.seeds.push(seed);
        Expr(self.nodes.len() - 1)
    }
}

//! Turns the nodes of a formula into words of bits.

use rustc_hash::FxHashMap;

use super::gates::{Bit, Gates};
use super::word::{Width, Word};
use crate::search::solve::formula::{Expr, Interval, Node};

/// Beyond every constant that a node is compared with.
const BEYOND_CONSTANTS: u32 = 93;

/// A node without bounds has no word. What is computed from one may be anything in its own
/// range, so the circuit allows every solution of the formula, and then perhaps more.
pub struct Circuit<'f> {
    pub gates: Gates,
    nodes: &'f [Node],
    ranges: &'f [Interval],
    words: FxHashMap<Expr, Word>,
    /// For nodes without bounds: a word that compares with constants as the node does.
    stand_ins: FxHashMap<Expr, Word>,
    /// Running totals share their adders.
    partial_sums: FxHashMap<&'f [(Expr, i128)], Word>,
    divisions: FxHashMap<(Expr, Expr), (Word, Word)>,
}

impl<'f> Circuit<'f> {
    pub fn new(nodes: &'f [Node], ranges: &'f [Interval]) -> Self {
        Self {
            gates: Gates::new(),
            nodes,
            ranges,
            words: FxHashMap::default(),
            stand_ins: FxHashMap::default(),
            partial_sums: FxHashMap::default(),
            divisions: FxHashMap::default(),
        }
    }

    /// Operands must be added before what uses them.
    pub fn add(&mut self, expr: Expr) {
        let range = self.ranges[expr.0];
        // A sum waits until it is used, as a comparison can often do without it.
        if range.is_bounded() && !matches!(self.nodes[expr.0], Node::Sum(..)) {
            self.word(expr);
        }
    }

    pub fn require(&mut self, truth: Expr) {
        if let Some(word) = self.word(truth) {
            self.gates.require(&[word.bit(0)]);
        }
    }

    pub fn value(&self, expr: Expr) -> Option<i128> {
        Some(self.gates.word_value(self.words.get(&expr)?))
    }

    fn word(&mut self, expr: Expr) -> Option<Word> {
        let range = self.ranges[expr.0];
        if !range.is_bounded() {
            return None;
        }
        if let Some(word) = self.words.get(&expr) {
            return Some(word.clone());
        }
        let word = match (range.value(), &self.nodes[expr.0]) {
            // A product's range may be a limit that it still has to be held to.
            (Some(only), node) if !matches!(node, Node::Product(..)) => self.gates.number(only),
            _ => (self.computed(expr)).unwrap_or_else(|| self.gates.fresh_word(range)),
        };
        self.words.insert(expr, word.clone());
        Some(word)
    }

    fn computed(&mut self, expr: Expr) -> Option<Word> {
        let (node, range) = (&self.nodes[expr.0], self.ranges[expr.0]);
        let truth = match *node {
            Node::Constant(_) | Node::Unknown | Node::Overflow => return None,
            Node::Sum(ref terms, constant) => {
                let (total, constant) = (self.sum(terms)?, self.gates.number(constant));
                let one = self.gates.number(1);
                return Some(
                    self.gates
                        .add_product(&total, &constant, &one, range.into()),
                );
            }
            Node::Product(a, b) => {
                let (a, b, zero) = (self.word(a)?, self.word(b)?, self.gates.number(0));
                let natural = node.range(self.ranges);
                if natural == range {
                    return Some(self.gates.add_product(&zero, &a, &b, range.into()));
                }
                let width = Width::of_product(&a, &b);
                let product = self.gates.add_product(&zero, &a, &b, width);
                return Some(self.gates.confine(&product, range));
            }
            Node::Quotient(a, b) => return Some(self.division(a, b)?.0),
            Node::Remainder(a, b) => return Some(self.division(a, b)?.1),
            Node::Choose(condition, a, b) => {
                let (condition, a, b) = (self.word(condition)?, self.word(a)?, self.word(b)?);
                return Some((self.gates).choose_word(condition.bit(0), &a, &b, range.into()));
            }
            Node::AtMost(form, bound) => self.at_most(form, bound),
            Node::Is(form, value) => {
                let (a, b) = self.sides(form, value);
                self.gates.equal(&a, &b)
            }
            Node::Both(a, b) => {
                let bits = [self.word(a)?.bit(0), self.word(b)?.bit(0)];
                self.gates.all(&bits)
            }
        };
        Some(self.gates.truth_word(truth))
    }

    fn at_most(&mut self, form: Expr, bound: i128) -> Bit {
        if bound == -1 {
            let (a, b) = self.sides(form, 0);
            return self.gates.less(&a, &b);
        }
        let (a, b) = self.sides(form, bound);
        !self.gates.less(&b, &a)
    }

    /// Two words that compare as the form does with the constant.
    fn sides(&mut self, form: Expr, constant: i128) -> (Word, Word) {
        if let (Node::Sum(terms, 0), 0) = (&self.nodes[form.0], constant)
            && let [(a, 1), (b, -1)] = terms[..]
            && let (Some(a), Some(b)) = (self.word(a), self.word(b))
        {
            return (a, b);
        }
        let word = self.word(form).unwrap_or_else(|| {
            let range = self.ranges[form.0].window(1 << BEYOND_CONSTANTS);
            let stand_in = self.stand_ins.entry(form);
            (stand_in.or_insert_with(|| self.gates.fresh_word(range))).clone()
        });
        (word, self.gates.number(constant))
    }

    fn sum(&mut self, terms: &'f [(Expr, i128)]) -> Option<Word> {
        let (mut total, mut range) = (self.gates.number(0), Interval::point(0));
        for (index, &(term, factor)) in terms.iter().enumerate() {
            range = range.plus(self.ranges[term.0].times(Interval::point(factor)));
            if !range.is_bounded() {
                return None;
            }
            total = match self.partial_sums.get(&terms[..=index]) {
                Some(known) => known.clone(),
                None => {
                    let (term, factor) = (self.word(term)?, self.gates.number(factor));
                    let total = (self.gates).add_product(&total, &term, &factor, range.into());
                    self.partial_sums.insert(&terms[..=index], total.clone());
                    total
                }
            };
        }
        Some(total)
    }

    /// Guesses the quotient and the remainder, and requires them to be right.
    fn division(&mut self, a: Expr, b: Expr) -> Option<(Word, Word)> {
        if let Some(known) = self.divisions.get(&(a, b)) {
            return Some(known.clone());
        }
        let (dividend, divisor) = (self.word(a)?, self.word(b)?);
        let (above, below) = (self.ranges[a.0], self.ranges[b.0]);
        let gates = &mut self.gates;
        let quotient = gates.fresh_word(above.quotient(below));
        let remainder = gates.fresh_word(above.remainder(below));
        let width = Width::of_product(&quotient, &divisor);
        let whole = gates.add_product(&remainder, &quotient, &divisor, width);
        let adds_up = gates.equal(&whole, &dividend);
        gates.require(&[adds_up]);

        let (zero, negative) = (gates.number(0), divisor.sign());
        let under = gates.less(&remainder, &divisor);
        let over = gates.less(&divisor, &remainder);
        let positive = gates.less(&zero, &remainder);
        gates.require(&[negative, under]);
        gates.require(&[negative, !remainder.sign()]);
        gates.require(&[!negative, over]);
        gates.require(&[!negative, !positive]);
        let both = (quotient, remainder);
        self.divisions.insert((a, b), both.clone());
        Some(both)
    }
}

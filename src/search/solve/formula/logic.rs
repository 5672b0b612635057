//! Comparisons and connectives.

use num_integer::Integer;

use super::{Expr, FALSE, Formula, Node, TRUE};

impl Formula {
    pub fn equal(&mut self, a: Expr, b: Expr) -> Expr {
        let (form, factor, constant) = self.difference(a, b);
        if constant % factor != 0 {
            return FALSE;
        }
        self.make(Node::Is(form, -constant / factor))
    }

    pub fn at_most(&mut self, a: Expr, b: Expr) -> Expr {
        let (form, factor, constant) = self.difference(a, b);
        if factor > 0 {
            return self.make(Node::AtMost(form, (-constant).div_euclid(factor)));
        }
        let below = self.make(Node::AtMost(form, (constant - 1).div_euclid(-factor)));
        self.not(below)
    }

    pub fn less(&mut self, a: Expr, b: Expr) -> Expr {
        let opposite = self.at_most(b, a);
        self.not(opposite)
    }

    pub fn between(&mut self, low: Expr, a: Expr, high: Expr) -> Expr {
        let (above, below) = (self.at_most(low, a), self.at_most(a, high));
        self.and(above, below)
    }

    pub fn not(&mut self, a: Expr) -> Expr {
        match a {
            TRUE => FALSE,
            FALSE => TRUE,
            _ => self.sum(&[(a, -1)], 1),
        }
    }

    pub fn and(&mut self, a: Expr, b: Expr) -> Expr {
        match (a.min(b), a.max(b)) {
            (FALSE, _) => FALSE,
            (TRUE, other) => other,
            _ if a == b => a,
            (first, second) if self.negated(second) == Some(first) => FALSE,
            (first, second) => self.make(Node::Both(first, second)),
        }
    }

    pub fn or(&mut self, a: Expr, b: Expr) -> Expr {
        let unless = self.not(a);
        self.implies(unless, b)
    }

    pub fn implies(&mut self, a: Expr, b: Expr) -> Expr {
        let fails = self.not(b);
        let broken = self.and(a, fails);
        self.not(broken)
    }

    /// The truth value itself, or its negation.
    pub fn has_truth(&mut self, a: Expr, truth: bool) -> Expr {
        if truth { a } else { self.not(a) }
    }

    pub fn all(&mut self, parts: &[Expr]) -> Expr {
        parts.iter().fold(TRUE, |all, part| self.and(all, *part))
    }

    /// What this truth value is the negation of, if it has that form.
    pub fn negated(&self, a: Expr) -> Option<Expr> {
        match &self.nodes[a.0] {
            Node::Sum(terms, 1) if terms.len() == 1 && terms[0].1 == -1 => Some(terms[0].0),
            _ => None,
        }
    }

    /// `a - b` as `factor * form + constant`, with one form for all multiples of a sum.
    fn difference(&mut self, a: Expr, b: Expr) -> (Expr, i128, i128) {
        let Some((mut terms, constant)) = self.linear(&[(a, 1), (b, -1)], 0) else {
            return (self.overflow(), 1, 0);
        };
        let common = terms.iter().fold(0, |common, term| term.1.gcd(&common));
        let factor = terms.first().map_or(1, |first| common * first.1.signum());
        terms.iter_mut().for_each(|term| term.1 /= factor);
        (self.sum_of((terms, 0)), factor, constant)
    }
}

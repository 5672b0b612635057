//! Splits a conjunction into parts that share no unknown.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use crate::search::solve::formula::{Expr, Formula, Interval, Node};

#[derive(Default)]
pub struct Part {
    /// What must hold.
    pub roots: Vec<Expr>,
    /// All nodes under the roots, operands first.
    pub nodes: Vec<Expr>,
}

impl Part {
    /// The parts that the seeds do not already satisfy, smallest first.
    pub fn unsatisfied(formula: &Formula, conditions: &[Expr]) -> Vec<Self> {
        let roots = conjuncts(formula, conditions);
        let nodes = formula.nodes();
        // Users come before operands here, so each node is claimed before it is visited.
        let mut groups = Groups((0..roots.len()).collect());
        let mut owners = vec![None; nodes.len()];
        for (group, root) in roots.iter().enumerate() {
            owners[root.0] = Some(group);
        }
        for (index, node) in nodes.iter().enumerate().rev() {
            let Some(group) = owners[index] else { continue };
            node.for_each_operand(|operand| match owners[operand.0] {
                _ if matches!(nodes[operand.0], Node::Constant(_)) => {}
                Some(other) => groups.join(group, other),
                None => owners[operand.0] = Some(group),
            });
        }

        let mut parts = BTreeMap::<usize, Self>::new();
        for (group, root) in roots.iter().enumerate() {
            let part = parts.entry(groups.leader(group)).or_default();
            part.roots.push(*root);
        }
        let holds = |root: &Expr| formula.seeds()[root.0].value() == Some(1);
        parts.retain(|_, part| !part.roots.iter().all(holds));
        for (index, owner) in owners.into_iter().enumerate() {
            if let Some(part) = owner.and_then(|group| parts.get_mut(&groups.leader(group))) {
                part.nodes.push(Expr(index));
            }
        }
        let mut parts: Vec<_> = parts.into_values().collect();
        parts.sort_by_key(|part| part.nodes.len());
        parts
    }

    /// The part's unknowns, each with its range as narrowed by the roots that compare it with
    /// a constant. `None` if these comparisons alone cannot all hold.
    pub fn unknowns(&self, formula: &Formula) -> Option<Vec<(Expr, Interval)>> {
        let mut narrowed = FxHashMap::default();
        for &root in &self.roots {
            let negated = formula.negated(root);
            let (expr, bounds) = match (&formula.nodes()[negated.unwrap_or(root).0], negated) {
                (&Node::AtMost(expr, bound), None) => (expr, Interval::at_most(bound)),
                (&Node::AtMost(expr, bound), Some(_)) => (expr, Interval::at_least(bound + 1)),
                (&Node::Is(expr, value), None) => (expr, Interval::point(value)),
                _ => continue,
            };
            let range = narrowed.entry(expr).or_insert(formula.range(expr));
            *range = range.meet(bounds)?;
        }
        self.check_ranges(formula, &narrowed)?;
        let nodes = self.nodes.iter().copied();
        let unknowns = nodes.filter(|expr| formula.nodes()[expr.0] == Node::Unknown);
        let range = |expr| narrowed.get(&expr).copied().unwrap_or(formula.range(expr));
        Some(unknowns.map(|expr| (expr, range(expr))).collect())
    }

    /// Carries the narrowed ranges up through the nodes. `None` if one becomes empty.
    fn check_ranges(&self, formula: &Formula, narrowed: &FxHashMap<Expr, Interval>) -> Option<()> {
        let mut ranges = formula.ranges().to_vec();
        // What is known of a running total bounds the next one, however wide its terms are.
        let mut totals = FxHashMap::<&[(Expr, i128)], Interval>::default();
        for expr in &self.nodes {
            let node = &formula.nodes()[expr.0];
            let mut range = ranges[expr.0].meet(node.range(&ranges))?;
            range = narrowed
                .get(expr)
                .map_or(Some(range), |narrowed| range.meet(*narrowed))?;
            if let Node::Sum(terms, 0) = node
                && let Some((&(last, factor), before)) = terms.split_last()
            {
                if let Some(total) = totals.get(before) {
                    range =
                        range.meet(total.plus(ranges[last.0].times(Interval::point(factor))))?;
                }
                totals.insert(terms, range);
            }
            ranges[expr.0] = range;
        }
        self.roots
            .iter()
            .all(|root| ranges[root.0].contains(1))
            .then_some(())
    }
}

fn conjuncts(formula: &Formula, conditions: &[Expr]) -> Vec<Expr> {
    let mut seen = vec![false; formula.nodes().len()];
    let (mut pending, mut found) = (conditions.to_vec(), Vec::new());
    while let Some(expr) = pending.pop() {
        match formula.nodes()[expr.0] {
            _ if std::mem::replace(&mut seen[expr.0], true) => {}
            Node::Both(a, b) => pending.extend([a, b]),
            _ => found.push(expr),
        }
    }
    found
}

/// Disjoint sets, as each one's parent.
struct Groups(Vec<usize>);

impl Groups {
    fn leader(&mut self, mut group: usize) -> usize {
        while self.0[group] != group {
            self.0[group] = self.0[self.0[group]];
            group = self.0[group];
        }
        group
    }

    fn join(&mut self, a: usize, b: usize) {
        let (a, b) = (self.leader(a), self.leader(b));
        self.0[a.max(b)] = a.min(b);
    }
}

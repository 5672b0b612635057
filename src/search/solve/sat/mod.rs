//! Decides formulas by handing them, bit by bit, to a SAT solver. Knows nothing of specs.

mod circuit;
mod gates;
mod part;
mod word;

use circuit::Circuit;
use part::Part;

use super::Proof;
use super::formula::{Expr, Formula, Interval, Node};
use crate::ir::meter;

/// Solutions are looked for within these powers of two of the simplest values, in turn.
const WINDOWS: [u32; 10] = [0, 2, 4, 7, 10, 14, 20, 30, 45, 62];

/// Those that are tried before a proof is.
const QUICK_WINDOWS: [u32; 3] = [0, 3, 7];

/// The work of building one gate, where following one implication in the solver is 1.
const GATE_COST: u64 = 8;

/// Values for some unknowns. The others keep their seeds.
pub type Model = Vec<(Expr, i128)>;

pub struct Search<'b> {
    /// The work that is left, for all questions together.
    pub budget: &'b mut u64,
    /// The width of a run's integers.
    pub bits: u32,
}

enum Answer {
    Found(Model),
    Impossible,
    Open,
}

impl Search<'_> {
    /// Small values that meet all conditions, with every product within the width.
    pub fn satisfy(&mut self, formula: &Formula, conditions: &[Expr]) -> Option<Model> {
        self.spend(formula.nodes().len() as u64);
        let mut model = Model::new();
        for part in Part::unsatisfied(formula, conditions) {
            let (unknowns, width) = (part.unknowns(formula)?, self.bits);
            let windows = WINDOWS.into_iter().filter(|power| *power < width);
            model.extend(self.smallest(formula, &part, &unknowns, windows)?);
        }
        Some(model)
    }

    /// A proof that the conditions cannot all hold.
    pub fn refute(&mut self, formula: &Formula, conditions: &[Expr]) -> Option<Proof> {
        self.spend(formula.nodes().len() as u64);
        let mut best = None;
        for part in Part::unsatisfied(formula, conditions) {
            match self.refute_part(formula, &part) {
                Some(Proof::Always) => return Some(Proof::Always),
                proof => best = best.or(proof),
            }
        }
        best
    }

    fn smallest(
        &mut self,
        formula: &Formula,
        part: &Part,
        unknowns: &[(Expr, Interval)],
        windows: impl Iterator<Item = u32>,
    ) -> Option<Model> {
        let mut tried = None;
        for power in windows {
            let window = windowed(unknowns, power);
            if tried.as_ref() == Some(&window) {
                break;
            }
            let products = Interval::signed(self.bits);
            if let Answer::Found(model) = self.ask(formula, part, &window, products) {
                return Some(model);
            }
            tried = Some(window);
        }
        None
    }

    fn refute_part(&mut self, formula: &Formula, part: &Part) -> Option<Proof> {
        let Some(unknowns) = part.unknowns(formula) else {
            return Some(Proof::Always);
        };
        // Most conditions can hold, and a narrow circuit shows that soonest.
        let narrow = QUICK_WINDOWS.into_iter();
        let narrow = narrow.filter(|power| windowed(&unknowns, *power) != unknowns);
        if self.smallest(formula, part, &unknowns, narrow).is_some() {
            return None;
        }
        let width = self.bits;
        let mut is_impossible = |unknowns: &[_]| {
            matches!(
                self.ask(formula, part, unknowns, Interval::ALL),
                Answer::Impossible
            )
        };
        if is_impossible(&unknowns) {
            return Some(Proof::Always);
        }
        let within_width = windowed(&unknowns, width - 1);
        (within_width != unknowns && is_impossible(&within_width)).then_some(Proof::WithinRange)
    }

    /// Uses about half of the budget at most, so that a later question still gets some.
    fn ask(
        &mut self,
        formula: &Formula,
        part: &Part,
        unknowns: &[(Expr, Interval)],
        products: Interval,
    ) -> Answer {
        self.spend(part.nodes.len() as u64);
        let Some(ranges) = ranges(formula, part, unknowns, products) else {
            return Answer::Impossible;
        };
        let allowed = *self.budget / 2;
        let mut circuit = Circuit::new(formula.nodes(), &ranges);
        for &expr in &part.nodes {
            circuit.add(expr);
            if circuit.gates.size() * GATE_COST > allowed {
                self.spend(allowed);
                return Answer::Open;
            }
        }
        part.roots.iter().for_each(|root| circuit.require(*root));
        let building = circuit.gates.size() * GATE_COST;
        let answer = circuit.gates.solve(allowed.saturating_sub(building));
        self.spend(building + circuit.gates.propagations());
        match answer {
            Some(true) => {
                let value = |&(expr, _): &(Expr, Interval)| Some((expr, circuit.value(expr)?));
                Answer::Found(unknowns.iter().filter_map(value).collect())
            }
            Some(false) => Answer::Impossible,
            None => Answer::Open,
        }
    }

    pub fn spend(&mut self, work: u64) {
        meter::count(work);
        *self.budget = self.budget.saturating_sub(work);
    }
}

fn windowed(unknowns: &[(Expr, Interval)], power: u32) -> Vec<(Expr, Interval)> {
    let narrow = |&(expr, range): &(Expr, Interval)| (expr, range.window(1 << power));
    unknowns.iter().map(narrow).collect()
}

/// The range of every node, given those of the unknowns. `None` if a root cannot hold.
fn ranges(
    formula: &Formula,
    part: &Part,
    unknowns: &[(Expr, Interval)],
    products: Interval,
) -> Option<Vec<Interval>> {
    let mut ranges = formula.ranges().to_vec();
    for &(expr, range) in unknowns {
        ranges[expr.0] = range;
    }
    for &Expr(index) in &part.nodes {
        let node = &formula.nodes()[index];
        ranges[index] = ranges[index].meet(node.range(&ranges))?;
        if let Node::Product(..) = node {
            ranges[index] = ranges[index].meet(products)?;
        }
    }
    let can_hold = |root: &Expr| ranges[root.0].contains(1);
    part.roots.iter().all(can_hold).then_some(ranges)
}

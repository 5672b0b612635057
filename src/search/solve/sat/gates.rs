//! Logic gates as clauses of the SAT solver. The only file that knows which solver it is.

use batsat::{Callbacks, ClauseKind, Lit, Solver, SolverInterface, SolverOpts, lbool};

/// The solver can only be stopped by its conflicts, whose cost varies a hundredfold.
const CONFLICTS_AT_A_TIME: u64 = 40;

pub type Bit = Lit;

pub struct Gates {
    solver: Solver<Conflicts>,
    clause: Vec<Bit>,
    pub one: Bit,
}

/// Stops the solver after a number of conflicts, which unlike a time is the same everywhere.
struct Conflicts {
    left: u64,
}

impl Callbacks for Conflicts {
    fn on_new_clause(&mut self, _: &[Lit], kind: ClauseKind) {
        if matches!(kind, ClauseKind::Learnt) {
            self.left = self.left.saturating_sub(1);
        }
    }

    fn stop(&self) -> bool {
        self.left == 0
    }
}

impl Gates {
    pub fn new() -> Self {
        let mut solver = Solver::new(SolverOpts::default(), Conflicts { left: 0 });
        let one = Lit::new(solver.new_var_default(), true);
        solver.add_clause_reuse(&mut vec![one]);
        Self {
            solver,
            clause: Vec::new(),
            one,
        }
    }

    /// Whether all that was required can hold; `None` if that takes many more propagations.
    pub fn solve(&mut self, propagations: u64) -> Option<bool> {
        loop {
            self.solver.cb_mut().left = CONFLICTS_AT_A_TIME + self.solver.num_conflicts() / 4;
            let answer = self.solver.solve_limited(&[]);
            if answer != lbool::UNDEF {
                return Some(answer == lbool::TRUE);
            }
            if self.propagations() >= propagations {
                return None;
            }
        }
    }

    pub fn value(&self, bit: Bit) -> bool {
        self.solver.value_lit(bit) == lbool::TRUE
    }

    pub fn size(&self) -> u64 {
        self.solver.num_vars().into()
    }

    pub fn propagations(&self) -> u64 {
        self.solver.num_propagations()
    }

    pub fn constant(&self, truth: bool) -> Bit {
        if truth { self.one } else { !self.one }
    }

    pub fn fresh(&mut self) -> Bit {
        Lit::new(self.solver.new_var_default(), true)
    }

    /// Requires one of the bits to be set.
    pub fn require(&mut self, bits: &[Bit]) {
        self.clause.clear();
        self.clause.extend(bits);
        self.solver.add_clause_reuse(&mut self.clause);
    }

    pub fn all(&mut self, bits: &[Bit]) -> Bit {
        let mut open: Vec<_> = bits.iter().map(|bit| !*bit).collect();
        open.retain(|bit| *bit != !self.one);
        open.dedup();
        match open[..] {
            _ if open.contains(&self.one) => !self.one,
            [] => self.one,
            [only] => !only,
            _ => {
                let out = self.fresh();
                open.iter().for_each(|bit| self.require(&[!out, !*bit]));
                open.push(out);
                self.require(&open);
                out
            }
        }
    }

    pub fn xor(&mut self, a: Bit, b: Bit) -> Bit {
        self.choose(a, !b, b)
    }

    pub fn choose(&mut self, condition: Bit, a: Bit, b: Bit) -> Bit {
        // On each side the condition's own value is known.
        let given = |bit: Bit, holds: Bit| match bit {
            _ if bit.var() == holds.var() && self.known(bit).is_none() => {
                self.constant(bit == holds)
            }
            _ => bit,
        };
        let (a, b) = (given(a, condition), given(b, !condition));
        match (self.known(condition), self.known(a), self.known(b)) {
            (Some(true), ..) => a,
            (Some(false), ..) => b,
            _ if a == b => a,
            (_, Some(true), _) => !self.all(&[!condition, !b]),
            (_, Some(false), _) => self.all(&[!condition, b]),
            (.., Some(_)) => self.choose(!condition, b, a),
            _ => {
                let out = self.fresh();
                for (side, bit) in [(condition, a), (!condition, b)] {
                    self.require(&[!side, !bit, out]);
                    self.require(&[!side, bit, !out]);
                }
                out
            }
        }
    }

    /// Whether at least two are set: the carry of an addition.
    pub fn majority(&mut self, a: Bit, b: Bit, c: Bit) -> Bit {
        let turns = [(a, b, c), (b, c, a), (c, a, b)];
        for (x, y, z) in turns {
            match self.known(x) {
                Some(true) => return !self.all(&[!y, !z]),
                Some(false) => return self.all(&[y, z]),
                None if y == z => return y,
                None if y == !z => return x,
                None => {}
            }
        }
        let out = self.fresh();
        for (x, y, _) in turns {
            self.require(&[!x, !y, out]);
            self.require(&[x, y, !out]);
        }
        out
    }

    fn known(&self, bit: Bit) -> Option<bool> {
        (bit.var() == self.one.var()).then_some(bit == self.one)
    }
}

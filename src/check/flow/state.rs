//! What is known at a point of a spec, whichever path leads there.

use fixedbitset::FixedBitSet;

use crate::diagnostic::Span;

#[derive(Clone)]
pub struct State {
    /// The variables that every path has read.
    pub read: FixedBitSet,
    /// In how many of the loops around, outermost first, every path has read during this round.
    pub progress: usize,
    /// An `on eof exit` that some path has taken.
    pub eof: Option<Span>,
    /// If no path leads here, what is in the way.
    pub dead_end: Option<Span>,
}

/// A decision that leads past a `read`, kept to explain a mistake further on.
pub struct Detour {
    pub span: Span,
    /// Such as "if this is false".
    pub decision: &'static str,
    /// The variables that other decisions would have read.
    pub missed: FixedBitSet,
    /// The loops from this level in have read nothing on this path, though on others they have.
    pub idle_from: Option<usize>,
}

/// One of the ways in which a statement can end.
pub struct Outcome {
    pub state: State,
    pub span: Span,
    pub decision: &'static str,
}

impl State {
    pub fn start(variables: usize) -> Self {
        Self {
            read: FixedBitSet::with_capacity(variables),
            progress: 0,
            eof: None,
            dead_end: None,
        }
    }

    pub fn is_live(&self) -> bool {
        self.dead_end.is_none()
    }

    /// Takes in what another path has achieved, as if both had been taken.
    pub fn include(&mut self, other: &Self) {
        self.read.union_with(&other.read);
        self.progress = self.progress.max(other.progress);
    }

    /// Where the outcomes meet; `None` if none of them is reached. `best` is what was achieved on
    /// other paths, with which they are compared.
    pub fn meeting(
        outcomes: Vec<Outcome>,
        mut best: Self,
        detours: &mut Vec<Detour>,
    ) -> Option<Self> {
        let live = || outcomes.iter().filter(|outcome| outcome.state.is_live());
        live().for_each(|outcome| best.include(&outcome.state));
        let mut met: Option<Self> = None;
        for Outcome {
            state,
            span,
            decision,
        } in live()
        {
            let mut missed = best.read.clone();
            missed.difference_with(&state.read);
            let idle_from = (state.progress < best.progress).then_some(state.progress);
            if !missed.is_clear() || idle_from.is_some() {
                detours.push(Detour {
                    span: *span,
                    decision,
                    missed,
                    idle_from,
                });
            }
            let met = met.get_or_insert_with(|| state.clone());
            met.read.intersect_with(&state.read);
            met.progress = met.progress.min(state.progress);
            met.eof = met.eof.or(state.eof);
        }
        met
    }
}

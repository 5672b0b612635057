//! Dependence analysis: which input variables can have a say in the values that each term takes.
//!
//! It ignores the order of statements and may name too many variables, never too few. A term that
//! depends on none can still change during a run, as the counter of `for i in 1..3` does.

use std::ops::{BitOr, BitOrAssign};

use super::{
    Builtin, Clause, Helper, HelperId, LocalId, Site, Spec, Statement, StatementKind, Term,
    TermKind, VariableId,
};

pub struct Dependence {
    /// For a term, what its value depends on; for a loop, what its number of rounds does.
    sites: Vec<Sources>,
    locals: Vec<Sources>,
}

/// A set of variables, which may also hold those that are a multiple of 64 away from a member.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Variables(u64);

#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Sources {
    values: Variables,
    /// Those of which only the number of values matters.
    lengths: Variables,
}

impl Dependence {
    /// Repeats until nothing changes, since a local may be used above the place that feeds it.
    pub fn of(spec: &Spec) -> Self {
        let mut this = Self {
            sites: vec![Sources::default(); spec.sites],
            locals: vec![Sources::default(); spec.locals.len()],
        };
        loop {
            let before = (this.sites.clone(), this.locals.clone());
            for (index, helper) in spec.helpers.iter().enumerate() {
                this.helper(spec, HelperId(index), helper);
            }
            this.block(spec, &spec.body, Sources::default(), &[]);
            if before.0 == this.sites && before.1 == this.locals {
                return this;
            }
        }
    }

    pub fn on_input(&self, term: Site) -> bool {
        self.sites[term.0] != Sources::default()
    }

    /// The variables whose values matter to the term.
    pub fn values(&self, term: Site) -> Variables {
        self.sites[term.0].values
    }

    /// Whether the term depends on how many values were read, by the `len` of a history.
    pub fn on_a_count(&self, term: Site) -> bool {
        self.sites[term.0].lengths != Variables::default()
    }

    /// `control` decides whether and how often the block runs, inside these loops.
    fn block(&mut self, spec: &Spec, block: &[Statement], control: Sources, loops: &[Site]) {
        let innermost = &loops[loops.len().saturating_sub(1)..];
        for statement in block {
            let terms = statement.terms().into_iter();
            let own = terms.fold(Sources::default(), |all, term| all | self.term(spec, term));
            let (mut inner, mut inner_loops) = (control | own.as_control(), loops.to_vec());
            let mut left_loops: &[Site] = &[];
            match &statement.kind {
                StatementKind::Assign { local, .. } if spec.locals[local.0].mutable => {
                    self.bind(*local, own | control);
                }
                StatementKind::Assign { local, .. } => self.bind(*local, own),
                StatementKind::Loop(_) | StatementKind::For { .. } => {
                    if let StatementKind::For { local, .. } = statement.kind {
                        self.bind(local, own);
                    }
                    inner = inner | self.sites[statement.site.0];
                    inner_loops.push(statement.site);
                }
                StatementKind::Read(read) => {
                    for field in &read.fields {
                        self.bind(field.local, Sources::of(field.variable));
                        inner = inner | Sources::of(field.variable);
                    }
                    if read.aborts() {
                        left_loops = loops;
                    } else if read.exit_on_eof || read.exit_on_blank {
                        left_loops = innermost;
                    }
                }
                StatementKind::Exit => left_loops = innermost,
                StatementKind::Stop => left_loops = loops,
                StatementKind::If { .. } | StatementKind::Write(_) => {}
            }
            for left in left_loops {
                self.sites[left.0] = self.sites[left.0] | inner;
            }
            for block in statement.blocks() {
                self.block(spec, block, inner, &inner_loops);
            }
        }
    }

    /// Any parameter may decide how often a helper calls itself, and so what the others become.
    fn helper(&mut self, spec: &Spec, id: HelperId, helper: &Helper) {
        let mut calls_itself = false;
        helper.body.walk(&mut |term| {
            calls_itself |= matches!(term.kind, TermKind::Helper(called, _) if called == id);
        });
        for deciding in helper.parameters.iter().filter(|_| calls_itself) {
            for parameter in &helper.parameters {
                self.bind(*parameter, self.locals[deciding.0].as_control());
            }
        }
        self.term(spec, &helper.body);
    }

    fn term(&mut self, spec: &Spec, term: &Term) -> Sources {
        let children = term.children();
        let inner: Vec<_> = children.iter().map(|it| self.term(spec, it)).collect();
        let all = inner.iter().fold(Sources::default(), |all, it| all | *it);
        let is_history = |term: &Term| matches!(term.kind, TermKind::All(_) | TermKind::Merged(_));
        self.sites[term.site.0] = match &term.kind {
            TermKind::Current(variable) | TermKind::All(variable) => Sources::of(*variable),
            TermKind::Merged(merged) => merged.iter().fold(all, |all, it| all | Sources::of(*it)),
            TermKind::Local(local) => self.locals[local.0],
            TermKind::Builtin(Builtin::Len, _) if is_history(children[0]) => Sources {
                values: Variables::default(),
                lengths: all.values,
            },
            // Besides its parameters, a helper sees only constants.
            TermKind::Helper(helper, _) => {
                for (parameter, argument) in spec.helpers[helper.0].parameters.iter().zip(inner) {
                    self.bind(*parameter, argument);
                }
                all
            }
            TermKind::Comprehension { clauses, .. } => {
                for (clause, source) in clauses.iter().zip(inner) {
                    if let Clause::For(local, _) = clause {
                        self.bind(*local, source);
                    }
                }
                all
            }
            TermKind::Literal(_)
            | TermKind::Widen(_)
            | TermKind::Negate(_)
            | TermKind::Not(_)
            | TermKind::And(..)
            | TermKind::Or(..)
            | TermKind::Arithmetic(..)
            | TermKind::Compare(..)
            | TermKind::If { .. }
            | TermKind::Range(..)
            | TermKind::List(_)
            | TermKind::Index(..)
            | TermKind::Slice { .. }
            | TermKind::Template(_)
            | TermKind::Builtin(..)
            | TermKind::Matches(..) => all,
        };
        self.sites[term.site.0]
    }

    fn bind(&mut self, local: LocalId, sources: Sources) {
        self.locals[local.0] = self.locals[local.0] | sources;
    }
}

impl Variables {
    pub fn contains(self, variable: VariableId) -> bool {
        self.0 & Sources::of(variable).values.0 != 0
    }
}

impl BitOrAssign for Variables {
    fn bitor_assign(&mut self, other: Self) {
        self.0 |= other.0;
    }
}

impl Sources {
    fn of(variable: VariableId) -> Self {
        Self {
            values: Variables(1 << (variable.0 % 64)),
            lengths: Variables::default(),
        }
    }

    /// What is computed under a test of a count is no count itself.
    fn as_control(mut self) -> Self {
        self.values |= std::mem::take(&mut self.lengths);
        self
    }
}

impl BitOr for Sources {
    type Output = Self;

    fn bitor(mut self, other: Self) -> Self {
        self.values |= other.values;
        self.lengths |= other.lengths;
        self
    }
}

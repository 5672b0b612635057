//! The statements whose decisions tell one route through a spec from another.

use crate::ir::{Site, Spec, Statement, StatementKind, Term, TermKind};
use crate::semantics::Decision;

pub type Step = (Site, Decision);

/// Whatever holds a followed statement is followed too.
pub struct Forks(Vec<bool>);

impl Forks {
    /// Every statement that can show in a path, and what decides how often it is met.
    pub fn of_paths(spec: &Spec) -> Self {
        Self::new(spec, |statement| {
            matches!(statement.kind, StatementKind::If { .. })
        })
    }

    /// Only what has a say in which lines are read, in a mutable local, or in whether the site is met.
    pub(super) fn towards(spec: &Spec, site: Site) -> Self {
        let mut helpers = Vec::new();
        for helper in &spec.helpers {
            helpers.push(leads_to(&helper.body, site, &helpers));
        }
        Self::new(spec, |statement| {
            let mut terms = statement.terms().into_iter();
            statement.site == site
                || spec.mutated_by(statement).is_some()
                || terms.any(|term| leads_to(term, site, &helpers))
        })
    }

    pub fn follows(&self, statement: &Statement) -> bool {
        self.0[statement.site.0]
    }

    /// The step that a decision makes, if any: a `Loop` has no choice but to go round.
    pub fn step(&self, statement: &Statement, decision: Decision) -> Option<Step> {
        let is_fork = self.follows(statement) && !matches!(statement.kind, StatementKind::Loop(_));
        is_fork.then_some((statement.site, decision))
    }

    fn new(spec: &Spec, is_wanted: impl Fn(&Statement) -> bool) -> Self {
        let mut forks = Self(vec![false; spec.sites]);
        forks.mark(&spec.body, &is_wanted);
        forks
    }

    /// Whether some statement of the block is followed.
    fn mark(&mut self, block: &[Statement], is_wanted: &impl Fn(&Statement) -> bool) -> bool {
        let mut any = false;
        for statement in block {
            let mut followed = is_wanted(statement)
                || matches!(
                    statement.kind,
                    StatementKind::Read(_) | StatementKind::Exit | StatementKind::Stop
                );
            for inner in statement.blocks() {
                followed |= self.mark(inner, is_wanted);
            }
            self.0[statement.site.0] = followed;
            any |= followed;
        }
        any
    }
}

/// `helpers` says the same of each helper's body.
fn leads_to(term: &Term, site: Site, helpers: &[bool]) -> bool {
    let mut found = false;
    term.walk(&mut |term| {
        found |= term.site == site
            || matches!(term.kind, TermKind::Helper(id, _) if helpers.get(id.0) == Some(&true));
    });
    found
}

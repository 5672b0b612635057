//! Mutation testing: specs with one small mistake each, of the kinds that programs have.

mod statements;
mod terms;

use crate::diagnostic::Span;
use crate::ir::{Builtin, Site, Spec, Statement, StatementKind, Term, TermKind};

/// The most mutants of one spec; a larger spec gets an even sample.
const MAX_MUTANTS: usize = 400;

pub struct Mutant {
    pub spec: Spec,
    pub span: Span,
    /// Continues "behaves as if it …".
    pub description: String,
}

/// Small, so that only the mutant in use needs a copy of the spec.
struct Mutation(Change, Span, String);

enum Change {
    Term(Site, Box<Term>),
    Statement(Site, statements::Edit),
    /// Leaves out every call of a built-in that gives what it takes.
    Skip(Builtin),
}

/// Mistakes in conditions and terms come before missing and misplaced statements.
pub fn mutants(spec: &Spec) -> impl Iterator<Item = Mutant> {
    let mut mutations = Vec::new();
    let mut mutate = |term: &Term| {
        term.walk(&mut |term| {
            for (replacement, description) in terms::slips(spec, term) {
                let change = Change::Term(term.site, Box::new(replacement));
                mutations.push(Mutation(change, term.span, description));
            }
        })
    };
    spec.helpers.iter().for_each(|helper| mutate(&helper.body));
    Statement::walk(&spec.body, &mut |statement| {
        effective_terms(statement).into_iter().for_each(&mut mutate)
    });
    // In `lower(a) == lower(b)`, a program that forgets one call forgets both.
    for (builtin, description) in terms::SKIPPABLE {
        let mut spans = Vec::new();
        spec.walk_terms(&mut |term| {
            let is_call = matches!(term.kind, TermKind::Builtin(called, _) if called == builtin);
            spans.extend(is_call.then_some(term.span));
        });
        if let [first, _, ..] = spans[..] {
            mutations.push(Mutation(Change::Skip(builtin), first, description.into()));
        }
    }
    statements::slips(&spec.body, &mut |statement, edit, description| {
        let change = Change::Statement(statement.site, edit);
        mutations.push(Mutation(change, statement.span, description.into()));
    });
    let stride = mutations.len().div_ceil(MAX_MUTANTS).max(1);
    let sample = mutations.into_iter().step_by(stride);
    sample.map(|Mutation(change, span, description)| Mutant {
        spec: change.applied_to(spec.clone()),
        span,
        description,
    })
}

/// The terms that show in what a plain correct program does.
fn effective_terms(statement: &Statement) -> Vec<&Term> {
    let mut terms = statement.terms();
    if let StatementKind::Write(write) = &statement.kind {
        terms.truncate(terms.len() - write.without.len());
        terms.retain(|_| !write.optional);
    } else if let StatementKind::Read(read) = &statement.kind {
        terms.retain(|_| read.invalid.is_some());
    }
    terms
}

impl Change {
    fn applied_to(self, mut spec: Spec) -> Spec {
        match self {
            Change::Term(site, replacement) => {
                // The replacement may hold the term that it replaces.
                let mut replacement = Some(*replacement);
                spec.walk_terms_mut(&mut |term| {
                    if let Some(replacement) = replacement.take_if(|_| term.site == site) {
                        *term = replacement;
                    }
                });
            }
            Change::Skip(builtin) => spec.walk_terms_mut(&mut |term| {
                while let TermKind::Builtin(called, arguments) = &mut term.kind
                    && *called == builtin
                {
                    *term = arguments.swap_remove(0);
                }
            }),
            Change::Statement(site, edit) => {
                statements::apply(&mut spec.body, site, &edit);
            }
        }
        spec
    }
}

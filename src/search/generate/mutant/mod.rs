//! Specs with one small mistake each, of the kinds that programs have.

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
struct Mutation {
    change: Change,
    span: Span,
    description: String,
}

enum Change {
    Term(Site, Box<Term>),
    Statement(Site, statements::Edit),
    /// Leaves out every call of a built-in that gives what it takes.
    Skip(Builtin),
}

/// Mistakes in conditions and terms come before missing and misplaced statements.
pub fn mutants(spec: &Spec) -> impl Iterator<Item = Mutant> {
    let mut mutations = Vec::new();
    let mut mutate =
        |term: &Term| term.walk(&mut |term| mutations.extend(terms::mutations(spec, term)));
    spec.helpers.iter().for_each(|helper| mutate(&helper.body));
    Statement::walk(&spec.body, &mut |statement| {
        effective_terms(statement).into_iter().for_each(&mut mutate)
    });
    mutations.extend(skips(spec));
    statements::mutations(&spec.body, &mut mutations);
    let stride = mutations.len().div_ceil(MAX_MUTANTS).max(1);
    mutations
        .into_iter()
        .step_by(stride)
        .map(|mutation| mutation.applied_to(spec))
}

/// In `lower(a) == lower(b)`, a program that forgets one call forgets both.
fn skips(spec: &Spec) -> impl Iterator<Item = Mutation> {
    terms::SKIPPABLE
        .into_iter()
        .filter_map(|(builtin, description)| {
            let mut spans = Vec::new();
            spec.walk_terms(&mut |term| {
                spans.extend(
                    matches!(term.kind, TermKind::Builtin(called, _) if called == builtin)
                        .then_some(term.span),
                )
            });
            (spans.len() > 1).then(|| Mutation {
                change: Change::Skip(builtin),
                span: spans[0],
                description: description.into(),
            })
        })
}

/// The terms that show in what a plain correct program does.
fn effective_terms(statement: &Statement) -> Vec<&Term> {
    let mut terms = statement.terms();
    let unseen = match &statement.kind {
        StatementKind::Write(write) if write.optional => return Vec::new(),
        StatementKind::Read(read) if read.invalid.is_none() => return Vec::new(),
        StatementKind::Write(write) => write.without.len(),
        _ => 0,
    };
    terms.truncate(terms.len() - unseen);
    terms
}

impl Mutation {
    fn applied_to(self, original: &Spec) -> Mutant {
        let mut spec = original.clone();
        match self.change {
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
        Mutant {
            spec,
            span: self.span,
            description: self.description,
        }
    }
}

//! A whole checked spec and the tables that its statements refer to.

use super::{Options, Statement, StatementKind, Term, Type};
use crate::diagnostic::Span;

/// A spec without static errors: every name is bound, every term is well typed, every
/// latest value has been read, every `Exit` is in a loop, and every round of a loop reads.
#[derive(Clone, Debug, Default)]
pub struct Spec {
    pub body: Vec<Statement>,
    pub variables: Vec<Variable>,
    pub locals: Vec<Local>,
    /// A helper calls earlier ones, or itself.
    pub helpers: Vec<Helper>,
    pub options: Options,
    pub examples: Vec<Example>,
    /// One more than the largest [`Site`]; set by [`Spec::numbered`].
    pub sites: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct VariableId(pub usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct LocalId(pub usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct HelperId(pub usize);

/// Tells one statement or term from all others, as spans cannot once sugar is expanded.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Site(pub usize);

/// What some `read` names.
#[derive(Clone, Debug)]
pub struct Variable {
    pub name: String,
    /// The type of one value, not of the history.
    pub ty: Type,
}

/// One binding: a `let`, the name of a `for` or a comprehension, a helper's parameter, or
/// the new value of a [`Field`](super::Field). Two bindings of one name are two locals.
#[derive(Clone, Debug)]
pub struct Local {
    pub name: String,
    pub ty: Type,
    /// A top-level `let` that depends on no input, which helpers may therefore use.
    pub constant: bool,
    /// Whether more than one statement assigns to it. Its value then depends on the path that a run
    /// takes, and lasts from one round of a loop to the next.
    pub mutable: bool,
}

#[derive(Clone, Debug)]
pub struct Helper {
    pub name: String,
    pub parameters: Vec<LocalId>,
    pub body: Term,
}

/// The inputs of one run that the spec's author wants tested.
#[derive(Clone, Debug)]
pub struct Example {
    pub inputs: Vec<(Input, Span)>,
    pub span: Span,
}

/// What a program gets when it reads.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Input {
    /// A line, without its line break.
    Line(String),
    End,
}

impl Input {
    pub fn line(&self) -> Option<&str> {
        match self {
            Self::Line(line) => Some(line),
            Self::End => None,
        }
    }
}

impl Spec {
    /// Gives every statement and term its own [`Site`]. The last step of building a spec.
    pub fn numbered(mut self) -> Self {
        let mut count = 0;
        let mut next = || {
            count += 1;
            Site(count - 1)
        };
        Statement::walk_mut(&mut self.body, &mut |statement| statement.site = next());
        self.walk_terms_mut(&mut |term| term.site = next());
        self.sites = count;
        self
    }

    /// The mutable local that this very statement assigns to, if any.
    pub fn mutated_by(&self, statement: &Statement) -> Option<LocalId> {
        let StatementKind::Assign { local, .. } = statement.kind else {
            return None;
        };
        self.locals[local.0].mutable.then_some(local)
    }

    /// The spec in which a `let` that hides another of its type assigns to that one instead.
    #[cfg(test)]
    pub fn with_assignments(mut self) -> Self {
        fn hiding(
            block: &[Statement],
            locals: &[Local],
            mut visible: Vec<LocalId>,
            pairs: &mut Vec<(LocalId, LocalId)>,
        ) {
            for statement in block {
                if let StatementKind::Assign { local, .. } = statement.kind {
                    let key = |id: &LocalId| (&locals[id.0].name, &locals[id.0].ty);
                    match visible.iter().find(|outer| key(outer) == key(&local)) {
                        Some(outer) => pairs.push((local, *outer)),
                        None => visible.push(local),
                    }
                }
                for inner in statement.blocks() {
                    hiding(inner, locals, visible.clone(), pairs);
                }
            }
        }
        let mut pairs = Vec::new();
        hiding(&self.body, &self.locals, Vec::new(), &mut pairs);
        for (inner, outer) in pairs {
            self.locals[outer.0].mutable = true;
            Statement::walk_mut(&mut self.body, &mut |statement| {
                if let StatementKind::Assign { local, .. } = &mut statement.kind
                    && *local == inner
                {
                    *local = outer;
                }
            });
            self.walk_terms_mut(&mut |term| {
                if matches!(term.kind, super::TermKind::Local(local) if local == inner) {
                    term.kind = super::TermKind::Local(outer);
                }
            });
        }
        if self.locals.iter().any(|local| local.mutable) {
            self.locals
                .iter_mut()
                .for_each(|local| local.constant = false);
        }
        self
    }

    /// Where a statement or term is written.
    pub fn span_of(&self, site: Site) -> Span {
        let mut spans = vec![Span::default(); self.sites];
        Statement::walk(&self.body, &mut |statement| {
            spans[statement.site.0] = statement.span
        });
        self.walk_terms(&mut |term| spans[term.site.0] = term.span);
        spans.get(site.0).copied().unwrap_or_default()
    }

    /// Visits every term and subterm, those of helpers first.
    pub fn walk_terms<'s>(&'s self, visit: &mut impl FnMut(&'s Term)) {
        for helper in &self.helpers {
            helper.body.walk(visit);
        }
        Statement::walk_terms(&self.body, visit);
    }

    pub fn walk_terms_mut(&mut self, visit: &mut impl FnMut(&mut Term)) {
        for helper in &mut self.helpers {
            helper.body.walk_mut(visit);
        }
        Statement::walk_terms_mut(&mut self.body, visit);
    }
}

//! What holds for a whole file, wherever in it that is said.

use std::collections::{BTreeSet, HashMap, HashSet};

use crate::diagnostic::Span;
use crate::ir::{Builtin, VariableId};
use crate::syntax::ast::{Expr, Intent, Name, Statement, StatementKind};

#[derive(Default)]
pub struct FileFacts<'a> {
    /// Each variable as its first `read` names it, in the order of their ids.
    pub variables: Vec<&'a Name>,
    ids: HashMap<&'a str, VariableId>,
    /// The first helper of each name, and its body.
    pub helpers: HashMap<&'a str, (&'a Name, &'a Expr)>,
    pub allowed: Option<Allowed>,
    /// Names that a statement with a syntax error may have been meant to define.
    pub doubtful: HashSet<&'a str>,
}

/// The `allow` lines together.
pub struct Allowed {
    pub builtins: BTreeSet<Builtin>,
    /// The first of them.
    pub span: Span,
}

impl<'a> FileFacts<'a> {
    pub fn of(file: &'a [Statement]) -> Self {
        let mut facts = Self::default();
        let mut allow_is_faulty = false;
        Statement::walk(file, &mut |statement| match &statement.kind {
            StatementKind::Read(read) => {
                for name in read.fields.iter().flat_map(|field| &field.names) {
                    facts.add_variable(name);
                }
            }
            StatementKind::Helper { name, body, .. } => {
                facts.helpers.entry(&name.text).or_insert((name, body));
            }
            StatementKind::Allow(names) => {
                let allowed = facts.allowed.get_or_insert(Allowed {
                    builtins: BTreeSet::new(),
                    span: statement.span,
                });
                for builtin in names.iter().map(|name| Builtin::named(&name.text)) {
                    allow_is_faulty |= builtin.is_none();
                    allowed.builtins.extend(builtin);
                }
            }
            StatementKind::Broken(broken) => {
                allow_is_faulty |= broken.intent == Intent::Allow;
                facts
                    .doubtful
                    .extend(broken.names.iter().map(|name| name.text.as_str()));
            }
            StatementKind::Write { .. }
            | StatementKind::If { .. }
            | StatementKind::Loop(_)
            | StatementKind::While { .. }
            | StatementKind::Repeat { .. }
            | StatementKind::For { .. }
            | StatementKind::Let { .. }
            | StatementKind::Exit
            | StatementKind::Stop
            | StatementKind::Option { .. }
            | StatementKind::Example(_) => {}
        });
        // Whatever is called may be what the faulty line was meant to allow.
        facts.allowed.take_if(|_| allow_is_faulty);
        facts
    }

    pub fn variable(&self, name: &str) -> Option<VariableId> {
        self.ids.get(name).copied()
    }

    fn add_variable(&mut self, name: &'a Name) {
        self.ids.entry(&name.text).or_insert_with(|| {
            self.variables.push(name);
            VariableId(self.variables.len() - 1)
        });
    }
}

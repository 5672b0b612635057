//! Spells the spec's names as a language wants them, so that none is reserved or hides another.

use std::collections::{BTreeMap, BTreeSet};

use unicode_normalization::UnicodeNormalization;

use super::form::{Program, Read, Role, Statement};
use crate::ir::{HelperId, LocalId, Term, query};

/// What a printer says about names.
pub struct Style<'a> {
    /// Keywords, and what the printer's own code needs.
    pub is_reserved: &'a dyn Fn(&str) -> bool,
    /// Makes an identifier of a name's words, which are in small letters.
    pub spell: &'a dyn Fn(&[String], Named) -> String,
    /// Whether the candidates of a checked read stay in scope after it.
    pub keeps_candidates: bool,
}

#[derive(Clone, Copy)]
pub enum Named {
    Local,
    Constant(LocalId),
    Function,
}

#[derive(Debug, Default)]
pub struct Names {
    locals: BTreeMap<LocalId, String>,
    helpers: BTreeMap<HelperId, String>,
    all: BTreeSet<String>,
}

impl Names {
    pub fn new(program: &Program, style: &Style) -> Self {
        let mut namer = Namer {
            program,
            style,
            visible: Vec::new(),
            names: Self::default(),
        };
        for (id, helper) in &program.helpers {
            let name = namer.fresh(&[&helper.name], Named::Function);
            namer.names.helpers.insert(*id, name);
        }
        for (local, _) in &program.constants {
            namer.introduce(*local, Named::Constant(*local));
        }
        for (_, value) in &program.constants {
            namer.term(value);
        }
        for (id, helper) in &program.helpers {
            namer.scoped(&helper.parameters, |namer| {
                program
                    .prelude(*id)
                    .iter()
                    .for_each(|statement| namer.statement(statement));
                namer.term(&helper.body);
            });
        }
        namer.block(&program.body);
        namer.names
    }

    pub fn local(&self, local: LocalId) -> &str {
        &self.locals[&local]
    }

    pub fn helper(&self, helper: HelperId) -> &str {
        &self.helpers[&helper]
    }

    pub fn all(&self) -> impl Iterator<Item = &str> {
        self.all.iter().map(String::as_str)
    }

    /// The assignments, without a semicolon, that keep the values of a line that has proved valid.
    pub fn copies(&self, read: &Read) -> impl Iterator<Item = String> {
        let fields = read.fields.iter();
        fields
            .filter(|it| it.role == Role::Assigns && it.candidate != it.target)
            .map(|it| format!("{} = {}", self.local(it.target), self.local(it.candidate)))
    }

    pub fn has(&self, name: &str) -> bool {
        self.all.contains(name)
    }

    /// A name for a printer's own use, which nothing in the program has.
    pub fn spare(&self, wishes: &[&str]) -> String {
        first_free(wishes, |name| {
            (!self.all.contains(name)).then(|| name.to_string())
        })
    }
}

struct Namer<'a> {
    program: &'a Program,
    style: &'a Style<'a>,
    visible: Vec<String>,
    names: Names,
}

impl Namer<'_> {
    fn block(&mut self, block: &[Statement]) {
        let outer = self.visible.len();
        for statement in block {
            self.statement(statement);
        }
        self.visible.truncate(outer);
    }

    fn statement(&mut self, statement: &Statement) {
        let outer = self.visible.len();
        let fields = statement.fields().iter();
        let candidates: Vec<_> = fields.filter(|it| it.candidate != it.target).collect();
        for field in &candidates {
            let name = &self.program.binding(field.candidate).name;
            let candidate = self.fresh(&[name, &format!("new_{name}")], Named::Local);
            if field.role == Role::Declares {
                self.names.locals.insert(field.target, candidate.clone());
            }
            self.names.locals.insert(field.candidate, candidate);
        }
        for term in statement.terms() {
            self.term(term);
        }
        if let Statement::For { local, .. } = statement {
            self.introduce(*local, Named::Local);
        }
        for inner in statement.blocks() {
            self.block(inner);
        }
        // In C and Java, what a check has tried stays declared.
        let is_checked = matches!(statement, Statement::Read(read) if read.check.is_some());
        let keeps = is_checked && self.style.keeps_candidates;
        self.visible
            .truncate(outer + if keeps { candidates.len() } else { 0 });
        match statement {
            Statement::Declare(local)
            | Statement::Store {
                local,
                declares: true,
                ..
            } => {
                self.introduce(*local, Named::Local);
            }
            Statement::Read(read) => {
                let declared = read
                    .fields
                    .iter()
                    .filter(|field| field.role == Role::Declares);
                self.visible
                    .extend(declared.map(|field| self.names.locals[&field.target].clone()));
            }
            Statement::Store { .. }
            | Statement::Print(_)
            | Statement::If { .. }
            | Statement::Loop(_)
            | Statement::For { .. }
            | Statement::Break
            | Statement::Stop => {}
        }
    }

    fn term(&mut self, subject: &Term) {
        // A term that stands in several places binds the same locals in each.
        let mut bound = query::bound(subject);
        bound.retain(|local| {
            let name = self.names.locals.get(local);
            name.is_none_or(|name| self.visible.contains(name))
        });
        self.scoped(&bound, |namer| {
            let named = query::bound(subject).into_iter();
            namer
                .visible
                .extend(named.map(|local| namer.names.locals[&local].clone()));
            for child in subject.children() {
                namer.term(child);
            }
        });
    }

    fn scoped(&mut self, locals: &[LocalId], inside: impl FnOnce(&mut Self)) {
        let outer = self.visible.len();
        for local in locals {
            self.introduce(*local, Named::Local);
        }
        inside(self);
        self.visible.truncate(outer);
    }

    fn introduce(&mut self, local: LocalId, named: Named) {
        let wish = &self.program.binding(local).name;
        let name = if self.names.locals.contains_key(&local) {
            // It must suit the places that are named already, too.
            let everywhere = self.names.all.iter().cloned().collect();
            let visible = std::mem::replace(&mut self.visible, everywhere);
            let name = self.fresh(&[wish], named);
            self.visible = visible;
            self.visible.push(name.clone());
            name
        } else {
            self.fresh(&[wish], named)
        };
        self.names.locals.insert(local, name);
    }

    fn fresh(&mut self, wishes: &[&str], named: Named) -> String {
        let name = first_free(wishes, |wish| {
            let mut name = (self.style.spell)(&words(wish), named);
            if (self.style.is_reserved)(&name) {
                name.push('_');
            }
            (!self.visible.contains(&name)).then_some(name)
        });
        self.visible.push(name.clone());
        self.names.all.insert(name.clone());
        name
    }
}

/// Tries the wishes, and then the first of them with numbers.
fn first_free(wishes: &[&str], accept: impl Fn(&str) -> Option<String>) -> String {
    let numbered = (2..).map(|number| format!("{}_{number}", wishes[0]));
    let mut candidates = wishes.iter().map(|wish| wish.to_string()).chain(numbered);
    candidates
        .find_map(|name| accept(&name))
        .unwrap_or_default()
}

/// The words of a name in any style, in small letters. The first does not begin with a digit.
fn words(name: &str) -> Vec<String> {
    let mut spaced = String::new();
    let mut after_small = false;
    for c in name.nfkc() {
        if c.is_uppercase() && after_small {
            spaced.push(' ');
        }
        after_small = c.is_lowercase() || c.is_numeric();
        spaced.push(if c != '_' && unicode_ident::is_xid_continue(c) {
            c
        } else {
            ' '
        });
    }
    let mut words: Vec<_> = spaced.split_whitespace().map(str::to_lowercase).collect();
    if !words
        .first()
        .is_some_and(|word| word.starts_with(unicode_ident::is_xid_start))
    {
        words.insert(0, "value".into());
    }
    words
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_falls_into_words() {
        let cases = [
            ("bestSoFar", "best so far"),
            ("MAX_SIZE", "max size"),
            ("__x2", "x2"),
            ("_", "value"),
            ("_1", "value 1"),
            ("Größe", "größe"),
        ];
        for (name, expected) in cases {
            assert_eq!(words(name).join(" "), expected);
        }
    }
}

//! Which name means what, for the checker and the editor alike. It needs no types, so it visits every
//! term, whatever is wrong with it.

use std::collections::HashMap;

use crate::diagnostic::Span;
use crate::ir::Builtin;
use crate::syntax::ast::{
    Accessor, Alternative, Block, Clause, Expr, ExprKind, Length, Name, Part, Read, Set, SetKind,
    Statement, StatementKind,
};

#[derive(Default)]
pub struct Names {
    pub symbols: Vec<Symbol>,
    /// In the order of the text.
    pub occurrences: Vec<Occurrence>,
    /// The `allow` lines together, if there are any.
    pub allowed: Option<Vec<Builtin>>,
}

pub struct Symbol {
    pub name: String,
    pub role: Role,
    /// Its first definition.
    pub span: Span,
    /// Where it can be used.
    pub scope: Span,
    /// An earlier definition of the name in the very same scope.
    pub repeats: Option<Span>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Variable,
    Let,
    Element,
    Parameter,
    Helper,
}

#[derive(Clone, Copy)]
pub struct Occurrence {
    /// Without the accessor.
    pub span: Span,
    pub accessor: Option<Accessor>,
    pub target: Target,
    pub is_definition: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Target {
    Symbol(usize),
    Builtin(Builtin),
}

impl Occurrence {
    /// With the accessor.
    pub fn whole(&self) -> Span {
        Span::new(
            self.span.start,
            self.span.end + self.accessor.map_or(0, |_| "_A".len()),
        )
    }
}

impl Names {
    pub fn of(file: &[Statement], length: usize) -> Self {
        let mut resolver = Resolver::default();
        let everywhere = Span::new(0, length);
        Statement::walk(file, &mut |statement| {
            let StatementKind::Read(read) = &statement.kind else {
                return;
            };
            for name in read.fields.iter().flat_map(|field| &field.names) {
                let known = resolver.variables.get(&*name.text).copied();
                let symbol =
                    known.unwrap_or_else(|| resolver.add(name, Role::Variable, everywhere));
                resolver.variables.insert(&name.text, symbol);
                resolver.note(name, None, Target::Symbol(symbol), true);
            }
        });
        resolver.statements(file, length);
        (resolver.names.occurrences).sort_by_key(|occurrence| occurrence.span);
        resolver.names
    }

    /// The cursor may stand just after the name.
    pub fn at(&self, offset: usize) -> Option<&Occurrence> {
        let after = self
            .occurrences
            .partition_point(|one| one.span.start <= offset);
        self.occurrences[..after]
            .last()
            .filter(|one| offset <= one.whole().end)
    }

    /// The index of the symbol that this use or definition of a name stands for.
    pub fn symbol_of(&self, name: &Name) -> Option<usize> {
        match self
            .at(name.span.start)
            .filter(|one| one.span == name.span)?
            .target
        {
            Target::Symbol(symbol) => Some(symbol),
            Target::Builtin(_) => None,
        }
    }

    /// The `let` names, elements and parameters that are defined before this offset, the latest first.
    pub fn locals_before(&self, offset: usize) -> impl Iterator<Item = &Symbol> {
        let is_local = |symbol: &&Symbol| !matches!(symbol.role, Role::Variable | Role::Helper);
        (self.symbols.iter().rev().filter(is_local))
            .filter(move |symbol| symbol.scope.start <= offset)
    }

    /// All occurrences of what is named at this offset.
    pub fn alike(&self, offset: usize) -> impl Iterator<Item = &Occurrence> {
        let target = self.at(offset).map(|one| one.target);
        self.occurrences
            .iter()
            .filter(move |one| Some(one.target) == target)
    }
}

#[derive(Default)]
struct Resolver<'a> {
    names: Names,
    variables: HashMap<&'a str, usize>,
    helpers: HashMap<&'a str, usize>,
    /// The bindings of each name, innermost last.
    locals: HashMap<&'a str, Vec<usize>>,
    /// The names of all of those, in the order in which they were bound.
    bound: Vec<&'a str>,
    /// The number of symbols when the innermost scope began.
    scope_start: usize,
}

impl<'a> Resolver<'a> {
    fn add(&mut self, name: &Name, role: Role, scope: Span) -> usize {
        self.names.symbols.push(Symbol {
            name: name.text.clone(),
            role,
            span: name.span,
            scope,
            repeats: None,
        });
        self.names.symbols.len() - 1
    }

    fn note(
        &mut self,
        name: &Name,
        accessor: Option<Accessor>,
        target: Target,
        is_definition: bool,
    ) {
        self.names.occurrences.push(Occurrence {
            span: name.span,
            accessor,
            target,
            is_definition,
        });
    }

    fn bind(&mut self, name: &'a Name, role: Role, scope: Span) {
        let symbol = self.add(name, role, scope);
        self.note(name, None, Target::Symbol(symbol), true);
        let bindings = self.locals.entry(&name.text).or_default();
        let repeated = bindings
            .last()
            .filter(|earlier| **earlier >= self.scope_start);
        self.names.symbols[symbol].repeats =
            repeated.map(|earlier| self.names.symbols[*earlier].span);
        bindings.push(symbol);
        self.bound.push(&name.text);
    }

    fn scoped(&mut self, inside: impl FnOnce(&mut Self)) {
        let outside = self.bound.len();
        let outer_start = std::mem::replace(&mut self.scope_start, self.names.symbols.len());
        inside(self);
        self.scope_start = outer_start;
        for name in self.bound.split_off(outside) {
            self.locals.get_mut(name).and_then(Vec::pop);
        }
    }

    fn block(&mut self, block: &'a Block) {
        self.scoped(|resolver| resolver.statements(&block.statements, block.span.end));
    }

    /// `end` is where their `let`s go out of sight.
    fn statements(&mut self, statements: &'a [Statement], end: usize) {
        for statement in statements {
            self.statement(statement, Span::new(statement.span.end + 1, end));
        }
    }

    fn statement(&mut self, statement: &'a Statement, rest: Span) {
        match &statement.kind {
            StatementKind::Read(read) => self.read(read),
            StatementKind::Write {
                alternatives,
                without,
                ..
            } => {
                self.alternatives(alternatives);
                self.terms(without);
            }
            StatementKind::If { arms, .. } => self.terms(arms.iter().map(|arm| &arm.condition)),
            StatementKind::While { condition, .. } => self.term(condition),
            StatementKind::Repeat {
                body, condition, ..
            } => {
                return self.scoped(|resolver| {
                    resolver.statements(&body.statements, statement.span.end);
                    resolver.term(condition);
                });
            }
            StatementKind::For { name, items, body } => {
                self.term(items);
                return self.scoped(|resolver| {
                    resolver.bind(name, Role::Element, body.span);
                    resolver.block(body);
                });
            }
            StatementKind::Let { name, value } => {
                self.term(value);
                self.bind(name, Role::Let, rest);
            }
            StatementKind::Helper {
                name,
                parameters,
                body,
            } => {
                self.scoped(|resolver| {
                    for parameter in parameters {
                        resolver.bind(&parameter.name, Role::Parameter, statement.span);
                    }
                    resolver.term(body);
                });
                let symbol = self.add(name, Role::Helper, rest);
                self.note(name, None, Target::Symbol(symbol), true);
                self.helpers.insert(&name.text, symbol);
            }
            StatementKind::Allow(names) => {
                self.names.allowed.get_or_insert_default();
                for name in names {
                    if let Some(builtin) = Builtin::named(&name.text) {
                        self.names.allowed.get_or_insert_default().push(builtin);
                        self.note(name, None, Target::Builtin(builtin), false);
                    }
                }
            }
            StatementKind::Example(lines) => self.terms(lines.iter().flat_map(|line| &line.value)),
            StatementKind::Loop(_)
            | StatementKind::Exit
            | StatementKind::Stop
            | StatementKind::Option { .. }
            | StatementKind::Broken(_) => {}
        }
        for block in statement.kind.blocks() {
            self.block(block);
        }
    }

    fn read(&mut self, read: &'a Read) {
        read.fields.iter().for_each(|field| self.set(&field.set));
        self.terms(&read.condition);
        if let Some(prompt) = &read.prompt {
            self.alternatives(&prompt.value.alternatives);
        }
    }

    fn set(&mut self, set: &'a Set) {
        match &set.kind {
            SetKind::Range(low, high) => self.terms(low.iter().chain(high)),
            SetKind::OneOf(list) => self.term(list),
            SetKind::List(length, element) => {
                match length {
                    Some(Length::Exactly(length)) => self.term(length),
                    Some(Length::Between(low, high)) => self.terms(low.iter().chain(high)),
                    None => {}
                }
                self.set(element);
            }
            SetKind::Named(_) | SetKind::Regex(_) | SetKind::Error => {}
        }
    }

    fn alternatives(&mut self, alternatives: &'a [Alternative]) {
        for alternative in alternatives {
            match alternative {
                Alternative::OneOf(list) => self.term(list),
                Alternative::Pattern(parts) => {
                    self.terms(parts.iter().filter_map(|part| match part {
                        Part::Term(term) => Some(term),
                        Part::Wildcard(_) => None,
                    }))
                }
            }
        }
    }

    fn terms(&mut self, terms: impl IntoIterator<Item = &'a Expr>) {
        terms.into_iter().for_each(|term| self.term(term));
    }

    fn term(&mut self, term: &'a Expr) {
        match &term.kind {
            ExprKind::Name(name, accessor) => {
                let local = self.locals.get(&*name.text).and_then(|all| all.last());
                let variable = self.variables.get(&*name.text);
                let symbol = if accessor.is_some() {
                    variable.or(local)
                } else {
                    local.or(variable)
                };
                if let Some(&symbol) = symbol {
                    self.note(name, *accessor, Target::Symbol(symbol), false);
                }
            }
            ExprKind::Call(name, arguments) => {
                let helper = self.helpers.get(&*name.text).copied().map(Target::Symbol);
                if let Some(target) = helper.or(Builtin::named(&name.text).map(Target::Builtin)) {
                    self.note(name, None, target, false);
                }
                self.terms(arguments);
            }
            ExprKind::Comprehension(element, clauses) => self.scoped(|resolver| {
                for clause in clauses {
                    let (Clause::For(_, inner) | Clause::If(inner)) = clause;
                    resolver.term(inner);
                    if let Clause::For(name, _) = clause {
                        resolver.bind(name, Role::Element, term.span);
                    }
                }
                resolver.term(element);
            }),
            other => self.terms(other.children()),
        }
    }
}

//! The names of `let`s, loops and parameters that are in sight.

use std::collections::HashMap;

use crate::diagnostic::Span;
use crate::ir::LocalId;

#[derive(Clone, Copy)]
pub struct Binding {
    /// `None` if its type is unknown because of a mistake.
    pub local: Option<LocalId>,
    pub span: Span,
    /// Whether it may differ with the input, other than through the term that it is part of.
    pub varies: bool,
}

#[derive(Default)]
pub struct Scopes {
    /// The bindings of each name, innermost last, each with the level of its scope.
    visible: HashMap<String, Vec<(usize, Binding)>>,
    /// The names of each open scope but the file's own, which is level 0.
    open: Vec<Vec<String>>,
    /// Where each name was last bound in a scope that has since ended.
    ended: HashMap<String, Span>,
}

impl Scopes {
    pub fn enter(&mut self) {
        self.open.push(Vec::new());
    }

    pub fn leave(&mut self) {
        for name in self.open.pop().unwrap_or_default() {
            if let Some((_, binding)) = self.visible.get_mut(&name).and_then(Vec::pop) {
                self.ended.insert(name, binding.span);
            }
        }
    }

    pub fn at_top_level(&self) -> bool {
        self.open.is_empty()
    }

    pub fn bind(&mut self, name: &str, binding: Binding) {
        let level = self.open.len();
        self.visible
            .entry(name.to_string())
            .or_default()
            .push((level, binding));
        if let Some(names) = self.open.last_mut() {
            names.push(name.to_string());
        }
    }

    pub fn find(&self, name: &str) -> Option<Binding> {
        self.innermost(name).map(|(_, binding)| binding)
    }

    /// The binding of a name in the innermost scope itself.
    pub fn find_here(&self, name: &str) -> Option<Binding> {
        let (level, binding) = self.innermost(name)?;
        (level == self.open.len()).then_some(binding)
    }

    pub fn ended(&self, name: &str) -> Option<Span> {
        self.ended.get(name).copied()
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        let bound = self
            .visible
            .iter()
            .filter(|(_, bindings)| !bindings.is_empty());
        bound.map(|(name, _)| name.as_str())
    }

    fn innermost(&self, name: &str) -> Option<(usize, Binding)> {
        self.visible.get(name)?.last().copied()
    }
}

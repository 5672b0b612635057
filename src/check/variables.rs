//! The types of variables, which may be needed before the `read` that settles them.

use super::file_facts::FileFacts;
use crate::diagnostic::wording::quoted;
use crate::diagnostic::{Code, Diagnostic, Span};
use crate::ir::{Type, VariableId};
use crate::syntax::ast::Name;

/// Each walk settles one more link of a chain of sets that depend on later reads.
const MAX_WALKS: usize = 8;

pub struct VariableTypes {
    /// What the previous walk found.
    assumed: Vec<Option<Type>>,
    /// With the set that gave the type.
    found: Vec<Option<(Type, Span)>>,
    /// Those that were asked for before they were found.
    guessed: Vec<VariableId>,
    walks: usize,
    /// Whether a type that is still missing is given up on.
    last_walk: bool,
}

impl VariableTypes {
    pub fn new(facts: &FileFacts) -> Self {
        let count = facts.variables.len();
        Self {
            assumed: vec![None; count],
            found: vec![None; count],
            guessed: Vec::new(),
            walks: 1,
            last_walk: false,
        }
    }

    pub fn of(&mut self, variable: VariableId) -> Option<Type> {
        if let Some((ty, _)) = &self.found[variable.0] {
            return Some(ty.clone());
        }
        self.guessed.push(variable);
        self.assumed[variable.0].clone()
    }

    /// A history of unknown type is at first taken for `[]`, which is how it starts. That gives
    /// a type to a set such as `0..len(x_A)` of `x` itself.
    pub fn of_history(&mut self, variable: VariableId) -> Option<Type> {
        let unknown = (!self.last_walk).then_some(Type::Nothing);
        self.of(variable).or(unknown).map(Type::list)
    }

    /// Records a `read`, and gives the type and the set of the variable's first one.
    pub fn settle(&mut self, variable: VariableId, ty: Type, set: Span) -> (Type, Span) {
        self.found[variable.0].get_or_insert((ty, set)).clone()
    }

    /// The types to assume in another walk, if this one rested on a wrong guess.
    pub fn revised(&self) -> Option<Self> {
        let found = self
            .found
            .iter()
            .map(|found| found.as_ref().map(|(ty, _)| ty.clone()));
        let found: Vec<_> = found.collect();
        let wrong = self
            .guessed
            .iter()
            .any(|it| self.assumed[it.0] != found[it.0]);
        let missing = self.guessed.iter().any(|it| found[it.0].is_none());
        (!self.last_walk && (wrong || missing)).then(|| Self {
            found: vec![None; found.len()],
            assumed: found,
            guessed: Vec::new(),
            walks: self.walks + 1,
            last_walk: !wrong || self.walks + 1 == MAX_WALKS,
        })
    }

    /// `None` for a type that never settled.
    pub fn into_found(self) -> Vec<Option<Type>> {
        let mut found: Vec<_> = self
            .found
            .into_iter()
            .map(|it| it.map(|(ty, _)| ty))
            .collect();
        for variable in self.guessed {
            found[variable.0].take_if(|ty| self.assumed[variable.0].as_ref() != Some(ty));
        }
        found
    }
}

pub fn untyped(variable: &Name) -> Box<Diagnostic> {
    let message = format!(
        "the type of {} cannot be worked out",
        quoted(&variable.text)
    );
    let diagnostic = Diagnostic::new(Code::TypeMismatch, variable.span, message)
        .label("its set depends on values whose own type is not known yet")
        .help("name a plain set and narrow it with `where`, as in `read x : int where x in y_A`");
    Box::new(diagnostic)
}

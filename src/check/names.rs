//! Gives each name that is defined a local, and lowers the uses of names.

use super::Checker;
use super::flow::{Mention, Origin};
use crate::diagnostic::wording::{closest, quoted};
use crate::diagnostic::{Code, Diagnostic, Fix, Span};
use crate::ir::{Builtin, Local, LocalId, Term, TermKind, Type, VariableId};
use crate::syntax::ast::{Accessor, Name};
use crate::syntax::names::Role;

#[derive(Clone, Copy)]
pub struct Binding {
    /// `None` if its type is unknown because of a mistake.
    local: Option<LocalId>,
    span: Span,
    /// Whether it may differ with the input, other than through the term that it is part of.
    varies: bool,
}

impl Checker<'_> {
    fn binding(&self, name: &Name) -> Option<Binding> {
        self.bindings.get(&self.names.symbol_of(name)?).copied()
    }

    /// The `let` names, elements and parameters that can be used at this place.
    fn locals_in_sight(&self, place: Span) -> impl Iterator<Item = &str> {
        let earlier = self.names.locals_before(place.start);
        earlier
            .filter(move |symbol| place.start <= symbol.scope.end)
            .map(|symbol| &*symbol.name)
    }

    /// Whether a value has this name, which stands where something else is due.
    pub(super) fn is_value(&self, name: &Name) -> bool {
        self.facts.variable(&name.text).is_some()
            || !self.is_swamped()
                && self
                    .locals_in_sight(name.span)
                    .any(|local| local == name.text)
    }

    /// Binds the name of a `let`, a `for` or a comprehension, which must not be a variable's.
    pub(super) fn define(
        &mut self,
        name: &Name,
        ty: Option<Type>,
        varies: bool,
    ) -> Option<LocalId> {
        let hidden = self
            .facts
            .variable(&name.text)
            .filter(|_| self.inside_helper.is_none());
        let Some(variable) = hidden else {
            return self.bind(name, ty, varies);
        };
        let message = format!("{} is already the name of a variable", quoted(&name.text));
        self.report(
            Diagnostic::new(Code::DuplicateName, name.span, message)
                .label("this would hide it")
                .also(
                    self.facts.variables[variable.0].span,
                    "the variable is read here",
                )
                .note("a variable changes only through `read`; there is no assignment")
                .help("choose another name for this value"),
        );
        let binding = Binding {
            local: None,
            span: name.span,
            varies,
        };
        self.bindings.insert(self.names.symbol_of(name)?, binding);
        None
    }

    pub(super) fn bind(
        &mut self,
        name: &Name,
        mut ty: Option<Type>,
        varies: bool,
    ) -> Option<LocalId> {
        let index = self.names.symbol_of(name)?;
        let symbol = &self.names.symbols[index];
        let on_this_line = self.bindings.get(&index).map(|first| first.span);
        if let Some(first) = symbol.repeats.or(on_this_line) {
            self.report(
                defined_twice(name, first)
                    .help("choose another name; once given, a name keeps its value"),
            );
            ty = None;
        }
        let local = ty.map(|ty| {
            self.seen.insert(name.span, ty.clone());
            let constant = symbol.role == Role::Let && self.depth == 0 && !varies;
            self.spec.locals.push(Local {
                mutable: false,
                name: name.text.clone(),
                ty,
                constant,
            });
            LocalId(self.spec.locals.len() - 1)
        });
        self.bindings.insert(
            index,
            Binding {
                local,
                span: name.span,
                varies,
            },
        );
        local
    }

    pub(super) fn reference(
        &mut self,
        name: &Name,
        accessor: Option<Accessor>,
        span: Span,
    ) -> Option<Term> {
        let is_variable = self.inside_helper.is_none() && self.facts.variable(&name.text).is_some();
        // A binding with the name of a variable is the new value in a `read`.
        let binding = self.binding(name).filter(|_| match accessor {
            None => true,
            Some(Accessor::Current) => is_variable,
            Some(Accessor::All) => false,
        });
        if let Some(binding) = binding {
            return self.local(name, binding, span);
        }
        let variable = self.variable(name, span)?;
        let (kind, ty) = if accessor == Some(Accessor::All) {
            self.mention(Origin::History(variable), span);
            (TermKind::All(variable), self.types.of_history(variable)?)
        } else {
            self.mention(Origin::Latest(variable), span);
            (TermKind::Current(variable), self.types.of(variable)?)
        };
        Some(Term::new(kind, ty, span))
    }

    fn local(&mut self, name: &Name, binding: Binding, span: Span) -> Option<Term> {
        let local = binding.local?;
        if binding.varies && self.inside_helper.is_some() {
            let diagnostic =
                hidden_from_helper(name, span).also(binding.span, "this depends on the input");
            return self.fail(diagnostic);
        }
        self.mention(
            Origin::Local {
                local,
                varies: binding.varies,
            },
            span,
        );
        let ty = self.spec.locals[local.0].ty.clone();
        Some(Term::new(TermKind::Local(local), ty, span))
    }

    /// `span` includes any accessor.
    pub(super) fn variable(&mut self, name: &Name, span: Span) -> Option<VariableId> {
        match self.facts.variable(&name.text) {
            Some(variable) if self.inside_helper.is_none() => Some(variable),
            _ if self.facts.doubtful.contains(&*name.text) => None,
            Some(variable) => {
                let read = self.facts.variables[variable.0].span;
                self.fail(hidden_from_helper(name, span).also(read, "this is a variable"))
            }
            None => self.fail(self.unknown_name(name, span)),
        }
    }

    pub(super) fn mention(&mut self, origin: Origin, span: Span) {
        self.mentions.push(Mention { origin, span });
    }

    fn unknown_name(&self, name: &Name, span: Span) -> Diagnostic {
        let (word, shown) = (name.text.as_str(), quoted(&name.text));
        if let Some(binding) = self.binding(name) {
            return Diagnostic::new(
                Code::UnknownName,
                span,
                format!("{shown} is not a variable, so it has no history"),
            )
            .label("only what a `read` names can stand here")
            .also(binding.span, "it names a single value")
            .help(format!("write plain {shown}"))
            .fix(Fix::likely(span, word));
        }
        let diagnostic = Diagnostic::new(
            Code::UnknownName,
            span,
            format!("there is nothing called {shown}"),
        )
        .label("no `read` or `let` gives this name");
        if self.is_swamped() {
            return diagnostic;
        }
        let mut earlier = self.names.locals_before(span.start);
        if let Some(ended) =
            earlier.find(|symbol| symbol.name == word && symbol.scope.end <= span.start)
        {
            return diagnostic
                .label("not in sight from here")
                .also(ended.span, "this one lasts only to the end of its block")
                .help("define it before the block; to choose a value, write `let NAME = A if CONDITION else B`");
        }
        if let Some(meant) = self.meant_accessor(word).filter(|_| span == name.span) {
            return diagnostic.did_you_mean(&meant);
        }
        let variables = self
            .facts
            .variables
            .iter()
            .map(|variable| variable.text.as_str());
        let near = closest(
            word,
            variables
                .chain(self.locals_in_sight(span))
                .chain(["true", "false"]),
        );
        let is_function = Builtin::named(word).is_some() || self.facts.helpers.contains_key(word);
        match near {
            _ if is_function => diagnostic.help(format!("{shown} is a function; call it, as in `{word}(…)`")),
            Some(near) => diagnostic.did_you_mean(&format!("{near}{}", self.source(Span::new(name.span.end, span.end)))),
            None if self.text[..span.start].trim_end().ends_with("//") => diagnostic.help("`//` divides; a comment starts with `#`"),
            None => diagnostic.help(format!("read it with `read {word} : …`, define it above with `let {word} = …`, or put it in quotes if it is text")),
        }
    }

    /// `x_A` for `x_a`, `xA`, `x_all` or `xs`.
    fn meant_accessor(&self, word: &str) -> Option<String> {
        const ENDINGS: &[(&str, &str)] = &[
            ("_a", "_A"),
            ("_c", "_C"),
            ("A", "_A"),
            ("C", "_C"),
            ("_all", "_A"),
            ("s", "_A"),
        ];
        ENDINGS.iter().find_map(|(written, meant)| {
            let stem = word.strip_suffix(written)?;
            self.facts.variable(stem).map(|_| format!("{stem}{meant}"))
        })
    }
}

pub fn defined_twice(name: &Name, first: Span) -> Diagnostic {
    let message = format!("{} is defined twice", quoted(&name.text));
    Diagnostic::new(Code::DuplicateName, name.span, message)
        .label("again here")
        .also(first, "first here")
}

fn hidden_from_helper(name: &Name, span: Span) -> Diagnostic {
    let message = format!("a helper cannot see {}", quoted(&name.text));
    Diagnostic::new(Code::UnknownName, span, message)
        .label("used inside a helper")
        .note("a helper sees only its parameters, earlier helpers, and earlier `let`s that do not depend on the input")
        .help("add a parameter, and pass the value in each call")
}

//! Finds the mistakes that show without running a spec, and lowers it to the core.
//! Of how a spec runs it knows only the values of constants.
//!
//! One walk of the tree works out types, and builds both the core and an outline
//! for the checks in `flow`. A function that returns `None` has met a mistake that is already
//! reported, so its callers go on in silence.
#![deny(clippy::wildcard_enum_match_arm)]

mod constant;
mod core_language;
mod declaration;
mod empty_set;
mod flow;
mod mismatch;
mod names;
mod read;

mod file_facts;
mod set;
mod statement;
mod term;
#[cfg(test)]
#[expect(
    clippy::wildcard_enum_match_arm,
    reason = "terms are shown by their debug names"
)]
mod tests;
mod variables;
mod write;

use std::collections::{BTreeSet, HashMap};

use rustc_hash::FxHashMap;

use crate::diagnostic::{self, Diagnostic, MAX_DIAGNOSTICS, Span};
use crate::ir::{Builtin, HelperId, Regex, Spec, Type, Variable};
use crate::syntax::names::Names;
use crate::syntax::{self, Parsed, ast};
use constant::Constants;
use file_facts::FileFacts;
use flow::Mention;
use names::Binding;
pub use set::NAMED_SETS;
use variables::VariableTypes;

/// Restrictions that come from outside the spec.
#[derive(Clone, Debug, Default)]
pub struct Settings {
    /// The only built-ins that may be called; the spec's own `allow` can narrow them.
    pub allow: Option<BTreeSet<Builtin>>,
    /// Whether only the language of the paper is accepted.
    pub core: bool,
}

/// There is a spec just if no diagnostic is an error. Diagnostics come in the order of the text,
/// which has `\n` for every line break.
pub fn check(text: &str, settings: &Settings) -> (Option<Spec>, Vec<Diagnostic>) {
    let parsed = syntax::parse(text);
    let names = Names::of(&parsed.statements, text.len());
    let (spec, diagnostics, _) = check_parsed(text, &parsed, &names, settings);
    (spec, diagnostics)
}

/// The type of each term, and of each name where it is given a value, as far as it is known.
pub type Types = FxHashMap<Span, Type>;

/// The same for a text that is already parsed, and with the types that an editor shows.
pub fn check_parsed(
    text: &str,
    parsed: &Parsed,
    names: &Names,
    settings: &Settings,
) -> (Option<Spec>, Vec<Diagnostic>, Types) {
    let (statements, mut diagnostics) = (&parsed.statements, parsed.diagnostics.clone());
    let facts = FileFacts::of(statements);

    // A history may be used above the `read` that gives it its type, so the walk is repeated
    // until the types that it assumed are the types that it found.
    let mut checker = Checker::new(text, settings, names, &facts, VariableTypes::new(&facts));
    let outline = loop {
        let (body, outline) = checker.statements(statements);
        checker.spec.body = body;
        let Some(types) = checker.types.revised() else {
            break outline;
        };
        checker = Checker {
            regexes: checker.regexes,
            ..Checker::new(text, settings, names, &facts, types)
        };
    };

    diagnostics.append(&mut checker.diagnostics);
    flow::check(&outline, &facts, &mut diagnostics);
    let (mut spec, types) = (None, std::mem::take(&mut checker.seen));
    if !diagnostics.iter().any(Diagnostic::is_error) {
        match checker.finish() {
            Ok(finished) => spec = Some(finished),
            Err(diagnostic) => diagnostics.push(*diagnostic),
        }
    }
    diagnostic::arrange(&mut diagnostics);
    (spec, diagnostics, types)
}

/// The state of one walk.
struct Checker<'a> {
    text: &'a str,
    settings: &'a Settings,
    facts: &'a FileFacts<'a>,
    names: &'a Names,
    types: VariableTypes,
    /// What each symbol that has been met stands for. A variable is here only while a `read` has its new value.
    bindings: FxHashMap<usize, Binding>,
    constants: Constants,
    /// The helpers declared so far, by symbol; `None` for one with a mistake.
    helpers: FxHashMap<usize, Option<HelperId>>,
    /// How deep evaluation goes in each helper.
    helper_depths: Vec<usize>,
    /// The helper whose body is being checked.
    inside_helper: Option<&'a ast::Name>,
    /// Where each option was set.
    options: HashMap<&'a str, Span>,
    /// Compiling is slow, so they are kept from one walk to the next.
    regexes: HashMap<&'a str, Result<Regex, String>>,
    /// What the terms of the current statement refer to.
    mentions: Vec<Mention>,
    /// The number of blocks and `else if`s around the current statement.
    depth: usize,
    /// Whether that has passed its limit.
    too_deep: bool,
    /// How many subterms the lowering of sugar has copied.
    copied: usize,
    seen: Types,
    spec: Spec,
    diagnostics: Vec<Diagnostic>,
}

impl<'a> Checker<'a> {
    fn new(
        text: &'a str,
        settings: &'a Settings,
        names: &'a Names,
        facts: &'a FileFacts<'a>,
        types: VariableTypes,
    ) -> Self {
        Self {
            text,
            settings,
            facts,
            types,
            names,
            bindings: FxHashMap::default(),
            constants: Constants::default(),
            helpers: FxHashMap::default(),
            helper_depths: Vec::new(),
            inside_helper: None,
            options: HashMap::new(),
            regexes: HashMap::new(),
            mentions: Vec::new(),
            depth: 0,
            too_deep: false,
            copied: 0,
            seen: Types::default(),
            spec: Spec::default(),
            diagnostics: Vec::new(),
        }
    }

    fn finish(mut self) -> Result<Spec, Box<Diagnostic>> {
        for (name, ty) in self.facts.variables.iter().zip(self.types.into_found()) {
            let ty = ty.ok_or_else(|| variables::untyped(name))?;
            let name = name.text.clone();
            self.spec.variables.push(Variable { name, ty });
        }
        write::add_default_prompts(&mut self.spec);
        Ok(self.spec.numbered())
    }

    fn report(&mut self, diagnostic: Diagnostic) {
        self.diagnostics.push(diagnostic);
    }

    fn fail<T>(&mut self, diagnostic: Diagnostic) -> Option<T> {
        self.report(diagnostic);
        None
    }

    /// Whether further diagnostics will not be shown, so that no search for advice is worth it.
    fn is_swamped(&self) -> bool {
        self.diagnostics.len() > 2 * MAX_DIAGNOSTICS
    }

    fn source(&self, span: Span) -> &'a str {
        &self.text[span.range()]
    }

    /// Lowers every item, even after one has failed.
    fn each<I, T>(
        &mut self,
        items: impl IntoIterator<Item = I>,
        mut lower: impl FnMut(&mut Self, I) -> Option<T>,
    ) -> Option<Vec<T>> {
        let lowered: Vec<_> = items.into_iter().map(|item| lower(self, item)).collect();
        lowered.into_iter().collect()
    }

    /// Lowers an item that may be absent; the outer `None` is a failure.
    fn maybe<I, T>(
        &mut self,
        item: Option<I>,
        lower: impl FnMut(&mut Self, I) -> Option<T>,
    ) -> Option<Option<T>> {
        Some(self.each(item, lower)?.pop())
    }
}

//! The support functions and imports of a language, of which a solution gets those that it uses.
//!
//! In a library's text, `=== NAME…` starts an entry that defines these names. With `+VARIANT`
//! among them, it replaces the plain entry if that variant is on. An entry needs every name that
//! occurs in its code, so none of them may be used there for anything else.

use std::cell::RefCell;
use std::collections::BTreeSet;

use super::{Code, Level};
use crate::diagnostic::Span;
use crate::emit::Refusal;
use crate::ir::{Builtin, Form, Gives, Slot, Target, Term, When};

pub struct Library {
    pub target: Target,
    entries: Vec<Entry>,
    used: RefCell<BTreeSet<usize>>,
    /// The first thing asked for that the language does not have.
    refusal: RefCell<Option<Refusal>>,
}

struct Entry {
    names: Vec<String>,
    text: String,
}

impl Entry {
    fn is_import(&self) -> bool {
        ["import ", "#include ", "use "]
            .iter()
            .any(|start| self.text.starts_with(start))
    }
}

/// The identifiers in some code, but for fields and methods.
fn words(code: &str) -> impl Iterator<Item = &str> {
    let is_comment = |line: &&str| {
        ["# ", "//", "/*", "-- ", "\"\"\""]
            .iter()
            .any(|it| line.trim_start().starts_with(it))
    };
    let lines = code.lines().filter(move |line| !is_comment(line));
    let paths = lines
        .flat_map(|line| line.split(|c: char| !c.is_ascii_alphanumeric() && c != '_' && c != '.'));
    paths
        .filter_map(|path| path.split('.').next())
        .filter(|word| !word.is_empty())
}

impl Library {
    /// A printer's own entries, and then those of the built-ins.
    pub fn source(target: Target, own: &str) -> String {
        Builtin::support(target).fold(own.into(), |all, more| all + more)
    }

    pub fn new(target: Target, source: &str, variants: &[(&str, bool)]) -> Self {
        let mut entries: Vec<Entry> = Vec::new();
        for (head, text) in source
            .split("=== ")
            .filter_map(|entry| entry.split_once('\n'))
        {
            let (variant, names): (Vec<_>, Vec<_>) =
                head.split(' ').partition(|word| word.starts_with('+'));
            if !variant
                .iter()
                .all(|word| variants.contains(&(&word[1..], true)))
            {
                continue;
            }
            let entry = Entry {
                names: names.into_iter().map(String::from).collect(),
                text: text.trim_end().into(),
            };
            match entries.iter_mut().find(|plain| plain.names == entry.names) {
                Some(plain) => *plain = entry,
                None => entries.push(entry),
            }
        }
        Self {
            target,
            entries,
            used: RefCell::default(),
            refusal: RefCell::default(),
        }
    }

    /// Printing goes on, and its result is dropped.
    pub fn refuse(&self, span: Span, reason: &str) {
        self.refusal
            .borrow_mut()
            .get_or_insert(Refusal::new(span, reason));
    }

    /// The text, and the names that the library has taken.
    pub fn finish(&self, text: String) -> Result<(String, BTreeSet<String>), Refusal> {
        let names = self.used().flat_map(|entry| entry.names.clone()).collect();
        self.refusal.take().map_or(Ok((text, names)), Err)
    }

    /// How a call is written in the language. It is refused if its row does not say.
    pub fn form(
        &self,
        builtin: Builtin,
        arguments: &[Term],
        span: Span,
        facts: &[(When, bool)],
    ) -> Form {
        let (target, name) = (self.target, builtin.name());
        builtin.form(target, arguments, facts).unwrap_or_else(|| {
            self.refuse(
                span,
                &format!("a solution in {target:?} cannot use `{name}`"),
            );
            Form {
                target,
                when: &[],
                template: "refused",
                gives: Gives::Usual,
            }
        })
    }

    /// Takes note of what a printer's own code uses, and gives it back.
    pub fn using<'c>(&self, code: &'c str) -> &'c str {
        for word in words(code) {
            let found = self
                .entries
                .iter()
                .position(|entry| entry.names.iter().any(|name| name == word));
            if let Some(index) = found.filter(|index| self.used.borrow_mut().insert(*index))
                && !self.entries[index].is_import()
            {
                self.using(&self.entries[index].text);
            }
        }
        code
    }

    /// Puts the arguments into a template: the first as it is for `$0`, and as an atom for `@0`.
    pub fn fill(&self, template: &str, level: Level, arguments: &[&Code]) -> Code {
        self.fill_with(template, level, |slot| arguments[slot.index].clone())
    }

    /// The same for a template that may ask for views of its arguments; see [`Form`].
    pub fn fill_with(&self, template: &str, level: Level, argument: impl Fn(Slot) -> Code) -> Code {
        let text = Slot::fill(self.using(template), |slot| match slot.is_bracketed {
            true => argument(slot).at(Level::Atom),
            false => argument(slot).text,
        });
        Code::new(text, level)
    }

    pub fn call(&self, template: &str, arguments: &[&Code]) -> Code {
        self.fill(template, Level::Atom, arguments)
    }

    fn used(&self) -> impl Iterator<Item = &Entry> {
        self.used
            .borrow()
            .clone()
            .into_iter()
            .map(|index| &self.entries[index])
    }

    /// Every identifier in the functions that are used.
    pub fn words(&self) -> BTreeSet<String> {
        self.functions()
            .into_iter()
            .flat_map(words)
            .map(String::from)
            .collect()
    }

    pub fn imports(&self) -> Vec<&str> {
        self.used()
            .filter(|entry| entry.is_import())
            .map(|entry| &*entry.text)
            .collect()
    }

    /// In the library's order.
    pub fn functions(&self) -> Vec<&str> {
        self.used()
            .filter(|entry| !entry.is_import())
            .map(|entry| &*entry.text)
            .collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_what_is_used_comes_along() {
        let source =
            "=== m\nimport m\n=== f\nf = m.g\n=== g\ng = 1\n=== h\n# g\nh = 1\n=== h +big\nh = f\n";
        let library = Library::new(Target::Python, source, &[("big", true)]);
        let (sum, text) = (Code::new("g + 1", Level::Sum), Code::atom("\"$0 g\""));
        assert_eq!(
            library.call("h(@0, $1)", &[&sum, &text]).text,
            "h((g + 1), \"$0 g\")"
        );
        assert_eq!(
            (library.imports(), library.functions()),
            (vec!["import m"], vec!["f = m.g", "h = f"])
        );
    }
}

//! The support functions and imports of a language, of which a solution gets those that it uses.
//!
//! In a library's text, `=== NAME…` starts an entry that defines these names. With `+VARIANT`
//! among them, it replaces the plain entry if that variant is on. An entry needs every name that
//! occurs in its code, so none of them may be used there for anything else.

use std::cell::RefCell;
use std::collections::BTreeSet;

use super::{Code, Level};

pub struct Library {
    entries: Vec<Entry>,
    used: RefCell<BTreeSet<usize>>,
}

struct Entry {
    names: Vec<String>,
    text: String,
}

impl Entry {
    fn is_import(&self) -> bool {
        ["import ", "#include "]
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
    pub fn new(source: &str, variants: &[&str]) -> Self {
        let mut entries: Vec<Entry> = Vec::new();
        for (head, text) in source
            .split("=== ")
            .filter_map(|entry| entry.split_once('\n'))
        {
            let (variant, names): (Vec<_>, Vec<_>) =
                head.split(' ').partition(|word| word.starts_with('+'));
            if !variant.iter().all(|word| variants.contains(&&word[1..])) {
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
            entries,
            used: RefCell::default(),
        }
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
        let (mut text, mut letters) = (String::new(), self.using(template).chars());
        while let Some(letter) = letters.next() {
            let mut argument = || {
                arguments[letters
                    .next()
                    .and_then(|digit| digit.to_digit(10))
                    .unwrap_or(0) as usize]
            };
            match letter {
                '$' => text += &argument().text,
                '@' => text += &argument().at(Level::Atom),
                _ => text.push(letter),
            }
        }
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

    pub fn names(&self) -> BTreeSet<String> {
        self.used().flat_map(|entry| entry.names.clone()).collect()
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
        let library = Library::new(source, &["big"]);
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

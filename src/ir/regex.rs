//! Regular expressions that must match a text as a whole.

use std::sync::Arc;

use regex_syntax::hir::{Class, Hir, Look};

#[derive(Clone, Debug)]
pub struct Regex(Arc<Compiled>);

#[derive(Debug)]
struct Compiled {
    source: String,
    tree: Hir,
    whole: regex::Regex,
}

impl Regex {
    /// The error says in one line what is wrong.
    pub fn new(source: &str) -> Result<Self, String> {
        let tree = regex_syntax::parse(source).map_err(|error| match error {
            regex_syntax::Error::Parse(error) => error.kind().to_string(),
            regex_syntax::Error::Translate(error) => error.kind().to_string(),
            other => other.to_string(),
        })?;
        // Anchored as a tree: pasting anchors around the source would break on `(?x)` comments.
        let anchored = Hir::concat(vec![
            Hir::look(Look::Start),
            tree.clone(),
            Hir::look(Look::End),
        ]);
        let whole = regex::Regex::new(&anchored.to_string())
            .map_err(|_| "it is too large or too deeply nested".to_string())?;
        Ok(Self(Arc::new(Compiled {
            source: source.to_string(),
            tree,
            whole,
        })))
    }

    pub fn matches(&self, text: &str) -> bool {
        self.0.whole.is_match(text)
    }

    pub fn source(&self) -> &str {
        &self.0.source
    }

    pub fn tree(&self) -> &Hir {
        &self.0.tree
    }
}

/// The ranges of a class; with `is_ascii`, only those of ASCII.
pub fn class_ranges(class: &Class, is_ascii: bool) -> Vec<(char, char)> {
    let mut ranges: Vec<(char, char)> = match class {
        Class::Unicode(class) => class.iter().map(|it| (it.start(), it.end())).collect(),
        Class::Bytes(class) => class
            .iter()
            .map(|it| (it.start().into(), it.end().into()))
            .collect(),
    };
    if is_ascii {
        ranges.retain(|(low, _)| low.is_ascii());
        ranges
            .iter_mut()
            .for_each(|(_, high)| *high = (*high).min('\x7f'));
    }
    ranges
}

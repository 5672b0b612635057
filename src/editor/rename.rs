//! Renaming that never changes what a spec means.

use super::Analysis;
use super::fix::edited;
use crate::diagnostic::wording::quoted;
use crate::diagnostic::{Code, Edit, Span};
use crate::syntax::ast::Accessor;
use crate::syntax::names::{Occurrence, Target};
use crate::syntax::{self, Kind};

impl Analysis {
    /// The part of the name at this offset that a new name would replace.
    pub fn renamable(&self, offset: usize) -> Result<Span, String> {
        let occurrence = self.names.at(offset);
        let occurrence = occurrence.ok_or("there is no variable, `let` or helper here")?;
        if let Target::Builtin(builtin) = occurrence.target {
            return Err(format!("`{}` is built in", builtin.name()));
        }
        if !self.parsed.diagnostics.is_empty() {
            return Err("correct the syntax errors first, or some uses could be missed".into());
        }
        Ok(occurrence.span)
    }

    pub fn rename(&self, offset: usize, name: &str) -> Result<Vec<Edit>, String> {
        self.renamable(offset)?;
        // A client that does not ask what to replace offers the whole word.
        let accessor = self.names.at(offset).and_then(|one| one.accessor);
        let name = match Accessor::split(name.trim()) {
            (stem, written) if written == accessor => stem,
            _ => name.trim(),
        };
        match syntax::parse(name).tokens[..] {
            [only] if only.span.range() == (0..name.len()) && only.kind == Kind::Name => {}
            [only] if only.kind == Kind::Accessed => {
                return Err("a name cannot end in `_A` or `_C`".into());
            }
            [only] if only.kind.is_keyword() => {
                return Err(format!("{} is reserved", quoted(name)));
            }
            _ => return Err(format!("{} is not a name", quoted(name))),
        }
        let edit = |span| Edit {
            span,
            replacement: name.to_string(),
        };
        let edits: Vec<_> = self
            .references(offset, true)
            .into_iter()
            .map(edit)
            .collect();
        let after = Self::new(edited(&self.text, &edits).into());
        let target = |one: &Occurrence| one.target;
        let [old, new] = [self, &after].map(|it| it.names.occurrences.iter().map(target));
        if !old.eq(new) || after.clashes() > self.clashes() {
            return Err(format!(
                "{} already means something else here",
                quoted(name)
            ));
        }
        Ok(edits)
    }

    fn clashes(&self) -> usize {
        let codes = self.diagnostics.iter().map(|found| found.code);
        codes
            .filter(|code| matches!(code, Code::DuplicateName | Code::RecursiveFunction))
            .count()
    }
}

//! What an editor wants to know about a spec, however broken it is. Places are offsets into a
//! text with `\n` for every line break. Knows nothing of the protocol.

mod call;
mod complete;
mod examples;
mod fix;
mod highlight;
mod hover;
pub mod lsp;

mod rename;
#[cfg(test)]
mod tests;

use std::sync::Arc;

pub use call::Call;
pub use complete::Sort;
pub use examples::{Examples, Searched};
pub use fix::{fixed, title};
pub use highlight::Class;
pub use hover::Hover;

use crate::check::{self, Types};
use crate::diagnostic::{Code, Diagnostic, Span};
use crate::ir::Spec;
use crate::syntax::names::{self, Names};
use crate::syntax::{self, Kind, Parsed, Token};

/// All that is known of a text without running it.
pub struct Analysis {
    pub text: Arc<str>,
    pub spec: Option<Arc<Spec>>,
    pub diagnostics: Vec<Diagnostic>,
    parsed: Parsed,
    types: Types,
    names: Names,
}

impl Analysis {
    pub fn new(text: Arc<str>) -> Self {
        let parsed = syntax::parse(&text);
        let names = Names::of(&parsed.statements, text.len());
        let (spec, diagnostics, types) =
            check::check_parsed(&text, &parsed, &names, &Default::default());
        Self {
            spec: spec.map(Arc::new),
            diagnostics,
            types,
            names,
            parsed,
            text,
        }
    }

    /// The text in the one style, or else the mistakes that keep it from being laid out.
    pub fn formatted(&self) -> Result<String, Vec<&Diagnostic>> {
        let all = self.diagnostics.iter();
        let mut obstacles: Vec<_> = all.filter(|found| found.code == Code::Syntax).collect();
        if obstacles.is_empty() {
            obstacles.extend(&self.parsed.diagnostics);
        }
        if !obstacles.is_empty() {
            return Err(obstacles);
        }
        Ok(syntax::format(&self.text, &self.parsed))
    }

    /// The places that give a value or a body to the name at this offset.
    pub fn definitions(&self, offset: usize) -> Vec<Span> {
        let all = self.names.alike(offset).filter(|one| one.is_definition);
        all.map(|one| one.span).collect()
    }

    /// All places of the name at this offset, without accessors.
    pub fn references(&self, offset: usize, with_definitions: bool) -> Vec<Span> {
        let all = self.names.alike(offset);
        let wanted = all.filter(|one| with_definitions || !one.is_definition);
        wanted.map(|one| one.span).collect()
    }

    /// The name at this offset, with its accessor.
    pub fn word(&self, offset: usize) -> Option<Span> {
        self.names.at(offset).map(names::Occurrence::whole)
    }

    fn source(&self, span: Span) -> &str {
        &self.text[span.range()]
    }

    /// The tokens that end by this offset, back to the start of their statement.
    fn statement_before(&self, offset: usize) -> Vec<Token> {
        let all = &self.parsed.tokens;
        let before = &all[..all.partition_point(|token| token.span.end <= offset)];
        let (mut start, mut open, mut last) = (0, 0_usize, Kind::LineBreak);
        let mut has_ended = false;
        for (index, &Token { kind, .. }) in before.iter().enumerate() {
            if kind == Kind::LineBreak {
                has_ended |= open == 0 && !last.leaves_line_open();
                continue;
            }
            if std::mem::take(&mut has_ended) && !kind.continues_statement() {
                start = index;
            }
            match kind {
                Kind::OpenBrace | Kind::CloseBrace => (start, open) = (index + 1, 0),
                _ if kind.only_starts_statement() => (start, open) = (index, 0),
                _ if kind.closer().is_some() => open += 1,
                _ if kind.is_closer() => open = open.saturating_sub(1),
                _ => {}
            }
            last = kind;
        }
        let own = before[start..]
            .iter()
            .filter(|token| !has_ended && token.kind != Kind::LineBreak);
        own.copied().collect()
    }

    fn is_in_comment(&self, offset: usize) -> bool {
        let mut comments = self.parsed.comments.iter();
        comments.any(|comment| comment.start < offset && offset <= comment.end)
    }
}

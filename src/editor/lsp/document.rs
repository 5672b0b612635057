//! One open file.

use std::cell::OnceCell;
use std::sync::Arc;

use lsp_types::{DiagnosticSeverity, TextDocumentContentChangeEvent, TextEdit};
use serde_json::{Value, json};

use super::position::Positions;
use crate::diagnostic::{Diagnostic, Edit, Label, Span};
use crate::editor::{Analysis, Searched};
use crate::support::text_file::{self, MAX_BYTES};

pub struct Document {
    /// Just as the client spelt it. Editors differ on what they escape, so no type that parses
    /// a URI may be used for a message.
    pub uri: String,
    pub version: i32,
    /// With `\n` for every line break, which leaves all lines and columns as they are.
    pub text: Arc<str>,
    line_break: &'static str,
    pub positions: Positions,
    analysis: OnceCell<Analysis>,
    pub searched: Option<Box<Searched>>,
    /// Whether the client has the diagnostics of this text.
    pub is_published: bool,
}

impl Document {
    pub fn new(uri: String, version: i32, text: &str) -> Self {
        let plain = text_file::with_plain_breaks(text);
        Self {
            uri,
            version,
            positions: Positions::of(&plain),
            text: plain.into(),
            line_break: text_file::line_break(text),
            analysis: OnceCell::new(),
            searched: None,
            is_published: false,
        }
    }

    pub fn change(&mut self, version: i32, change: &TextDocumentContentChangeEvent) {
        let Some(range) = change.range else {
            *self = Self::new(self.uri.clone(), version, &change.text);
            return;
        };
        let span = self.positions.span(range);
        let inserted = text_file::with_plain_breaks(&change.text);
        let text = [&self.text[..span.start], &inserted, &self.text[span.end..]].concat();
        *self = Self {
            line_break: if change.text.contains('\r') {
                "\r\n"
            } else {
                self.line_break
            },
            ..Self::new(self.uri.clone(), version, &text)
        };
    }

    /// A text that is too large has none.
    pub fn analysis(&self) -> Option<&Analysis> {
        let analysis = || {
            self.analysis
                .get_or_init(|| Analysis::new(Arc::clone(&self.text)))
        };
        (self.text.len() <= MAX_BYTES).then(analysis)
    }

    /// As far as they are known.
    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        match (&self.searched, self.analysis()) {
            (Some(searched), _) => searched.diagnostics.clone(),
            (None, Some(analysis)) => analysis.diagnostics.clone(),
            (None, None) => vec![crate::search::lint::too_large()],
        }
    }

    pub fn location(&self, span: Span) -> Value {
        json!({ "uri": self.uri, "range": self.positions.range(span) })
    }

    pub fn edit(&self, edit: &Edit) -> TextEdit {
        let text = edit.replacement.replace('\n', self.line_break);
        TextEdit::new(self.positions.range(edit.span), text)
    }

    pub fn diagnostic(&self, found: &Diagnostic) -> Value {
        let notes = found.notes.iter().map(|note| format!("\nnote: {note}"));
        let advice: String = notes
            .chain(found.help.iter().map(|help| format!("\nhelp: {help}")))
            .collect();
        let severity = if found.is_error() {
            DiagnosticSeverity::ERROR
        } else {
            DiagnosticSeverity::WARNING
        };
        let mut diagnostic = json!({
            "range": self.positions.range(found.span()),
            "severity": severity,
            "code": found.code.name(),
            "source": "iospec",
            "message": format!("{}{advice}", found.message),
        });
        let related = |label: &Label| json!({ "location": self.location(label.span), "message": label.message });
        if !found.related.is_empty() {
            diagnostic["relatedInformation"] = found.related.iter().map(related).collect();
        }
        diagnostic
    }
}

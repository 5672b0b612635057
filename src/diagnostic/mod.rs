//! What is wrong with a spec and where, apart from how it is drawn. Knows no phase.

mod code;
mod render;
mod source;
mod span;
pub mod wording;

pub use code::{Code, Severity};
pub use render::{json, printable, rich, short};
pub use source::{Position, Source};
pub use span::Span;

/// A file with more mistakes than this is hardly a spec, and nobody reads so many.
pub const MAX_DIAGNOSTICS: usize = 100;

/// One mistake. Code in its texts stands between backticks.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub code: Code,
    pub severity: Severity,
    /// One line that makes sense without the source beside it.
    pub message: String,
    /// Where the mistake is.
    pub primary: Label,
    /// The other places involved.
    pub related: Vec<Label>,
    pub notes: Vec<String>,
    pub help: Option<String>,
    pub fixes: Vec<Fix>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Label {
    pub span: Span,
    /// May be empty.
    pub message: String,
}

/// A change to the source that a tool can make.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix {
    /// Whether it is surely what the author meant, so that it may be made unseen.
    pub safe: bool,
    /// They do not overlap.
    pub edits: Vec<Edit>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    pub span: Span,
    pub replacement: String,
}

impl Diagnostic {
    pub fn new(code: Code, span: Span, message: impl Into<String>) -> Self {
        Self {
            code,
            severity: code.severity(),
            message: message.into(),
            primary: Label {
                span,
                message: String::new(),
            },
            related: Vec::new(),
            notes: Vec::new(),
            help: None,
            fixes: Vec::new(),
        }
    }

    /// Sets the words at the place of the mistake.
    pub fn label(mut self, message: impl Into<String>) -> Self {
        self.primary.message = message.into();
        self
    }

    /// Points at one more place.
    pub fn also(mut self, span: Span, message: impl Into<String>) -> Self {
        let message = message.into();
        self.related.push(Label { span, message });
        self
    }

    pub fn note(mut self, note: impl Into<String>) -> Self {
        self.notes.push(note.into());
        self
    }

    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.help = Some(help.into());
        self
    }

    pub fn fix(mut self, fix: Fix) -> Self {
        self.fixes.push(fix);
        self
    }

    /// Offers another spelling of what the diagnostic points at.
    pub fn did_you_mean(self, spelling: &str) -> Self {
        let fix = Fix::likely(self.span(), spelling);
        self.help(format!("did you mean `{spelling}`?")).fix(fix)
    }

    pub fn span(&self) -> Span {
        self.primary.span
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}

impl Fix {
    pub fn safe(span: Span, replacement: impl Into<String>) -> Self {
        Self {
            safe: true,
            ..Self::likely(span, replacement)
        }
    }

    pub fn likely(span: Span, replacement: impl Into<String>) -> Self {
        let nothing = Self {
            safe: false,
            edits: Vec::new(),
        };
        nothing.and(span, replacement)
    }

    pub fn and(mut self, span: Span, replacement: impl Into<String>) -> Self {
        let replacement = replacement.into();
        self.edits.push(Edit { span, replacement });
        self
    }
}

/// Puts diagnostics in the order of the source, and cuts off an endless list.
pub fn arrange(diagnostics: &mut Vec<Diagnostic>) {
    diagnostics.sort_by_key(|diagnostic| diagnostic.span().start);
    diagnostics.dedup();
    if diagnostics.len() <= MAX_DIAGNOSTICS {
        return;
    }
    let rest = diagnostics.split_off(MAX_DIAGNOSTICS);
    if let Some(next) = rest.iter().find(|diagnostic| diagnostic.is_error()) {
        let message = format!("there are more than {MAX_DIAGNOSTICS} problems in this file");
        diagnostics.push(
            Diagnostic::new(Code::Limit, next.span(), message)
                .label("from here on they are not shown")
                .help("fix those above and check again"),
        );
    }
}

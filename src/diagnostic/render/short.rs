//! A diagnostic on one line, as editors and `grep` like it.

use codespan_reporting::diagnostic::{self as codespan, Label};
use codespan_reporting::term::{self, Config, DisplayStyle};

use super::printable;
use crate::diagnostic::{Diagnostic, Severity, Source};

/// `task.ios:3:7: error[unread-variable]: …` and a line break.
pub fn short(source: &Source, diagnostic: &Diagnostic) -> String {
    let severity = match diagnostic.severity {
        Severity::Error => codespan::Severity::Error,
        Severity::Warning => codespan::Severity::Warning,
    };
    let place = Label::primary((), source.clamp(diagnostic.span()).range());
    let report = codespan::Diagnostic::new(severity)
        .with_code(diagnostic.code)
        .with_message(&diagnostic.message)
        .with_label(place);
    let config = Config {
        display_style: DisplayStyle::Short,
        ..Config::default()
    };
    let line = term::emit_into_string(&config, source.file(), &report)
        .unwrap_or_else(|_| diagnostic.message.clone());
    printable(line.trim_end_matches('\n')) + "\n"
}

//! Diagnostics as data.

use serde::Serialize;

use super::steers;
use crate::diagnostic::{Diagnostic, Source, Span};

/// One array, with an object on each line.
pub fn json<'d>(diagnostics: impl IntoIterator<Item = (&'d Source, &'d Diagnostic)>) -> String {
    let lines: Vec<_> = diagnostics
        .into_iter()
        .filter_map(|(source, found)| serde_json::to_string(&Entry::new(source, found)).ok())
        .map(|line| escaped(&line))
        .collect();
    format!("[{}]\n", lines.join(",\n "))
}

/// JSON itself asks for escapes only below U+0020.
fn escaped(json: &str) -> String {
    let mut text = String::new();
    for character in json.chars() {
        if steers(character) {
            text += &format!("\\u{:04x}", u32::from(character));
        } else {
            text.push(character);
        }
    }
    text
}

#[derive(Serialize)]
struct Entry<'d> {
    file: &'d str,
    #[serde(flatten)]
    place: Place,
    severity: String,
    code: &'static str,
    message: &'d str,
    help: Option<&'d str>,
    notes: &'d [String],
    labels: Vec<Placed<'d>>,
    fixes: Vec<Fix<'d>>,
}

#[derive(Serialize)]
struct Place {
    line: usize,
    column: usize,
    end_line: usize,
    end_column: usize,
}

/// A label's words, or an edit's replacement.
#[derive(Serialize)]
struct Placed<'d> {
    #[serde(flatten)]
    place: Place,
    text: &'d str,
}

#[derive(Serialize)]
struct Fix<'d> {
    safe: bool,
    edits: Vec<Placed<'d>>,
}

impl<'d> Entry<'d> {
    fn new(source: &'d Source, diagnostic: &'d Diagnostic) -> Self {
        let placed = |span, text| Placed {
            place: Place::new(source, span),
            text,
        };
        let labels = [&diagnostic.primary].into_iter().chain(&diagnostic.related);
        let fixes = diagnostic.fixes.iter().map(|fix| Fix {
            safe: fix.safe,
            edits: (fix.edits.iter())
                .map(|edit| placed(edit.span, &edit.replacement))
                .collect(),
        });
        Self {
            file: source.name(),
            place: Place::new(source, diagnostic.span()),
            severity: diagnostic.severity.to_string(),
            code: diagnostic.code.name(),
            message: &diagnostic.message,
            help: diagnostic.help.as_deref(),
            notes: &diagnostic.notes,
            labels: labels
                .map(|label| placed(label.span, &label.message))
                .collect(),
            fixes: fixes.collect(),
        }
    }
}

impl Place {
    fn new(source: &Source, span: Span) -> Self {
        let (start, end) = (source.position(span.start), source.position(span.end));
        Self {
            line: start.line,
            column: start.column,
            end_line: end.line,
            end_column: end.column,
        }
    }
}

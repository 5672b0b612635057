//! Applies and names the fixes that diagnostics come with.

use crate::check::{self, Settings};
use crate::diagnostic::wording::quoted;
use crate::diagnostic::{Code, Diagnostic, Edit, Fix};

/// Only the first mistake of a line is reported, and only so many in a file, so one round of
/// fixes can bring more to light.
const MAX_ROUNDS: usize = 50;

/// The text with all safe fixes made, and their number.
pub fn fixed(text: &str, settings: &Settings) -> (String, usize) {
    let (mut text, mut count) = (text.to_string(), 0);
    for _ in 0..MAX_ROUNDS {
        let (_, diagnostics) = check::check(&text, settings);
        let mut edits: Vec<Edit> = Vec::new();
        for fix in diagnostics
            .iter()
            .filter_map(|it| it.fixes.iter().find(|fix| fix.safe))
        {
            let touch =
                |a: &Edit, b: &Edit| a.span.start <= b.span.end && b.span.start <= a.span.end;
            if !fix
                .edits
                .iter()
                .any(|new| edits.iter().any(|old| touch(old, new)))
            {
                edits.extend(fix.edits.iter().cloned());
                count += 1;
            }
        }
        if edits.is_empty() {
            break;
        }
        text = edited(&text, &edits);
    }
    (text, count)
}

/// The edits do not overlap.
pub(super) fn edited(text: &str, edits: &[Edit]) -> String {
    let mut edits: Vec<_> = edits.iter().collect();
    edits.sort_by_key(|edit| edit.span);
    let (mut result, mut copied) = (String::new(), 0);
    for edit in edits {
        result.extend([&text[copied..edit.span.start], &edit.replacement]);
        copied = edit.span.end;
    }
    result + &text[copied..]
}

/// For a menu.
pub fn title(text: &str, diagnostic: &Diagnostic, fix: &Fix) -> String {
    let [edit] = &fix.edits[..] else {
        let help = diagnostic.help.as_deref().unwrap_or("correct this");
        let (first, rest) = help.split_at(help.ceil_char_boundary(1));
        return first.to_uppercase() + rest;
    };
    match (text[edit.span.range()].trim(), edit.replacement.trim()) {
        (_, added) if diagnostic.code == Code::FunctionNotAllowed => {
            format!(
                "Add {} to `allow`",
                quoted(added.trim_start_matches([',', ' ']))
            )
        }
        (_, "") if edit.replacement.contains('\n') => "Start a new line".into(),
        (old, "") => format!("Remove {}", quoted(old)),
        ("", new) => format!("Insert {}", quoted(new)),
        (old, new) => format!("Replace {} with {}", quoted(old), quoted(new)),
    }
}

//! Removes from output the differences that do not count.

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;

use crate::ir::{Case, Options, Spaces};
use crate::support::screen;

/// The text as it is compared. Unless spaces are exact, it has no last line break.
pub fn clean(text: &str, options: &Options) -> String {
    spaces(&characters(text, options), options.spaces).into_owned()
}

/// The steps that do not depend on where lines begin and end.
pub(super) fn characters(text: &str, options: &Options) -> String {
    let text = screen::shown(text).into_owned();
    match (text.is_ascii(), options.case) {
        (true, Case::Exact) => text,
        (true, Case::Ignore) => text.to_ascii_lowercase(),
        (false, Case::Exact) => text.nfc().collect(),
        (false, Case::Ignore) => {
            let mut folded = String::new();
            for c in text.nfc().flat_map(char::to_lowercase) {
                // There and back, so that `ß` meets `SS` and the sigmas meet; but `ı` is no `i`.
                if c == 'ı' {
                    folded.push(c)
                } else {
                    folded.extend(c.to_uppercase().flat_map(char::to_lowercase))
                }
            }
            folded.nfc().collect()
        }
    }
}

pub(super) fn spaces(text: &str, spaces: Spaces) -> Cow<'_, str> {
    let lines = text
        .split('\n')
        .map(str::trim_end)
        .filter(|line| !line.is_empty());
    match spaces {
        Spaces::Exact => text.into(),
        Spaces::Trim => lines.collect::<Vec<_>>().join("\n").into(),
        Spaces::Collapse => {
            let collapsed = lines.map(|line| line.split_whitespace().collect::<Vec<_>>().join(" "));
            collapsed.collect::<Vec<_>>().join("\n").into()
        }
    }
}

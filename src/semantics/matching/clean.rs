//! Removes from output the differences that do not count.

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;

use crate::ir::{Case, Options, Spaces};

/// The text as it is compared. Unless spaces are exact, it has no last line break.
pub fn clean(text: &str, options: &Options) -> String {
    spaces(&characters(text, options), options.spaces).into_owned()
}

/// The steps that do not depend on where lines begin and end.
pub(super) fn characters(text: &str, options: &Options) -> String {
    let text = strip_escapes(text).replace("\r\n", "\n");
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

/// Drops the escape sequences of ECMA-48. One that is not complete stays, so that it cannot
/// hide the text after it.
pub fn strip_escapes(text: &str) -> Cow<'_, str> {
    let mut parts = text.split('\x1b').peekable();
    let mut kept = Cow::Borrowed(parts.next().unwrap_or_default());
    while let Some(part) = parts.next() {
        let is_terminated = parts.peek().is_some_and(|next| next.starts_with('\\'));
        match sequence_length(part.as_bytes(), is_terminated) {
            Some(length) => kept.to_mut().push_str(&part[length..]),
            None => kept.to_mut().extend(["\x1b", part]),
        }
    }
    kept
}

/// The bytes after an escape character that belong to its sequence. `is_terminated` says
/// that `ESC \` follows them all.
fn sequence_length(bytes: &[u8], is_terminated: bool) -> Option<usize> {
    let ended = |from: usize, inner: std::ops::Range<u8>| {
        let last = from
            + bytes[from..]
                .iter()
                .position(|byte| !inner.contains(byte))?;
        (inner.end..0x7f).contains(&bytes[last]).then_some(last + 1)
    };
    match bytes.first()? {
        b'[' => ended(1, 0x20..0x40),
        b']' | b'P' | b'X' | b'^' | b'_' => memchr::memchr(0x07, bytes)
            .map(|bell| bell + 1)
            .or(is_terminated.then_some(bytes.len())),
        _ => ended(0, 0x20..0x30),
    }
}

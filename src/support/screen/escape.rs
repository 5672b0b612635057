//! Tells the escape sequences of ECMA-48 from text.
//!
//! Unlike a terminal's parser, it takes a sequence that is not complete for text, so that a stray
//! escape character cannot hide the output after it.

const ESCAPE: char = '\x1b';

pub enum Token<'t> {
    Text(&'t str),
    /// Without its escape character.
    Sequence(&'t str),
}

pub fn tokens(mut text: &str) -> impl Iterator<Item = Token<'_>> {
    std::iter::from_fn(move || {
        let start = usize::from(text.chars().next()? == ESCAPE);
        let end = (text[start..].find(ESCAPE)).map_or(text.len(), |length| start + length);
        let is_terminated = text[end..].starts_with("\x1b\\");
        let length = (start == 1)
            .then(|| sequence_length(&text.as_bytes()[1..end], is_terminated))
            .flatten();
        let taken;
        (taken, text) = text.split_at(length.map_or(end, |length| 1 + length));
        Some(match length {
            Some(_) => Token::Sequence(&taken[1..]),
            None => Token::Text(taken),
        })
    })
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

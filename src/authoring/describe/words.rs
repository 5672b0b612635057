//! How names and literal texts are written.

use crate::judge::visible;
use crate::report::markdown::code;

pub fn capitalised(text: &str) -> String {
    let (first, rest) = text.split_at(text.ceil_char_boundary(1));
    first.to_uppercase() + rest
}

pub fn spaced(name: &str) -> String {
    let words: Vec<_> = name.split('_').filter(|word| !word.is_empty()).collect();
    if words.is_empty() {
        "value".into()
    } else {
        words.join(" ")
    }
}

pub fn emphasised(name: &str) -> String {
    format!("*{}*", spaced(name))
}

/// Text that is to be taken letter for letter.
pub fn literally(text: &str) -> String {
    match text {
        "" => "the empty text".into(),
        " " => "a space".into(),
        _ if text.chars().all(|letter| letter == ' ') => format!("{} spaces", text.len()),
        _ => code(&visible(text)),
    }
}

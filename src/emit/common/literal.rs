//! Literals, and names in ASCII.

use unicode_normalization::UnicodeNormalization;

use super::{Code, Level};
use crate::ir::Real;

/// The inside of a string. `other` spells what is neither printable ASCII nor a usual escape.
pub fn escaped(text: &str, other: impl Fn(char) -> String) -> String {
    let spelled = text.chars().map(|letter| match letter {
        '\\' | '"' => format!("\\{letter}"),
        '\n' => "\\n".into(),
        '\t' => "\\t".into(),
        '\r' => "\\r".into(),
        ' '..='~' => letter.into(),
        _ => other(letter),
    });
    spelled.collect()
}

/// Whether a character beyond ASCII can stand for itself in a source file.
pub fn is_legible(letter: char) -> bool {
    !letter.is_ascii() && letter.escape_debug().len() == 1
}

/// For C and Java.
pub fn character(letter: char) -> Code {
    Code::atom(match letter {
        '"' => "'\"'".into(),
        '\'' => "'\\''".into(),
        _ => format!(
            "'{}'",
            escaped(&letter.to_string(), |it| format!("\\{:03o}", u32::from(it)))
        ),
    })
}

/// `negative` is the level of a numeral with a sign.
pub fn number(numeral: String, negative: Level) -> Code {
    let level = if numeral.starts_with('-') {
        negative
    } else {
        Level::Atom
    };
    Code::new(numeral, level)
}

pub fn real(real: &Real) -> String {
    format!("{:?}", real.to_f64().clamp(f64::MIN, f64::MAX))
}

/// The words of a name without accents. The first begins with a letter.
pub fn ascii(words: &[String]) -> Vec<String> {
    let plain = |word: &String| {
        word.replace('ß', "ss")
            .nfd()
            .filter(char::is_ascii_alphanumeric)
            .collect::<String>()
    };
    let mut words: Vec<_> = words
        .iter()
        .map(plain)
        .filter(|word| !word.is_empty())
        .collect();
    if !words
        .first()
        .is_some_and(|word| word.starts_with(char::is_alphabetic))
    {
        words.insert(0, "value".into());
    }
    words
}

pub fn camel_case(words: &[String]) -> String {
    let words = ascii(words);
    let capitalised = words[1..]
        .iter()
        .map(|word| word[..1].to_uppercase() + &word[1..]);
    words[0].clone() + &capitalised.collect::<String>()
}

/// Where `sum` is a function, a running sum is called so.
pub fn with_total(words: &[String]) -> Vec<String> {
    match words.split_first() {
        Some((first, rest)) if first == "sum" && rest.is_empty() => vec!["total".into()],
        _ => words.to_vec(),
    }
}

pub fn is_among(name: &str, words: &str) -> bool {
    words.split_whitespace().any(|word| word == name)
}

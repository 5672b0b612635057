//! Splits output into the units in which a reader compares two texts.

use std::sync::LazyLock;

use regex::Regex;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token<'t> {
    pub text: &'t str,
    pub class: Class,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    /// With its sign, its places and its exponent.
    Number,
    Word,
    /// A run of white space within a line.
    Space,
    Break,
    /// One character of any other sort.
    Mark,
}

/// Together they are the whole text.
pub fn tokens(text: &str) -> Vec<Token<'_>> {
    static TOKEN: LazyLock<Regex> = LazyLock::new(|| {
        Regex::new(r"-?[0-9]+(\.[0-9]+)?([eE][-+]?[0-9]+)?|\p{Alphabetic}+|[\s--\n]+|(?s:.)")
            .expect("the pattern is fixed and valid")
    });
    let found = TOKEN.find_iter(text);
    found.map(|found| Token::new(found.as_str())).collect()
}

impl<'t> Token<'t> {
    pub fn new(text: &'t str) -> Self {
        let class = match text.chars().next_back() {
            Some('\n') => Class::Break,
            Some(last) if last.is_ascii_digit() => Class::Number,
            Some(last) if last.is_alphabetic() => Class::Word,
            Some(last) if last.is_whitespace() => Class::Space,
            _ => Class::Mark,
        };
        Self { text, class }
    }

    pub fn is_blank(&self) -> bool {
        matches!(self.class, Class::Space | Class::Break)
    }
}

#[cfg(test)]
mod tests {
    use super::tokens;

    #[test]
    fn numbers_stay_whole() {
        let texts: Vec<_> = tokens("Süm:  -1.5e3kg.\n\n")
            .iter()
            .map(|token| token.text)
            .collect();
        assert_eq!(texts, ["Süm", ":", "  ", "-1.5e3", "kg", ".", "\n", "\n"]);
    }
}

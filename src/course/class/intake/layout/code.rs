//! Which other files a source file needs, as far as its text shows in any common language.

use std::sync::LazyLock;

use regex::Regex;

use super::Reader;
use crate::course::class::intake::entry::Entry;
use crate::course::class::intake::naming::{fixed, stem};

static IMPORT: LazyLock<Regex> = LazyLock::new(|| {
    fixed(
        r"^(import|from|source|\.|(pub )?mod|use|using)\s|^#\s*include\b|\brequire(_relative)?\s*[(\x22']",
    )
});

/// The lines of a source file that are not comments.
#[derive(Default)]
pub struct Code(Vec<String>);

impl Code {
    /// A file that is no source has none.
    pub fn of(reader: &Reader, name: &str, entry: &Entry) -> Self {
        match reader.is_source(name) {
            true => Self::from_text(&reader.text(entry)),
            false => Self::default(),
        }
    }

    fn from_text(text: &str) -> Self {
        let is_comment = |line: &str| {
            let marks = ["#", "//", "/*", "* ", "--"];
            marks.iter().any(|mark| line.starts_with(mark)) && !IMPORT.is_match(line)
        };
        let lines = text.lines().map(str::trim);
        let lines = lines.filter(|line| !line.is_empty() && !is_comment(line));
        Self(lines.map(String::from).collect())
    }

    /// Whether it imports the file, opens it, or uses the class of its name.
    pub fn needs(&self, file: &str) -> bool {
        let is_quote = |mark: char| "\"'`".contains(mark);
        let is_opened = self.has(file, |_, before, after| {
            before.ends_with(|mark| is_quote(mark) || mark == '/') && after.starts_with(is_quote)
        });
        let is_class = file.starts_with(char::is_uppercase) && !file.contains('-');
        let is_used = |_: &str, before: &str, after: &str| {
            let verbs = ["new ", "extends ", "implements "];
            let member = after.strip_prefix('.');
            verbs.iter().any(|verb| before.ends_with(verb))
                || member.is_some_and(|rest| rest.starts_with(char::is_alphabetic))
        };
        is_opened || self.imports(file) || is_class && self.has(stem(file), is_used)
    }

    pub fn imports(&self, file: &str) -> bool {
        self.has(stem(file), |line, _, _| IMPORT.is_match(line))
    }

    /// Whether it holds the class or the module that a file of this name must hold.
    pub fn declares(&self, file: &str) -> bool {
        let kinds = ["public class ", "public final class ", "module "];
        self.has(stem(file), |_, before, _| kinds.contains(&before))
    }

    /// Whether they share at least half the lines of the longer.
    pub fn resembles(&self, other: &Self) -> bool {
        let theirs: std::collections::HashSet<_> = other.0.iter().collect();
        let shared = self.0.iter().filter(|line| theirs.contains(line)).count();
        shared > 0 && 2 * shared >= self.0.len().max(other.0.len())
    }

    /// `fits` gets the line, and its parts before and after the word.
    fn has(&self, word: &str, fits: impl Fn(&str, &str, &str) -> bool) -> bool {
        let is_in_name = |letter: char| letter.is_alphanumeric() || "_-".contains(letter);
        self.0.iter().any(|line| {
            line.match_indices(word).any(|(at, _)| {
                let (before, after) = (&line[..at], &line[at + word.len()..]);
                !before.ends_with(is_in_name)
                    && !after.starts_with(is_in_name)
                    && fits(line, before, after)
            })
        })
    }
}

#[cfg(test)]
mod tests {
    use super::Code;

    #[test]
    fn only_a_use_of_a_file_is_a_need() {
        let cases = [
            ("const calc = require('./calc-2');", "calc-2.js", true),
            ("import { f } from './calc-2.js';", "calc-2.js", true),
            ("import { f } from './calc-2.js';", "calc.js", false),
            ("#include \"hall.h\"", "hall.c", true),
            ("from hall import seats", "hall.py", true),
            ("rows = open('data/rows-1.txt')", "rows-1.txt", true),
            ("int n = Hall.seats(2, 3);", "Hall.java", true),
            ("last = count-1", "count-1.py", false),
            ("print('seats from the hall')", "hall.py", false),
            ("# import hall", "hall.py", false),
            ("File: seats.py", "seats.py", false),
        ];
        for (text, file, expected) in cases {
            assert_eq!(Code::from_text(text).needs(file), expected, "{text}");
        }
    }
}

//! A regular expression in the syntax of another engine.

use regex_syntax::hir::{Hir, HirKind, Look};

use crate::ir::{Regex, class_ranges};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Engine {
    Python,
    Java,
    /// Extended expressions, on ASCII text.
    Posix,
}

/// `None` if the engine has no way to say it. With `is_ascii`, it need only be right for such text.
pub fn translated(regex: &Regex, engine: Engine, is_ascii: bool) -> Option<String> {
    if engine != Engine::Posix && is_ascii && is_portable(regex.source()) {
        return Some(regex.source().into());
    }
    Writer { engine, is_ascii }.tree(regex.tree())
}

/// Whether it has only what all Perl-like engines read alike.
fn is_portable(source: &str) -> bool {
    let (mut letters, mut in_class, mut last) = (source.chars().peekable(), false, '(');
    while let Some(letter) = letters.next() {
        let is_plain = match letter {
            '\\' => letters.next().is_some_and(|it| {
                "dDwWsSt".contains(it) || it.is_ascii_punctuation() && !"<>".contains(it)
            }),
            '[' => !std::mem::replace(&mut in_class, true),
            ']' => std::mem::replace(&mut in_class, false) && !"[^".contains(last),
            '&' | '-' | '~' | '|' if in_class => letters.peek() != Some(&letter),
            '?' if last == '(' && !in_class => letters.peek() == Some(&':'),
            '*' | '+' | '?' | '{' if !in_class => {
                !"*+?}^$".contains(last) && letters.peek() != Some(&' ')
            }
            ' ' => !",0123456789".contains(last),
            _ => letter.is_ascii_graphic(),
        };
        if !is_plain {
            return false;
        }
        last = letter;
    }
    true
}

struct Writer {
    engine: Engine,
    is_ascii: bool,
}

impl Writer {
    fn tree(&self, tree: &Hir) -> Option<String> {
        let each = |parts: &[Hir]| {
            parts
                .iter()
                .map(|part| self.tree(part))
                .collect::<Option<Vec<_>>>()
        };
        Some(match tree.kind() {
            HirKind::Empty => String::new(),
            HirKind::Literal(bytes) => String::from_utf8_lossy(&bytes.0)
                .chars()
                .map(|it| self.letter(it, r"\.[(){*+?|^$"))
                .collect(),
            HirKind::Class(class) => self.class(class_ranges(class, self.is_ascii)),
            HirKind::Look(look) => self.look(*look)?.into(),
            HirKind::Capture(group) => self.tree(&group.sub)?,
            HirKind::Concat(parts) => each(parts)?.concat(),
            HirKind::Alternation(choices) => self.group(&each(choices)?.join("|")),
            HirKind::Repetition(repetition) => {
                let inner = self.tree(&repetition.sub)?;
                let is_one = inner.len() == 1 || matches!(repetition.sub.kind(), HirKind::Class(_));
                let times = match (repetition.min, repetition.max) {
                    (0, None) => "*".into(),
                    (1, None) => "+".into(),
                    (0, Some(1)) => "?".into(),
                    (least, None) => format!("{{{least},}}"),
                    (least, Some(most)) if least == most => format!("{{{least}}}"),
                    (least, Some(most)) => format!("{{{least},{most}}}"),
                };
                (if is_one { inner } else { self.group(&inner) }) + &times
            }
        })
    }

    fn group(&self, inner: &str) -> String {
        format!(
            "({}{inner})",
            if self.engine == Engine::Posix {
                ""
            } else {
                "?:"
            }
        )
    }

    fn letter(&self, letter: char, special: &str) -> String {
        match (self.engine, u32::from(letter)) {
            _ if special.contains(letter) => format!("\\{letter}"),
            (Engine::Posix, _) | (_, 0x20..0x7f) => letter.into(),
            (Engine::Java, code) => format!("\\x{{{code:x}}}"),
            (Engine::Python, code @ ..0x100) => format!("\\x{code:02x}"),
            (Engine::Python, code) => format!("\\U{code:08x}"),
        }
    }

    fn class(&self, ranges: Vec<(char, char)>) -> String {
        if self.engine == Engine::Posix {
            return posix_class(&ranges);
        }
        if ranges.is_empty() {
            return r"[^\s\S]".into();
        }
        let letter = |letter| self.letter(letter, r"\[]^-&~|");
        let range = |(low, high)| {
            if low == high {
                letter(low)
            } else {
                format!("{}-{}", letter(low), letter(high))
            }
        };
        format!("[{}]", ranges.into_iter().map(range).collect::<String>())
    }

    /// A line holds no line break, so the start of a line is that of the text.
    fn look(&self, look: Look) -> Option<&'static str> {
        Some(match look {
            Look::Start | Look::StartLF | Look::StartCRLF => "^",
            Look::End | Look::EndLF | Look::EndCRLF => "$",
            _ if self.engine == Engine::Posix => return None,
            Look::WordAscii | Look::WordUnicode => r"\b",
            Look::WordAsciiNegate | Look::WordUnicodeNegate => r"(?!\b)",
            Look::WordStartAscii | Look::WordStartUnicode => r"\b(?=\w)",
            Look::WordEndAscii | Look::WordEndUnicode => r"\b(?!\w)",
            Look::WordStartHalfAscii | Look::WordStartHalfUnicode => r"(?<!\w)",
            Look::WordEndHalfAscii | Look::WordEndHalfUnicode => r"(?!\w)",
        })
    }
}

/// Brackets have no escapes, so what is special there goes where it is not.
fn posix_class(ranges: &[(char, char)]) -> String {
    let has = |letter: &char| {
        ranges
            .iter()
            .any(|(low, high)| (low..=high).contains(&letter))
    };
    let plain: Vec<_> = ('\x01'..='\x7f')
        .filter(|it| has(it) && !"][^-".contains(*it))
        .collect();
    let runs = plain
        .chunk_by(|a, b| u32::from(*a) + 1 == u32::from(*b))
        .map(|run| match run {
            [first, _, .., last] => format!("{first}-{last}"),
            few => few.iter().collect(),
        });
    let special = |letters: &str| letters.chars().filter(has).collect::<String>();
    match [special("]"), runs.collect(), special("[^-")]
        .concat()
        .as_str()
    {
        "" => "[^\x01-\x7f]".into(),
        "^" => r"\^".into(),
        "^-" => "[-^]".into(),
        inside => format!("[{inside}]"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_engines_read_differently_is_spelled_out() {
        let cases = [
            (
                r"[A-Z]\d{1,3}(a|bc)?",
                r"[A-Z]\d{1,3}(a|bc)?",
                "[A-Z][0-9]{1,3}((a|bc))?",
            ),
            (r"[[:digit:]--5]+", "[0-46-9]+", "[0-46-9]+"),
            (r"(?i)a\.", r"[Aa]\.", r"[Aa]\."),
            (r"[]^\-x]", r"[\-\]-\^x]", "[]x^-]"),
        ];
        for (source, python, posix) in cases {
            let found = [Engine::Python, Engine::Posix]
                .map(|engine| translated(&Regex::new(source).unwrap(), engine, true).unwrap());
            assert_eq!(found, [python, posix]);
        }
    }
}

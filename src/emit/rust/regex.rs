//! Regular expressions as constants, with the parts of the matcher in `matcher.txt` that they need.
//! The matcher follows all ways at once, so no pattern makes it slow.

use std::collections::BTreeSet;

use regex_syntax::hir::{Hir, HirKind, Look};

use super::Printer;
use super::layout::render;
use super::syntax::{Expr, Stmt, call, character, name, string, token};
use crate::ir::{Regex, Term, class_ranges};

const MATCHER: &str = include_str!("matcher.txt");
const VARIANTS: [&str; 6] = ["Boundary", "Class", "Either", "Repeat", "Sequence", "Text"];

/// A class of more ranges gets a table of its own, with so many to a line.
const RANGES_IN_A_ROW: usize = 4;

impl Printer<'_> {
    pub(super) fn regex_test(&self, text: &Term, regex: &Regex) -> Expr {
        let text = self.borrowed(text);
        let is_same = |a: &Regex, b: &Regex| a.source() == b.source();
        let index = place_in(&mut self.patterns.borrow_mut(), regex.clone(), is_same);
        let pattern = name(numbered("PATTERN", index));
        self.support("is_match", [text, pattern.reference()])
    }
}

/// The index of an item, which is added unless it is there.
fn place_in<T>(items: &mut Vec<T>, item: T, is_same: impl Fn(&T, &T) -> bool) -> usize {
    let known = items.iter().position(|known| is_same(known, &item));
    known.unwrap_or_else(|| {
        items.push(item);
        items.len() - 1
    })
}

pub fn is_reserved(name: &str) -> bool {
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit() || c == '_');
    ["match_ends", "is_in_word", "PATTERN", "RANGES"].contains(&stem)
}

/// The paragraphs that define the patterns and match them.
pub fn definitions(patterns: &[Regex]) -> Vec<String> {
    if patterns.is_empty() {
        return Vec::new();
    }
    let mut writer = Writer::default();
    let constants = patterns.iter().enumerate().map(|(index, regex)| {
        let source: String = regex.source().chars().map(visible).collect();
        render(&[
            Stmt::Line(format!("// The regular expression {source}")),
            Stmt::Assign(
                format!("const {}: Pattern =", numbered("PATTERN", index)),
                writer.pattern(regex.tree()),
            ),
        ])
    });
    let mut paragraphs: Vec<_> = constants.collect();
    let variants = Vec::from_iter(writer.variants.iter().copied()).join(", ");
    paragraphs.push(match writer.variants.len() {
        1 => format!("use Pattern::{variants};"),
        _ => format!("use Pattern::{{{variants}}};"),
    });
    paragraphs.push(matcher(&writer.variants));
    if writer.tests_words {
        paragraphs.push(writer.word_test());
    }
    let tables = writer.tables.iter().enumerate();
    paragraphs.extend(tables.map(|(index, ranges)| table(index, ranges)));
    paragraphs
}

#[derive(Default)]
struct Writer {
    variants: BTreeSet<&'static str>,
    tables: Vec<Vec<(char, char)>>,
    tests_words: bool,
}

impl Writer {
    fn pattern(&mut self, tree: &Hir) -> Expr {
        let mut each = |parts: &[Hir]| {
            vec![Expr::Array("", parts.iter().map(|part| self.pattern(part)).collect()).reference()]
        };
        let (variant, arguments) = match tree.kind() {
            HirKind::Concat(parts) => ("Sequence", each(parts)),
            HirKind::Alternation(choices) => ("Either", each(choices)),
            HirKind::Empty => ("Text", vec![string("")]),
            HirKind::Literal(bytes) => ("Text", vec![string(&String::from_utf8_lossy(&bytes.0))]),
            HirKind::Class(class) => ("Class", vec![self.ranges(class_ranges(class, false))]),
            HirKind::Look(look) => ("Boundary", vec![self.boundary(*look)]),
            HirKind::Capture(group) => return self.pattern(&group.sub),
            HirKind::Repetition(repetition) => {
                let most = repetition.max.map_or(token("usize::MAX"), token);
                let part = self.pattern(&repetition.sub).reference();
                ("Repeat", vec![part, token(repetition.min), most])
            }
        };
        self.variants.insert(variant);
        call(variant, arguments)
    }

    fn ranges(&mut self, ranges: Vec<(char, char)>) -> Expr {
        if ranges.len() <= RANGES_IN_A_ROW {
            return Expr::Array("", ranges.iter().map(pair).collect()).reference();
        }
        name(self.table_of(ranges))
    }

    fn table_of(&mut self, ranges: Vec<(char, char)>) -> String {
        numbered("RANGES", place_in(&mut self.tables, ranges, Vec::eq))
    }

    /// A closure over the characters before and after, `a` and `b`.
    fn boundary(&mut self, look: Look) -> Expr {
        let (pattern, test) = match look {
            Look::Start => ("a, _", "a.is_none()"),
            Look::End => ("_, b", "b.is_none()"),
            Look::StartLF => ("a, _", r"matches!(a, None | Some('\n'))"),
            Look::EndLF => ("_, b", r"matches!(b, None | Some('\n'))"),
            Look::StartCRLF => (
                "a, b",
                r"matches!(a, None | Some('\n')) || a == Some('\r') && b != Some('\n')",
            ),
            Look::EndCRLF => (
                "a, b",
                r"matches!(b, None | Some('\r')) || b == Some('\n') && a != Some('\r')",
            ),
            Look::WordAscii | Look::WordUnicode => ("a, b", "word(a) != word(b)"),
            Look::WordAsciiNegate | Look::WordUnicodeNegate => ("a, b", "word(a) == word(b)"),
            Look::WordStartAscii | Look::WordStartUnicode => ("a, b", "!word(a) && word(b)"),
            Look::WordEndAscii | Look::WordEndUnicode => ("a, b", "word(a) && !word(b)"),
            Look::WordStartHalfAscii | Look::WordStartHalfUnicode => ("a, _", "!word(a)"),
            Look::WordEndHalfAscii | Look::WordEndHalfUnicode => ("_, b", "!word(b)"),
        };
        let mut test = test.replace("word(", "is_in_word(");
        if regex_syntax::hir::LookSet::singleton(look).contains_word_ascii() {
            test = test
                .replace("(a)", "(a.filter(char::is_ascii))")
                .replace("(b)", "(b.filter(char::is_ascii))");
        }
        self.tests_words |= test.contains("is_in_word");
        Expr::Closure(pattern.into(), token(test).into())
    }

    fn word_test(&mut self) -> String {
        let ranges = match regex_syntax::parse(r"\w").map(Hir::into_kind) {
            Ok(HirKind::Class(class)) => class_ranges(&class, false),
            _ => Vec::new(),
        };
        let table = self.table_of(ranges);
        format!(
            "fn is_in_word(c: Option<char>) -> bool {{\n    \
             c.is_some_and(|c| {table}.iter().any(|r| r.0 <= c && c <= r.1))\n}}"
        )
    }
}

fn pair(&(low, high): &(char, char)) -> Expr {
    call("", [character(low), character(high)])
}

fn table(index: usize, ranges: &[(char, char)]) -> String {
    let mut text = format!(
        "#[rustfmt::skip]\nconst {}: &[(char, char)] = &[\n",
        numbered("RANGES", index)
    );
    for row in ranges.chunks(RANGES_IN_A_ROW) {
        let pairs = row.iter().map(|(low, high)| {
            format!("('{}', '{}'),", low.escape_default(), high.escape_default())
        });
        text += &format!("    {}\n", pairs.collect::<Vec<_>>().join(" "));
    }
    text + "];"
}

/// The matcher without the variants that no pattern has, and without their arms.
fn matcher(used: &BTreeSet<&str>) -> String {
    let mut kept: Vec<&str> = Vec::new();
    let mut lines = MATCHER.lines();
    while let Some(line) = lines.next() {
        let head = line.trim_start().split('(').next().unwrap_or_default();
        if !VARIANTS.contains(&head) || used.contains(head) {
            kept.push(line);
        } else if line.ends_with('{') {
            lines.find(|line| *line == "        }");
        } else {
            kept.pop_if(|comment| comment.starts_with("    ///"));
        }
    }
    kept.join("\n")
}

fn numbered(stem: &str, index: usize) -> String {
    if index == 0 {
        stem.into()
    } else {
        format!("{stem}_{}", index + 1)
    }
}

/// A character as it may stand in a comment.
fn visible(c: char) -> String {
    if c.is_ascii_graphic() {
        c.into()
    } else {
        c.escape_debug().collect()
    }
}

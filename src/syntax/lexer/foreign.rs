//! Comments and literals of other languages, which must be skipped as a whole.

use super::{Lexer, is_space, line_end};
use crate::diagnostic::wording::quoted;
use crate::diagnostic::{Fix, Span};
use crate::syntax::error;
use crate::syntax::token::{Kind, Token};

/// What may open a string by mistake, and what would close it.
const QUOTES: &[(&str, &[char])] = &[
    ("'", &['\'']),
    ("`", &['`']),
    ("“", &['”', '“', '"']),
    ("”", &['”', '"']),
    ("„", &['“', '”', '"']),
    ("‘", &['’', '\'']),
    ("’", &['’']),
    ("«", &['»']),
];

impl Lexer<'_> {
    /// Skips and reports a comment such as `// …`, if one starts with this token.
    pub(super) fn foreign_comment(&mut self, token: Token) -> bool {
        let start = token.span.start;
        let previous = self.previous();
        let line_start = matches!(previous, None | Some(Kind::LineBreak));
        let after_term = previous.is_some_and(Kind::ends_term);
        let block = token.kind == Kind::Slash && self.rest().starts_with('*');
        let found = match token.kind {
            Kind::TwoSlashes if after_term || (line_start && self.open_brackets > 0) => {
                self.prose_follows()
            }
            Kind::TwoSlashes => true,
            Kind::Minus => line_start && self.open_brackets == 0 && self.rest().starts_with("- "),
            _ => block,
        };
        if !found {
            return false;
        }
        let marker = Span::new(start, start + 2);
        let message = format!("`{}` does not start a comment", &self.text[marker.range()]);
        let diagnostic = error(marker, message)
            .help("a comment starts with `#` and runs to the end of its line");
        if block {
            let body = &self.text[marker.end..];
            self.at = body
                .find("*/")
                .map_or(self.text.len(), |at| marker.end + at + 2);
            self.diagnostics.push(diagnostic);
        } else {
            self.at = line_end(self.text, start);
            self.diagnostics
                .push(diagnostic.fix(Fix::likely(marker, "#")));
        }
        true
    }

    /// Whether two plain words soon follow each other, as they never do in a term.
    fn prose_follows(&self) -> bool {
        let near = &self.rest()[..self.rest().floor_char_boundary(80)];
        let line = near.split(['\n', '#', '"']).next().unwrap_or_default();
        // The last word may have been cut short.
        let whole = line.len() < near.len() || near.len() == self.rest().len();
        let mut words: Vec<_> = line
            .split(is_space)
            .filter(|word| !word.is_empty())
            .collect();
        words.truncate(words.len().saturating_sub(usize::from(!whole)));
        let plain = |word: &&str| {
            word.chars().all(|c| c.is_alphabetic() || c == '\'')
                && *word != "blank"
                && Kind::keyword(word).is_none()
        };
        words.windows(2).any(|pair| pair.iter().all(plain))
    }

    /// Skips and reports a literal such as `'a'` or `1e5`, if one starts with this token.
    pub(super) fn foreign_literal(&mut self, token: Token) -> bool {
        let start = token.span.start;
        let spelling = &self.text[token.span.range()];
        let digit_follows = self.rest().starts_with(|c: char| c.is_ascii_digit());
        match token.kind {
            Kind::Integer | Kind::Decimal => self.odd_number(start),
            Kind::Foreign if spelling == "." && digit_follows => {
                self.skip_while(|c| c.is_ascii_digit());
                let span = Span::new(start, self.at);
                let mended = format!("0{}", &self.text[span.range()]);
                let diagnostic = error(span, "a number needs a digit before its point")
                    .help(format!("write {}", quoted(&mended)))
                    .fix(Fix::likely(span, mended));
                self.faulty(start, diagnostic);
                true
            }
            Kind::Foreign => match QUOTES.iter().find(|(opener, _)| *opener == spelling) {
                Some((_, closers)) => self.odd_string(token.span, closers),
                None => false,
            },
            _ => false,
        }
    }

    fn odd_number(&mut self, start: usize) -> bool {
        let digits_end = self.at;
        self.skip_while(unicode_ident::is_xid_continue);
        let tail = &self.text[digits_end..self.at];
        // `1if` is no mistake, only tight.
        if tail.is_empty() || Kind::keyword(tail).is_some() {
            self.at = digits_end;
            return false;
        }
        let exponent = tail.strip_prefix(['e', 'E']);
        let help = if exponent.is_some_and(|digits| digits.bytes().all(|b| b.is_ascii_digit())) {
            self.skip_while(|c| c == '-' || c == '+' || c.is_ascii_digit());
            "write the digits out, as in `0.00001`, or use a power, as in `10 ** 6`"
        } else if tail.starts_with('_') {
            "write the digits without separators"
        } else {
            "a number has decimal digits only; to multiply, write `*`, as in `2 * n`"
        };
        let span = Span::new(start, self.at);
        let message = format!(
            "{} is neither a number nor a name",
            quoted(&self.text[span.range()])
        );
        self.faulty(start, error(span, message).help(help));
        true
    }

    fn odd_string(&mut self, opener: Span, closers: &[char]) -> bool {
        let start = self.at;
        self.skip_while(|c| c != '\n' && !closers.contains(&c));
        let inside = &self.text[start..self.at];
        let closer = self.rest().chars().next().filter(|c| *c != '\n');
        self.at += closer.map_or(0, char::len_utf8);
        let span = Span::new(opener.start, self.at);
        let (message, label) = match &self.text[opener.range()] {
            "'" | "`" => (
                "a string needs double quotes",
                "even for a single character",
            ),
            _ => (
                "a string needs straight quotes, not curly ones",
                "word processors and web pages put these in",
            ),
        };
        let mended = format!("\"{}\"", inside.replace('"', "\\\""));
        let mut diagnostic = error(span, message)
            .label(label)
            .help(format!("write {}", quoted(&mended)));
        if closer.is_some() {
            let fix = if inside.contains(['{', '}', '\\']) {
                Fix::likely
            } else {
                Fix::safe
            };
            diagnostic = diagnostic.fix(fix(span, mended));
        }
        self.faulty(opener.start, diagnostic);
        true
    }
}

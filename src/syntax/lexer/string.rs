//! Strings with their holes, and regular expressions.

use super::{Lexer, line_end};
use crate::diagnostic::{Diagnostic, Fix, Span};
use crate::syntax::token::{Kind, Token};
use crate::syntax::{MAX_NESTING, TooNested, error};

/// Why a string cannot be read to its end. The spans are those of what was opened.
enum Fault {
    OpenString(Span),
    OpenHole(Span),
    TooNested(Span),
}

const LITERAL_BRACE: &str = "braces in a string hold a term, as in `\"{n}\"`; write `\\{` and `\\}` for the characters themselves";

impl Lexer<'_> {
    /// Reads on from an opening `"` or `re"`.
    pub(super) fn quoted(&mut self, opening: Token) -> Result<(), TooNested> {
        let (tokens, diagnostics) = (self.tokens.len(), self.diagnostics.len());
        let Err(fault) = self.literal(opening, 0) else {
            return Ok(());
        };
        self.tokens.truncate(tokens);
        self.diagnostics.truncate(diagnostics);
        self.at = line_end(self.text, opening.span.start);
        let diagnostic = match fault {
            Fault::TooNested(span) => return Err(TooNested(span)),
            Fault::OpenString(quote) => self.open_string(quote),
            // With no quote after it, the brace is more likely that of a block.
            Fault::OpenHole(brace) if !self.text[brace.end..self.at].contains('"') => {
                self.open_string(opening.span)
            }
            Fault::OpenHole(brace) => error(brace, "this `{` in a string is never closed")
                .label("a hole starts here")
                .help(LITERAL_BRACE),
        };
        self.faulty(opening.span.start, diagnostic);
        Ok(())
    }

    fn open_string(&mut self, quote: Span) -> Diagnostic {
        let line = Span::new(quote.start, self.at);
        let diagnostic = error(line, "this string is never closed");
        if let Some(end) = self.closing_line() {
            self.at = end;
            return error(line, "a string cannot go on over a line break")
                .label("it starts here")
                .also(Span::new(end - 1, end), "and ends on a later line")
                .help("write `\\n` for the line break, or give each line a `write` of its own");
        }
        let diagnostic = diagnostic.label("it runs to the end of the line");
        match self.text[line.range()].rfind(['”', '“']) {
            Some(at) => {
                let curly = Span::new(line.start + at, line.start + at + '”'.len_utf8());
                diagnostic
                    .help("a curly quote does not end a string; type a straight `\"`")
                    .fix(Fix::likely(curly, "\""))
            }
            None => diagnostic.help("end it with `\"`"),
        }
    }

    /// Where the string ends, if the next few lines look like more of its text.
    fn closing_line(&self) -> Option<usize> {
        let mut start = self.at;
        for line in self.rest().split('\n').take(10) {
            let first = line.split_whitespace().next().unwrap_or_default();
            let keyword = Kind::keyword(first.trim_end_matches('?'));
            if first.starts_with(['#', '}'])
                || keyword.is_some_and(|kind| kind.starts_statement() || kind.continues_statement())
            {
                return None;
            }
            match line.matches('"').count() {
                0 => start += line.len() + 1,
                1 => return line.find('"').map(|at| start + at + 1),
                _ => return None,
            }
        }
        None
    }

    fn literal(&mut self, opening: Token, depth: usize) -> Result<(), Fault> {
        if depth >= MAX_NESTING {
            return Err(Fault::TooNested(opening.span));
        }
        if opening.kind == Kind::Regex {
            self.skip_escaped(&['"']);
            if !self.eat('"') {
                return Err(Fault::OpenString(opening.span));
            }
            self.push(Kind::Regex, opening.span.start);
            return Ok(());
        }
        self.tokens.push(opening);
        loop {
            let start = self.at;
            self.skip_escaped(&['"', '{', '}']);
            if self.at > start {
                self.push(Kind::Characters, start);
            }
            let start = self.at;
            if self.eat('"') {
                self.push(Kind::Unquote, start);
                return Ok(());
            } else if self.eat('{') {
                self.push(Kind::Hole, start);
                self.hole(Span::new(start, self.at), depth)?;
            } else if self.eat('}') {
                let brace = Span::new(start, self.at);
                let diagnostic = error(brace, "this `}` in a string closes no hole")
                    .help(LITERAL_BRACE)
                    .fix(Fix::likely(brace, "\\}"));
                self.diagnostics.push(diagnostic);
            } else {
                return Err(Fault::OpenString(opening.span));
            }
        }
    }

    /// Moves to one of the characters that has no backslash before it, or to the end of the line.
    fn skip_escaped(&mut self, ends: &[char]) {
        loop {
            self.skip_while(|c| c != '\\' && c != '\n' && !ends.contains(&c));
            if !self.eat('\\') {
                return;
            }
            if self.rest().starts_with("u{") {
                self.at += 2;
                self.skip_while(char::is_alphanumeric);
                self.eat('}');
            } else if let Some(escaped) = self.rest().chars().next().filter(|c| *c != '\n') {
                self.at += escaped.len_utf8();
            }
        }
    }

    fn hole(&mut self, brace: Span, depth: usize) -> Result<(), Fault> {
        let (first, diagnostics) = (self.tokens.len(), self.diagnostics.len());
        let mut brackets = 0_usize;
        loop {
            let token = self.scan().ok_or(Fault::OpenHole(brace))?;
            let start = token.span.start;
            match token.kind {
                Kind::LineBreak => return Err(Fault::OpenHole(brace)),
                Kind::CloseBrace => {
                    self.push(Kind::Unhole, start);
                    return Ok(());
                }
                _ if brackets == 0 && self.text[start..].starts_with(':') => {
                    self.skip_while(|c| !matches!(c, '}' | '"' | '\n'));
                    self.push(Kind::Format, start);
                }
                Kind::Quote | Kind::Regex => match self.literal(token, depth + 1) {
                    // That quote was meant to end the string around the hole.
                    Err(Fault::OpenString(_)) => return Err(Fault::OpenHole(brace)),
                    other => other?,
                },
                Kind::OpenBrace => {
                    self.tokens.truncate(first);
                    self.diagnostics.truncate(diagnostics);
                    let both = brace.to(token.span);
                    self.faulty(
                        start,
                        error(both, "a hole cannot hold a `{`").help(LITERAL_BRACE),
                    );
                }
                Kind::Comment | Kind::Semicolon => self.push(Kind::Foreign, start),
                _ if self.foreign_literal(token) => {}
                kind => {
                    brackets += usize::from(kind.closer().is_some());
                    brackets = brackets.saturating_sub(usize::from(kind.is_closer()));
                    self.tokens.push(token);
                }
            }
        }
    }

    fn eat(&mut self, wanted: char) -> bool {
        let found = self.rest().starts_with(wanted);
        self.at += if found { wanted.len_utf8() } else { 0 };
        found
    }
}

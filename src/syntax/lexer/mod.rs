//! From text to tokens. It never stops at a mistake, and no string runs past its line.

mod foreign;
pub mod literal;
mod string;

use logos::Logos;

use super::TooNested;
use super::ast::Accessor;
use super::token::{Kind, Token};
use crate::diagnostic::{Diagnostic, Span};

pub struct Lexed {
    pub tokens: Vec<Token>,
    pub comments: Vec<Span>,
}

pub(super) fn lex(text: &str, diagnostics: &mut Vec<Diagnostic>) -> Result<Lexed, TooNested> {
    let mut lexer = Lexer {
        text,
        at: 0,
        tokens: Vec::new(),
        comments: Vec::new(),
        open_brackets: 0,
        diagnostics,
    };
    while let Some(token) = lexer.scan() {
        lexer.take(token)?;
    }
    Ok(Lexed {
        tokens: lexer.tokens,
        comments: lexer.comments,
    })
}

/// Where the line ends that holds the offset.
pub fn line_end(text: &str, offset: usize) -> usize {
    let rest = &text.as_bytes()[offset..];
    offset + memchr::memchr(b'\n', rest).unwrap_or(rest.len())
}

struct Lexer<'t> {
    text: &'t str,
    at: usize,
    tokens: Vec<Token>,
    comments: Vec<Span>,
    open_brackets: usize,
    diagnostics: &'t mut Vec<Diagnostic>,
}

impl Lexer<'_> {
    /// The next token; of a comment, string or regular expression, only the opening.
    fn scan(&mut self) -> Option<Token> {
        loop {
            let mut plain = Kind::lexer(self.rest());
            let kind = plain.next()?.unwrap_or(Kind::Foreign);
            let start = self.at + plain.span().start;
            self.at += plain.span().end;
            let first = self.text[start..].chars().next()?;
            let kind = match kind {
                Kind::Name if is_space(first) => continue,
                Kind::Name if first == '_' || unicode_ident::is_xid_start(first) => {
                    self.word(start)
                }
                Kind::Name => Kind::Foreign,
                other => other,
            };
            return Some(Token::new(kind, Span::new(start, self.at)));
        }
    }

    fn word(&mut self, start: usize) -> Kind {
        self.skip_while(unicode_ident::is_xid_continue);
        let word = &self.text[start..self.at];
        match Kind::keyword(word) {
            Some(keyword) => keyword,
            None if word == "blank" && self.previous() == Some(Kind::On) => Kind::Blank,
            None if Accessor::split(word).1.is_some() => Kind::Accessed,
            None => Kind::Name,
        }
    }

    /// Finishes a token outside strings.
    fn take(&mut self, token: Token) -> Result<(), TooNested> {
        let start = token.span.start;
        match token.kind {
            Kind::Comment => {
                self.at = line_end(self.text, start);
                self.comments.push(Span::new(start, self.at));
            }
            Kind::Quote | Kind::Regex => self.quoted(token)?,
            _ if self.foreign_comment(token) || self.foreign_literal(token) => {}
            kind => {
                if kind.closer().is_some() {
                    self.open_brackets += 1;
                } else if kind.is_closer() {
                    self.open_brackets = self.open_brackets.saturating_sub(1);
                }
                self.tokens.push(token);
            }
        }
        Ok(())
    }

    /// Reports a literal that runs from `start` to here, and leaves one token for it.
    fn faulty(&mut self, start: usize, diagnostic: Diagnostic) {
        self.diagnostics.push(diagnostic);
        self.push(Kind::Faulty, start);
    }

    fn push(&mut self, kind: Kind, start: usize) {
        self.tokens
            .push(Token::new(kind, Span::new(start, self.at)));
    }

    fn previous(&self) -> Option<Kind> {
        self.tokens.last().map(|token| token.kind)
    }

    fn rest(&self) -> &str {
        &self.text[self.at..]
    }

    fn skip_while(&mut self, wanted: impl Fn(char) -> bool) {
        self.at = self.text.len() - self.rest().trim_start_matches(wanted).len();
    }
}

/// Includes what word processors and web pages leave behind unseen.
pub fn is_space(character: char) -> bool {
    character != '\n'
        && (character.is_whitespace()
            || matches!(character, '\u{ad}' | '\u{200b}' | '\u{2060}' | '\u{feff}'))
}

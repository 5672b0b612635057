//! Says in plain words why a statement does not parse, by the first rule that recognises it.

mod clause;
mod expected;
mod opening;
mod symbol;
mod term;

pub use clause::not_a_set;
pub use opening::foreign_intent;

use lalrpop_util::ParseError;

use super::error;
use super::token::{Kind, Token};
use crate::diagnostic::wording::closest;
use crate::diagnostic::{Diagnostic, Span};

/// The parser's account of a token that it could not take.
pub type Refusal = ParseError<usize, Token, std::convert::Infallible>;

/// `None` if the mistake is an echo of a faulty literal, which is already reported.
pub fn explain(text: &str, tokens: &[Token], refusal: &Refusal) -> Option<Diagnostic> {
    let span = place(refusal);
    let (at, expected) = match refusal {
        ParseError::UnrecognizedToken { token, expected } => {
            let from = tokens.partition_point(|token| token.span.start < span.start);
            let offset = tokens[from..].iter().position(|it| *it == token.1);
            (from + offset.unwrap_or(0), &expected[..])
        }
        ParseError::UnrecognizedEof { expected, .. } => (tokens.len(), &expected[..]),
        _ => (tokens.len(), &[][..]),
    };
    let (before, rest) = tokens.split_at(at);
    let clause = before.iter().rposition(|token| token.kind == Kind::Block);
    let scene = Scene {
        text,
        first: tokens[0],
        before: &before[clause.unwrap_or(0)..],
        rest,
        span,
        expected,
    };
    if scene.before.iter().any(|token| token.kind == Kind::Faulty) {
        return None;
    }
    let rules = [
        opening::explain,
        symbol::explain,
        term::explain,
        clause::explain,
        term::side_by_side,
    ];
    let known = rules.iter().find_map(|rule| rule(&scene));
    Some(known.unwrap_or_else(|| expected::explain(&scene)))
}

pub fn place(refusal: &Refusal) -> Span {
    match *refusal {
        ParseError::UnrecognizedToken {
            token: (_, token, _),
            ..
        }
        | ParseError::ExtraToken {
            token: (_, token, _),
        } => match token.kind {
            Kind::Block => Span::new(token.span.start, token.span.end.min(token.span.start + 1)),
            _ => token.span,
        },
        ParseError::UnrecognizedEof { location, .. } | ParseError::InvalidToken { location } => {
            Span::new(location, location)
        }
        ParseError::User { error } => match error {},
    }
}

/// The statement around the place where the parser got stuck.
struct Scene<'t> {
    text: &'t str,
    first: Token,
    /// What was accepted, from the last block on.
    before: &'t [Token],
    /// Starts with the token that was refused; empty if the statement ended too soon.
    rest: &'t [Token],
    span: Span,
    /// Terminals as the grammar spells them.
    expected: &'t [String],
}

impl<'t> Scene<'t> {
    fn found(&self) -> Option<Kind> {
        self.rest.first().map(|token| token.kind)
    }

    fn found_text(&self) -> &'t str {
        self.rest.first().map_or("", |token| self.spelling(token))
    }

    fn next(&self) -> Option<Kind> {
        self.rest.get(1).map(|token| token.kind)
    }

    fn previous(&self) -> Option<Kind> {
        self.before.last().map(|token| token.kind)
    }

    fn previous_text(&self) -> &'t str {
        self.before.last().map_or("", |token| self.spelling(token))
    }

    fn previous_span(&self) -> Span {
        self.before.last().map_or(self.span, |token| token.span)
    }

    fn spelling(&self, token: &Token) -> &'t str {
        &self.text[token.span.range()]
    }

    fn expects(&self, terminal: &str) -> bool {
        self.expected
            .iter()
            .any(|it| it.trim_matches('"') == terminal)
    }

    /// The expected keyword that the refused word is a misspelling of.
    fn meant_keyword(&self) -> Option<&'t str> {
        let keywords = self
            .expected
            .iter()
            .filter_map(|it| it.strip_prefix('"')?.strip_suffix('"'));
        self.found().filter(|kind| kind.is_name())?;
        closest(
            self.found_text(),
            keywords.filter(|it| it.starts_with(char::is_alphabetic)),
        )
    }

    fn expects_term(&self) -> bool {
        self.expects("INTEGER")
    }

    fn error(&self, message: impl Into<String>) -> Diagnostic {
        error(self.span, message)
    }
}

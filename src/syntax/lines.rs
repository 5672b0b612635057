//! Decides which line breaks may end a statement, and removes them from the tokens.

use super::token::{Kind, Token};
use super::{MAX_NESTING, TooNested, error};
use crate::diagnostic::{Diagnostic, Fix, Span};

/// Marks each token that follows such a break. Semicolons and `elif` are reported, and then
/// taken for what they mean.
pub(super) fn settle(
    text: &str,
    raw: &[Token],
    diagnostics: &mut Vec<Diagnostic>,
) -> Result<Vec<Token>, TooNested> {
    let closers = closers(raw)?;
    let mut tokens: Vec<Token> = Vec::with_capacity(raw.len());
    let mut bracketed_until = 0;
    let mut broken = false;
    for (index, &token) in raw.iter().enumerate() {
        let bracketed = index < bracketed_until;
        bracketed_until = bracketed_until.max(closers[index]);
        let previous = tokens.last().copied();
        let spelling = &text[token.span.range()];
        match token.kind {
            Kind::LineBreak => broken |= !bracketed,
            Kind::Semicolon if !bracketed => {
                diagnostics.push(semicolon(token.span, raw.get(index + 1)));
                broken = true;
            }
            // As in the head of a C loop.
            Kind::Semicolon => tokens.push(Token::new(Kind::Foreign, token.span)),
            kind => {
                let mut after_break = std::mem::take(&mut broken)
                    && !previous.is_some_and(|previous| goes_on(previous.kind, kind));
                if let Some(previous) =
                    previous.filter(|it| after_break && is_stranded(it.kind, kind))
                {
                    diagnostics.push(stranded(spelling, token.span, previous.span));
                    after_break = false;
                }
                let starts = after_break || previous.is_some_and(|it| it.kind == Kind::CloseBrace);
                if starts && matches!(spelling, "elif" | "elsif" | "elseif") {
                    diagnostics.push(
                        error(
                            token.span,
                            format!("`{spelling}` is spelled `else if` here"),
                        )
                        .help("write `else if`")
                        .fix(Fix::safe(token.span, "else if")),
                    );
                    tokens.push(Token {
                        kind: Kind::Else,
                        after_break,
                        ..token
                    });
                    tokens.push(Token::new(Kind::If, token.span));
                } else {
                    tokens.push(Token {
                        after_break,
                        ..token
                    });
                }
            }
        }
    }
    Ok(tokens)
}

/// For each opening bracket, the index of the one that closes it; otherwise 0. A bracket that is
/// still open at a brace or a new statement is never closed, and so swallows no line break.
fn closers(tokens: &[Token]) -> Result<Vec<usize>, TooNested> {
    let mut closers = vec![0; tokens.len()];
    let mut open = Vec::new();
    let mut line_start = true;
    for (index, token) in tokens.iter().enumerate() {
        let kind = token.kind;
        let new_statement = line_start && kind.only_starts_statement();
        if kind.closer().is_some() {
            if open.len() >= MAX_NESTING {
                return Err(TooNested(token.span));
            }
            open.push(index);
        } else if kind.is_closer() {
            if let Some(opener) = open.pop() {
                closers[opener] = index;
            }
        } else if new_statement || matches!(kind, Kind::OpenBrace | Kind::CloseBrace) {
            open.clear();
        }
        line_start = kind == Kind::LineBreak;
    }
    Ok(closers)
}

/// Whether a line that ends with `last` goes on with `next`.
fn goes_on(last: Kind, next: Kind) -> bool {
    last.leaves_line_open() && !next.starts_statement()
}

/// Whether a line starts with what can only be the rest of the line above.
fn is_stranded(last: Kind, first: Kind) -> bool {
    last.ends_term() && (first.is_binary_operator() || first == Kind::Comma)
}

fn stranded(operator: &str, span: Span, last: Span) -> Diagnostic {
    error(span, format!("a line cannot start with `{operator}`"))
        .also(last, "the statement ended after this")
        .help(format!("move `{operator}` to the end of the line above"))
        .fix(Fix::likely(Span::new(last.end, last.end), format!(" {operator}")).and(span, ""))
}

fn semicolon(span: Span, next: Option<&Token>) -> Diagnostic {
    let diagnostic = error(span, "statements do not end with `;`");
    match next.map(|token| token.kind) {
        None | Some(Kind::LineBreak | Kind::CloseBrace) => diagnostic
            .help("remove it; the end of the line is enough")
            .fix(Fix::safe(span, "")),
        _ => diagnostic
            .help("put each statement on a line of its own")
            .fix(Fix::likely(span, "\n")),
    }
}

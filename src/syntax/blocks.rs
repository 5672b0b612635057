//! Cuts tokens into statements and blocks.
//!
//! Indentation means nothing in a correct spec. But where a brace is missing or spare, it shows
//! what was meant, and so keeps that mistake from spoiling the rest of the file.

use super::ast::{Block, Statement};
use super::lexer::is_space;
use super::token::{Kind, Token};
use super::{MAX_NESTING, TooNested, error, statement};
use crate::diagnostic::{Diagnostic, Fix, Span};

pub(super) fn parse(
    text: &str,
    tokens: &[Token],
    diagnostics: &mut Vec<Diagnostic>,
) -> Result<Vec<Statement>, TooNested> {
    let count = |kind| tokens.iter().filter(|token| token.kind == kind).count();
    let (opened, closed) = (count(Kind::OpenBrace), count(Kind::CloseBrace));
    let hides_brace =
        |token: &Token| token.kind == Kind::Faulty && text[token.span.range()].contains(['{', '}']);
    let mut cutter = Cutter {
        text,
        tokens,
        at: 0,
        missing: opened.saturating_sub(closed),
        spare: closed.saturating_sub(opened),
        braces_lost: tokens.iter().any(hides_brace),
        diagnostics,
    };
    let file = Frame {
        bounds: Bounds::File,
        indent: 0,
        depth: 0,
        laid_out: false,
    };
    cutter.statements(file)
}

struct Cutter<'t> {
    text: &'t str,
    tokens: &'t [Token],
    at: usize,
    /// How many closing braces too few, or too many, are still to be accounted for.
    missing: usize,
    spare: usize,
    /// A faulty string has swallowed a brace, which explains any imbalance.
    braces_lost: bool,
    diagnostics: &'t mut Vec<Diagnostic>,
}

#[derive(Clone, Copy)]
struct Frame {
    bounds: Bounds,
    /// That of the statement that owns the block.
    indent: usize,
    depth: usize,
    /// Whether the body is indented, or starts on the line of its head.
    laid_out: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Bounds {
    File,
    /// With the place of the opening brace.
    Braces(Span),
    Indentation,
}

impl Cutter<'_> {
    fn statements(&mut self, frame: Frame) -> Result<Vec<Statement>, TooNested> {
        let mut statements = Vec::new();
        while let Some(token) = self.peek().filter(|token| !self.is_outside(*token, frame)) {
            if token.kind != Kind::CloseBrace {
                statements.push(self.statement(frame)?);
                continue;
            }
            self.at += 1;
            let too_deep = self
                .indent(token)
                .is_some_and(|indent| indent > frame.indent);
            if frame.bounds != Bounds::File && !(self.spare > 0 && too_deep) {
                return Ok(statements);
            }
            self.spare = self.spare.saturating_sub(1);
            self.report_brace(
                error(token.span, "this `}` closes nothing")
                    .help("remove it, or add the `{` that it belongs to")
                    .fix(Fix::likely(token.span, "")),
            );
        }
        if let Bounds::Braces(brace) = frame.bounds {
            self.missing = self.missing.saturating_sub(1);
            let end = self.end();
            let mut diagnostic =
                error(brace, "this `{` is never closed").label("the block starts here");
            if end != brace.end {
                diagnostic = diagnostic.also(Span::new(end, end), "it seems to end here");
            }
            self.report_brace(diagnostic.help("add a `}` where the block ends"));
        }
        Ok(statements)
    }

    /// Whether the token lies past the end of a block that has no closing brace.
    fn is_outside(&self, token: Token, frame: Frame) -> bool {
        let closes = token.kind == Kind::CloseBrace;
        let dedented = || {
            let indent = self.indent(token).filter(|_| token.after_break);
            indent.is_some_and(|indent| indent + usize::from(closes) <= frame.indent)
        };
        match frame.bounds {
            Bounds::File => false,
            Bounds::Indentation => closes || dedented(),
            Bounds::Braces(_) if self.missing == 0 => false,
            Bounds::Braces(_) => frame.laid_out && dedented() || self.lacks_brace(token),
        }
    }

    /// Whether the next token is an `else {` or `until` that should have had a `}` before it.
    fn lacks_brace(&self, token: Token) -> bool {
        let kind = |index: usize| self.tokens.get(index).map(|token| token.kind);
        let after_block = self.tokens[..self.at]
            .last()
            .is_some_and(|last| last.kind == Kind::CloseBrace);
        match token.kind {
            Kind::Else => {
                !after_block && matches!(kind(self.at + 1), Some(Kind::OpenBrace | Kind::If))
            }
            other => other == Kind::Until,
        }
    }

    fn statement(&mut self, frame: Frame) -> Result<Statement, TooNested> {
        let first = self.tokens[self.at];
        let indent = self.indent(first).unwrap_or(frame.indent);
        let (mut tokens, mut blocks) = (Vec::<Token>::new(), Vec::new());
        let mut awaits_block = first.kind.heads_block();
        loop {
            let next = self.peek();
            let last = tokens.last().map(|token| token.kind);
            let line_ends = last.is_some() && next.is_none_or(|token| token.after_break);
            let may_have_block = awaits_block || matches!(last, Some(Kind::Retry | Kind::Abort));
            let brace_is_missing = match last {
                None => false,
                Some(_) if line_ends => awaits_block,
                Some(_) => may_have_block && self.body_starts(),
            };
            let bounds = match next {
                Some(brace) if brace.kind == Kind::OpenBrace && (!line_ends || may_have_block) => {
                    if line_ends {
                        self.diagnostics.push(brace_below(self.end(), brace.span));
                    }
                    self.at += 1;
                    Some(Bounds::Braces(brace.span))
                }
                _ if brace_is_missing => self.without_brace(&mut tokens, indent),
                _ => None,
            };
            if let Some(bounds) = bounds {
                let block = self.block(bounds, indent, frame.depth + 1)?;
                tokens.push(Token::new(Kind::Block, block.span));
                blocks.push(block);
                awaits_block = false;
                continue;
            }
            let Some(token) =
                next.filter(|token| tokens.is_empty() || self.belongs(*token, &tokens, frame))
            else {
                return Ok(statement::parse(
                    self.text,
                    &tokens,
                    blocks,
                    self.diagnostics,
                ));
            };
            awaits_block |= token.kind == Kind::Else && matches!(last, None | Some(Kind::Block));
            tokens.push(token);
            self.at += 1;
        }
    }

    /// Whether a body starts here although its `{` is missing, as a spare `}` suggests.
    fn body_starts(&self) -> bool {
        let next = self.peek().map(|token| token.kind);
        self.spare > 0 && next.is_some_and(Kind::only_starts_statement)
    }

    /// Whether the token is part of the statement that has these tokens so far.
    fn belongs(&self, token: Token, so_far: &[Token], frame: Frame) -> bool {
        let after_block = so_far.last().is_some_and(|last| last.kind == Kind::Block);
        if token.kind == Kind::CloseBrace {
            false
        } else if token.kind == Kind::Until && so_far.len() == 2 && so_far[0].kind == Kind::Repeat {
            true
        } else if token.after_break {
            token.kind.continues_statement() && !self.is_outside(token, frame)
        } else if after_block {
            // `repeat { } while …` is one statement, if a mistaken one.
            let tail =
                token.kind == Kind::While && so_far.len() == 2 && so_far[0].kind != Kind::Loop;
            tail || !token.kind.starts_statement()
        } else {
            !self.is_outside(token, frame)
        }
    }

    /// The bounds of the block that was evidently meant to follow a head without a `{`.
    fn without_brace(&mut self, head: &mut Vec<Token>, indent: usize) -> Option<Bounds> {
        let colon = head.pop_if(|token| token.kind == Kind::Colon);
        let deeper = self.peek().and_then(|token| self.indent(token)) > Some(indent);
        let end = Span::new(self.end(), self.end());
        let diagnostic = match colon {
            Some(colon) => error(colon.span, "a block stands between braces, not after a `:`"),
            None if deeper || self.spare > 0 => error(end, "a `{` is missing here"),
            None => return None,
        };
        let place = diagnostic.span();
        if self.spare > 0 {
            self.spare -= 1;
            let diagnostic = diagnostic.help("open the block with `{`");
            self.diagnostics
                .push(diagnostic.fix(Fix::likely(place, " {")));
            return Some(Bounds::Braces(end));
        }
        self.diagnostics.push(
            diagnostic.help("end this line with `{`, and put a `}` after the indented lines"),
        );
        Some(Bounds::Indentation)
    }

    fn block(&mut self, bounds: Bounds, indent: usize, depth: usize) -> Result<Block, TooNested> {
        let opening = match bounds {
            Bounds::Braces(brace) => brace,
            _ => Span::new(self.end(), self.end()),
        };
        if depth > MAX_NESTING {
            return Err(TooNested(opening));
        }
        let first = self.peek().and_then(|token| self.indent(token));
        let laid_out = first.is_none_or(|first| first > indent);
        let statements = self.statements(Frame {
            bounds,
            indent,
            depth,
            laid_out,
        })?;
        Ok(Block {
            statements: statements.into(),
            span: Span::new(opening.start, self.end()),
        })
    }

    fn report_brace(&mut self, diagnostic: Diagnostic) {
        if !self.braces_lost {
            self.diagnostics.push(diagnostic);
        }
    }

    fn peek(&self) -> Option<Token> {
        self.tokens.get(self.at).copied()
    }

    /// Where the last token taken ends.
    fn end(&self) -> usize {
        self.tokens[..self.at]
            .last()
            .map_or(0, |token| token.span.end)
    }

    /// The width of the white space before a token, if it is the first on its line.
    fn indent(&self, token: Token) -> Option<usize> {
        let before = &self.text[..token.span.start];
        let rest = before.trim_end_matches(is_space);
        let width = |space| if space == '\t' { 4 } else { 1 };
        (rest.is_empty() || rest.ends_with('\n'))
            .then(|| before[rest.len()..].chars().map(width).sum())
    }
}

fn brace_below(head_end: usize, brace: Span) -> Diagnostic {
    let end = Span::new(head_end, head_end);
    error(brace, "a `{` must be on the same line as its statement")
        .also(end, "it belongs here")
        .help("move it to the end of the line above")
        .fix(Fix::safe(end, " {").and(brace, ""))
}

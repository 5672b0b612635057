//! Lays out a spec in the one style. Only white space changes: spacing and indentation are
//! fixed, while the author chooses where a long statement breaks, and whether a block of one
//! statement stays on its line.

use std::collections::HashSet;

use super::Parsed;
use super::ast::{Block, Statement};
use super::token::{Kind, Token};
use crate::diagnostic::Span;

const INDENT: &str = "    ";

/// `parsed` is that of the text, and has no diagnostics.
pub fn format(text: &str, parsed: &Parsed) -> String {
    let comments = parsed
        .comments
        .iter()
        .map(|span| Token::new(Kind::Comment, *span));
    let code = parsed
        .tokens
        .iter()
        .filter(|token| token.kind != Kind::LineBreak);
    let mut tokens: Vec<_> = code.copied().chain(comments).collect();
    tokens.sort_by_key(|token| token.span);
    let mut printer = Printer {
        text,
        starts: HashSet::new(),
        inline: HashSet::new(),
        output: String::new(),
        blocks: Vec::new(),
        brackets: Vec::new(),
        statement: 0,
        line: 0,
        last: None,
        last_code: None,
        is_glued: false,
        closed_inline: false,
    };
    printer.survey(&parsed.statements);
    let mut next_code = 0;
    for (index, token) in tokens.iter().enumerate() {
        next_code = next_code.max(index);
        while tokens
            .get(next_code)
            .is_some_and(|next| next.kind == Kind::Comment)
        {
            next_code += 1;
        }
        printer.print(*token, tokens.get(next_code).copied());
    }
    let end = if tokens.is_empty() { "" } else { "\n" };
    printer.output + end
}

struct Printer<'t> {
    text: &'t str,
    /// The offsets at which statements start, and blocks that stay on one line.
    starts: HashSet<usize>,
    inline: HashSet<usize>,
    output: String,
    blocks: Vec<OpenBlock>,
    /// Each with the level of the line that opens it.
    brackets: Vec<(Kind, usize)>,
    /// The levels of indentation of the current statement and line.
    statement: usize,
    line: usize,
    last: Option<Token>,
    last_code: Option<Kind>,
    /// Whether the last token is a sign or a slice's colon, which no space follows.
    is_glued: bool,
    /// Whether the block that was closed last stood on one line.
    closed_inline: bool,
}

struct OpenBlock {
    is_inline: bool,
    /// The levels of its closing brace, and of the statement that it is part of.
    level: usize,
    owner: usize,
}

impl Printer<'_> {
    fn survey(&mut self, statements: &[Statement]) {
        for statement in statements {
            self.starts.insert(statement.span.start);
            for block in statement.kind.blocks() {
                self.survey(&block.statements);
                if self.is_inline(block) {
                    self.inline.insert(block.span.start);
                }
            }
        }
    }

    fn is_inline(&self, block: &Block) -> bool {
        let source = &self.text[block.span.range()];
        match &*block.statements {
            [] => !source.contains('#'),
            [only] => {
                let mut inner = only.kind.blocks().into_iter();
                !source.contains('\n') && inner.all(|it| self.inline.contains(&it.span.start))
            }
            _ => false,
        }
    }

    /// `code` is the token itself, or for a comment the next one that is not.
    fn print(&mut self, token: Token, code: Option<Token>) {
        if let Some(last) = self.last {
            let gap = Span::new(last.span.end, token.span.start);
            let breaks = self.text[gap.range()].matches('\n').count();
            if self.starts_line(token, last, breaks) {
                let may_part = token.kind == Kind::Comment || self.is_start(token);
                let is_parted = breaks > 1 && may_part && last.kind != Kind::OpenBrace;
                self.line = self.level(token, code);
                self.output += if is_parted { "\n\n" } else { "\n" };
                self.output += &INDENT.repeat(self.line);
            } else if token.kind == Kind::Comment {
                self.output += "  ";
            } else if self.is_spaced(last.kind, token.kind) {
                self.output += " ";
            }
        }
        let spelling = &self.text[token.span.range()];
        self.last = Some(token);
        if token.kind == Kind::Comment {
            self.output += spelling.trim_end();
        } else {
            self.output += spelling;
            self.pass(token);
        }
    }

    fn is_start(&self, token: Token) -> bool {
        self.starts.contains(&token.span.start)
    }

    fn is_in_inline_block(&self) -> bool {
        self.blocks.last().is_some_and(|block| block.is_inline)
    }

    fn starts_line(&self, token: Token, last: Token, breaks: usize) -> bool {
        match (last.kind, token.kind) {
            (Kind::Comment, _) => true,
            (_, Kind::Comment) => breaks > 0,
            _ if token.kind == Kind::CloseBrace || self.is_start(token) => {
                !self.is_in_inline_block()
            }
            (Kind::CloseBrace, Kind::Else | Kind::Until) => breaks > 0 && self.closed_inline,
            _ => breaks > 0,
        }
    }

    fn level(&self, token: Token, code: Option<Token>) -> usize {
        let inside = self.blocks.last().map_or(0, |block| block.level + 1);
        if let Some((_, level)) = self.brackets.last() {
            return level + usize::from(!token.kind.is_closer());
        }
        match code
            .filter(|code| !self.is_start(*code))
            .map(|code| code.kind)
        {
            Some(Kind::CloseBrace) if token.kind != Kind::Comment => inside.saturating_sub(1),
            None | Some(Kind::CloseBrace) => inside,
            Some(Kind::Else | Kind::Until) if self.last_code == Some(Kind::CloseBrace) => {
                self.statement
            }
            Some(_) => self.statement + 1,
        }
    }

    fn is_spaced(&self, last: Kind, next: Kind) -> bool {
        use Kind::*;
        match (last, next) {
            _ if self.is_glued => false,
            (Quote | Characters | Hole | Unhole | Format | OpenParen | OpenBracket, _)
            | (_, Unhole | Format | CloseParen | CloseBracket | Comma | Question)
            | (Name, OpenParen)
            | (List, OpenBracket) => false,
            (_, OpenBracket | Dots) => !last.ends_term(),
            (Dots, _) => !(next.starts_term() || next == Minus),
            (_, Colon) => self.brackets.is_empty(),
            _ => true,
        }
    }

    fn pass(&mut self, token: Token) {
        if self.is_start(token) && !self.is_in_inline_block() {
            self.statement = self.line;
        }
        self.is_glued = match token.kind {
            Kind::Minus => !self.last_code.is_some_and(Kind::ends_term),
            Kind::Colon => matches!(self.brackets.last(), Some((Kind::OpenBracket, _))),
            _ => false,
        };
        match token.kind {
            Kind::OpenBrace => {
                let is_clause = matches!(self.last_code, Some(Kind::Retry | Kind::Abort));
                self.blocks.push(OpenBlock {
                    is_inline: self.inline.contains(&token.span.start),
                    level: if is_clause { self.line } else { self.statement },
                    owner: self.statement,
                });
            }
            Kind::CloseBrace => {
                if let Some(block) = self.blocks.pop() {
                    (self.statement, self.closed_inline) = (block.owner, block.is_inline);
                }
            }
            kind if kind.closer().is_some() => self.brackets.push((kind, self.line)),
            kind if kind.is_closer() => drop(self.brackets.pop()),
            _ => {}
        }
        self.last_code = Some(token.kind);
    }
}

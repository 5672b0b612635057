//! What the actions of the grammar build trees with. It keeps them within the limit of depth.

use unicode_normalization::UnicodeNormalization;

use super::MAX_DEPTH;
use super::ast::{
    Accessor, Block, Expr, ExprKind, Length, Name, Operator, Piece, Set, SetKind, Spanned,
};
use super::lexer::literal;
use super::mistakes::{self, Refusal};
use super::token::Token;
use crate::diagnostic::{Code, Diagnostic, Span};
use crate::ir::Comparison;

pub struct Builder<'t> {
    text: &'t str,
    blocks: &'t [Block],
    /// Those that the parser recovered from.
    pub refusals: Vec<Refusal>,
    pub diagnostics: Vec<Diagnostic>,
}

pub fn pushed<T>(mut items: Vec<T>, item: T) -> Vec<T> {
    items.push(item);
    items
}

/// The name in a token, and its accessor.
pub fn name(text: &str, token: Token) -> (Name, Option<Accessor>) {
    let (word, accessor) = Accessor::split(&text[token.span.range()]);
    let text = if word.is_ascii() {
        word.to_string()
    } else {
        word.nfc().collect()
    };
    let span = Span::new(token.span.start, token.span.start + word.len());
    (Name { text, span }, accessor)
}

impl<'t> Builder<'t> {
    pub fn new(text: &'t str, blocks: &'t [Block]) -> Self {
        Self {
            text,
            blocks,
            refusals: Vec::new(),
            diagnostics: Vec::new(),
        }
    }

    pub fn block(&self, token: Token) -> Block {
        let index = self.blocks.partition_point(|block| block.span < token.span);
        self.blocks[index].clone()
    }

    pub fn name(&self, token: Token) -> Name {
        name(self.text, token).0
    }

    pub fn reference(&self, token: Token) -> ExprKind {
        let (name, accessor) = name(self.text, token);
        ExprKind::Name(name, accessor)
    }

    pub fn regex(&self, token: Token) -> ExprKind {
        ExprKind::Regex(self.text[token.span.start + "re\"".len()..token.span.end - 1].to_string())
    }

    pub fn characters(&mut self, token: Token) -> Piece {
        let value = literal::unescape(self.text, token.span, &mut self.diagnostics);
        Piece::Characters(Spanned::new(token.span, value))
    }

    pub fn hole(
        &mut self,
        open: Token,
        mut value: Expr,
        format: Option<Token>,
        close: Token,
    ) -> Piece {
        let format = format.and_then(|Token { span, .. }| {
            let format = literal::format(self.text, span, &mut self.diagnostics);
            if format.is_none() {
                value.kind = ExprKind::Error;
            }
            Some(Spanned::new(span, format?))
        });
        Piece::Hole {
            value,
            format,
            span: open.span.to(close.span),
        }
    }

    pub fn expr(&mut self, span: Span, kind: ExprKind) -> Expr {
        let levels = match &kind {
            ExprKind::Chain(_, links) => links.len(),
            ExprKind::Comprehension(_, clauses) => clauses.len(),
            _ => 1,
        };
        let deepest = kind.children().iter().map(|child| child.depth).max();
        let depth = levels + deepest.unwrap_or(0);
        if depth <= MAX_DEPTH {
            return Expr { kind, span, depth };
        }
        if !self.diagnostics.iter().any(|it| it.code == Code::Limit) {
            let message = format!("this term is more than {MAX_DEPTH} operations deep");
            self.diagnostics
                .push(Diagnostic::new(Code::Limit, span, message).help(
                "name its parts with `let`, or put them in a list and use `sum`, `all` or `join`",
            ));
        }
        error_at(span)
    }

    pub fn prefix(
        &mut self,
        operator: Token,
        inner: Expr,
        kind: fn(Box<Expr>) -> ExprKind,
    ) -> Expr {
        self.expr(operator.span.to(inner.span), kind(Box::new(inner)))
    }

    pub fn binary(&mut self, left: Expr, operator: Spanned<Operator>, right: Expr) -> Expr {
        let span = left.span.to(right.span);
        self.expr(
            span,
            ExprKind::Binary(Box::new(left), operator, Box::new(right)),
        )
    }

    pub fn chain(&mut self, first: Expr, links: Vec<(Spanned<Comparison>, Expr)>) -> Expr {
        let last = links.last().map_or(first.span, |(_, term)| term.span);
        self.expr(first.span.to(last), ExprKind::Chain(Box::new(first), links))
    }

    pub fn conditional(&mut self, then: Expr, condition: Expr, otherwise: Expr) -> Expr {
        let span = then.span.to(otherwise.span);
        let [then, condition, otherwise] = [then, condition, otherwise].map(Box::new);
        self.expr(
            span,
            ExprKind::Conditional {
                then,
                condition,
                otherwise,
            },
        )
    }

    pub fn recovered(&mut self, refusal: Refusal) -> Expr {
        let term = error_at(mistakes::place(&refusal));
        self.refusals.push(refusal);
        term
    }

    /// The grammar takes any term here, so that a wrong one can be explained as a whole.
    pub fn bare_set(&mut self, term: Expr) -> Set {
        let span = term.span;
        let kind = match term.kind {
            ExprKind::Name(name, None) => SetKind::Named(name),
            ExprKind::Regex(source) => SetKind::Regex(source),
            ExprKind::Error => SetKind::Error,
            _ => {
                self.diagnostics.push(mistakes::not_a_set(self.text, &term));
                SetKind::Error
            }
        };
        Set { kind, span }
    }

    pub fn list_set(&mut self, keyword: Token, length: Option<Length>, element: Set) -> Set {
        let span = keyword.span.to(element.span);
        let kind = match &element.kind {
            SetKind::Error => SetKind::Error,
            SetKind::List(..) => {
                self.diagnostics.push(
                    super::error(span, "one line cannot hold a list of lists")
                        .help("read one `list` in each round of a `for`; the history `xs_A` is then a list of lists"),
                );
                SetKind::Error
            }
            _ => SetKind::List(length, Box::new(element)),
        };
        Set { kind, span }
    }
}

fn error_at(span: Span) -> Expr {
    Expr {
        kind: ExprKind::Error,
        span,
        depth: 1,
    }
}

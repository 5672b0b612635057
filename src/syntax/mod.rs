//! From text to a tree that mirrors it, whatever mistakes it holds. Knows nothing of types.
//!
//! The `lexer` makes tokens; `lines` decides which line breaks count; `blocks` cuts the tokens
//! into statements and blocks; the grammar parses each statement; and `mistakes` puts into words
//! why one does not parse.

pub mod ast;
mod blocks;
mod builder;
mod format;
mod lexer;
mod lines;
mod mistakes;
pub mod names;
mod salvage;
mod statement;
mod token;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all)]
    grammar,
    "/iospec.rs"
);

use crate::diagnostic::{Code, Diagnostic, Span};
use ast::Statement;
pub use format::format;
pub use token::{Kind, Token};

/// How deeply brackets and strings may nest, and likewise blocks.
pub const MAX_NESTING: usize = 100;

/// How deep a tree may grow; each operator of a chain and each `else if` adds a level.
pub const MAX_DEPTH: usize = 1000;

#[derive(Debug, Default)]
pub struct Parsed {
    /// Each mistake leaves an error node, or the statement that was evidently meant.
    pub statements: Vec<Statement>,
    /// From each `#` to the end of its line, in order.
    pub comments: Vec<Span>,
    /// All but the comments, with every line break.
    pub tokens: Vec<Token>,
    pub diagnostics: Vec<Diagnostic>,
}

/// `text` has `\n` for every line break.
pub fn parse(text: &str) -> Parsed {
    let mut diagnostics = Vec::new();
    let parsed = lexer::lex(text, &mut diagnostics).and_then(|lexed| {
        let tokens = lines::settle(text, &lexed.tokens, &mut diagnostics)?;
        Ok((blocks::parse(text, &tokens, &mut diagnostics)?, lexed))
    });
    match parsed {
        Ok((statements, lexed)) => Parsed {
            statements,
            comments: lexed.comments,
            tokens: lexed.tokens,
            diagnostics: first_of_each_line(text, diagnostics),
        }
        .blaming_comments(text),
        Err(TooNested(span)) => Parsed {
            diagnostics: vec![too_nested(span)],
            ..Parsed::default()
        },
    }
}

impl Parsed {
    /// Points out a closing bracket that was meant to count, but stands in a comment.
    fn blaming_comments(mut self, text: &str) -> Self {
        for diagnostic in &mut self.diagnostics {
            let opener = diagnostic.span();
            let closer = match &text[opener.range()] {
                "{" => '}',
                "(" => ')',
                "[" => ']',
                _ => continue,
            };
            let next = self
                .comments
                .partition_point(|comment| comment.start < opener.end);
            if let Some(comment) = self.comments.get(next)
                && comment.end == lexer::line_end(text, opener.end)
                && text[comment.range()].trim_end().ends_with(closer)
            {
                let note = format!("the `{closer}` at the end of the line is part of a comment");
                diagnostic.notes.push(note);
            }
        }
        self
    }
}

/// Where the limit of nesting is passed. Nothing more is done with such a file.
struct TooNested(Span);

fn too_nested(span: Span) -> Diagnostic {
    let message = format!("this is nested more than {MAX_NESTING} levels deep");
    Diagnostic::new(Code::Limit, span, message)
        .label("one level too many")
        .help("name inner terms with `let`, and flatten branches with `else if`")
}

fn error(span: Span, message: impl Into<String>) -> Diagnostic {
    Diagnostic::new(Code::Syntax, span, message)
}

/// After the first mistake on a line, the others are mostly its echoes.
fn first_of_each_line(text: &str, mut diagnostics: Vec<Diagnostic>) -> Vec<Diagnostic> {
    diagnostics.sort_by_key(|diagnostic| diagnostic.span().start);
    let mut next_line = 0;
    diagnostics.retain(|diagnostic| {
        let start = diagnostic.span().start;
        let first = start >= next_line;
        if first {
            next_line = lexer::line_end(text, start) + 1;
        }
        first
    });
    diagnostics
}

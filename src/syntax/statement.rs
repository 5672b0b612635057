//! Parses the tokens of one statement, or saves what it can of them.

use super::ast::{Block, Statement, StatementKind};
use super::builder::Builder;
use super::grammar::StatementParser;
use super::token::{Kind, Token};
use super::{mistakes, salvage};
use crate::diagnostic::Diagnostic;

/// There is at least one token, and one block for each `Block` token.
pub fn parse(
    text: &str,
    tokens: &[Token],
    blocks: Vec<Block>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Statement {
    let mut builder = Builder::new(text, &blocks);
    let located = tokens
        .iter()
        .map(|token| (token.span.start, *token, token.span.end));
    let result = StatementParser::new().parse(&mut builder, located);
    let Builder {
        mut refusals,
        diagnostics: found,
        ..
    } = builder;
    diagnostics.extend(found);
    let kind = result.map_err(|refusal| refusals.push(refusal)).ok();

    // Only in a chain of `else if` can a second mistake be told from an echo of the first.
    if !matches!(kind, Some(StatementKind::If { .. })) {
        refusals.truncate(1);
    }
    let explained = refusals
        .iter()
        .filter_map(|refusal| mistakes::explain(text, tokens, refusal));
    diagnostics.extend(explained);

    // Recovery may have skipped a block, and with it the variables that it reads. And a string
    // without an end may have swallowed the clauses of a `read`.
    let cut_short = tokens[0].kind == Kind::Read && tokens[tokens.len() - 1].kind == Kind::Faulty;
    let kind = kind.filter(|kind| !cut_short && kind.blocks().len() == blocks.len());
    let keyword = tokens[0].span;
    Statement {
        kind: kind.unwrap_or_else(|| StatementKind::Broken(salvage::broken(text, tokens, blocks))),
        keyword,
        span: keyword.to(tokens[tokens.len() - 1].span),
    }
}

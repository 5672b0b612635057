//! The call that the cursor is in.

use super::Analysis;
use crate::diagnostic::Span;
use crate::ir::Builtin;
use crate::syntax::Kind;
use crate::syntax::ast::{Statement, StatementKind};
use crate::syntax::names::{Role, Symbol};

pub struct Call {
    /// Each like `count(s: text, part: text) -> int`.
    pub signatures: Vec<String>,
    pub doc: Option<&'static str>,
    /// The index of the argument at the cursor.
    pub argument: usize,
}

impl Call {
    /// Where each parameter stands in a signature.
    pub fn parameters(signature: &str) -> Vec<Span> {
        let mut start = signature.find('(').map_or(0, |at| at + 1);
        let list = &signature[start..signature.find(')').unwrap_or(start)];
        let spans = list.split_terminator(", ").map(|parameter| {
            let span = Span::new(start, start + parameter.len());
            start = span.end + ", ".len();
            span
        });
        spans.collect()
    }
}

impl Analysis {
    pub fn call(&self, offset: usize) -> Option<Call> {
        let tokens = self.statement_before(offset);
        // For each open bracket, the name before it and the commas after it.
        let mut open = Vec::new();
        for (index, token) in tokens.iter().enumerate() {
            match (token.kind, &tokens[..index]) {
                (Kind::OpenParen, [.., before, name])
                    if name.kind == Kind::Name && before.kind != Kind::Fn =>
                {
                    open.push((Some(self.source(name.span)), 0));
                }
                (Kind::OpenParen | Kind::OpenBracket, _) => open.push((None, 0)),
                (Kind::CloseParen | Kind::CloseBracket, _) => drop(open.pop()),
                (Kind::Comma, _) => open
                    .last_mut()
                    .into_iter()
                    .for_each(|(_, commas)| *commas += 1),
                _ => {}
            }
        }
        let (name, argument) = open
            .into_iter()
            .rev()
            .find_map(|(name, commas)| Some((name?, commas)))?;
        let mut helpers = self
            .names
            .symbols
            .iter()
            .filter(|symbol| symbol.role == Role::Helper);
        let (signatures, doc) =
            match helpers.find(|it| it.name == name && it.scope.start <= offset) {
                Some(helper) => (vec![self.signature(helper)], None),
                None => Builtin::named(name)
                    .map(|builtin| (builtin.signatures(), Some(builtin.doc())))?,
            };
        (!self.is_in_comment(offset)).then_some(Call {
            signatures,
            doc,
            argument,
        })
    }

    pub(super) fn signature(&self, helper: &Symbol) -> String {
        let statements = &self.parsed.statements;
        let after = statements.partition_point(|it| it.span.start <= helper.span.start);
        let Some(Statement {
            kind: StatementKind::Helper {
                parameters, body, ..
            },
            ..
        }) = statements[..after].last()
        else {
            return format!("{}()", helper.name);
        };
        let parameters = parameters
            .iter()
            .map(|it| self.typed(&it.name.text, it.name.span));
        let result = self.types.get(&body.span).map(|ty| format!(" -> {ty}"));
        let parameters = parameters.collect::<Vec<_>>().join(", ");
        format!(
            "{}({parameters}){}",
            helper.name,
            result.unwrap_or_default()
        )
    }

    /// `NAME: TYPE`, with the type of what stands at `span` if that is known.
    pub(super) fn typed(&self, name: &str, span: Span) -> String {
        self.types
            .get(&span)
            .map_or(name.to_string(), |ty| format!("{name}: {ty}"))
    }
}

//! What to say about the place under the pointer, in Markdown.

use super::{Analysis, Class};
use crate::check::NAMED_SETS;
use crate::diagnostic::Span;
use crate::ir::{self, OPTIONS};
use crate::report::markdown::fenced;
use crate::syntax::ast::{Accessor, Statement, StatementKind};
use crate::syntax::names::{Occurrence, Role, Target};
use crate::syntax::{Kind, Token};

pub struct Hover {
    pub span: Span,
    /// May be empty if there is a statement.
    pub text: String,
    /// The statement or branch to show example runs of, once they are found.
    pub statement: Option<Place>,
}

#[derive(Clone, Copy)]
pub struct Place {
    /// As in the core, where a statement with a body is just its head.
    pub(super) span: Span,
    /// Whether only the `else` of this condition is meant.
    pub(super) is_else: bool,
}

impl Analysis {
    pub fn hover(&self, offset: usize) -> Option<Hover> {
        let tokens = &self.parsed.tokens;
        let at = tokens.partition_point(|token| token.span.end <= offset);
        let token = tokens
            .get(at)
            .filter(|it| it.span.start <= offset && it.kind != Kind::LineBreak);
        let plain = |span, text| Hover {
            span,
            text,
            statement: None,
        };
        if let Some(occurrence) = self
            .names
            .at(offset)
            .filter(|it| token.is_none() || offset < it.whole().end)
        {
            return Some(plain(occurrence.whole(), self.about_name(occurrence)));
        }
        let token = *token?;
        let word = self.source(token.span);
        let doc = match self.class(at) {
            Some(Class::Type) => NAMED_SETS
                .iter()
                .find(|(name, _)| *name == word)
                .map(|(_, doc)| doc.to_string()),
            Some(Class::Setting) => OPTIONS
                .iter()
                .find(|option| option.name == word)
                .map(|option| format!("{}\n\nThe default is `{}`.", option.doc, option.values[0])),
            _ => None,
        };
        if let Some(doc) = doc {
            return Some(plain(token.span, doc));
        }
        let text = meaning(token.kind)
            .map(String::from)
            .or_else(|| self.about_term(token));
        let statement = self.place(token);
        (text.is_some() || statement.is_some()).then(|| Hover {
            span: token.span,
            text: text.unwrap_or_default(),
            statement,
        })
    }

    fn about_name(&self, occurrence: &Occurrence) -> String {
        let symbol = match occurrence.target {
            Target::Symbol(symbol) => &self.names.symbols[symbol],
            Target::Builtin(builtin) => {
                return fenced("ios", &builtin.signatures().join("\n")) + "\n" + builtin.doc();
            }
        };
        let (name, word) = (&symbol.name, self.source(occurrence.whole()));
        let typed = self.typed(word, symbol.span);
        let (code, remark) = match (symbol.role, occurrence.accessor) {
            (Role::Variable, Some(Accessor::All)) => (
                (self.types.get(&symbol.span)).map_or(typed, |ty| format!("{word}: [{ty}]")),
                format!(
                    "All values read into `{name}` so far, oldest first. The list starts empty. `{name}` or `{name}_C` is the latest."
                ),
            ),
            (Role::Variable, _) => (
                typed,
                format!(
                    "The latest value read into `{name}`: `{name}` and `{name}_C` (current) mean the same. `{name}_A` is the list of all its values."
                ),
            ),
            (Role::Let, _) => (
                format!("let {typed}"),
                "The value that the term had at its `let`.".into(),
            ),
            (Role::Element, _) => (typed, "Each element of the `for` in turn.".into()),
            (Role::Parameter, _) => (typed, "A parameter of the helper.".into()),
            (Role::Helper, _) => (
                format!("fn {}", self.signature(symbol)),
                "A helper of this spec.".into(),
            ),
        };
        fenced("ios", &code) + "\n" + &remark
    }

    /// The type of the smallest term around a token.
    fn about_term(&self, token: Token) -> Option<String> {
        let around = self
            .types
            .iter()
            .filter(|(span, _)| span.to(token.span) == **span);
        let (_, ty) = around.min_by_key(|(span, _)| span.range().len())?;
        Some(fenced("ios", &ty.to_string()))
    }

    fn place(&self, token: Token) -> Option<Place> {
        let (mut place, mut inner) = (None, token.span);
        Statement::walk(&self.parsed.statements, &mut |statement| {
            let StatementKind::If { arms, otherwise } = &statement.kind else {
                return;
            };
            let is_between =
                |start: usize, end: usize| start <= token.span.start && token.span.end <= end;
            if let Some(pair) = arms
                .windows(2)
                .find(|pair| is_between(pair[0].body.span.end, pair[1].keyword.start))
            {
                inner = pair[1].keyword;
            } else if let Some((last, block)) = arms.last().zip(otherwise.as_ref())
                && is_between(last.body.span.end, block.span.start)
            {
                place = Some(Place {
                    span: last.keyword.to(last.condition.span),
                    is_else: true,
                });
            }
        });
        let spec = self.spec.as_ref()?;
        ir::Statement::walk(&spec.body, &mut |statement| {
            let span = statement.span;
            if span.to(inner) == span && !matches!(statement.kind, ir::StatementKind::Assign { .. })
            {
                place = Some(Place {
                    span,
                    is_else: false,
                });
            }
        });
        place
    }
}

fn meaning(kind: Kind) -> Option<&'static str> {
    Some(match kind {
        Kind::Wildcard => "Any text, or none. It may span lines.",
        Kind::VisibleWildcard => "Any text with a visible character.",
        Kind::Question => "The program may leave this output out.",
        Kind::Bar => "The program may print either pattern.",
        Kind::Without => {
            "The text of this `write` may hold none of these as a whole word or number."
        }
        Kind::Prompt => "Printed before each attempt to read, with no line break after it.",
        Kind::Where => "A line is valid only if this holds of its new values.",
        Kind::Retry => "Invalid lines are sent too. After one, the program reads again.",
        Kind::Abort => "Invalid lines are sent too. After one, the program ends.",
        Kind::Allow => "Only these built-in functions may be called.",
        Kind::Example => "The input lines of one whole run, which is tested first.",
        _ => return None,
    })
}

//! What each token is, for its colour.

use super::Analysis;
use crate::check::NAMED_SETS;
use crate::diagnostic::Span;
use crate::syntax::names::{Role, Target};
use crate::syntax::{Kind, Token};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    Keyword,
    Comment,
    Text,
    Regex,
    Number,
    Operator,
    Variable,
    /// Of a `let` or a `for`.
    Constant,
    Parameter,
    Helper,
    Builtin,
    Type,
    Setting,
}

pub struct Highlight {
    /// Within one line.
    pub span: Span,
    pub class: Class,
    pub is_definition: bool,
}

impl Analysis {
    /// In the order of the text.
    pub fn highlights(&self) -> Vec<Highlight> {
        let tokens = &self.parsed.tokens;
        let classified =
            (0..tokens.len()).filter_map(|at| Some((tokens[at].span, self.class(at)?)));
        let comments = self
            .parsed
            .comments
            .iter()
            .map(|span| (*span, Class::Comment));
        let mut all: Vec<_> = (classified.chain(comments))
            .filter(|(span, _)| !self.source(*span).contains('\n'))
            .map(|(span, class)| Highlight {
                span,
                class,
                is_definition: (self.names.at(span.start))
                    .is_some_and(|it| it.is_definition && it.span == span),
            })
            .collect();
        all.sort_by_key(|one| one.span);
        all
    }

    /// Of the token with this index.
    pub(super) fn class(&self, at: usize) -> Option<Class> {
        let token = self.parsed.tokens[at];
        Some(match token.kind {
            Kind::Name | Kind::Accessed => self.class_of_name(token, at),
            Kind::Quote | Kind::Unquote | Kind::Characters => Class::Text,
            Kind::Regex => Class::Regex,
            Kind::Integer | Kind::Decimal | Kind::Format => Class::Number,
            Kind::Blank | Kind::Question => Class::Keyword,
            kind if kind.is_keyword() => Class::Keyword,
            kind if kind.is_binary_operator() => Class::Operator,
            Kind::Wildcard | Kind::VisibleWildcard | Kind::Dots | Kind::Bar | Kind::Assign => {
                Class::Operator
            }
            Kind::Hole | Kind::Unhole => Class::Operator,
            _ => return None,
        })
    }

    fn class_of_name(&self, token: Token, at: usize) -> Class {
        if let Some(occurrence) = self
            .names
            .at(token.span.start)
            .filter(|it| it.whole() == token.span)
        {
            return match occurrence.target {
                Target::Builtin(_) => Class::Builtin,
                Target::Symbol(symbol) => match self.names.symbols[symbol].role {
                    Role::Variable => Class::Variable,
                    Role::Let | Role::Element => Class::Constant,
                    Role::Parameter => Class::Parameter,
                    Role::Helper => Class::Helper,
                },
            };
        }
        let kind = |at: Option<usize>| Some(self.parsed.tokens.get(at?)?.kind);
        let word = self.source(token.span);
        if [1, 3]
            .into_iter()
            .any(|back| kind(at.checked_sub(back)) == Some(Kind::Option))
        {
            Class::Setting
        } else if kind(Some(at + 1)) == Some(Kind::OpenParen) {
            Class::Helper
        } else if word == "text" || NAMED_SETS.iter().any(|(name, _)| *name == word) {
            Class::Type
        } else {
            Class::Variable
        }
    }
}

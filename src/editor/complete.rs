//! What may be typed at a place. It goes by tokens, since the statement is seldom whole yet.

use std::collections::HashSet;

use super::Analysis;
use crate::check::NAMED_SETS;
use crate::ir::{Builtin, OPTIONS};
use crate::syntax::names::{Role, Symbol};
use crate::syntax::{Kind, Token};

const STATEMENTS: &str =
    "read write write? if else loop while repeat until for exit stop let fn allow option example";

pub struct Completion {
    pub word: String,
    pub sort: Sort,
    pub detail: Option<String>,
    pub doc: Option<&'static str>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sort {
    Value,
    Function,
    Type,
    Setting,
    Keyword,
}

impl Completion {
    fn new(word: impl Into<String>, sort: Sort) -> Self {
        Self {
            word: word.into(),
            sort,
            detail: None,
            doc: None,
        }
    }

    fn of_builtin(builtin: &Builtin) -> Self {
        Self {
            detail: Some(builtin.signatures().join("\n")),
            doc: Some(builtin.doc()),
            ..Self::new(builtin.name(), Sort::Function)
        }
    }

    fn documented(word: &str, sort: Sort, doc: &'static str) -> Self {
        Self {
            doc: Some(doc),
            ..Self::new(word, sort)
        }
    }
}

fn words(words: &str, sort: Sort) -> Vec<Completion> {
    words
        .split(' ')
        .map(|word| Completion::new(word, sort))
        .collect()
}

impl Analysis {
    /// The most likely come first.
    pub fn completions(&self, offset: usize) -> Vec<Completion> {
        let start = self.text[..offset]
            .trim_end_matches(unicode_ident::is_xid_continue)
            .len();
        if self.is_in_comment(offset) || self.is_in_text(offset) {
            return Vec::new();
        }
        let tokens = self.statement_before(start);
        let (Some(first), Some(last)) = (tokens.first(), tokens.last()) else {
            return words(STATEMENTS, Sort::Keyword);
        };
        let count = |wanted: fn(Kind) -> bool| tokens.iter().filter(|it| wanted(it.kind)).count();
        let is_bracketed = count(|kind| kind.closer().is_some()) > count(Kind::is_closer);
        let is_in_fields =
            count(|kind| matches!(kind, Kind::Where | Kind::Prompt)) == 0 && !is_bracketed;
        match (first.kind, last.kind) {
            (Kind::Allow, _) => Builtin::ALL.iter().map(Completion::of_builtin).collect(),
            (Kind::Option, _) => self.settings(&tokens),
            (_, Kind::Let | Kind::Fn | Kind::For) => Vec::new(),
            (Kind::Fn, Kind::Colon | Kind::OpenBracket)
                if count(|kind| kind == Kind::Assign) == 0 =>
            {
                words("int real bool text", Sort::Type)
            }
            (Kind::Fn, _) if count(|kind| kind == Kind::Assign) == 0 => Vec::new(),
            (Kind::Else, Kind::Else) => words("if", Sort::Keyword),
            (_, Kind::One | Kind::List) => words("of", Sort::Keyword),
            (_, Kind::On) => words("eof blank", Sort::Keyword),
            (Kind::Read, Kind::Eof | Kind::Blank) => words("exit", Sort::Keyword),
            (Kind::Read, Kind::Else)
                if count(|kind| kind == Kind::If) < count(|kind| kind == Kind::Else) =>
            {
                words("retry abort", Sort::Keyword)
            }
            (Kind::Read, Kind::Read | Kind::Comma) if is_in_fields => {
                let variables = self
                    .names
                    .symbols
                    .iter()
                    .filter(|it| it.role == Role::Variable);
                let others = variables.filter(|it| it.span.start != start);
                others
                    .map(|it| Completion::new(&it.name, Sort::Value))
                    .collect()
            }
            (Kind::Read, Kind::Colon | Kind::Of)
                if is_in_fields && tokens[tokens.len() - 2].kind != Kind::One =>
            {
                let sets =
                    NAMED_SETS.map(|(name, doc)| Completion::documented(name, Sort::Type, doc));
                let compound =
                    ["one of", "list of"].map(|word| Completion::new(word, Sort::Keyword));
                sets.into_iter()
                    .chain(compound)
                    .chain(self.terms(offset, &tokens))
                    .collect()
            }
            (Kind::Read, last)
                if !is_bracketed
                    && (last.ends_term() || last == Kind::Retry || last == Kind::Abort) =>
            {
                words("where prompt prompt? else on and or in", Sort::Keyword)
            }
            (Kind::Write, last) if !is_bracketed && last.ends_term() => {
                words("without if else and or in", Sort::Keyword)
            }
            (_, last) if last.ends_term() => words("for if else and or in not", Sort::Keyword),
            _ => self.terms(offset, &tokens),
        }
    }

    /// Inside a string but not in a hole, or inside a regular expression.
    fn is_in_text(&self, offset: usize) -> bool {
        let tokens = &self.parsed.tokens;
        let before = tokens[..tokens.partition_point(|token| token.span.start < offset)].last();
        before.is_some_and(|token| match token.kind {
            Kind::Quote | Kind::Characters | Kind::Unhole | Kind::Format => true,
            Kind::Regex => offset < token.span.end,
            // An unclosed string, in which a hole may be under way.
            Kind::Faulty if offset <= token.span.end => {
                let typed = &self.text[token.span.start..offset];
                typed.rfind('{') <= typed.rfind('}')
            }
            _ => false,
        })
    }

    fn settings(&self, tokens: &[Token]) -> Vec<Completion> {
        let options = OPTIONS.iter();
        match tokens {
            [_] => options
                .map(|it| Completion::documented(it.name, Sort::Setting, it.doc))
                .collect(),
            [_, name, _] => (options.filter(|option| option.name == self.source(name.span)))
                .flat_map(|option| option.values)
                .map(|value| Completion::new(*value, Sort::Setting))
                .collect(),
            _ => Vec::new(),
        }
    }

    /// `tokens` are those of the statement so far.
    fn terms(&self, offset: usize, tokens: &[Token]) -> Vec<Completion> {
        let is_in_helper = tokens[0].kind == Kind::Fn;
        let mut all = Vec::new();
        let symbols = self.names.symbols.iter().rev();
        let is_own_name = |it: &Symbol| {
            tokens.get(1).is_some_and(|name| name.span == it.span) && it.role != Role::Variable
        };
        for symbol in symbols
            .filter(|it| it.scope.start <= offset && offset <= it.scope.end && !is_own_name(it))
        {
            let (name, ty) = (&symbol.name, self.types.get(&symbol.span));
            let value = |word: String, detail: Option<String>, doc| Completion {
                word,
                sort: Sort::Value,
                detail,
                doc,
            };
            let shown = ty.map(ToString::to_string);
            match symbol.role {
                Role::Helper => all.push(Completion {
                    detail: Some(self.signature(symbol)),
                    ..Completion::new(name, Sort::Function)
                }),
                Role::Variable if is_in_helper => {}
                Role::Variable => all.extend([
                    value(name.clone(), shown.clone(), Some("The latest value read.")),
                    value(
                        format!("{name}_A"),
                        ty.map(|ty| format!("[{ty}]")),
                        Some("All values read, oldest first."),
                    ),
                    value(format!("{name}_C"), shown, Some("The latest value read.")),
                ]),
                _ => all.push(value(name.clone(), shown, None)),
            }
        }
        // What the statement itself binds, in case it does not parse yet.
        let own = tokens
            .windows(2)
            .filter_map(|pair| match (pair[0].kind, pair[1].kind) {
                (Kind::For, Kind::Name) if pair[0] != tokens[0] => Some(pair[1]),
                (Kind::Name, Kind::Colon) if matches!(tokens[0].kind, Kind::Fn | Kind::Read) => {
                    Some(pair[0])
                }
                _ => None,
            });
        all.extend(own.map(|name| Completion::new(self.source(name.span), Sort::Value)));
        let builtins = self.names.allowed.as_deref().unwrap_or(Builtin::ALL);
        all.extend(builtins.iter().map(Completion::of_builtin));
        all.extend(words("true false not", Sort::Keyword));
        let mut seen = HashSet::new();
        all.retain(|one| seen.insert((one.word.clone(), one.sort == Sort::Function)));
        all
    }
}

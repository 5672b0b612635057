//! Lowers the sets that values are read from.

use super::Checker;
use super::mismatch::widen;
use super::term::element_type;
use crate::diagnostic::wording::{closest, quoted};
use crate::diagnostic::{Code, Diagnostic, Fix, Span};
use crate::ir::{Length, Set, Term, TermKind, Type};
use crate::syntax::ast::{self, Expr, Name, SetKind};

/// Each with what it holds.
pub const NAMED_SETS: [(&str, &str); 6] = [
    ("int", "Any integer."),
    ("nat", "An integer from 0 up."),
    ("real", "A decimal number."),
    ("bool", "`true` or `false`."),
    ("word", "Text that is not empty and has no white space."),
    ("line", "A whole line of text."),
];

impl<'a> Checker<'a> {
    pub(super) fn set(&mut self, set: &'a ast::Set) -> Option<Set> {
        match &set.kind {
            SetKind::Error => None,
            SetKind::Named(name) => self.named_set(name),
            SetKind::Range(low, high) => self.range_set(low.as_ref(), high.as_ref()),
            SetKind::Regex(source) => self.regex(source, set.span).map(Set::Regex),
            SetKind::OneOf(list) => {
                let list = self.choices(list)?;
                if element_type(&list) != Type::Nothing {
                    return Some(Set::OneOf(list));
                }
                // Either it is `[]`, or a history whose type a later walk will know.
                self.require_values(&Set::OneOf(list), set.span);
                None
            }
            SetKind::List(length, element) => {
                let (length, element) = (
                    self.length(length.as_ref(), set.span),
                    self.element_set(element),
                );
                Some(Set::List {
                    element: Box::new(element?),
                    length: length?,
                })
            }
        }
    }

    fn named_set(&mut self, name: &Name) -> Option<Set> {
        Some(match name.text.as_str() {
            "int" => Set::Int {
                low: None,
                high: None,
            },
            "nat" => Set::Int {
                low: Some(int(0, name.span)),
                high: None,
            },
            "real" => Set::Real {
                low: None,
                high: None,
            },
            "bool" => Set::Bool,
            "word" => Set::Word,
            "line" => Set::Line,
            _ => return self.fail(self.unknown_set(name)),
        })
    }

    fn unknown_set(&self, name: &Name) -> Diagnostic {
        let word = name.text.as_str();
        let diagnostic = Diagnostic::new(
            Code::UnknownName,
            name.span,
            format!("there is no set called {}", quoted(word)),
        )
        .note("the named sets are `int`, `nat`, `real`, `bool`, `word` and `line`");
        if self.is_value(name) {
            let set = format!("one of {word}");
            return diagnostic
                .help(format!("the elements of a list are `{set}`"))
                .fix(Fix::likely(name.span, set));
        }
        let near = match word.to_lowercase().as_str() {
            "char" => Some("re\".\""),
            "natural" | "unsigned" => Some("nat"),
            other => match usual_type(other) {
                Some("text") => {
                    return diagnostic
                        .help("write `line` for a whole line, or `word` for text without spaces")
                        .fix(Fix::likely(name.span, "line"));
                }
                usual => usual.or_else(|| closest(word, NAMED_SETS.map(|(name, _)| name))),
            },
        };
        match near {
            Some(near) => diagnostic.did_you_mean(near),
            None => {
                diagnostic.help("use one of those, a range such as `1..10`, or `one of` and a list")
            }
        }
    }

    fn range_set(&mut self, low: Option<&'a Expr>, high: Option<&'a Expr>) -> Option<Set> {
        let number = |checker: &mut Self, bound| {
            let help = "for letters, use a regular expression such as `re\"[a-z]\"`";
            checker.suited(
                bound,
                Type::is_number,
                "the bound of a set must be a number",
                help,
            )
        };
        let bounds = [self.maybe(low, number)?, self.maybe(high, number)?];
        if bounds.iter().flatten().any(|bound| bound.ty == Type::Real) {
            let [low, high] = bounds.map(|bound| bound.map(|bound| widen(bound, &Type::Real)));
            return Some(Set::Real { low, high });
        }
        let [low, high] = bounds;
        Some(Set::Int { low, high })
    }

    fn length(&mut self, length: Option<&'a ast::Length>, set: Span) -> Option<Length> {
        let count =
            |checker: &mut Self, count| checker.typed(count, &Type::Int, "the length of a list");
        Some(match length {
            None => Length::Between {
                low: Some(int(1, set)),
                high: None,
            },
            Some(ast::Length::Exactly(length)) => Length::Exactly(count(self, length)?),
            Some(ast::Length::Between(low, high)) => {
                let (low, high) = (
                    self.maybe(low.as_ref(), count),
                    self.maybe(high.as_ref(), count),
                );
                Length::Between {
                    low: low?,
                    high: high?,
                }
            }
        })
    }

    fn element_set(&mut self, element: &'a ast::Set) -> Option<Set> {
        let set = self.set(element)?;
        let spaced = match &set {
            Set::Line => true,
            Set::OneOf(list) => self.has_spaced_element(list),
            Set::Int { .. }
            | Set::Real { .. }
            | Set::Bool
            | Set::Word
            | Set::Regex(_)
            | Set::List { .. } => false,
        };
        if spaced {
            return self.fail(
                Diagnostic::new(
                    Code::Syntax,
                    element.span,
                    "the elements of a `list` cannot hold spaces",
                )
                .label("spaces are what separates them")
                .help("use `list of word`; for several lines, put a `read` in a loop"),
            );
        }
        Some(set)
    }

    pub(super) fn has_spaced_element(&mut self, list: &Term) -> bool {
        let items = self
            .constant(list)
            .and_then(|list| list.items().ok())
            .unwrap_or_default();
        items.iter().any(|item| {
            item.text()
                .is_ok_and(|text| text.contains(char::is_whitespace))
        })
    }
}

/// Our name for a type that other languages call so, in small letters.
pub fn usual_type(name: &str) -> Option<&'static str> {
    Some(match name {
        "int" | "integer" | "long" | "i32" | "i64" | "number" | "num" | "nat" => "int",
        "real" | "float" | "double" | "decimal" | "f64" => "real",
        "bool" | "boolean" => "bool",
        "text" | "str" | "string" | "char" => "text",
        _ => return None,
    })
}

fn int(value: i64, span: Span) -> Term {
    Term::new(TermKind::Literal(value.into()), Type::Int, span)
}

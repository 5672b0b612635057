//! How a call of a built-in is written in English and in the languages of sample solutions.

use crate::ir::query::as_text;
use crate::ir::{Term, Type};

/// A template, and the calls that it is for.
///
/// `$0` stands for the first argument, and `@0` for the same in brackets if it needs them.
/// `${0.VIEW}` and `@{0.VIEW}` ask for it in another way:
///
/// | View | In | The argument as |
/// |---|---|---|
/// | `items` | English, Rust, Python | Its elements: a plural without an article, an iterator |
/// | `the`, `noun` | English | A list with its article; a value without one |
/// | `grouped` | English | In brackets if it needs them, which a formula never does |
/// | `narrow` | Rust, C, Java, Haskell | A `u32` or an `int`, whatever the type of integers is |
/// | `character` | Rust, C, Java | A `char`; only with [`When::OfCharacter`] |
/// | `borrowed`, `pattern` | Rust | A `&str` or a slice; what `str::contains` takes |
/// | `typed` | Haskell | Annotated, unless its type is settled |
///
/// `WHOLE` is the type of integers. In Java `PARSE` makes one of a text, and in C `list_` starts
/// the functions for the first argument's type. A Rust template has only calls, methods and `as`.
#[derive(Clone, Copy)]
pub struct Form {
    pub target: Target,
    pub when: &'static [When],
    pub template: &'static str,
    pub gives: Gives,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    /// A noun phrase; for a list a plural without an article, and for a bool what the first argument does.
    English,
    /// A convention that the English relies on.
    Remark,
    Rust,
    Python,
    C,
    Java,
    Haskell,
}

/// Those that start with `Of` are about the first argument.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum When {
    OfText,
    OfTexts,
    /// A real, or a list of them.
    OfReals,
    /// A list of what is not a number, a bool or a text.
    OfCollections,
    OneArgument,
    /// The last argument is the literal `""`.
    LastEmpty,
    /// The printer holds it as a `char`.
    OfCharacter,
    /// Integers have more than 32 bits.
    Long,
    /// Integers have no bounds.
    Big,
    /// Some character takes two units of UTF-16.
    Astral,
}

/// What a printer must know of the filled template.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Gives {
    Usual,
    /// In English, a phrase of which later words cannot be taken for a part.
    Closed,
    /// A `char` for a text; in Rust also an iterator of them for a list.
    Character,
    /// In Rust, a `&str` for a text, or an iterator of them for a list.
    Borrowed,
    /// A type that follows from those of the arguments: in Java a boxed one, in Haskell one that is as settled.
    Generic,
    /// In Haskell, a number of any type.
    Untyped,
}

impl When {
    /// `facts` are those that only a printer can know.
    pub(super) fn holds(self, arguments: &[Term], facts: &[(Self, bool)]) -> bool {
        let first = arguments.first().map(|first| &first.ty);
        let element = first
            .filter(|ty| **ty != Type::Text)
            .and_then(Type::element);
        match self {
            Self::OfText => first == Some(&Type::Text),
            Self::OfTexts => element == Some(Type::Text),
            Self::OfReals => element.as_ref().or(first) == Some(&Type::Real),
            Self::OfCollections => element.is_some_and(|ty| !ty.is_scalar()),
            Self::OneArgument => arguments.len() == 1,
            Self::LastEmpty => arguments.last().and_then(as_text) == Some(""),
            Self::OfCharacter | Self::Long | Self::Big | Self::Astral => {
                facts.contains(&(self, true))
            }
        }
    }
}

/// The place of an argument in a template.
#[derive(Clone, Copy)]
pub struct Slot<'t> {
    pub index: usize,
    pub view: Option<&'t str>,
    pub is_bracketed: bool,
}

impl<'t> Slot<'t> {
    /// The slot that a text starts with, and the rest of the text.
    pub fn split(text: &'t str) -> Option<(Self, &'t str)> {
        let after = text.strip_prefix(['$', '@'])?;
        let (inside, rest) = match after.strip_prefix('{') {
            Some(braced) => braced.split_once('}')?,
            None => after.split_at_checked(1)?,
        };
        let slot = Self {
            index: inside.get(..1)?.parse().ok()?,
            view: inside.get(2..),
            is_bracketed: text.starts_with('@'),
        };
        Some((slot, rest))
    }

    /// The template with a text in each slot. These texts are not searched for slots.
    pub fn fill(mut template: &'t str, text_of: impl Fn(Self) -> String) -> String {
        let mut text = String::new();
        while let Some(letter) = template.chars().next() {
            let (part, rest) = match Self::split(template) {
                Some((slot, rest)) => (text_of(slot), rest),
                None => (letter.into(), &template[letter.len_utf8()..]),
            };
            text += &part;
            template = rest;
        }
        text
    }
}

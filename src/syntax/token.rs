//! The kinds of token, and how the simple ones are spelled.

use logos::Logos;

use crate::diagnostic::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    pub kind: Kind,
    pub span: Span,
    /// Whether a line break that may end a statement comes before it.
    pub after_break: bool,
}

/// Kinds without a pattern are told apart by the lexer.
#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"[ \t\r\x0b\x0c]+")]
pub enum Kind {
    /// logos finds only the first character: all of Unicode would make a vast automaton.
    #[regex(r"[A-Za-z_]|[^\x00-\x7f]")]
    Name,
    /// A name that ends in `_A` or `_C`.
    Accessed,
    #[regex("[0-9]+")]
    Integer,
    #[regex(r"[0-9]+\.[0-9]+")]
    Decimal,
    #[token("re\"")]
    Regex,
    /// A string is a `Quote`, then `Characters` and holes, then an `Unquote`.
    #[token("\"")]
    Quote,
    Unquote,
    Characters,
    /// A hole is a `Hole`, the tokens of a term, perhaps a `Format`, and an `Unhole`.
    Hole,
    Unhole,
    Format,
    /// A whole `{ … }` that is already parsed.
    Block,
    /// A literal whose mistake is already reported.
    Faulty,
    /// No part of the language.
    #[regex(r"&&|\|\||[-+*/%:]=|===|!==|<>|=>|=<|->")]
    Foreign,
    #[token("#")]
    Comment,
    #[token("\n")]
    LineBreak,
    #[token(";")]
    Semicolon,
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    #[token("(")]
    OpenParen,
    #[token(")")]
    CloseParen,
    #[token("[")]
    OpenBracket,
    #[token("]")]
    CloseBracket,
    #[token(",")]
    Comma,
    #[token(":")]
    Colon,
    #[token("=")]
    Assign,
    #[token("|")]
    Bar,
    #[token("?")]
    Question,
    #[token("..")]
    Dots,
    #[token("...")]
    Wildcard,
    #[token("...+")]
    VisibleWildcard,
    #[token("+")]
    Plus,
    #[token("-")]
    Minus,
    #[token("*")]
    Star,
    #[token("/")]
    Slash,
    #[token("//")]
    TwoSlashes,
    #[token("%")]
    Percent,
    #[token("**")]
    TwoStars,
    #[token("==")]
    Equal,
    #[token("!=")]
    NotEqual,
    #[token("<")]
    Less,
    #[token("<=")]
    LessOrEqual,
    #[token(">")]
    Greater,
    #[token(">=")]
    GreaterOrEqual,
    Read,
    Write,
    If,
    Else,
    Loop,
    Exit,
    Stop,
    While,
    Repeat,
    Until,
    For,
    In,
    Let,
    Fn,
    Allow,
    Option,
    Example,
    Prompt,
    Where,
    Without,
    Retry,
    Abort,
    On,
    Eof,
    One,
    List,
    Of,
    And,
    Or,
    Not,
    True,
    False,
    /// A keyword only after `on`.
    Blank,
}

/// The reserved words.
pub const KEYWORDS: &[(&str, Kind)] = &[
    ("read", Kind::Read),
    ("write", Kind::Write),
    ("if", Kind::If),
    ("else", Kind::Else),
    ("loop", Kind::Loop),
    ("exit", Kind::Exit),
    ("stop", Kind::Stop),
    ("while", Kind::While),
    ("repeat", Kind::Repeat),
    ("until", Kind::Until),
    ("for", Kind::For),
    ("in", Kind::In),
    ("let", Kind::Let),
    ("fn", Kind::Fn),
    ("allow", Kind::Allow),
    ("option", Kind::Option),
    ("example", Kind::Example),
    ("prompt", Kind::Prompt),
    ("where", Kind::Where),
    ("without", Kind::Without),
    ("retry", Kind::Retry),
    ("abort", Kind::Abort),
    ("on", Kind::On),
    ("eof", Kind::Eof),
    ("one", Kind::One),
    ("list", Kind::List),
    ("of", Kind::Of),
    ("and", Kind::And),
    ("or", Kind::Or),
    ("not", Kind::Not),
    ("true", Kind::True),
    ("false", Kind::False),
];

impl Token {
    pub fn new(kind: Kind, span: Span) -> Self {
        Self {
            kind,
            span,
            after_break: false,
        }
    }
}

impl Kind {
    pub fn keyword(word: &str) -> Option<Self> {
        let found = KEYWORDS.iter().find(|(spelling, _)| *spelling == word);
        found.map(|(_, kind)| *kind)
    }

    pub fn is_keyword(self) -> bool {
        KEYWORDS.iter().any(|(_, kind)| *kind == self)
    }

    pub fn is_name(self) -> bool {
        matches!(self, Self::Name | Self::Accessed)
    }

    pub fn starts_statement(self) -> bool {
        matches!(
            self,
            Self::Read
                | Self::Write
                | Self::Exit
                | Self::Stop
                | Self::Let
                | Self::Fn
                | Self::Allow
                | Self::Option
                | Self::Example
        ) || self.heads_block()
    }

    /// Leaves out the keywords that also occur in terms.
    pub fn only_starts_statement(self) -> bool {
        self.starts_statement() && !matches!(self, Self::If | Self::For)
    }

    pub fn heads_block(self) -> bool {
        matches!(
            self,
            Self::If | Self::Loop | Self::While | Self::Repeat | Self::For
        )
    }

    /// Whether a line that starts with it belongs to the statement above.
    pub fn continues_statement(self) -> bool {
        matches!(
            self,
            Self::Else
                | Self::Until
                | Self::Where
                | Self::Prompt
                | Self::On
                | Self::Without
                | Self::Bar
        )
    }

    /// Whether a line that ends with it goes on in the next.
    pub fn leaves_line_open(self) -> bool {
        self.is_binary_operator() || matches!(self, Self::Comma | Self::Assign | Self::Bar)
    }

    /// Leaves out `..`, which may end a set.
    pub fn is_binary_operator(self) -> bool {
        matches!(
            self,
            Self::Plus
                | Self::Minus
                | Self::Star
                | Self::Slash
                | Self::TwoSlashes
                | Self::Percent
                | Self::TwoStars
                | Self::Equal
                | Self::NotEqual
                | Self::Less
                | Self::LessOrEqual
                | Self::Greater
                | Self::GreaterOrEqual
                | Self::In
                | Self::And
                | Self::Or
        )
    }

    pub fn starts_term(self) -> bool {
        self.is_whole_term() || matches!(self, Self::Quote | Self::OpenParen | Self::OpenBracket)
    }

    pub fn ends_term(self) -> bool {
        self.is_whole_term()
            || matches!(self, Self::Unquote | Self::CloseParen | Self::CloseBracket)
    }

    fn is_whole_term(self) -> bool {
        self.is_name()
            || matches!(
                self,
                Self::Integer
                    | Self::Decimal
                    | Self::Regex
                    | Self::True
                    | Self::False
                    | Self::Faulty
            )
    }

    /// The bracket that closes this one.
    pub fn closer(self) -> Option<Self> {
        match self {
            Self::OpenParen => Some(Self::CloseParen),
            Self::OpenBracket => Some(Self::CloseBracket),
            _ => None,
        }
    }

    pub fn is_closer(self) -> bool {
        matches!(self, Self::CloseParen | Self::CloseBracket)
    }
}

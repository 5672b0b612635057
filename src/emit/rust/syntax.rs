//! As much of Rust's syntax as solutions need. The builders put in just the brackets required.

#![expect(clippy::wildcard_enum_match_arm)] // It matches only on Rust's own syntax.

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Expr {
    Name(String),
    /// Any other single token.
    Token(String),
    /// A literal, and the suffix that would fix its type.
    Number(String, &'static str),
    /// Also a macro, or a tuple if the name is empty.
    Call(String, Vec<Expr>),
    /// With `vec!` or nothing before it.
    Array(&'static str, Vec<Expr>),
    /// A receiver and its method calls.
    Chain(Box<Expr>, Vec<(String, Vec<Expr>)>),
    Index(Box<Expr>, Box<Expr>),
    Prefix(&'static str, Box<Expr>),
    /// Also ranges and casts.
    Binary(Box<Expr>, &'static str, Box<Expr>),
    Bracketed(Box<Expr>),
    Closure(String, Box<Expr>),
    If(Box<Expr>, Vec<Stmt>, Vec<Stmt>),
    /// Words, perhaps an expression, and a block: a loop, a `match` or a function.
    Block(String, Option<Box<Expr>>, Vec<Stmt>),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Stmt {
    /// With a semicolon.
    Do(Expr),
    /// Without one.
    Bare(Expr),
    /// All up to the sign, such as `let x =` or `sum +=`, and the value.
    Assign(String, Expr),
    /// A pattern, a value, and what leaves if they do not match.
    LetElse(String, Expr, Expr),
    /// A pattern, its guard and its body.
    Arm(String, Option<Expr>, Vec<Stmt>),
    /// As it is; an empty one parts paragraphs.
    Line(String),
}

const TIGHTEST: u8 = 9;
const PREFIX: u8 = 8;

pub fn precedence(operator: &str) -> u8 {
    match operator {
        "as" => 7,
        "*" | "/" | "%" => 6,
        "+" | "-" => 5,
        "&&" => 3,
        "||" => 2,
        ".." | "..=" => 1,
        _ => 4,
    }
}

pub fn name(name: impl Into<String>) -> Expr {
    Expr::Name(name.into())
}

pub fn token(text: impl ToString) -> Expr {
    Expr::Token(text.to_string())
}

pub fn call(function: &str, arguments: impl Into<Vec<Expr>>) -> Expr {
    Expr::Call(function.into(), arguments.into())
}

pub fn closure(pattern: impl Into<String>, body: Expr) -> Expr {
    Expr::Closure(pattern.into(), body.pinned().into())
}

/// One value as it is, and any other number as a tuple.
pub fn tuple(mut items: Vec<Expr>) -> Expr {
    if items.len() == 1 {
        items.remove(0)
    } else {
        call("", items)
    }
}

pub fn string(text: &str) -> Expr {
    token(format!("\"{}\"", escaped(text, '"')))
}

pub fn character(c: char) -> Expr {
    token(format!("'{}'", escaped(c.encode_utf8(&mut [0; 4]), '\'')))
}

/// What cannot be seen is spelt out.
fn escaped(text: &str, quote: char) -> String {
    let mut result = String::new();
    for c in text.chars() {
        match c {
            '"' | '\'' if c != quote => result.push(c),
            _ => result.extend(c.escape_debug()),
        }
    }
    result
}

impl Expr {
    pub fn method(self, method: &str, arguments: impl Into<Vec<Expr>>) -> Self {
        self.pinned().method_inferred(method, arguments)
    }

    /// For a method whose arguments tell the compiler the type of the receiver's numbers.
    pub fn method_inferred(self, method: &str, arguments: impl Into<Vec<Expr>>) -> Self {
        let (root, mut links) = match self {
            Self::Chain(root, links) => (root, links),
            root => (root.at_least(TIGHTEST).into(), Vec::new()),
        };
        links.push((method.into(), arguments.into()));
        Self::Chain(root, links)
    }

    /// A call of `min` or `max`. After the other one, with literals for both, the two are a `clamp`.
    pub fn bounded(self, method: &str, bound: Self) -> Self {
        let other = if method == "min" { "max" } else { "min" };
        if let Some((value, earlier)) = self.split_last(other)
            && let [earlier] = &earlier[..]
        {
            let [low, high] = if method == "min" {
                [earlier, &bound]
            } else {
                [&bound, earlier]
            };
            if low
                .as_number()
                .zip(high.as_number())
                .is_some_and(|(low, high)| low < high)
            {
                return value.method("clamp", [low.clone(), high.clone()]);
            }
        }
        self.method(method, [bound])
    }

    fn as_number(&self) -> Option<f64> {
        match self {
            Self::Number(digits, _) | Self::Token(digits) => digits.replace('_', "").parse().ok(),
            Self::Prefix("-", inner) => inner.as_number().map(|number| -number),
            _ => None,
        }
    }

    pub fn dot(self, method: &str) -> Self {
        self.method(method, [])
    }

    /// The receiver and the arguments, if the last thing done is a call of this method.
    pub fn split_last(&self, method: &str) -> Option<(Self, Vec<Self>)> {
        let Self::Chain(root, links) = self else {
            return None;
        };
        let ((_, arguments), before) = links.split_last().filter(|(last, _)| last.0 == method)?;
        let receiver = match (&**root, before) {
            (Self::Bracketed(inner), []) => (**inner).clone(),
            (root, []) => root.clone(),
            _ => Self::Chain(root.clone(), before.to_vec()),
        };
        Some((receiver, arguments.clone()))
    }

    /// Without a last call of this method, where that makes no difference.
    pub fn without(self, method: &str) -> Self {
        self.split_last(method)
            .map_or(self, |(receiver, _)| receiver)
    }

    pub fn index(self, index: Self) -> Self {
        Self::Index(self.pinned().at_least(TIGHTEST).into(), index.into())
    }

    pub fn prefixed(self, sign: &'static str) -> Self {
        match self {
            Self::Prefix("!", inner) if sign == "!" => inner.unbracketed(),
            _ => Self::Prefix(sign, self.at_least(PREFIX).into()),
        }
    }

    pub fn unbracketed(self) -> Self {
        match self {
            Self::Bracketed(inner) => *inner,
            other => other,
        }
    }

    pub fn negated_if(self, negated: bool) -> Self {
        if negated { self.prefixed("!") } else { self }
    }

    pub fn reference(self) -> Self {
        self.prefixed("&")
    }

    pub fn cast(self, ty: &str) -> Self {
        self.pinned().binary("as", token(ty))
    }

    pub fn binary(self, operator: &'static str, right: Self) -> Self {
        let level = precedence(operator);
        let left = match operator {
            // `a as T < b` would open a list of type arguments.
            "<" if self.ends_with_type() => Self::Bracketed(self.into()),
            "&&" | "||" | "+" | "-" | "*" | "/" | "%" | "as" => self.at_least(level),
            _ => self.at_least(level + 1),
        };
        match right {
            Self::Binary(first, same, second)
                if same == operator && matches!(same, "&&" | "||") =>
            {
                left.binary(operator, *first).binary(operator, *second)
            }
            _ => Self::Binary(left.into(), operator, right.at_least(level + 1).into()),
        }
    }

    fn at_least(self, level: u8) -> Self {
        let own = match &self {
            Self::Binary(_, operator, _) => precedence(operator),
            Self::Prefix(..) => PREFIX,
            Self::Number(digits, _) | Self::Token(digits) if digits.starts_with('-') => PREFIX,
            Self::If(..) | Self::Closure(..) | Self::Block(..) => 0,
            _ => TIGHTEST,
        };
        if own < level {
            Self::Bracketed(self.into())
        } else {
            self
        }
    }

    fn ends_with_type(&self) -> bool {
        matches!(self, Self::Binary(_, operator, right) if *operator == "as" || right.ends_with_type())
    }

    /// Whether only literals decide its type, which the compiler would then take to be `i32`.
    pub fn is_loose(&self) -> bool {
        match self {
            Self::Number(..) => true,
            Self::Prefix(_, inner) | Self::Bracketed(inner) => inner.is_loose(),
            Self::Array(_, items) => !items.is_empty() && items.iter().all(Self::is_loose),
            Self::Binary(left, operator, right) => {
                matches!(precedence(operator), 1 | 5 | 6) && left.is_loose() && right.is_loose()
            }
            Self::If(_, then, otherwise) => [then, otherwise]
                .iter()
                .all(|branch| matches!(&branch[..], [Stmt::Bare(value)] if value.is_loose())),
            _ => false,
        }
    }

    /// With a suffix on one literal, if the type needs it.
    pub fn pinned(mut self) -> Self {
        if self.is_loose() {
            self.pin();
        }
        self
    }

    fn pin(&mut self) {
        match self {
            Self::Number(digits, suffix) => *self = token(format!("{digits}_{suffix}")),
            Self::Prefix(_, inner)
            | Self::Bracketed(inner)
            | Self::Binary(_, ".." | "..=", inner)
            | Self::Binary(inner, ..) => inner.pin(),
            Self::Array(_, items) => items[0].pin(),
            Self::If(_, then, _) => {
                if let [Stmt::Bare(value)] = &mut then[..] {
                    value.pin();
                }
            }
            _ => {}
        }
    }
}

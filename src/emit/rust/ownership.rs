//! Ownership: each term is printed in the form that comes naturally to it, and converted
//! only where its place needs another.

#![expect(clippy::wildcard_enum_match_arm)] // It matches only on holds and Rust's own syntax.

use super::Printer;
use super::syntax::{Expr, call, name};
use crate::ir::{Term, Type};

/// An expression for a value of some type of the language.
#[derive(Clone, Debug)]
pub struct Held {
    pub expr: Expr,
    pub hold: Hold,
    pub ty: Type,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Hold {
    /// A number or a bool; or a `String` or `Vec` that is free to be moved.
    Value,
    /// A `String` or `Vec` that must stay where it is.
    Place,
    /// A `&String`, a `&Vec` or a slice.
    Reference,
    Str,
    /// A text of one character, as a `char`.
    Char,
    /// With the hold of the elements, `Value` or `Str`, and their number.
    Array(Box<Hold>, usize),
    /// A list as an iterator, with the hold of its items.
    Iterator(Box<Hold>),
}

#[deny(clippy::wildcard_enum_match_arm)]
pub fn is_copy(ty: &Type) -> bool {
    match ty {
        Type::Int | Type::Real | Type::Bool | Type::Nothing => true,
        Type::Text | Type::List(_) => false,
    }
}

impl Hold {
    pub fn of_variable(ty: &Type) -> Self {
        if is_copy(ty) {
            Self::Value
        } else {
            Self::Place
        }
    }
}

impl Held {
    pub fn new(expr: Expr, hold: Hold, ty: &Type) -> Self {
        Self {
            expr,
            hold,
            ty: ty.clone(),
        }
    }

    /// As a number, a bool, a `String` or a `Vec` of such.
    pub fn owned(self) -> Expr {
        match (&self.hold, self.expr.clone()) {
            (Hold::Value, expr) => expr,
            (Hold::Reference, expr) if self.ty != Type::Text => expr.dot("to_vec"),
            (Hold::Place | Hold::Reference, expr) => expr.dot("clone"),
            (Hold::Str, Expr::Token(empty)) if empty == "\"\"" => call("String::new", []),
            (Hold::Str | Hold::Char, expr) => expr.dot("to_string"),
            (Hold::Array(item, _), Expr::Array(_, items)) => {
                let ty = self.element_type();
                let owned = |expr| Self::new(expr, (**item).clone(), &ty).owned();
                Expr::Array("vec!", items.into_iter().map(owned).collect())
            }
            (Hold::Array(item, _), expr) if **item == Hold::Value => expr.dot("to_vec"),
            (Hold::Array(..) | Hold::Iterator(_), _) => self.items().owned().dot(COLLECT),
        }
    }

    /// As an argument for a `&str` or a slice of owned values; or as a number or a bool.
    pub fn borrowed(self) -> Expr {
        match &self.hold {
            _ if is_copy(&self.ty) => self.expr,
            Hold::Reference | Hold::Str => self.expr,
            Hold::Value | Hold::Place => self.expr.reference(),
            Hold::Array(item, _) if **item == Hold::Value => self.expr.reference(),
            _ => match self.owned() {
                Expr::Array(_, items) => Expr::Array("", items).reference(),
                list => list.reference(),
            },
        }
    }

    /// As something that has the methods of `str`, or of a slice of owned values.
    pub fn receiver(self) -> Expr {
        match &self.hold {
            Hold::Array(item, _) if **item == Hold::Value => self.expr,
            Hold::Char | Hold::Array(..) | Hold::Iterator(_) => self.owned(),
            _ => self.expr,
        }
    }

    /// Exactly a `&str`.
    pub fn into_str(self) -> Expr {
        match self.hold {
            Hold::Str => self.expr,
            _ => self.receiver().dot("as_str"),
        }
    }

    /// As what `str::contains` and its like look for.
    pub fn pattern(self) -> Expr {
        if self.hold == Hold::Char {
            self.expr
        } else {
            self.borrowed()
        }
    }

    pub fn items(self) -> Items {
        let ty = self.element_type();
        let (expr, hold) = match self.hold {
            _ if self.ty == Type::Text => (self.receiver().dot("chars"), Hold::Char),
            Hold::Iterator(item) => (self.expr, *item),
            Hold::Array(item, _) => (self.expr.dot("into_iter"), *item),
            Hold::Value => (self.expr.dot("into_iter"), Hold::Value),
            _ if is_copy(&ty) => (self.expr.dot("iter").dot("copied"), Hold::Value),
            _ => (self.expr.dot("iter"), Hold::Reference),
        };
        Items { expr, hold, ty }
    }

    pub fn element_type(&self) -> Type {
        self.ty.element().unwrap_or(Type::Nothing)
    }
}

pub const COLLECT: &str = "collect::<Vec<_>>";

/// An iterator, with the hold and the type of its items.
pub struct Items {
    pub expr: Expr,
    pub hold: Hold,
    pub ty: Type,
}

impl Items {
    /// With a method that leaves the items as they are.
    pub fn then(self, method: &str, arguments: impl Into<Vec<Expr>>) -> Self {
        Self {
            expr: self.expr.method(method, arguments),
            ..self
        }
    }

    pub fn owned(self) -> Expr {
        match self.hold {
            Hold::Reference => self.expr.dot("cloned"),
            Hold::Str | Hold::Char => self.expr.method("map", [name("String::from")]),
            _ => self.expr,
        }
    }

    pub fn list(self) -> Held {
        let hold = Hold::Iterator(self.hold.into());
        Held::new(self.expr, hold, &Type::list(self.ty))
    }

    /// The item that a method gives as an `Option`.
    pub fn pick(self, method: &str, arguments: impl Into<Vec<Expr>>) -> Held {
        let expr = self.expr.method(method, arguments).dot("unwrap");
        Held::new(expr, self.hold, &self.ty)
    }

    /// The pattern and the hold for a closure that is given each item itself.
    pub fn given(&self) -> (&'static str, Hold) {
        match self.hold {
            Hold::Value => ("", Hold::of_variable(&self.ty)),
            _ => ("", self.hold.clone()),
        }
    }

    /// The same for one that is given a reference to it, as `filter`'s is.
    pub fn lent(&self) -> (&'static str, Hold) {
        match self.hold {
            Hold::Value if !is_copy(&self.ty) => ("", Hold::Reference),
            _ => ("&", self.hold.clone()),
        }
    }
}

impl Printer<'_> {
    pub(super) fn owned(&self, term: &Term) -> Expr {
        self.code(term).owned()
    }

    /// For a place whose type is written out, so that `collect` or `sum` need not repeat it.
    pub(super) fn owned_as_declared(&self, term: &Term) -> Expr {
        let value = self.owned(term);
        match &value {
            Expr::Chain(_, links)
                if let Some((last, _)) = links.last()
                    && let Some((method @ ("collect" | "sum" | "product"), _)) =
                        last.split_once("::<") =>
            {
                value.clone().without(last).dot(method)
            }
            Expr::Call(function, _) if function.starts_with("Vec::<") => call("Vec::new", []),
            _ => value,
        }
    }

    pub(super) fn borrowed(&self, term: &Term) -> Expr {
        self.code(term).borrowed()
    }

    pub(super) fn receiver(&self, term: &Term) -> Expr {
        self.code(term).receiver()
    }

    pub(super) fn items_of(&self, term: &Term) -> Items {
        self.code(term).items()
    }
}

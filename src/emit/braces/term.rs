//! Expressions with C's operators.

use super::{Operation, Printer};
use crate::emit::common::{Code, Level, as_bounds, commas, literal, unwidened};
use crate::emit::form::build;
use crate::emit::form::term::{as_local, as_small, as_text, is_atom};
use crate::ir::{Arithmetic, Builtin, Comparison, IntWidth, Term, TermKind, Type, Value};

/// An expression, and how its type differs from the usual one for its term.
#[derive(Clone)]
pub struct Operand {
    pub code: Code,
    pub repr: Repr,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Repr {
    Usual,
    /// An `int`, whatever the type of integers is.
    Narrow,
    /// An object for a number or a bool, on which `==` would compare identities.
    Boxed,
    Character,
}

impl From<Code> for Operand {
    fn from(code: Code) -> Self {
        Self::new(code, Repr::Usual)
    }
}

impl Operand {
    pub fn new(code: Code, repr: Repr) -> Self {
        Self { code, repr }
    }
}

/// At most so many choices are tested one by one.
const MAX_SPELLED_OUT: usize = 4;

impl Printer<'_> {
    /// Whether values of the type are Java's `BigInteger`s.
    pub fn is_big(&self, ty: &Type) -> bool {
        *ty == Type::Int && self.needs.width == IntWidth::Big
    }

    /// With just the usual type.
    pub fn value(&self, term: &Term) -> Code {
        match &term.kind {
            TermKind::Literal(Value::Int(int)) if self.needs.width != IntWidth::Bits32 => {
                self.dialect.wide_literal(self, int)
            }
            _ => self.usual(&self.operand(term)),
        }
    }

    fn usual(&self, operand: &Operand) -> Code {
        match operand.repr {
            Repr::Narrow if self.needs.width != IntWidth::Bits32 => {
                self.apply(Operation::FromNarrow, &Type::Int, &[&operand.code])
            }
            Repr::Character => {
                self.apply(Operation::TextOfCharacter, &Type::Text, &[&operand.code])
            }
            _ => operand.code.clone(),
        }
    }

    /// For a place that widens a number by itself.
    pub fn assigned(&self, term: &Term) -> Code {
        let operand = self.operand(term);
        if operand.repr == Repr::Narrow && !self.is_big(&term.ty) {
            operand.code
        } else {
            self.value(term)
        }
    }

    /// As an `int`.
    pub fn narrow(&self, term: &Term) -> Code {
        match self.operand(term) {
            operand if operand.repr == Repr::Narrow || self.needs.width == IntWidth::Bits32 => {
                operand.code
            }
            operand => self.apply(Operation::ToNarrow, &Type::Int, &[&operand.code]),
        }
    }

    /// The term as a character of the language, if it is one.
    pub fn character(&self, term: &Term) -> Option<Code> {
        let letter = as_text(term)
            .and_then(|text| text.parse().ok())
            .filter(|it: &char| it.is_ascii());
        letter
            .map(literal::character)
            .or_else(|| self.is_character(term).then(|| self.operand(term).code))
    }

    pub fn is_character(&self, term: &Term) -> bool {
        match &term.kind {
            TermKind::Local(local) => self.characters.borrow().contains(local),
            TermKind::Index(of, _) => of.ty == Type::Text && self.dialect.has_characters(self),
            TermKind::Builtin(Builtin::Chr, _) => self.dialect.has_characters(self),
            TermKind::Builtin(Builtin::Lower | Builtin::Upper, text) => {
                self.needs.highest.is_ascii() && self.is_character(&text[0])
            }
            _ => false,
        }
    }

    pub fn operand(&self, term: &Term) -> Operand {
        let code = match &term.kind {
            TermKind::Literal(Value::Int(int)) => match as_small(term) {
                Some(small) => {
                    return Operand::new(
                        literal::number(small.to_string(), Level::Prefix),
                        Repr::Narrow,
                    );
                }
                None => self.dialect.wide_literal(self, int),
            },
            TermKind::Literal(Value::Real(real)) => {
                literal::number(literal::real(real), Level::Prefix)
            }
            TermKind::Literal(Value::Text(text)) => self.dialect.text(self, text),
            TermKind::Literal(value) => Code::atom(self.library.using(&value.to_string())),
            TermKind::Local(local) => Code::atom(self.names.local(*local)),
            TermKind::Widen(inner) if self.is_big(&inner.ty) => {
                self.fill("@0.doubleValue()", &[&self.value(inner)])
            }
            TermKind::Widen(inner) => self.operand(inner).code.prefixed("(double) "),
            TermKind::Negate(inner) if self.is_big(&inner.ty) => {
                self.fill("@0.negate()", &[&self.value(inner)])
            }
            TermKind::Negate(inner) => self.value(inner).prefixed("-"),
            TermKind::Not(inner) => self.value(inner).prefixed("!"),
            TermKind::And(left, right) => {
                self.value(left)
                    .binary("&&", &self.value(right), Level::And)
            }
            TermKind::Or(left, right) => {
                self.value(left).binary("||", &self.value(right), Level::Or)
            }
            TermKind::Arithmetic(operator, left, right) => {
                return self.arithmetic(*operator, left, right);
            }
            TermKind::Compare(comparison, left, right) => self.compare(*comparison, left, right),
            TermKind::If {
                condition,
                then,
                otherwise,
            } => {
                let [condition, then] =
                    [condition, then].map(|it| self.value(it).above(Level::Choice));
                let code = Code::new(
                    format!("{condition} ? {then} : {}", self.value(otherwise)),
                    Level::Choice,
                );
                return Operand::new(code, Repr::Boxed);
            }
            TermKind::Range(low, high) => self.apply(
                Operation::Range,
                &term.ty,
                &[&self.assigned(low), &self.assigned(high)],
            ),
            TermKind::List(items) => self.dialect.list(self, items, &term.ty, false),
            TermKind::Index(of, index) if of.ty != Type::Text => {
                return Operand::new(self.element(of, index), Repr::Boxed);
            }
            TermKind::Index(of, index) => self.element(of, index),
            TermKind::Slice {
                of,
                start: None,
                end: None,
            } => self.apply(Operation::Copy, &of.ty, &[&self.value(of)]),
            TermKind::Slice { of, start, end } => {
                let start = start
                    .as_ref()
                    .map_or(Code::atom("0"), |start| self.bound(start));
                let end = match end {
                    Some(end) => self.bound(end),
                    None if is_atom(of) => {
                        self.apply(Operation::Length, &of.ty, &[&self.value(of)])
                    }
                    None => Code::atom(i32::MAX.to_string()),
                };
                self.apply(Operation::Slice, &of.ty, &[&self.value(of), &start, &end])
            }
            TermKind::Template(pieces) => self.dialect.string(self, pieces, true),
            TermKind::Builtin(builtin, arguments) => {
                return self.builtin(*builtin, arguments, &term.ty);
            }
            TermKind::Helper(helper, arguments) => Code::atom(format!(
                "{}({})",
                self.names.helper(*helper),
                commas(arguments.iter().map(|it| self.assigned(it)))
            )),
            TermKind::Matches(text, regex) => self.dialect.regex_test(self, text, regex),
            TermKind::Comprehension { .. }
            | TermKind::Current(_)
            | TermKind::All(_)
            | TermKind::Merged(_) => {
                unreachable!("the rewrites replace comprehensions and histories")
            }
        };
        Operand::new(
            code,
            if self.is_character(term) {
                Repr::Character
            } else {
                Repr::Usual
            },
        )
    }

    /// An end of a slice, which may lie far outside the list.
    fn bound(&self, term: &Term) -> Code {
        if self.is_big(&term.ty) {
            self.narrow(term)
        } else {
            self.operand(term).code
        }
    }

    fn element(&self, of: &Term, index: &Term) -> Code {
        let whole = self.value(of);
        let (operation, index) = match as_small(index) {
            Some(back @ ..0) if as_local(of).is_some() => {
                let length = self.apply(Operation::Length, &of.ty, &[&whole]);
                (
                    Operation::Element,
                    length.binary("-", &Code::atom((-back).to_string()), Level::Sum),
                )
            }
            _ if self.program.ranges.of(index).is_natural() => {
                (Operation::Element, self.narrow(index))
            }
            _ => (Operation::ElementFromEitherEnd, self.narrow(index)),
        };
        self.apply(operation, &of.ty, &[&whole, &index])
    }

    /// Two numbers for an operator. An int beside a real needs no cast.
    fn pair(&self, left: &Term, right: &Term) -> [Operand; 2] {
        if self.is_big(&Type::Int) || left.ty != Type::Real {
            return [left, right].map(|side| self.operand(side));
        }
        let is_widened = |side: &Term| matches!(side.kind, TermKind::Widen(_));
        [
            if is_widened(right) {
                left
            } else {
                unwidened(left)
            },
            unwidened(right),
        ]
        .map(|side| self.operand(side))
    }

    pub(super) fn arithmetic(&self, operator: Arithmetic, left: &Term, right: &Term) -> Operand {
        let apply = |operation, second: &Code| {
            self.apply(operation, &left.ty, &[&self.value(left), second])
                .into()
        };
        let is_natural = left.ty == Type::Int
            && [left, right]
                .iter()
                .all(|it| self.program.ranges.of(it).is_natural());
        match (operator, &left.ty) {
            (Arithmetic::Add, Type::List(_)) => apply(Operation::Concatenate, &self.value(right)),
            (_, Type::Text) if self.program.ranges.of(right).is_natural() => {
                apply(Operation::Repeat, &self.narrow(right))
            }
            (_, Type::Text) => {
                let times = build::call(
                    Builtin::Max,
                    vec![build::list(vec![right.clone(), build::int(0)], Type::Int)],
                    Type::Int,
                );
                apply(Operation::Repeat, &self.narrow(&times))
            }
            (Arithmetic::Power, _) => apply(Operation::Power, &self.bound(right)),
            (Arithmetic::FloorDivide, _) if !is_natural => {
                apply(Operation::FloorDivide, &self.assigned(right))
            }
            (Arithmetic::Modulo, _) if !is_natural => {
                apply(Operation::FloorModulo, &self.value(right))
            }
            (Arithmetic::FloorDivide, _) => self.native("/", left, right),
            _ => self.native(operator.symbol(), left, right),
        }
    }

    /// The language's own operator, with which division rounds toward zero.
    fn native(&self, operator: &str, left: &Term, right: &Term) -> Operand {
        let [a, b] = self.pair(left, right);
        let level = if ["+", "-"].contains(&operator) {
            Level::Sum
        } else {
            Level::Product
        };
        let is_narrow = left.ty == Type::Int && a.repr == Repr::Narrow && b.repr == Repr::Narrow;
        // A length and a small step cannot overflow.
        if is_narrow
            && level == Level::Sum
            && !is_atom(left)
            && as_small(right).is_some_and(|it| it.abs() < 1000)
        {
            return Operand::new(a.code.binary(operator, &b.code, level), Repr::Narrow);
        }
        if self.is_big(&left.ty) {
            let methods = [
                ("+", "add"),
                ("-", "subtract"),
                ("*", "multiply"),
                ("/", "divide"),
            ];
            let method = methods
                .iter()
                .find(|(it, _)| *it == operator)
                .map_or("remainder", |(_, method)| method);
            return self
                .fill(
                    &format!("@0.{method}($1)"),
                    &[&self.value(left), &self.value(right)],
                )
                .into();
        }
        (if is_narrow { self.value(left) } else { a.code })
            .binary(operator, &b.code, level)
            .into()
    }

    fn compare(&self, comparison: Comparison, left: &Term, right: &Term) -> Code {
        if let Some(plainer) =
            as_bounds(comparison, left, right).or_else(|| spelled_out(comparison, left, right))
        {
            return self.value(&plainer);
        }
        let is_membership = matches!(comparison, Comparison::In | Comparison::NotIn);
        match (&left.kind, &left.ty) {
            _ if is_membership => self.dialect.compare(self, comparison, left, right),
            // Whether a remainder is zero does not depend on its sign.
            (TermKind::Arithmetic(Arithmetic::Modulo, a, b), Type::Int)
                if as_small(right) == Some(0)
                    && matches!(comparison, Comparison::Equal | Comparison::NotEqual) =>
            {
                self.compare_numbers(
                    comparison,
                    &self.native("%", a, b),
                    &self.operand(right),
                    &Type::Int,
                )
            }
            (_, Type::Text)
                if self.character(left).is_some() && self.character(right).is_some() =>
            {
                let [a, b] = [left, right].map(|it| self.character(it).unwrap_or(Code::atom("")));
                a.binary(comparison.symbol(), &b, Level::Comparison)
            }
            (_, Type::Text | Type::List(_)) => self.dialect.compare(self, comparison, left, right),
            (_, ty) => {
                let [a, b] = self.pair(left, right);
                self.compare_numbers(comparison, &a, &b, ty)
            }
        }
    }

    pub(super) fn compare_numbers(
        &self,
        comparison: Comparison,
        a: &Operand,
        b: &Operand,
        ty: &Type,
    ) -> Code {
        let (operator, zero) = (comparison.symbol(), Code::atom("0"));
        let is_equality = matches!(comparison, Comparison::Equal | Comparison::NotEqual);
        let [first, second] = if self.is_big(ty) && [a.repr, b.repr] != [Repr::Narrow; 2] {
            match b.code.text.as_str() {
                "0" => [self.fill("@0.signum()", &[&a.code]), zero],
                _ => [
                    self.fill("@0.compareTo($1)", &[&self.usual(a), &self.usual(b)]),
                    zero,
                ],
            }
        } else if is_equality && [a.repr, b.repr] == [Repr::Boxed; 2] {
            [self.apply(Operation::Unbox, ty, &[&a.code]), b.code.clone()]
        } else if *ty == Type::Bool {
            [a, b].map(|side| Code::atom(side.code.at(Level::Atom)))
        } else {
            [a.code.clone(), b.code.clone()]
        };
        first.binary(operator, &second, Level::Comparison)
    }

    fn builtin(&self, builtin: Builtin, arguments: &[Term], ty: &Type) -> Operand {
        let first = &arguments[0];
        match (builtin, &first.kind) {
            (Builtin::Quot, _) => self.native("/", first, &arguments[1]),
            (Builtin::Rem, _) => self.native("%", first, &arguments[1]),
            (Builtin::Len, _) => Operand::new(
                self.apply(Operation::Length, &first.ty, &[&self.value(first)]),
                Repr::Narrow,
            ),
            (Builtin::Min | Builtin::Max, TermKind::List(items))
                if ty.is_number() && !items.is_empty() =>
            {
                let operation = if builtin == Builtin::Max {
                    Operation::Larger
                } else {
                    Operation::Smaller
                };
                let extreme =
                    |a: Code, b: &Term| self.apply(operation, ty, &[&a, &self.assigned(b)]);
                Operand::new(
                    items[1..].iter().fold(self.value(&items[0]), extreme),
                    if items.len() > 1 {
                        Repr::Usual
                    } else {
                        Repr::Boxed
                    },
                )
            }
            (Builtin::Ord, _) if self.is_character(first) => {
                Operand::new(self.operand(first).code.prefixed("(int) "), Repr::Narrow)
            }
            (Builtin::Chr, _) if self.dialect.has_characters(self) => {
                Operand::new(self.narrow(first).prefixed("(char) "), Repr::Character)
            }
            _ => self.dialect.builtin(self, builtin, arguments),
        }
    }

    /// A template filled with these terms.
    pub fn call(&self, template: &str, arguments: &[Term]) -> Code {
        let arguments: Vec<_> = arguments
            .iter()
            .map(|argument| self.value(argument))
            .collect();
        self.fill(template, &arguments.iter().collect::<Vec<_>>())
    }
}

/// `x in [a, b]` as `x == a or x == b`.
fn spelled_out(comparison: Comparison, item: &Term, whole: &Term) -> Option<Term> {
    let TermKind::List(choices) = &whole.kind else {
        return None;
    };
    let is_worth_it = choices.len() <= MAX_SPELLED_OUT && is_atom(item);
    let tests = choices
        .iter()
        .map(|choice| build::compare(Comparison::Equal, item.clone(), choice.clone()));
    let is_among = tests.reduce(build::or).filter(|_| is_worth_it)?;
    match comparison {
        Comparison::In => Some(is_among),
        Comparison::NotIn => Some(build::not(is_among)),
        _ => None,
    }
}

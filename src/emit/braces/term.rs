//! Expressions with C's operators.

use super::{Operation, Printer};
use crate::emit::common::{Code, Level, commas, literal};
use crate::ir::query::{as_local, as_small, as_text, is_atom};
use crate::ir::{Builtin, Gives, IntWidth, Term, TermKind, Type, Value, When};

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

impl Printer<'_> {
    /// Whether values of the type are Java's `BigInteger`s.
    pub fn is_big(&self, ty: &Type) -> bool {
        *ty == Type::Int && self.needs.width == IntWidth::Big
    }

    /// With just the usual type.
    pub fn value(&self, term: &Term) -> Code {
        if let TermKind::Literal(Value::Int(int)) = &term.kind
            && self.needs.width != IntWidth::Bits32
        {
            self.dialect.wide_literal(self, int)
        } else {
            self.usual(&self.operand(term))
        }
    }

    pub(super) fn usual(&self, operand: &Operand) -> Code {
        match operand.repr {
            Repr::Narrow if self.needs.width != IntWidth::Bits32 => {
                self.apply(Operation::FromNarrow, &Type::Int, &[&operand.code])
            }
            Repr::Character => {
                self.apply(Operation::TextOfCharacter, &Type::Text, &[&operand.code])
            }
            Repr::Usual | Repr::Narrow | Repr::Boxed => operand.code.clone(),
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

    #[expect(clippy::wildcard_enum_match_arm)] // Others give texts.
    pub fn is_character(&self, term: &Term) -> bool {
        match &term.kind {
            TermKind::Local(local) => self.characters.borrow().contains(local),
            TermKind::Index(of, _) => of.ty == Type::Text && self.dialect.has_characters(self),
            TermKind::Builtin(Builtin::Chr, _) => self.dialect.has_characters(self),
            TermKind::Builtin(builtin, arguments) => {
                self.gives(*builtin, arguments) == Some(Gives::Character)
            }
            _ => false,
        }
    }

    fn gives(&self, builtin: Builtin, arguments: &[Term]) -> Option<Gives> {
        let form = builtin.form(self.library.target, arguments, &self.facts(arguments));
        form.map(|form| form.gives)
    }

    fn facts(&self, arguments: &[Term]) -> [(When, bool); 4] {
        let is_character = arguments.first().is_some_and(|it| self.is_character(it));
        [
            (
                When::OfCharacter,
                is_character && self.needs.highest.is_ascii(),
            ),
            (When::Long, self.needs.width != IntWidth::Bits32),
            (When::Big, self.needs.width == IntWidth::Big),
            (When::Astral, self.needs.is_astral()),
        ]
    }

    pub fn operand(&self, term: &Term) -> Operand {
        let code = match &term.kind {
            TermKind::Literal(Value::Int(int)) => match as_small(term) {
                Some(small) => {
                    let code = literal::number(small.to_string(), Level::Prefix);
                    return Operand::new(code, Repr::Narrow);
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
                let condition = self.value(condition).above(Level::Choice);
                let then = self.branch(then).above(Level::Choice);
                let text = format!("{condition} ? {then} : {}", self.branch(otherwise));
                return Operand::new(Code::new(text, Level::Choice), Repr::Boxed);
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
                return self.builtin(*builtin, arguments, term);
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
        match self.is_character(term) {
            true => Operand::new(code, Repr::Character),
            false => code.into(),
        }
    }

    /// Beside a plain number, the result of a generic method leaves Java unable to pick an overload.
    fn branch(&self, term: &Term) -> Code {
        let code = self.value(term);
        let may_be_generic = matches!(&term.kind, TermKind::Index(_, index) if !self.program.ranges.of(index).is_natural())
            || matches!(&term.kind, TermKind::Builtin(builtin, arguments)
                if self.gives(*builtin, arguments) == Some(Gives::Generic) && !matches!(arguments[0].kind, TermKind::List(_)));
        let is_primitive = (term.ty.is_number() || term.ty == Type::Bool) && !self.is_big(&term.ty);
        if may_be_generic && is_primitive {
            self.apply(Operation::Unbox, &term.ty, &[&code])
        } else {
            code
        }
    }

    /// An end of a slice, which may lie far outside the list.
    pub(super) fn bound(&self, term: &Term) -> Code {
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
                let back = Code::atom((-back).to_string());
                (Operation::Element, length.binary("-", &back, Level::Sum))
            }
            _ if self.program.ranges.of(index).is_natural() => {
                (Operation::Element, self.narrow(index))
            }
            _ => (Operation::ElementFromEitherEnd, self.narrow(index)),
        };
        self.apply(operation, &of.ty, &[&whole, &index])
    }

    fn builtin(&self, builtin: Builtin, arguments: &[Term], call: &Term) -> Operand {
        match (builtin, arguments) {
            (Builtin::Quot, [a, b]) => self.native("/", a, b),
            (Builtin::Rem, [a, b]) => self.native("%", a, b),
            (Builtin::Len, [of]) => Operand::new(
                self.apply(Operation::Length, &of.ty, &[&self.value(of)]),
                Repr::Narrow,
            ),
            (Builtin::Min | Builtin::Max, [list])
                if let TermKind::List(items) = &list.kind
                    && call.ty.is_number()
                    && !items.is_empty() =>
            {
                let operation = if builtin == Builtin::Max {
                    Operation::Larger
                } else {
                    Operation::Smaller
                };
                let extreme =
                    |a: Code, b: &Term| self.apply(operation, &call.ty, &[&a, &self.assigned(b)]);
                let code = items[1..].iter().fold(self.value(&items[0]), extreme);
                let repr = if items.len() > 1 {
                    Repr::Usual
                } else {
                    Repr::Boxed
                };
                Operand::new(code, repr)
            }
            (Builtin::Ord, [text]) if self.is_character(text) => {
                Operand::new(self.operand(text).code.prefixed("(int) "), Repr::Narrow)
            }
            (Builtin::Chr, [code]) if self.dialect.has_characters(self) => {
                Operand::new(self.narrow(code).prefixed("(char) "), Repr::Character)
            }
            _ => self.by_row(builtin, arguments, call),
        }
    }

    fn by_row(&self, builtin: Builtin, arguments: &[Term], call: &Term) -> Operand {
        let facts = self.facts(arguments);
        let form = self.library.form(builtin, arguments, call.span, &facts);
        let first = arguments.first().unwrap_or(call);
        let template = self.dialect.instance(self.needs, form.template, &first.ty);
        let code = self.fill_with(&template, |slot| match slot.view {
            None => self.value(&arguments[slot.index]),
            Some("narrow") => self.narrow(&arguments[slot.index]),
            Some("character") => self.operand(&arguments[slot.index]).code,
            Some(view) => unreachable!("C and Java have no view `{view}`"),
        });
        let repr = match form.gives {
            _ if builtin.is_size() => Repr::Narrow,
            Gives::Character => Repr::Character,
            Gives::Generic => Repr::Boxed,
            Gives::Usual | Gives::Closed | Gives::Borrowed | Gives::Untyped => Repr::Usual,
        };
        Operand::new(code, repr)
    }

    /// A template filled with these terms.
    pub fn call(&self, template: &str, arguments: &[Term]) -> Code {
        let arguments: Vec<_> = arguments.iter().map(|it| self.value(it)).collect();
        self.fill(template, &arguments.iter().collect::<Vec<_>>())
    }
}

//! Terms as noun phrases.

use super::Writer;
use super::words::literally;
use crate::diagnostic::wording::series;
use crate::ir::query::{as_small, same, unwidened};
use crate::ir::{Arithmetic, Builtin, Term, TermKind, Type, Value};

const POSITIONS: &str = "Positions count from 0.";

pub struct Phrase {
    pub text: String,
    /// Whether words after it cannot be taken for a part of it.
    is_closed: bool,
}

impl Phrase {
    fn closed(text: impl Into<String>) -> Self {
        Self {
            text: text.into(),
            is_closed: true,
        }
    }

    fn open(text: impl Into<String>) -> Self {
        Self {
            text: text.into(),
            is_closed: false,
        }
    }

    /// For a place with more words after it.
    pub fn grouped(self) -> String {
        if self.is_closed {
            self.text
        } else {
            format!("({})", self.text)
        }
    }
}

/// The list of `sum(xs) / len(xs)`.
pub fn as_mean(term: &Term) -> Option<&Term> {
    let TermKind::Arithmetic(Arithmetic::Divide, sum, count) = &term.kind else {
        return None;
    };
    match (&unwidened(sum).kind, &unwidened(count).kind) {
        (TermKind::Builtin(Builtin::Sum, a), TermKind::Builtin(Builtin::Len, b))
            if same(&a[0], &b[0]) =>
        {
            Some(&a[0])
        }
        _ => None,
    }
}

/// How tightly it binds, if it can be written as a formula of names and numbers.
#[expect(clippy::wildcard_enum_match_arm)] // Others are put in words.
fn level(term: &Term) -> Option<u8> {
    let own = match &unwidened(term).kind {
        _ if !term.ty.is_number() => return None,
        TermKind::Literal(_) | TermKind::Local(_) | TermKind::Current(_) => 4,
        TermKind::Helper(_, arguments) if arguments.iter().all(|it| it.children().is_empty()) => {
            return Some(4);
        }
        TermKind::Negate(inner) if matches!(inner.kind, TermKind::Literal(_)) => 4,
        TermKind::Arithmetic(Arithmetic::Add | Arithmetic::Subtract, ..) | TermKind::Negate(_) => 1,
        TermKind::Arithmetic(Arithmetic::Multiply | Arithmetic::Divide, ..) => 2,
        TermKind::Arithmetic(Arithmetic::Power, _, exponent)
            if matches!(as_small(exponent), Some(2 | 3)) =>
        {
            3
        }
        _ => return None,
    };
    unwidened(term)
        .children()
        .into_iter()
        .all(|child| level(child).is_some())
        .then_some(own)
}

impl Writer<'_> {
    pub(super) fn value(&self, term: &Term) -> Phrase {
        let part = |term: &Term| self.value(term).grouped();
        let whether = || Phrase::open(format!("whether {}", self.condition(term)));
        match &term.kind {
            TermKind::Literal(Value::Text(text)) => Phrase::closed(literally(text)),
            TermKind::Literal(Value::Bool(truth)) => Phrase::closed(format!("`{truth}`")),
            TermKind::Literal(Value::Real(real)) => Phrase::closed(
                real.places()
                    .map_or(real.to_string(), |places| real.to_places(places)),
            ),
            TermKind::Literal(number) => Phrase::closed(number.to_string()),
            TermKind::Local(local) => Phrase::closed(self.local(*local)),
            TermKind::Current(variable) => Phrase::closed(self.variable(*variable)),
            TermKind::Widen(inner) => self.value(inner),
            TermKind::Helper(helper, arguments) => {
                Phrase::closed(self.call(&self.spec.helpers[helper.0].name, arguments))
            }
            TermKind::If {
                condition,
                then,
                otherwise,
            } => {
                let rest = self.value(otherwise).text;
                let rest = if matches!(otherwise.kind, TermKind::If { .. }) {
                    format!("; otherwise {rest}")
                } else {
                    format!(", and otherwise {rest}")
                };
                Phrase::open(format!(
                    "{} if {}{rest}",
                    part(then),
                    self.condition(condition)
                ))
            }
            TermKind::Not(_)
            | TermKind::And(..)
            | TermKind::Or(..)
            | TermKind::Compare(..)
            | TermKind::Matches(..) => whether(),
            TermKind::Builtin(..) if term.ty == Type::Bool => whether(),
            TermKind::Index(whole, index) => self.element(whole, index),
            TermKind::List(items) if items.len() > 1 => Phrase::open(format!(
                "the list of {}",
                series(items.iter().map(part), "and")
            )),
            _ if matches!(term.ty, Type::List(_)) => Phrase::open(self.the(term)),
            TermKind::Negate(inner) if level(inner) == Some(4) => {
                Phrase::closed(format!("−{}", part(inner)))
            }
            TermKind::Negate(inner) => Phrase::closed(format!("−({})", self.value(inner).text)),
            TermKind::Arithmetic(operator, left, right) => match as_mean(term) {
                Some(list) => Phrase::closed(format!("the mean of {}", self.the(list))),
                None if level(term).is_some() => {
                    Phrase::closed(self.formula(*operator, left, right))
                }
                None => self.arithmetic(*operator, left, right),
            },

            TermKind::Template(pieces) => {
                let (text, is_closed) = self.template(pieces);
                Phrase { text, is_closed }
            }
            TermKind::Builtin(builtin, arguments) => self.builtin(*builtin, arguments),
            TermKind::Slice { .. }
            | TermKind::All(_)
            | TermKind::Merged(_)
            | TermKind::Range(..)
            | TermKind::List(_)
            | TermKind::Comprehension { .. } => Phrase::open(self.the(term)),
        }
    }

    fn formula(&self, operator: Arithmetic, left: &Term, right: &Term) -> String {
        let side = |term: &Term, least| match self.value(term).text {
            text if level(term) >= Some(least) => text,
            text => format!("({text})"),
        };
        match operator {
            Arithmetic::Add => format!("{} + {}", side(left, 1), side(right, 1)),
            Arithmetic::Subtract => format!("{} − {}", side(left, 1), side(right, 2)),
            Arithmetic::Multiply => format!("{} × {}", side(left, 2), side(right, 3)),
            Arithmetic::Divide => format!("{} / {}", side(left, 2), side(right, 3)),
            Arithmetic::Power => {
                let sign = if as_small(right) == Some(2) {
                    '²'
                } else {
                    '³'
                };
                match matches!(left.kind, TermKind::Negate(_)) {
                    true => format!("({}){sign}", side(left, 1)),
                    false => format!("{}{sign}", side(left, 4)),
                }
            }
            Arithmetic::FloorDivide | Arithmetic::Modulo => {
                self.arithmetic(operator, left, right).text
            }
        }
    }

    /// An operand of an operator that is put in words.
    pub(super) fn operand(&self, term: &Term) -> String {
        match self.value(term) {
            formula if level(term).is_some_and(|level| level < 3) => format!("({})", formula.text),
            other => other.grouped(),
        }
    }

    fn arithmetic(&self, operator: Arithmetic, left: &Term, right: &Term) -> Phrase {
        let is_chain = matches!(
            left.kind,
            TermKind::Arithmetic(Arithmetic::Add | Arithmetic::Subtract, ..)
        ) && matches!(operator, Arithmetic::Add | Arithmetic::Subtract);
        let (a, b) = (
            if is_chain {
                self.value(left).text
            } else {
                self.operand(left)
            },
            self.operand(right),
        );
        Phrase::open(match (operator, &left.ty) {
            (Arithmetic::Add, Type::Text) => format!("{a} followed by {b}"),
            (_, Type::Text) if level(right).is_none() => {
                format!("{a} repeated as many times as {b}")
            }
            (_, Type::Text) => format!("{a} repeated {b} times"),
            (Arithmetic::Add, _) => format!("{a} plus {b}"),
            (Arithmetic::Subtract, _) => format!("{a} minus {b}"),
            (Arithmetic::Multiply, _) => format!("{a} times {b}"),
            (Arithmetic::Divide, _) => format!("{a} divided by {b}"),
            (Arithmetic::FloorDivide, _) => format!("{a} divided by {b}, rounded down"),
            (Arithmetic::Power, _) => format!("{a} to the power of {b}"),
            (Arithmetic::Modulo, _) => {
                self.remark("Unless it says otherwise, a remainder has the sign of the divisor: −7 divided by 3 leaves 2.");
                format!("the remainder of {a} divided by {b}")
            }
        })
    }

    fn element(&self, whole: &Term, index: &Term) -> Phrase {
        let position = if let TermKind::Negate(back) = &index.kind {
            as_small(back).map(|back| -back)
        } else {
            as_small(index)
        };
        let ordinal = match (position, &whole.kind) {
            (Some(-2), TermKind::All(variable)) => {
                return Phrase::closed(format!("the previous {}", self.variable(*variable)));
            }
            (Some(0), _) => "first",
            (Some(1), _) => "second",
            (Some(2), _) => "third",
            (Some(-1), _) => "last",
            (Some(-2), _) => "last but one",
            _ => {
                let noun = if whole.ty == Type::Text {
                    "character"
                } else {
                    "entry"
                };
                let (index, whole) = (index, self.value(whole).text);
                return Phrase::open(
                    if let TermKind::Arithmetic(Arithmetic::Subtract, number, one) = &index.kind
                        && as_small(one) == Some(1)
                    {
                        format!(
                            "{noun} number {} of {whole} (counting from 1)",
                            self.operand(number)
                        )
                    } else {
                        self.remark(POSITIONS);
                        format!("the {noun} at position {} of {whole}", self.operand(index))
                    },
                );
            }
        };
        if whole.ty == Type::Text {
            Phrase::closed(format!(
                "the {ordinal} character of {}",
                self.value(whole).grouped()
            ))
        } else {
            Phrase::closed(format!("the {ordinal} of {}", self.the(whole)))
        }
    }

    fn builtin(&self, builtin: Builtin, arguments: &[Term]) -> Phrase {
        match (builtin, arguments) {
            (Builtin::Min | Builtin::Max, [list]) if let TermKind::List(items) = &list.kind => {
                let words = match (builtin == Builtin::Max, items.len()) {
                    (true, 2) => "larger",
                    (true, _) => "largest",
                    (false, 2) => "smaller",
                    (false, _) => "smallest",
                };
                let items = series(items.iter().map(|it| self.operand(it)), "and");
                Phrase::open(format!("the {words} of {items}"))
            }
            (Builtin::Abs, [of])
                if let TermKind::Arithmetic(Arithmetic::Subtract, a, b) = &of.kind =>
            {
                let (a, b) = (self.operand(a), self.operand(b));
                Phrase::open(format!("the distance between {a} and {b}"))
            }
            _ => match self.worded(builtin, arguments) {
                Some((text, is_closed)) => Phrase {
                    text,
                    is_closed: is_closed && !arguments.iter().any(is_open_list),
                },
                None => Phrase::closed(self.unworded(builtin, arguments)),
            },
        }
    }
}

/// Whether it is a list whose phrase ends in words that more could be added to.
fn is_open_list(term: &Term) -> bool {
    term.ty != Type::Text
        && matches!(
            term.kind,
            TermKind::Comprehension { .. } | TermKind::Range(..) | TermKind::Slice { .. }
        )
}

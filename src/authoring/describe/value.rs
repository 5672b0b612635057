//! Terms as noun phrases.

use super::{Writer, emphasised, literally};
use crate::diagnostic::wording::series;
use crate::emit::term::{as_small, as_text, same};
use crate::emit::unwidened;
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
                let arguments: Vec<_> = arguments
                    .iter()
                    .map(|argument| self.value(argument).text)
                    .collect();
                Phrase::closed(format!(
                    "{}({})",
                    emphasised(&self.spec.helpers[helper.0].name),
                    arguments.join(", ")
                ))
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
            _ if term.ty == Type::Bool => Phrase::open(format!("whether {}", self.condition(term))),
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
            TermKind::Slice { .. } => Phrase::open(self.the(term)),
            TermKind::Template(pieces) => {
                let (text, is_closed) = self.template(pieces);
                Phrase { text, is_closed }
            }
            TermKind::Builtin(builtin, arguments) => self.builtin(*builtin, arguments),
            _ => Phrase::open(self.the(term)),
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
            _ if matches!(left.kind, TermKind::Negate(_)) => format!(
                "({}){}",
                side(left, 1),
                if as_small(right) == Some(2) {
                    '²'
                } else {
                    '³'
                }
            ),
            _ => format!(
                "{}{}",
                side(left, 4),
                if as_small(right) == Some(2) {
                    '²'
                } else {
                    '³'
                }
            ),
        }
    }

    /// An operand of an operator that is put in words.
    fn operand(&self, term: &Term) -> String {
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
        let position = match &index.kind {
            TermKind::Negate(back) => as_small(back).map(|back| -back),
            _ => as_small(index),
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
                return Phrase::open(match &index.kind {
                    TermKind::Arithmetic(Arithmetic::Subtract, number, one)
                        if as_small(one) == Some(1) =>
                    {
                        format!(
                            "{noun} number {} of {whole} (counting from 1)",
                            self.operand(number)
                        )
                    }
                    _ => {
                        self.remark(POSITIONS);
                        format!("the {noun} at position {} of {whole}", self.operand(index))
                    }
                });
            }
        };
        match whole.ty {
            Type::Text => Phrase::closed(format!(
                "the {ordinal} character of {}",
                self.value(whole).grouped()
            )),
            _ => Phrase::closed(format!("the {ordinal} of {}", self.the(whole))),
        }
    }

    fn builtin(&self, builtin: Builtin, arguments: &[Term]) -> Phrase {
        use Builtin::*;
        let first = &arguments[0];
        let part = |index: usize| self.operand(&arguments[index]);
        let of_list = |words: &str| Phrase {
            text: format!("{words} {}", self.the(first)),
            is_closed: !matches!(
                first.kind,
                TermKind::Comprehension { .. } | TermKind::Range(..) | TermKind::Slice { .. }
            ),
        };
        Phrase::open(match (builtin, &first.kind) {
            (Min | Max, TermKind::List(items)) => {
                let words =
                    [["smallest", "smaller"], ["largest", "larger"]][usize::from(builtin == Max)];
                format!(
                    "the {} of {}",
                    words[usize::from(items.len() == 2)],
                    series(items.iter().map(|it| self.operand(it)), "and")
                )
            }
            (Len, _) if first.ty == Type::Text => {
                return Phrase::closed(format!("the length of {}", part(0)));
            }
            (Len, _) => {
                return Phrase {
                    text: format!("the number of {}", self.elements(first)),
                    ..of_list("")
                };
            }
            (Sum, _) => return of_list("the sum of"),
            (Product, _) => return of_list("the product of"),
            (Min, _) if first.ty.element() == Some(Type::Text) => {
                return of_list("the first in dictionary order of");
            }
            (Max, _) if first.ty.element() == Some(Type::Text) => {
                return of_list("the last in dictionary order of");
            }
            (Min, _) => return of_list("the smallest of"),
            (Max, _) => return of_list("the largest of"),
            (Count, _) => format!(
                "the number of times that {} occurs in {}",
                part(1),
                self.value(first).text
            ),
            (Find, _) => {
                self.remark(POSITIONS);
                format!(
                    "the position of the first {} in {} (−1 if there is none)",
                    part(1),
                    self.value(first).text
                )
            }
            (Reversed, _) => format!("{} backwards", part(0)),
            (Abs, TermKind::Arithmetic(Arithmetic::Subtract, a, b)) => format!(
                "the distance between {} and {}",
                self.operand(a),
                self.operand(b)
            ),
            (Abs, _) => return Phrase::closed(format!("the absolute value of {}", part(0))),
            (Quot, _) => format!("{} divided by {}, rounded toward zero", part(0), part(1)),
            (Rem, _) => format!(
                "the remainder of {0} divided by {1}, with the sign of {0}",
                part(0),
                part(1)
            ),
            (Gcd, _) => format!("the greatest common divisor of {} and {}", part(0), part(1)),
            (Floor, _) => format!("{}, rounded down", self.value(first).text),
            (Ceil, _) => format!("{}, rounded up", self.value(first).text),
            (Round, _) => format!(
                "{}, rounded to the nearest whole number",
                self.value(first).text
            ),
            (Sqrt, _) => return Phrase::closed(format!("the square root of {}", part(0))),
            (Lower, _) => return Phrase::closed(format!("{} turned into small letters", part(0))),
            (Upper, _) => return Phrase::closed(format!("{} turned into capitals", part(0))),
            (Trim, _) => format!("{} without spaces at its ends", part(0)),
            (Join, _) if as_text(&arguments[1]) == Some("") => {
                format!("{}, joined with nothing between them", self.the(first))
            }
            (Join, _) => format!(
                "the {}, with {} between them",
                self.elements(first),
                part(1)
            ),
            (Replace, _) if as_text(&arguments[2]) == Some("") => {
                format!("{} with every {} removed", part(0), unarticled(part(1)))
            }
            (Replace, _) => format!(
                "{} with every {} replaced by {}",
                part(0),
                unarticled(part(1)),
                part(2)
            ),
            (Ord, _) => return Phrase::closed(format!("the character code of {}", part(0))),
            (Chr, _) => format!("the character with the code {}", part(0)),
            _ => return Phrase::closed(format!("{} as a number", part(0))),
        })
    }
}

fn unarticled(phrase: String) -> String {
    phrase
        .strip_prefix("a ")
        .map_or(phrase.clone(), String::from)
}

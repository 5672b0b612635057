//! Comparisons, membership, and `and` and `or`.

use super::Printer;
use super::ownership::{Held, Hold, is_copy};
use super::syntax::{Expr, character, closure, name, token};
use crate::ir::query::{as_small, as_text, is_atom, is_literal, mirrored, same};
use crate::ir::{Arithmetic, Builtin, Comparison, Term, TermKind, Type};

impl Printer<'_> {
    /// Two neighbouring tests that bound one number become a test of a range.
    pub(super) fn junction(&self, term: &Term) -> Expr {
        let is_or = matches!(term.kind, TermKind::Or(..));
        let mut operands = Vec::new();
        flatten(term, is_or, &mut operands);
        let mut parts = Vec::new();
        let mut rest = &operands[..];
        while let [first, others @ ..] = rest {
            let ranged = others
                .first()
                .and_then(|second| self.range_test(first, second, is_or));
            rest = &others[usize::from(ranged.is_some())..];
            parts.push(ranged.unwrap_or_else(|| self.owned(first)));
        }
        let operator = if is_or { "||" } else { "&&" };
        parts
            .into_iter()
            .reduce(|left, right| left.binary(operator, right))
            .unwrap_or(token(!is_or))
    }

    fn range_test(&self, first: &Term, second: &Term, negated: bool) -> Option<Expr> {
        let (first, second) = (readings(first, negated), readings(second, negated));
        let pairs = first
            .iter()
            .flat_map(|a| second.iter().flat_map(move |b| [(a, b), (b, a)]));
        for (&(subject, lower, low), &(other, upper, high)) in pairs {
            let operator = match (lower, upper) {
                (Comparison::GreaterOrEqual, Comparison::LessOrEqual) => "..=",
                (Comparison::GreaterOrEqual, Comparison::Less) => "..",
                _ => continue,
            };
            // Both bounds are evaluated, whatever the first test says.
            if same(subject, other) && !is_literal(subject) && is_atom(low) && is_atom(high) {
                let sized = [subject, low, high].map(is_size);
                let number = |term| match sized {
                    [true, true, true] => self.converted(term, "usize"),
                    _ => self.owned(term),
                };
                let range = number(low).binary(operator, number(high));
                return Some(contains(range, number(subject)).negated_if(negated));
            }
        }
        None
    }

    pub(super) fn comparison(&self, comparison: Comparison, left: &Term, right: &Term) -> Expr {
        let operator = comparison.symbol();
        let is_equality = matches!(comparison, Comparison::Equal | Comparison::NotEqual);
        if matches!(comparison, Comparison::In | Comparison::NotIn) {
            return self
                .membership(left, right)
                .negated_if(comparison == Comparison::NotIn);
        }
        let emptiness = self.emptiness(comparison, left, right);
        if let Some(test) = emptiness.or_else(|| self.emptiness(mirrored(comparison), right, left))
        {
            return test;
        }
        let is_zero = is_equality && as_small(right) == Some(0);
        if is_size(left) && (is_size(right) || is_zero) {
            return self
                .converted(left, "usize")
                .binary(operator, self.converted(right, "usize"));
        }
        // A remainder is zero or not whichever way the division rounds.
        if let TermKind::Arithmetic(Arithmetic::Modulo, dividend, divisor) = &left.kind
            && is_zero
        {
            let remainder = self.division(self.owned(dividend), "%", divisor);
            return remainder.pinned().binary(operator, token(0));
        }
        let (a, b) = (self.code(left), self.code(right));
        let (a, b) = (as_char_beside(a, left, &b), b);
        let b = as_char_beside(b, right, &a);
        match (&a.hold, &b.hold) {
            _ if is_equality || is_copy(&a.ty) => equality(a, operator, b),
            (Hold::Char, Hold::Char) | (Hold::Value | Hold::Place, Hold::Value | Hold::Place) => {
                a.expr.binary(operator, b.expr)
            }
            _ => a.into_str().binary(operator, b.into_str()),
        }
    }

    /// The comparison as a call of `is_empty`, if it asks just that.
    fn emptiness(&self, comparison: Comparison, subject: &Term, limit: &Term) -> Option<Expr> {
        use Comparison::{Equal, Greater, GreaterOrEqual, Less, LessOrEqual, NotEqual};
        let is_empty = as_text(limit) == Some("")
            || matches!(&limit.kind, TermKind::List(items) if items.is_empty());
        let (whole, asks_if_empty) = match (&subject.kind, comparison, as_small(limit)) {
            (_, Equal | NotEqual, _) if is_empty => (subject, comparison == Equal),
            (TermKind::Builtin(Builtin::Len, of), Equal | LessOrEqual, Some(0))
            | (TermKind::Builtin(Builtin::Len, of), Less, Some(1)) => (&of[0], true),
            (TermKind::Builtin(Builtin::Len, of), NotEqual | Greater, Some(0))
            | (TermKind::Builtin(Builtin::Len, of), GreaterOrEqual, Some(1)) => (&of[0], false),
            _ => return None,
        };
        let whole = self.code(whole);
        Some(if let Hold::Iterator(_) = whole.hold {
            let operator = if asks_if_empty { "==" } else { ">" };
            whole.expr.dot("count").binary(operator, token(0))
        } else {
            whole.receiver().dot("is_empty").negated_if(!asks_if_empty)
        })
    }

    fn membership(&self, item: &Term, whole: &Term) -> Expr {
        let list = self.code(whole);
        if whole.ty == Type::Text {
            return list
                .receiver()
                .method("contains", [self.code(item).pattern()]);
        }
        let has_contains =
            !matches!(list.hold, Hold::Iterator(_)) || matches!(whole.kind, TermKind::Range(..));
        if matches!(&list.hold, Hold::Array(element, _) if **element == Hold::Str) {
            contains(list.expr, self.code(item).into_str())
        } else if has_contains && (is_copy(&item.ty) || self.is_string(item)) {
            contains(list.expr, self.code(item).expr)
        } else {
            let items = list.items();
            let test = self.is_equal_to(item, items.given());
            items.expr.method("any", [test])
        }
    }

    /// A closure that says whether an item, taken as `taken` says, equals the term.
    pub(super) fn is_equal_to(&self, wanted: &Term, (sign, hold): (&str, Hold)) -> Expr {
        let item = self.names.spare(&["item", "element"]);
        let test = equality(
            Held::new(name(&item), hold, &wanted.ty),
            "==",
            self.code(wanted),
        );
        closure(format!("{sign}{item}"), test)
    }

    fn is_string(&self, term: &Term) -> bool {
        term.ty == Type::Text && is_atom(term) && self.code(term).hold == Hold::Place
    }
}

fn contains(whole: Expr, item: Expr) -> Expr {
    let whole = if item.is_loose() {
        whole.pinned()
    } else {
        whole
    };
    whole.method_inferred("contains", [item.reference()])
}

/// `==` or `!=` between any two holds; or any comparison of numbers.
#[expect(clippy::wildcard_enum_match_arm)] // It matches only on holds.
fn equality(left: Held, operator: &'static str, right: Held) -> Expr {
    let both_chars = left.hold == Hold::Char && right.hold == Hold::Char;
    if is_copy(&left.ty) || both_chars {
        let left = if right.expr.is_loose() {
            left.expr.pinned()
        } else {
            left.expr
        };
        return left.binary(operator, right.expr);
    }
    let is_text = left.ty == Type::Text;
    let is_reference = |code: &Held| code.hold == Hold::Reference;
    // A `&String` compares with a `&str`, and a `String` with either kind of `str`.
    let stays_borrowed =
        |other: &Held| is_text && matches!(other.hold, Hold::Reference | Hold::Str);
    let side = |code: Held, other: &Held| match code.hold {
        _ if is_reference(&code) && !stays_borrowed(other) => code.expr.prefixed("*"),
        // An array has its length in its type, so two of them may not compare.
        Hold::Array(..) if matches!(other.hold, Hold::Array(..)) => code.owned().pinned(),
        _ => code.receiver().pinned(),
    };
    let (a, b) = (side(left.clone(), &right), side(right, &left));
    // There is no `==` with an array on the left and a `Vec` on the right.
    if matches!(left.hold, Hold::Array(..)) {
        b.binary(operator, a)
    } else {
        a.binary(operator, b)
    }
}

/// A literal of one character as a `char`, if that is what it is compared with.
fn as_char_beside(code: Held, term: &Term, other: &Held) -> Held {
    match as_text(term).and_then(|text| text.parse().ok()) {
        Some(c) if other.hold == Hold::Char => Held::new(character(c), Hold::Char, &code.ty),
        _ => code,
    }
}

/// Whether it can be printed as a `usize` without a cast.
fn is_size(term: &Term) -> bool {
    matches!(
        term.kind,
        TermKind::Builtin(Builtin::Len | Builtin::Count, _)
    ) || as_small(term).is_some_and(|small| small > 0)
}

fn flatten<'t>(term: &'t Term, is_or: bool, operands: &mut Vec<&'t Term>) {
    match (&term.kind, is_or) {
        (TermKind::Or(left, right), true) | (TermKind::And(left, right), false) => {
            flatten(left, is_or, operands);
            flatten(right, is_or, operands);
        }
        _ => operands.push(term),
    }
}

/// A comparison of numbers, read from the left and from the right.
fn readings(test: &Term, negated: bool) -> Vec<(&Term, Comparison, &Term)> {
    if let TermKind::Compare(comparison, left, right) = &test.kind
        && left.ty.is_number()
    {
        let comparison = if negated {
            comparison.negated()
        } else {
            *comparison
        };
        vec![
            (left, comparison, right),
            (right, mirrored(comparison), left),
        ]
    } else {
        Vec::new()
    }
}

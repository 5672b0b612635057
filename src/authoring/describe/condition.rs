//! Conditions as clauses.

#![expect(clippy::wildcard_enum_match_arm)] // These are idioms; the rest is left to `value`.

use super::{Writer, pattern};
use crate::ir::query::{as_local, as_small, as_text, is_data, mentions, mirrored, same, unwidened};
use crate::ir::{Arithmetic, Builtin, Comparison, LocalId, Term, TermKind, Type, build};

/// What is said of a subject, such as "is even" and "are even".
pub struct Predicate {
    pub singular: String,
    pub plural: String,
}

impl Predicate {
    fn is(holds: bool, words: impl AsRef<str>) -> Self {
        let (not, words) = (if holds { "" } else { "not " }, words.as_ref());
        Self {
            singular: format!("is {not}{words}"),
            plural: format!("are {not}{words}"),
        }
    }

    fn does(holds: bool, verb: &str, words: &str) -> Self {
        let [singular, plural] = match holds {
            true => [format!("{verb}s {words}"), format!("{verb} {words}")],
            false => [
                format!("does not {verb} {words}"),
                format!("do not {verb} {words}"),
            ],
        };
        Self { singular, plural }
    }

    fn joined(self, word: &str, other: Self) -> Self {
        let join = |a: String, b: String, verb: &str| match b
            .strip_prefix(verb)
            .filter(|_| a.starts_with(verb) && !a.contains("not "))
        {
            Some(rest) => format!("{a} {word} {rest}"),
            None => format!("{a} {word} {b}"),
        };
        Self {
            singular: join(self.singular, other.singular, "is "),
            plural: join(self.plural, other.plural, "are "),
        }
    }
}

/// The condition without a `not` before it, and whether there was none.
fn unnegated(term: &Term) -> (&Term, bool) {
    match &term.kind {
        TermKind::Not(inner) => (inner, false),
        _ => (term, true),
    }
}

impl Writer<'_> {
    pub(super) fn condition(&self, term: &Term) -> String {
        if let Some(idiom) = self.idiom(term) {
            return idiom;
        }
        if let Some((subject, predicate)) = self.predicate(term, None) {
            return format!("{} {}", self.value(subject).grouped(), predicate.singular);
        }
        let side = |side: &Term| match (&term.kind, &side.kind) {
            (TermKind::And(..), TermKind::Or(..)) | (TermKind::Or(..), TermKind::And(..)) => {
                format!("({})", self.condition(side))
            }
            _ => self.condition(side),
        };
        let (inner, holds) = unnegated(term);
        let verb = if holds { "holds" } else { "does not hold" };
        match &inner.kind {
            TermKind::And(left, right) if holds => format!("{} and {}", side(left), side(right)),
            TermKind::Or(left, right) if holds => format!("{} or {}", side(left), side(right)),
            TermKind::And(..) | TermKind::Or(..) | TermKind::Not(_) => {
                self.condition(&build::not(inner.clone()))
            }
            TermKind::Builtin(quantifier @ (Builtin::All | Builtin::Any), list) => {
                self.quantified(*quantifier == Builtin::All, &list[0], holds)
            }
            TermKind::Builtin(builtin, arguments) => {
                format!("{} {verb}", self.unworded(*builtin, arguments))
            }
            TermKind::Current(_) | TermKind::Index(..) => {
                format!("{} is `{holds}`", self.value(inner).grouped())
            }
            _ => format!("{} {verb}", self.value(inner).grouped()),
        }
    }

    fn idiom(&self, term: &Term) -> Option<String> {
        let TermKind::Compare(comparison, left, right) = &term.kind else {
            return None;
        };
        let is_none = match (comparison, as_small(right)) {
            (Comparison::Equal | Comparison::LessOrEqual, Some(0))
            | (Comparison::Less, Some(1)) => true,
            (Comparison::NotEqual | Comparison::Greater, Some(0))
            | (Comparison::GreaterOrEqual, Some(1)) => false,
            _ => return None,
        };
        match &left.kind {
            TermKind::Builtin(Builtin::Len, text) if text[0].ty == Type::Text => Some(format!(
                "{} {}",
                self.value(&text[0]).grouped(),
                Predicate::is(is_none, "empty").singular
            )),
            TermKind::Builtin(Builtin::Len, list) if !self.the(&list[0]).starts_with("the ") => {
                Some(format!(
                    "{} {}",
                    self.the(&list[0]),
                    Predicate::is(is_none, "empty").singular
                ))
            }
            TermKind::Builtin(Builtin::Len, list) => Some(format!(
                "there are {} {}",
                if is_none { "no" } else { "any" },
                self.elements(&list[0])
            )),
            _ => None,
        }
    }

    fn quantified(&self, is_all: bool, list: &Term, holds: bool) -> String {
        let lead = [
            ["none of the", "at least one of the"],
            ["not every one of the", "every one of the"],
        ][usize::from(is_all)][usize::from(holds)];
        let TermKind::Comprehension { element, clauses } = &list.kind else {
            return format!("{lead} {} is `true`", self.elements(list));
        };
        if let Some((local, source)) = self.filtered(clauses)
            && let Some(predicate) = self.said_of(local, element)
        {
            return format!("{lead} {source} {}", predicate.singular);
        }
        let lead = [
            ["for no", "for at least one"],
            ["not for every", "for every"],
        ][usize::from(is_all)][usize::from(holds)];
        format!(
            "{lead} {}, {}",
            self.cases(clauses),
            self.condition(element)
        )
    }

    /// What a condition says of a local, if that is its subject and is not mentioned otherwise.
    pub(super) fn said_of(&self, local: LocalId, term: &Term) -> Option<Predicate> {
        let (subject, predicate) = self.predicate(term, Some(local))?;
        let name = self.local(local);
        (as_local(subject) == Some(local) && !predicate.singular.contains(&name))
            .then_some(predicate)
    }

    /// `wanted` is the subject to prefer.
    fn predicate<'t>(
        &self,
        term: &'t Term,
        wanted: Option<LocalId>,
    ) -> Option<(&'t Term, Predicate)> {
        let (inner, holds) = unnegated(term);
        let part = |term: &Term| self.value(term).grouped();
        match &inner.kind {
            TermKind::And(left, right) | TermKind::Or(left, right) if holds => {
                let is_pure = [left, right].iter().all(|side| {
                    !matches!(
                        (&term.kind, &side.kind),
                        (TermKind::And(..), TermKind::Or(..))
                            | (TermKind::Or(..), TermKind::And(..))
                    )
                });
                let (again, second) = self.predicate(right, wanted)?;
                let (subject, first) = match &left.kind {
                    // As in `low <= x < high`.
                    TermKind::Compare(order, low, middle)
                        if same(middle, again)
                            && !matches!(order, Comparison::In | Comparison::NotIn) =>
                    {
                        self.comparison(mirrored(*order), middle, low)
                    }
                    _ => self.predicate(left, wanted)?,
                };
                let word = if matches!(term.kind, TermKind::And(..)) {
                    "and"
                } else {
                    "or"
                };
                (is_pure && same(subject, again)).then(|| (subject, first.joined(word, second)))
            }
            TermKind::Compare(comparison, left, right) => {
                let comparison = if holds {
                    *comparison
                } else {
                    comparison.negated()
                };
                let is_constant = |term: &Term| is_data(unwidened(term));
                let is_turned = match wanted {
                    Some(local) => !mentions(left, local),
                    None => is_constant(left) && !is_constant(right),
                };
                Some(match comparison {
                    Comparison::In | Comparison::NotIn if right.ty == Type::Text && is_turned => (
                        &**right,
                        Predicate::does(comparison == Comparison::In, "contain", &part(left)),
                    ),
                    Comparison::In | Comparison::NotIn => (
                        &**left,
                        self.membership(comparison == Comparison::In, right),
                    ),
                    _ if is_turned => self.comparison(mirrored(comparison), right, left),
                    _ => self.comparison(comparison, left, right),
                })
            }
            TermKind::Matches(text, regex) => {
                let one = Predicate::is(holds, pattern::described(regex));
                let plural = pattern::several(regex)
                    .map_or(one.plural, |words| Predicate::is(holds, words).plural);
                Some((
                    text,
                    Predicate {
                        singular: one.singular,
                        plural,
                    },
                ))
            }
            TermKind::Builtin(builtin, arguments) => {
                let (words, _) = self.worded(*builtin, arguments)?;
                let (verb, rest) = words.split_once(' ')?;
                Some((arguments.first()?, Predicate::does(holds, verb, rest)))
            }
            _ => None,
        }
    }

    fn membership(&self, holds: bool, whole: &Term) -> Predicate {
        match &whole.kind {
            _ if whole.ty == Type::Text => Predicate::does(
                holds,
                "occur",
                &format!("in {}", self.value(whole).grouped()),
            ),
            TermKind::Range(low, high) => Predicate::is(
                holds,
                format!(
                    "from {} to {}",
                    self.value(low).grouped(),
                    self.value(high).grouped()
                ),
            ),
            TermKind::List(_) => Predicate::is(holds, self.choices(whole)),
            _ => Predicate::is(holds, self.among(whole)),
        }
    }

    fn comparison<'t>(
        &self,
        comparison: Comparison,
        left: &'t Term,
        right: &Term,
    ) -> (&'t Term, Predicate) {
        let (left, right) = (unwidened(left), unwidened(right));
        let (holds, other) = (
            comparison != Comparison::NotEqual,
            self.value(right).grouped(),
        );
        let is_equality = matches!(comparison, Comparison::Equal | Comparison::NotEqual);
        let is_text = left.ty == Type::Text;
        let words = match (&left.kind, comparison, as_small(right)) {
            (TermKind::Arithmetic(Arithmetic::Modulo, number, two), _, Some(rest @ (0 | 1)))
                if is_equality && as_small(two) == Some(2) =>
            {
                return (
                    number,
                    Predicate::is(true, if (rest == 0) == holds { "even" } else { "odd" }),
                );
            }
            (TermKind::Arithmetic(Arithmetic::Modulo, number, divisor), _, Some(0))
                if is_equality =>
            {
                return (
                    number,
                    Predicate::is(
                        holds,
                        format!("divisible by {}", self.value(divisor).grouped()),
                    ),
                );
            }
            _ if is_equality
                && matches!(&right.kind, TermKind::Builtin(Builtin::Reversed, of) if same(&of[0], left)) =>
            {
                return (left, Predicate::does(holds, "read", "the same backwards"));
            }
            _ if is_equality && as_text(right) == Some("") => "empty".into(),
            _ if is_equality && is_data(right) && right.ty.element() != Some(Type::Int) => other,
            _ if is_equality => format!("equal to {other}"),
            (_, Comparison::Greater, Some(0)) => "positive".into(),
            (_, Comparison::Less, Some(0)) => "negative".into(),
            (_, Comparison::Less, _) if is_text => format!("before {other} in dictionary order"),
            (_, Comparison::Greater, _) if is_text => format!("after {other} in dictionary order"),
            (_, Comparison::LessOrEqual, _) if is_text => {
                format!("not after {other} in dictionary order")
            }
            (_, Comparison::GreaterOrEqual, _) if is_text => {
                format!("not before {other} in dictionary order")
            }
            (_, Comparison::Less, _) => format!("less than {other}"),
            (_, Comparison::Greater, _) => format!("greater than {other}"),
            (_, Comparison::LessOrEqual, _) => format!("at most {other}"),
            _ => format!("at least {other}"),
        };
        (left, Predicate::is(holds, words))
    }
}

//! Python's expressions.

use super::Printer;
use super::text::quoted;
use crate::diagnostic::Span;
use crate::emit::common::{
    Code, Level, as_between, as_bounds, commas, element_of, exclusive_end, literal,
};
use crate::ir::query::{as_small, same, unwidened};
use crate::ir::{Arithmetic, Builtin, Clause, Comparison, Term, TermKind, Value, build};

fn is_hashable(list: &Term) -> bool {
    element_of(&list.ty).is_scalar()
}

impl Printer<'_> {
    pub(super) fn term(&self, term: &Term) -> Code {
        match &term.kind {
            TermKind::Literal(Value::Bool(truth)) => {
                Code::atom(if *truth { "True" } else { "False" })
            }
            TermKind::Literal(Value::Text(text)) => quoted(text),
            TermKind::Literal(Value::Real(real)) => {
                literal::number(literal::real(real), Level::Prefix)
            }
            TermKind::Literal(value) => literal::number(value.to_string(), Level::Prefix),
            TermKind::Local(local) => Code::atom(self.names.local(*local)),
            // An int does for a real everywhere.
            TermKind::Widen(inner) => self.term(inner),
            TermKind::Negate(inner) => self.term(inner).prefixed("-"),
            TermKind::Not(inner) => {
                if let TermKind::Matches(text, regex) = &inner.kind {
                    let test = self.regex_test(text, regex).text;
                    let start = test.trim_end_matches("not None");
                    Code::new(format!("{start}None"), Level::Comparison)
                } else {
                    let inner = self.term(inner).above(Level::Comparison);
                    Code::new(format!("not {inner}"), Level::Not)
                }
            }
            TermKind::And(left, right) => self.conjunction(left, right),
            TermKind::Or(left, right) => self.term(left).binary("or", &self.term(right), Level::Or),
            TermKind::Arithmetic(operator, left, right) => self.arithmetic(*operator, left, right),
            TermKind::Compare(comparison, left, right) => {
                if let Some(bounds) = as_bounds(*comparison, left, right) {
                    return self.term(&bounds);
                }
                let (a, b) = (self.operand(left), self.operand(right));
                a.binary(comparison.symbol(), &b, Level::Comparison)
            }
            TermKind::If {
                condition,
                then,
                otherwise,
            } => self.choice(condition, then, otherwise),
            TermKind::Range(..) => Code::atom(format!("list({})", self.items(term))),
            TermKind::List(items) => Code::atom(format!("[{}]", self.terms(items))),
            TermKind::Comprehension { .. } => Code::atom(format!("[{}]", self.stream(term))),
            TermKind::Index(of, index) => match (&of.kind, as_small(index)) {
                (TermKind::Comprehension { .. }, Some(0)) => {
                    Code::atom(format!("next({})", self.stream(of)))
                }
                (TermKind::Builtin(Builtin::Sorted, list), Some(end @ (0 | -1))) => self.builtin(
                    if end == 0 { Builtin::Min } else { Builtin::Max },
                    list,
                    term.span,
                ),
                _ => self
                    .library
                    .call("@0[$1]", &[&self.term(of), &self.term(index)]),
            },
            TermKind::Slice { of, start, end } => {
                let [start, end] = [start, end]
                    .map(|it| it.as_ref().map_or(String::new(), |it| self.term(it).text));
                Code::atom(format!("{}[{start}:{end}]", self.term(of).at(Level::Atom)))
            }
            TermKind::Template(pieces) => self.string(pieces, true),
            TermKind::Builtin(builtin, arguments) => self.builtin(*builtin, arguments, term.span),
            TermKind::Helper(helper, arguments) => Code::atom(format!(
                "{}({})",
                self.names.helper(*helper),
                self.terms(arguments)
            )),
            TermKind::Matches(text, regex) => self.regex_test(text, regex),
            TermKind::Current(_) | TermKind::All(_) | TermKind::Merged(_) => {
                unreachable!("the rewrites replace histories")
            }
        }
    }

    fn terms(&self, terms: &[Term]) -> String {
        commas(terms.iter().map(|term| self.term(term)))
    }

    /// Beside an operator, a whole real needs no `.0`.
    fn operand(&self, term: &Term) -> Code {
        let code = self.term(unwidened(term));
        match (&term.kind, code.text.strip_suffix(".0")) {
            (TermKind::Literal(Value::Real(_)), Some(whole)) => Code::new(whole, code.level),
            _ => code,
        }
    }

    fn conjunction(&self, left: &Term, right: &Term) -> Code {
        if let TermKind::And(first, second) = &left.kind
            && as_between(second, right).is_some()
        {
            return self
                .term(first)
                .binary("and", &self.conjunction(second, right), Level::And);
        }
        // The other way round, only if no side could fail where the first has ruled it out.
        let is_total = |side: &&Term| side.children().iter().all(|it| it.children().is_empty());
        let Some((terms, [first, second])) =
            as_between(left, right).or_else(|| as_between(Some(right).filter(is_total)?, left))
        else {
            return self.term(left).binary("and", &self.term(right), Level::And);
        };
        let [low, middle, high] = terms.map(|term| self.operand(term).above(Level::Comparison));
        let [first, second] = [first.symbol(), second.symbol()];
        let chain = format!("{low} {first} {middle} {second} {high}");
        Code::new(chain, Level::Comparison)
    }

    fn arithmetic(&self, operator: Arithmetic, left: &Term, right: &Term) -> Code {
        let (a, b) = (self.operand(left), self.operand(right));
        match operator {
            Arithmetic::Power => Code::new(
                format!("{} ** {}", a.at(Level::Atom), b.at(Level::Power)),
                Level::Power,
            ),
            Arithmetic::Add | Arithmetic::Subtract => a.binary(operator.symbol(), &b, Level::Sum),
            Arithmetic::Multiply
            | Arithmetic::Divide
            | Arithmetic::FloorDivide
            | Arithmetic::Modulo => a.binary(operator.symbol(), &b, Level::Product),
        }
    }

    #[expect(clippy::wildcard_enum_match_arm)] // Others pick no extreme.
    fn choice(&self, condition: &Term, then: &Term, otherwise: &Term) -> Code {
        if let TermKind::Compare(comparison, a, b) = &condition.kind {
            let is_above = match comparison {
                Comparison::Greater | Comparison::GreaterOrEqual => Some(true),
                Comparison::Less | Comparison::LessOrEqual => Some(false),
                _ => None,
            };
            let takes_first = same(a, then) && same(b, otherwise);
            if let Some(is_above) =
                is_above.filter(|_| takes_first || same(b, then) && same(a, otherwise))
            {
                let function = if is_above == takes_first {
                    "max"
                } else {
                    "min"
                };
                return Code::atom(format!("{function}({}, {})", self.term(a), self.term(b)));
            }
        }
        let [then, condition] = [then, condition].map(|it| self.term(it).above(Level::Choice));
        Code::new(
            format!("{then} if {condition} else {}", self.term(otherwise)),
            Level::Choice,
        )
    }

    /// For a loop to run over.
    #[expect(clippy::wildcard_enum_match_arm)] // Others are printed as lists.
    pub(super) fn items(&self, items: &Term) -> Code {
        match &items.kind {
            TermKind::Range(low, high) => {
                let end = exclusive_end(high)
                    .cloned()
                    .unwrap_or_else(|| build::plus((**high).clone(), 1));
                Code::atom(match as_small(low) {
                    Some(0) => format!("range({})", self.term(&end)),
                    _ => format!("range({}, {})", self.term(low), self.term(&end)),
                })
            }
            TermKind::Builtin(Builtin::Chars, text) => self.term(&text[0]),
            TermKind::Builtin(Builtin::Distinct, list) if is_hashable(&list[0]) => self
                .library
                .call("dict.fromkeys($0)", &[&self.stream(&list[0])]),
            _ => self.term(items),
        }
    }

    /// As the only argument of a function that takes each element once.
    fn stream(&self, list: &Term) -> Code {
        let TermKind::Comprehension { element, clauses } = &list.kind else {
            return self.items(list);
        };
        let clauses = clauses.iter().map(|clause| match clause {
            Clause::For(local, items) => format!(
                " for {} in {}",
                self.names.local(*local),
                self.items(items).above(Level::Choice)
            ),
            Clause::If(condition) => format!(" if {}", self.term(condition).above(Level::Choice)),
        });
        Code::new(
            self.term(element).text + &clauses.collect::<String>(),
            Level::Choice,
        )
    }

    fn builtin(&self, builtin: Builtin, arguments: &[Term], span: Span) -> Code {
        use Builtin::{Distinct, Len, Max, Min, Quot, Rem, Reversed, Sorted};
        let is_natural = |term| self.program.ranges.of(term).is_natural();
        match (builtin, arguments) {
            (Min | Max, [list])
                if let TermKind::List(items) = &list.kind
                    && items.len() > 1 =>
            {
                Code::atom(format!("{}({})", builtin.name(), self.terms(items)))
            }
            (Len | Sorted, [list])
                if let TermKind::Builtin(Distinct, of) = &list.kind
                    && is_hashable(&of[0]) =>
            {
                Code::atom(format!("{}({})", builtin.name(), self.set(&of[0])))
            }
            (Sorted, [list]) if let TermKind::Builtin(Sorted | Reversed, of) = &list.kind => {
                self.builtin(Sorted, of, span)
            }
            (Quot, [a, b]) if is_natural(a) && is_natural(b) => {
                self.arithmetic(Arithmetic::FloorDivide, a, b)
            }
            (Rem, [a, b]) if is_natural(a) && is_natural(b) => {
                self.arithmetic(Arithmetic::Modulo, a, b)
            }
            _ => {
                let template = self.library.form(builtin, arguments, span, &[]).template;
                self.library
                    .fill_with(template, Level::Atom, |slot| match slot.view {
                        None => self.term(&arguments[slot.index]),
                        Some("items") => self.stream(&arguments[slot.index]),
                        Some(view) => unreachable!("Python has no view `{view}`"),
                    })
            }
        }
    }

    fn set(&self, list: &Term) -> String {
        if let TermKind::Comprehension { .. } = list.kind {
            format!("{{{}}}", self.stream(list))
        } else if let TermKind::List(_) = list.kind {
            format!("{{*{}}}", self.term(list))
        } else {
            format!("set({})", self.items(list))
        }
    }
}

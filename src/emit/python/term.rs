//! Python's expressions.

use super::Printer;
use super::text::quoted;
use crate::emit::common::{
    Code, Level, as_between, as_bounds, commas, element_of, exclusive_end, literal, unwidened,
};
use crate::emit::form::build;
use crate::emit::form::term::{as_small, same};
use crate::ir::{Arithmetic, Builtin, Clause, Comparison, Term, TermKind, Type, Value};

fn is_hashable(list: &Term) -> bool {
    !matches!(element_of(&list.ty), Type::List(_))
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
            TermKind::Not(inner) => match &inner.kind {
                TermKind::Matches(text, regex) => {
                    let test = self.regex_test(text, regex).text;
                    Code::new(
                        test.strip_suffix("not None").unwrap_or(&test).to_string() + "None",
                        Level::Comparison,
                    )
                }
                _ => Code::new(
                    format!("not {}", self.term(inner).above(Level::Comparison)),
                    Level::Not,
                ),
            },
            TermKind::And(left, right) => self.conjunction(left, right),
            TermKind::Or(left, right) => self.term(left).binary("or", &self.term(right), Level::Or),
            TermKind::Arithmetic(operator, left, right) => self.arithmetic(*operator, left, right),
            TermKind::Compare(comparison, left, right) => match as_bounds(*comparison, left, right)
            {
                Some(bounds) => self.term(&bounds),
                None => self.operand(left).binary(
                    comparison.symbol(),
                    &self.operand(right),
                    Level::Comparison,
                ),
            },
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
                (TermKind::Builtin(Builtin::Sorted, list), Some(end @ (0 | -1))) => {
                    self.builtin(if end == 0 { Builtin::Min } else { Builtin::Max }, list)
                }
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
            TermKind::Builtin(builtin, arguments) => self.builtin(*builtin, arguments),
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
        Code::new(
            format!(
                "{low} {} {middle} {} {high}",
                first.symbol(),
                second.symbol()
            ),
            Level::Comparison,
        )
    }

    fn arithmetic(&self, operator: Arithmetic, left: &Term, right: &Term) -> Code {
        let (a, b) = (self.operand(left), self.operand(right));
        match operator {
            Arithmetic::Power => Code::new(
                format!("{} ** {}", a.at(Level::Atom), b.at(Level::Power)),
                Level::Power,
            ),
            Arithmetic::Add | Arithmetic::Subtract => a.binary(operator.symbol(), &b, Level::Sum),
            _ => a.binary(operator.symbol(), &b, Level::Product),
        }
    }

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
                    "max($0, $1)"
                } else {
                    "min($0, $1)"
                };
                return self.library.call(function, &[&self.term(a), &self.term(b)]);
            }
        }
        let [then, condition] = [then, condition].map(|it| self.term(it).above(Level::Choice));
        Code::new(
            format!("{then} if {condition} else {}", self.term(otherwise)),
            Level::Choice,
        )
    }

    /// For a loop to run over.
    pub(super) fn items(&self, items: &Term) -> Code {
        match &items.kind {
            TermKind::Range(low, high) => {
                let end = exclusive_end(high)
                    .cloned()
                    .unwrap_or_else(|| build::plus((**high).clone(), 1));
                let start = if as_small(low) == Some(0) {
                    String::new()
                } else {
                    format!("{}, ", self.term(low))
                };
                Code::atom(format!("range({start}{})", self.term(&end)))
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

    fn builtin(&self, builtin: Builtin, arguments: &[Term]) -> Code {
        use Builtin::*;
        let first = &arguments[0];
        let is_text = first.ty == Type::Text;
        let is_natural = || {
            arguments
                .iter()
                .all(|it| self.program.ranges.of(it).is_natural())
        };
        let streamed = |template| self.library.call(template, &[&self.stream(first)]);
        let template = match builtin {
            Min | Max if matches!(&first.kind, TermKind::List(items) if items.len() > 1) => {
                return Code::atom(format!(
                    "{}({})",
                    builtin.name(),
                    commas(first.children().into_iter().map(|it| self.term(it)))
                ));
            }
            Len | Sorted
                if let TermKind::Builtin(Distinct, list) = &first.kind
                    && is_hashable(&list[0]) =>
            {
                let set = match list[0].kind {
                    TermKind::Comprehension { .. } => format!("{{{}}}", self.stream(&list[0])),
                    TermKind::List(_) => format!("{{*{}}}", self.term(&list[0])),
                    _ => format!("set({})", self.items(&list[0])),
                };
                return Code::atom(format!("{}({set})", builtin.name()));
            }
            Sorted if let TermKind::Builtin(Sorted | Reversed, list) = &first.kind => {
                return self.builtin(Sorted, list);
            }
            Sum | Min | Max | All | Any | Sorted => {
                return Code::atom(format!("{}({})", builtin.name(), self.stream(first)));
            }
            Product => return streamed("math.prod($0)"),
            Join => {
                let items = match element_of(&first.ty) {
                    Type::Text => self.stream(first),
                    _ => Code::atom(format!("map(str, {})", self.term(first))),
                };
                return self
                    .library
                    .call("@0.join($1)", &[&self.term(&arguments[1]), &items]);
            }
            Quot if is_natural() => {
                return self.arithmetic(Arithmetic::FloorDivide, first, &arguments[1]);
            }
            Rem if is_natural() => {
                return self.arithmetic(Arithmetic::Modulo, first, &arguments[1]);
            }
            Len => "len($0)",
            Reversed => "@0[::-1]",
            Count => "@0.count($1)",
            Find if is_text => "@0.find($1)",
            Find => "find($0, $1)",
            Distinct if !is_hashable(first) => "distinct($0)",
            Distinct => "list(dict.fromkeys($0))",
            Abs => "abs($0)",
            Quot => "quot($0, $1)",
            Rem => "rem($0, $1)",
            Gcd => "math.gcd($0, $1)",
            Digits => "digits($0)",
            Floor => "math.floor($0)",
            Ceil => "math.ceil($0)",
            Round => "nearest($0)",
            Sqrt => "math.sqrt($0)",
            Lower => "@0.lower()",
            Upper => "@0.upper()",
            Trim => "@0.strip()",
            Split if arguments.len() == 1 => "@0.split()",
            Split => "@0.split($1)",
            Replace => "@0.replace($1, $2)",
            StartsWith => "@0.startswith($1)",
            EndsWith => "@0.endswith($1)",
            Chars => "list($0)",
            Ord => "ord($0)",
            Chr => "chr($0)",
            Int => "int($0)",
            Real => "float($0)",
            Merged | Matches => unreachable!("these have terms of their own"),
        };
        let arguments: Vec<_> = arguments
            .iter()
            .map(|argument| self.term(argument))
            .collect();
        self.library
            .call(template, &arguments.iter().collect::<Vec<_>>())
    }
}

//! Haskell's expressions.

use super::Printer;
use super::expr::Expr;
use super::scope::Scope;
use super::text::quoted;
use crate::diagnostic::Span;
use crate::emit::common::{Code, Level, as_bounds, commas, literal};
use crate::ir::query::{as_small, mentions};
use crate::ir::{
    Arithmetic, Builtin, Clause, Comparison, Gives, IntWidth, Term, TermKind, Type, Value,
};

impl Printer<'_> {
    pub(super) fn apply(&self, template: &str, arguments: &[&Code]) -> Code {
        self.library.fill(template, Level::Application, arguments)
    }

    pub(super) fn annotated(&self, value: &Expr, ty: &Type) -> Code {
        match value.is_typed {
            true => value.code.clone(),
            false => Code::atom(format!(
                "({} :: {})",
                value.code.above(Level::Choice),
                self.type_name(ty)
            )),
        }
    }

    pub(super) fn typed(&self, term: &Term, scope: &Scope) -> Code {
        self.annotated(&self.term(term, scope), &term.ty)
    }

    /// As an `Int`.
    pub(super) fn narrow(&self, term: &Term, scope: &Scope) -> Code {
        let code = self.term(term, scope).code;
        if self.needs.width == IntWidth::Big && as_small(term).is_none() {
            self.apply("fromInteger @0", &[&code])
        } else {
            code
        }
    }

    /// A list, also for a text.
    pub(super) fn items(&self, items: &Term, scope: &Scope) -> Expr {
        match self.term(items, scope) {
            text if items.ty == Type::Text => {
                Expr::typed(self.apply("map (: []) @0", &[&text.code]))
            }
            list => list,
        }
    }

    pub(super) fn term(&self, term: &Term, scope: &Scope) -> Expr {
        let of = |term: &Term| self.term(term, scope);
        match &term.kind {
            TermKind::Literal(Value::Bool(truth)) => {
                Expr::typed(Code::atom(if *truth { "True" } else { "False" }))
            }
            TermKind::Literal(Value::Text(text)) => Expr::typed(quoted(text)),
            TermKind::Literal(Value::Real(real)) => {
                Expr::new(literal::number(literal::real(real), Level::Append), false)
            }
            TermKind::Literal(value) => {
                Expr::new(literal::number(value.to_string(), Level::Append), false)
            }
            TermKind::Local(local) => scope.values[local].clone(),
            TermKind::Widen(inner) => Expr::new(
                self.apply("fromIntegral @0", &[&self.typed(inner, scope)]),
                false,
            ),
            TermKind::Negate(inner) => {
                let inner = of(inner);
                Expr::new(self.apply("negate @0", &[&inner.code]), inner.is_typed)
            }
            TermKind::Not(inner) => Expr::typed(self.apply("not @0", &[&of(inner).code])),
            TermKind::And(left, right) => {
                Expr::typed(of(left).code.binary("&&", &of(right).code, Level::And))
            }
            TermKind::Or(left, right) => {
                Expr::typed(of(left).code.binary("||", &of(right).code, Level::Or))
            }
            TermKind::Arithmetic(operator, left, right) => {
                self.arithmetic(*operator, left, right, scope)
            }
            TermKind::Compare(comparison, left, right) => {
                Expr::typed(self.compare(*comparison, left, right, scope))
            }
            TermKind::If {
                condition,
                then,
                otherwise,
            } => Expr::choice(&of(condition), &of(then), &of(otherwise)),
            TermKind::Range(low, high) => {
                let (low, high) = (of(low), of(high));
                let text = format!("[{} .. {}]", low.code.above(Level::Choice), high.code);
                Expr::new(Code::atom(text), low.is_typed || high.is_typed)
            }
            TermKind::List(items) => {
                let items: Vec<_> = items.iter().map(of).collect();
                Expr::new(
                    Code::atom(format!("[{}]", commas(items.iter().map(|it| &it.code)))),
                    items.iter().any(|it| it.is_typed),
                )
            }
            TermKind::Comprehension { element, clauses } => {
                self.comprehension(element, clauses, scope)
            }
            TermKind::Index(whole, index) => self.element(whole, index, scope),
            TermKind::Slice {
                of: whole,
                start,
                end,
            } => self.slice(of(whole), [start.as_deref(), end.as_deref()], scope),
            TermKind::Template(pieces) => Expr::typed(self.string(pieces, scope)),
            TermKind::Builtin(builtin, arguments) => {
                self.builtin(*builtin, arguments, term.span, scope)
            }
            TermKind::Helper(helper, arguments) => {
                let mut words = vec![self.names.helper(*helper).to_string()];
                words.extend(arguments.iter().map(|it| of(it).code.at(Level::Atom)));
                Expr::typed(Code::new(words.join(" "), Level::Application))
            }
            TermKind::Matches(text, regex) => {
                let pattern = self.regex(regex.tree(), [true; 2]).unwrap_or_else(|| {
                    let reason = "Haskell's `base` has no regular expressions with boundaries";
                    self.library.refuse(text.span, reason);
                    Code::atom("")
                });
                Expr::typed(self.apply("matches @0 @1", &[&pattern, &of(text).code]))
            }
            TermKind::Current(_) | TermKind::All(_) | TermKind::Merged(_) => {
                unreachable!("the rewrites replace histories")
            }
        }
    }

    fn arithmetic(&self, operator: Arithmetic, left: &Term, right: &Term, scope: &Scope) -> Expr {
        let (a, b) = (self.term(left, scope), self.term(right, scope));
        let (symbol, level) = match (operator, &left.ty) {
            (Arithmetic::Add, Type::List(_)) => ("++", Level::Append),
            (_, Type::Text) => {
                let times = self.narrow(right, scope);
                return Expr::typed(self.apply("concat (replicate @0 @1)", &[&times, &a.code]));
            }
            (Arithmetic::Power, _) => {
                let text = format!(
                    "{} ^ {}",
                    a.code.above(Level::Power),
                    self.annotated(&b, &Type::Int).above(Level::Power)
                );
                return Expr::new(Code::new(text, Level::Power), a.is_typed);
            }
            (Arithmetic::FloorDivide, Type::Real) => {
                return Expr::typed(self.apply("realDiv @0 @1", &[&a.code, &b.code]));
            }
            (Arithmetic::Modulo, Type::Real) => {
                return Expr::typed(self.apply("realMod @0 @1", &[&a.code, &b.code]));
            }
            (Arithmetic::FloorDivide, _) => ("`div`", Level::Product),
            (Arithmetic::Modulo, _) => ("`mod`", Level::Product),
            (Arithmetic::Add | Arithmetic::Subtract, _) => (operator.symbol(), Level::Sum),
            _ => (operator.symbol(), Level::Product),
        };
        Expr::new(
            a.code.binary(symbol, &b.code, level),
            a.is_typed || b.is_typed,
        )
    }

    fn compare(&self, comparison: Comparison, left: &Term, right: &Term, scope: &Scope) -> Code {
        if let Some(bounds) = as_bounds(comparison, left, right) {
            return self.term(&bounds, scope).code;
        }
        let is_equality = matches!(comparison, Comparison::Equal | Comparison::NotEqual);
        if let (TermKind::Arithmetic(Arithmetic::Modulo, number, two), Some(rest @ (0 | 1))) =
            (&left.kind, as_small(right))
            && as_small(two) == Some(2)
            && is_equality
        {
            let is_even = (rest == 0) == (comparison == Comparison::Equal);
            return self.apply(
                if is_even { "even @0" } else { "odd @0" },
                &[&self.typed(number, scope)],
            );
        }
        let b = self.term(right, scope);
        let a = if b.is_typed {
            self.term(left, scope).code
        } else {
            self.typed(left, scope)
        };
        let symbol = match (comparison, &right.ty) {
            (Comparison::In, Type::Text) => return self.apply("isInfixOf @0 @1", &[&a, &b.code]),
            (Comparison::NotIn, Type::Text) => {
                return self.apply("not (isInfixOf @0 @1)", &[&a, &b.code]);
            }
            (Comparison::In, _) => "`elem`",
            (Comparison::NotIn, _) => "`notElem`",
            (Comparison::NotEqual, _) => "/=",
            _ => comparison.symbol(),
        };
        a.binary(symbol, &b.code, Level::Comparison)
    }

    fn comprehension(&self, element: &Term, clauses: &[Clause], scope: &Scope) -> Expr {
        let mut scope = scope.clone();
        let qualifiers = clauses
            .iter()
            .enumerate()
            .map(|(index, clause)| match clause {
                Clause::If(condition) => self.term(condition, &scope).code.text,
                Clause::For(local, items) => {
                    let list = self.annotated(&self.items(items, &scope), &items.ty);
                    let later = clauses[index + 1..]
                        .iter()
                        .map(|(Clause::For(_, term) | Clause::If(term))| term);
                    let is_used = later.chain([element]).any(|term| mentions(term, *local));
                    format!("{} <- {list}", self.pattern(*local, is_used, &mut scope))
                }
            });
        let qualifiers = commas(qualifiers);
        let element = self.term(element, &scope);
        Expr::new(
            Code::atom(format!("[{} | {qualifiers}]", element.code)),
            element.is_typed,
        )
    }

    fn element(&self, whole: &Term, index: &Term, scope: &Scope) -> Expr {
        let (list, place) = (self.term(whole, scope), self.narrow(index, scope));
        let element = match as_small(index) {
            Some(-1) => self.apply("last @0", &[&list.code]),
            _ if self.program.ranges.of(index).is_natural() => {
                let [list, place] = [&list.code, &place].map(|it| it.at(Level::Application));
                Code::new(format!("{list} !! {place}"), Level::Power)
            }
            _ => self.apply("elementAt @0 @1", &[&list.code, &place]),
        };
        match whole.ty == Type::Text {
            true => Expr::new(Code::atom(format!("[{element}]")), list.is_typed),
            false => Expr::new(element, list.is_typed),
        }
    }

    fn slice(&self, whole: Expr, ends: [Option<&Term>; 2], scope: &Scope) -> Expr {
        let is_natural = ends
            .into_iter()
            .flatten()
            .all(|end| self.program.ranges.of(end).is_natural());
        let [start, end] = ends.map(|end| end.map(|end| self.narrow(end, scope)));
        let code = if is_natural {
            let front = end.map_or(whole.code.clone(), |end| {
                self.apply("take @0 @1", &[&end, &whole.code])
            });
            start.map_or(front.clone(), |start| {
                self.apply("drop @0 @1", &[&start, &front])
            })
        } else {
            let start = start.unwrap_or(Code::atom("0"));
            let end = end.unwrap_or(Code::atom("maxBound"));
            self.apply("slice @0 @1 @2", &[&start, &end, &whole.code])
        };
        Expr::new(code, whole.is_typed)
    }

    fn builtin(&self, builtin: Builtin, arguments: &[Term], span: Span, scope: &Scope) -> Expr {
        if let (Builtin::Min | Builtin::Max, [list]) = (builtin, arguments)
            && let TermKind::List(items) = &list.kind
            && let [a, b] = &items[..]
        {
            let (a, b) = (self.term(a, scope), self.term(b, scope));
            return Expr::new(
                self.apply(&format!("{} @0 @1", builtin.name()), &[&a.code, &b.code]),
                a.is_typed || b.is_typed,
            );
        }
        let values: Vec<_> = arguments.iter().map(|it| self.term(it, scope)).collect();
        let form = self.library.form(builtin, arguments, span, &[]);
        let level = match form.template.starts_with('[') {
            true => Level::Atom,
            false => Level::Application,
        };
        let code = self.library.fill_with(form.template, level, |slot| {
            let (argument, value) = (&arguments[slot.index], &values[slot.index]);
            // A value that is looked for in a list settles the type of that list.
            let settles = |(other, value): (&Term, &Expr)| {
                value.is_typed && Some(&other.ty) == argument.ty.element().as_ref()
            };
            match slot.view {
                None => value.code.clone(),
                Some("typed") if arguments.iter().zip(&values).any(settles) => value.code.clone(),
                Some("typed") => self.annotated(value, &argument.ty),
                Some("narrow") => self.narrow(argument, scope),
                Some(view) => unreachable!("Haskell has no view `{view}`"),
            }
        });
        if builtin.is_size() && self.needs.width == IntWidth::Big {
            return Expr::typed(self.apply("toInteger @0", &[&code]));
        }
        let is_typed = match form.gives {
            Gives::Generic => values.iter().any(|value| value.is_typed),
            Gives::Untyped => false,
            Gives::Usual | Gives::Closed | Gives::Character | Gives::Borrowed => true,
        };
        Expr::new(code, is_typed)
    }
}

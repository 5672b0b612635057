//! The types that operators take and give.

use crate::check::Checker;
use crate::check::mismatch::{conversion, described, is_list, widen};
use crate::diagnostic::Span;
use crate::ir::{Arithmetic, Comparison, Term, TermKind, Type};
use crate::syntax::ast::{Expr, Operator, Spanned};

/// The types that the two operands are widened to.
type Operands = (Type, Type);

impl<'a> Checker<'a> {
    pub(super) fn binary(
        &mut self,
        left: &'a Expr,
        operator: Spanned<Operator>,
        right: &'a Expr,
    ) -> Option<(TermKind, Type)> {
        let mut both = |ty: Type, role: &str| {
            let (left, right) = (self.term(left), self.term(right));
            let (left, right) = (left?, right?);
            if ty == Type::Bool && is_half_comparison(&left, &right) {
                let diagnostic = self.mismatch(&right, format!("{role} must be a bool"));
                return self.fail(diagnostic.help(
                    "compare on both sides, as in `x == 1 or x == 2`, or write `x in [1, 2]`",
                ));
            }
            let left = self.fit(left, &ty, role)?;
            Some((Box::new(left), Box::new(self.fit(right, &ty, role)?)))
        };
        Some(match operator.value {
            Operator::Or => both(Type::Bool, "each side of `or`")
                .map(|(a, b)| (TermKind::Or(a, b), Type::Bool))?,
            Operator::And => both(Type::Bool, "each side of `and`")
                .map(|(a, b)| (TermKind::And(a, b), Type::Bool))?,
            Operator::Range => {
                let (low, high) = both(Type::Int, "each end of a range `..`")?;
                (TermKind::Range(low, high), Type::list(Type::Int))
            }
            Operator::Arithmetic(arithmetic) => {
                let (left, right) = (self.term(left), self.term(right));
                self.arithmetic(left?, Spanned::new(operator.span, arithmetic), right?)?
            }
        })
    }

    fn arithmetic(
        &mut self,
        left: Term,
        operator: Spanned<Arithmetic>,
        right: Term,
    ) -> Option<(TermKind, Type)> {
        let rule = |left: &Type, right: &Type| arithmetic_operands(operator.value, left, right);
        let Some((left_type, right_type)) = rule(&left.ty, &right.ty) else {
            let help = self.arithmetic_help(operator.value, &left, &right);
            return self.bad_operands(operator.span, [&left, &right], help, rule);
        };
        let (mut left, mut right) = (widen(left, &left_type), widen(right, &right_type));
        let mut ty = left_type;
        if operator.value == Arithmetic::Multiply && right_type == Type::Text {
            (left, right, ty) = (right, left, right_type);
        }
        Some((
            TermKind::Arithmetic(operator.value, Box::new(left), Box::new(right)),
            ty,
        ))
    }

    fn arithmetic_help(&self, operator: Arithmetic, left: &Term, right: &Term) -> Option<String> {
        let has = |test: fn(&Type) -> bool| test(&left.ty) || test(&right.ty);
        let convert = |term: &Term, ty: &Type| conversion(self.source(term.span), &term.ty, ty);
        let other_than = |test: fn(&Type) -> bool| if test(&left.ty) { right } else { left };
        match operator {
            Arithmetic::Add if has(|ty| *ty == Type::Text) => {
                convert(other_than(|ty| *ty == Type::Text), &Type::Text)
            }
            Arithmetic::Add if has(is_list) => {
                Some("`+` joins two lists of one type; a list of one value is `[v]`".into())
            }
            Arithmetic::Modulo if left.ty == Type::Text => {
                Some("values go into a string through holes, as in `\"Sum: {total}\"`".into())
            }
            Arithmetic::Power if left.ty.is_number() && right.ty == Type::Real => {
                Some("the exponent must be an int; a square root is `sqrt(x)`".into())
            }
            Arithmetic::Multiply if has(is_list) => {
                Some("to repeat or scale, use a comprehension, as in `[2 * v for v in xs]`".into())
            }
            Arithmetic::Add
            | Arithmetic::Subtract
            | Arithmetic::Multiply
            | Arithmetic::Divide
            | Arithmetic::FloorDivide
            | Arithmetic::Modulo
            | Arithmetic::Power => convert(other_than(Type::is_number), &Type::Int),
        }
    }

    pub(super) fn chain(
        &mut self,
        first: &'a Expr,
        links: &'a [(Spanned<Comparison>, Expr)],
    ) -> Option<Term> {
        let terms = self.each(
            [first]
                .into_iter()
                .chain(links.iter().map(|(_, term)| term)),
            Self::term,
        );
        let mut terms = terms?.into_iter().peekable();
        let mut left = terms.next();
        let mut whole: Option<Term> = None;
        for (operator, _) in links {
            let right = terms.next()?;
            let next_left = match terms.peek() {
                Some(_) => Some(self.may_copy(&right).map(|()| right.clone())?),
                None => None,
            };
            let link = self.comparison(left?, *operator, right)?;
            left = next_left;
            whole = Some(match whole {
                None => link,
                Some(before) => {
                    let span = before.span.to(link.span);
                    Term::new(
                        TermKind::And(Box::new(before), Box::new(link)),
                        Type::Bool,
                        span,
                    )
                }
            });
        }
        whole
    }

    fn comparison(
        &mut self,
        left: Term,
        operator: Spanned<Comparison>,
        right: Term,
    ) -> Option<Term> {
        let rule = |left: &Type, right: &Type| comparison_operands(operator.value, left, right);
        let Some((left_type, right_type)) = rule(&left.ty, &right.ty) else {
            let help = match operator.value {
                Comparison::In | Comparison::NotIn => {
                    Some("`in` looks for an element in a list, or for a text in a text".to_string())
                }
                _ if left.ty.join(&right.ty).is_some() => {
                    Some("only numbers and texts have an order".to_string())
                }
                Comparison::Equal
                | Comparison::NotEqual
                | Comparison::Less
                | Comparison::LessOrEqual
                | Comparison::Greater
                | Comparison::GreaterOrEqual => {
                    conversion(self.source(right.span), &right.ty, &left.ty)
                }
            };
            return self.bad_operands(operator.span, [&left, &right], help, rule);
        };
        let span = left.span.to(right.span);
        let (left, right) = (widen(left, &left_type), widen(right, &right_type));
        let kind = TermKind::Compare(operator.value, Box::new(left), Box::new(right));
        Some(Term::new(kind, Type::Bool, span))
    }

    fn bad_operands<T>(
        &mut self,
        operator: Span,
        [left, right]: [&Term; 2],
        help: Option<String>,
        rule: impl Fn(&Type, &Type) -> Option<Operands>,
    ) -> Option<T> {
        let symbol = self.source(operator);
        let message = format!(
            "`{symbol}` does not work on {} and {}",
            described(&left.ty),
            described(&right.ty)
        );
        let mut diagnostic = self
            .clash(operator, message, [left, right])
            .label("the types do not fit this");
        diagnostic.help = help.or_else(|| Some("give both sides the same type".into()));
        // A single value is the likelier intent, so a history is tried first.
        let left_first = matches!(left.kind, TermKind::All(_));
        for on_left in [left_first, !left_first] {
            let hinted = if on_left {
                self.hint_accessor(&mut diagnostic, left, |ty| rule(ty, &right.ty).is_some())
            } else {
                self.hint_accessor(&mut diagnostic, right, |ty| rule(&left.ty, ty).is_some())
            };
            if hinted {
                break;
            }
        }
        self.fail(diagnostic)
    }
}

/// As in `x == 1 or 2`.
fn is_half_comparison(left: &Term, right: &Term) -> bool {
    let compares_such =
        matches!(&left.kind, TermKind::Compare(_, first, _) if first.ty == right.ty);
    compares_such && !right.ty.fits(&Type::Bool)
}

fn arithmetic_operands(operator: Arithmetic, left: &Type, right: &Type) -> Option<Operands> {
    let joined = left.join(right);
    let number = |ty: &Type| ty.join(&Type::Int);
    let ty = match operator {
        Arithmetic::Power => return right.fits(&Type::Int).then_some((number(left)?, Type::Int)),
        Arithmetic::Multiply if *left == Type::Text && right.fits(&Type::Int) => {
            return Some((Type::Text, Type::Int));
        }
        Arithmetic::Multiply if *right == Type::Text && left.fits(&Type::Int) => {
            return Some((Type::Int, Type::Text));
        }
        Arithmetic::Add if matches!(joined, Some(Type::Text | Type::List(_))) => joined?,
        Arithmetic::Divide => joined?.join(&Type::Real)?,
        Arithmetic::Add
        | Arithmetic::Subtract
        | Arithmetic::Multiply
        | Arithmetic::FloorDivide
        | Arithmetic::Modulo => number(&joined?)?,
    };
    Some((ty.clone(), ty))
}

fn comparison_operands(operator: Comparison, left: &Type, right: &Type) -> Option<Operands> {
    let ty = match (operator, right) {
        (Comparison::In | Comparison::NotIn, Type::List(element)) => {
            let element = left.join(element)?;
            return Some((element.clone(), Type::list(element)));
        }
        (Comparison::In | Comparison::NotIn, Type::Nothing) => {
            return Some((left.clone(), Type::list(left.clone())));
        }
        (Comparison::In | Comparison::NotIn, _) => {
            left.join(right).filter(|ty| *ty == Type::Text)?
        }
        (Comparison::Equal | Comparison::NotEqual, _) => left.join(right)?,
        _ => left
            .join(right)
            .filter(|ty| !matches!(ty, Type::Bool | Type::List(_)))?,
    };
    Some((ty.clone(), ty))
}

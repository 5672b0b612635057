//! The mistakes that can be made in one term.

use crate::ir::{
    Arithmetic, Builtin, Comparison, Int, Spec, Statement, StatementKind, Term, TermKind, Type,
    Value, VariableId,
};

/// The built-ins whose first argument can stand in their place, and what leaving one out is called.
#[rustfmt::skip]
pub(super) const SKIPPABLE: [(Builtin, &str); 8] = [
    (Builtin::Abs, "kept the sign of a negative number"),
    (Builtin::Sorted, "did not sort the values"),
    (Builtin::Reversed, "did not reverse the order"),
    (Builtin::Distinct, "counted repeated values each time"),
    (Builtin::Lower, "left capital and small letters as they were typed"),
    (Builtin::Upper, "left capital and small letters as they were typed"),
    (Builtin::Trim, "kept the spaces around a text"),
    (Builtin::Replace, "left out a replacement"),
];

/// A built-in, one that is used in its stead, and what that is called.
#[rustfmt::skip]
const CONFUSABLE: [(Builtin, Builtin, &str); 10] = [
    (Builtin::Min, Builtin::Max, "took the largest value where the smallest is needed"),
    (Builtin::Max, Builtin::Min, "took the smallest value where the largest is needed"),
    (Builtin::Sum, Builtin::Product, "multiplied the values where it should add them"),
    (Builtin::Product, Builtin::Sum, "added the values where it should multiply them"),
    (Builtin::All, Builtin::Any, "tested whether some value fits, where all must"),
    (Builtin::Any, Builtin::All, "tested whether all values fit, where one is enough"),
    (Builtin::Floor, Builtin::Round, "rounded to the nearest where it should round down"),
    (Builtin::Ceil, Builtin::Floor, "rounded down where it should round up"),
    (Builtin::Ceil, Builtin::Round, "rounded to the nearest where it should round up"),
    (Builtin::Round, Builtin::Floor, "rounded down where it should round to the nearest"),
];

struct Slips<'t> {
    term: &'t Term,
    found: Vec<(Term, String)>,
}

/// Each is what stands in the term's place, and what to call that.
pub(super) fn slips(spec: &Spec, term: &Term) -> Vec<(Term, String)> {
    let found = Vec::new();
    let mut slips = Slips { term, found };
    match &term.kind {
        TermKind::Compare(comparison, left, right) => slips.comparison(*comparison, left, right),
        TermKind::Arithmetic(operator, left, right) if term.ty.is_number() => {
            slips.operator(*operator, left, right)
        }
        TermKind::Builtin(builtin, arguments) => slips.builtin(*builtin, arguments),
        TermKind::Literal(Value::Int(int)) => {
            for other in [int + &Int::ONE, int - &Int::ONE] {
                let description = format!("used {other} where {int} is needed");
                slips.add(TermKind::Literal(other.into()), &description);
            }
        }
        TermKind::And(left, right) | TermKind::Or(left, right) => {
            if let TermKind::And(..) = term.kind {
                let slip = "joined two conditions with `or` where `and` is needed";
                slips.add(TermKind::Or(left.clone(), right.clone()), slip);
            } else {
                let slip = "joined two conditions with `and` where `or` is needed";
                slips.add(TermKind::And(left.clone(), right.clone()), slip);
            }
            slips.only(left, "left out the last part of a condition");
            slips.only(right, "left out the first part of a condition");
        }
        TermKind::Not(inner) => slips.only(inner, "tested the opposite of a condition"),
        TermKind::Negate(inner) => slips.only(inner, "left out a minus sign"),
        TermKind::Range(low, high) => {
            let range = |low: &Term, high: &Term| TermKind::Range(boxed(low), boxed(high));
            slips.add(
                range(low, &plus(high, -1)),
                "stopped counting one too early",
            );
            slips.add(range(low, &plus(high, 1)), "counted one too far");
            slips.add(range(&plus(low, 1), high), "started counting one too late");
        }
        TermKind::All(_) | TermKind::Merged(_) => slips.overlooked_values(),
        TermKind::Current(variable) => {
            if is_read_again(spec, *variable) {
                let mut history = like(term, TermKind::All(*variable));
                history.ty = Type::list(history.ty);
                let name = &spec.variables[variable.0].name;
                let slip = format!("kept using the first `{name}` after a new one is read");
                slips.add(TermKind::Index(history.into(), int(term, 0)), &slip);
            }
            if let Type::List(_) = term.ty {
                slips.overlooked_values();
            }
        }
        TermKind::Literal(_)
        | TermKind::Local(_)
        | TermKind::Widen(_)
        | TermKind::Arithmetic(..)
        | TermKind::If { .. }
        | TermKind::List(_)
        | TermKind::Comprehension { .. }
        | TermKind::Index(..)
        | TermKind::Slice { .. }
        | TermKind::Template(_)
        | TermKind::Helper(..)
        | TermKind::Matches(..) => {}
    }
    slips.found
}

/// Whether the variable can get more than one value.
fn is_read_again(spec: &Spec, variable: VariableId) -> bool {
    let reads_it = |statement: &Statement| {
        matches!(&statement.kind, StatementKind::Read(read)
            if read.fields.iter().any(|field| field.variable == variable))
    };
    let mut count = 0;
    Statement::walk(&spec.body, &mut |it| count += usize::from(reads_it(it)));
    count > 1 || !spec.body.iter().any(reads_it)
}

impl Slips<'_> {
    fn add(&mut self, kind: TermKind, description: &str) {
        self.found.push((like(self.term, kind), description.into()));
    }

    /// Puts another term, most often a part of this one, in its place.
    fn only(&mut self, part: &Term, description: &str) {
        self.found.push((part.clone(), description.into()));
    }

    fn comparison(&mut self, comparison: Comparison, left: &Term, right: &Term) {
        use Comparison::{Equal, Greater, GreaterOrEqual, In, Less, LessOrEqual, NotEqual, NotIn};
        let others: &[Comparison] = match comparison {
            In => &[NotIn],
            NotIn => &[In],
            Equal | NotEqual if !left.ty.is_number() => &[comparison.negated()],
            Equal => &[GreaterOrEqual, LessOrEqual, NotEqual],
            NotEqual => &[Less, Greater, Equal],
            Less => &[LessOrEqual, Greater, NotEqual],
            LessOrEqual => &[Less, GreaterOrEqual, Equal],
            Greater => &[GreaterOrEqual, Less, NotEqual],
            GreaterOrEqual => &[Greater, LessOrEqual, Equal],
        };
        for other in others {
            let (used, needed) = (other.symbol(), comparison.symbol());
            let slip = format!("tested `{used}` where `{needed}` is needed");
            self.add(TermKind::Compare(*other, boxed(left), boxed(right)), &slip);
        }
        let minds_case = |it: &Term| {
            it.ty == Type::Text
                && !matches!(
                    it.kind,
                    TermKind::Builtin(Builtin::Lower | Builtin::Upper, _)
                )
        };
        if minds_case(left) && minds_case(right) {
            let lower = |it: &Term| like(it, TermKind::Builtin(Builtin::Lower, vec![it.clone()]));
            let folded = TermKind::Compare(comparison, lower(left).into(), lower(right).into());
            self.add(folded, "took capital and small letters for the same");
        }
    }

    fn operator(&mut self, operator: Arithmetic, left: &Term, right: &Term) {
        use Arithmetic::{Add, Divide, FloorDivide, Modulo, Multiply, Power, Subtract};
        let with = |other| TermKind::Arithmetic(other, boxed(left), boxed(right));
        let call = |builtin| TermKind::Builtin(builtin, vec![left.clone(), right.clone()]);
        match operator {
            Add => {
                self.add(with(Subtract), "subtracted where it should add");
                self.only(left, "left out one part of a sum");
            }
            Subtract => {
                self.add(with(Add), "added where it should subtract");
                let swapped = TermKind::Arithmetic(Subtract, boxed(right), boxed(left));
                self.add(swapped, "subtracted the wrong way round");
                self.only(left, "left out a subtraction");
            }
            Multiply => self.add(with(Add), "added where it should multiply"),
            Divide => {
                let slip = "used whole-number division, which drops the fraction";
                self.add(with(FloorDivide), slip);
            }
            FloorDivide | Modulo | Power if self.term.ty != Type::Int => {}
            FloorDivide => {
                let slip = "rounded a negative quotient toward zero where it should round down";
                self.add(call(Builtin::Quot), slip);
                self.add(with(Modulo), "took the remainder where it should divide");
            }
            Modulo => {
                let slip = "let a remainder take the sign of a negative number";
                self.add(call(Builtin::Rem), slip);
                self.add(
                    with(FloorDivide),
                    "divided where it should take the remainder",
                );
            }
            Power => self.add(
                with(Multiply),
                "multiplied where it should raise to a power",
            ),
        }
    }

    /// A built-in that is named nowhere here has no mistakes of its own.
    fn builtin(&mut self, builtin: Builtin, arguments: &[Term]) {
        let term = self.term;
        for (_, other, slip) in CONFUSABLE.iter().filter(|row| row.0 == builtin) {
            self.add(TermKind::Builtin(*other, arguments.to_vec()), slip);
        }
        for (_, slip) in SKIPPABLE.iter().filter(|row| row.0 == builtin) {
            self.only(&arguments[0], slip);
        }
        match (builtin, arguments) {
            (Builtin::Min | Builtin::Max, [list]) if term.ty.is_number() => {
                let zero = Value::from(0);
                let zero = if term.ty == Type::Real {
                    zero.widened()
                } else {
                    zero
                };
                let both = TermKind::List(vec![term.clone(), like(term, TermKind::Literal(zero))]);
                let wanted = if builtin == Builtin::Min {
                    "smallest"
                } else {
                    "largest"
                };
                let slip = format!("started its search for the {wanted} value from 0");
                self.add(TermKind::Builtin(builtin, vec![like(list, both)]), &slip);
            }
            (Builtin::Len | Builtin::Count | Builtin::Find, _) => {
                self.only(&plus(term, 1), "counted one too many");
                self.only(&plus(term, -1), "counted one too few");
            }
            (Builtin::Quot, [a, b]) => self.add(
                TermKind::Arithmetic(Arithmetic::FloorDivide, boxed(a), boxed(b)),
                "rounded a negative quotient down where it should round toward zero",
            ),
            (Builtin::Rem, [a, b]) => self.add(
                TermKind::Arithmetic(Arithmetic::Modulo, boxed(a), boxed(b)),
                "gave a remainder the sign of the divisor",
            ),
            (Builtin::StartsWith | Builtin::EndsWith, [text, part]) => {
                let equal = TermKind::Compare(Comparison::Equal, boxed(text), boxed(part));
                self.add(
                    equal,
                    "compared the whole text where only one end of it counts",
                );
                let inside = TermKind::Compare(Comparison::In, boxed(part), boxed(text));
                self.add(
                    inside,
                    "searched the whole text where only one end of it counts",
                );
            }
            (Builtin::Split | Builtin::Chars | Builtin::Digits, _) => self.overlooked_values(),
            _ => {}
        }
    }

    /// For a list.
    fn overlooked_values(&mut self) {
        for (start, end, slip) in [
            (None, Some(-1), "ignored the last value"),
            (Some(1), None, "ignored the first value"),
            (Some(-1), None, "remembered only the latest value"),
        ] {
            let [start, end] = [start, end].map(|bound| Some(int(self.term, bound?)));
            let of = boxed(self.term);
            self.add(TermKind::Slice { of, start, end }, slip);
        }
    }
}

/// With the type and the place of the model.
fn like(model: &Term, kind: TermKind) -> Term {
    let mut term = Term::new(kind, model.ty.clone(), model.span);
    term.site = model.site;
    term
}

fn boxed(term: &Term) -> Box<Term> {
    Box::new(term.clone())
}

fn int(place: &Term, value: i64) -> Box<Term> {
    Term::new(TermKind::Literal(value.into()), Type::Int, place.span).into()
}

fn plus(term: &Term, amount: i64) -> Term {
    let sum = TermKind::Arithmetic(Arithmetic::Add, boxed(term), int(term, amount));
    Term::new(sum, Type::Int, term.span)
}

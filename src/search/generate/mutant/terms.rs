//! The mistakes that can be made in one term.

use super::{Change, Mutation};
use crate::ir::{Arithmetic, Builtin, Comparison, Int, Spec, Term, TermKind, Type, Value};

/// Each is what stands in the term's place, and what to call that.
type Slips = Vec<(Term, String)>;

/// The built-ins whose first argument can stand in their place, and what leaving one out is called.
pub(super) const SKIPPABLE: [(Builtin, &str); 8] = [
    (Builtin::Abs, "kept the sign of a negative number"),
    (Builtin::Sorted, "did not sort the values"),
    (Builtin::Reversed, "did not reverse the order"),
    (Builtin::Distinct, "counted repeated values each time"),
    (
        Builtin::Lower,
        "left capital and small letters as they were typed",
    ),
    (
        Builtin::Upper,
        "left capital and small letters as they were typed",
    ),
    (Builtin::Trim, "kept the spaces around a text"),
    (Builtin::Replace, "left out a replacement"),
];

pub(super) fn mutations(spec: &Spec, term: &Term) -> impl Iterator<Item = Mutation> {
    let (site, span) = (term.site, term.span);
    let slips = slips(spec, term).into_iter();
    slips.map(move |(replacement, description)| Mutation {
        change: Change::Term(site, Box::new(replacement)),
        span,
        description,
    })
}

fn slips(spec: &Spec, term: &Term) -> Slips {
    let like = |kind| Term {
        kind,
        ..term.clone()
    };
    match &term.kind {
        TermKind::Compare(comparison, left, right) => comparisons(term, *comparison, left, right),
        TermKind::Arithmetic(operator, left, right) if term.ty.is_number() => {
            operators(term, *operator, left, right)
        }
        TermKind::Builtin(builtin, arguments) => builtins(term, *builtin, arguments),
        TermKind::Literal(Value::Int(int)) => {
            let slip = |other: Int| {
                (
                    like(TermKind::Literal(other.clone().into())),
                    format!("used {other} where {int} is needed"),
                )
            };
            vec![slip(int + &Int::ONE), slip(int - &Int::ONE)]
        }
        TermKind::And(left, right) | TermKind::Or(left, right) => {
            let (other, used, needed) = match term.kind {
                TermKind::And(..) => (TermKind::Or(left.clone(), right.clone()), "or", "and"),
                _ => (TermKind::And(left.clone(), right.clone()), "and", "or"),
            };
            vec![
                (
                    like(other),
                    format!("joined two conditions with `{used}` where `{needed}` is needed"),
                ),
                (
                    (**left).clone(),
                    "left out the last part of a condition".into(),
                ),
                (
                    (**right).clone(),
                    "left out the first part of a condition".into(),
                ),
            ]
        }
        TermKind::Not(inner) => vec![(
            (**inner).clone(),
            "tested the opposite of a condition".into(),
        )],
        TermKind::Negate(inner) => vec![((**inner).clone(), "left out a minus sign".into())],
        TermKind::Range(low, high) => vec![
            (
                like(TermKind::Range(low.clone(), Box::new(plus(high, -1)))),
                "stopped counting one too early".into(),
            ),
            (
                like(TermKind::Range(low.clone(), Box::new(plus(high, 1)))),
                "counted one too far".into(),
            ),
            (
                like(TermKind::Range(Box::new(plus(low, 1)), high.clone())),
                "started counting one too late".into(),
            ),
        ],
        TermKind::All(_) | TermKind::Merged(_) => partial(term),
        TermKind::Current(variable) => {
            let variable_name = &spec.variables[variable.0].name;
            let history = Term {
                kind: TermKind::All(*variable),
                ty: Type::list(term.ty.clone()),
                ..term.clone()
            };
            let first = like(TermKind::Index(Box::new(history), Box::new(int(term, 0))));
            let stale = is_read_again(spec, term).then(|| {
                (
                    first,
                    format!("kept using the first `{variable_name}` after a new one is read"),
                )
            });
            stale
                .into_iter()
                .chain(if matches!(term.ty, Type::List(_)) {
                    partial(term)
                } else {
                    Vec::new()
                })
                .collect()
        }
        _ => Vec::new(),
    }
}

/// Whether the variable of a `Current` can have more than one value.
fn is_read_again(spec: &Spec, term: &Term) -> bool {
    use crate::ir::{Statement, StatementKind};
    let reads_it = |statement: &Statement| match (&statement.kind, &term.kind) {
        (StatementKind::Read(read), TermKind::Current(variable)) => {
            read.fields.iter().any(|field| field.variable == *variable)
        }
        _ => false,
    };
    let mut count = 0;
    Statement::walk(&spec.body, &mut |statement| {
        count += usize::from(reads_it(statement))
    });
    count > 1 || !spec.body.iter().any(reads_it)
}

fn comparisons(term: &Term, comparison: Comparison, left: &Term, right: &Term) -> Slips {
    use Comparison::{Equal, Greater, GreaterOrEqual, In, Less, LessOrEqual, NotEqual, NotIn};
    let compare = |comparison, left, right| Term {
        kind: TermKind::Compare(comparison, Box::new(left), Box::new(right)),
        ..term.clone()
    };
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
    let swap = |other: &Comparison| {
        (
            compare(*other, left.clone(), right.clone()),
            format!(
                "tested `{}` where `{}` is needed",
                other.symbol(),
                comparison.symbol()
            ),
        )
    };
    let mut slips: Slips = others.iter().map(swap).collect();
    let is_folded = |term: &Term| {
        matches!(
            term.kind,
            TermKind::Builtin(Builtin::Lower | Builtin::Upper, _)
        )
    };
    if left.ty == Type::Text && right.ty == Type::Text && !is_folded(left) && !is_folded(right) {
        let lower = |text: &Term| call(Builtin::Lower, vec![text.clone()], text);
        slips.push((
            compare(comparison, lower(left), lower(right)),
            "took capital and small letters for the same".into(),
        ));
    }
    slips
}

fn operators(term: &Term, operator: Arithmetic, left: &Term, right: &Term) -> Slips {
    use Arithmetic::{Add, Divide, FloorDivide, Modulo, Multiply, Power, Subtract};
    let apply = |operator, left: &Term, right: &Term| Term {
        kind: TermKind::Arithmetic(operator, Box::new(left.clone()), Box::new(right.clone())),
        ..term.clone()
    };
    let with = |other, description: &str| (apply(other, left, right), description.to_string());
    let truncating = |builtin, description: &str| {
        (
            call(builtin, vec![left.clone(), right.clone()], term),
            description.to_string(),
        )
    };
    match (operator, &term.ty) {
        (Add, _) => vec![
            with(Subtract, "subtracted where it should add"),
            (left.clone(), "left out one part of a sum".into()),
        ],
        (Subtract, _) => vec![
            with(Add, "added where it should subtract"),
            (
                apply(Subtract, right, left),
                "subtracted the wrong way round".into(),
            ),
            (left.clone(), "left out a subtraction".into()),
        ],
        (Multiply, _) => vec![with(Add, "added where it should multiply")],
        (Divide, _) => vec![with(
            FloorDivide,
            "used whole-number division, which drops the fraction",
        )],
        (FloorDivide, Type::Int) => vec![
            truncating(
                Builtin::Quot,
                "rounded a negative quotient toward zero where it should round down",
            ),
            with(Modulo, "took the remainder where it should divide"),
        ],
        (Modulo, Type::Int) => vec![
            truncating(
                Builtin::Rem,
                "let a remainder take the sign of a negative number",
            ),
            with(FloorDivide, "divided where it should take the remainder"),
        ],
        (Power, Type::Int) => vec![with(
            Multiply,
            "multiplied where it should raise to a power",
        )],
        _ => Vec::new(),
    }
}

fn builtins(term: &Term, builtin: Builtin, arguments: &[Term]) -> Slips {
    let first = &arguments[0];
    let instead = |other, description: &str| {
        (
            call(other, arguments.to_vec(), term),
            description.to_string(),
        )
    };
    let skipped = |description: &str| (first.clone(), description.to_string());
    let binary = |kind: TermKind, description: &str| {
        (
            Term {
                kind,
                ..term.clone()
            },
            description.to_string(),
        )
    };
    let both = || (Box::new(first.clone()), Box::new(arguments[1].clone()));
    match builtin {
        Builtin::Min | Builtin::Max => {
            let (other, found, wanted) = if builtin == Builtin::Min {
                (Builtin::Max, "largest", "smallest")
            } else {
                (Builtin::Min, "smallest", "largest")
            };
            let mut slips = vec![instead(
                other,
                &format!("took the {found} value where the {wanted} is needed"),
            )];
            if term.ty.is_number() {
                let zero = if term.ty == Type::Real {
                    Value::from(0).widened()
                } else {
                    0.into()
                };
                let start = TermKind::List(vec![
                    term.clone(),
                    Term {
                        kind: TermKind::Literal(zero),
                        ..term.clone()
                    },
                ]);
                let start = Term {
                    kind: start,
                    ..first.clone()
                };
                slips.push((
                    call(builtin, vec![start], term),
                    format!("started its search for the {wanted} value from 0"),
                ));
            }
            slips
        }
        Builtin::Sum => vec![instead(
            Builtin::Product,
            "multiplied the values where it should add them",
        )],
        Builtin::Product => vec![instead(
            Builtin::Sum,
            "added the values where it should multiply them",
        )],
        Builtin::Len | Builtin::Count | Builtin::Find => {
            vec![
                (plus(term, 1), "counted one too many".into()),
                (plus(term, -1), "counted one too few".into()),
            ]
        }
        Builtin::All => vec![instead(
            Builtin::Any,
            "tested whether some value fits, where all must",
        )],
        Builtin::Any => vec![instead(
            Builtin::All,
            "tested whether all values fit, where one is enough",
        )],
        Builtin::Floor => vec![instead(
            Builtin::Round,
            "rounded to the nearest where it should round down",
        )],
        Builtin::Ceil => vec![
            instead(Builtin::Floor, "rounded down where it should round up"),
            instead(
                Builtin::Round,
                "rounded to the nearest where it should round up",
            ),
        ],
        Builtin::Round => vec![instead(
            Builtin::Floor,
            "rounded down where it should round to the nearest",
        )],
        Builtin::Quot => vec![binary(
            TermKind::Arithmetic(Arithmetic::FloorDivide, both().0, both().1),
            "rounded a negative quotient down where it should round toward zero",
        )],
        Builtin::Rem => vec![binary(
            TermKind::Arithmetic(Arithmetic::Modulo, both().0, both().1),
            "gave a remainder the sign of the divisor",
        )],
        Builtin::StartsWith | Builtin::EndsWith => vec![
            binary(
                TermKind::Compare(Comparison::Equal, both().0, both().1),
                "compared the whole text where only one end of it counts",
            ),
            binary(
                TermKind::Compare(Comparison::In, both().1, both().0),
                "searched the whole text where only one end of it counts",
            ),
        ],
        Builtin::Split | Builtin::Chars | Builtin::Digits => partial(term),
        _ => SKIPPABLE
            .into_iter()
            .filter(|(skippable, _)| *skippable == builtin)
            .map(|(_, description)| skipped(description))
            .collect(),
    }
}

/// A list with some of its values overlooked.
fn partial(list: &Term) -> Slips {
    let slice = |start: Option<i64>, end: Option<i64>, description: &str| {
        let bound = |bound: Option<i64>| bound.map(|bound| Box::new(int(list, bound)));
        let kind = TermKind::Slice {
            of: Box::new(list.clone()),
            start: bound(start),
            end: bound(end),
        };
        (
            Term {
                kind,
                ..list.clone()
            },
            description.to_string(),
        )
    };
    vec![
        slice(None, Some(-1), "ignored the last value"),
        slice(Some(1), None, "ignored the first value"),
        slice(Some(-1), None, "remembered only the latest value"),
    ]
}

fn int(place: &Term, value: i64) -> Term {
    Term::new(TermKind::Literal(value.into()), Type::Int, place.span)
}

fn plus(term: &Term, amount: i64) -> Term {
    let kind = TermKind::Arithmetic(
        Arithmetic::Add,
        Box::new(term.clone()),
        Box::new(int(term, amount)),
    );
    Term::new(kind, Type::Int, term.span)
}

/// With the type and the place of `like`.
fn call(builtin: Builtin, arguments: Vec<Term>, like: &Term) -> Term {
    Term::new(
        TermKind::Builtin(builtin, arguments),
        like.ty.clone(),
        like.span,
    )
}

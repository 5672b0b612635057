//! Gives each empty list the type that its place asks for, and widens lists element by element.

use crate::emit::form::{Program, Statement};
use crate::ir::{Arithmetic, Clause, Comparison, Interval, Term, TermKind, Type, build};

pub fn settle(program: &mut Program) {
    let mut settled = program.clone();
    let constants = settled.constants.iter_mut().map(|(_, value)| value);
    for term in constants.chain(settled.helpers.values_mut().map(|helper| &mut helper.body)) {
        descend(term, program);
    }
    Statement::walk_mut(&mut settled.body, &mut |statement| {
        for term in statement.terms_mut() {
            descend(term, program);
        }
    });
    program.constants = settled.constants;
    program.helpers = settled.helpers;
    program.body = settled.body;
}

fn descend(term: &mut Term, program: &mut Program) {
    if let (TermKind::Widen(inner), Type::List(_)) = (&mut term.kind, &term.ty) {
        let mut list = build::take(inner);
        convert(&mut list, &term.ty, program);
        *term = list;
        return descend(term, program);
    }
    // Such a term has no value, so it is never evaluated.
    if term.ty == Type::Nothing {
        *term = build::placeholder(&Type::Nothing);
    }
    let wanted = wanted_types(term, program);
    for (index, child) in term.children_mut().into_iter().enumerate() {
        if let Some(ty) = wanted.get(index) {
            convert(child, ty, program);
        }
        descend(child, program);
    }
}

/// For the first so many children.
fn wanted_types(term: &Term, program: &Program) -> Vec<Type> {
    use TermKind::{
        All, Comprehension, Current, Index, Literal, Local, Matches, Merged, Negate, Range, Slice,
        Template, Widen,
    };
    let own = || term.ty.clone();
    let common = |a: &Type, b: &Type| a.join(b).unwrap_or_else(|| a.clone());
    match &term.kind {
        TermKind::If { .. } => vec![Type::Bool, own(), own()],
        TermKind::Not(_) | TermKind::And(..) | TermKind::Or(..) => vec![Type::Bool; 2],
        TermKind::Arithmetic(Arithmetic::Add, ..) => vec![own(), own()],
        TermKind::List(items) => vec![term.ty.element().unwrap_or(Type::Nothing); items.len()],
        TermKind::Compare(Comparison::In | Comparison::NotIn, item, whole) => match &whole.ty {
            Type::List(element) => {
                let element = common(element, &item.ty);
                vec![element.clone(), Type::list(element)]
            }
            Type::Int | Type::Real | Type::Bool | Type::Text | Type::Nothing => vec![Type::Text; 2],
        },
        TermKind::Compare(_, left, right) => vec![common(&left.ty, &right.ty); 2],
        TermKind::Builtin(builtin, arguments) => {
            let types: Vec<_> = arguments.iter().map(|it| it.ty.clone()).collect();
            builtin.resolve(&types).map_or(types, |it| it.parameters)
        }
        TermKind::Helper(helper, _) => (program.helpers[helper].parameters.iter())
            .map(|parameter| program.type_of(*parameter).clone())
            .collect(),
        Literal(_) | Current(_) | All(_) | Merged(_) | Local(_) => Vec::new(),
        Widen(_) | Negate(_) | TermKind::Arithmetic(..) | Range(..) => Vec::new(),
        Comprehension { .. } | Index(..) | Slice { .. } | Template(_) | Matches(..) => Vec::new(),
    }
}

fn convert(term: &mut Term, ty: &Type, program: &mut Program) {
    if term.ty == *ty {
        return;
    }
    match (term.ty.clone(), ty) {
        (Type::Nothing, _) => *term = build::placeholder(ty),
        (Type::Int, Type::Real) => {
            *term = build::term(TermKind::Widen(build::take(term).into()), Type::Real);
        }
        (Type::List(from), Type::List(_)) if *from == Type::Nothing => {
            *term = build::placeholder(ty)
        }
        // Their parts are converted on the way down.
        (Type::List(_), _) if matches!(term.kind, TermKind::List(_)) => term.ty = ty.clone(),
        (Type::List(from), Type::List(to)) => {
            let item = program.bind("value", (*from).clone(), Interval::ALL);
            let mut element = program.local(item);
            convert(&mut element, to, program);
            *term = build::comprehension(element, vec![Clause::For(item, build::take(term))]);
        }
        (Type::Int | Type::Real | Type::Bool | Type::Text | Type::List(_), _) => {}
    }
}

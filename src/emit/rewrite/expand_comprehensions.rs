//! For languages without comprehensions: each becomes a loop before its statement, or, where it
//! is not always evaluated, in a function of its own.

use crate::emit::form::{Block, Change, Program, Statement};
use crate::ir::query::{self, as_local, substituted};
use crate::ir::{Builtin, Clause, Helper, HelperId, LocalId, Term, TermKind, Type, build};

pub fn program(program: &mut Program) {
    // All of them stay listed, so that a new function does not take one for a parameter.
    for index in 0..program.constants.len() {
        let mut value = program.constants[index].1.clone();
        lift(&mut value, program);
        program.constants[index].1 = value;
    }
    let body = std::mem::take(&mut program.body);
    program.body = block(body, program);
    let mut next = HelperId(0);
    while let Some((&id, helper)) = program.helpers.range(next..).next() {
        let (mut body, mut prelude) = (helper.body.clone(), Block::new());
        hoist(&mut body, &mut prelude, program);
        program
            .helpers
            .entry(id)
            .and_modify(|helper| helper.body = body);
        program.preludes.insert(id, prelude);
        next = HelperId(id.0 + 1);
    }
}

/// What a loop makes of the elements of a list.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Fold {
    Collect,
    Sum,
    Product,
    Count,
    Largest,
    Smallest,
    All,
    Any,
}

/// A term that becomes a loop.
struct Reduction {
    fold: Fold,
    list: Term,
}

impl Reduction {
    fn of(term: &Term, program: &Program) -> Option<Self> {
        let is_comprehension = |list: &Term| matches!(list.kind, TermKind::Comprehension { .. });
        let TermKind::Builtin(builtin, arguments) = &term.kind else {
            let fold = is_comprehension(term).then_some(Fold::Collect)?;
            return Some(Self {
                fold,
                list: term.clone(),
            });
        };
        let list = arguments.first()?;
        let is_range = matches!(list.kind, TermKind::Range(..));
        let fold = match (builtin, is_comprehension(list), is_range) {
            (Builtin::Sum, true, _) | (Builtin::Sum, _, true) => Fold::Sum,
            (Builtin::Product, true, _) | (Builtin::Product, _, true) => Fold::Product,
            (Builtin::Max, true, _) if program.has_extremes(&term.ty) => Fold::Largest,
            (Builtin::Min, true, _) if program.has_extremes(&term.ty) => Fold::Smallest,
            (Builtin::Len, true, _) => Fold::Count,
            (Builtin::All, true, _) => Fold::All,
            (Builtin::Any, true, _) => Fold::Any,
            _ => return None,
        };
        let list = list.clone();
        Some(Self { fold, list })
    }

    /// For its result, and for a function that computes it.
    fn names(&self) -> [&'static str; 2] {
        match self.fold {
            Fold::Collect => ["result", "collect"],
            Fold::Sum => ["total", "total_of"],
            Fold::Product => ["product", "product_of"],
            Fold::Count => ["count", "count_of"],
            Fold::Largest => ["largest", "largest_of"],
            Fold::Smallest => ["smallest", "smallest_of"],
            Fold::All => ["all_hold", "holds_for_all"],
            Fold::Any => ["found", "holds_for_some"],
        }
    }

    /// Declares `result`, and works it out.
    fn statements(self, result: LocalId, program: &mut Program) -> Block {
        program.bindings[result.0].mutable = true;
        let ty = program.type_of(result).clone();
        let (element, clauses) =
            if let TermKind::Comprehension { element, clauses } = self.list.kind {
                (*element, clauses)
            } else {
                let item = program.bind("i", Type::Int, program.ranges.of(&self.list));
                (program.local(item), vec![Clause::For(item, self.list)])
            };
        let store = |change| Statement::store(result, change);
        let number = |value: i64| Change::To(build::literal(value.into(), &ty));
        let to = |truth| Change::To(build::truth(truth));
        let settle = |test, truth| Statement::when(test, vec![store(to(truth)), Statement::Break]);
        let empty = Change::To(build::placeholder(&ty));
        let (first, step) = match self.fold {
            Fold::Collect => (empty, store(Change::Append(element))),
            Fold::Sum => (number(0), store(Change::Add(element))),
            Fold::Product => (number(1), store(Change::Multiply(element))),
            Fold::Count => (number(0), store(Change::Add(build::int(1)))),
            Fold::Largest => (Change::ToLowest, store(Change::Raise(element))),
            Fold::Smallest => (Change::ToHighest, store(Change::Lower(element))),
            Fold::All => (to(true), settle(build::not(element), false)),
            Fold::Any => (to(false), settle(element, true)),
        };
        let nest = |inner, clause| match clause {
            Clause::If(condition) => Statement::when(condition, vec![inner]),
            Clause::For(local, items) => Statement::For {
                local,
                items,
                body: vec![inner],
            },
        };
        let declaration = Statement::Store {
            local: result,
            change: first,
            declares: true,
            last_use: false,
        };
        block(
            vec![declaration, clauses.into_iter().rev().fold(step, nest)],
            program,
        )
    }
}

fn block(statements: Block, program: &mut Program) -> Block {
    let mut result = Block::new();
    for mut statement in statements {
        for inner in statement.blocks_mut() {
            *inner = block(std::mem::take(inner), program);
        }
        if let Statement::Store {
            local,
            change: Change::To(value),
            declares: true,
            ..
        } = &statement
            && let Some(reduction) = Reduction::of(value, program)
        {
            result.extend(reduction.statements(*local, program));
            continue;
        }
        let is_read = matches!(statement, Statement::Read(_));
        for term in statement.terms_mut() {
            if is_read {
                lift(term, program);
            } else {
                hoist(term, &mut result, program);
            }
        }
        result.push(statement);
    }
    result
}

/// For a term that is sure to be evaluated after the block.
fn hoist(term: &mut Term, before: &mut Block, program: &mut Program) {
    if let Some(reduction) = Reduction::of(term, program) {
        let result = program.bind(
            reduction.names()[0],
            term.ty.clone(),
            program.ranges.of(term),
        );
        before.extend(reduction.statements(result, program));
        term.kind = TermKind::Local(result);
        return;
    }
    let eager = query::eager_children(term);
    for (index, child) in term.children_mut().into_iter().enumerate() {
        if index >= eager {
            lift(child, program);
        } else {
            hoist(child, before, program);
        }
    }
}

fn lift(subject: &mut Term, program: &mut Program) {
    let Some(reduction) = Reduction::of(subject, program) else {
        return subject
            .children_mut()
            .into_iter()
            .for_each(|child| lift(child, program));
    };
    let mut known: Vec<_> = program.constants.iter().map(|(local, _)| *local).collect();
    let (mut body, mut parameters, mut arguments) = (subject.clone(), Vec::new(), Vec::new());
    subject.walk(&mut |inner| {
        known.extend(query::bound(inner));
        if let Some(local) = as_local(inner).filter(|local| !known.contains(local)) {
            let name = program.binding(local).name.clone();
            let parameter = program.bind(name, inner.ty.clone(), program.ranges.of(inner));
            body = substituted(&body, local, &program.local(parameter));
            known.push(local);
            parameters.push(parameter);
            arguments.push(inner.clone());
        }
    });
    let helper = Helper {
        name: reduction.names()[1].into(),
        parameters,
        body,
    };
    let id = program.add_helper(helper, program.ranges.of(subject));
    subject.kind = TermKind::Helper(id, arguments);
}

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

/// A loop over the elements of a list, and what it makes of them.
struct Pass {
    /// `None` collects them.
    fold: Option<Builtin>,
    list: Term,
}

impl Pass {
    fn of(term: &Term, program: &Program) -> Option<Self> {
        let (fold, list) = match &term.kind {
            TermKind::Comprehension { .. } => (None, term),
            TermKind::Builtin(fold, arguments) => {
                let is_kept = match (fold, &arguments[0].kind) {
                    (Builtin::Sum | Builtin::Product, TermKind::Range(..)) => true,
                    (Builtin::Min | Builtin::Max, TermKind::Comprehension { .. }) => {
                        program.has_extremes(&term.ty)
                    }
                    (
                        Builtin::Sum
                        | Builtin::Product
                        | Builtin::Len
                        | Builtin::All
                        | Builtin::Any,
                        list,
                    ) => {
                        matches!(list, TermKind::Comprehension { .. })
                    }
                    _ => false,
                };
                (Some(*fold).filter(|_| is_kept).map(Some)?, &arguments[0])
            }
            _ => return None,
        };
        let list = list.clone();
        Some(Self { fold, list })
    }

    fn name(&self) -> &'static str {
        match self.fold {
            Some(Builtin::Sum) => "total",
            Some(Builtin::Product) => "product",
            Some(Builtin::Len) => "count",
            Some(Builtin::Max) => "largest",
            Some(Builtin::Min) => "smallest",
            Some(Builtin::All) => "all_hold",
            Some(Builtin::Any) => "found",
            _ => "result",
        }
    }

    /// Declares `result`, and works it out.
    fn statements(self, result: LocalId, program: &mut Program) -> Block {
        program.bindings[result.0].mutable = true;
        let ty = program.binding(result).ty.clone();
        let (element, clauses) = match self.list.kind {
            TermKind::Comprehension { element, clauses } => (*element, clauses),
            _ => {
                let item = program.bind("i", Type::Int, program.ranges.of(&self.list));
                (program.local(item), vec![Clause::For(item, self.list)])
            }
        };
        let store = |change| Statement::store(result, change);
        let number = |value: i64| Change::To(build::literal(value.into(), &ty));
        let settle = |test, truth| {
            Statement::when(
                test,
                vec![store(Change::To(build::truth(truth))), Statement::Break],
            )
        };
        let (first, step) = match self.fold {
            Some(Builtin::Sum) => (number(0), store(Change::Add(element))),
            Some(Builtin::Product) => (number(1), store(Change::Multiply(element))),
            Some(Builtin::Len) => (number(0), store(Change::Add(build::int(1)))),
            Some(Builtin::Max) => (Change::ToLowest, store(Change::Raise(element))),
            Some(Builtin::Min) => (Change::ToHighest, store(Change::Lower(element))),
            Some(Builtin::All) => (
                Change::To(build::truth(true)),
                settle(build::not(element), false),
            ),
            Some(Builtin::Any) => (Change::To(build::truth(false)), settle(element, true)),
            _ => (
                Change::To(build::placeholder(&ty)),
                store(Change::Append(element)),
            ),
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
            && let Some(pass) = Pass::of(value, program)
        {
            result.extend(pass.statements(*local, program));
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
    if let Some(pass) = Pass::of(term, program) {
        let result = program.bind(pass.name(), term.ty.clone(), program.ranges.of(term));
        before.extend(pass.statements(result, program));
        term.kind = TermKind::Local(result);
        return;
    }
    let is_lazy = matches!(
        term.kind,
        TermKind::And(..) | TermKind::Or(..) | TermKind::If { .. }
    );
    for (index, child) in term.children_mut().into_iter().enumerate() {
        if is_lazy && index > 0 {
            lift(child, program);
        } else {
            hoist(child, before, program);
        }
    }
}

fn lift(subject: &mut Term, program: &mut Program) {
    let Some(pass) = Pass::of(subject, program) else {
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
    let name = match pass.fold {
        Some(Builtin::All) => "holds_for_all".into(),
        Some(Builtin::Any) => "holds_for_some".into(),
        None => "collect".into(),
        _ => format!("{}_of", pass.name()),
    };
    let id = program.add_helper(
        Helper {
            name,
            parameters,
            body,
        },
        program.ranges.of(subject),
    );
    subject.kind = TermKind::Helper(id, arguments);
}

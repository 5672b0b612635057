//! From a spec to a first, plain program: one choice is made wherever the spec leaves several.

mod constants;
mod read;
mod write;

use std::collections::BTreeSet;

use super::Refusal;
use super::form::{Binding, Block, Change, Program, Ranges, Statement};
use crate::ir::{
    self, HelperId, IntWidth, LocalId, Spec, StatementKind, Term, TermKind, VariableId, build,
    query,
};

pub fn program(spec: &Spec, width: IntWidth) -> Result<Program, Refusal> {
    refuse_assignments_after_invalid_lines(spec)?;
    let mut spec = spec.clone();
    constants::fold(&mut spec);
    let bindings = spec.locals.iter().map(|local| Binding {
        name: local.name.clone(),
        ty: local.ty.clone(),
        mutable: false,
    });
    let mut program = Program {
        constants: Vec::new(),
        helpers: (0..).map(HelperId).zip(spec.helpers.clone()).collect(),
        preludes: Default::default(),
        body: Vec::new(),
        ints_have_extremes: width != IntWidth::Big,
        junk: spec.options.junk,
        bindings: bindings.collect(),
        ranges: Ranges::new(&spec),
        width,
        inputs_are_small: spec.options.ints == IntWidth::Bits32,
    };
    let latest = spec.variables.iter().enumerate().map(|(index, variable)| {
        let current = build::term(TermKind::Current(VariableId(index)), variable.ty.clone());
        program.bind(
            &variable.name,
            variable.ty.clone(),
            program.ranges.of(&current),
        )
    });
    let mut lowering = Lowering {
        latest: latest.collect(),
        shared: shared_constants(&spec),
        spec: &spec,
        program,
    };
    let mut body = lowering.block(&spec.body, false);
    Statement::walk_terms_mut(&mut body, &mut |term| {
        if let TermKind::Current(variable) = term.kind {
            term.kind = TermKind::Local(lowering.latest[variable.0]);
        }
    });
    Ok(Program {
        body,
        ..lowering.program
    })
}

struct Lowering<'s> {
    spec: &'s Spec,
    program: Program,
    /// The local that holds each variable's latest value.
    latest: Vec<LocalId>,
    shared: BTreeSet<LocalId>,
}

impl Lowering<'_> {
    /// `rejecting` is for the block that follows an invalid line.
    fn block(&mut self, block: &[ir::Statement], rejecting: bool) -> Block {
        (block
            .iter()
            .filter_map(|statement| self.statement(statement, rejecting)))
        .collect()
    }

    fn statement(&mut self, statement: &ir::Statement, rejecting: bool) -> Option<Statement> {
        Some(match &statement.kind {
            StatementKind::Read(read) => Statement::Read(Box::new(self.read(read))),
            StatementKind::Write(write) => return self.write(write, rejecting),
            StatementKind::If {
                condition,
                then,
                otherwise,
            } => Statement::If {
                condition: condition.clone(),
                then: self.block(then, rejecting),
                otherwise: self.block(otherwise, rejecting),
            },
            StatementKind::Loop(body) => Statement::Loop(self.block(body, rejecting)),
            StatementKind::For { local, items, body } => Statement::For {
                local: *local,
                items: items.clone(),
                body: self.block(body, rejecting),
            },
            StatementKind::Assign { local, value } if self.shared.contains(local) => {
                self.program.constants.push((*local, value.clone()));
                return None;
            }
            StatementKind::Assign { local, value } => {
                Statement::store(*local, Change::To(value.clone()))
            }
            StatementKind::Exit => Statement::Break,
            StatementKind::Stop => Statement::Stop,
        })
    }
}

/// The `let`s that stand outside the main program: those that helpers need, and plain data.
fn shared_constants(spec: &Spec) -> BTreeSet<LocalId> {
    let mut shared = BTreeSet::new();
    let share = |value: &Term, shared: &mut BTreeSet<_>| {
        value.walk(&mut |inner| {
            shared.extend(query::as_local(inner).filter(|local| spec.locals[local.0].constant));
        });
    };
    for helper in &spec.helpers {
        share(&helper.body, &mut shared);
    }
    for statement in spec.body.iter().rev() {
        if let StatementKind::Assign { local, value } = &statement.kind
            && !spec.locals[local.0].mutable
            && (shared.contains(local) || query::is_data(value))
        {
            shared.insert(*local);
            share(value, &mut shared);
        }
    }
    shared
}

/// A checked read may become a function of its own, from which no such change would come back.
fn refuse_assignments_after_invalid_lines(spec: &Spec) -> Result<(), Refusal> {
    let mut place = None;
    ir::Statement::walk(&spec.body, &mut |statement| {
        if let StatementKind::Read(read) = &statement.kind
            && let Some(invalid) = &read.invalid
        {
            ir::Statement::walk(&invalid.block, &mut |inner| {
                if matches!(inner.kind, StatementKind::Assign { local, .. } if spec.locals[local.0].mutable)
                {
                    place.get_or_insert(inner.span);
                }
            });
        }
    });
    let reason = "a solution cannot assign to a variable after an invalid line";
    place.map_or(Ok(()), |span| Err(Refusal::new(span, reason)))
}

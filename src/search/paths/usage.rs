//! Finds out how much of a run's memory can still bear on its decisions.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use crate::ir::{
    Builtin, Clause, Comparison, LocalId, Read, Site, Spec, Statement, StatementKind, Term,
    TermKind, Value, VariableId,
};
use crate::search::solve::Forks;
use crate::semantics::Machine;

/// Machines with equal keys allow the same lines, and decide alike on them, from here on.
#[derive(PartialEq, Eq, Hash)]
pub struct Key(Site, Vec<Value>);

pub struct Usage {
    histories: Vec<Needs>,
    /// Whether the order among different variables matters.
    is_merged: bool,
    locals: Vec<bool>,
    reads: FxHashMap<Site, AtRead>,
}

/// What is asked of one history.
#[derive(Clone, Default)]
struct Needs {
    /// So many of the latest values, one by one.
    last: usize,
    /// Of those before them.
    views: BTreeSet<View>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum View {
    /// The result of `len`, `sum`, `product`, `min`, `max` or `sorted`.
    Through(Builtin),
    Members,
    First(usize),
    Whole,
}

struct AtRead {
    /// The locals in scope that matter.
    locals: Vec<LocalId>,
    /// For each history, how many of the latest values matter one by one.
    last: Vec<usize>,
}

impl Usage {
    pub fn of(spec: &Spec, forks: &Forks) -> Self {
        let mut usage = Self::none(spec);
        usage.note_block(&spec.body, forks);
        usage.note_scopes(spec, &spec.body, forks, &mut Vec::new());
        usage
    }

    /// Whether it makes a difference which valid line the read gets.
    pub fn minds_values(&self, read: &Read) -> bool {
        read.fields.iter().any(|field| {
            let needs = &self.histories[field.variable.0];
            needs.last > 0 || (needs.views.iter()).any(|view| *view != View::Through(Builtin::Len))
        })
    }

    /// For a machine that waits at the read.
    pub fn key(&self, machine: &Machine, read: Site) -> Key {
        let (memory, here) = (&machine.memory, &self.reads[&read]);
        let mut parts = Vec::new();
        for (round, items) in machine.loops().filter_map(|(_, progress)| progress) {
            parts.extend([Value::from_count(round), Value::List(items.clone())]);
        }
        parts.extend((here.locals.iter()).filter_map(|local| memory.local(*local).cloned()));
        for (index, (needs, last)) in self.histories.iter().zip(&here.last).enumerate() {
            let history = memory.history(VariableId(index));
            let (before, latest) = history.split_at(history.len().saturating_sub(*last));
            parts.push(Value::from_count(latest.len()));
            parts.extend_from_slice(latest);
            parts.extend(needs.views.iter().map(|view| view.of(before)));
        }
        if self.is_merged {
            parts.extend((memory.order().iter()).map(|variable| Value::from_count(variable.0)));
        }
        Key(read, parts)
    }

    fn none(spec: &Spec) -> Self {
        Self {
            histories: vec![Needs::default(); spec.variables.len()],
            is_merged: false,
            locals: vec![false; spec.locals.len()],
            reads: FxHashMap::default(),
        }
    }

    /// Backwards, so that the uses of a `let` are seen before it is.
    fn note_block(&mut self, block: &[Statement], forks: &Forks) {
        for statement in block.iter().rev() {
            for inner in statement.blocks() {
                self.note_block(inner, forks);
            }
            match &statement.kind {
                StatementKind::Assign { local, value } if self.locals[local.0] => self.note(value),
                StatementKind::Read(read) => {
                    let sets = read.fields.iter().flat_map(|field| field.set.terms());
                    sets.chain(&read.condition).for_each(|term| self.note(term));
                }
                StatementKind::If { condition, .. } => self.note(condition),
                StatementKind::For { items, .. } if forks.follows(statement) => self.note(items),
                _ => {}
            }
        }
    }

    fn note_scopes(
        &mut self,
        spec: &Spec,
        block: &[Statement],
        forks: &Forks,
        scope: &mut Vec<LocalId>,
    ) {
        let outer = scope.len();
        for statement in block {
            match &statement.kind {
                // The name of a `for` needs no place here: its round and its list have one.
                StatementKind::Assign { local, .. } => {
                    let matters = self.locals[local.0] && !spec.locals[local.0].constant;
                    scope.extend(matters.then_some(*local));
                }
                StatementKind::Read(read) => {
                    let last = self.last_at(spec, statement, read, forks);
                    let locals = scope.clone();
                    self.reads.insert(statement.site, AtRead { locals, last });
                }
                _ => {}
            }
            for inner in statement.blocks() {
                self.note_scopes(spec, inner, forks, scope);
            }
        }
        scope.truncate(outer);
    }

    /// A read that cannot be left without a new value pushes the oldest of the latest out.
    fn last_at(
        &self,
        spec: &Spec,
        statement: &Statement,
        read: &Read,
        forks: &Forks,
    ) -> Vec<usize> {
        let mut own = Self::none(spec);
        own.note_block(std::slice::from_ref(statement), forks);
        let mut last: Vec<_> = self.histories.iter().map(|needs| needs.last).collect();
        if !read.exit_on_eof && !read.exit_on_blank {
            for VariableId(index) in read.fields.iter().map(|field| field.variable) {
                let older = self.histories[index].last.saturating_sub(1);
                last[index] = older.max(own.histories[index].last);
            }
        }
        last
    }

    fn note(&mut self, term: &Term) {
        self.note_as(term, View::Whole);
    }

    /// Of the term's value, only this view matters.
    fn note_as(&mut self, term: &Term, view: View) {
        let ignores_order = matches!(view, View::Through(_) | View::Members);
        match &term.kind {
            TermKind::Local(local) => self.locals[local.0] = true,
            TermKind::Current(variable) => self.need(*variable, 1, None),
            TermKind::All(variable) => self.need(*variable, 0, Some(view)),
            TermKind::Merged(variables) => {
                self.is_merged = true;
                (variables.iter()).for_each(|variable| self.need(*variable, 0, Some(View::Whole)));
            }
            TermKind::Compare(Comparison::In | Comparison::NotIn, item, list)
                if list.ty.element().as_ref() == Some(&item.ty) && item.ty != list.ty =>
            {
                self.note(item);
                self.note_as(list, View::Members);
            }
            TermKind::Builtin(builtin, arguments) => {
                let inner = match builtin {
                    Builtin::Len | Builtin::Sum | Builtin::Product => View::Through(*builtin),
                    Builtin::Min | Builtin::Max | Builtin::Sorted => View::Through(*builtin),
                    Builtin::Count => View::Through(Builtin::Sorted),
                    Builtin::All | Builtin::Any => View::Members,
                    Builtin::Distinct if ignores_order => View::Members,
                    _ => View::Whole,
                };
                for (index, argument) in arguments.iter().enumerate() {
                    self.note_as(argument, if index == 0 { inner } else { View::Whole });
                }
            }
            TermKind::Comprehension { element, clauses } if ignores_order => {
                self.note(element);
                for clause in clauses {
                    match (clause, view) {
                        (Clause::For(_, source), View::Members) => self.note_as(source, view),
                        (Clause::For(_, source), _) => {
                            self.note_as(source, View::Through(Builtin::Sorted));
                        }
                        (Clause::If(condition), _) => self.note(condition),
                    }
                }
            }
            _ => match end_of_history(term, view) {
                Some((variable, last, view)) => self.need(variable, last, view),
                None => term
                    .children()
                    .into_iter()
                    .for_each(|child| self.note(child)),
            },
        }
    }

    fn need(&mut self, variable: VariableId, last: usize, view: Option<View>) {
        let needs = &mut self.histories[variable.0];
        needs.last = needs.last.max(last);
        needs.views.extend(view);
    }
}

impl View {
    /// With the values that follow, this gives the same view of the longer history.
    fn of(self, values: &[Value]) -> Value {
        let list = |values: &[Value]| Value::from(values.to_vec());
        match self {
            Self::Through(Builtin::Len) => Value::from_count(values.len()),
            Self::Through(builtin) => {
                let result = builtin.apply(&[list(values)], &crate::ir::Type::Nothing);
                vec![result.unwrap_or_else(|_| list(values))].into()
            }
            Self::Members => BTreeSet::from_iter(values).into_iter().cloned().collect(),
            Self::First(count) => list(&values[..count.min(values.len())]),
            Self::Whole => list(values),
        }
    }
}

/// What `x_A[k]`, `x_A[-k]`, `x_A[-k:]` or `x_A[:-k]` needs, for a literal `k`.
fn end_of_history(term: &Term, view: View) -> Option<(VariableId, usize, Option<View>)> {
    let (of, last, view) = match &term.kind {
        TermKind::Index(of, index) => match literal(index) {
            Some(index) => (of, 0, Some(View::First(index.checked_add(1)?))),
            None => (of, from_end(index)?, None),
        },
        TermKind::Slice { of, start, end } => match (start, end) {
            (Some(start), None) => (of, from_end(start)?, None),
            (None, Some(end)) => (of, from_end(end)?, Some(view)),
            _ => return None,
        },
        _ => return None,
    };
    match of.kind {
        TermKind::All(variable) => Some((variable, last, view)),
        _ => None,
    }
}

fn from_end(term: &Term) -> Option<usize> {
    match &term.kind {
        TermKind::Negate(inner) => literal(inner).filter(|count| *count > 0),
        _ => None,
    }
}

fn literal(term: &Term) -> Option<usize> {
    match &term.kind {
        TermKind::Literal(Value::Int(int)) => usize::try_from(int.to_i64()?).ok(),
        _ => None,
    }
}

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
    /// For each local, whether a decision can depend on it.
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
        // In a loop, an assignment can also matter to a use above it.
        loop {
            let known = usage.locals.clone();
            usage.note_block(&spec.body, forks);
            if known == usage.locals {
                break;
            }
        }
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

    /// Backwards, so that most uses of a local are seen before its assignment.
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
                StatementKind::For { items, body, .. } => {
                    if forks.follows(statement) || self.assigns_what_matters(body) {
                        self.note(items);
                    }
                }
                StatementKind::Assign { .. }
                | StatementKind::Write(_)
                | StatementKind::Loop(_)
                | StatementKind::Exit
                | StatementKind::Stop => {}
            }
        }
    }

    fn assigns_what_matters(&self, block: &[Statement]) -> bool {
        let mut found = false;
        Statement::walk(block, &mut |statement| {
            found |= matches!(statement.kind, StatementKind::Assign { local, .. } if self.locals[local.0]);
        });
        found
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
            // The name of a `for` needs no place in the scope: its round and its list have one.
            if let StatementKind::Assign { local, .. } = &statement.kind {
                let matters = self.locals[local.0] && !spec.locals[local.0].constant;
                scope.extend((matters && !scope.contains(local)).then_some(*local));
            } else if let StatementKind::Read(read) = &statement.kind {
                let last = self.last_at(spec, statement, read, forks);
                let locals = scope.clone();
                self.reads.insert(statement.site, AtRead { locals, last });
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
        own.locals.clone_from(&self.locals);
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
                let inner = View::taken_by(*builtin, ignores_order);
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
            TermKind::Index(..) | TermKind::Slice { .. }
                if let Some((variable, last, view)) = end_of_history(term, view) =>
            {
                self.need(variable, last, view);
            }
            // Besides its arguments, a helper sees only constants.
            TermKind::Helper(..)
            | TermKind::Literal(_)
            | TermKind::Widen(_)
            | TermKind::Negate(_)
            | TermKind::Not(_)
            | TermKind::And(..)
            | TermKind::Or(..)
            | TermKind::Arithmetic(..)
            | TermKind::Compare(..)
            | TermKind::If { .. }
            | TermKind::Range(..)
            | TermKind::List(_)
            | TermKind::Comprehension { .. }
            | TermKind::Index(..)
            | TermKind::Slice { .. }
            | TermKind::Template(_)
            | TermKind::Matches(..) => term.children().into_iter().for_each(|it| self.note(it)),
        }
    }

    fn need(&mut self, variable: VariableId, last: usize, view: Option<View>) {
        let needs = &mut self.histories[variable.0];
        needs.last = needs.last.max(last);
        needs.views.extend(view);
    }
}

impl View {
    /// What a built-in needs of its first argument, where the order of its result may not matter.
    #[expect(clippy::wildcard_enum_match_arm, reason = "the whole is always enough")]
    fn taken_by(builtin: Builtin, ignores_order: bool) -> Self {
        match builtin {
            Builtin::Len | Builtin::Sum | Builtin::Product => Self::Through(builtin),
            Builtin::Min | Builtin::Max | Builtin::Sorted => Self::Through(builtin),
            Builtin::Count => Self::Through(Builtin::Sorted),
            Builtin::All | Builtin::Any => Self::Members,
            Builtin::Distinct if ignores_order => Self::Members,
            _ => Self::Whole,
        }
    }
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
    let [of, bound] = term.children()[..] else {
        return None;
    };
    let TermKind::All(variable) = of.kind else {
        return None;
    };
    let is_from_end = matches!(bound.kind, TermKind::Negate(_));
    let digits = if is_from_end {
        bound.children()[0]
    } else {
        bound
    };
    let TermKind::Literal(Value::Int(k)) = &digits.kind else {
        return None;
    };
    let k = usize::try_from(k.to_i64()?).ok()?;
    match (&term.kind, is_from_end) {
        (TermKind::Index(..), false) => Some((variable, 0, Some(View::First(k.checked_add(1)?)))),
        (TermKind::Slice { start: None, .. }, true) if k > 0 => Some((variable, k, Some(view))),
        (_, true) if k > 0 => Some((variable, k, None)),
        _ => None,
    }
}

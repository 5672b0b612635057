//! Replaces `x_A` and `merged(…)`: by running totals where they will do, and else by a list.

mod summary;

use std::collections::{BTreeMap, BTreeSet};

use summary::{Fold, Summary};

use crate::emit::form::{Block, Change, Program, Statement};
use crate::ir::query::{as_bool, as_history, substituted};
use crate::ir::{LocalId, Term, TermKind, Type, VariableId, build};

pub fn replace(program: &mut Program) {
    let mut sources: BTreeMap<Vec<VariableId>, Term> = BTreeMap::new();
    Statement::walk_terms(&program.body, &mut |term| {
        if let Some(variables) = as_history(term) {
            sources.insert(variables.to_vec(), term.clone());
        }
    });
    let several = sources.len() > 1;
    for (variables, list) in sources.into_iter().rev() {
        let ty = list.ty.element().unwrap_or(Type::Nothing);
        let item = program.bind("value", ty, program.ranges.of(&list));
        let mut history = History {
            latest: latest_locals(&program.body, &variables),
            variables,
            list,
            item,
        };
        // A variable that only dead code reads has no local yet.
        if history.latest.is_empty() {
            history.latest.push(item);
        }
        match history.summaries(program) {
            Some(summaries) => {
                for summary in summaries {
                    history.keep_summary(&summary, several, program);
                }
            }
            None => history.keep_list(program),
        }
    }
}

/// The values read into some variables.
struct History {
    variables: Vec<VariableId>,
    /// The term that lists them.
    list: Term,
    /// The locals with the latest value of each.
    latest: Vec<LocalId>,
    /// Stands for a value just read.
    item: LocalId,
}

impl History {
    fn keep_list(&self, program: &mut Program) {
        let name = match &program.binding(self.latest[0]).name {
            _ if self.variables.len() > 1 => "values".into(),
            name => plural(name),
        };
        let list = program.bind(name, self.list.ty.clone(), program.ranges.of(&self.list));
        Statement::walk_terms_mut(&mut program.body, &mut |term| {
            if as_history(term) == Some(&self.variables) {
                term.kind = TermKind::Local(list);
            }
        });
        self.after_reads(program, &|value| {
            Statement::store(list, Change::Append(value))
        });
        start(program, list, Change::To(build::placeholder(&self.list.ty)));
    }

    fn keep_summary(&self, summary: &Summary, qualify: bool, program: &mut Program) {
        let ty = &summary.term.ty;
        let local = if summary.fold == Fold::Latest {
            self.latest[0]
        } else {
            let plain = summary.fold.name();
            let taken = program.bindings.iter().any(|binding| binding.name == plain);
            let variable = &program.binding(self.latest[0]).name;
            let name = match summary.fold {
                _ if self.variables.len() > 1 || !(qualify || taken) => plain.into(),
                Fold::Count | Fold::Sum | Fold::Product => format!("{variable}_{plain}"),
                Fold::Largest | Fold::Smallest | Fold::Latest | Fold::Previous => {
                    format!("{plain}_{variable}")
                }
            };
            program.bind(name, ty.clone(), program.ranges.of(&summary.term))
        };
        let item = program.local(self.item);
        Statement::walk_terms_mut(&mut program.body, &mut |term| {
            if self
                .summary(term, &item)
                .is_some_and(|found| found.is_like(summary))
            {
                term.kind = TermKind::Local(local);
            }
        });
        let number = |value: i64| Change::To(build::literal(value.into(), ty));
        let (first, change): (_, fn(Term) -> Change) = match summary.fold {
            Fold::Latest => return,
            Fold::Previous => {
                let remember = Statement::store(local, Change::To(program.local(self.latest[0])));
                return self
                    .around_reads(&mut program.body, &|read, _| vec![remember.clone(), read]);
            }
            Fold::Count | Fold::Sum => (number(0), Change::Add),
            Fold::Product => (number(1), Change::Multiply),
            Fold::Largest => (Change::ToLowest, Change::Raise),
            Fold::Smallest => (Change::ToHighest, Change::Lower),
        };
        self.after_reads(program, &|value| {
            let of_value = |term| substituted(term, self.item, &value);
            let update = Statement::store(local, change(of_value(&summary.element)));
            match as_bool(&summary.filter) {
                Some(true) => update,
                _ => Statement::when(of_value(&summary.filter), vec![update]),
            }
        });
        start(program, local, first);
    }

    /// Adds a statement for each value that is read.
    fn after_reads(&self, program: &mut Program, update: &impl Fn(Term) -> Statement) {
        let mut body = std::mem::take(&mut program.body);
        self.around_reads(&mut body, &|read, targets| {
            let updates = targets
                .into_iter()
                .map(|target| update(program.local(target)));
            std::iter::once(read).chain(updates).collect()
        });
        program.body = body;
    }

    /// Puts a block in place of each read of these variables.
    fn around_reads(&self, block: &mut Block, expand: &impl Fn(Statement, Vec<LocalId>) -> Block) {
        for mut statement in std::mem::take(block) {
            for inner in statement.blocks_mut() {
                self.around_reads(inner, expand);
            }
            match targets(&statement, &self.variables) {
                targets if targets.is_empty() => block.push(statement),
                targets => block.extend(expand(statement, targets)),
            }
        }
    }
}

/// The locals that the statement reads these variables into, from left to right.
fn targets(statement: &Statement, variables: &[VariableId]) -> Vec<LocalId> {
    let fields = statement.fields().iter();
    let fields = fields.filter(|field| variables.contains(&field.variable));
    fields.map(|field| field.target).collect()
}

fn latest_locals(body: &[Statement], variables: &[VariableId]) -> Vec<LocalId> {
    let mut locals = BTreeSet::new();
    Statement::walk(body, &mut |statement| {
        locals.extend(targets(statement, variables))
    });
    locals.into_iter().collect()
}

/// Gives a local its first value, as late as can be.
pub fn start(program: &mut Program, local: LocalId, change: Change) {
    let ty = program.type_of(local).clone();
    let body = &mut program.body;
    let Some(mut first) = body.iter().position(|statement| statement.mentions(local)) else {
        return;
    };
    if let Statement::Store {
        local: own, change, ..
    } = &mut body[first]
        && *own == local
        && !change.replaces()
    {
        let value = match change {
            Change::Append(value) => build::term(TermKind::List(vec![build::take(value)]), ty),
            Change::Add(value)
            | Change::Multiply(value)
            | Change::Raise(value)
            | Change::Lower(value) => build::take(value),
            Change::To(_) | Change::ToLowest | Change::ToHighest => return,
        };
        *change = Change::To(value);
    } else {
        // Histories are replaced last to first, so this keeps the spec's order.
        while first > 0 && is_start(&body[first - 1]) {
            first -= 1;
        }
        body.insert(first, Statement::store(local, change));
    }
}

fn is_start(statement: &Statement) -> bool {
    matches!(statement, Statement::Store { change, .. } if change.is_start())
}

fn plural(name: &str) -> String {
    let ends = |endings: &[&str]| endings.iter().any(|ending| name.ends_with(ending));
    if name.len() > 2 && ends(&["ss", "x", "ch", "sh"]) {
        format!("{name}es")
    } else if name.len() > 2 && ends(&["ry", "ty", "ly", "dy"]) {
        format!("{}ies", &name[..name.len() - 1])
    } else if ends(&["lf"]) {
        format!("{}ves", &name[..name.len() - 1])
    } else if ends(&["s", "ed", "id", "en"])
        || ["a", "i"].contains(&name)
        || !name.ends_with(|c: char| c.is_ascii_lowercase())
    {
        format!("{name}_list")
    } else {
        format!("{name}s")
    }
}

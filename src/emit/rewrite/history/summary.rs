//! Recognises the uses of a history that one running value can answer.

use super::{History, targets};
use crate::emit::form::flow::{self, Onward, Question};
use crate::emit::form::{Program, Statement};
use crate::ir::query::{self, as_history, as_local, as_small, same, substituted};
use crate::ir::{Arithmetic, Builtin, Clause, Comparison, Term, TermKind, Type, build};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fold {
    Count,
    Sum,
    Product,
    Largest,
    Smallest,
    /// `x_A[-1]`
    Latest,
    /// `x_A[-2]`
    Previous,
}

/// A fold of `element` over the values that pass `filter`. Both are in terms of [`History::item`].
pub struct Summary {
    pub fold: Fold,
    pub element: Term,
    pub filter: Term,
    /// One of the terms that it answers.
    pub term: Term,
}

impl Fold {
    pub fn name(self) -> &'static str {
        match self {
            Self::Count => "count",
            Self::Sum => "sum",
            Self::Product => "product",
            Self::Largest => "largest",
            Self::Smallest => "smallest",
            Self::Latest => "latest",
            Self::Previous => "previous",
        }
    }
}

impl Summary {
    pub fn is_like(&self, other: &Self) -> bool {
        self.fold == other.fold
            && same(&self.element, &other.element)
            && same(&self.filter, &other.filter)
    }
}

impl History {
    /// What to keep in place of the list, if that answers every use of it.
    pub(super) fn summaries(&self, program: &Program) -> Option<Vec<Summary>> {
        let item = program.local(self.item);
        let mut summaries: Vec<Summary> = Vec::new();
        let mut pending = Vec::new();
        Statement::walk(&program.body, &mut |statement| {
            pending.extend(statement.terms())
        });
        while let Some(term) = pending.pop() {
            match self.summary(term, &item) {
                Some(found) if summaries.iter().any(|known| known.is_like(&found)) => {}
                Some(found) if self.can_keep(&found, program) => summaries.push(found),
                _ if self.is_list(term) => return None,
                _ => pending.extend(term.children()),
            }
        }
        Some(summaries)
    }

    #[expect(clippy::wildcard_enum_match_arm)] // For others, the list is kept.
    pub(super) fn summary(&self, term: &Term, item: &Term) -> Option<Summary> {
        let (fold, list, wanted) = match &term.kind {
            TermKind::Index(list, index) if matches!(list.kind, TermKind::All(_)) => {
                match as_small(index)? {
                    -1 => (Fold::Latest, &**list, None),
                    -2 => (Fold::Previous, &**list, None),
                    _ => return None,
                }
            }
            TermKind::Builtin(builtin, arguments) if term.ty.is_number() => {
                let fold = match builtin {
                    Builtin::Len | Builtin::Count => Fold::Count,
                    Builtin::Sum => Fold::Sum,
                    Builtin::Product => Fold::Product,
                    Builtin::Max => Fold::Largest,
                    Builtin::Min => Fold::Smallest,
                    _ => return None,
                };
                (fold, &arguments[0], arguments.get(1))
            }
            _ => return None,
        };
        let (mut element, mut tests) = self.elements(list, item)?;
        tests.extend(
            wanted.map(|wanted| build::compare(Comparison::Equal, element.clone(), wanted.clone())),
        );
        if fold == Fold::Count {
            element = build::int(1);
        }
        Some(Summary {
            fold,
            element,
            filter: build::all(tests),
            term: term.clone(),
        })
    }

    /// What a list makes of each value of the history, and which values it keeps.
    fn elements(&self, list: &Term, item: &Term) -> Option<(Term, Vec<Term>)> {
        if self.is_list(list) {
            return Some((item.clone(), Vec::new()));
        }
        let TermKind::Comprehension { element, clauses } = &list.kind else {
            return None;
        };
        let (Clause::For(local, items), filters) = clauses.split_first()? else {
            return None;
        };
        if !self.is_list(items) {
            return None;
        }
        let tests = filters.iter().map(|clause| match clause {
            Clause::If(test) => Some(substituted(test, *local, item)),
            Clause::For(..) => None,
        });
        Some((
            substituted(element, *local, item),
            tests.collect::<Option<_>>()?,
        ))
    }

    fn is_list(&self, term: &Term) -> bool {
        as_history(term) == Some(&self.variables)
    }

    /// A running value is worked out at every read, whether or not the spec then asks for it.
    /// So it must be one that cannot fail, or one that the spec is sure to ask for.
    fn can_keep(&self, summary: &Summary, program: &Program) -> bool {
        let is_constant = |local| program.constant(local).is_some();
        let varies = |term: &Term| {
            as_history(term).is_some()
                || as_local(term).is_some_and(|local| local != self.item && !is_constant(local))
        };
        let parts = [&summary.element, &summary.filter];
        if parts.iter().any(|part| query::any(part, &varies)) {
            return false;
        }
        let cannot_overflow = match summary.fold {
            Fold::Previous => return self.reads_are_plain(program),
            Fold::Largest | Fold::Smallest if !program.has_extremes(&summary.term.ty) => {
                return false;
            }
            _ if summary.term.ty == Type::Real => true,
            Fold::Product => false,
            Fold::Sum => {
                program.inputs_are_small
                    || program.ranges.of(&summary.element).magnitude() < 1 << 40
            }
            Fold::Count | Fold::Largest | Fold::Smallest | Fold::Latest => true,
        };
        let is_safe = |part: &&Term| !query::any(part, &|term| may_fail(term, program));
        (cannot_overflow && parts.iter().all(is_safe)) || self.is_always_asked(summary, program)
    }

    /// Whether the old value can be put aside before each read: every read then gives a new
    /// one, and does not itself look at the history.
    fn reads_are_plain(&self, program: &Program) -> bool {
        let mut plain = true;
        Statement::walk(&program.body, &mut |statement| {
            if let Statement::Read(read) = statement
                && !targets(statement, &self.variables).is_empty()
            {
                plain &= !read.may_break();
                Statement::walk_terms(std::slice::from_ref(statement), &mut |term| {
                    plain &= !self.is_list(term);
                });
            }
        });
        plain
    }

    fn is_always_asked(&self, summary: &Summary, program: &Program) -> bool {
        let item = program.local(self.item);
        let question = MayEndWithout(|term: &Term| {
            self.summary(term, &item)
                .is_some_and(|found| found.is_like(summary))
        });
        let mut always = true;
        let onward = Onward {
            next: true,
            after_break: true,
        };
        let mut body = program.body.clone();
        flow::visit(&question, &mut body, onward, &mut |statement, may_end| {
            always &= !may_end || targets(statement, &self.variables).is_empty();
        });
        always
    }
}

/// Can the program end before it has evaluated a term that passes this test?
struct MayEndWithout<F>(F);

impl<F: Fn(&Term) -> bool> Question for MayEndWithout<F> {
    fn at_term(&self, term: &Term) -> Option<bool> {
        if self.0(term) {
            return Some(false);
        }
        let mut certain = term
            .children()
            .into_iter()
            .take(query::eager_children(term));
        certain.find_map(|child| self.at_term(child))
    }

    fn at_end(&self) -> bool {
        true
    }
}

/// Whether this one step may be undefined or overflow, or give a number too large to add up.
fn may_fail(term: &Term, program: &Program) -> bool {
    match &term.kind {
        TermKind::Arithmetic(Arithmetic::FloorDivide | Arithmetic::Modulo, _, divisor) => {
            as_small(divisor).is_none_or(|divisor| divisor <= 0)
        }
        TermKind::Arithmetic(Arithmetic::Add | Arithmetic::Subtract | Arithmetic::Multiply, ..) => {
            term.ty != Type::Real && program.ranges.of(term).magnitude() >= 1 << 40
        }
        TermKind::Builtin(builtin, _) => !builtin.is_total(),
        TermKind::Arithmetic(..) | TermKind::Index(..) | TermKind::Helper(..) => true,
        TermKind::Literal(_) | TermKind::Local(_) | TermKind::Current(_) => false,
        TermKind::Widen(_) | TermKind::Negate(_) | TermKind::Compare(..) => false,
        TermKind::Not(_) | TermKind::And(..) | TermKind::Or(..) | TermKind::If { .. } => false,
        TermKind::All(_) | TermKind::Merged(_) | TermKind::Range(..) | TermKind::List(_) => false,
        TermKind::Comprehension { .. } | TermKind::Slice { .. } => false,
        TermKind::Template(_) | TermKind::Matches(..) => false,
    }
}

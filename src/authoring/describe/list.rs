//! Lists, and texts taken as lists, as plural phrases without an article.

use super::Writer;
use crate::diagnostic::wording::series;
use crate::ir::query::{as_local, as_small, same, unwidened};
use crate::ir::{Arithmetic, Builtin, Clause, LocalId, Term, TermKind, Type, build};

impl Writer<'_> {
    /// With an article, or just the name of a list that has one.
    pub(super) fn the(&self, list: &Term) -> String {
        if let TermKind::Local(_) | TermKind::Current(_) | TermKind::Helper(..) = list.kind
            && list.ty != Type::Text
        {
            self.value(list).text
        } else {
            format!("the {}", self.elements(list))
        }
    }

    /// Such as "in *xs*" and "among the digits of *n*".
    pub(super) fn among(&self, list: &Term) -> String {
        let list = self.the(list);
        format!(
            "{} {list}",
            if list.starts_with("the ") {
                "among"
            } else {
                "in"
            }
        )
    }

    /// Such as "digits of *n*".
    pub(super) fn elements(&self, list: &Term) -> String {
        use TermKind::{
            And, Compare, Current, Helper, If, Index, Literal, Local, Matches, Negate, Not, Or,
            Template,
        };
        let so_far = if self.is_in_loop.get() {
            " read so far"
        } else {
            ""
        };
        let part = |term: &Term| self.value(term).grouped();
        match &list.kind {
            TermKind::Slice { of, start, end } => self.slice(of, start.as_deref(), end.as_deref()),
            _ if list.ty == Type::Text => format!("characters of {}", part(list)),
            TermKind::Widen(inner) => self.elements(inner),
            TermKind::All(variable) => format!("{} values{so_far}", self.variable(*variable)),
            TermKind::Merged(variables) => {
                format!(
                    "{} values{so_far} (in the order of reading)",
                    series(variables.iter().map(|it| self.variable(*it)), "and")
                )
            }
            TermKind::Range(low, high) => {
                format!("whole numbers from {} to {}", part(low), part(high))
            }
            TermKind::List(items) if items.is_empty() => "entries of an empty list".into(),
            TermKind::List(items) => format!("values {}", series(items.iter().map(part), "and")),
            TermKind::Arithmetic(_, first, second) => {
                format!("{}, followed by {}", self.the(first), self.elements(second))
            }
            TermKind::Comprehension { element, clauses } => self.comprehension(element, clauses),
            TermKind::Builtin(Builtin::Reversed, of)
                if let TermKind::Builtin(Builtin::Sorted, inner) = &of[0].kind
                    && inner[0].ty.element() != Some(Type::Text) =>
            {
                format!("{}, from largest to smallest", self.elements(&inner[0]))
            }
            TermKind::Builtin(Builtin::Reversed, of)
                if let TermKind::Range(low, high) = &of[0].kind =>
            {
                format!("whole numbers from {} down to {}", part(high), part(low))
            }
            TermKind::Builtin(builtin, arguments) => match self.worded(*builtin, arguments) {
                Some((plural, _)) => plural,
                None => format!("entries of {}", self.unworded(*builtin, arguments)),
            },
            Literal(_) | Local(_) | Current(_) | Helper(..) | If { .. } | Index(..) => {
                format!("entries of {}", part(list))
            }
            Negate(_) | Not(_) | And(..) | Or(..) | Compare(..) | Template(_) | Matches(..) => {
                unreachable!("these are no lists")
            }
        }
    }

    fn slice(&self, whole: &Term, start: Option<&Term>, end: Option<&Term>) -> String {
        let (all, part) = (self.elements(whole), |term: &Term| {
            self.value(term).grouped()
        });
        let from_end = |term: &Term| {
            if let TermKind::Negate(count) = &term.kind {
                Some((**count).clone())
            } else {
                None
            }
        };
        let few = |count: &Term| {
            if as_small(count) == Some(1) {
                String::new()
            } else {
                format!(" {}", part(count))
            }
        };
        let end = end.filter(|end| !same(end, &build::len(whole.clone())));
        match (start.filter(|start| as_small(start) != Some(0)), end) {
            (None, None) => all,
            (None, Some(end)) => match from_end(end) {
                Some(count) => format!("{all} without the last{}", few(&count)),
                None => format!("first {} {all}", part(end)),
            },
            (Some(start), None) => match from_end(start) {
                Some(count) => format!("last {} of the {all}", part(&count)),
                None => format!("{all} without the first{}", few(start)),
            },
            (Some(start), Some(end)) => {
                self.remark("Positions count from 0.");
                format!(
                    "{all} from position {} up to but not including position {}",
                    part(start),
                    part(end)
                )
            }
        }
    }

    #[expect(clippy::wildcard_enum_match_arm)] // Others have no plural.
    fn comprehension(&self, element: &Term, clauses: &[Clause]) -> String {
        if let Some((local, source)) = self.filtered(clauses) {
            let is_it = |term: &Term| as_local(unwidened(term)) == Some(local);
            let plural = match &element.kind {
                _ if is_it(element) => return source,
                TermKind::Arithmetic(Arithmetic::Multiply, a, b) if is_it(a) && is_it(b) => {
                    Some("squares")
                }
                TermKind::Arithmetic(Arithmetic::Power, a, b)
                    if is_it(a) && as_small(b) == Some(2) =>
                {
                    Some("squares")
                }
                TermKind::Builtin(Builtin::Len, of) if is_it(&of[0]) => Some("lengths"),
                TermKind::Builtin(Builtin::Abs, of) if is_it(&of[0]) => Some("absolute values"),
                TermKind::Builtin(Builtin::Int | Builtin::Real, of) if is_it(&of[0]) => {
                    Some("numeric values")
                }
                _ => None,
            };
            if let Some(plural) = plural {
                return format!("{plural} of the {source}");
            }
        }
        if let [Clause::For(local, _), ..] = clauses
            && as_local(element) == Some(*local)
        {
            let noun = if element.ty.is_number() {
                "numbers"
            } else {
                "values"
            };
            return format!("{noun} {}", self.cases(clauses));
        }
        format!(
            "values of {} for each {}",
            self.value(element).grouped(),
            self.cases(clauses)
        )
    }

    /// The local and such a phrase as "digits of *n* that are even", if the clauses say no more than that.
    pub(super) fn filtered(&self, clauses: &[Clause]) -> Option<(LocalId, String)> {
        let (Clause::For(local, items), filters) = clauses.split_first()? else {
            return None;
        };
        let tests = filters.iter().map(|clause| match clause {
            Clause::If(test) => Some(test.clone()),
            Clause::For(..) => None,
        });
        let (tests, source) = (tests.collect::<Option<Vec<_>>>()?, self.elements(items));
        if tests.is_empty() {
            return Some((*local, source));
        }
        Some((
            *local,
            format!(
                "{source} that {}",
                self.said_of(*local, &build::all(tests))?.plural
            ),
        ))
    }

    /// Such as "*k* from 1 to *n* for which …".
    pub(super) fn cases(&self, clauses: &[Clause]) -> String {
        let words = clauses.iter().enumerate().map(|(index, clause)| {
            let (local, items) = match clause {
                Clause::If(test) => return format!(" for which {}", self.condition(test)),
                Clause::For(local, items) => (self.local(*local), items),
            };
            let lead = if index == 0 { "" } else { " and each " };
            if let TermKind::Range(low, high) = &items.kind {
                format!(
                    "{lead}{local} from {} to {}",
                    self.value(low).grouped(),
                    self.value(high).grouped()
                )
            } else {
                format!("{lead}{local} {}", self.among(items))
            }
        });
        words.collect()
    }
}

//! Turns the sets of a `read` into a way to cut the line, and a test of its values.

use super::Lowering;
use crate::emit::form::{Check, Cut, Field, Read, Role};
use crate::ir::{
    self, Builtin, Clause, Comparison, Length, Set, Term, TermKind, Type, build, query,
};

impl Lowering<'_> {
    pub(super) fn read(&mut self, read: &ir::Read) -> Read {
        let fields = read.fields.iter().map(|field| Field {
            variable: field.variable,
            target: self.latest[field.variable.0],
            role: Role::Assigns,
            candidate: field.local,
            cut: match field.set {
                Set::List { .. } => Cut::Split,
                Set::Word => Cut::Trimmed,
                Set::Line | Set::Regex(_) => Cut::Verbatim,
                Set::OneOf(_) if field.set.ty() == Type::Text => Cut::Verbatim,
                Set::OneOf(_) | Set::Int { .. } | Set::Real { .. } | Set::Bool => Cut::Parsed,
            },
        });
        Read {
            fields: fields.collect(),
            prompt: self.prompt(read),
            breaks_at_end: read.exit_on_eof,
            breaks_at_blank: read.exit_on_blank,
            check: self.check(read),
        }
    }

    fn check(&mut self, read: &ir::Read) -> Option<Check> {
        let invalid = read.invalid.as_ref()?;
        let valid = self.validity(read);
        let always_parses = !self.spec.options.junk
            || matches!(&read.fields[..], [only] if only.set.ty() == Type::Text);
        let takes_any_line = always_parses && query::as_bool(&valid) == Some(true);
        (!takes_any_line).then(|| Check {
            valid,
            rejected: self.block(&invalid.block, true),
            recovery: invalid.recovery,
        })
    }

    /// In the spec's order, since a later test may have no value unless the earlier ones hold.
    fn validity(&mut self, read: &ir::Read) -> Term {
        let mut tests = Vec::new();
        for field in &read.fields {
            tests.extend(self.membership(self.program.local(field.local), &field.set));
        }
        build::all(tests.into_iter().chain(read.condition.clone()))
    }

    fn membership(&mut self, value: Term, set: &Set) -> Vec<Term> {
        match set {
            Set::Int { low, high } | Set::Real { low, high } => within(&value, low, high),
            // Only junk can be more or less than one word.
            Set::Word if self.spec.options.junk => {
                let words = build::call(Builtin::Split, vec![value], Type::list(Type::Text));
                vec![build::compare(
                    Comparison::Equal,
                    build::len(words),
                    build::int(1),
                )]
            }
            Set::Bool | Set::Word | Set::Line => Vec::new(),
            Set::Regex(regex) => {
                vec![build::term(
                    TermKind::Matches(value.into(), regex.clone()),
                    Type::Bool,
                )]
            }
            Set::OneOf(list) => vec![build::compare(Comparison::In, value, list.clone())],
            Set::List { element, length } => {
                let count = build::len(value.clone());
                let mut tests = match length {
                    Length::Exactly(length) => {
                        vec![build::compare(Comparison::Equal, count, length.clone())]
                    }
                    Length::Between { low, high } => within(&count, low, high),
                };
                if !matches!(**element, Set::Word) {
                    tests.extend(self.each_member(value, element));
                }
                tests
            }
        }
    }

    fn each_member(&mut self, list: Term, set: &Set) -> Option<Term> {
        let item = self
            .program
            .bind("value", set.ty(), self.program.ranges.of(&list));
        let tests = self.membership(self.program.local(item), set);
        (!tests.is_empty()).then(|| {
            let verdicts = build::comprehension(build::all(tests), vec![Clause::For(item, list)]);
            build::call(Builtin::All, vec![verdicts], Type::Bool)
        })
    }
}

fn within(value: &Term, low: &Option<Term>, high: &Option<Term>) -> Vec<Term> {
    [
        (Comparison::GreaterOrEqual, low),
        (Comparison::LessOrEqual, high),
    ]
    .into_iter()
    .filter_map(|(side, bound)| Some(build::compare(side, value.clone(), bound.clone()?)))
    .collect()
}

//! Reads for which constants alone show that no line is valid.

use super::Checker;
use crate::diagnostic::{Code, Diagnostic, Fix, Span};
use crate::ir::{Length, Read, Set, Term, Value};

impl Checker<'_> {
    pub(super) fn require_valid_line(&mut self, read: &Read) {
        for field in &read.fields {
            self.require_values(&field.set, field.span);
        }
        if let Some(condition) = &read.condition
            && self.constant(condition) == Some(false.into())
        {
            self.report(
                empty(condition.span, "this is false whatever is typed")
                    .help("make the condition depend on the value that is read"),
            );
        }
    }

    pub(super) fn require_values(&mut self, set: &Set, span: Span) {
        let diagnostic = self.emptiness(set, span);
        self.diagnostics.extend(diagnostic);
    }

    fn emptiness(&mut self, set: &Set, span: Span) -> Option<Diagnostic> {
        match set {
            Set::Int { low, high } | Set::Real { low, high } => {
                self.reversed_bounds(low.as_ref()?, high.as_ref()?)
            }
            Set::OneOf(list) => self.is_empty(list)?.then(|| {
                empty(list.span, "this list is empty").help("give it at least one element")
            }),
            Set::Regex(regex) => {
                let matches_nothing = regex.tree().properties().minimum_len().is_none();
                matches_nothing.then(|| {
                    empty(span, "no text matches this")
                        .help("look for a class that excludes every character")
                })
            }
            Set::List { element, length } => {
                let (low, high) = match length {
                    Length::Exactly(length) => (Some(length), Some(length)),
                    Length::Between { low, high } => (low.as_ref(), high.as_ref()),
                };
                let zero = Value::from(0);
                if let Some(high) =
                    high.filter(|high| self.constant(high).is_some_and(|high| high < zero))
                {
                    return Some(
                        empty(high.span, "no list has a negative length")
                            .help("use a length of 0 or more"),
                    );
                }
                let low = low?;
                let reversed = high.and_then(|high| self.reversed_bounds(low, high));
                reversed.or_else(|| {
                    (self.constant(low)? > zero).then(|| self.emptiness(element, span))?
                })
            }
            Set::Bool | Set::Word | Set::Line => None,
        }
    }

    fn reversed_bounds(&mut self, low: &Term, high: &Term) -> Option<Diagnostic> {
        let (from, to) = (self.constant(low)?, self.constant(high)?);
        (from > to).then(|| {
            let swap =
                Fix::likely(low.span, self.source(high.span)).and(high.span, self.source(low.span));
            empty(
                low.span.to(high.span),
                &format!("nothing is at least {from} and at most {to}"),
            )
            .help("a range runs upwards; put the smaller bound first")
            .fix(swap)
        })
    }
}

fn empty(span: Span, reason: &str) -> Diagnostic {
    Diagnostic::new(Code::EmptySet, span, "no line is valid for this `read`").label(reason)
}

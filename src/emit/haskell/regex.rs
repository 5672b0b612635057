//! Regular expressions, built from a few functions.

use regex_syntax::hir::{Hir, HirKind, Look};

use super::Printer;
use super::text::quoted;
use crate::emit::common::{Code, commas};
use crate::ir::class_ranges;

impl Printer<'_> {
    /// `None` if it looks at what is around a place. `edges` says whether nothing comes before it, and after it.
    pub(super) fn regex(&self, tree: &Hir, edges: [bool; 2]) -> Option<Code> {
        let list = |function: &str, parts: Option<Vec<Code>>| {
            Some(self.apply(&format!("{function} [$0]"), &[&Code::atom(commas(parts?))]))
        };
        match tree.kind() {
            HirKind::Look(Look::Start) if edges[0] => self.regex(&Hir::empty(), edges),
            HirKind::Look(Look::End) if edges[1] => self.regex(&Hir::empty(), edges),
            HirKind::Look(_) => None,
            HirKind::Empty => Some(self.apply("exactly \"\"", &[])),
            HirKind::Literal(bytes) => {
                Some(self.apply("exactly @0", &[&quoted(&String::from_utf8_lossy(&bytes.0))]))
            }
            HirKind::Class(class) => {
                let letter = |it: char| {
                    if it.is_ascii_graphic() && !"'\\".contains(it) {
                        format!("'{it}'")
                    } else {
                        format!("'\\{}'", u32::from(it))
                    }
                };
                let pairs = class_ranges(class, self.needs.foreign_match.is_none()).into_iter();
                let pair = |(low, high)| Code::atom(format!("({}, {})", letter(low), letter(high)));
                list("oneOf", Some(pairs.map(pair).collect()))
            }
            HirKind::Capture(group) => self.regex(&group.sub, edges),
            HirKind::Alternation(choices) => {
                let choices = choices.iter().map(|choice| self.regex(choice, edges));
                list("anyOf", choices.collect())
            }
            HirKind::Concat(parts) => {
                let edges = |index| [edges[0] && index == 0, edges[1] && index + 1 == parts.len()];
                let part = |(index, part)| self.regex(part, edges(index));
                list("inTurn", parts.iter().enumerate().map(part).collect())
            }
            HirKind::Repetition(repetition) => {
                let most = repetition
                    .max
                    .map_or("maxBound".into(), |most| most.to_string());
                let inner = self.regex(&repetition.sub, [false; 2])?;
                Some(self.apply(&format!("repeated {} {most} @0", repetition.min), &[&inner]))
            }
        }
    }
}

//! The task statement for students, in Markdown. It is worded from the core, where an exercise
//! looks the same however it was written, and says nothing of the spec's own notation.

#![deny(clippy::wildcard_enum_match_arm)]

mod call;
mod condition;
mod examples;
mod instruction;
mod list;
mod output;
mod pattern;
mod reading;
mod rules;
mod steps;
mod value;
mod words;

use std::cell::{Cell, RefCell};
use std::collections::BTreeSet;

use self::words::{capitalised, emphasised, spaced};
use crate::ir::{LocalId, Spec, Type, VariableId};
use crate::judge::visible;
use crate::report::markdown::escaped;
use crate::search::generate::{Failure, Findings};

pub fn statement(spec: &Spec, title: &str) -> Result<String, Failure> {
    let findings = Findings::of(spec);
    if let Some(fault) = findings.faults.into_iter().next() {
        return Err(fault);
    }
    let writer = Writer {
        spec,
        is_in_loop: Cell::new(false),
        remarks: RefCell::default(),
    };
    let steps = match instruction::numbered(&writer.steps(&spec.body)) {
        none if none.is_empty() => {
            "Write a console program that ends without reading or printing anything.\n".into()
        }
        steps => format!("Write a console program that does the following.\n\n{steps}"),
    };
    let sections = [
        (format!("# {}", escaped(&visible(title))), steps),
        ("## Definitions".into(), bullets(writer.definitions())),
        ("## Details".into(), bullets(writer.rules())),
        (
            "## Examples".into(),
            examples::transcripts(spec, &findings.runs?),
        ),
    ];
    let sections = sections.into_iter().filter(|(_, text)| !text.is_empty());
    Ok(sections
        .map(|(heading, text)| format!("{heading}\n\n{text}"))
        .collect::<Vec<_>>()
        .join("\n"))
}

/// A heading from a file's name.
pub fn title_of(name: &str) -> String {
    capitalised(&spaced(&name.replace('-', "_")))
}

struct Writer<'s> {
    spec: &'s Spec,
    /// Whether more values may yet be read, so that a history is only that "so far".
    is_in_loop: Cell<bool>,
    /// Conventions that the wording has relied on.
    remarks: RefCell<BTreeSet<String>>,
}

fn bullets(items: Vec<String>) -> String {
    items
        .into_iter()
        .map(|item| format!("- {item}\n"))
        .collect()
}

impl Writer<'_> {
    fn local(&self, local: LocalId) -> String {
        emphasised(&self.spec.locals[local.0].name)
    }

    fn variable(&self, variable: VariableId) -> String {
        emphasised(&self.spec.variables[variable.0].name)
    }

    fn remark(&self, remark: &str) {
        self.remarks.borrow_mut().insert(remark.into());
    }

    fn definitions(&self) -> Vec<String> {
        let definitions = self.spec.helpers.iter().map(|helper| {
            let parameters: Vec<_> = helper
                .parameters
                .iter()
                .map(|local| self.local(*local))
                .collect();
            let call = format!("{}({})", emphasised(&helper.name), parameters.join(", "));
            if helper.body.ty == Type::Bool {
                format!("{call} holds if {}.", self.condition(&helper.body))
            } else {
                format!("{call} is {}.", self.value(&helper.body).text)
            }
        });
        definitions.collect()
    }
}

#[cfg(test)]
mod tests;

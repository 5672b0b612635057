//! Calls of built-ins, in the words of their rows.

use super::Writer;
use super::words::emphasised;
use crate::ir::{Builtin, Gives, Slot, Target, Term};

impl Writer<'_> {
    /// The row's English, if it has any, and whether that is closed.
    pub(super) fn worded(&self, builtin: Builtin, arguments: &[Term]) -> Option<(String, bool)> {
        let form = builtin.form(Target::English, arguments, &[])?;
        if let Some(remark) = builtin.form(Target::Remark, arguments, &[]) {
            self.remark(remark.template);
        }
        let text = Slot::fill(form.template, |slot| {
            let argument = &arguments[slot.index];
            match slot.view {
                None if slot.is_bracketed => self.operand(argument),
                None => self.value(argument).text,
                Some("grouped") => self.value(argument).grouped(),
                Some("items") => self.elements(argument),
                Some("the") => self.the(argument),
                Some("noun") => self.operand(argument).trim_start_matches("a ").into(),
                Some(view) => unreachable!("English has no view `{view}`"),
            }
        });
        Some((text, form.gives == Gives::Closed))
    }

    /// For a built-in without English: the call itself, with its doc among the remarks.
    pub(super) fn unworded(&self, builtin: Builtin, arguments: &[Term]) -> String {
        self.remark(&format!(
            "{}: {}",
            emphasised(builtin.name()),
            builtin.doc()
        ));
        self.call(builtin.name(), arguments)
    }

    pub(super) fn call(&self, name: &str, arguments: &[Term]) -> String {
        let arguments: Vec<_> = arguments.iter().map(|it| self.value(it).text).collect();
        format!("{}({})", emphasised(name), arguments.join(", "))
    }
}

//! What holds throughout: the promises about input, and how output is compared.

use super::Writer;
use crate::ir::{Case, IntWidth, Prompts, Spaces, Statement, StatementKind, Type};

impl Writer<'_> {
    /// To be called last, since the other parts add remarks.
    pub(super) fn rules(&self) -> Vec<String> {
        let (options, mut reads) = (&self.spec.options, Vec::new());
        Statement::walk(&self.spec.body, &mut |statement| {
            if let StatementKind::Read(read) = &statement.kind {
                reads.push(read);
            }
        });
        let mut has_ints = false;
        self.spec
            .walk_terms(&mut |term| has_ints |= term.ty == Type::Int);
        let input = match (
            reads.iter().any(|read| read.invalid.is_some()),
            options.junk,
        ) {
            _ if reads.is_empty() => "",
            (false, _) => "The input is always as described, so you need not check it.",
            (true, false) => {
                "Check the input only where a step says so. An invalid line still has the right kind and number of values, and does not count as read."
            }
            (true, true) => {
                "Check the input only where a step says so. An invalid line may be anything, such as a word in place of a number, and does not count as read."
            }
        };
        let prompts = match options.prompts {
            Prompts::None => {
                "Print nothing but what is described: no other prompts, and no greeting."
            }
            Prompts::Line => {
                "Where no prompt is given, you may show one line of your own before you read. Print nothing else."
            }
            Prompts::Any => {
                "Where no prompt is given, you may show any text of your own before you read. Print nothing else."
            }
        };
        let order = match options.interactive {
            _ if reads.is_empty() => "",
            true => "Keep to the order of the steps: read each line only when it is due.",
            false => {
                "All input is there from the start, and only your output as a whole is checked."
            }
        };
        let spaces = match options.spaces {
            Spaces::Trim => "Spaces at the end of a line, and empty lines, are ignored.",
            Spaces::Collapse => "Indentation, the width of gaps and empty lines are ignored.",
            Spaces::Exact => "Every space and line break counts.",
        };
        let case = if options.case == Case::Ignore {
            " Capital and small letters count as the same."
        } else {
            ""
        };
        let ints = match options.ints {
            IntWidth::Bits64 if has_ints => "Whole numbers can need 64 bits.",
            IntWidth::Big if has_ints => "Whole numbers can be larger than 64 bits allow.",
            IntWidth::Bits32 | IntWidth::Bits64 | IntWidth::Big => "",
        };
        let output = format!("Each thing to print goes on a line of its own. {spaces}{case}");
        let rules = [input, prompts, order, &output, ints].map(String::from);
        let rules = rules.into_iter().filter(|rule| !rule.is_empty());
        rules.chain(self.remarks.take()).collect()
    }
}

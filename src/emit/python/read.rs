//! Reading a line in Python.

use super::Printer;
use super::statement::suite;
use crate::emit::common::{Code, Lines, commas};
use crate::emit::form::{Cut, Field, Read};
use crate::ir::query::as_bool;
use crate::ir::{Recovery, Type, build};

impl Printer<'_> {
    pub(super) fn read(&self, read: &Read) -> Lines {
        let input = Code::atom(match &read.prompt[..] {
            [] => "input()".into(),
            prompt => format!("input({})", self.string(prompt, false)),
        });
        let line = self.names.spare(&["line", "entry"]);
        let is_retried = read.is_retried();
        let mut fetch = vec![format!("{line} = {input}")];
        if read.breaks_at_end {
            let mut on_end = Lines::from_iter(is_retried.then(|| format!("{line} = None")));
            on_end.push("break".into());
            fetch = [suite("try:", fetch), suite("except EOFError:", on_end)].concat();
        }
        if read.breaks_at_blank {
            fetch.extend(suite(format!("if {line} == \"\":"), vec!["break".into()]));
        }
        let (mut lines, mut parse) = if read.may_break() {
            (fetch, self.parse(read, &Code::atom(&line)))
        } else {
            (Lines::new(), self.parse(read, &input))
        };
        if lines.is_empty() && parse.is_empty() {
            parse.push(input.text);
        }
        let Some(check) = &read.check else {
            return [lines, parse].concat();
        };

        let guarded = |attempt, on_error: String| {
            let handler = suite("except ValueError:", vec![on_error]);
            [suite("try:", attempt), handler].concat()
        };
        let mut rejected = self.block(&check.rejected, false);
        if check.recovery == Recovery::Retry {
            let leave = vec!["break".into()];
            parse.extend(match as_bool(&check.valid) {
                Some(true) => leave,
                _ => suite(format!("if {}:", self.term(&check.valid)), leave),
            });
            lines.extend(if self.may_be_malformed(read) {
                guarded(parse, "pass".into())
            } else {
                parse
            });
            lines = suite("while True:", [lines, rejected].concat());
            if read.may_break() {
                let test = if read.breaks_at_blank {
                    format!("not {line}")
                } else {
                    format!("{line} is None")
                };
                lines.extend(suite(format!("if {test}:"), vec!["break".into()]));
            }
        } else {
            let mut is_invalid = self.term(&build::not(check.valid.clone())).text;
            if self.may_be_malformed(read) {
                let valid = self.names.spare(&["valid", "is_valid"]);
                parse.push(format!("{valid} = {}", self.term(&check.valid)));
                parse = guarded(parse, format!("{valid} = False"));
                is_invalid = format!("not {valid}");
            }
            rejected.push(self.stop());
            lines.extend([parse, suite(format!("if {is_invalid}:"), rejected)].concat());
        }
        lines.into_iter().chain(self.names.copies(read)).collect()
    }

    fn may_be_malformed(&self, read: &Read) -> bool {
        self.program.junk && read.fields.iter().any(|field| self.parser(field).is_some())
    }

    /// The function that makes a field's value, or each of its elements, of a text.
    fn parser(&self, field: &Field) -> Option<&'static str> {
        match self.program.parsed_type(field) {
            Type::Int => Some("int"),
            Type::Real => Some("float"),
            Type::Bool => Some("parse_bool"),
            Type::Text | Type::List(_) | Type::Nothing => None,
        }
    }

    fn parse(&self, read: &Read, line: &Code) -> Lines {
        let is_safe = read.check.is_none() || !self.program.junk;
        // Only parsing shows junk, so it is done even for a value that nothing uses.
        let name = |field: &Field| match read.holder(field) {
            Some(local) => Some(self.names.local(local)),
            None => (!is_safe && self.parser(field).is_some()).then_some("_"),
        };
        let value = |field: &Field, text: &Code| match (field.cut, self.parser(field)) {
            (Cut::Split, None) => format!("{text}.split()"),
            (Cut::Split, Some(parser)) => format!(
                "[{}(word) for word in {text}.split()]",
                self.library.using(parser)
            ),
            (_, Some("parse_bool")) if is_safe => format!("{text}.strip() == \"true\""),
            (_, Some(parser)) => format!("{}({text})", self.library.using(parser)),
            (Cut::Trimmed, None) => format!("{text}.strip()"),
            (_, None) => text.text.clone(),
        };
        let first = &read.fields[0];
        let is_like_first = |field: &Field| {
            matches!(field.cut, Cut::Parsed | Cut::Trimmed)
                && self.parser(field) == self.parser(first)
        };
        if read.fields.iter().all(|field| name(field).is_none()) {
            return Lines::new();
        } else if let ([only], Some(name)) = (&read.fields[..], name(first)) {
            return vec![format!("{name} = {}", value(only, line))];
        } else if read.fields.iter().all(is_like_first) && (is_safe || self.parser(first).is_some())
        {
            let names = commas(read.fields.iter().map(|it| name(it).unwrap_or("_")));
            let words = format!("{line}.split()");
            let values = self
                .parser(first)
                .map(|parser| format!("map({}, {words})", self.library.using(parser)));
            return vec![format!("{names} = {}", values.unwrap_or(words))];
        }
        let parts = self.names.spare(&["parts", "pieces"]);
        let count = read.fields.len();
        let is_all_words =
            is_safe && matches!(read.fields[count - 1].cut, Cut::Parsed | Cut::Trimmed);
        let split = match is_all_words {
            true => format!("{parts} = {line}.split()"),
            false => format!(
                "{parts} = {}({line}, {count})",
                self.library.using("split_line")
            ),
        };
        let fields = read.fields.iter().enumerate().filter_map(|(index, field)| {
            let (name, part) = (name(field)?, Code::atom(format!("{parts}[{index}]")));
            let is_bare = field.cut == Cut::Trimmed && (is_all_words || index + 1 < count);
            Some(match is_bare {
                true => format!("{name} = {part}"),
                false => format!("{name} = {}", value(field, &part)),
            })
        });
        [split].into_iter().chain(fields).collect()
    }
}

//! What a line of input holds, and what happens if it does not.

use super::instruction::Instruction;
use super::words::literally;
use super::{Writer, pattern};
use crate::diagnostic::wording::series;
use crate::ir::query::{as_small, as_text};
use crate::ir::{Length, Read, Recovery, Set, Term, TermKind};

/// What makes a read leave its loop, if anything does.
pub fn ends(read: &Read, [blank, eof]: [&str; 2]) -> Option<String> {
    match (read.exit_on_blank, read.exit_on_eof) {
        (true, true) => Some(format!("{blank} or {eof}")),
        (true, false) => Some(blank.into()),
        (false, true) => Some(eof.into()),
        (false, false) => None,
    }
}

impl Writer<'_> {
    pub(super) fn read(&self, read: &Read) -> Vec<Instruction> {
        let (before, after) = match self.prompt(read) {
            Some((prompt, false)) => (format!("show {prompt} and "), String::new()),
            Some((prompt, true)) => (String::new(), format!(". You may show {prompt} first")),
            None => Default::default(),
        };
        let mut steps = vec![Instruction::new(format!(
            "{before}read a line with {}{}{after}",
            self.contents(read),
            self.promise(read)
        ))];
        if let Some(ends) = ends(read, ["the line is empty", "the input has ended"]) {
            steps[0].text += &format!(". If {ends} instead, stop repeating");
        }
        steps.extend(self.rejection(read, "the line"));
        steps
    }

    /// For a loop that does nothing else.
    pub(super) fn read_many(&self, read: &Read, lines: &str, until: &str) -> Vec<Instruction> {
        let prompt = self
            .prompt(read)
            .map_or(String::new(), |(prompt, is_optional)| {
                format!(
                    ". {} {prompt} before each",
                    if is_optional { "You may show" } else { "Show" }
                )
            });
        let text = format!(
            "read {lines}, each with {}{until}{}{prompt}",
            self.contents(read),
            self.promise(read)
        );
        [Instruction::new(text)]
            .into_iter()
            .chain(self.rejection(read, "one of these lines"))
            .collect()
    }

    fn contents(&self, read: &Read) -> String {
        // Names that share a set share its place in the text.
        let groups = read.fields.chunk_by(|a, b| a.span == b.span).map(|fields| {
            let names = series(
                fields.iter().map(|field| self.variable(field.variable)),
                "and",
            );
            match fields {
                [only] => self.member(&only.set, &names),
                _ => format!("{names} ({})", self.members(&fields[0].set)),
            }
        });
        let has_several = read.fields.len() > 1 || matches!(read.fields[0].set, Set::List { .. });
        series(groups, "and")
            + if has_several {
                ", separated by spaces"
            } else {
                ""
            }
    }

    fn promise(&self, read: &Read) -> String {
        let outer = self.is_in_loop.replace(true);
        let text = read.condition.as_ref().map_or(String::new(), |condition| {
            let lead = if read.invalid.is_some() {
                "It is valid only if"
            } else {
                "You may assume that"
            };
            format!(". {lead} {}", self.condition(condition))
        });
        self.is_in_loop.set(outer);
        text
    }

    fn rejection(&self, read: &Read, line: &str) -> Option<Instruction> {
        let invalid = read.invalid.as_ref()?;
        let mut steps = self.steps(&invalid.block);
        steps.push(Instruction::new(match invalid.recovery {
            Recovery::Retry if read.prompt.as_ref().is_some_and(|it| !it.optional) => "ask again",
            Recovery::Retry => "read another in its place",
            Recovery::Abort => "end the program",
        }));
        Some(Instruction::led(&format!("if {line} is not valid"), steps))
    }

    /// Such as "a whole number *n* from 1 to 9".
    fn member(&self, set: &Set, name: &str) -> String {
        match set {
            Set::Int { low, high } => format!("a whole number {name}{}", self.bounds(low, high)),
            Set::Real { low, high } => format!("a decimal number {name}{}", self.bounds(low, high)),
            Set::Bool => format!("{name} (`true` or `false`)"),
            Set::Word => format!("a word {name}"),
            Set::Line => format!("any text {name}"),
            Set::Regex(regex) => format!("a text {name} ({})", pattern::described(regex)),
            Set::OneOf(list) => format!("{name} ({})", self.choices(list)),
            Set::List { element, length } => {
                let count = match length {
                    Length::Exactly(count) => self.value(count).grouped() + " ",
                    Length::Between {
                        low: Some(low),
                        high: None,
                    } if as_small(low) == Some(1) => "one or more ".into(),
                    Length::Between { low, high } => match [low, high]
                        .map(|end| end.as_ref().map(|it| self.value(it).grouped()))
                    {
                        [Some(low), Some(high)] => format!("{low} to {high} "),
                        [Some(low), None] => format!("at least {low} "),
                        [None, Some(high)] => format!("up to {high} "),
                        [None, None] => String::new(),
                    },
                };
                format!("a list {name} of {count}{}", self.members(element))
            }
        }
    }

    fn members(&self, set: &Set) -> String {
        match set {
            Set::Int { low, high } => format!("whole numbers{}", self.bounds(low, high)),
            Set::Real { low, high } => format!("decimal numbers{}", self.bounds(low, high)),
            Set::Bool => "words (each `true` or `false`)".into(),
            Set::Regex(regex) => format!("words (each {})", pattern::described(regex)),
            Set::OneOf(list) => format!("values (each {})", self.choices(list)),
            Set::Word | Set::Line | Set::List { .. } => "words".into(),
        }
    }

    fn bounds(&self, low: &Option<Term>, high: &Option<Term>) -> String {
        match [low, high].map(|end| end.as_ref().map(|it| self.value(it).grouped())) {
            [Some(low), Some(high)] => format!(" from {low} to {high}"),
            [Some(low), None] => format!(" of at least {low}"),
            [None, Some(high)] => format!(" of at most {high}"),
            [None, None] => String::new(),
        }
    }

    /// Such as "`put` or `take`".
    pub(super) fn choices(&self, list: &Term) -> String {
        if let TermKind::List(items) = &list.kind
            && !items.is_empty()
        {
            series(
                items.iter().map(|item| {
                    as_text(item).map_or_else(|| self.value(item).grouped(), literally)
                }),
                "or",
            )
        } else {
            format!("one of {}", self.the(list))
        }
    }
}

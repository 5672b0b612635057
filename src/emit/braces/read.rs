//! Reading a line, with its checks and ways out.

use super::{Operation, Printer, braced};
use crate::emit::common::{Code, Level, Lines};
use crate::emit::form::{Check, Field, Read, Role};
use crate::ir::query::as_bool;
use crate::ir::{Recovery, Type, build};

/// The statements that fetch a line, and the text of each field.
struct Fetched {
    lines: Lines,
    texts: Vec<Code>,
}

fn leave_if(test: &Code) -> Lines {
    braced(format!("if ({test})"), vec!["break;".into()])
}

impl Printer<'_> {
    pub(super) fn read(&self, read: &Read) -> Lines {
        let Some(check) = &read.check else {
            let Fetched { lines, texts } = self.fetch(read, None);
            let parsed = self.parse(read, &texts, |field| field.role == Role::Declares);
            return [lines, parsed].concat();
        };
        // What must outlive the attempt is declared before it.
        let is_new =
            |field: &&Field| field.role != Role::Assigns || field.candidate != field.target;
        let own: Vec<_> = read.fields.iter().filter(is_new).collect();
        let mut lines = match check.recovery {
            Recovery::Retry => self.retried(read, check, &own),
            Recovery::Abort => self.aborted(read, check, &own),
        };
        lines.extend(self.names.copies(read).map(|copy| copy + ";"));
        lines
    }

    /// With `has_value`, for where a compiler cannot see that one will have been read.
    fn declare(&self, read: &Read, fields: &[&Field], has_value: bool) -> Lines {
        let locals = fields.iter().filter_map(|field| read.holder(field));
        let declaration = |local| {
            let placeholder = build::placeholder(self.program.type_of(local));
            match has_value {
                true => format!(
                    "{} = {};",
                    self.declared(local),
                    self.assigned(&placeholder)
                ),
                false => format!("{};", self.declared(local)),
            }
        };
        locals.map(declaration).collect()
    }

    fn retried(&self, read: &Read, check: &Check, own: &[&Field]) -> Lines {
        let mut lines = self.declare(read, own, read.may_break());
        let line = read.may_break().then(|| Code::atom(self.temporary("line")));
        lines.extend(
            line.iter()
                .map(|line| format!("{};", self.declaration(&Type::Text, &line.text))),
        );
        lines.extend(self.forever(self.scoped(|| {
            let Fetched { lines, texts } = self.fetch(read, line.as_ref());
            let mut attempt = self.parse(read, &texts, |_| false);
            attempt.extend(match as_bool(&check.valid) {
                Some(true) if self.guard(read, &texts).is_some() => vec!["break;".into()],
                _ => leave_if(&self.value(&check.valid)),
            });
            if let Some(guard) = self.guard(read, &texts) {
                attempt = braced(format!("if ({guard})"), attempt);
            }
            [lines, attempt, self.block(&check.rejected, false)].concat()
        })));
        lines.extend(
            line.iter()
                .flat_map(|line| leave_if(&self.is_over(read, line))),
        );
        lines
    }

    fn aborted(&self, read: &Read, check: &Check, own: &[&Field]) -> Lines {
        let Fetched { mut lines, texts } = self.fetch(read, None);
        let reject = |test: String| {
            braced(
                format!("if ({test})"),
                [self.block(&check.rejected, false), vec![self.stop()]].concat(),
            )
        };
        if let Some(guard) = self.guard(read, &texts) {
            lines.extend(reject(guard.prefixed("!").text));
        }
        lines.extend(self.parse(read, &texts, |field| {
            own.iter().any(|it| it.candidate == field.candidate)
        }));
        if as_bool(&check.valid) != Some(true) {
            lines.extend(reject(self.value(&build::not(check.valid.clone())).text));
        }
        lines
    }

    /// `declared` is a variable for the line, if there is one already.
    fn fetch(&self, read: &Read, declared: Option<&Code>) -> Fetched {
        let mut lines = match &read.prompt[..] {
            [] => Lines::new(),
            prompt => self.dialect.print(self, prompt, true),
        };
        let operation = match read.breaks_at_end {
            true => Operation::TryReadLine,
            false => Operation::ReadLine,
        };
        let mut line = self.apply(operation, &Type::Text, &[]);
        let is_guarded = self.program.junk && read.check.is_some();
        let is_used = read.fields.iter().any(|field| read.holder(field).is_some());
        if read.may_break()
            || is_guarded
                && read.fields.len() == 1
                && self.is_parsable(&read.fields[0], &line).is_some()
        {
            let name = declared.map_or_else(|| self.temporary("line"), Code::to_string);
            lines.push(match declared {
                Some(_) => format!("{name} = {line};"),
                None => format!("{} = {line};", self.declaration(&Type::Text, &name)),
            });
            line = Code::atom(name);
            if read.may_break() {
                lines.extend(leave_if(&self.is_over(read, &line)));
            }
        } else if !is_used && (read.fields.len() == 1 || !is_guarded) {
            lines.push(format!("{line};"));
        }
        let count = read.fields.len();
        if count == 1 || !is_used && !is_guarded {
            let texts = vec![line; count];
            return Fetched { lines, texts };
        }
        let parts = Code::atom(self.temporary("parts"));
        let operands = [&parts, &line, &Code::atom(count.to_string())];
        let split = self.apply(Operation::SplitLine, &Type::Text, &operands);
        lines.push(split.text);
        let part = |index| Code::atom(format!("{parts}[{index}]"));
        let texts = (0..count).map(part).collect();
        Fetched { lines, texts }
    }

    fn is_over(&self, read: &Read, line: &Code) -> Code {
        let at_end = read.breaks_at_end.then(|| {
            let null = self.apply(Operation::Null, &Type::Text, &[]);
            line.binary("==", &null, Level::Comparison)
        });
        let at_blank = read
            .breaks_at_blank
            .then(|| self.apply(Operation::IsBlank, &Type::Text, &[line]));
        let tests = at_end.into_iter().chain(at_blank);
        tests
            .reduce(|a, b| a.binary("||", &b, Level::Or))
            .unwrap_or(Code::atom("false"))
    }

    fn is_parsable(&self, field: &Field, text: &Code) -> Option<Code> {
        let ty = self.program.type_of(field.candidate);
        let test = self.apply(Operation::IsParsable, ty, &[text]);
        Some(test).filter(|test| !test.text.is_empty())
    }

    /// Whether the fields can be parsed, if junk may come.
    fn guard(&self, read: &Read, texts: &[Code]) -> Option<Code> {
        let fields = read.fields.iter().zip(texts).filter(|_| self.program.junk);
        let tests = fields.filter_map(|(field, text)| self.is_parsable(field, text));
        tests.reduce(|a, b| a.binary("&&", &b, Level::And))
    }

    fn parse(&self, read: &Read, texts: &[Code], declares: impl Fn(&Field) -> bool) -> Lines {
        let assignments = read.fields.iter().zip(texts).filter_map(|(field, text)| {
            let local = read.holder(field)?;
            let ty = self.program.type_of(local);
            let value = self.apply(Operation::Parse(field.cut), ty, &[text]);
            Some(match declares(field) {
                true => format!("{} = {value};", self.declared(local)),
                false => format!("{} = {value};", self.names.local(local)),
            })
        });
        assignments.collect()
    }
}

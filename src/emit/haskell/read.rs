//! Reading a line. A read with a check becomes a function of its own.

use super::scope::{Exit, Exits, Scope};
use super::statement::conditional;
use super::{Printer, nested};
use crate::emit::common::{Code, Level, Lines, commas};
use crate::emit::form::{Cut, Field, Read, Role, Statement};
use crate::ir::query::as_bool;
use crate::ir::{LocalId, Recovery, Type};

fn targets(read: &Read, rest: &[Statement], exits: &Exits) -> Vec<LocalId> {
    let fields = read
        .fields
        .iter()
        .filter(|field| field.role != Role::Ignores);
    fields
        .map(|field| field.target)
        .filter(|local| exits.need(*local, rest))
        .collect()
}

impl Printer<'_> {
    /// For a read that cannot leave its loop.
    pub(super) fn read(
        &self,
        read: &Read,
        rest: &[Statement],
        scope: &mut Scope,
        exits: &Exits,
    ) -> Lines {
        let targets = targets(read, rest, exits);
        if read.check.is_some() {
            let call = self.checked_read(read, &targets, scope);
            return self.binding(&targets, vec![call], scope);
        }
        let mut lines = self.prompt(read, scope);
        let holder = |field: &Field| targets.contains(&field.target).then_some(field.target);
        lines.extend(self.take_apart(read, None, &holder, scope).0);
        lines
    }

    /// For one that can, with all that follows it.
    pub(super) fn last_read(
        &self,
        read: &Read,
        rest: &[Statement],
        mut scope: Scope,
        exits: &Exits,
    ) -> Lines {
        let targets = targets(read, rest, exits);
        if read.check.is_some() {
            let call = self.checked_read(read, &targets, &scope);
            let entry = self.temporary("entry", &mut scope);
            let arms = [
                ("Nothing", Vec::new(), &[Statement::Break][..]),
                ("Just", targets, rest),
            ];
            return [
                vec![format!("{entry} <- {call}")],
                self.case(&entry, &arms, &scope, exits),
            ]
            .concat();
        }
        let leave = self.leave(&exits.on_break, &scope);
        self.attempt(read, &leave, scope, |line, mut scope| {
            let holder = |field: &Field| targets.contains(&field.target).then_some(field.target);
            [
                self.take_apart(read, line, &holder, &mut scope).0,
                self.block(rest, scope, exits),
            ]
            .concat()
        })
    }

    fn prompt(&self, read: &Read, scope: &Scope) -> Lines {
        let prompt = (!read.prompt.is_empty()).then(|| {
            self.apply("prompt @0", &[&self.string(&read.prompt, scope)])
                .text
        });
        prompt.into_iter().collect()
    }

    /// The prompt and the ways out. `go_on` gets the line, if that had to be read already.
    fn attempt(
        &self,
        read: &Read,
        leave: &str,
        mut scope: Scope,
        go_on: impl FnOnce(Option<&str>, Scope) -> Lines,
    ) -> Lines {
        let prompt = self.prompt(read, &scope);
        let ended = read
            .breaks_at_end
            .then(|| self.temporary("ended", &mut scope));
        let line = read
            .breaks_at_blank
            .then(|| self.temporary("line", &mut scope));
        let mut lines = go_on(line.as_deref(), scope);
        let tests = [
            line.map(|it| (format!("{it} <- getLine"), format!("null {it}"))),
            ended.map(|it| (format!("{it} <- isEOF"), it)),
        ];
        self.library
            .using(if read.breaks_at_end { "isEOF" } else { "" });
        for (action, test) in tests.into_iter().flatten() {
            lines = [
                vec![action],
                conditional(&Code::atom(test), vec![leave.into()], lines),
            ]
            .concat();
        }
        [prompt, lines].concat()
    }

    /// Binds the fields that have a holder. Also gives the tests that they can be parsed.
    fn take_apart(
        &self,
        read: &Read,
        line: Option<&str>,
        holder: &dyn Fn(&Field) -> Option<LocalId>,
        scope: &mut Scope,
    ) -> (Lines, Vec<Code>) {
        let is_guarded = |field: &Field| {
            self.program.junk && read.check.is_some() && self.parser(field).is_some()
        };
        let is_wanted = |field: &Field| holder(field).is_some() || is_guarded(field);
        let value = |field: &Field, text: &Code| match self.conversion(field) {
            Some(function) => self.apply(&format!("{function} @0"), &[text]),
            None => text.clone(),
        };
        let (mut lines, mut texts) = (Lines::new(), Vec::new());
        match (&read.fields[..], line) {
            (all, Some(_)) if !all.iter().any(is_wanted) => {}
            (all, None) if !all.iter().any(is_wanted) => lines.push("_ <- getLine".into()),
            ([only], None) if !is_guarded(only) => {
                let name = holder(only).map_or("_".into(), |local| self.bind(local, scope));
                let function = self.conversion(only).map_or(String::new(), |it| {
                    format!("{} <$> ", self.library.using(&it))
                });
                lines.push(format!("{name} <- {function}getLine"));
            }
            ([_], Some(line)) => texts.push(line.to_string()),
            (all, _) => {
                let wish = if all.len() == 1 { "line" } else { "part" };
                let mut text = |field| match is_wanted(field) {
                    true => self.temporary(wish, scope),
                    false => "_".into(),
                };
                texts = all.iter().map(&mut text).collect();
                let (pattern, count) = (commas(&texts), all.len());
                let split = || format!("{} {count}", self.library.using("splitLine"));
                lines.push(match line {
                    None if count == 1 => format!("{pattern} <- getLine"),
                    None => format!("[{pattern}] <- {} <$> getLine", split()),
                    Some(line) => format!("[{pattern}] <- return ({} {line})", split()),
                });
            }
        }
        let mut tests = Vec::new();
        for (field, text) in read.fields.iter().zip(texts.into_iter().map(Code::atom)) {
            if let Some(kind) = self.parser(field).filter(|_| is_guarded(field)) {
                let test = if field.cut == Cut::Split {
                    format!("all is{kind} (words @0)")
                } else {
                    format!("is{kind} @0")
                };
                tests.push(self.apply(&test, &[&text]));
            }
            if let Some(local) = holder(field) {
                let name = self.bind(local, scope);
                lines.push(format!("let {name} = {}", value(field, &text)));
            }
        }
        (lines, tests)
    }

    /// What follows `parse` and `is` in the names of the functions for a field.
    fn parser(&self, field: &Field) -> Option<&'static str> {
        match self.program.parsed_type(field) {
            Type::Int => Some("Int"),
            Type::Real => Some("Real"),
            Type::Bool => Some("Bool"),
            Type::Text | Type::List(_) | Type::Nothing => None,
        }
    }

    fn conversion(&self, field: &Field) -> Option<String> {
        match (field.cut, self.parser(field)) {
            (Cut::Split, Some(kind)) => Some(format!("(map parse{kind} . words)")),
            (Cut::Split, None) => Some("words".into()),
            (_, Some(kind)) => Some(format!("parse{kind}")),
            (Cut::Trimmed, None) => Some("trim".into()),
            (_, None) => None,
        }
    }

    /// Defines the function, and gives its call. It returns `Nothing` to leave the loop.
    fn checked_read(&self, read: &Read, targets: &[LocalId], scope: &Scope) -> String {
        let Some(check) = &read.check else {
            return String::new();
        };
        let first = self.names.local(read.fields[0].candidate);
        let first = first.trim_start_matches("new");
        let (initial, rest) = first.split_at_checked(1).unwrap_or_default();
        let (place, name) = self.new_function(&format!("read{}{rest}", initial.to_uppercase()));
        let used = Statement::Read(Box::new(read.clone())).used();
        let parameters = self.parameters(scope, |local| used.contains(&local));
        let mut inner = self.top_scope();
        let head: Lines = [name.clone()]
            .into_iter()
            .chain(parameters.iter().map(|local| self.bind(*local, &mut inner)))
            .collect();

        let wanted = read
            .fields
            .iter()
            .filter(|field| targets.contains(&field.target));
        let results: Vec<_> = wanted.map(|field| field.candidate).collect();
        let again = Exit::Call(name.clone(), parameters.clone());
        let stop = (check.recovery == Recovery::Abort).then_some(Statement::Stop);
        let rejected: Vec<_> = check.rejected.iter().cloned().chain(stop).collect();
        let body = self.attempt(read, "return Nothing", inner, |line, mut scope| {
            let holder = |field: &Field| {
                Some(field.candidate).filter(|it| used.contains(it) || results.contains(it))
            };
            let (lines, mut tests) = self.take_apart(read, line, &holder, &mut scope);
            tests.extend(
                (as_bool(&check.valid) != Some(true)).then(|| self.term(&check.valid, &scope).code),
            );
            let test = tests
                .into_iter()
                .reduce(|a, b| a.binary("&&", &b, Level::And))
                .unwrap_or(Code::atom("True"));
            let accepted = if read.may_break() {
                Exit::Wrap("Just", results.clone())
            } else {
                Exit::Return(results.clone())
            };
            let accepted = vec![self.leave(&accepted, &scope)];
            let exits = Exits {
                next: again.clone(),
                on_break: again.clone(),
            };
            [
                lines,
                conditional(&test, accepted, self.block(&rejected, scope, &exits)),
            ]
            .concat()
        });
        let result = if read.may_break() {
            format!("IO (Maybe {})", self.result_type(&results))
        } else {
            format!("IO {}", self.result_type(&results))
        };
        let signature = self.signature(
            &name,
            parameters.iter().map(|local| self.program.type_of(*local)),
            result,
        );
        self.functions.borrow_mut()[place].1 = format!(
            "{signature}\n{}",
            nested(&format!("{} =", head.join(" ")), body).join("\n")
        );
        self.leave(&again, scope)
    }
}

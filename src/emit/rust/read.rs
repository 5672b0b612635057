//! Reads: prompting, and cutting the line into values.

use super::Printer;
use super::ownership::{Held, Hold};
use super::syntax::{Expr, Stmt, call, name, string, token};
use crate::emit::common::commas;
use crate::emit::form::{Cut, Field, Read, Role};
use crate::ir::{Piece, Recovery, Type};

impl Printer<'_> {
    pub(super) fn read(&self, read: &Read, depth: usize) -> Vec<Stmt> {
        let mut lines = Vec::from_iter(self.prompt(&read.prompt));
        match &read.check {
            None => self.trusting(read, &mut lines),
            Some(check) if check.recovery == Recovery::Abort => {
                self.aborting(read, check, &mut lines)
            }
            Some(check) => return vec![self.retrying(read, check, lines, depth)],
        }
        lines
    }

    fn prompt(&self, pieces: &[Piece]) -> Option<Stmt> {
        let text = match pieces {
            [] => return None,
            [Piece::Text(text)] => string(text),
            _ => call("&format!", self.format_arguments(pieces)),
        };
        Some(Stmt::Do(self.support("prompt", [text])))
    }

    fn trusting(&self, read: &Read, lines: &mut Vec<Stmt>) {
        let is_unused = read.fields.iter().all(|it| it.role == Role::Ignores);
        if let [field] = &read.fields[..] {
            let whole = match (field.cut, self.program.type_of(field.target)) {
                _ if read.may_break() || is_unused => None,
                (Cut::Parsed, Type::Int) => Some("read_int"),
                (Cut::Parsed, Type::Real) => Some("read_real"),
                _ => None,
            };
            if let Some(function) = whole {
                return lines.push(self.keep(field, self.support(function, []), false));
            }
            if field.role == Role::Declares && field.cut == Cut::Verbatim && read.may_break() {
                return self.line_named(read, &self.binder(field.target), "break", lines);
            }
        }
        if is_unused {
            return self.skip_line(read, lines);
        }
        if let Some(statement) = self.all_at_once(read, lines) {
            return lines.push(statement);
        }
        for (field, text) in read.fields.iter().zip(self.texts(read, "break", lines)) {
            if field.role != Role::Ignores {
                let value = match field.cut {
                    Cut::Parsed => self.support("parse", [text.borrowed()]),
                    Cut::Split if !self.is_parsed(field) => words(text, "String::from"),
                    Cut::Split => words(text, self.library.using("parse")),
                    Cut::Verbatim | Cut::Trimmed => plain_text(field, text),
                };
                lines.push(self.keep(field, value, matches!(field.cut, Cut::Parsed | Cut::Split)));
            }
        }
    }

    /// Several new numbers of one type need only one statement.
    fn all_at_once(&self, read: &Read, lines: &mut Vec<Stmt>) -> Option<Stmt> {
        let ty = |field: &Field| self.program.type_of(field.target);
        let first = &read.fields[0];
        let is_alike = |field: &Field| field.role == Role::Declares && ty(field) == ty(first);
        if read.fields.len() == 1 || first.cut != Cut::Parsed || !read.fields.iter().all(is_alike) {
            return None;
        }
        let line = self.line(read, "break", lines);
        self.library.using("parse");
        let parse = token(format!("parse::<{}>", self.type_name(ty(first))));
        let names = commas(read.fields.iter().map(|field| self.binder(field.target)));
        let parts = self.support("split_line", [line.reference()]);
        let values = parts.method("map", [parse]);
        Some(Stmt::Assign(format!("let [{names}] ="), values))
    }

    fn skip_line(&self, read: &Read, lines: &mut Vec<Stmt>) {
        let next = |function| self.support(function, []);
        lines.push(match (read.breaks_at_end, read.breaks_at_blank) {
            (false, false) => {
                self.library.using("read_line");
                Stmt::Line("read_line(); // Nothing depends on this line.".into())
            }
            (false, true) => leave_if(next("read_line").dot("is_empty"), "break"),
            (true, false) => leave_if(next("try_read_line").dot("is_none"), "break"),
            (true, true) => {
                let line = next("try_read_line").dot("unwrap_or_default");
                leave_if(line.dot("is_empty"), "break")
            }
        });
    }

    pub(super) fn keep(&self, field: &Field, value: Expr, with_type: bool) -> Stmt {
        let target = if field.role == Role::Declares {
            self.declaration(field.target, with_type)
        } else {
            self.names.local(field.target).into()
        };
        Stmt::Assign(format!("{target} ="), value)
    }

    /// The text of each field.
    pub(super) fn texts(&self, read: &Read, leave: &str, lines: &mut Vec<Stmt>) -> Vec<Held> {
        let count = read.fields.len();
        let mut line = self.line(read, leave, lines);
        if count == 1 {
            return vec![Held::new(line, Hold::Value, &Type::Text)];
        }
        if !matches!(line, Expr::Name(_)) {
            lines.push(Stmt::Assign(format!("let {} =", self.line_name()), line));
            line = name(self.line_name());
        }
        let parts = self.names.spare(&["parts", "fields"]);
        let cut = self.support("split_line", [line.reference()]);
        lines.push(Stmt::Assign(format!("let {parts}: [&str; {count}] ="), cut));
        let part = |index| Held::new(name(&parts).index(token(index)), Hold::Str, &Type::Text);
        (0..count).map(part).collect()
    }

    /// A `String` with the next line, to be evaluated once.
    fn line(&self, read: &Read, leave: &str, lines: &mut Vec<Stmt>) -> Expr {
        if !read.may_break() {
            let is_word = read.fields.len() == 1 && read.fields[0].cut == Cut::Trimmed;
            return self.support(if is_word { "read_word" } else { "read_line" }, []);
        }
        self.line_named(read, &self.line_name(), leave, lines);
        name(self.line_name())
    }

    fn line_named(&self, read: &Read, binder: &str, leave: &str, lines: &mut Vec<Stmt>) {
        lines.push(if read.breaks_at_end {
            Stmt::LetElse(
                format!("Some({binder})"),
                self.support("try_read_line", []),
                token(leave),
            )
        } else {
            Stmt::Assign(format!("let {binder} ="), self.support("read_line", []))
        });
        if read.breaks_at_blank {
            let line = name(binder.trim_start_matches("mut "));
            lines.push(leave_if(line.dot("is_empty"), leave));
        }
    }

    fn line_name(&self) -> String {
        self.names.spare(&["line", "input"])
    }

    /// Whether the field holds something other than texts.
    pub(super) fn is_parsed(&self, field: &Field) -> bool {
        self.program.type_of(field.candidate).element() != Some(Type::Text)
    }
}

pub fn plain_text(field: &Field, text: Held) -> Expr {
    match (field.cut, &text.expr) {
        (Cut::Trimmed, Expr::Name(_) | Expr::Index(..)) => text.expr.dot("trim").dot("to_string"),
        _ => text.owned(),
    }
}

/// Each word, as the function makes it.
pub fn words(text: Held, function: &str) -> Expr {
    text.expr
        .dot("split_whitespace")
        .method("map", [token(function)])
        .dot("collect")
}

fn leave_if(condition: Expr, leave: &str) -> Stmt {
    let then = vec![Stmt::Do(token(leave))];
    Stmt::Bare(Expr::If(condition.into(), then, Vec::new()))
}

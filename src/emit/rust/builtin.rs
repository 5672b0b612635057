//! Calls of built-ins. A template is read into an expression, so that it can be laid out like any other.

use super::Printer;
use super::ownership::{Held, Hold};
use super::syntax::{Expr, call, token};
use crate::ir::{Builtin, Gives, Slot, Term, Type, When};

impl Printer<'_> {
    pub(super) fn builtin(&self, builtin: Builtin, arguments: &[Term], term: &Term) -> Held {
        // What these look like depends on how a list is held, or on what is known of a divisor.
        let expr = match (builtin, arguments) {
            _ if let Some(size) = self.size(term) => size.cast(self.int),
            (Builtin::Min | Builtin::Max, [list]) => {
                return self.extreme(builtin.name(), list, &term.ty);
            }
            (Builtin::Reversed, [list]) if list.ty != Type::Text => return self.reversed(list),
            (Builtin::Find, [list, wanted]) if list.ty != Type::Text => self.position(list, wanted),
            (Builtin::All | Builtin::Any, [list]) => self.quantified(builtin.name(), list),
            (Builtin::Join, [list, separator]) => self.joined(list, separator),
            (Builtin::Quot, [a, b]) => self.division(self.owned(a), "/", b),
            (Builtin::Rem, [a, b]) => self.division(self.owned(a), "%", b),
            _ => return self.by_row(builtin, arguments, term),
        };
        Held::new(expr, Hold::Value, &term.ty)
    }

    fn by_row(&self, builtin: Builtin, arguments: &[Term], term: &Term) -> Held {
        let values: Vec<_> = arguments.iter().map(|it| self.code(it)).collect();
        let is_character = values.first().is_some_and(|it| it.hold == Hold::Char);
        let facts = [(When::OfCharacter, is_character)];
        let form = self.library.form(builtin, arguments, term.span, &facts);
        let template = self.library.using(form.template).replace("WHOLE", self.int);
        let expr = expression(&mut template.as_str(), &|slot| {
            let value = values[slot.index].clone();
            match slot.view {
                None if slot.is_bracketed => value.receiver(),
                None => value.owned(),
                Some("items") => value.items().expr,
                Some("borrowed") => value.borrowed().pinned(),
                Some("pattern") => value.pattern(),
                Some("character") => value.expr,
                Some("narrow") => self.converted(&arguments[slot.index], "u32"),
                Some(view) => unreachable!("Rust has no view `{view}`"),
            }
        });
        let hold = match form.gives {
            Gives::Character => Hold::Char,
            Gives::Borrowed => Hold::Str,
            Gives::Usual | Gives::Closed | Gives::Generic | Gives::Untyped => Hold::Value,
        };
        match hold == Hold::Value || term.ty.is_scalar() {
            true => Held::new(expr, hold, &term.ty),
            false => Held::new(expr, Hold::Iterator(hold.into()), &term.ty),
        }
    }
}

/// Reads a slot, a token or a call, then any methods, and perhaps a cast.
fn expression(rest: &mut &str, argument: &impl Fn(Slot) -> Expr) -> Expr {
    let list = |rest: &mut &str| {
        let mut items = Vec::new();
        while !skip(rest, ")") {
            assert!(
                items.is_empty() || skip(rest, ", "),
                "a template goes on with `{rest}`"
            );
            items.push(expression(rest, argument));
        }
        items
    };
    let mut value = match Slot::split(rest) {
        Some((slot, after)) => {
            *rest = after;
            argument(slot)
        }
        None => match word(rest) {
            function if skip(rest, "(") => call(function, list(rest)),
            other => token(other),
        },
    };
    while skip(rest, ".") {
        let method = word(rest);
        skip(rest, "(");
        // A call that makes no difference before this one is left out.
        let receiver = match method.split("::").next() {
            Some("sum" | "product") => value.without("copied"),
            Some("split_whitespace") => value.without("trim"),
            _ => value,
        };
        value = receiver.method(method, list(rest));
    }
    if skip(rest, " as ") {
        value.cast(word(rest))
    } else {
        value
    }
}

fn skip(rest: &mut &str, start: &str) -> bool {
    rest.strip_prefix(start)
        .map(|after| *rest = after)
        .is_some()
}

fn word<'t>(rest: &mut &'t str) -> &'t str {
    let end = rest.find(['(', ')', ',', '.', ' ']).unwrap_or(rest.len());
    let word;
    (word, *rest) = rest.split_at(end);
    word
}

//! Lists, as chains of iterator calls; and indexes and slices, of texts too.

use super::Printer;
use super::item::is_static_text;
use super::ownership::{COLLECT, Held, Hold, Items, is_copy};
use super::syntax::{Expr, call, closure, name, token};
use crate::ir::query::{as_local, as_small, as_text, mentions};
use crate::ir::{Clause, LocalId, Term, TermKind, Type};

impl Printer<'_> {
    pub(super) fn list_literal(&self, items: &[Term], ty: &Type) -> Held {
        if items.is_empty() {
            let element = self.type_name(&ty.element().unwrap_or(Type::Nothing));
            return Held::new(call(&format!("Vec::<{element}>::new"), []), Hold::Value, ty);
        }
        let (hold, items): (_, Vec<_>) = match items.iter().all(is_static_text) {
            true => (
                Hold::Str,
                items.iter().map(|it| self.code(it).expr).collect(),
            ),
            false => (Hold::Value, items.iter().map(|it| self.owned(it)).collect()),
        };
        let hold = Hold::Array(hold.into(), items.len());
        Held::new(Expr::Array("", items), hold, ty)
    }

    pub(super) fn concatenation(&self, left: &Term, right: &Term) -> Held {
        let (first, second) = (self.items_of(left), self.items_of(right));
        let ty = first.ty.clone();
        let (hold, first, second) = if first.hold == second.hold {
            (first.hold, first.expr, second.expr)
        } else {
            (Hold::Value, first.owned(), second.owned())
        };
        let expr = first.method("chain", [second.without("into_iter")]);
        Items { expr, hold, ty }.list()
    }

    /// The first clause is a `For`.
    pub(super) fn comprehension(&self, element: &Term, clauses: &[Clause]) -> Items {
        let Some((Clause::For(local, source), mut rest)) = clauses.split_first() else {
            unreachable!("a comprehension begins with `for`");
        };
        let mut items = self.items_of(source);
        while let [Clause::If(test), later @ ..] = rest {
            let pattern = self.bind(*local, items.lent(), mentions(test, *local));
            items = items.then("filter", [closure(pattern, self.owned(test))]);
            rest = later;
        }
        let terms = rest
            .iter()
            .map(|(Clause::For(_, term) | Clause::If(term))| term);
        let is_used = terms.chain([element]).any(|term| mentions(term, *local));
        let pattern = self.bind(*local, items.given(), is_used);
        let (method, body, hold) = if !rest.is_empty() {
            // Collected, since the inner iterator borrows from its closure.
            let inner = self.comprehension(element, rest).owned();
            ("flat_map", inner.dot(COLLECT), Hold::Value)
        } else if as_local(element) == Some(*local) {
            return items;
        } else {
            match self.code(element) {
                code if code.hold == Hold::Char || is_static_text(element) => {
                    ("map", code.expr, code.hold)
                }
                code => ("map", code.owned(), Hold::Value),
            }
        };
        let function = self.function_of(*local, pattern, body);
        let (expr, ty) = (items.expr.method(method, [function]), element.ty.clone());
        Items { expr, hold, ty }
    }

    /// A closure, or the function's own name if all that the closure would do is call it.
    fn function_of(&self, local: LocalId, pattern: String, body: Expr) -> Expr {
        let item = self.local(local);
        if let Expr::Call(function, arguments) = &body
            && !function.ends_with('!')
            && item.hold != Hold::Reference
            && arguments[..] == [item.expr]
        {
            token(function)
        } else {
            closure(pattern, body)
        }
    }

    pub(super) fn element(&self, of: &Term, index: &Term) -> Held {
        let whole = self.code(of);
        let (ty, range) = (whole.element_type(), self.range_of(index));
        let is_iterator = whole.ty == Type::Text || matches!(whole.hold, Hold::Iterator(_));
        let hold = if let Hold::Array(item, _) = &whole.hold
            && **item == Hold::Str
        {
            Hold::Str
        } else {
            Hold::of_variable(&ty)
        };
        // The compiler rejects an index that it can see is too large, even in code that never runs.
        let is_past = matches!(whole.hold, Hold::Array(_, length) if range.low >= length as i128);
        match as_small(index) {
            Some(0) if is_iterator => pick_end(whole.items(), "next", "find"),
            _ if is_iterator && range.is_natural() => {
                whole.items().pick("nth", [self.count(index)])
            }
            Some(-1) if is_iterator => {
                let items = whole.items();
                match runs_backwards(&items.expr) {
                    true => pick_end(items, "next_back", "rfind"),
                    false => items.pick("last", []),
                }
            }
            _ if whole.ty == Type::Text => {
                let character = self.support("char_at", [whole.borrowed(), self.owned(index)]);
                Held::new(character, Hold::Char, &ty)
            }
            _ if range.is_natural() && !is_past => {
                Held::new(whole.expr.index(self.count(index)), hold, &ty)
            }
            Some(back @ ..0) if matches!(whole.expr, Expr::Name(_)) => {
                let position = whole.expr.clone().dot("len").binary("-", token(-back));
                Held::new(whole.expr.index(position), hold, &ty)
            }
            _ => {
                let (list, hold) = if hold == Hold::Str {
                    (whole.expr.reference(), Hold::Str)
                } else {
                    (whole.borrowed().pinned(), Hold::Value)
                };
                Held::new(
                    self.support("element_at", [list, self.owned(index)]),
                    hold,
                    &ty,
                )
            }
        }
    }

    pub(super) fn slice(&self, of: &Term, start: Option<&Term>, end: Option<&Term>) -> Held {
        let is_text = of.ty == Type::Text;
        let is_natural = |bound: &&Term| self.range_of(bound).is_natural();
        if start.iter().chain(&end).all(is_natural) {
            let mut items = self.items_of(of);
            for (method, bound) in [("take", end), ("skip", start)] {
                if let Some(bound) = bound {
                    items = items.then(method, [self.count(bound)]);
                }
            }
            return if is_text {
                Held::new(items.expr.dot("collect::<String>"), Hold::Value, &of.ty)
            } else {
                items.list()
            };
        }
        let arguments = [
            self.borrowed(of).pinned(),
            start.map_or(token(0), |start| self.owned(start)),
            end.map_or(token(format!("{}::MAX", self.int)), |end| self.owned(end)),
        ];
        match is_text {
            true => Held::new(self.support("substring", arguments), Hold::Value, &of.ty),
            false => Held::new(self.support("slice", arguments), Hold::Reference, &of.ty),
        }
    }

    pub(super) fn position(&self, list: &Term, wanted: &Term) -> Expr {
        let items = self.items_of(list);
        let test = self.is_equal_to(wanted, items.given());
        let index = self.names.spare(&["i", "index"]);
        let widen = closure(&index, name(&index).cast(self.int));
        let found = items.expr.method("position", [test]);
        found.method("map_or", [token(-1), widen])
    }

    /// `method` is `all` or `any`.
    pub(super) fn quantified(&self, method: &str, list: &Term) -> Expr {
        let verdicts = self.items_of(list).expr;
        let holds = self.names.spare(&["holds"]);
        let (items, test) =
            (verdicts.split_last("map")).unwrap_or((verdicts, vec![closure(&holds, name(&holds))]));
        items.method(method, test)
    }

    pub(super) fn extreme(&self, method: &str, list: &Term, ty: &Type) -> Held {
        if let TermKind::List(items) = &list.kind
            && is_copy(ty)
        {
            let mut values: Vec<_> = items.iter().map(|item| self.owned(item)).collect();
            // A bare literal makes a poor receiver.
            values.sort_by_key(Expr::is_loose);
            if let Some(expr) = values
                .into_iter()
                .reduce(|best, next| best.bounded(method, next))
            {
                return Held::new(expr, Hold::Value, ty);
            }
        }
        if let TermKind::Arithmetic(_, left, right) = &list.kind
            && is_copy(ty)
        {
            for (start, rest) in [(left, right), (right, left)] {
                if let TermKind::List(items) = &start.kind
                    && let [start] = &items[..]
                {
                    let better = token(format!("{}::{method}", self.type_name(ty)));
                    let best = self
                        .items_of(rest)
                        .expr
                        .method("fold", [self.owned(start), better]);
                    return Held::new(best, Hold::Value, ty);
                }
            }
        }
        if *ty == Type::Real {
            self.items_of(list)
                .pick("reduce", [token(format!("f64::{method}"))])
        } else {
            self.items_of(list).pick(method, [])
        }
    }

    pub(super) fn reversed(&self, list: &Term) -> Held {
        let mut code = self.code(list);

        if matches!(code.hold, Hold::Iterator(_)) && !runs_backwards(&code.expr) {
            code = Held::new(code.owned(), Hold::Value, &list.ty);
        }
        code.items().then("rev", []).list()
    }

    pub(super) fn joined(&self, list: &Term, separator: &Term) -> Expr {
        let code = self.code(list);
        let texts = if code.element_type() != Type::Text {
            let number = self.names.spare(&["n", "number"]);
            let shown = closure(&number, name(&number).dot("to_string"));
            code.items().expr.without("copied").method("map", [shown])
        } else if !matches!(code.hold, Hold::Iterator(_)) {
            return match as_text(separator) {
                Some("") => code.expr.dot("concat"),
                _ => code.expr.method("join", [self.borrowed(separator)]),
            };
        } else {
            match code.items() {
                items if items.hold == Hold::Str => items.expr,
                items if items.hold == Hold::Char && as_text(separator) == Some("") => items.expr,
                items => items.owned(),
            }
        };
        match as_text(separator) {
            Some("") => texts.dot("collect::<String>"),
            _ => texts
                .dot(COLLECT)
                .method("join", [self.borrowed(separator)]),
        }
    }
}

/// The item at one end; `search` is the method that does the same with a filter.
fn pick_end(items: Items, method: &str, search: &str) -> Held {
    match items.expr.split_last("filter") {
        Some((expr, test)) => Items { expr, ..items }.pick(search, test),
        None => items.pick(method, []),
    }
}

/// Whether the iterator is sure to have `rev`.
fn runs_backwards(items: &Expr) -> bool {
    let Expr::Chain(_, links) = items else {
        return true;
    };
    // `skip` and `take` have it only while the number of items is known.
    let (mut backwards, mut is_counted) = (true, false);
    for (method, arguments) in links {
        match method.as_str() {
            "iter" | "into_iter" => (backwards, is_counted) = (true, true),
            "chars" | "split_whitespace" => (backwards, is_counted) = (true, false),
            "copied" | "cloned" | "map" | "rev" => {}
            "skip" | "take" => backwards &= is_counted,
            "filter" | "flat_map" => is_counted = false,
            "chain" => {
                (backwards, is_counted) = (backwards && runs_backwards(&arguments[0]), false)
            }
            _ => backwards = false,
        }
    }
    backwards
}

//! Finds the function that a call names, and whether it may be called.

use std::collections::HashSet;

use crate::check::Checker;
use crate::diagnostic::wording::{closest, quoted, series};
use crate::diagnostic::{Code, Diagnostic, Fix, Span};
use crate::ir::{Builtin, HelperId};
use crate::syntax::ast::{ExprKind, Name};

pub enum Function {
    Builtin(Builtin),
    Helper(HelperId),
}

/// Names from other languages, and ours for the same function.
const SYNONYMS: &[(&[&str], &str)] = &[
    (&["length", "size", "strlen"], "len"),
    (&["reverse"], "reversed"),
    (&["sort"], "sorted"),
    (&["minimum"], "min"),
    (&["maximum"], "max"),
    (&["prod"], "product"),
    (&["set", "unique", "nub"], "distinct"),
    (&["index", "indexOf", "index_of"], "find"),
    (&["strip"], "trim"),
    (&["words"], "split"),
    (&["toupper", "toUpper", "toUpperCase"], "upper"),
    (&["tolower", "toLower", "toLowerCase"], "lower"),
    (&["float", "double", "atof"], "real"),
    (&["atoi", "parseInt"], "int"),
    (&["fabs"], "abs"),
];

/// Names from other languages for what is no function here.
const IDIOMS: &[(&[&str], &str)] = &[
    (
        &["range"],
        "write `0..n - 1`; a range includes both of its ends",
    ),
    (
        &["str", "string", "text", "show", "format", "toString"],
        "a hole turns a value into text: `\"{n}\"`",
    ),
    (&["pow"], "write `a ** b`"),
    (&["mod"], "write `a % b`"),
    (&["div"], "write `a // b`"),
    (&["avg", "mean", "average"], "write `sum(xs) / len(xs)`"),
    (&["first", "head"], "write `xs[0]`"),
    (&["last"], "write `xs[-1]`"),
    (&["contains", "elem"], "write `v in xs`"),
    (&["even", "odd"], "write `n % 2 == 0` for an even number"),
    (
        &["map", "filter"],
        "use a comprehension: `[2 * v for v in xs if v > 0]`",
    ),
    (&["substring", "substr"], "write `s[i:j]`"),
    (
        &["input", "scanf", "readline"],
        "input is stated on a line of its own, as in `read n : int`",
    ),
];

impl<'a> Checker<'a> {
    pub(super) fn function(&mut self, name: &'a Name) -> Option<Function> {
        if let Some(helper) =
            (self.names.symbol_of(name)).and_then(|symbol| self.helpers.get(&symbol))
        {
            return helper.map(Function::Helper);
        }
        let is_own = self
            .inside_helper
            .is_some_and(|helper| helper.text == name.text);
        if let Some(builtin) = Builtin::named(&name.text).filter(|_| !is_own) {
            self.diagnostics.extend(self.forbidden(builtin, name.span));
            return Some(Function::Builtin(builtin));
        }
        if self.facts.doubtful.contains(&*name.text) {
            return None;
        }
        let diagnostic = match (self.facts.helpers.get(&*name.text), self.inside_helper) {
            (Some(_), Some(caller)) if is_own || self.leads_to(name, caller) => {
                recursive(name, caller)
            }
            (Some((declared, _)), _) => {
                let message = format!(
                    "the helper {} is used before it is defined",
                    quoted(&name.text)
                );
                Diagnostic::new(Code::UnknownFunction, name.span, message)
                    .label("used here")
                    .also(declared.span, "defined here")
                    .help("move the `fn` up")
            }
            (None, _) => self.unknown_function(name),
        };
        self.fail(diagnostic)
    }

    /// Whether calling one helper would lead to a call of another.
    fn leads_to(&self, from: &'a Name, to: &Name) -> bool {
        let mut seen = HashSet::new();
        let mut waiting = vec![from.text.as_str()];
        while let Some(name) = waiting.pop().filter(|_| !self.is_swamped()) {
            if name == to.text {
                return true;
            }
            if let Some((_, body)) = self.facts.helpers.get(name).filter(|_| seen.insert(name)) {
                body.walk(&mut |expr| {
                    if let ExprKind::Call(called, _) = &expr.kind {
                        waiting.push(&called.text);
                    }
                });
            }
        }
        false
    }

    pub(in crate::check) fn unknown_function(&self, name: &Name) -> Diagnostic {
        let word = name.text.as_str();
        let diagnostic = Diagnostic::new(
            Code::UnknownFunction,
            name.span,
            format!("there is no function called {}", quoted(word)),
        )
        .label("neither a built-in nor a helper");
        let look_up = |table: &'static [(&[&str], &str)]| {
            let entry = table.iter().find(|(names, _)| names.contains(&word));
            entry.map(|(_, ours)| *ours)
        };
        if self.is_swamped() {
            return diagnostic;
        }
        if let Some(idiom) = look_up(IDIOMS) {
            return diagnostic.help(idiom);
        }
        if self.is_value(name) {
            return diagnostic
                .label("this is a value")
                .help("an element is `xs[i]`, and a product needs its `*`");
        }
        let builtins = Builtin::ALL.iter().map(|builtin| builtin.name());
        let near = || {
            closest(
                word,
                self.helpers
                    .keys()
                    .map(|symbol| &*self.names.symbols[*symbol].name)
                    .chain(builtins.map(|name| -> &str { name })),
            )
        };
        match look_up(SYNONYMS).or_else(near) {
            Some(near) => diagnostic.did_you_mean(near),
            None => diagnostic.help(format!("define it above, as in `fn {word}(n: int) = …`")),
        }
    }

    fn forbidden(&self, builtin: Builtin, span: Span) -> Option<Diagnostic> {
        let name = builtin.name();
        let diagnostic = || {
            Diagnostic::new(
                Code::FunctionNotAllowed,
                span,
                format!("the function `{name}` is not allowed here"),
            )
            .label("called here")
        };
        if let Some(allowed) = self
            .settings
            .allow
            .as_ref()
            .filter(|it| !it.contains(&builtin))
        {
            let names = allowed
                .iter()
                .map(|builtin| format!("`{}`", builtin.name()));
            let names = Some(series(names, "and")).filter(|names| !names.is_empty());
            let note = format!(
                "`--allow` permits {}",
                names.map_or("no function".into(), |names| format!("only {names}"))
            );
            return Some(
                diagnostic()
                    .note(note)
                    .help(format!("do without `{name}`, or add it to `--allow`")),
            );
        }
        let allowed = self
            .facts
            .allowed
            .as_ref()
            .filter(|it| !it.builtins.contains(&builtin))?;
        let end = Span::new(allowed.span.end, allowed.span.end);
        Some(
            diagnostic()
                .also(allowed.span, "only the functions listed may be called")
                .help(format!("do without `{name}`, or add it to `allow`"))
                .fix(Fix::likely(end, format!(", {name}"))),
        )
    }
}

fn recursive(call: &Name, caller: &Name) -> Diagnostic {
    let through = if call.text == caller.text {
        String::new()
    } else {
        format!(" through {}", quoted(&call.text))
    };
    let message = format!("the helper {} calls itself{through}", quoted(&caller.text));
    Diagnostic::new(Code::RecursiveFunction, call.span, message)
        .label("this call")
        .also(caller.span, "leads back to this helper")
        .note("without recursion, every term is sure to have an end")
        .help("use a range or a comprehension; the factorial of `n` is `product(1..n)`")
}

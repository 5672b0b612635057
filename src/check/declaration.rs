//! What stands only at the top level: helpers, `allow`, options and examples.

use super::Checker;
use super::core_language::outside_core;
use super::flow::Mention;
use super::names::defined_twice;
use super::set::usual_type;
use crate::diagnostic::wording::{closest, quoted, series};
use crate::diagnostic::{Code, Diagnostic, Span};
use crate::ir::{
    Builtin, Example, Helper, HelperId, Input, OPTIONS, OptionInfo, Prompts, Term, TermKind, Type,
};
use crate::syntax::MAX_DEPTH;
use crate::syntax::ast::{
    Expr, ExprKind, Name, Parameter, Spanned, Statement, StatementKind, TypeName,
};

/// How deep the body of a helper may be, with the bodies of those that it calls put in.
const MAX_CALL_DEPTH: usize = 2 * MAX_DEPTH;

impl<'a> Checker<'a> {
    pub(super) fn declaration(&mut self, statement: &'a Statement) {
        if self.depth > 0 {
            let message = format!(
                "`{}` cannot stand inside a block",
                self.source(statement.keyword)
            );
            let diagnostic = Diagnostic::new(Code::Syntax, statement.keyword, message);
            self.report(
                diagnostic
                    .label("this is about the whole spec")
                    .help("move it out of all braces"),
            );
        }
        match &statement.kind {
            StatementKind::Helper {
                name,
                parameters,
                body,
            } => self.helper(name, parameters, body),
            StatementKind::Allow(names) => names.iter().for_each(|name| self.allow(name)),
            StatementKind::Option { name, value } => self.option(name, value),
            StatementKind::Example(lines) => self.example(lines, statement.span),
            StatementKind::Read(_)
            | StatementKind::Write { .. }
            | StatementKind::If { .. }
            | StatementKind::Loop(_)
            | StatementKind::While { .. }
            | StatementKind::Repeat { .. }
            | StatementKind::For { .. }
            | StatementKind::Let { .. }
            | StatementKind::Exit
            | StatementKind::Stop
            | StatementKind::Broken(_) => {}
        }
    }

    fn helper(&mut self, name: &'a Name, parameters: &'a [Parameter], body: &'a Expr) {
        self.inside_helper = Some(name);
        let parameters = self.each(parameters, |checker, parameter| {
            let ty = checker.type_named(&parameter.ty);
            checker.bind(&parameter.name, ty, false)
        });
        let body = self.term(body);
        self.inside_helper = None;

        let first = self
            .facts
            .helpers
            .get(&*name.text)
            .map(|(first, _)| first.span);
        let id = match first.filter(|first| *first != name.span) {
            Some(first) => {
                self.fail(defined_twice(name, first).help("give one of the helpers another name"))
            }
            None => parameters.zip(body).and_then(|(parameters, body)| {
                self.add_helper(
                    Helper {
                        name: name.text.clone(),
                        parameters,
                        body,
                    },
                    name.span,
                )
            }),
        };
        self.helpers
            .extend(self.names.symbol_of(name).map(|symbol| (symbol, id)));
    }

    fn add_helper(&mut self, helper: Helper, span: Span) -> Option<HelperId> {
        let depth = self.evaluation_depth(&helper.body);
        if depth > MAX_CALL_DEPTH {
            let message = format!(
                "with the helpers that it calls, this is more than {MAX_CALL_DEPTH} operations deep"
            );
            return self.fail(
                Diagnostic::new(Code::Limit, span, message)
                    .help("use a comprehension instead of a long chain of helpers"),
            );
        }
        self.helper_depths.push(depth);
        self.spec.helpers.push(helper);
        Some(HelperId(self.spec.helpers.len() - 1))
    }

    fn evaluation_depth(&self, term: &Term) -> usize {
        let children = term
            .children()
            .into_iter()
            .map(|child| self.evaluation_depth(child));
        let deepest = children.max().unwrap_or(0);
        if let TermKind::Helper(helper, _) = &term.kind {
            1 + deepest.max(self.helper_depths[helper.0])
        } else if let TermKind::Comprehension { clauses, .. } = &term.kind {
            clauses.len() + deepest
        } else {
            1 + deepest
        }
    }

    fn type_named(&mut self, ty: &TypeName) -> Option<Type> {
        let name = match ty {
            TypeName::List(element) => return self.type_named(&element.value).map(Type::list),
            TypeName::Named(name) => name,
        };
        let mut types = [Type::Int, Type::Real, Type::Bool, Type::Text].into_iter();
        types.find(|ty| ty.to_string() == name.text).or_else(|| {
            let diagnostic = Diagnostic::new(
                Code::UnknownName,
                name.span,
                format!("there is no type called {}", quoted(&name.text)),
            );
            let near = match name.text.to_lowercase().as_str() {
                "word" | "line" => Some("text"),
                other => {
                    usual_type(other).or_else(|| closest(other, ["int", "real", "bool", "text"]))
                }
            };
            self.fail(match near {
                Some(near) => diagnostic.did_you_mean(near),
                None => diagnostic
                    .help("the types are `int`, `real`, `bool`, `text`, and lists such as `[int]`"),
            })
        })
    }

    fn allow(&mut self, name: &Name) {
        if Builtin::named(&name.text).is_some() {
            return;
        }
        self.report(if self.facts.helpers.contains_key(&*name.text) {
            let message = format!(
                "{} is a helper, not a built-in function",
                quoted(&name.text)
            );
            Diagnostic::new(Code::UnknownFunction, name.span, message)
                .help("remove it; helpers may always be called")
        } else {
            self.unknown_function(name)
        });
    }

    fn option(&mut self, name: &'a Name, value: &Expr) {
        let Some(option) = OPTIONS.iter().find(|option| option.name == name.text) else {
            return self.report(unknown_option(name));
        };
        let first = *self.options.entry(&name.text).or_insert(name.span);
        if first != name.span {
            return self.report(
                defined_twice(name, first)
                    .help("an option holds for the whole file; keep one of the two"),
            );
        }
        let spelling = self.source(value.span);
        if (option.set)(&mut self.spec.options, spelling).is_none()
            && !matches!(value.kind, ExprKind::Error)
        {
            self.report(unknown_value(option, spelling, value.span));
        }
        if self.settings.core
            && name.text == "prompts"
            && self.spec.options.prompts != Prompts::None
        {
            self.report(outside_core(
                name.span.to(value.span),
                "a prompt",
                "remove the option",
            ));
        }
    }

    fn example(&mut self, lines: &'a [Spanned<Option<Expr>>], span: Span) {
        let inputs = self.each(lines.iter().enumerate(), |checker, (index, line)| {
            let input = match &line.value {
                Some(expr) => Input::Line(checker.example_line(expr)?),
                None if index + 1 == lines.len() => Input::End,
                None => {
                    return checker.fail(bad_example(
                        line.span,
                        "`eof` is not the last input of this example",
                        "nothing can be typed once the input has ended; remove what follows",
                    ));
                }
            };
            Some((input, line.span))
        });
        self.spec
            .examples
            .extend(inputs.map(|inputs| Example { inputs, span }));
    }

    fn example_line(&mut self, expr: &'a Expr) -> Option<String> {
        let term = self.term(expr)?;
        let digits = if let ExprKind::Negate(inner) = &expr.kind {
            &inner.kind
        } else {
            &expr.kind
        };
        // A number is typed as it is spelled: `007` and `2.50` may matter.
        if matches!(digits, ExprKind::Integer | ExprKind::Decimal) {
            return Some(self.source(expr.span).split_whitespace().collect());
        }
        let value = self
            .constant(&term)
            .filter(|_| !self.mentions.iter().any(Mention::varies));
        match value.map(|value| value.to_string()) {
            None => self.fail(bad_example(
                expr.span,
                "this input of an example is not a fixed value",
                "give a number or a string, as in `example 2, \"a b\"`",
            )),
            Some(line) if line.contains(['\n', '\r']) => self.fail(bad_example(
                expr.span,
                "this input of an example holds a line break",
                "give each line by itself, with commas between",
            )),
            line => line,
        }
    }
}

fn bad_example(span: Span, message: &str, help: &str) -> Diagnostic {
    Diagnostic::new(Code::BadExample, span, message).help(help)
}

fn unknown_option(name: &Name) -> Diagnostic {
    let diagnostic = Diagnostic::new(
        Code::UnknownOption,
        name.span,
        format!("there is no option called {}", quoted(&name.text)),
    );
    let names = || OPTIONS.iter().map(|option| option.name);
    match closest(&name.text, names()) {
        Some(near) => diagnostic.did_you_mean(near),
        None => diagnostic.help(format!(
            "the options are {}",
            series(names().map(quoted), "and")
        )),
    }
}

fn unknown_value(option: &OptionInfo, spelling: &str, span: Span) -> Diagnostic {
    let message = format!(
        "{} is not a value of the option `{}`",
        quoted(spelling),
        option.name
    );
    let diagnostic = Diagnostic::new(Code::UnknownOption, span, message).note(option.doc);
    let values = || option.values.iter().copied();
    match option.values {
        [default] => diagnostic.help(format!(
            "give a decimal that is not negative, such as `{default}`"
        )),
        _ => match closest(spelling, values())
            .or_else(|| values().find(|value| *value == spelling.trim_matches('"')))
        {
            Some(near) => diagnostic.did_you_mean(near),
            None => diagnostic.help(format!("it can be {}", series(values().map(quoted), "or"))),
        },
    }
}

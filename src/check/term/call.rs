//! Fits the arguments of a call to its function.

use std::collections::HashSet;

use super::function::Function;
use crate::check::Checker;
use crate::check::flow::Origin;
use crate::check::mismatch::{conversion, described, widen};
use crate::diagnostic::wording::{counted, series};
use crate::diagnostic::{Code, Diagnostic, Fix, Span};
use crate::ir::{Builtin, HelperId, Term, TermKind, Type};
use crate::syntax::ast::{Accessor, Expr, ExprKind, Name};

impl<'a> Checker<'a> {
    pub(super) fn call(
        &mut self,
        name: &'a Name,
        arguments: &'a [Expr],
        span: Span,
    ) -> Option<(TermKind, Type)> {
        match self.function(name) {
            Some(Function::Builtin(Builtin::Merged)) => self.merged(arguments, span),
            Some(Function::Builtin(Builtin::Matches)) => self.matches(arguments, span),
            Some(Function::Builtin(builtin)) => {
                let arguments = self.each(arguments, Self::term)?;
                self.builtin(builtin, arguments, span)
            }
            Some(Function::Helper(helper)) => {
                let arguments = self.each(arguments, Self::term)?;
                self.helper_call(helper, arguments, span)
            }
            None => {
                let terms = arguments
                    .iter()
                    .filter(|it| !matches!(it.kind, ExprKind::Regex(_)));
                self.each(terms, Self::term);
                None
            }
        }
    }

    fn builtin(
        &mut self,
        builtin: Builtin,
        mut arguments: Vec<Term>,
        span: Span,
    ) -> Option<(TermKind, Type)> {
        if let (Builtin::Min | Builtin::Max, [first, .., last]) = (builtin, &arguments[..]) {
            let (all, role) = (
                first.span.to(last.span),
                format!("the arguments of `{}`", builtin.name()),
            );
            let (kind, ty) = self.list_of(arguments, all, &role)?;
            arguments = vec![Term::new(kind, ty, all)];
        }
        if !builtin.arities().any(|arity| arity == arguments.len()) {
            return self.fail(builtin_arity(builtin, arguments.len(), span));
        }
        let types: Vec<_> = arguments
            .iter()
            .map(|argument| argument.ty.clone())
            .collect();
        let Some(signature) = builtin.resolve(&types) else {
            return self.unfit_arguments(builtin, &arguments, &types, span);
        };
        let widened = arguments
            .into_iter()
            .zip(&signature.parameters)
            .map(|(argument, ty)| widen(argument, ty));
        Some((
            TermKind::Builtin(builtin, widened.collect()),
            signature.result,
        ))
    }

    fn unfit_arguments<T>(
        &mut self,
        builtin: Builtin,
        arguments: &[Term],
        types: &[Type],
        span: Span,
    ) -> Option<T> {
        let given = series(types.iter().map(described), "and");
        let name = Span::new(span.start, span.start + builtin.name().len());
        let mut diagnostic = Diagnostic::new(
            Code::TypeMismatch,
            name,
            format!("`{}` does not take {given}", builtin.name()),
        )
        .label("in this call")
        .note(usage(builtin));
        let resolves = |index: usize, ty: &Type| {
            let mut types = types.to_vec();
            types[index] = ty.clone();
            builtin.resolve(&types).is_some()
        };
        let mut hinted = false;
        for (index, argument) in arguments.iter().enumerate() {
            diagnostic = diagnostic.also(
                argument.span,
                format!("this is {}", described(&argument.ty)),
            );
            hinted =
                hinted || self.hint_accessor(&mut diagnostic, argument, |ty| resolves(index, ty));
            let others = [Type::Int, Type::Text, Type::list(Type::Text)];
            let conversions = others.iter().filter(|ty| resolves(index, ty));
            let mut advice = conversions
                .filter_map(|ty| conversion(self.source(argument.span), &argument.ty, ty));
            diagnostic.help = diagnostic.help.or_else(|| advice.next());
        }
        if let (Builtin::Int | Builtin::Real, [Type::Int | Type::Real]) = (builtin, types) {
            diagnostic = diagnostic.help("`floor` and `round` make an int of a real, and an int is a real wherever one is needed");
        }
        diagnostic
            .help
            .get_or_insert_with(|| format!("`{}`: {}", builtin.name(), builtin.doc()));
        self.fail(diagnostic)
    }

    fn helper_call(
        &mut self,
        id: HelperId,
        arguments: Vec<Term>,
        span: Span,
    ) -> Option<(TermKind, Type)> {
        let helper = &self.spec.helpers[id.0];
        let (name, result) = (helper.name.clone(), helper.body.ty.clone());
        let parameters: Vec<_> = helper
            .parameters
            .iter()
            .map(|local| self.spec.locals[local.0].clone())
            .collect();
        let declared = self
            .facts
            .helpers
            .get(&*name)
            .map_or(span, |(name, _)| name.span);
        if parameters.len() != arguments.len() {
            let names: Vec<_> = parameters
                .iter()
                .map(|parameter| parameter.name.as_str())
                .collect();
            let diagnostic = arity(
                &name,
                &counted(names.len(), "argument"),
                arguments.len(),
                span,
            )
            .also(declared, "the helper is defined here")
            .help(format!("call it as `{name}({})`", names.join(", ")));
            return self.fail(diagnostic);
        }
        let arguments = self.each(
            arguments.into_iter().zip(parameters),
            |checker, (argument, parameter)| {
                let role = format!("the argument `{}` of `{name}`", parameter.name);
                let fitted = checker.fit(argument, &parameter.ty, &role);
                if fitted.is_none() {
                    let diagnostic = checker.diagnostics.pop()?;
                    checker.report(diagnostic.also(declared, "the helper is defined here"));
                }
                fitted
            },
        )?;
        Some((TermKind::Helper(id, arguments), result))
    }

    fn matches(&mut self, arguments: &'a [Expr], span: Span) -> Option<(TermKind, Type)> {
        let [text, pattern] = arguments else {
            return self.fail(builtin_arity(Builtin::Matches, arguments.len(), span));
        };
        let ExprKind::Regex(source) = &pattern.ungrouped().kind else {
            self.term(pattern)?;
            let message = "the second argument of `matches` must be a regular expression";
            let diagnostic = Diagnostic::new(Code::TypeMismatch, pattern.span, message);
            return self
                .fail(diagnostic.help("write it in place, as in `matches(s, re\"[a-z]+\")`"));
        };
        let text = self.typed(text, &Type::Text, "the first argument of `matches`");
        let regex = self.regex(source, pattern.span);
        Some((TermKind::Matches(Box::new(text?), regex?), Type::Bool))
    }

    fn merged(&mut self, arguments: &'a [Expr], span: Span) -> Option<(TermKind, Type)> {
        if arguments.is_empty() {
            return self.fail(
                arity("merged", "one or more variables", 0, span).help("write `merged(x, y)`"),
            );
        }
        let histories = self.each(arguments, Self::merged_history)?;
        let mut ty = Type::Nothing;
        let mut variables = Vec::new();
        for history in &histories {
            // Values keep the type that they were read with, so an int does not pass for a real.
            let exact = |joined: &Type| {
                [&ty, &history.ty]
                    .into_iter()
                    .all(|side| side == joined || side.fits(&Type::list(Type::Nothing)))
            };
            let Some(joined) = ty.join(&history.ty).filter(exact) else {
                let message = "the variables of `merged` must have one type".to_string();
                let diagnostic = self.clash(history.span, message, [&histories[0], history]);
                return self.fail(diagnostic.help("read them from sets of the same type"));
            };
            ty = joined;
            if let TermKind::All(variable) = history.kind {
                variables.push(variable);
            }
        }
        let mut seen = HashSet::new();
        variables.retain(|variable| seen.insert(*variable));
        Some((TermKind::Merged(variables), ty))
    }

    fn merged_history(&mut self, argument: &'a Expr) -> Option<Term> {
        let diagnostic = Diagnostic::new(
            Code::TypeMismatch,
            argument.span,
            "`merged` takes the plain names of variables",
        );
        #[expect(clippy::wildcard_enum_match_arm, reason = "any other term is refused")]
        match &argument.kind {
            ExprKind::Name(name, None) => {
                let variable = self.variable(name, argument.span)?;
                self.mention(Origin::History(variable), argument.span);
                Some(Term::new(
                    TermKind::All(variable),
                    self.types.of_history(variable)?,
                    argument.span,
                ))
            }
            ExprKind::Name(name, Some(Accessor::All | Accessor::Current)) => self.fail(
                diagnostic
                    .help(format!("write `{}`", name.text))
                    .fix(Fix::safe(argument.span, &name.text)),
            ),
            _ => self.fail(
                diagnostic.help("write `merged(x, y)`; to put one list after another, use `+`"),
            ),
        }
    }
}

fn builtin_arity(builtin: Builtin, given: usize, span: Span) -> Diagnostic {
    let mut arities: Vec<_> = builtin.arities().collect();
    arities.dedup();
    let last = counted(arities.pop().unwrap_or(0), "argument");
    let wanted = series(arities.iter().map(usize::to_string).chain([last]), "or");
    let diagnostic = arity(builtin.name(), &wanted, given, span);
    #[expect(clippy::wildcard_enum_match_arm, reason = "every row has its usage")]
    match builtin {
        Builtin::Round if given == 2 => diagnostic.help("to show two places, write `\"{x:.2}\"`"),
        Builtin::Sum | Builtin::Product if given > 1 => diagnostic.help(format!(
            "put the values in a list, as in `{}([a, b])`",
            builtin.name()
        )),
        _ => diagnostic.help(usage(builtin)),
    }
}

fn arity(name: &str, wanted: &str, given: usize, span: Span) -> Diagnostic {
    Diagnostic::new(
        Code::TypeMismatch,
        span,
        format!("`{name}` takes {wanted}, not {given}"),
    )
    .label(format!("called with {}", counted(given, "argument")))
}

fn usage(builtin: Builtin) -> String {
    let signatures = builtin.signatures().into_iter().map(|it| format!("`{it}`"));
    format!("it is called as {}", series(signatures, "or"))
}

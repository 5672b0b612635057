//! Strings with holes, and regular expressions.

use crate::check::Checker;
use crate::check::mismatch::is_list;
use crate::diagnostic::{Code, Diagnostic, Fix, Span};
use crate::ir::{Format, Padding, Piece, Regex, Term, TermKind, Type};
use crate::syntax::ast::{self, Expr, Spanned};

impl<'a> Checker<'a> {
    /// `by_value` is for a string that is itself a term of a pattern.
    pub(in crate::check) fn string(
        &mut self,
        pieces: &'a [ast::Piece],
        span: Span,
        by_value: bool,
    ) -> Option<Term> {
        let pieces = self.each(pieces, |checker, piece| match piece {
            ast::Piece::Characters(characters) => Some(Piece::Text(characters.value.clone())),
            ast::Piece::Hole {
                value,
                format,
                span,
            } => checker.hole(value, *format, *span, by_value),
        })?;
        let plain = pieces.iter().map(|piece| match piece {
            Piece::Text(text) => Some(text.as_str()),
            Piece::Hole(..) => None,
        });
        let kind = match plain.collect::<Option<String>>() {
            Some(text) => TermKind::Literal(text.into()),
            None => TermKind::Template(pieces),
        };
        Some(Term::new(kind, Type::Text, span))
    }

    fn hole(
        &mut self,
        value: &'a Expr,
        written: Option<Spanned<Format>>,
        span: Span,
        by_value: bool,
    ) -> Option<Piece> {
        let format = written.map(|format| format.value).unwrap_or_default();
        let help = "make one text of it with `join`, as in `{join(xs, \" \")}`";
        let mut term = self.suited(
            value,
            |ty| !is_list(ty),
            "a hole shows a single value",
            help,
        )?;
        if format.places.is_some() {
            term = self.fit(term, &Type::Real, "a value with decimal places")?;
        } else if format.padding == Padding::Zeros && !term.ty.fits(&Type::Real) {
            let diagnostic = self.mismatch(&term, "only a number is padded with zeros");
            return self.fail(diagnostic.help("pad with spaces, as in `{s:>8}`"));
        } else if term.ty == Type::Real && !by_value {
            let brace = Span::new(span.end - 1, span.end - 1);
            return self.fail(
                Diagnostic::new(Code::TypeMismatch, span, "a real in this string needs a number of places")
                    .label("this could be written in many ways")
                    .note("only in a string that is itself the pattern of a `write` is a real matched by its value")
                    .help("add the places, as in `{x:.2}`")
                    .fix(Fix::likely(brace, if written.is_some() { ".2" } else { ":.2" })),
            );
        }
        Some(Piece::Hole(term, format))
    }

    pub(in crate::check) fn regex(&mut self, source: &'a str, span: Span) -> Option<Regex> {
        match self.regexes.entry(source).or_insert_with(|| Regex::new(source)).clone() {
            Ok(regex) => Some(regex),
            Err(reason) => self.fail(
                Diagnostic::new(Code::Syntax, span, format!("this regular expression is not valid: {reason}"))
                    .help("put `\\` before any of `( ) [ ] { } . * + ? | ^ $` that is meant as itself; there is no look-around and no back-reference"),
            ),
        }
    }
}

pub fn stray_regex(span: Span) -> Diagnostic {
    Diagnostic::new(
        Code::TypeMismatch,
        span,
        "a regular expression is not a value",
    )
    .note("it stands only as the set of a `read`, or in `matches(s, re\"…\")`")
    .help("to allow varying output, use wildcards, as in `write ... total ...`")
}

//! Lowers what is written: patterns and prompts.

use super::Checker;
use super::mismatch::{is_flat_list, is_list};
use crate::ir::{
    Alternative, Part, Prompts, Spec, Statement, StatementKind, Term, Wildcard, Write,
};
use crate::syntax::ast::{self, Expr, ExprKind};

impl<'a> Checker<'a> {
    pub(super) fn write(
        &mut self,
        optional: bool,
        alternatives: &'a [ast::Alternative],
        without: &'a [Expr],
    ) -> Option<Write> {
        let alternatives = self.each(alternatives, Self::alternative);
        let without = self.each(without, |checker, term| {
            let rule = "`without` takes single values and lists of them";
            checker.suited(
                term,
                |ty| !is_list(ty) || is_flat_list(ty),
                rule,
                "flatten it, as in `[v for row in rows for v in row]`",
            )
        });
        Some(Write {
            alternatives: alternatives?,
            optional,
            without: without?,
        })
    }

    fn alternative(&mut self, alternative: &'a ast::Alternative) -> Option<Alternative> {
        Some(match alternative {
            ast::Alternative::OneOf(list) => Alternative::OneOf(self.choices(list)?),
            ast::Alternative::Pattern(parts) => Alternative::Pattern(self.each(parts, Self::part)?),
        })
    }

    /// What follows `one of`.
    pub(super) fn choices(&mut self, list: &'a Expr) -> Option<Term> {
        let help = "list the choices in brackets, as in `one of [\"yes\", \"no\"]`; those of a text are `chars(s)`";
        self.suited(
            list,
            is_flat_list,
            "`one of` takes a list of single values",
            help,
        )
    }

    fn part(&mut self, part: &'a ast::Part) -> Option<Part> {
        let expr = match part {
            ast::Part::Wildcard(wildcard) => return Some(Part::Wildcard(wildcard.value)),
            ast::Part::Term(expr) => expr,
        };
        #[expect(
            clippy::wildcard_enum_match_arm,
            reason = "any other term goes by its type"
        )]
        let term = match &expr.ungrouped().kind {
            ExprKind::Text(pieces) => self.string(pieces, expr.span, true),
            _ => {
                let help = "`join(xs, \" \")` is its elements on one line, and `for v in xs { write v }` one on each";
                self.suited(
                    expr,
                    |ty| !is_list(ty),
                    "only a single value can be written",
                    help,
                )
            }
        };
        term.map(Part::Term)
    }
}

/// `write? ...`, or the like with another wildcard.
pub fn optional_wildcard(wildcard: Wildcard) -> Write {
    Write {
        alternatives: vec![Alternative::Pattern(vec![Part::Wildcard(wildcard)])],
        optional: true,
        without: Vec::new(),
    }
}

/// Applies `option prompts`, which may stand below the reads that it is about.
pub fn add_default_prompts(spec: &mut Spec) {
    let wildcard = match spec.options.prompts {
        Prompts::None => return,
        Prompts::Line => Wildcard::Line,
        Prompts::Any => Wildcard::Any,
    };
    Statement::walk_mut(&mut spec.body, &mut |statement| {
        if let StatementKind::Read(read) = &mut statement.kind {
            read.prompt
                .get_or_insert_with(|| optional_wildcard(wildcard));
        }
    });
}

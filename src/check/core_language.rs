//! `--core`: keeps a spec to the language of Westphal and Voigtländer's paper.

use super::Checker;
use super::flow::Mention;
use super::mismatch::described;
use crate::diagnostic::{Code, Diagnostic, Span};
use crate::ir::{Alternative, Part, Read, Statement, StatementKind, Type, Write};

/// Where a statement leaves the core language, with what, and how to stay inside.
type Excess = (Span, String, &'static str);

impl Checker<'_> {
    /// Looks at the statement itself, not at those inside it.
    pub(super) fn require_core(&mut self, statement: &Statement, mentions: &[Mention]) {
        if !self.settings.core {
            return;
        }
        let span = statement.span;
        let excess = match &statement.kind {
            StatementKind::Read(read) => in_read(read, span, mentions),
            StatementKind::Write(write) => in_write(write, span),
            StatementKind::For { .. } => Some((
                span,
                "`for`".into(),
                "count reads instead, as in `while len(x_A) < n { read x : int }`",
            )),
            StatementKind::Stop => Some((
                span,
                "`stop`".into(),
                "put the rest of the spec in an `else` block",
            )),
            StatementKind::If { .. }
            | StatementKind::Loop(_)
            | StatementKind::Assign { .. }
            | StatementKind::Exit => None,
        };
        self.diagnostics
            .extend(excess.map(|(span, what, help)| outside_core(span, &what, help)));
    }
}

pub fn outside_core(span: Span, what: &str, help: &str) -> Diagnostic {
    Diagnostic::new(
        Code::OutsideCore,
        span,
        format!("{what} is outside the core language"),
    )
    .label("not allowed with `--core`")
    .help(help)
}

fn in_read(read: &Read, span: Span, mentions: &[Mention]) -> Option<Excess> {
    let [field] = &read.fields[..] else {
        return Some((
            span,
            "reading several values from one line".into(),
            "write one `read` for each",
        ));
    };
    if field.set.ty() != Type::Int {
        return Some((
            field.span,
            format!("reading {}", described(&field.set.ty())),
            "read integers only",
        ));
    }
    let clause = match read {
        Read {
            prompt: Some(_), ..
        } => "a `prompt`",
        Read {
            invalid: Some(_), ..
        } => "a `read` with `else`",
        Read {
            exit_on_eof: true, ..
        }
        | Read {
            exit_on_blank: true,
            ..
        } => "a `read` with `on`",
        _ => {
            let earlier = mentions.iter().find(|mention| mention.varies())?;
            return Some((
                earlier.span,
                "a set that depends on earlier input".into(),
                "read from a fixed set, and branch with `if` afterwards",
            ));
        }
    };
    Some((
        span,
        clause.into(),
        "remove the clause; only `where` is inside",
    ))
}

fn in_write(write: &Write, span: Span) -> Option<Excess> {
    const HELP: &str = "write integers only, as in `write n | 2 * n`";
    if let Some(term) = write.without.first() {
        return Some((term.span, "`without`".into(), HELP));
    }
    write
        .alternatives
        .iter()
        .find_map(|alternative| match alternative {
            Alternative::OneOf(list) => (list.ty != Type::list(Type::Int)).then(|| {
                (
                    list.span,
                    format!("writing from {}", described(&list.ty)),
                    HELP,
                )
            }),
            Alternative::Pattern(parts) => match &parts[..] {
                [Part::Term(term)] => (term.ty != Type::Int)
                    .then(|| (term.span, format!("writing {}", described(&term.ty)), HELP)),
                _ => Some((span, "a wildcard".into(), HELP)),
            },
        })
}

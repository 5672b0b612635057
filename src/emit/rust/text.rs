//! Format strings.

use super::Printer;
use super::layout::is_long;
use super::ownership::{Held, Hold};
use super::syntax::{Expr, Stmt, call, name, string, token};
use crate::emit::common::format_specification;
use crate::ir::{Builtin, Format, Piece, Term, TermKind, Type};

/// A format string as it grows, and the values that it does not name itself.
#[derive(Default)]
struct Formatting {
    text: String,
    values: Vec<Expr>,
    /// `let`s for the values that are too long to stand among the arguments, where those can be had.
    preludes: Option<Vec<Stmt>>,
}

impl Formatting {
    fn arguments(self) -> Vec<Expr> {
        std::iter::once(string(&self.text))
            .chain(self.values)
            .collect()
    }
}

impl Printer<'_> {
    /// The arguments of `println!` or `format!` for output that is judged by value.
    pub(super) fn format_arguments(&self, pieces: &[Piece]) -> Vec<Expr> {
        self.formatted(pieces, false)
    }

    pub(super) fn print(&self, pieces: &[Piece]) -> Vec<Stmt> {
        let mut formatting = Formatting {
            preludes: Some(Vec::new()),
            ..Formatting::default()
        };
        self.format(pieces, false, &mut formatting);
        let mut lines = formatting.preludes.take().unwrap_or_default();
        let arguments = if pieces.is_empty() {
            Vec::new()
        } else {
            formatting.arguments()
        };
        lines.push(Stmt::Do(call("println!", arguments)));
        lines
    }

    pub(super) fn template(&self, pieces: &[Piece]) -> Expr {
        match pieces {
            [Piece::Hole(only, format)] if *format == Format::default() => {
                self.owned(only).dot("to_string")
            }
            _ => call("format!", self.formatted(pieces, true)),
        }
    }

    fn formatted(&self, pieces: &[Piece], exact: bool) -> Vec<Expr> {
        let mut formatting = Formatting::default();
        self.format(pieces, exact, &mut formatting);
        formatting.arguments()
    }

    fn format(&self, pieces: &[Piece], exact: bool, into: &mut Formatting) {
        for piece in pieces {
            match piece {
                Piece::Text(text) => into.text += &text.replace('{', "{{").replace('}', "}}"),
                Piece::Hole(term, format)
                    if let TermKind::Template(inner) = &term.kind
                        && *format == Format::default() =>
                {
                    self.format(inner, true, into);
                }
                Piece::Hole(term, format) => {
                    let value = self.shown(term, format.places.filter(|_| exact), into);
                    let options = match format_specification(*format, "") {
                        none if none.is_empty() => none,
                        some => format!(":{some}"),
                    };
                    if let Expr::Name(name) = value {
                        into.text += &format!("{{{name}{options}}}")
                    } else {
                        into.text += &format!("{{{options}}}");
                        // What `to_string` is called on can be shown as it is, if it need not be padded.
                        into.values.push(if options.is_empty() {
                            value.without("to_string")
                        } else {
                            value
                        });
                    }
                }
            }
        }
    }

    /// The value of a hole, rounded if `places` are given.
    fn shown(&self, term: &Term, places: Option<u32>, into: &mut Formatting) -> Expr {
        let code = match self.size(term) {
            Some(size) => Held::new(size, Hold::Value, &term.ty),
            None => self.code(term),
        };
        let value = match places {
            Some(places) => self.support("rounded", [code.expr, token(places)]),
            None => code.expr.pinned(),
        };
        match &mut into.preludes {
            Some(preludes) if matches!(code.hold, Hold::Value | Hold::Char) && is_long(&value) => {
                let wish = match (value_name(term), preludes.len()) {
                    (wish, 0) => wish.into(),
                    (wish, earlier) => format!("{wish}{}", earlier + 1),
                };
                let local = self.names.spare(&[&wish]);
                preludes.push(Stmt::Assign(format!("let {local} ="), value));
                name(local)
            }
            _ => value,
        }
    }

    pub(super) fn repetition(&self, text: &Term, times: &Term) -> Expr {
        self.receiver(text).method("repeat", [self.count(times)])
    }
}

#[expect(clippy::wildcard_enum_match_arm)] // Others get a general word.
fn value_name(term: &Term) -> &'static str {
    match term.kind {
        TermKind::Builtin(Builtin::Min, _) => "smallest",
        TermKind::Builtin(Builtin::Max, _) => "largest",
        TermKind::Builtin(Builtin::Sum, _) => "total",
        TermKind::Builtin(Builtin::Len | Builtin::Count, _) => "amount",
        _ if term.ty == Type::Text => "text",
        _ => "result",
    }
}

//! Python's strings.

use super::Printer;
use crate::emit::common::literal::{escaped, is_legible};
use crate::emit::common::regex::{Engine, translated};
use crate::emit::common::{Code, Level, format_specification};
use crate::ir::{Format, Piece, Regex, Term, Type};

fn inside(text: &str) -> String {
    escaped(text, |letter| match u32::from(letter) {
        _ if is_legible(letter) => letter.into(),
        code @ ..0x1_0000 => format!("\\u{code:04x}"),
        code => format!("\\U{code:08x}"),
    })
}

pub fn quoted(text: &str) -> Code {
    Code::atom(format!("\"{}\"", inside(text)))
}

impl Printer<'_> {
    /// With `is_exact`, the digits of a real count, and not just its value.
    pub(super) fn string(&self, pieces: &[Piece], is_exact: bool) -> Code {
        if let [Piece::Text(text)] = pieces {
            return quoted(text);
        }
        let (mut parts, mut open) = (Vec::new(), Vec::new());
        // What one string can hold: each piece as an f-string has it, and its own text if it is no hole.
        let finish = |open: &mut Vec<(String, Option<&str>)>| {
            let inside: String = open.iter().map(|(it, _)| it.as_str()).collect();
            match std::mem::take(open)[..] {
                [] => None,
                [(_, Some(text))] => Some(quoted(text)),
                _ => Some(Code::atom(format!("f\"{inside}\""))),
            }
        };
        for piece in pieces {
            let (term, format) = match piece {
                Piece::Text(text) => {
                    let doubled = inside(text).replace('{', "{{").replace('}', "}}");
                    open.push((doubled, Some(text.as_str())));
                    continue;
                }
                Piece::Hole(term, format) => (term, *format),
            };
            let (value, specification) = (
                self.shown(term, format, is_exact),
                format_specification(format, "f"),
            );
            // Before Python 3.12, a hole cannot hold these.
            if !value.text.contains(['\\', '\'', '#', '{', '}']) {
                let colon = if specification.is_empty() { "" } else { ":" };
                let value = value.text.replace('"', "'");
                open.push((format!("{{{value}{colon}{specification}}}"), None));
                continue;
            }
            parts.extend(finish(&mut open));
            parts.push(match term.ty {
                _ if !specification.is_empty() => {
                    Code::atom(format!("format({value}, \"{specification}\")"))
                }
                Type::Text | Type::Bool => value,
                Type::Int | Type::Real | Type::List(_) | Type::Nothing => {
                    Code::atom(format!("str({value})"))
                }
            });
        }
        parts.extend(finish(&mut open));
        parts
            .into_iter()
            .reduce(|left, right| left.binary("+", &right, Level::Sum))
            .unwrap_or(quoted(""))
    }

    fn shown(&self, term: &Term, format: Format, is_exact: bool) -> Code {
        let value = self.term(term);
        match (&term.ty, format.places) {
            (Type::Bool, _) => Code::atom(format!("str({value}).lower()")),
            (Type::Real, Some(places)) if is_exact => self.library.call(
                "rounded($0, $1)",
                &[&value, &Code::atom(places.to_string())],
            ),
            _ => value,
        }
    }

    pub(super) fn regex_test(&self, text: &Term, regex: &Regex) -> Code {
        let source = translated(regex, Engine::Python, self.needs.foreign_match.is_none())
            .unwrap_or_default();
        let pattern = if source.contains('"') {
            quoted(&source)
        } else {
            Code::atom(format!("r\"{source}\""))
        };
        self.library.fill(
            "re.fullmatch($0, $1) is not None",
            Level::Comparison,
            &[&pattern, &self.term(text)],
        )
    }
}

//! What is printed.

use super::Writer;
use super::instruction::Instruction;
use super::words::{literally, spaced};
use crate::diagnostic::wording::{counted, series};
use crate::ir::query::as_text;
use crate::ir::{
    Alternative, Builtin, Format, Padding, Part, Piece, Prompts, Read, Term, TermKind, Type,
    Wildcard, Write,
};
use crate::report::markdown::code;

impl Writer<'_> {
    pub(super) fn write(&self, write: &Write) -> Vec<Instruction> {
        // A choice between two whole lines reads better as two steps.
        if let [Alternative::Pattern(parts)] = &write.alternatives[..]
            && let [Part::Term(only)] = &parts[..]
            && let TermKind::If {
                condition,
                then,
                otherwise,
            } = &only.kind
        {
            let side = |term: &Term| {
                let alternatives = vec![Alternative::Pattern(vec![Part::Term(term.clone())])];
                self.write(&Write {
                    alternatives,
                    ..write.clone()
                })
            };
            let mut rest = side(otherwise);
            match &mut rest[..] {
                [first, _, ..] => first.text.insert_str(0, "otherwise, "),
                _ => rest = vec![Instruction::led("otherwise", rest)],
            }
            let lead = format!("if {}", self.condition(condition));
            rest.insert(0, Instruction::led(&lead, side(then)));
            return rest;
        }
        let verb = if write.optional {
            "you may print"
        } else {
            "print"
        };
        let banned = write.without.iter().map(|term| {
            if let Type::List(_) = term.ty {
                format!("any of {}", self.the(term))
            } else {
                self.value(term).grouped()
            }
        });
        let ban = if write.without.is_empty() {
            String::new()
        } else {
            format!(", but not {}", series(banned, "or"))
        };
        vec![Instruction::new(format!(
            "{verb} {}{ban}",
            self.alternatives(write, "message")
        ))]
    }

    /// And whether it may be left out. The prompts that an option allows everywhere are among the rules.
    pub(super) fn prompt(&self, read: &Read) -> Option<(String, bool)> {
        let prompt = read.prompt.as_ref()?;
        let parts: Vec<_> = prompt
            .alternatives
            .iter()
            .filter_map(|it| match it {
                Alternative::Pattern(parts) => Some(parts),
                Alternative::OneOf(_) => None,
            })
            .flatten()
            .collect();
        if prompt.optional
            && matches!(parts[..], [Part::Wildcard(_)])
            && self.spec.options.prompts != Prompts::None
        {
            return None;
        }
        self.remark("A prompt has no line break after it, and must be on the screen before your program waits. In many languages, that means flushing the output.");
        let is_free = parts.iter().any(|part| matches!(part, Part::Wildcard(_)));
        let text = self.alternatives(prompt, "prompt");
        let lead = if is_free { "" } else { "the prompt " };
        Some((format!("{lead}{text}"), prompt.optional))
    }

    fn alternatives(&self, write: &Write, noun: &str) -> String {
        let each = write
            .alternatives
            .iter()
            .map(|alternative| match alternative {
                Alternative::OneOf(list) if matches!(list.kind, TermKind::List(_)) => {
                    self.choices(list)
                }
                Alternative::OneOf(list) => format!("any one of {}", self.the(list)),
                Alternative::Pattern(parts) => self.pattern(parts, noun),
            });
        let each: Vec<_> = each.collect();
        format!(
            "{}{}",
            if each.len() == 2 { "either " } else { "" },
            series(each, "or")
        )
    }

    fn pattern(&self, parts: &[Part], noun: &str) -> String {
        let terms = parts.iter().filter_map(|part| match part {
            Part::Term(term) => Some(term),
            Part::Wildcard(_) => None,
        });
        let terms: Vec<_> = terms.map(|term| self.printed(term)).collect();
        let is_free = |part: Option<&Part>| matches!(part, Some(Part::Wildcard(_)));
        let is_demanded = parts
            .iter()
            .any(|part| matches!(part, Part::Wildcard(Wildcard::Visible)));
        let own = format!("a {noun} in your own words");
        let (first, last) = match &terms[..] {
            [] => return own,
            [only] if parts.len() == 1 && only == &literally("") => return "an empty line".into(),
            [only] if parts.len() == 1 => return only.clone(),
            [first, .., last] | [first @ last] => (first, last),
        };
        let order = terms.join(", then ");
        let text = match (is_free(parts.first()), is_free(parts.last()), terms.len()) {
            (false, true, 1) => format!("{own} that starts with {first}"),
            (true, false, 1) => format!("{own} that ends with {last}"),
            (true, true, _) => format!("{own} that contains {order}"),
            (false, true, _) => format!("{own} that starts with {order}"),
            (true, false, _) => format!("{own} that contains {order}, and ends there"),
            (false, false, _) => format!("{own} that starts with {order}, and ends there"),
        };
        if is_demanded {
            text + " (with some words of your own, as in the examples)"
        } else {
            text
        }
    }

    fn printed(&self, term: &Term) -> String {
        match term.ty {
            Type::Bool => format!("`true` if {}, and `false` if not", self.condition(term)),
            Type::Real => {
                self.remark("Where no number of decimal places is given, print enough of them to be accurate.");
                self.value(term).text
            }
            Type::Int | Type::Text | Type::List(_) | Type::Nothing => match as_text(term)
                .filter(|text| text.contains('\n'))
            {
                Some(text) => format!("the lines {}", series(text.lines().map(literally), "and")),
                None => self.value(term).text,
            },
        }
    }

    /// Such as "`Sum: <sum>`, where `<sum>` is …".
    pub(super) fn template(&self, pieces: &[Piece]) -> (String, bool) {
        if let [Piece::Hole(term, format)] = pieces {
            let text = self.value(term).text;
            return (
                layout(*format).map_or(text.clone(), |layout| format!("{text}, {layout}")),
                false,
            );
        }
        let (mut line, mut meanings, mut holes) =
            (String::new(), Vec::new(), Vec::<(String, String)>::new());
        for piece in pieces {
            let (term, format) = match piece {
                Piece::Text(text) => {
                    line += text;
                    continue;
                }
                Piece::Hole(term, format) => (term, *format),
            };
            let (word, is_name) = self.label(term);
            let value = if term.ty == Type::Bool {
                self.printed(term)
            } else {
                self.value(term).text
            };
            let meaning =
                layout(format).map_or(value.clone(), |layout| format!("{value}, {layout}"));
            let known = holes
                .iter()
                .find(|(_, known)| *known == meaning)
                .map(|(label, _)| label.clone());
            line += &known.unwrap_or_else(|| {
                let mut labels = [format!("<{word}>")]
                    .into_iter()
                    .chain((2..).map(|number| format!("<{word} {number}>")));
                let label = labels
                    .find(|label| holes.iter().all(|(known, _)| known != label))
                    .unwrap_or_default();
                if !is_name || format != Format::default() || label != format!("<{word}>") {
                    meanings.push(format!("{} is {meaning}", code(&label)));
                }
                holes.push((label.clone(), meaning));
                label
            });
        }
        self.remark("In a text to print, a word between `<` and `>` stands for a value.");
        match meanings.len() {
            0 => (literally(&line), true),
            _ => (
                format!("{}, where {}", literally(&line), meanings.join(", and ")),
                false,
            ),
        }
    }

    /// A word for a hole, and whether it is the name of what stands there.
    #[expect(clippy::wildcard_enum_match_arm)] // Others go by their type.
    fn label(&self, term: &Term) -> (String, bool) {
        let word = match &term.kind {
            TermKind::Local(local) => return (spaced(&self.spec.locals[local.0].name), true),
            TermKind::Current(variable) => {
                return (spaced(&self.spec.variables[variable.0].name), true);
            }
            TermKind::Widen(inner) => return self.label(inner),
            TermKind::Helper(helper, _) => {
                return (spaced(&self.spec.helpers[helper.0].name), false);
            }
            TermKind::Builtin(Builtin::Len | Builtin::Count, _) => "count",
            TermKind::Builtin(Builtin::Sum, _) => "sum",
            TermKind::Builtin(Builtin::Product, _) => "product",
            TermKind::Builtin(Builtin::Join, _) => "list",
            _ if super::value::as_mean(term).is_some() => "mean",
            _ if term.ty == Type::Text => "text",
            _ if term.ty == Type::Bool => "answer",
            _ => "number",
        };
        (word.into(), false)
    }
}

fn layout(format: Format) -> Option<String> {
    let places = format
        .places
        .map(|places| format!("with {}", counted(places as usize, "decimal place")));
    let width = (format.width > 0).then(|| match format.padding {
        Padding::SpacesBefore => format!("aligned right in {} columns", format.width),
        Padding::SpacesAfter => format!("aligned left in {} columns", format.width),
        Padding::Zeros => format!("filled with leading zeros to {} characters", format.width),
    });
    places
        .into_iter()
        .chain(width)
        .reduce(|a, b| format!("{a} and {b}"))
}

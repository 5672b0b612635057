//! Simple regular expressions in words.

use regex_syntax::hir::{Hir, HirKind};

use super::words::literally;
use crate::diagnostic::wording::series;
use crate::ir::{Regex, class_ranges};
use crate::report::markdown::code;

/// Such as "a capital letter followed by 1 to 9 small letters".
pub fn described(regex: &Regex) -> String {
    words(regex.tree(), 0).unwrap_or_else(|| {
        format!(
            "of the form {}, a regular expression",
            code(&crate::judge::visible(regex.source()))
        )
    })
}

/// The plural, if it is just one character.
pub fn several(regex: &Regex) -> Option<String> {
    nouns(regex.tree()).map(|[_, plural]| plural)
}

fn words(tree: &Hir, depth: usize) -> Option<String> {
    let each = |parts: &[Hir]| {
        parts
            .iter()
            .map(|part| words(part, depth + 1))
            .collect::<Option<Vec<_>>>()
    };
    match tree.kind() {
        HirKind::Literal(bytes) => Some(literally(&String::from_utf8_lossy(&bytes.0))),
        HirKind::Class(_) => nouns(tree).map(|[singular, _]| singular),
        HirKind::Capture(group) => words(&group.sub, depth),
        HirKind::Concat(parts) if depth == 0 => Some(each(parts)?.join(if parts.len() == 2 {
            " followed by "
        } else {
            ", then "
        })),
        HirKind::Alternation(choices) if depth == 0 => Some(series(each(choices)?, "or")),
        HirKind::Repetition(repetition) => {
            let count = match (repetition.min, repetition.max) {
                (0, Some(1)) => {
                    return Some(format!("perhaps {}", words(&repetition.sub, depth + 1)?));
                }
                (0, None) => "any number of".into(),
                (1, None) => "one or more".into(),
                (least, None) => format!("at least {least}"),
                (0, Some(most)) => format!("up to {most}"),
                (least, Some(most)) if least == most => least.to_string(),
                (least, Some(most)) => format!("{least} to {most}"),
            };
            nouns(&repetition.sub).map(|[_, plural]| format!("{count} {plural}"))
        }
        HirKind::Empty | HirKind::Look(_) | HirKind::Concat(_) | HirKind::Alternation(_) => None,
    }
}

/// For one and for several characters of a class.
fn nouns(tree: &Hir) -> Option<[String; 2]> {
    const NAMED: [((char, char), &str); 3] = [
        (('a', 'z'), "small letter"),
        (('A', 'Z'), "capital letter"),
        (('0', '9'), "digit"),
    ];
    let HirKind::Class(class) = tree.kind() else {
        return None;
    };
    let (mut kinds, mut others) = (Vec::new(), Vec::new());
    for range in class_ranges(class, false) {
        match NAMED.iter().find(|(known, _)| *known == range) {
            Some((_, noun)) => kinds.insert(0, *noun),
            None if u32::from(range.1) - u32::from(range.0) < 2 => {
                others.extend((range.0..=range.1).map(|it| literally(&it.to_string())))
            }
            None => others.push(format!(
                "{} to {}",
                literally(&range.0.to_string()),
                literally(&range.1.to_string())
            )),
        }
    }
    if kinds.starts_with(&["small letter", "capital letter"]) {
        kinds.splice(..2, ["letter"]);
    }
    if others.len() > 8 || class_ranges(class, false) != class_ranges(class, true) {
        return None;
    }
    let singular = series(
        kinds
            .iter()
            .map(|noun| format!("a {noun}"))
            .chain(others.iter().cloned()),
        "or",
    );
    let rest =
        (!others.is_empty()).then(|| format!("of the characters {}", series(&others, "and")));
    Some([
        singular,
        series(
            kinds.iter().map(|noun| format!("{noun}s")).chain(rest),
            "or",
        ),
    ])
}

//! Symbols that other languages have, or that only look like ours.

use super::Scene;
use crate::diagnostic::wording::quoted;
use crate::diagnostic::{Diagnostic, Fix, Span};
use crate::syntax::error;
use crate::syntax::token::Kind;

/// Each with our spelling, and whether it can mean nothing else.
const SPELLINGS: &[(&str, &str, bool)] = &[
    ("&&", "and", true),
    ("||", "or", false),
    ("!", "not", false),
    ("&", "and", false),
    ("^", "**", false),
    ("===", "==", true),
    ("!==", "!=", true),
    ("<>", "!=", true),
    ("/=", "!=", false),
    ("=>", ">=", false),
    ("=<", "<=", true),
    (":=", "=", false),
    ("≠", "!=", true),
    ("≤", "<=", true),
    ("≥", ">=", true),
    ("∧", "and", true),
    ("∨", "or", true),
    ("¬", "not", true),
    ("∈", "in", true),
    ("−", "-", true),
    ("–", "-", false),
    ("—", "-", false),
    ("×", "*", true),
    ("·", "*", false),
    ("÷", "/", false),
    ("…", "...", false),
    ("：", ":", true),
    ("，", ",", true),
    ("（", "(", true),
    ("）", ")", true),
];

pub(super) fn explain(scene: &Scene) -> Option<Diagnostic> {
    let symbol = scene.found_text();
    match scene.found()? {
        Kind::Assign if scene.expects("==") && !scene.expects("=") => Some(
            scene
                .error("`=` does not compare")
                .label("this only gives a name to a value, after `let`")
                .help("write `==` to test whether two values are equal")
                .fix(Fix::safe(scene.span, "==")),
        ),
        Kind::Equal if scene.expects("=") => Some(respelled(scene, "=", true)),
        Kind::Bar if scene.expects("or") => Some(
            respelled(scene, "or", false)
                .note("`|` only separates the alternatives of a `write` or a `prompt`"),
        ),
        Kind::Name if scene.expects("and") => match symbol {
            "AND" | "And" => Some(respelled(scene, "and", true)),
            "OR" | "Or" => Some(respelled(scene, "or", true)),
            "mod" => Some(respelled(scene, "%", true)),
            "div" => Some(respelled(scene, "//", true)),
            "is" => Some(respelled(scene, "==", false)),
            _ => None,
        },
        Kind::Foreign if scene.first.kind == Kind::For && scene.expects("in") => None,
        Kind::Foreign => Some(foreign(scene, symbol)),
        _ => None,
    }
}

fn foreign(scene: &Scene, symbol: &str) -> Diagnostic {
    if symbol == "->" && scene.first.kind == Kind::Fn {
        return scene
            .error("a helper does not state the type of its result")
            .help("write `fn twice(n: int) = 2 * n`");
    }
    if symbol == "||" && scene.expects("|") {
        return respelled(scene, "|", false).note("between conditions it is `or`");
    }
    if let Some((_, ours, safe)) = SPELLINGS.iter().find(|(theirs, ..)| *theirs == symbol) {
        return respelled(scene, ours, *safe);
    }
    let diagnostic = scene.error(format!("{} has no meaning here", shown(symbol)));
    match (symbol, scene.next()) {
        (".", Some(Kind::Name)) => {
            let function = scene.spelling(&scene.rest[1]);
            error(
                scene.span.to(scene.rest[1].span),
                "values have no methods and no fields",
            )
            .help(format!(
                "call a function instead, as in {}",
                quoted(&format!(
                    "{}(…)",
                    if matches!(function, "length" | "size") {
                        "len"
                    } else {
                        function
                    }
                ))
            ))
        }
        (".", _) if scene.previous() == Some(Kind::Integer) => diagnostic.help(
            "a decimal has digits on both sides of its point, as in `2.0`; a range is `1..5`",
        ),
        (".", _) => diagnostic.help("a wildcard is three dots, and a range has two"),
        ("\\", _) => diagnostic
            .help("a statement goes on by itself after an operator or a `,`, and inside brackets"),
        ("$", _) => diagnostic.help("a name needs no sign before it; in a string, write `{name}`"),
        _ => diagnostic.help("remove it; if it is meant as text, put it in a string"),
    }
}

fn respelled(scene: &Scene, ours: &str, safe: bool) -> Diagnostic {
    let Span { start, end } = scene.span;
    // A word must not run into its neighbours.
    let gap = |neighbour: Option<char>| {
        let tight = neighbour.is_some_and(|it| !it.is_whitespace() && it != '(');
        if tight && ours.starts_with(char::is_alphabetic) {
            " "
        } else {
            ""
        }
    };
    let (before, after) = (
        scene.text[..start].chars().next_back(),
        scene.text[end..].chars().next(),
    );
    let replacement = format!("{}{ours}{}", gap(before), gap(after));
    let fix = if safe { Fix::safe } else { Fix::likely };
    scene
        .error(format!(
            "{} is spelled `{ours}` here",
            shown(scene.found_text())
        ))
        .help(format!("write `{ours}`"))
        .fix(fix(scene.span, replacement))
}

/// With its code point, if it may be invisible or look like something else.
fn shown(symbol: &str) -> String {
    match symbol.parse::<char>() {
        Ok(character) if character.is_control() => {
            format!("the control character U+{:04X}", u32::from(character))
        }
        Ok(character) if !character.is_ascii() => {
            format!("`{character}` (U+{:04X})", u32::from(character))
        }
        _ => quoted(symbol),
    }
}

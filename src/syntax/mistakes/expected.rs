//! The last resort: what was found, and what the grammar would have taken.

use super::Scene;
use crate::diagnostic::Diagnostic;
use crate::diagnostic::wording::{quoted, series};
use crate::syntax::token::Kind;

/// Terminals that go without saying once a term, or an operator, is named.
const START_TERMS: &[&str] = &["true", "false", "not", "-", "(", "[", "NAME"];
const CONTINUE_TERMS: &[&str] = &[
    "+", "-", "*", "/", "//", "%", "**", "==", "!=", "<", "<=", ">", ">=", "in", "not", "and",
    "or", "if", "..", "(", "[",
];

pub(super) fn explain(scene: &Scene) -> Diagnostic {
    let previous = quoted(scene.previous_text());
    let found = match scene.found() {
        None => "the end of the statement".to_string(),
        Some(Kind::Block) => "a block".to_string(),
        Some(Kind::Quote) => "a string".to_string(),
        Some(_) => quoted(scene.found_text()),
    };
    if scene.expects_term() && !scene.expects("on") {
        return scene
            .error(format!("a term is expected after {previous}"))
            .label(format!("but here is {found}"))
            .help(
                form(scene.first.kind)
                    .filter(|_| !scene.previous().is_some_and(Kind::is_binary_operator))
                    .unwrap_or(
                        "add a number, a name, a string or the like, or remove the operator",
                    ),
            );
    }
    let wanted = wanted(scene);
    let diagnostic = if scene.found().is_none() {
        scene.error(format!("this statement cannot end with {previous}"))
    } else {
        scene.error(format!("{found} is not expected here"))
    };
    let diagnostic = if wanted.is_empty() {
        diagnostic.label("the statement is complete before this")
    } else {
        diagnostic.label(format!("what can come here is {}", series(wanted, "or")))
    };
    match scene.meant_keyword() {
        Some(keyword) => diagnostic.did_you_mean(keyword),
        None => diagnostic.help(form(scene.first.kind).unwrap_or("remove it")),
    }
}

fn wanted(scene: &Scene) -> Vec<String> {
    let (term, operator) = (scene.expects_term(), scene.expects("+"));
    let mut wanted = Vec::new();
    for terminal in scene.expected.iter().map(|it| it.trim_matches('"')) {
        wanted.push(match terminal {
            "+" => "an operator".to_string(),
            "INTEGER" => "a term".to_string(),
            _ if term && START_TERMS.contains(&terminal) => continue,
            _ if operator && CONTINUE_TERMS.contains(&terminal) => continue,
            "NAME" => "a name".to_string(),
            "BLOCK" => "`{`".to_string(),
            "UNHOLE" => "`}`".to_string(),
            _ if terminal.starts_with(char::is_uppercase) => continue,
            _ => format!("`{terminal}`"),
        });
    }
    wanted
}

fn form(statement: Kind) -> Option<&'static str> {
    Some(match statement {
        Kind::Read => "a `read` looks like `read n : 1..9 where n != 5 prompt \"n? \" else retry`",
        Kind::Write => "a `write` looks like `write \"Sum: {total}\"` or `write ... total ...`",
        Kind::If => "an `if` looks like `if n > 0 { … } else { … }`",
        Kind::Loop => "a `loop` looks like `loop { … }`",
        Kind::While => "a `while` looks like `while n > 0 { … }`",
        Kind::Repeat => "a `repeat` looks like `repeat { … } until n == 0`",
        Kind::For => "a `for` looks like `for i in 1..n { … }`",
        Kind::Let => "a `let` looks like `let total = sum(x_A)`",
        Kind::Fn => "a helper looks like `fn twice(n: int) = 2 * n`",
        Kind::Allow => "an `allow` looks like `allow len, sum`",
        Kind::Option => "an `option` looks like `option prompts = any`",
        Kind::Example => "an `example` looks like `example 2, 5, \"a b\"`",
        _ => return None,
    })
}

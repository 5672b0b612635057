//! Statements that start with something that starts no statement.

use super::Scene;
use crate::diagnostic::wording::{closest, quoted};
use crate::diagnostic::{Diagnostic, Fix};
use crate::syntax::ast::Intent;
use crate::syntax::error;
use crate::syntax::token::{KEYWORDS, Kind};

/// Words that start statements in other languages.
struct Habit {
    words: &'static [&'static str],
    intent: Intent,
    help: &'static str,
    replacement: Option<&'static str>,
}

const fn habit(
    words: &'static [&'static str],
    intent: Intent,
    replacement: Option<&'static str>,
    help: &'static str,
) -> Habit {
    Habit {
        words,
        intent,
        help,
        replacement,
    }
}

const INPUT: &[&str] = &[
    "input", "scanf", "cin", "readln", "readLn", "getLine", "gets", "scan",
];
const READ_HELP: &str = "input is stated with `read`, as in `read n : int prompt \"How many? \"`";

const HABITS: &[Habit] = &[
    habit(
        &[
            "print", "println", "printf", "puts", "putStrLn", "echo", "cout", "output", "writeln",
            "System", "console",
        ],
        Intent::Harmless,
        Some("write"),
        "output is stated with `write`, as in `write \"Sum: {total}\"`",
    ),
    habit(INPUT, Intent::Other, None, READ_HELP),
    habit(
        &["break"],
        Intent::Leave,
        Some("exit"),
        "`exit` leaves the innermost loop",
    ),
    habit(
        &["continue", "next"],
        Intent::Leave,
        None,
        "put the rest of the round in an `else` block; to ask again after bad input, use `read … else retry`",
    ),
    habit(
        &["return", "quit", "halt"],
        Intent::Leave,
        None,
        "`stop` ends the program, and `exit` leaves a loop",
    ),
    habit(
        &["pass", "skip"],
        Intent::Harmless,
        Some(""),
        "a block may be empty: `{ }`",
    ),
    habit(
        &["def", "function", "func", "fun"],
        Intent::Other,
        None,
        "a helper is one term: `fn twice(n: int) = 2 * n`",
    ),
    habit(
        &["var", "val", "const"],
        Intent::Other,
        Some("let"),
        "`let` names a value: `let limit = 10`",
    ),
    habit(
        &["int", "long", "float", "double", "char", "String"],
        Intent::Other,
        None,
        "nothing is declared: `read n : int` makes a variable, and `let limit = 10` names a value",
    ),
    habit(
        &["do"],
        Intent::Other,
        None,
        "a loop that tests last is `repeat { … } until CONDITION`",
    ),
    habit(
        &["switch", "match", "case"],
        Intent::Other,
        None,
        "choose with `if` and `else if`",
    ),
    habit(
        &["foreach"],
        Intent::Other,
        Some("for"),
        "write `for item in LIST { … }`",
    ),
    habit(
        &["end", "endif", "fi", "done"],
        Intent::Harmless,
        None,
        "a block ends with `}`",
    ),
    habit(
        &["import", "include", "use", "using", "from"],
        Intent::Harmless,
        None,
        "all built-in functions are there without an import",
    ),
];

fn habit_of(word: &str) -> Option<&'static Habit> {
    HABITS.iter().find(|habit| habit.words.contains(&word))
}

fn meant_keyword(word: &str) -> Option<&'static str> {
    let starters = KEYWORDS
        .iter()
        .filter(|(_, kind)| kind.starts_statement() || kind.continues_statement());
    closest(word, starters.map(|(spelling, _)| *spelling))
}

/// What a statement that starts with this word, which is no keyword, is likely meant to do.
pub fn foreign_intent(word: &str) -> Intent {
    match (habit_of(word), meant_keyword(word)) {
        (Some(habit), _) => habit.intent,
        (_, Some("write" | "option" | "example")) => Intent::Harmless,
        (_, Some("exit" | "stop")) => Intent::Leave,
        (_, Some("allow")) => Intent::Allow,
        _ => Intent::Other,
    }
}

pub(super) fn explain(scene: &Scene) -> Option<Diagnostic> {
    if !scene.before.is_empty() {
        return None;
    }
    let word = scene.found_text();
    let orphan = |owner: &str| {
        scene
            .error(format!("this `{word}` belongs to no statement"))
            .help(format!("`{word}` comes right after {owner}"))
    };
    Some(match scene.found()? {
        Kind::Name | Kind::Accessed => assignment(scene).unwrap_or_else(|| unknown_word(scene)),
        Kind::Else => orphan("the `}` of an `if`, or the set of a `read`"),
        Kind::Until => orphan("the `}` of a `repeat`"),
        Kind::Where | Kind::Prompt | Kind::On => orphan("a `read`"),
        Kind::Without | Kind::Bar => orphan("the pattern of a `write`"),
        Kind::Block => scene.error("this block belongs to no statement").help(
            "a `{` ends a line that starts with `if`, `else`, `loop`, `while`, `repeat` or `for`",
        ),
        Kind::Foreign => return None,
        kind if kind.starts_term() || matches!(kind, Kind::Wildcard | Kind::VisibleWildcard) => {
            lone_term(scene)
        }
        _ => scene
            .error(format!("a statement cannot start with {}", quoted(word)))
            .help(STATEMENTS),
    })
}

const STATEMENTS: &str = "a statement starts with `read`, `write`, `if`, `loop`, `while`, `repeat`, `for`, `let`, `exit` or `stop`";

fn assignment(scene: &Scene) -> Option<Diagnostic> {
    let [name, sign, value @ ..] = scene.rest else {
        return None;
    };
    let span = name.span.to(sign.span);
    let (name, operator) = (scene.spelling(name), scene.spelling(sign));
    let doubled =
        matches!(operator, "+" | "-") && matches!(value, [second] if second.kind == sign.kind);
    if doubled || matches!(operator, "+=" | "-=" | "*=" | "/=" | "%=") {
        return Some(error(span, "a value cannot be changed")
            .note("a spec has no counters and no running totals; each variable keeps all that was read into it")
            .help("compute it from a history instead, as in `len(x_A)` or `sum(x_A)`"));
    }
    if !matches!(operator, "=" | ":=") {
        return None;
    }
    let diagnostic = error(span, "there is no assignment");
    Some(
        if value
            .iter()
            .any(|token| INPUT.contains(&scene.spelling(token)))
        {
            diagnostic.help(format!(
                "input is stated with `read`, as in `read {name} : int`"
            ))
        } else {
            diagnostic
            .help(format!("name a value once with `let {name} = …`; compute what changes from a history, as in `sum(x_A)`"))
            .fix(Fix::likely(span, format!("let {name} =")))
        },
    )
}

fn unknown_word(scene: &Scene) -> Diagnostic {
    let word = scene.found_text();
    let diagnostic = scene.error(format!("there is no statement {}", quoted(word)));
    if let Some(habit) = habit_of(word) {
        let replacement = habit.replacement.filter(|_| {
            scene
                .rest
                .get(1)
                .is_none_or(|next| next.kind != Kind::Foreign)
        });
        let fixes = replacement.map(|word| Fix::likely(scene.span, word));
        return fixes
            .into_iter()
            .fold(diagnostic.help(habit.help), Diagnostic::fix);
    }
    match (meant_keyword(word), scene.next()) {
        (Some(keyword), _) => diagnostic.did_you_mean(keyword),
        (_, Some(Kind::Colon)) => diagnostic
            .help(format!("to read it, write `read {word} : …`"))
            .fix(Fix::likely(scene.span, format!("read {word}"))),
        (_, Some(Kind::Name)) => diagnostic.help(STATEMENTS),
        _ => lone_term(scene),
    }
}

fn lone_term(scene: &Scene) -> Diagnostic {
    let span = scene
        .rest
        .iter()
        .take_while(|token| token.kind != Kind::Block && !token.after_break)
        .fold(scene.span, |span, token| span.to(token.span));
    error(span, "a term on its own is not a statement")
        .note("to go on with the line above, end that line with an operator, `,` or `|`")
        .help("if the program must print it, put `write` before it")
}

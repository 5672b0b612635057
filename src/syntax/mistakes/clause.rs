//! Mistakes in the parts of a statement.

use super::Scene;
use crate::diagnostic::wording::quoted;
use crate::diagnostic::{Diagnostic, Fix};
use crate::ir::Arithmetic;
use crate::syntax::ast::{Expr, ExprKind, Operator};
use crate::syntax::error;
use crate::syntax::token::Kind;

const SETS: &str = "say which values may be typed, as in `int`, `1..10`, `word`, `line` or `one of [\"yes\", \"no\"]`";

pub(super) fn explain(scene: &Scene) -> Option<Diagnostic> {
    let particular = match scene.first.kind {
        Kind::Read => read(scene),
        Kind::For if scene.expects("in") || scene.before.len() == 1 => Some(
            scene.error("a `for` takes one name, `in` and a list").help("write `for i in 1..n { … }`"),
        ),
        Kind::Repeat if scene.expects("until") => Some(
            scene.error("a `repeat` ends with `until`").help("write `} until CONDITION`, which ends the loop once the condition holds"),
        ),
        Kind::Loop | Kind::While if scene.found() == Some(Kind::Until) => Some(
            scene.error("only a `repeat` ends with `until`").also(scene.first.span, "this is another kind of loop").help("write `repeat { … } until CONDITION`"),
        ),
        Kind::Let if scene.found() == Some(Kind::Colon) => Some(
            scene.error("a `let` does not state a type").help("write `let NAME = TERM`; the type is that of the term"),
        ),
        Kind::Fn if scene.expects(":") && !scene.expects("+") => Some(
            error(scene.previous_span(), format!("the parameter {} needs a type", quoted(scene.previous_text())))
                .help("write `n: int`; the types are `int`, `real`, `bool`, `text`, and lists such as `[int]`"),
        ),
        Kind::Fn if scene.found() == Some(Kind::Block) => Some(
            scene.error("the body of a helper is one term, not a block").help("write `fn twice(n: int) = 2 * n`"),
        ),
        Kind::Write if scene.found().is_none() && scene.expects("one") => Some(
            scene.error("this `write` does not say what to write").help("give it a term or a pattern; an empty line is `write \"\"`"),
        ),
        Kind::Exit | Kind::Stop => Some(
            scene.error(format!("nothing may follow `{}`", scene.spelling(&scene.first))).help("to leave only sometimes, write `if CONDITION { exit }`"),
        ),
        _ => None,
    };
    particular
        .or_else(|| unbraced(scene))
        .or_else(|| second_statement(scene))
}

fn read(scene: &Scene) -> Option<Diagnostic> {
    let word = scene.found_text();
    let earlier = |kind| scene.before.iter().find(|token| token.kind == kind);
    Some(match (scene.previous()?, scene.found()) {
        (Kind::Else, _) if scene.expects("retry") => scene
            .error("the `else` of a `read` needs `retry` or `abort`")
            .help(
                "`else retry` asks again after an invalid line, and `else abort` ends the program",
            ),
        (Kind::On | Kind::Eof | Kind::Blank, _) => scene
            .error("this `on` clause is not complete")
            .help("write `on eof exit` or `on blank exit`"),
        (Kind::Name, Some(Kind::Name))
            if scene.expects(":") && scene.rest.iter().any(|token| token.kind == Kind::Colon) =>
        {
            scene
                .error("the names of a `read` need commas between them")
                .help("write `read a, b : int`")
                .fix(Fix::likely(
                    scene.previous_span(),
                    format!("{},", scene.previous_text()),
                ))
        }
        (Kind::Name, _) if scene.expects(":") && !scene.expects("+") => scene
            .error(format!(
                "{} needs a `:` and a set",
                quoted(scene.previous_text())
            ))
            .help(SETS),
        (Kind::Colon, _) if scene.expects("list") => {
            scene.error("a set is expected after the `:`").help(SETS)
        }
        (Kind::Read, _) => scene
            .error("a `read` starts with the name of a variable")
            .help("write `read n : int`"),
        (_, Some(Kind::If)) => scene
            .error("the condition of a `read` starts with `where`")
            .did_you_mean("where"),
        (_, Some(Kind::Retry | Kind::Abort)) => scene
            .error(format!("`{word}` needs an `else` before it"))
            .did_you_mean(&format!("else {word}")),
        (_, Some(Kind::Quote)) if earlier(Kind::Prompt).is_none() => scene
            .error("a prompt needs the word `prompt` before it")
            .help("write `read n : int prompt \"How many? \"`")
            .fix(Fix::likely(scene.span, "prompt \"")),
        (_, Some(kind @ (Kind::Where | Kind::Prompt | Kind::Else)))
            if !scene.expects_term() || scene.expects("on") =>
        {
            match earlier(kind) {
                Some(first) => scene
                    .error(format!("this `read` has a second `{word}`"))
                    .also(first.span, "the first is here")
                    .help("keep one; join conditions with `and`, and prompts with `|`"),
                None => scene
                    .error(format!("this `{word}` comes too late in its `read`"))
                    .help("the order is `where`, `prompt`, `else`, `on`"),
            }
        }
        _ => return None,
    })
}

fn unbraced(scene: &Scene) -> Option<Diagnostic> {
    let block_follows = scene.rest.iter().any(|token| token.kind == Kind::Block);
    if block_follows && scene.expects("+") && !matches!(scene.found_text(), "then" | "do" | ":") {
        return None;
    }
    let keyword = scene.spelling(&scene.first);
    let example = match (scene.previous()?, scene.first.kind) {
        _ if !scene.expects("BLOCK") || scene.first.kind == Kind::Read => return None,
        (Kind::Else, _) => "`else { … }` or `else if CONDITION { … }`".to_string(),
        (_, Kind::Loop | Kind::Repeat) => format!("`{keyword} {{ … }}`"),
        (_, Kind::For) => "`for NAME in LIST { … }`".to_string(),
        _ => format!("`{keyword} CONDITION {{ … }}`"),
    };
    let diagnostic = scene.error("a block in braces is expected here");
    Some(diagnostic.help(format!("write {example}, even for a single statement")))
}

fn second_statement(scene: &Scene) -> Option<Diagnostic> {
    let found = scene.found()?;
    if found == Kind::Else && !scene.expects_term() {
        return Some(
            scene
                .error("this `else` belongs to no `if`")
                .help("`else` comes right after the `}` of an `if` or an `else if`"),
        );
    }
    if found.starts_statement() && scene.expects_term() {
        return Some(
            scene
                .error(format!(
                    "`{}` starts a statement, so it cannot be part of a term",
                    scene.found_text()
                ))
                .help("read on a line of its own, as in `read n : int`, and then use the name"),
        )
        .filter(|_| found == Kind::Read);
    }
    (found.starts_statement() && scene.previous()?.ends_term()).then(|| {
        scene
            .error("a second statement starts on this line")
            .help("put each statement on a line of its own")
    })
}

/// For a term that stands where a set should.
pub fn not_a_set(text: &str, term: &Expr) -> Diagnostic {
    let spelling = &text[term.span.range()];
    let diagnostic = error(term.span, format!("{} is not a set", quoted(spelling)));
    let offer = |diagnostic: Diagnostic, set: String| {
        diagnostic
            .help(format!("write {}", quoted(&set)))
            .fix(Fix::likely(term.span, set))
    };
    match &term.kind {
        ExprKind::List(items)
            if matches!(
                &items[..],
                [Expr {
                    kind: ExprKind::Name(..),
                    ..
                }]
            ) =>
        {
            offer(
                diagnostic,
                format!("list of {}", &text[items[0].span.range()]),
            )
        }
        ExprKind::List(_) | ExprKind::Comprehension(..) | ExprKind::Name(..) => {
            offer(diagnostic, format!("one of {spelling}"))
        }
        ExprKind::Integer | ExprKind::Decimal | ExprKind::Text(_) => {
            offer(diagnostic, format!("one of [{spelling}]"))
        }
        ExprKind::Group(inner) => offer(diagnostic, text[inner.span.range()].to_string()),
        ExprKind::Binary(low, operator, high) => match operator.value {
            Operator::Arithmetic(Arithmetic::Subtract) => offer(
                diagnostic,
                format!("{}..{}", &text[low.span.range()], &text[high.span.range()]),
            ),
            Operator::Arithmetic(Arithmetic::FloorDivide) => {
                diagnostic.help("`//` divides; a comment starts with `#`")
            }
            _ => diagnostic.help(SETS),
        },
        _ => diagnostic.help(SETS),
    }
}

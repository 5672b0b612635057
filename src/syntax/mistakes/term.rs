//! Mistakes in terms and patterns.

use super::Scene;
use crate::diagnostic::wording::quoted;
use crate::diagnostic::{Diagnostic, Fix, Span};
use crate::syntax::ast::Accessor;
use crate::syntax::error;
use crate::syntax::token::{Kind, Token};

pub(super) fn explain(scene: &Scene) -> Option<Diagnostic> {
    let rules = [bad_name, in_hole, brackets, dots, borrowed];
    rules.iter().find_map(|rule| rule(scene))
}

fn bad_name(scene: &Scene) -> Option<Diagnostic> {
    let (found, word) = (scene.found()?, scene.found_text());
    if !scene.expects("NAME") {
        return None;
    }
    if found == Kind::Accessed {
        let name = Accessor::split(word).0;
        let ending = &word[name.len()..];
        let meaning = if ending == "_A" {
            "all the values"
        } else {
            "the latest value"
        };
        let mended = format!("{name}{}", ending.to_lowercase());
        return Some(
            scene
                .error(format!("a name cannot end in `{ending}`"))
                .label(format!("this means {meaning} of {}", quoted(name)))
                .help(format!("call it {} instead", quoted(&mended)))
                .fix(Fix::likely(scene.span, mended)),
        );
    }
    let used_as_name = match scene.next() {
        _ if scene.expects_term() => false,
        next => matches!(
            next,
            Some(Kind::Colon | Kind::Assign | Kind::Comma | Kind::In | Kind::OpenParen)
        ),
    };
    (found.is_keyword() && used_as_name).then(|| {
        scene
            .error(format!(
                "`{word}` is a reserved word, so it cannot be a name"
            ))
            .help(format!("choose another name, such as `my_{word}`"))
    })
}

fn in_hole(scene: &Scene) -> Option<Diagnostic> {
    let empty = scene.previous() == Some(Kind::Hole)
        && matches!(scene.found(), Some(Kind::Unhole | Kind::Format));
    empty.then(|| {
        error(scene.previous_span().to(scene.span), "this hole is empty").help(
            "put the term inside it, as in `\"{n}\"`; write `\\{` and `\\}` for braces themselves",
        )
    })
}

/// The innermost bracket that is still open.
fn open_bracket<'t>(scene: &Scene<'t>) -> Option<&'t Token> {
    let mut open = Vec::new();
    for token in scene.before {
        if token.kind.closer().is_some() {
            open.push(token);
        } else if token.kind.is_closer() {
            open.pop();
        }
    }
    open.pop()
}

fn brackets(scene: &Scene) -> Option<Diagnostic> {
    let found = scene.found();
    let closes = found.is_some_and(Kind::is_closer);
    let Some(open) = open_bracket(scene) else {
        return closes.then(|| {
            scene
                .error(format!("this `{}` closes nothing", scene.found_text()))
                .help("remove it, or add the bracket that it belongs to")
                .fix(Fix::likely(scene.span, ""))
        });
    };
    let (opener, closer) = if open.kind == Kind::OpenParen {
        ("(", ")")
    } else {
        ("[", "]")
    };
    if closes && found != open.kind.closer() {
        return Some(
            scene
                .error(format!(
                    "a `{opener}` cannot be closed by `{}`",
                    scene.found_text()
                ))
                .also(open.span, "opened here")
                .help(format!("close it with `{closer}`"))
                .fix(Fix::likely(scene.span, closer)),
        );
    }
    let mut depth = 1;
    let mut rest = scene
        .rest
        .iter()
        .take_while(|token| token.kind != Kind::Block);
    let closed_later = rest.any(|token| {
        depth += i32::from(token.kind.closer().is_some()) - i32::from(token.kind.is_closer());
        depth == 0
    });
    let end = Span::new(scene.previous_span().end, scene.previous_span().end);
    (!closed_later).then(|| {
        error(open.span, format!("this `{opener}` is never closed"))
            .label("opened here")
            .also(end, "and still open here")
            .help(format!("add a `{closer}`"))
            .fix(Fix::likely(end, closer))
    })
}

fn dots(scene: &Scene) -> Option<Diagnostic> {
    let in_pattern = open_bracket(scene).is_none()
        && scene
            .before
            .iter()
            .any(|token| matches!(token.kind, Kind::Write | Kind::Prompt));
    let too_few = |span| {
        error(span, "a wildcard has three dots")
            .label("two dots make a range, as in `1..5`")
            .help("write `...` for any text")
            .fix(Fix::likely(span, "..."))
    };
    match (scene.previous()?, scene.found()) {
        (_, Some(Kind::Dots)) if in_pattern => Some(too_few(scene.span)),
        (Kind::Dots, _) if in_pattern => Some(too_few(scene.previous_span())),
        (_, Some(Kind::Wildcard)) if scene.expects("..") => Some(
            scene
                .error("a range has two dots")
                .label("three dots are a wildcard, which stands only at the top of a pattern")
                .help("write `..`")
                .fix(Fix::likely(scene.span, "..")),
        ),
        (_, Some(Kind::Dots)) if scene.expects("+") => Some(
            scene.error("a range has only two ends").help("for a step, use a comprehension, as in `[2 * k for k in 1..5]`"),
        ),
        (Kind::Dots, _) if scene.expects_term() && !scene.expects("where") && !scene.expects("]") => Some(
            error(scene.previous_span(), "this range needs an upper end")
                .help("only the set of a `read` may be open, as in `read n : 1..`; a slice is `xs[1:]`"),
        ),
        _ => None,
    }
}

/// Forms of terms that other languages have.
fn borrowed(scene: &Scene) -> Option<Diagnostic> {
    let prefix = scene.previous_span();
    Some(match (scene.found(), scene.previous_text()) {
        (Some(Kind::Quote), "f" | "r") if prefix.end == scene.span.start => {
            let (help, replacement) = match scene.previous_text() {
                "f" => ("remove the `f`; every string can have holes", ""),
                _ => ("a regular expression is `re\"…\"`", "re"),
            };
            error(prefix, "a string takes no such prefix").help(help).fix(Fix::likely(prefix, replacement))
        }
        (Some(Kind::Question), _) if scene.expects("if") => {
            scene.error("there is no `? :` operator").help("write `A if CONDITION else B`")
        }
        (Some(Kind::If), _) if scene.expects_term() => {
            scene.error("a term cannot start with `if`").help("write `A if CONDITION else B`")
        }
        (Some(Kind::Plus), _) if scene.expects_term() => scene
            .error("`+` needs a term on its left")
            .help("remove it; a single `+` also joins texts and lists")
            .fix(Fix::likely(scene.span, "")),
        (Some(Kind::Not), _) if scene.expects_term() => {
            scene.error("`not` needs parentheses here").help("write `(not …)`")
        }
        (Some(Kind::Block), _) if scene.expects_term() && scene.previous() == Some(Kind::In) => {
            scene.error("a list is expected here, but a block starts").help("a list has square brackets, as in `[1, 2, 3]`")
        }
        (Some(Kind::For), _) if scene.expects(")") => scene
            .error("a comprehension needs square brackets")
            .help("write `sum([… for … in …])`"),
        _ if scene.expects("else") && !scene.expects("on") && scene.previous()?.ends_term() => scene
            .error("an `if` inside a term needs an `else`")
            .help("write `A if CONDITION else B`; to make a statement conditional, write `if CONDITION { … }`"),
        _ => return None,
    })
}

pub(super) fn side_by_side(scene: &Scene) -> Option<Diagnostic> {
    let found = scene.found()?;
    let in_write = scene.first.kind == Kind::Write
        && open_bracket(scene).is_none_or(|open| scene.before.get(1) == Some(open));
    let printed = in_write && !scene.expects("UNHOLE") && !scene.expects(",");
    let one_string = "to print several values, put them in one string: `\"Sum: {total}\"`";
    if found == Kind::Comma && printed {
        return Some(
            scene
                .error("a `write` takes one pattern, not several values")
                .help(one_string),
        );
    }
    if scene.meant_keyword().is_some()
        || !(found.starts_term() && scene.previous()?.ends_term() && scene.expects("+"))
    {
        return None;
    }
    let diagnostic = scene
        .error("two terms stand side by side")
        .label("the second starts here");
    if let Some(slashes) = scene
        .before
        .iter()
        .rfind(|token| token.kind == Kind::TwoSlashes)
    {
        return Some(
            diagnostic
                .also(slashes.span, "this divides")
                .help("a comment starts with `#`"),
        );
    }
    Some(if printed {
        diagnostic.help(format!(
            "{one_string}; to allow any text between them, write `...`"
        ))
    } else if scene.expects(",") {
        diagnostic.help("put a `,` or an operator between them")
    } else {
        diagnostic.help("put an operator between them")
    })
}

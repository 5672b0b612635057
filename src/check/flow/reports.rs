//! The words for mistakes in the flow of a spec.

use super::loops::WaysOut;
use super::state::Detour;
use crate::diagnostic::wording::quoted;
use crate::diagnostic::{Code, Diagnostic, Span};
use crate::syntax::ast::Name;

/// `variable` is as its first `read` names it.
pub fn unread(
    variable: &Name,
    used: Span,
    detour: Option<&Detour>,
    in_same_loop: bool,
) -> Diagnostic {
    let name = quoted(&variable.text);
    let history = format!("`{}_A`, which starts as an empty list", variable.text);
    let diagnostic = Diagnostic::new(
        Code::UnreadVariable,
        used,
        format!("{name} may be used before it is read"),
    )
    .label("it may have no value yet");
    match detour {
        Some(detour) => diagnostic
            .also(detour.span, format!("{}, {name} is not read", detour.decision))
            .also(variable.span, "it is read here, but not on every path")
            .help(format!("read it on every path, use it only where it has been read, or use {history}")),
        None if variable.span.start < used.start => diagnostic
            .also(variable.span, "this `read` has not stored a value on the way there")
            .help(format!("read it before this point, or use {history}")),
        None if in_same_loop => diagnostic
            .label("in the first round it has no value")
            .also(variable.span, "it is read only here")
            .help("read it before the loop as well, or test after reading, as in `repeat { … } until …`"),
        None => diagnostic
            .label("it has no value yet")
            .also(variable.span, "it is read only here")
            .help(format!("move the `read` up, or use {history}")),
    }
}

pub fn unreachable(span: Span, dead_end: Span) -> Diagnostic {
    Diagnostic::new(Code::Unreachable, span, "this can never be reached")
        .label("never runs, whatever the input")
        .also(dead_end, "no path leads on from here")
        .help("remove it, or move it up")
}

pub fn read_after_eof(read: Span, eof: Span) -> Diagnostic {
    let diagnostic = Diagnostic::new(
        Code::ReadAfterEof,
        read,
        "this `read` can come after the input has ended",
    )
    .label("there may be nothing left to read")
    .also(eof, "the input can end here");
    if read.start < eof.start {
        diagnostic
            .note("`on eof exit` leaves only the innermost loop, and the loop around it goes on")
            .help("use a single loop, or end the inner one with `on blank exit`")
    } else {
        diagnostic.help("move it before the loop, or end the loop with `on blank exit`")
    }
}

pub fn exit_outside_loop(span: Span) -> Diagnostic {
    Diagnostic::new(
        Code::ExitOutsideLoop,
        span,
        "there is no loop for this `exit` to leave",
    )
    .label("not inside a loop")
    .help("put it in a `loop { … }`; to end the whole program, write `stop`")
}

pub fn no_exit(head: Span, inner_exit: Option<Span>) -> Diagnostic {
    let diagnostic = Diagnostic::new(Code::LoopWithoutExit, head, "this loop never ends")
        .label("nothing leads out of it")
        .help("add `if CONDITION { exit }`, or `on eof exit` to a `read` in it");
    match inner_exit {
        Some(exit) => diagnostic.also(exit, "this leaves only the inner loop"),
        None => diagnostic,
    }
}

pub fn idle_round(head: Span, detour: Option<&Detour>) -> Diagnostic {
    let diagnostic = Diagnostic::new(
        Code::LoopWithoutProgress,
        head,
        "this loop can go round without reading anything",
    )
    .label("such a round would repeat for ever")
    .note("only a `read` changes anything in a spec");
    match detour {
        Some(detour) => diagnostic
            .also(detour.span, format!("{}, nothing is read", detour.decision))
            .help("on that path, read something or leave the loop"),
        None => diagnostic
            .help("read something in each round; to repeat output, write `for i in 1..n { … }`"),
    }
}

pub fn fixed_exits(head: Span, ways_out: &WaysOut) -> Diagnostic {
    const MOST_SHOWN: usize = 3;
    let message = "nothing that this loop reads can end it";
    let mut diagnostic = Diagnostic::new(Code::LoopWithoutProgress, head, message)
        .label("if it goes round once, it does so for ever")
        .help("test what the loop reads; to read `n` values, write `while len(x_A) < n` or `for i in 1..n`");
    for way_out in ways_out
        .spans
        .iter()
        .filter(|span| **span != head)
        .take(MOST_SHOWN)
    {
        diagnostic = diagnostic.also(*way_out, "whether this is taken is the same in every round");
    }
    match ways_out.first_read {
        Some(read) => diagnostic.also(read, "no way out depends on this"),
        None => diagnostic,
    }
}

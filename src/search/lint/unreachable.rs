//! `unreachable`, for a branch that the text allows but no input was found for.

use crate::diagnostic::{Code, Diagnostic, Span};
use crate::ir::StatementKind;
use crate::search::generate::{Branch, Missed, after};
use crate::search::solve::Proof;
use crate::semantics::Decision;

/// `None` where nothing is lost, as for the missing `else` of a condition that always holds.
pub fn report(text: &str, branch: Branch<'_>, why: &Missed) -> Option<Diagnostic> {
    let (span, event) = subject(text, branch)?;
    let warning = |message: String| Diagnostic::new(Code::Unreachable, span, message);
    let remove = if branch.decision == Decision::Invalid {
        "without `option junk = true`, an invalid line has the right type; narrow the set, or set that option"
    } else if branch.decision == Decision::Valid {
        "widen the set, or loosen the `where` condition"
    } else {
        "check the condition against the sets of the inputs, and against the conditions before it"
    };
    Some(match why {
        Missed::Dead(Proof::Always) => warning(format!("no input {event}"))
            .label("proved impossible")
            .help(remove),
        Missed::Dead(Proof::WithinRange) => {
            warning(format!("no input {event} while integers fit `option ints`"))
                .label("proved impossible within that range")
                .help(remove)
        }
        Missed::Unfair(rule, place, inputs) => {
            let (after, (complaint, remedy)) = (after(inputs), rule.complaint_and_remedy());
            warning(format!("no fair input was found that {event}"))
                .label(format!("it happens {after}, but that is never tested"))
                .also(*place, complaint)
                .help(remedy)
        }
        Missed::NotFound => warning(format!("no input was found that {event}"))
            .label("not proved impossible, but likely to go untested")
            .help("if there is such an input, show it in an `example`: examples are always tested"),
    })
}

/// Where the branch is, and what an input would do to take it.
fn subject(text: &str, branch: Branch<'_>) -> Option<(Span, &'static str)> {
    let head = branch.statement.span;
    let first = branch.block().first().map(|statement| statement.span);
    let is_while = matches!(&branch.statement.kind, StatementKind::If { otherwise, .. }
        if otherwise.first().is_some_and(|exit| exit.span == head));
    Some(match branch.decision {
        Decision::Then | Decision::Otherwise if branch.is_way_out() => {
            (with_keyword(text, branch, first?), "takes this way out")
        }
        Decision::Then if is_while => (head, "enters this loop"),
        Decision::Then | Decision::Otherwise => {
            (with_keyword(text, branch, first?), "takes this branch")
        }
        Decision::Round => (first.and(Some(head))?, "enters this loop"),
        Decision::Invalid => (branch.span(), "is invalid here"),
        Decision::Valid => (head, "is valid here"),
        Decision::Blank | Decision::EndOfInput | Decision::Done => (head, "ends here"),
    })
}

/// From the `if` or `else` of the branch to its first statement.
fn with_keyword(text: &str, branch: Branch<'_>, first: Span) -> Span {
    let head = branch.statement.span;
    let between = text.get(head.end..first.start);
    match between.and_then(|between| between.rfind("else")) {
        Some(offset) if branch.decision == Decision::Otherwise => {
            Span::new(head.end + offset, first.end)
        }
        _ => head.to(first),
    }
}

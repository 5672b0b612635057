//! Says what went wrong in a run.

use std::time::Duration;

use super::case::{Case, notation};
use super::trial::Trial;
use super::visible::{abridged, quoted, visible};
use super::{Kind, Line, Transcript};
use crate::ir::{Input, Wildcard};
use crate::process::{Ending, Limit, Limits, Timeout};
use crate::semantics::{Mismatch, Piece, Run, show_input};

const LONGEST_EXCEPTION: usize = 200;

/// For a student. It tells no more of the spec than the transcript does.
pub fn sentence(case: &Case, limits: &Limits) -> String {
    let event = match case.trial.mismatch() {
        Some(mismatch) => of_mismatch(case, mismatch),
        None => of_ending(&case.trial.observed.ending, limits),
    };
    let place = case.trial.place();
    let inputs = &case.trial.trace.inputs;
    let moment = match place.checked_sub(1).map(|index| &inputs[index]) {
        _ if !case.options.interactive || inputs.is_empty() => "The".to_string(),
        None => "Before any input, the".to_string(),
        Some(Input::End) => "After the end of the input, the".to_string(),
        Some(Input::Line(line)) if line.is_empty() => "After an empty input line, the".to_string(),
        Some(Input::Line(line)) if place == 1 => format!("After the input {}, the", quoted(line)),
        Some(Input::Line(line)) => format!("After input line {place} ({}), the", quoted(line)),
    };
    format!("{moment} program {event}.")
}

fn of_mismatch(case: &Case, mismatch: Mismatch) -> String {
    let text = |lines: &[Line]| lines.first().and_then(Line::output);
    let (expected, actual) = (&case.transcript.expected, &case.transcript.actual);
    let did = if case.trial.reads_on() {
        "waited for input"
    } else {
        "ended"
    };
    let due = match case.next_input {
        Some(_) => "read input",
        None => "ended",
    };
    let others = if is_loose(case) {
        "something like "
    } else {
        ""
    };
    match (mismatch, text(expected), text(actual)) {
        (Mismatch::StopsEarly | Mismatch::ReadsTooMuch, ..) => {
            format!("{did} when it should have {due}")
        }
        (_, Some(_), Some(actual))
            if is_loose(case)
                && let Some(lack) = lack(case) =>
        {
            format!("printed {actual}, in which {lack} is missing")
        }
        (_, Some(expected), Some(actual)) if expected != actual => {
            format!("printed {actual} where {others}{expected} was expected")
        }
        (_, Some(expected), None) => format!("{did} without printing {others}{expected}"),
        (_, None, Some(actual)) => format!("printed {actual} when it should have {due}"),
        _ => format!("{did} before it had printed all that was expected"),
    }
}

/// What the first wrong line lacks, if nothing else is wrong with it.
fn lack(case: &Case) -> Option<String> {
    let Transcript {
        expected, actual, ..
    } = &case.transcript;
    let lack = expected.first()?.difference();
    let is_all = actual.first()?.difference().is_empty() && lack.contains(char::is_alphanumeric);
    is_all.then(|| quoted(lack.trim_matches([' ', '␣'])))
}

/// Whether the wording of what must be written is the program's own choice.
fn is_loose(case: &Case) -> bool {
    let mut due = case.block.0.iter().filter(|output| !output.optional);
    due.any(|output| {
        let mut pieces = output.alternatives.iter().flatten();
        let is_free = |piece: &Piece| {
            piece.is_wildcard() && !output.is_prompt || *piece == Piece::Wildcard(Wildcard::Visible)
        };
        output.alternatives.len() > 1 || pieces.any(is_free)
    })
}

fn of_ending(ending: &Ending, limits: &Limits) -> String {
    match ending {
        Ending::Exited(status) => format!("ended with exit status {status} instead of 0"),
        Ending::Signalled(signal) => format!("crashed with {signal}"),
        Ending::Exception(text) => {
            let text = abridged(&visible(&text.replace('\n', " ")), LONGEST_EXCEPTION);
            format!("crashed: {}", text.trim_end_matches('.'))
        }
        Ending::Timeout(Timeout::Cpu) => {
            let time = seconds(limits.cpu);
            format!("was still computing after {time} of processor time, and was stopped")
        }
        Ending::Timeout(Timeout::Startup) => {
            let time = seconds(limits.cpu.saturating_add(limits.startup()));
            format!("was still starting after {time} of processor time, and was stopped")
        }
        Ending::Timeout(Timeout::Wall) => {
            let time = seconds(limits.wall());
            format!("slept or was blocked for {time}, and was stopped")
        }
        Ending::Timeout(Timeout::ReadsAfterEnd) => {
            "tried to read again thousands of times, and was stopped".to_string()
        }
        Ending::Limit(limit) => match limit {
            Limit::Output => format!("printed more than {}", size(limits.output_bytes)),
            Limit::Memory => format!("needed more than {} of memory", size(limits.memory_bytes)),
            Limit::Processes => format!("ran more than {} processes or threads", limits.processes),
            Limit::FileSize => {
                let size = size(limits.file_bytes);
                format!("wrote too much to files (the limit for one is {size})")
            }
        },
        Ending::WaitsForInput | Ending::Stopped | Ending::Cancelled | Ending::Internal(_) => {
            "was stopped".to_string()
        }
    }
}

fn seconds(time: Duration) -> String {
    format!("{} s", time.as_secs_f32())
}

fn size(bytes: u64) -> String {
    match bytes {
        ..10_000 => format!("{bytes} bytes"),
        _ => format!("{} MB", (bytes as f64 / 1048576.0 * 100.0).round() / 100.0),
    }
}

/// How the program's side of a transcript closes.
pub fn last_word(trial: &Trial) -> String {
    match (&trial.observed.ending, trial.kind()) {
        (Ending::WaitsForInput | Ending::Stopped, _) => "waits for input".to_string(),
        (Ending::Exited(status), Some(Kind::Crash)) => format!("ends with status {status}"),
        (Ending::Exited(_), _) => "ends".to_string(),
        (Ending::Signalled(_) | Ending::Exception(_), _) => "crashes".to_string(),
        (Ending::Timeout(_), _) => "does not end in time".to_string(),
        _ => "is stopped at a limit".to_string(),
    }
}

/// The step at which a run leaves the generalized trace, in the notation of traces.
pub fn departure(case: &Case) -> Option<String> {
    let trial = case.trial;
    let written = notation(&Run {
        inputs: Vec::new(),
        blocks: vec![trial.run.blocks[trial.place()].clone()],
        waiting: false,
    });
    let written = written.trim_end_matches("stop").trim_end();
    let due = (case.next_input).map_or("stop".into(), |input| format!("?{}", show_input(input)));
    let did = if trial.reads_on() { "a read" } else { "stop" };
    Some(match trial.mismatch()? {
        Mismatch::WrongOutput => format!("{written} is not covered by !{}", case.block),
        Mismatch::MissingOutput => format!("expected !{}, got {did}", case.block),
        Mismatch::UnexpectedOutput => format!("expected {due}, got {written}"),
        Mismatch::StopsEarly | Mismatch::ReadsTooMuch => format!("expected {due}, got {did}"),
    })
}

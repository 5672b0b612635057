//! Hints from how a run ended: a crash, a limit or an exit status.

use super::number::WIDER_TYPE;
use crate::ir::{Input, Real};
use crate::judge::case::Case;
use crate::judge::outcome::Hint;
use crate::judge::visible::quoted;
use crate::process::{Ending, Limit, Timeout};

pub fn hint(case: &Case) -> Option<Hint> {
    let observed = &case.trial.observed;
    let input_has_ended = case.options.interactive && observed.end_of_input_taken;
    Some(match &observed.ending {
        Ending::Timeout(Timeout::ReadsAfterEnd) => misses_the_end(),
        Ending::Timeout(Timeout::Cpu) | Ending::Limit(Limit::Output) if input_has_ended => {
            misses_the_end()
        }
        Ending::Timeout(Timeout::Cpu) => Hint::new(
            "endless loop, or too slow",
            "Look for a loop that never ends on this input, because nothing in it changes its \
             condition. If there is none, the program needs a faster method.",
        ),
        Ending::Timeout(Timeout::Startup) => Hint::new(
            "does not get to its first read",
            "The time was used up before the program read anything. Either what it imports or \
             prepares takes too long to load, or a loop before the first read does not stop.",
        ),
        Ending::Timeout(Timeout::Wall) => Hint::new(
            "sleeps or is blocked",
            "The program was neither computing nor asking for input. Look for a long sleep, or \
             for a wait on a thread or process that never finishes.",
        ),
        Ending::Limit(Limit::Output) if !is_long(case) => Hint::new(
            "prints without end",
            "So much output usually comes from a loop that never ends. Check that each round \
             changes the loop's condition, and that a loop which needs new input reads it.",
        ),
        Ending::Exited(_) => Hint::new(
            "exit status",
            "All input and output was right, but an exit status other than 0 tells the system \
             that a program failed. Check what `main` returns, and any call of `exit`.",
        ),
        Ending::Signalled(signal) if signal.to_string().starts_with("SIGSEGV") => Hint::new(
            "invalid memory access",
            "The program used memory that is not its own. The usual causes are an index outside \
             an array, a pointer that is null or was never set, and a recursion without end.",
        ),
        Ending::Exception(message) => return of_exception(case, message),
        _ => return None,
    })
}

/// Whether a correct run prints a good part of what the program did.
fn is_long(case: &Case) -> bool {
    4 * case.correct.len() > case.actual.len()
}

fn misses_the_end() -> Hint {
    Hint::new(
        "misses the end of input",
        "The input had ended, but the program went on. A loop that reads has to check whether \
         the read succeeded, and stop at the end of input (EOF).",
    )
}

fn of_exception(case: &Case, message: &str) -> Option<Hint> {
    let mentions = |words: &[&str]| words.iter().any(|word| message.contains(word));
    if mentions(&[
        "RecursionError",
        "StackOverflow",
        "overflowed its stack",
        "call stack size",
    ]) {
        return Some(Hint::new(
            "recursion too deep",
            "Calls were nested too deeply. Check that the recursion has a base case, and that \
             every call comes closer to it.",
        ));
    }
    if mentions(&[
        "add with overflow",
        "multiply with overflow",
        "PosOverflow",
        "NegOverflow",
    ]) {
        let text = format!("A number is too large for its type: an overflow. {WIDER_TYPE}");
        return Some(Hint::new("overflow", text));
    }
    if mentions(&["EOFError", "NoSuchElementException", "end of file"]) {
        return case.trial.observed.end_of_input_taken.then(|| {
            Hint::new(
                "reads past the end of input",
                "The program tried to read after the input had ended. Either it reads more \
                 lines than it should, or it has to notice the end of input (EOF) and stop reading.",
            )
        });
    }
    let line = case.trial.run.inputs.last().and_then(Input::line)?;
    let is_unparsed = mentions(&[
        "invalid literal",
        "could not convert",
        "NumberFormatException",
    ]) && mentions(&[&format!("'{line}'"), &format!("\"{line}\"")]);
    is_unparsed.then(|| unparsed(line))
}

/// The program failed to make a number of this line.
fn unparsed(line: &str) -> Hint {
    let words: Vec<_> = line.split_whitespace().collect();
    let is_numeric = words.iter().all(|word| Real::parse(word).is_some());
    let (topic, advice) = match words[..] {
        [] => (
            "empty line taken for a number",
            "It is empty: check for that first.",
        ),
        [_, _, ..] if is_numeric => (
            "several values taken for one",
            "It holds several values: split it at the spaces first.",
        ),
        [word] if is_numeric && word.contains('.') => (
            "decimal taken for an integer",
            "It has a decimal point: read it as a floating-point number.",
        ),
        [_] if is_numeric => ("overflow", "It is too large for the type that is used."),
        _ => (
            "text taken for a number",
            "It is not a number, and the program has to cope with that.",
        ),
    };
    let text = format!(
        "The program failed to turn the line {} into a number.",
        quoted(line)
    );
    Hint::new(topic, format!("{text} {advice}"))
}

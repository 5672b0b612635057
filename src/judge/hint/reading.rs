//! Hints for a program that reads at the wrong moment. They rest on a run or two in which it
//! gets its input regardless, to see what it does next.

use super::scanf;
use crate::diagnostic::wording::counted;
use crate::ir::Input;
use crate::judge::case::Case;
use crate::judge::outcome::Hint;
use crate::judge::runner::{Runner, lines_of};
use crate::process::{Ending, Observed};
use crate::semantics::{Block, Matcher, Mismatch, Output, Piece, clean};

pub const TOO_LITTLE: &str = "reads too little";
pub const TOO_MUCH: &str = "reads too much";

/// A program that still reads after so many lines too many is reading to the end.
const EXTRA_LINES: usize = 3;

/// `is_explained` says that the text of the block already has a hint.
pub fn hints(case: &Case, runner: &Runner, is_explained: bool) -> Vec<Hint> {
    if !case.trial.reads_on() {
        return ends_early(case)
            .filter(|_| !is_explained)
            .into_iter()
            .collect();
    }
    let is_overdue = case.trial.mismatch() != Some(Mismatch::ReadsTooMuch)
        && clean(&case.correct, case.options).starts_with(&clean(&case.actual, case.options));
    let cause = (is_overdue && !is_explained)
        .then(|| overdue(case, runner))
        .flatten();
    if case.next_input.is_some() {
        return cause.into_iter().collect();
    }
    let cause = cause.or_else(|| scanf::hint(runner)).unwrap_or_else(|| {
        Hint::new(
            TOO_MUCH,
            "All the input has been given, but the program waits for more. Check how often its \
             loop reads, and remove any last read that only keeps the window open.",
        )
    });
    let for_the_author = Hint::new(
        "reads to the end of input",
        "For the author of the spec: if programs may read until the input ends, add \
         `option interactive = false`.",
    );
    vec![cause, for_the_author.revealing_spec()]
}

fn ends_early(case: &Case) -> Option<Hint> {
    let lines = lines_of(&case.trial.trace.inputs).len();
    let taken = case.trial.place();
    let text = match case.next_input? {
        Input::End => "The program ended although more input could still come. It has to go on \
                       reading until the end of input (EOF)."
            .to_string(),
        Input::Line(_) if taken == 0 => "The program ended without reading any input. Check that \
             the code that reads is really run, and that it reads standard input."
            .to_string(),
        Input::Line(_) => format!(
            "The program read only {taken} of the {}. Check what makes it stop reading.",
            counted(lines, "input line")
        ),
    };
    Some(Hint::new(TOO_LITTLE, text))
}

/// Why the program reads while output is still due.
fn overdue(case: &Case, runner: &Runner) -> Option<Hint> {
    let trace = &case.trial.trace;
    let lines = lines_of(&trace.inputs);
    let closed = runner.unchecked(&lines, true);
    let output = String::from_utf8_lossy(&closed.blocks.concat()).into_owned();
    let whole = Block(
        trace
            .blocks
            .iter()
            .flat_map(|block| block.0.clone())
            .collect(),
    );
    let is_only_late = whole.matches(&output, case.options);
    if is_only_late {
        if let Some(hint) = scanf::hint(runner) {
            return Some(hint);
        }
        if closed.end_of_input_taken && trace.inputs.last() != Some(&Input::End) {
            return reads_to_the_end(runner, lines);
        }
    }
    let flush = flush_advice(runner.program.language());
    match missing_prompt(case) {
        Some(prompt) if has_text(prompt) && comes_later(case, &output) => Some(Hint::new(
            "prompt not flushed",
            if is_line_buffered(&closed) {
                format!(
                    "The prompt appears only after the input has been typed. Text without a line \
                     break waits in a buffer, so print the prompt and then flush it{flush} before reading."
                )
            } else {
                "The prompt appears only after the input has been typed. Print it before reading."
                    .into()
            },
        )),
        Some(prompt) if has_text(prompt) => Some(Hint::new(
            "prompt missing",
            "The program has to ask for this input: print the prompt first, and then read.",
        )),
        Some(_) => Some(Hint::new(
            "prompt missing",
            format!(
                "No prompt was to be seen when the program read. Print one first, and flush it{flush}."
            ),
        )),
        None if is_only_late => {
            let mut text = "The output is right, but it comes too late: the program reads more \
                            input before it answers. Print each answer before the next read."
                .to_string();
            // Elsewhere, a program hardly ever keeps a whole line in its buffer.
            if matches!(runner.program.language(), Some("cpp" | "java") | None) {
                text += &format!(" If it already does, flush its output{flush}.");
            }
            Some(Hint::new("answers too late", text))
        }
        None => None,
    }
}

fn reads_to_the_end(runner: &Runner, mut lines: Vec<String>) -> Option<Hint> {
    let last = lines.last()?.clone();
    lines.extend(std::iter::repeat_n(last, EXTRA_LINES));
    (runner.unchecked(&lines, false).ending == Ending::WaitsForInput).then(|| {
        Hint::new(
            "reads everything first",
            "The program reads everything up to the end of input before it answers, but a person \
             at a terminal types one line and waits. Read one line at a time, and only as many \
             as are needed.",
        )
    })
}

/// The prompt of the block, if that is all that is missing.
fn missing_prompt<'c>(case: &'c Case) -> Option<&'c Output> {
    let (prompt, writes) = case.block.0.split_last()?;
    let mut matcher = Matcher::new(&case.actual, case.options);
    let is_due = prompt.is_prompt && !prompt.optional;
    (is_due && writes.iter().all(|write| matcher.step(write))).then_some(prompt)
}

fn has_text(prompt: &Output) -> bool {
    let mut alternatives = prompt.alternatives.iter();
    alternatives.all(|pieces| !pieces.iter().all(Piece::is_wildcard))
}

/// Whether the whole output begins with all that was due up to the failing read.
fn comes_later(case: &Case, output: &str) -> bool {
    let mut matcher = Matcher::new(output, case.options);
    let blocks = &case.trial.trace.blocks[..=case.trial.place()];
    let mut due = blocks.iter().flat_map(|block| &block.0);
    due.all(|write| matcher.step(write))
}

/// Whether only whole lines came out before the program ended.
fn is_line_buffered(observed: &Observed) -> bool {
    let mut before_reads = observed.blocks.iter().rev().skip(1);
    before_reads.all(|block| block.last().is_none_or(|byte| *byte == b'\n'))
}

fn flush_advice(language: Option<&str>) -> String {
    let call = match language {
        Some("c") => "fflush(stdout)",
        Some("cpp") => "std::cout << std::flush",
        Some("haskell") => "hFlush stdout",
        Some("java") => "flush()",
        Some("python") => "print(…, flush=True)",
        Some("rust" | "cargo") => "io::stdout().flush()",
        _ => return String::new(),
    };
    format!(" with `{call}`")
}

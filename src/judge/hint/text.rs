//! Hints from comparing a wrong text with the closest right one.

use crate::diagnostic::wording::series;
use crate::ir::{self, Input, Options};
use crate::judge::case::Case;
use crate::judge::outcome::Hint;
use crate::judge::token::{Class, Token, tokens};
use crate::judge::visible::{is_hidden, on_screen, quoted, stray_byte, symbol};
use crate::semantics::{Mismatch, clean};

const PUNCTUATION: &str = ".,:;!?'\"()[]-–—‘’“”…";

/// How a prompt usually ends.
const ASKS: [char; 3] = [':', '?', '>'];

pub fn hint(case: &Case) -> Option<Hint> {
    if matches!(
        case.trial.mismatch(),
        Some(Mismatch::StopsEarly | Mismatch::ReadsTooMuch)
    ) {
        return None;
    }
    let options = Options {
        case: ir::Case::Exact,
        ..case.options.clone()
    };
    let (wanted, found) = (
        clean(&case.correct, &options),
        clean(&case.actual, &options),
    );
    hidden_character(&wanted, &found)
        .or_else(|| on_standard_error(case))
        .or_else(|| looks(&wanted, &found))
        .or_else(|| unwanted_prompt(case))
        .or_else(|| lead_in(&wanted, &found))
        .or_else(|| label(&wanted, &found))
        .or_else(|| spelling(case, &wanted, &found))
}

fn hidden_character(wanted: &str, found: &str) -> Option<Hint> {
    if let Some(byte) = found.chars().find_map(stray_byte) {
        let text = format!(
            "The output has the byte {byte:02X}, which is not valid UTF-8 there. Save the source \
             file in the UTF-8 encoding, and check that no character is cut in two and no unset \
             memory is printed."
        );
        return Some(Hint::new("output is not UTF-8", text));
    }
    let is_stray = |c: &char| is_hidden(*c) && !matches!(c, '\n' | '\t') && !wanted.contains(*c);
    let character = found.chars().find(is_stray)?;
    let advice = match character {
        '\0' => " It marks the end of a C string, and must not be printed with it.",
        _ => "",
    };
    let symbol = symbol(character)?;
    let text = format!("The output has an invisible character, shown here as {symbol}.{advice}");
    Some(Hint::new("invisible character", text))
}

fn on_standard_error(case: &Case) -> Option<Hint> {
    let stderr = on_screen(&case.trial.observed.stderr);
    let is_there = case.trial.mismatch() == Some(Mismatch::MissingOutput)
        && case.block.matches(&stderr, case.options);
    is_there.then(|| {
        Hint::new(
            "prints to standard error",
            "The expected text went to standard error, which does not count as output. Print it \
             to standard output.",
        )
    })
}

/// Where only letter case, spacing or punctuation differs.
fn looks(wanted: &str, found: &str) -> Option<Hint> {
    let differ = |view: &dyn Fn(&str) -> String| view(wanted) != view(found);
    let unspaced = |text: &str| text.split_whitespace().collect::<String>();
    let layout = if wanted.lines().count() == found.lines().count() {
        "spacing"
    } else {
        "line breaks"
    };
    let aspects = if found.trim().is_empty() != wanted.trim().is_empty() {
        return None;
    } else if !differ(&str::to_lowercase) {
        vec!["letter case"]
    } else if !differ(&unspaced) {
        vec![layout]
    } else if !differ(&|text| unspaced(text).to_lowercase()) {
        vec!["letter case", layout]
    } else if !wanted.contains(char::is_alphanumeric) {
        return None;
    } else if !differ(&unpunctuated) {
        vec!["punctuation"]
    } else if !differ(&|text| unpunctuated(text).to_lowercase()) {
        vec!["letter case", "punctuation"]
    } else {
        return None;
    };
    let advice = match aspects[..] {
        ["letter case"] => "capital and small letters count as different",
        ["spacing"] => "check each space, also at the start of a line",
        ["line breaks"] => "check where each line ends",
        _ => "every character has to be as the task gives it",
    };
    let aspects = series(aspects, "and");
    let text = format!("The output differs only in {aspects}: {advice}.");
    Some(Hint::new(&aspects, text))
}

/// A minus sign or a decimal point is part of its number, and stays.
fn unpunctuated(text: &str) -> String {
    let is_kept = |token: &Token| !token.is_blank() && !PUNCTUATION.contains(token.text);
    let kept = tokens(text).into_iter().filter(is_kept);
    kept.map(|token| token.text).collect::<Vec<_>>().join(" ")
}

/// The output is right but for a last line that is unfinished or asks for something, and a read follows.
fn unwanted_prompt(case: &Case) -> Option<Hint> {
    let text = Some(case.actual.trim_end()).filter(|text| text.ends_with(ASKS));
    let text = text.unwrap_or(&case.actual);
    let (lines, prompt) = text.split_at(text.rfind('\n').map_or(0, |at| at + 1));
    let is_unwanted = case.trial.reads_on()
        && case.next_input.is_some()
        && !prompt.trim_end().ends_with(char::is_numeric)
        && case.block.matches(lines, case.options)
        && !case.block.0.iter().any(|output| output.is_prompt);
    is_unwanted.then(|| {
        let text = format!(
            "{} looks like a prompt, but the task has none here. Read the input without \
             printing anything first.",
            quoted(prompt)
        );
        Hint::new("unwanted prompt", text)
    })
}

/// All that is expected comes after something like a prompt or a label.
fn lead_in(wanted: &str, found: &str) -> Option<Hint> {
    let extra = found.strip_suffix(wanted)?.trim();
    let is_lead_in = extra.ends_with(ASKS) && extra.contains(char::is_alphabetic);
    (is_lead_in && !wanted.is_empty()).then(|| {
        let text = format!(
            "Without {} the output would be right here. Print no prompt or label that the task \
             does not ask for.",
            quoted(extra)
        );
        Hint::new("extra text", text)
    })
}

/// The same numbers, with words around them on only one side.
fn label(wanted: &str, found: &str) -> Option<Hint> {
    let of_class = |text, class| {
        let tokens = tokens(text).into_iter();
        tokens
            .filter(|token| token.class == class)
            .collect::<Vec<_>>()
    };
    let numbers = of_class(wanted, Class::Number);
    if numbers.is_empty() || numbers != of_class(found, Class::Number) {
        return None;
    }
    let (topic, advice) = match [wanted, found].map(|text| of_class(text, Class::Word).is_empty()) {
        [true, false] => (
            "extra text",
            "the task allows no words around them, not even a prompt",
        ),
        [false, true] => ("missing text", "the words around them are missing"),
        _ => return None,
    };
    Some(Hint::new(
        topic,
        format!("The numbers are right here, but {advice}."),
    ))
}

/// One slip in one word. With words in the input, that could as well be a fault of logic.
fn spelling(case: &Case, wanted: &str, found: &str) -> Option<Hint> {
    let mut lines = case.trial.trace.inputs.iter().filter_map(Input::line);
    let (wanted, found) = (tokens(wanted), tokens(found));
    if wanted.len() != found.len() || lines.any(|line| line.contains(char::is_alphabetic)) {
        return None;
    }
    let mut differing = wanted.iter().zip(&found).filter(|(a, b)| a != b);
    let (right, wrong) = differing.next().filter(|_| differing.next().is_none())?;
    let [right, wrong] = [right.text, wrong.text];
    // Numerals in letters, such as Roman or hexadecimal ones, have few vowels or no small letters.
    let is_word = (5..40).contains(&right.len())
        && right.contains(['e', 'i', 'o', 'u'])
        && right.contains(|letter| matches!(letter, 'g'..='z'));
    let is_plural = |a: &str, b: &str| a.strip_suffix('s') == Some(b);
    let is_slip = is_word
        && wrong.len() < 40
        && strsim::osa_distance(right, wrong) == 1
        && !is_plural(right, wrong)
        && !is_plural(wrong, right);
    is_slip.then(|| {
        let text = format!(
            "Check the spelling: {} should be {}.",
            quoted(wrong),
            quoted(right)
        );
        Hint::new("spelling", text)
    })
}

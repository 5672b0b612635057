//! The report as text for a person. It carries colour codes, and loses nothing without them.

mod transcript;

use std::path::Path;

use anstyle::{AnsiColor, Style};

use super::{Covered, Report};
use crate::diagnostic::wording::{counted, series};
use crate::judge::{Counterexample, Failure, Kind, abridged, visible};

/// The width of a transcript where there is no terminal to ask.
const DEFAULT_WIDTH: usize = 100;
const LONGEST_NAME: usize = 80;
const LONGEST_TRACE: usize = 240;

const GOOD: Style = AnsiColor::Green.on_default().bold();
const BAD: Style = AnsiColor::Red.on_default().bold();
const ADVICE: Style = AnsiColor::Yellow.on_default().bold();
const STRONG: Style = Style::new().bold();
const FAINT: Style = Style::new().dimmed();

/// Sentences are wrapped only if the `width` of a terminal is given.
pub fn render(report: &Report, width: Option<usize>) -> String {
    let mut name = visible(&abridged(report.program, LONGEST_NAME));
    let outcome = report.outcome;
    let is_unsaid = |file: &&String| !Path::new(&visible(report.program)).ends_with(file);
    if let Some(file) = outcome.program.as_ref().filter(is_unsaid) {
        name += &format!(" ({})", abridged(file, LONGEST_NAME));
    }
    let notes: String = (outcome.notes.iter())
        .map(|note| prose("Note: ", note, width))
        .collect();
    let Some(failure) = &outcome.failure else {
        let heading = format!(
            "{GOOD}PASS{GOOD:#} {name}: {}\n",
            counted(outcome.tests(), "test")
        );
        let coverage = report.covered.iter().flat_map(coverage);
        return heading
            + &coverage
                .map(|text| prose("", &text, width))
                .collect::<String>()
            + &notes;
    };
    let mut heading = format!("{BAD}FAIL{BAD:#} {name}: {}", failure.kind.title());
    if outcome.tests() > 0 && outcome.total > 1 {
        heading += &format!(" (test {} of {})", outcome.tests(), outcome.total);
    }
    if report.is_scored {
        heading += &format!(
            "\nPassed {} of {}.",
            outcome.passed(),
            counted(outcome.total, "test")
        );
    }
    let mut paragraphs = vec![heading + "\n" + &notes];
    paragraphs.extend(explanation(failure, width));
    paragraphs.extend(
        report
            .replay
            .iter()
            .map(|command| format!("{STRONG}To see this again:{STRONG:#}\n  {command}\n")),
    );
    paragraphs.retain(|paragraph| !paragraph.is_empty());
    paragraphs.join("\n")
}

/// Without colours, and wrapped for a page or a file.
pub fn plain(report: &Report) -> String {
    anstream::adapter::strip_str(&render(report, Some(DEFAULT_WIDTH))).to_string()
}

/// Sentences on how much of the spec the tests try.
pub fn coverage(covered: &Covered) -> Vec<String> {
    let mut feats = Vec::new();
    if covered.branches > 0 {
        let (reached, all) = (covered.branches_reached, covered.branches);
        feats.push(format!("reach {reached} of the spec's {all} branches"));
    }
    if covered.mutants > 0 {
        let (caught, all) = (covered.mutants_told_apart, covered.mutants);
        feats.push(format!(
            "catch {caught} of {all} mutants (slightly wrong versions of the spec)"
        ));
    }
    let mut sentences = Vec::new();
    if !feats.is_empty() {
        sentences.push(format!("The tests {}.", feats.join(" and ")));
    }
    let lines = &covered.unreached_lines;
    if !lines.is_empty() {
        let noun = if lines.len() == 1 { "line" } else { "lines" };
        sentences.push(format!(
            "Not reached: a branch on {noun} {}.",
            series(lines, "and")
        ));
    }
    sentences
}

/// Paragraphs, some of them empty.
fn explanation(failure: &Failure, width: Option<usize>) -> Vec<String> {
    let run = failure.counterexample.as_ref();
    let mut paragraphs = vec![
        prose("", &failure.message, width),
        quotation(&failure.compiler_output),
    ];
    if let Some(run) = run {
        paragraphs.push(transcript::render(
            &run.transcript,
            width.unwrap_or(DEFAULT_WIDTH),
        ));
        if !run.stderr.is_empty() {
            let lines = quotation(&run.stderr);
            paragraphs.push(format!("{STRONG}Standard error:{STRONG:#}\n{lines}"));
        }
    }
    let hints = failure.hints.iter();
    paragraphs.push(
        hints
            .map(|hint| prose("Hint: ", &hint.text, width))
            .collect(),
    );
    paragraphs.extend(run.map(|run| traces(run, failure.kind)));
    paragraphs
}

fn prose(label: &str, text: &str, width: Option<usize>) -> String {
    let indent = " ".repeat(label.len());
    let text = match width {
        Some(width) => {
            let room = width.min(DEFAULT_WIDTH).saturating_sub(label.len());
            let options =
                textwrap::Options::new(room).word_splitter(textwrap::WordSplitter::NoHyphenation);
            textwrap::wrap(text, options).join(&format!("\n{indent}"))
        }
        None => text.to_string(),
    };
    match label {
        "" => text + "\n",
        _ => format!("{ADVICE}{label}{ADVICE:#}{text}\n"),
    }
}

/// The margin keeps a program's text from passing for a line of the report.
fn quotation(lines: &[String]) -> String {
    let quote = |line| format!("  {FAINT}│{FAINT:#} {line}").trim_end().to_string() + "\n";
    lines.iter().map(quote).collect()
}

/// The same run in the notation of traces.
fn traces(run: &Counterexample, kind: Kind) -> String {
    let mut rows = vec![
        ("Input sequence", run.input_sequence()),
        ("Expected run", run.expected().to_string()),
        ("Actual run", run.actual.clone()),
    ];
    let label = match kind {
        Kind::OutputMismatch => "Output mismatch",
        _ => "Alignment mismatch",
    };
    let departure = run
        .allowed
        .iter()
        .flat_map(|allowed| allowed.departure.clone());
    rows.extend(departure.map(|departure| (label, departure)));
    let width = rows.iter().map(|(label, _)| label.len()).max().unwrap_or(0) + 1;
    let rows = rows.iter().map(|(label, text)| {
        let (label, text) = (format!("{label}:"), visible(&abridged(text, LONGEST_TRACE)));
        format!("  {label:width$} {text}\n")
    });
    let legend = "(? is a line read, ! a line printed)";
    format!(
        "{STRONG}As traces{STRONG:#} {legend}:\n{}",
        rows.collect::<String>()
    )
}

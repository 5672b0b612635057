//! A correct run as a terminal would show it, with typed input between `«` and `»`.

use super::markdown::code;
use crate::diagnostic::Span;
use crate::ir::{Input, Options, Wildcard};
use crate::judge::{abridged, visible};
use crate::semantics::{Output, Piece, Trace};

const LONGEST_LINE: usize = 200;
const MAX_INPUTS: usize = 12;

pub struct Line {
    /// Safe to print.
    pub text: String,
    /// The write that it comes from.
    pub source: Option<Span>,
}

/// `text_of` gives what is printed for each output, if anything is.
pub fn lines(trace: &Trace, text_of: impl Fn(&Output) -> Option<String>) -> Vec<Line> {
    let (mut lines, mut open) = (Vec::new(), String::new());
    let mut finish = |open: &mut String, source| {
        let text = visible(&abridged(&std::mem::take(open), LONGEST_LINE).replace('\t', "    "));
        lines.push(Line { text, source });
    };
    for (index, block) in trace.blocks.iter().enumerate() {
        for output in &block.0 {
            for part in text_of(output).unwrap_or_default().split_inclusive('\n') {
                open += part.trim_end_matches('\n');
                if part.ends_with('\n') {
                    finish(&mut open, Some(output.span));
                }
            }
        }
        match trace.inputs.get(index) {
            Some(Input::Line(line)) => open += &format!("«{line}»"),
            Some(Input::End) => open += "(end of input)",
            None if open.is_empty() => continue,
            None => {}
        }
        finish(&mut open, None);
    }
    lines
}

/// A text that fits, with `…` where the program may print what it likes.
pub fn with_ellipses(output: &Output, options: &Options) -> String {
    let pieces = output
        .alternatives
        .first()
        .into_iter()
        .flatten()
        .map(|piece| match piece {
            Piece::Wildcard(_) => Piece::Wildcard(Wildcard::Visible),
            other => other.clone(),
        });
    output.text_of(&pieces.collect::<Vec<_>>(), "…", options)
}

/// Such as "the input `2`, `a b`", in Markdown.
pub fn inputs(inputs: &[Input]) -> String {
    let shown = inputs
        .iter()
        .take(MAX_INPUTS)
        .map(|input| match input.line() {
            None => "end of input".to_string(),
            Some("") => "an empty line".to_string(),
            Some(line) => code(&visible(&abridged(line, LONGEST_LINE))),
        });
    let more = (inputs.len() > MAX_INPUTS).then(|| "…".to_string());
    match shown.chain(more).collect::<Vec<_>>() {
        none if none.is_empty() => "no input".into(),
        all => format!("the input {}", all.join(", ")),
    }
}

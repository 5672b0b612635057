//! One line of a transcript, and where two lines differ.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use crate::ir::{Input, Options, Spaces};
use crate::judge::token::{Class, tokens};
use crate::judge::visible::{abridged, symbol, visible};

/// The most characters shown of one line, and how many of them come before a difference.
const LONGEST: usize = 90;
const CONTEXT: usize = 30;

const TAB_STOP: usize = 8;

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Line(pub Vec<Segment>);

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Segment {
    /// Empty only where it marks the place at which the other side has more.
    pub text: String,
    pub role: Role,
    /// Whether it is part of the first difference.
    pub differs: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Role {
    Output,
    /// Stands for output that cannot be seen, or that is left out.
    Symbol,
    Typed,
    /// Says what happens, such as `ends`.
    Note,
}

impl Line {
    /// What is written on it, as words for a sentence.
    pub(in crate::judge) fn output(&self) -> Option<String> {
        let text: String = self
            .written()
            .map(|segment| segment.text.as_str())
            .collect();
        match text.as_str() {
            "↵" => Some("an empty line".to_string()),
            _ if text.trim().is_empty() => None,
            _ => Some(format!("`{text}`")),
        }
    }

    /// The output on it that is marked.
    pub(in crate::judge) fn difference(&self) -> String {
        let marked = self.written().filter(|segment| segment.differs);
        marked.map(|segment| segment.text.as_str()).collect()
    }

    fn written(&self) -> impl Iterator<Item = &Segment> {
        let segments = self.0.iter();
        segments.filter(|segment| matches!(segment.role, Role::Output | Role::Symbol))
    }

    fn push(&mut self, text: &str, role: Role, differs: bool) {
        match self.0.last_mut() {
            Some(last) if (last.role, last.differs) == (role, differs) => last.text.push_str(text),
            _ => self.0.push(Segment {
                text: text.to_string(),
                role,
                differs,
            }),
        }
    }
}

/// A line before it is made fit to show.
pub(super) struct Row<'a> {
    /// Output, with its line break if it has one.
    pub text: &'a str,
    pub tail: Option<Tail<'a>>,
}

/// What closes a block.
#[derive(Clone, Copy)]
pub(super) enum Tail<'a> {
    Typed(&'a Input),
    Note(&'a str),
}

/// What is to stand out in a row.
#[derive(Default)]
struct Stress {
    /// Bytes of its text.
    text: Option<Range<usize>>,
    spaces: bool,
    tail: bool,
}

/// Two rows with their difference marked.
pub(super) fn contrast(a: &Row, b: &Row, options: &Options) -> (Line, Line) {
    let [text_a, text_b] = [a.text, b.text].map(|text| match options.spaces {
        Spaces::Exact => text,
        _ if text == "\n" => text,
        _ => text.trim_end(),
    });
    let (start, end) = common_ends(text_a, text_b);
    let [own_a, own_b] = [text_a, text_b].map(|text| &text[start..text.len() - end]);
    let spaces = own_a.split_whitespace().collect::<String>()
        == own_b.split_whitespace().collect::<String>();
    let show = |row: &Row, own: &str| {
        // Where one side has no more text, what it does instead is the difference.
        let tail = row.tail.is_some() && own.is_empty() && end == 0;
        let text = (!tail).then_some(start..start + own.len());
        row.shown(&Stress { text, spaces, tail })
    };
    (show(a, own_a), show(b, own_b))
}

/// The lengths of the start and of the end that two texts share. Neither ends within a number,
/// and within a word only if the two words are nearly the same.
fn common_ends(a: &str, b: &str) -> (usize, usize) {
    fn shared<T: PartialEq>(
        a: impl Iterator<Item = T>,
        b: impl Iterator<Item = T>,
        length: impl Fn(T) -> usize,
    ) -> usize {
        let same = a.zip(b).take_while(|(a, b)| a == b);
        same.map(|(a, _)| length(a)).sum()
    }
    let start = shared(tokens(a).iter(), tokens(b).iter(), |token| token.text.len());
    let (a, b) = (&a[start..], &b[start..]);
    let end = shared(tokens(a).iter().rev(), tokens(b).iter().rev(), |token| {
        token.text.len()
    });
    let (a, b) = (&a[..a.len() - end], &b[..b.len() - end]);

    let more_start = shared(a.chars(), b.chars(), char::len_utf8);
    let (rest_a, rest_b) = (a[more_start..].chars(), b[more_start..].chars());
    let more_end = shared(rest_a.rev(), rest_b.rev(), char::len_utf8);
    let is_number = |text| {
        tokens(text)
            .iter()
            .any(|token| token.class == Class::Number)
    };
    let is_near = 2 * (more_start + more_end) >= a.len().max(b.len());
    if more_start > CONTEXT || is_near && !is_number(a) && !is_number(b) {
        (start + more_start, end + more_end)
    } else {
        (start, end)
    }
}

impl Row<'_> {
    pub fn plain(&self) -> Line {
        self.shown(&Stress::default())
    }

    fn shown(&self, stress: &Stress) -> Line {
        let mut line = self.written(stress);
        match self.tail {
            Some(Tail::Typed(Input::Line(text))) => {
                line.push(&visible(&abridged(text, LONGEST)), Role::Typed, stress.tail);
            }
            Some(Tail::Typed(Input::End)) => line.push("⟨end of input⟩", Role::Typed, stress.tail),
            Some(Tail::Note(note)) => line.push(note, Role::Note, stress.tail),
            None => {}
        }
        line
    }

    fn written(&self, stress: &Stress) -> Line {
        let mut line = Line::default();
        let marked = stress.text.clone().unwrap_or_default();
        let count = self.text.chars().count();
        let before = self.text[..marked.start].chars().count();
        let skipped = before
            .saturating_sub(CONTEXT)
            .min(count.saturating_sub(LONGEST));
        if skipped > 0 {
            line.push("…", Role::Symbol, false);
        }
        let mut column = 0;
        // A last line break stands for the end of the text, where a gap may have to be marked.
        let characters = self.text.char_indices().chain([(self.text.len(), '\n')]);
        for (at, character) in characters.skip(skipped).take(LONGEST + 1) {
            let differs = marked.contains(&at);
            if stress.text == Some(at..at) {
                line.push("", Role::Output, true);
            }
            let is_edge = at == marked.start || at + 1 == marked.end;
            let (text, role) = match (character, symbol(character)) {
                ('\n', _) if differs => ("↵".to_string(), Role::Symbol),
                ('\n', _) => continue,
                (' ', _) if differs && (stress.spaces || is_edge && self.is_outer(at)) => {
                    ("␣".to_string(), Role::Symbol)
                }
                ('\t', _) if !differs => (" ".repeat(TAB_STOP - column % TAB_STOP), Role::Output),
                (_, Some(symbol)) => (symbol, Role::Symbol),
                (_, None) => (character.to_string(), Role::Output),
            };
            column += text.chars().count();
            line.push(&text, role, differs);
        }
        if self.text.trim_end_matches('\n').chars().count() > skipped + LONGEST + 1 {
            line.push("…", Role::Symbol, false);
        }
        line
    }

    /// Whether the space at `at` has nothing to see on one of its sides.
    fn is_outer(&self, at: usize) -> bool {
        let (before, after) = self.text.split_at(at);
        before.trim().is_empty() || after.trim().is_empty()
    }
}

//! A failed run and a correct one as two terminals would show them.

mod line;

use serde::{Deserialize, Serialize};

pub use self::line::{Line, Role, Segment};
use self::line::{Row, Tail};
use crate::ir::{Options, Spaces};
use crate::semantics::{Run, clean};

/// How many lines are kept at the start and at the end of a long stretch.
const KEPT_OF_COMMON: (usize, usize) = (5, 10);
const KEPT_OF_REST: (usize, usize) = (8, 3);

/// A shorter gap would not save anything.
const SHORTEST_GAP: usize = 3;

/// So many empty lines in a row are no longer layout.
const FLOOD: usize = 1000;

/// The lines on which both terminals agree, and then each one's own, starting with the first
/// difference. Long lines and long stretches are cut.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Transcript {
    pub common: Vec<Line>,
    pub expected: Vec<Line>,
    pub actual: Vec<Line>,
}

impl Transcript {
    /// The runs agree before the block at `place`. `last_word` says how the actual one ends.
    pub(super) fn new(
        correct: &Run,
        actual: &Run,
        place: usize,
        last_word: &str,
        options: &Options,
    ) -> Self {
        let (wanted, found) = (rows(correct, "ends"), rows(actual, last_word));
        let agreed = actual.blocks[..place].iter();
        let agreed = agreed.map(|text| text.split('\n').count()).sum();
        let (at_wanted, at_found) = first_difference(&wanted, &found, agreed, options);
        let (expected, actual) = line::contrast(&wanted[at_wanted], &found[at_found], options);
        let from = |first, rest: &[Row]| [vec![first], cut(rest, KEPT_OF_REST)].concat();
        Self {
            common: cut(&found[..at_found], KEPT_OF_COMMON),
            expected: from(expected, &wanted[at_wanted + 1..]),
            actual: from(actual, &found[at_found + 1..]),
        }
    }
}

/// The last row always has a tail.
fn rows<'a>(run: &'a Run, last_word: &'a str) -> Vec<Row<'a>> {
    let mut rows = Vec::new();
    for (index, block) in run.blocks.iter().enumerate() {
        let input = run.inputs.get(index);
        let is_read = input.is_some() || run.waiting;
        let (lines, prompt) = match block.rfind('\n') {
            _ if !is_read => (block.as_str(), ""),
            last => block.split_at(last.map_or(0, |at| at + 1)),
        };
        let lines = lines.split_inclusive('\n');
        rows.extend(lines.map(|text| Row { text, tail: None }));
        rows.push(Row {
            text: prompt,
            tail: Some(input.map_or(Tail::Note(last_word), Tail::Typed)),
        });
    }
    rows
}

/// Passes over empty lines where those do not count, and stops at the end of the block.
fn first_difference(
    wanted: &[Row],
    found: &[Row],
    from: usize,
    options: &Options,
) -> (usize, usize) {
    let is_idle = |row: &Row| {
        options.spaces != Spaces::Exact && row.tail.is_none() && row.text.trim().is_empty()
    };
    let (mut at_wanted, mut at_found) = (from, from);
    loop {
        let (a, b) = (&wanted[at_wanted], &found[at_found]);
        // A flood of empty lines at the end is what the program did instead of ending.
        let is_flood = at_wanted + 1 == wanted.len() && found.len() - at_found > FLOOD;
        if is_idle(a) {
            at_wanted += 1;
        } else if is_idle(b) && !(is_flood && found[at_found..][..FLOOD].iter().all(is_idle)) {
            at_found += 1;
        } else if a.tail.is_none()
            && b.tail.is_none()
            && (a.text == b.text || clean(a.text, options) == clean(b.text, options))
        {
            (at_wanted, at_found) = (at_wanted + 1, at_found + 1);
        } else {
            return (at_wanted, at_found);
        }
    }
}

fn cut(rows: &[Row], (head, tail): (usize, usize)) -> Vec<Line> {
    let gap = rows.len().saturating_sub(head + tail);
    if gap < SHORTEST_GAP {
        return rows.iter().map(Row::plain).collect();
    }
    let note = format!("{gap} more lines");
    let note = Row {
        text: "",
        tail: Some(Tail::Note(&note)),
    };
    let kept = rows[..head]
        .iter()
        .chain([&note])
        .chain(&rows[head + gap..]);
    kept.map(Row::plain).collect()
}

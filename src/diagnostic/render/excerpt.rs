//! The lines that one diagnostic shows, made safe and short enough for a terminal.

use std::collections::BTreeMap;
use std::ops::Range;

use super::stand_in;
use crate::diagnostic::{Source, Span};

/// Of a line with more bytes, only the surroundings of the labels are shown.
const LONG_LINE: usize = 200;
const SURROUNDINGS: usize = 40;

pub struct Excerpt {
    /// The lines before them are there too, but empty, so that the numbers are right.
    pub text: String,
    /// For each end of a span, the number of the excerpt's characters before it.
    places: BTreeMap<usize, usize>,
}

impl Excerpt {
    /// `spans` are clamped to the source, and there is at least one.
    pub fn new(source: &Source, spans: &[Span]) -> Self {
        let whole = source.text();
        let all = spans.iter().copied().reduce(Span::to).unwrap_or_default();
        let start = whole[..all.start].rfind('\n').map_or(0, |at| at + 1);
        let end = whole[all.end..]
            .find('\n')
            .map_or(whole.len(), |at| all.end + at);
        let ends = spans.iter().flat_map(|span| [span.start, span.end]);
        let mut places: BTreeMap<_, _> = ends.map(|offset| (offset, 0)).collect();

        let mut shown = vec!['\n'; source.position(start).line - 1];
        let mut line_start = start;
        for line in whole[start..end].split('\n') {
            let mut in_gap = false;
            // The added space gives a label at the end of the line something to point at.
            for (at, character) in line.char_indices().chain([(line.len(), ' ')]) {
                let offset = line_start + at;
                if let Some(place) = places.get_mut(&offset) {
                    *place = shown.len();
                }
                let near = offset.saturating_sub(SURROUNDINGS)..offset + SURROUNDINGS;
                let kept = line.len() <= LONG_LINE || places.range(near).next().is_some();
                match character {
                    '\t' if kept => shown.push('\t'),
                    _ if kept => shown.push(stand_in(character)),
                    _ if !in_gap => shown.push('…'),
                    _ => {}
                }
                in_gap = !kept;
            }
            shown.push('\n');
            line_start += line.len() + 1;
        }
        Self {
            text: shown.into_iter().collect(),
            places,
        }
    }

    /// Where one of its spans lies, in characters. Never empty.
    pub fn range(&self, span: Span) -> Range<usize> {
        let start = self.places[&span.start];
        start..self.places[&span.end].max(start + 1)
    }
}

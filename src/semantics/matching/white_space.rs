//! Matches white space that a pattern yields, which cleaning may or may not have dropped.

use super::Matcher;
use super::reach::{Place, Reach};
use crate::ir::Spaces;

impl Matcher<'_> {
    /// Each character either is the next one of the cleaned text, or vanishes into a gap that
    /// is there anyway. Trying both covers every way of cleaning, without any look-ahead.
    pub(super) fn white_space(&self, mut reach: Reach, white: &str) -> Reach {
        for c in white.chars() {
            let c = if self.options.spaces == Spaces::Collapse && c != '\n' {
                ' '
            } else {
                c
            };
            let mut places = Vec::new();
            let mut step = |place: Place| {
                if self.vanishes(c, place.at) {
                    places.push(place);
                }
                if self.text[place.at..].starts_with(c) {
                    places.push(place.moved(c.len_utf8()));
                }
            };
            match reach.tail() {
                Some(tail) if c == '\n' => {
                    reach.points().for_each(&mut step);
                    let rest = &self.text.as_bytes()[tail.at..];
                    memchr::memchr_iter(b'\n', rest)
                        .chain([rest.len()])
                        .for_each(|offset| step(tail.moved(offset)));
                }
                _ => reach.places(&self.text).for_each(step),
            }
            reach = places.into_iter().collect::<Reach>().merged();
        }
        reach
    }

    fn vanishes(&self, c: char, at: usize) -> bool {
        let (before, after) = self.text.split_at(at);
        let at_line_end = after.is_empty() || after.starts_with('\n');
        match self.options.spaces {
            Spaces::Exact => false,
            Spaces::Collapse if c == ' ' => {
                at_line_end || after.starts_with(' ') || before.ends_with([' ', '\n'])
            }
            Spaces::Collapse | Spaces::Trim => at_line_end,
        }
    }
}

//! Decides whether a block can yield a text.
//!
//! Nothing is expanded and nothing backtracks: each piece maps the set of places that the
//! pieces before it can reach in the cleaned text to the set that it can reach itself. So the
//! time is linear in the number of pieces, and about linear in the text.

mod boundary;
mod clean;
mod numeral;
mod reach;
mod white_space;

use memchr::memmem;

use self::boundary::is_boundary;
pub use self::clean::clean;
pub(super) use self::numeral::is_close;
use self::reach::{Place, Reach};
use super::{Block, Output, Piece};
use crate::ir::{Format, Options, Padding, Real, Spaces, Wildcard};

impl Block {
    pub fn matches(&self, text: &str, options: &Options) -> bool {
        let mut matcher = Matcher::new(text, options);
        self.0.iter().all(|output| matcher.step(output)) && matcher.is_complete()
    }

    /// Whether it can yield anything that cleaning leaves.
    pub fn may_write(&self, options: &Options) -> bool {
        self.0.iter().any(|output| {
            let is_blank = |piece: &Piece| matches!(piece, Piece::Text(text) if clean(text, options).is_empty());
            let break_counts = options.spaces == Spaces::Exact && !output.is_prompt;
            output.alternatives.iter().any(|pieces| break_counts || !pieces.iter().all(is_blank))
        })
    }
}

impl Output {
    pub fn matches(&self, text: &str, options: &Options) -> bool {
        let mut matcher = Matcher::new(text, options);
        matcher.step(self) && matcher.is_complete()
    }
}

/// Follows the writes of a block through one text.
#[derive(Clone)]
pub struct Matcher<'o> {
    /// Cleaned. Unless spaces are exact, a line break comes first if anything does, so that
    /// empty lines at the start need no rule of their own.
    text: std::rc::Rc<str>,
    options: &'o Options,
    reach: Reach,
}

impl<'o> Matcher<'o> {
    pub fn new(text: &str, options: &'o Options) -> Self {
        let text = clean(text, options);
        let loose = options.spaces != Spaces::Exact;
        let text = if loose && !text.is_empty() {
            format!("\n{text}")
        } else {
            text
        };
        let mut matcher = Self {
            text: text.into(),
            options,
            reach: Reach::at(0),
        };
        if loose {
            matcher.reach = matcher.white_space(Reach::at(0), "\n");
        }
        matcher
    }

    /// Takes one more write, and says whether the text can still begin with all so far.
    pub fn step(&mut self, output: &Output) -> bool {
        let before = std::mem::take(&mut self.reach);
        let forbidden = self.occurrences(&output.without);
        let start = if forbidden.is_empty() {
            before.clone()
        } else {
            before.starting_here(&self.text)
        };
        let mut after = Reach::default();
        for pieces in &output.alternatives {
            after.add(self.pattern(start.clone(), pieces, output.is_prompt));
        }
        if !forbidden.is_empty() {
            after = after.avoiding(forbidden, &self.text);
        }
        self.reach = if output.is_prompt {
            after.merged()
        } else {
            self.white_space(after.merged(), "\n")
        };
        if output.optional {
            self.reach.add(before);
            self.reach = std::mem::take(&mut self.reach).merged();
        }
        !self.reach.is_empty()
    }

    /// Whether the writes so far can yield the whole text.
    pub fn is_complete(&self) -> bool {
        self.reach.furthest(&self.text) == Some(self.text.len())
    }

    fn pattern(&self, mut reach: Reach, pieces: &[Piece], is_prompt: bool) -> Reach {
        let mut chunks = pieces
            .chunk_by(|a, b| !a.is_wildcard() && !b.is_wildcard())
            .peekable();
        let mut follows_wildcard = false;
        while let Some(chunk) = chunks.next().filter(|_| !reach.is_empty()) {
            reach = match (chunk, chunks.peek().map(|next| &next[0])) {
                ([wildcard @ Piece::Wildcard(_)], _) => self.piece(reach, wildcard, false),
                (term, Some(Piece::Wildcard(Wildcard::Any | Wildcard::Visible))) => {
                    self.earliest(reach, term, follows_wildcard)
                }
                (term, next) => self.term(reach, term, [follows_wildcard, next.is_some()]),
            };
            follows_wildcard = chunk[0].is_wildcard();
        }
        // With `interactive = false`, a write's first term may follow on the prompt's line.
        if is_prompt && follows_wildcard && !self.options.interactive {
            self.at_boundaries(reach)
        } else {
            reach
        }
    }

    /// `edges` says whether a wildcard stands before it, and after it.
    fn term(&self, mut reach: Reach, pieces: &[Piece], edges: [bool; 2]) -> Reach {
        for (index, piece) in pieces.iter().enumerate() {
            reach = self.piece(reach, piece, edges[0] && index == 0);
        }
        if edges[1] {
            self.at_boundaries(reach)
        } else {
            reach
        }
    }

    /// For a term before a wildcard that goes on to the end: only its first end matters, so it
    /// is looked for close by first.
    fn earliest(&self, reach: Reach, term: &[Piece], follows_wildcard: bool) -> Reach {
        let edges = [follows_wildcard, true];
        if let Some(tail) = reach.tail() {
            let widths = std::iter::successors(Some(32), |width: &usize| width.checked_mul(16));
            for limit in widths
                .map(|width| tail.at + width)
                .take_while(|limit| 4 * limit < self.text.len())
            {
                let near = reach
                    .places(&self.text)
                    .take_while(|place| place.at <= limit)
                    .collect();
                let ends = self.term(near, term, edges);
                if ends.points().next().is_some_and(|end| end.at <= limit) {
                    return ends;
                }
            }
        }
        self.term(reach, term, edges)
    }

    /// `is_edge` says that the piece must begin at a boundary.
    fn piece(&self, reach: Reach, piece: &Piece, is_edge: bool) -> Reach {
        match piece {
            Piece::Text(text) => self.literal(reach, text, is_edge),
            _ if is_edge => self.piece(self.at_boundaries(reach), piece, false),
            Piece::Real(real, format) => self.padded_numeral(reach, real, *format),
            Piece::Wildcard(Wildcard::Any) => reach.onward(&self.text),
            Piece::Wildcard(Wildcard::Visible) => {
                let is_visible = |c: char| !c.is_whitespace() && !c.is_control();
                reach.past_next(is_visible, &self.text).onward(&self.text)
            }
            Piece::Wildcard(Wildcard::Line) => {
                let mut line = reach.within_line(&self.text);
                line.add(self.white_space(line.clone(), "\n"));
                line.merged()
            }
        }
    }

    fn at_boundaries(&self, reach: Reach) -> Reach {
        reach
            .places(&self.text)
            .filter(|place| is_boundary(&self.text, place.at))
            .collect()
    }

    /// Only white space at its ends depends on what is around a literal; the rest is cleaned
    /// as it stands.
    fn literal(&self, mut reach: Reach, literal: &str, mut is_edge: bool) -> Reach {
        let literal = clean::characters(literal, self.options);
        let (before, core, after) = match self.options.spaces {
            Spaces::Exact => ("", literal.as_str(), ""),
            Spaces::Trim | Spaces::Collapse => {
                let (before, rest) = literal.split_at(literal.len() - literal.trim_start().len());
                (before, rest.trim_end(), &rest[rest.trim_end().len()..])
            }
        };
        if is_edge && (!before.is_empty() || core.is_empty()) {
            (reach, is_edge) = (self.at_boundaries(reach), false);
        }
        let reach = self.white_space(reach, before);
        let core = clean::spaces(core, self.options.spaces);
        let reach = if core.is_empty() {
            reach
        } else {
            self.exactly(&reach, &core, is_edge)
        };
        self.white_space(reach, after)
    }

    fn exactly(&self, reach: &Reach, wanted: &str, is_edge: bool) -> Reach {
        let text = self.text.as_bytes();
        let mut starts: Vec<Place> = reach
            .points()
            .filter(|place| text[place.at..].starts_with(wanted.as_bytes()))
            .collect();
        if let Some(mut from) = reach.tail() {
            let finder = memmem::Finder::new(wanted);
            while let Some(offset) = finder.find(&text[from.at..]) {
                starts.push(from.moved(offset));
                from = from.moved(offset + 1);
            }
        }
        let starts = starts
            .into_iter()
            .filter(|place| !is_edge || is_boundary(&self.text, place.at));
        starts.map(|place| place.moved(wanted.len())).collect()
    }

    fn padded_numeral(&self, reach: Reach, real: &Real, format: Format) -> Reach {
        let numerals = |reach: &Reach, fits: &dyn Fn(usize) -> bool| -> Reach {
            let target = numeral::Target::new(real, format.places, &self.options.tolerance);
            let mut ends = Vec::new();
            for place in reach.places(&self.text) {
                let lengths = target.lengths(&self.text[place.at..]);
                ends.extend(
                    lengths
                        .filter(|length| fits(*length))
                        .map(|length| place.moved(length)),
                );
            }
            ends.into_iter().collect::<Reach>().merged()
        };
        let mut after = numerals(&reach, &|length| length >= format.width);
        let mut indented = reach.clone();
        for padding in 1..format.width {
            let fits = |length| length + padding == format.width;
            match format.padding {
                Padding::SpacesBefore => {
                    indented = self.white_space(indented, " ");
                    after.add(numerals(&indented, &fits));
                }
                Padding::SpacesAfter => {
                    after.add(self.white_space(numerals(&reach, &fits), &" ".repeat(padding)))
                }
                Padding::Zeros => break,
            }
        }
        after.merged()
    }

    /// Where any of these stands as a whole number or word.
    fn occurrences(&self, pieces: &[Piece]) -> Vec<Place> {
        let mut found = Vec::new();
        for piece in pieces {
            match piece {
                Piece::Text(text) => {
                    let wanted = clean(text.trim(), self.options);
                    if !wanted.is_empty() {
                        let ends = self.exactly(&Reach::everywhere(), &wanted, true);
                        found.extend(ends.points().map(|end| Place {
                            start: end.at - wanted.len(),
                            ..end
                        }));
                    }
                }
                Piece::Wildcard(_) | Piece::Real(..) => {
                    let starts = self
                        .at_boundaries(Reach::everywhere())
                        .starting_here(&self.text);
                    found.extend(self.piece(starts, piece, false).points());
                }
            }
        }
        found.retain(|place| is_boundary(&self.text, place.at));
        found
    }
}

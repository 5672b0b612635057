//! A set of places in a text.

/// A byte offset between two characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Place {
    pub at: usize,
    /// The latest offset at which the current write can have begun, for `without`; else 0.
    /// A later start leaves less text to hold a forbidden word, so it is the only one to keep.
    pub start: usize,
}

impl Place {
    fn untracked(at: usize) -> Self {
        Self { at, start: 0 }
    }

    pub fn moved(self, bytes: usize) -> Self {
        Self {
            at: self.at + bytes,
            ..self
        }
    }
}

/// Each offset is there once, ascending, except between [`Reach::add`] and [`Reach::merged`].
#[derive(Clone, Debug, Default)]
pub struct Reach {
    points: Vec<Place>,
    /// Every place from here on is reached too, so that a wildcard costs nothing until the
    /// next term is looked for.
    tail: Option<usize>,
}

impl Reach {
    pub fn at(at: usize) -> Self {
        Self {
            points: vec![Place::untracked(at)],
            tail: None,
        }
    }

    pub fn everywhere() -> Self {
        Self {
            points: Vec::new(),
            tail: Some(0),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.points.is_empty() && self.tail.is_none()
    }

    pub fn furthest(&self, text: &str) -> Option<usize> {
        self.tail
            .map(|_| text.len())
            .or(self.points.last().map(|place| place.at))
    }

    /// The places before the tail.
    pub fn points(&self) -> impl Iterator<Item = Place> {
        self.points.iter().copied()
    }

    pub fn tail(&self) -> Option<Place> {
        self.tail.map(Place::untracked)
    }

    pub fn places(&self, text: &str) -> impl Iterator<Item = Place> {
        let tail = self
            .tail
            .into_iter()
            .flat_map(|from| offsets(text, from, text.len()));
        self.points().chain(tail.map(Place::untracked))
    }

    pub fn add(&mut self, other: Self) {
        self.points.extend(other.points);
        self.tail = self.tail.into_iter().chain(other.tail).min();
    }

    pub fn merged(mut self) -> Self {
        self.points
            .retain(|place| self.tail.is_none_or(|tail| place.at < tail));
        self.points
            .sort_by_key(|place| (place.at, std::cmp::Reverse(place.start)));
        self.points.dedup_by_key(|place| place.at);
        self
    }

    /// Marks each place as the start of a write.
    pub fn starting_here(&self, text: &str) -> Self {
        self.places(text)
            .map(|place| Place {
                start: place.at,
                ..place
            })
            .collect()
    }

    /// The places whose write holds none of these spans, with their starts forgotten.
    pub fn avoiding(&self, mut spans: Vec<Place>, text: &str) -> Self {
        spans.sort_by_key(|span| span.start);
        for index in (1..spans.len()).rev() {
            spans[index - 1].at = spans[index - 1].at.min(spans[index].at);
        }
        let is_free = |place: &Place| {
            let first = spans.partition_point(|span| span.start < place.start);
            spans.get(first).is_none_or(|span| span.at > place.at)
        };
        self.places(text)
            .filter(is_free)
            .map(|place| Place::untracked(place.at))
            .collect()
    }

    /// After any text.
    pub fn onward(&self, text: &str) -> Self {
        if self.points.iter().all(|place| place.start == 0) {
            return Self {
                points: Vec::new(),
                tail: self.points.first().map(|place| place.at).or(self.tail),
            };
        }
        self.spread(text, |_| text.len())
    }

    /// After any text without a line break.
    pub fn within_line(&self, text: &str) -> Self {
        let line_end = |at| {
            memchr::memchr(b'\n', &text.as_bytes()[at..]).map_or(text.len(), |length| at + length)
        };
        Self {
            tail: self.tail,
            ..self.spread(text, line_end)
        }
        .merged()
    }

    /// Just after the next character of some kind.
    pub fn past_next(&self, wanted: impl Fn(char) -> bool, text: &str) -> Self {
        let mut past = 0;
        let places = self.points().chain(self.tail()).map_while(|place| {
            if place.at >= past {
                let (offset, found) = text[place.at..].char_indices().find(|(_, c)| wanted(*c))?;
                past = place.at + offset + found.len_utf8();
            }
            Some(Place { at: past, ..place })
        });
        places.collect::<Self>().merged()
    }

    /// From each point to every place up to its `limit`, in one pass.
    fn spread(&self, text: &str, limit: impl Fn(usize) -> usize) -> Self {
        let mut places = Vec::new();
        let mut points = self.points().peekable();
        while let Some(mut best) = points.next() {
            for at in offsets(text, best.at, limit(best.at)) {
                let start = points
                    .next_if(|point| point.at == at)
                    .map_or(0, |point| point.start);
                best = Place {
                    at,
                    start: best.start.max(start),
                };
                places.push(best);
            }
        }
        Self {
            points: places,
            tail: None,
        }
    }
}

fn offsets(text: &str, first: usize, last: usize) -> impl Iterator<Item = usize> {
    (first..=last).filter(|at| text.is_char_boundary(*at))
}

impl FromIterator<Place> for Reach {
    fn from_iter<I: IntoIterator<Item = Place>>(places: I) -> Self {
        Self {
            points: places.into_iter().collect(),
            tail: None,
        }
    }
}

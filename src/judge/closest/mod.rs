//! Finds the correct text that is most like a wrong one, so that the two differ only where
//! the program is at fault, and not in choices that the spec leaves to it.
//!
//! It is a shortest path through the pattern and the text's tokens at once, on which each
//! token that is added, dropped or replaced has a price. The matcher has the last word on the result.

mod pattern;

use std::cmp::Reverse;
use std::collections::hash_map::Entry;
use std::collections::{BinaryHeap, HashMap};

use self::pattern::{Pattern, Step};
use super::token::{Class, Token, tokens};
use crate::ir::{Case, Options, Spaces, Wildcard};
use crate::semantics::{Block, clean};

/// When so many places are settled, the most promising path is finished without the text.
const MAX_PLACES: usize = 100_000;

const NEAR_MISS: usize = 1;
const SAME_SORT: usize = 2;
const ADD_OR_DROP: usize = 3;
const OTHER_WORD: usize = 5;

/// What stands for `...+`.
const FILLER: &str = "…";

/// A text that `block` allows: `text` itself if it does.
pub fn closest(block: &Block, text: &str, options: &Options) -> String {
    if block.matches(text, options) {
        return text.to_string();
    }
    let trimmed = Options {
        spaces: Spaces::Trim,
        ..Options::default()
    };
    let text = match options.spaces {
        Spaces::Exact => text.to_string(),
        _ => clean(text, &trimmed),
    };
    let search = Search {
        pattern: &Pattern::of(block, options),
        tokens: &tokens(&text),
        options,
    };
    let found = joined(&search.cheapest());
    if block.matches(&found, options) {
        found
    } else {
        block.sample(options)
    }
}

struct Search<'a> {
    pattern: &'a Pattern,
    tokens: &'a [Token<'a>],
    options: &'a Options,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
struct Place {
    token: usize,
    node: usize,
}

/// What one move adds to the correct text.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Part<'a> {
    /// The program's own text, which a wildcard takes.
    Free(&'a str),
    /// Stands where the program has a token of the same sort.
    InPlace(&'a str),
    Added(&'a str),
}

impl<'a> Search<'a> {
    fn cheapest(&self) -> Vec<Part<'a>> {
        let goal = Place {
            token: self.tokens.len(),
            node: self.pattern.nodes.len() - 1,
        };
        // Among equal prices, later changes are cheaper: an answer follows what leads up to it.
        let unit = 8 * (goal.token + 1);
        let mut settled = HashMap::new();
        // Ties go to the earlier node, and so to the first alternative.
        let mut queue = BinaryHeap::from([Reverse((0, Place::default(), None))]);
        let mut best = (0, Place::default());
        while let Some(Reverse((cost, place, way))) = queue.pop() {
            let Entry::Vacant(entry) = settled.entry(place) else {
                continue;
            };
            entry.insert(way);
            best = best.max((place.token.saturating_sub(cost / unit), place));
            if place == goal {
                best.1 = goal;
            }
            if place == goal || settled.len() > MAX_PLACES {
                break;
            }
            self.moves(place, |price, next, part| {
                let cost = cost + price * unit + price.min(1) * (goal.token - place.token);
                if !settled.contains_key(&next) {
                    queue.push(Reverse((cost, next, Some((place, part)))));
                }
            });
        }
        let ways = std::iter::successors(settled[&best.1], |(from, _)| settled[from]);
        let mut parts: Vec<_> = ways.filter_map(|(_, part)| part).collect();
        parts.reverse();
        let mut node = best.1.node;
        while let Some((step, next)) = self.pattern.nodes[node].edges.first() {
            parts.extend(text_of(step).map(Part::Added));
            node = *next;
        }
        parts
    }

    fn moves(&self, place: Place, mut go: impl FnMut(usize, Place, Option<Part<'a>>)) {
        let node = &self.pattern.nodes[place.node];
        let token = self.tokens.get(place.token);
        let onward = |node| Place {
            token: place.token + 1,
            node,
        };
        if let Some(token) = token {
            let is_free = match node.wildcard {
                Some(Wildcard::Line) if token.class == Class::Break => false,
                Some(_) => !self.is_forbidden(place),
                None => self.is_idle(*token, place.token) && self.collapses(),
            };
            let part = is_free.then_some(Part::Free(token.text));
            let price = if is_free { 0 } else { ADD_OR_DROP };
            go(price, onward(place.node), part);
        }
        for (step, next) in &node.edges {
            let stay = Place {
                node: *next,
                ..place
            };
            let Some(wanted) = text_of(step) else {
                go(0, stay, None);
                continue;
            };
            let is_idle = self.is_idle(Token::new(wanted), place.token);
            let price = if is_idle { 0 } else { ADD_OR_DROP };
            go(price, stay, Some(Part::Added(wanted)));
            match token {
                Some(token) if self.fits(step, *token) => {
                    go(0, onward(*next), Some(Part::InPlace(token.text)));
                }
                Some(token) => {
                    if let Some(price) = replacement(Token::new(wanted), *token) {
                        go(price, onward(*next), Some(Part::InPlace(wanted)));
                    }
                }
                None => {}
            }
        }
    }

    fn fits(&self, step: &Step, token: Token) -> bool {
        match step {
            Step::Token(wanted) => self.is_same(wanted, token),
            Step::Real(_, value) => {
                token.class == Class::Number && value.matches(token.text, self.options)
            }
            Step::Visible => !token.is_blank(),
            Step::Nothing => false,
        }
    }

    fn is_same(&self, wanted: &str, token: Token) -> bool {
        wanted == token.text
            || match token.class {
                Class::Word => {
                    self.options.case == Case::Ignore && same_letters(wanted, token.text)
                }
                Class::Space => self.collapses() && Token::new(wanted).class == Class::Space,
                _ => false,
            }
    }

    fn collapses(&self) -> bool {
        self.options.spaces == Spaces::Collapse
    }

    /// Whether cleaning would drop `blank` if it stood before the token at `index`.
    fn is_idle(&self, blank: Token, index: usize) -> bool {
        let class = |index: Option<usize>| Some(self.tokens.get(index?)?.class);
        let before = class(index.checked_sub(1)).unwrap_or(Class::Break);
        let after = class(Some(index));
        match blank.class {
            _ if self.options.spaces == Spaces::Exact => false,
            Class::Break => before == Class::Break || after.is_none(),
            Class::Space => {
                matches!(after, None | Some(Class::Break))
                    || self.collapses() && matches!(before, Class::Break | Class::Space)
            }
            _ => false,
        }
    }

    fn is_forbidden(&self, place: Place) -> bool {
        let rest = &self.tokens[place.token..];
        let forbidden = &self.pattern.forbidden[self.pattern.nodes[place.node].write];
        forbidden.iter().any(|phrase| {
            let mut pairs = phrase.iter().zip(rest);
            (1..=rest.len()).contains(&phrase.len())
                && pairs.all(|(wanted, token)| self.is_same(wanted, *token))
        })
    }
}

fn text_of(step: &Step) -> Option<&str> {
    match step {
        Step::Nothing => None,
        Step::Token(text) | Step::Real(text, _) => Some(text),
        Step::Visible => Some(FILLER),
    }
}

/// The price of taking `found` for a wrong try at `wanted`.
fn replacement(wanted: Token, found: Token) -> Option<usize> {
    const LONGEST_WORD: usize = 40;
    let (a, b) = (wanted.text, found.text);
    (wanted.class == found.class).then(|| match wanted.class {
        Class::Number if a.parse::<f64>() == b.parse() => NEAR_MISS,
        Class::Word if same_letters(a, b) => NEAR_MISS,
        Class::Word if a.len().max(b.len()) > LONGEST_WORD => OTHER_WORD,
        Class::Word if strsim::normalized_damerau_levenshtein(a, b) < 0.6 => OTHER_WORD,
        _ => SAME_SORT,
    })
}

fn same_letters(a: &str, b: &str) -> bool {
    let lower = char::to_lowercase;
    a.chars().flat_map(lower).eq(b.chars().flat_map(lower))
}

/// Puts a space between what was added and the free text beside it, so that it stands as a word.
fn joined(parts: &[Part]) -> String {
    let mut text = String::new();
    for (index, part) in parts.iter().enumerate() {
        let (Part::Free(next) | Part::InPlace(next) | Part::Added(next)) = *part;
        let is_edge = matches!(
            parts[index.saturating_sub(1)..=index],
            [Part::Free(_), Part::Added(_)] | [Part::Added(_), Part::Free(_)]
        );
        let is_visible = |character: char| !character.is_whitespace();
        if is_edge && text.ends_with(is_visible) && next.starts_with(is_visible) {
            text.push(' ');
        }
        text.push_str(next);
    }
    text
}

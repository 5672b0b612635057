//! Draws texts that match a regular expression.

use rand::RngExt;
use regex_syntax::hir::{Class, Hir, HirKind};

use super::Drawer;
use super::style::Mood;
use crate::ir::Regex;
use crate::semantics::surplus;

/// A class with more characters than this outside ASCII does not spell them out.
const SPELT_OUT: u32 = 128;

/// Sampling gives up past so many bytes.
const LONGEST: usize = 20_000;

/// And past so many parts of the expression, since parts that are repeated may give no text.
const MAX_PARTS: u64 = 200_000;

impl Drawer<'_> {
    pub fn matching(&mut self, regex: &Regex) -> Option<String> {
        // Assertions such as `\b` are not followed but checked afterwards.
        (0..20).find_map(|_| {
            let (mut text, mut parts) = (String::new(), 0);
            let sampled = self.sample(regex.tree(), &mut text, &mut parts);
            self.work += surplus(4 * parts);
            sampled?;
            (regex.matches(&text) && !text.contains(['\n', '\r'])).then_some(text)
        })
    }

    /// Keeps a part of the text, so that a search can build on what it has found.
    pub(super) fn changed_match(&mut self, text: &str, regex: &Regex) -> Option<String> {
        let other = self.matching(regex)?;
        let changed = (0..6).map(|_| match self.below(3) {
            0 => {
                let (kept, skipped) = (self.below(text.len() + 1), self.below(other.len() + 1));
                String::from_iter(text.chars().take(kept).chain(other.chars().skip(skipped)))
            }
            1 => self.changed_text(text, true),
            _ => self.near_miss(text),
        });
        changed
            .filter(|changed| changed.is_ascii() || !text.is_ascii())
            .find(|changed| regex.matches(changed))
            .or(Some(other))
    }

    fn sample(&mut self, tree: &Hir, text: &mut String, visited: &mut u64) -> Option<()> {
        *visited += 1;
        match tree.kind() {
            HirKind::Empty | HirKind::Look(_) => {}
            HirKind::Literal(literal) => text.push_str(std::str::from_utf8(&literal.0).ok()?),
            HirKind::Class(class) => {
                let repeats = |last: &char| self.style.mood == Mood::Equal && holds(class, *last);
                let again = text.chars().next_back().filter(repeats);
                let again = again.filter(|_| self.chance(15, 16));
                text.push(again.or_else(|| self.member(class))?);
            }
            HirKind::Capture(capture) => self.sample(&capture.sub, text, visited)?,
            HirKind::Concat(parts) => parts
                .iter()
                .try_for_each(|part| self.sample(part, text, visited))?,
            HirKind::Alternation(choices) => {
                let choice = &choices[self.below(choices.len())];
                self.sample(choice, text, visited)?;
            }
            HirKind::Repetition(repetition) => {
                let is_late = text.len() > 40;
                let spare = repetition
                    .max
                    .map_or(if is_late { 1 } else { self.pick([4, 7, 14]) }, |most| {
                        (most - repetition.min).min(200)
                    });
                let extra = match self.below(8) {
                    0 | 1 => 0,
                    2 => spare,
                    3 | 4 => self.rng.random_range(0..=spare),
                    _ => self.rng.random_range(0..=spare.min(3)),
                };
                (0..repetition.min + extra)
                    .try_for_each(|_| self.sample(&repetition.sub, text, visited))?;
            }
        }
        (text.len() <= LONGEST && *visited <= MAX_PARTS).then_some(())
    }

    fn member(&mut self, class: &Class) -> Option<char> {
        let ranges = ranges(class);
        let clipped = |first: u32, last: u32| {
            ranges
                .iter()
                .map(move |(low, high)| (first.max(*low), last.min(*high)))
                .filter(|(low, high)| low <= high)
        };
        let size = |(low, high): (u32, u32)| high - low + 1;
        let mut usable: Vec<_> = clipped(0x20, 0x7e).collect();
        let beyond = || clipped(0xa1, u32::MAX);
        let is_visible =
            |(low, _): &(u32, u32)| char::from_u32(*low).is_some_and(|c| !c.is_whitespace());
        if usable.is_empty() || beyond().map(size).sum::<u32>() <= SPELT_OUT {
            usable.extend(beyond().filter(is_visible));
        }
        if usable.is_empty() {
            usable = ranges.clone();
        }
        let mut index = self.below(usable.iter().copied().map(size).sum::<u32>() as usize) as u32;
        let (low, high) = usable.into_iter().find(|range| {
            let rest = index.checked_sub(size(*range));
            index = rest.unwrap_or(index);
            rest.is_none()
        })?;
        // The ends of a range are where a program's own test of it goes wrong.
        char::from_u32(*[low, high].get(self.below(8)).unwrap_or(&(low + index)))
    }
}

fn ranges(class: &Class) -> Vec<(u32, u32)> {
    match class {
        Class::Unicode(class) => class
            .iter()
            .map(|range| (range.start().into(), range.end().into()))
            .collect(),
        Class::Bytes(class) => class
            .iter()
            .map(|range| (range.start().into(), range.end().into()))
            .collect(),
    }
}

fn holds(class: &Class, c: char) -> bool {
    ranges(class)
        .into_iter()
        .any(|(low, high)| (low..=high).contains(&c.into()))
}

//! The features of a text that a regular expression matches, or nearly does.

use super::feature::{Features, Tier};
use crate::ir::{Regex, Site};

/// Longer texts have too many neighbours to try.
const LONGEST: usize = 20;

/// One character of each class that expressions tend to tell apart.
const SPECIMENS: [u8; 5] = *b"aA01-";

pub(super) fn note(features: &mut Features, site: Site, regex: &Regex, text: &str) {
    if text.len() > LONGEST || !text.is_ascii() {
        return;
    }
    let class = |at: usize| {
        text.as_bytes().get(at).map(|byte| match byte {
            b'a'..=b'z' => b'a',
            b'A'..=b'Z' => b'A',
            b'1'..=b'9' => b'1',
            b'0' | b' ' => *byte,
            _ => b'-',
        })
    };
    if regex.matches(text) {
        features.add(Tier::Shape, (site, "matches", text.len()));
        (0..text.len()).for_each(|at| features.add(Tier::Shape, (site, class(at), class(at + 1))));
        return;
    }
    let mut edited = String::with_capacity(text.len() + 1);
    for at in 0..=text.len() {
        let mut is_mended_by = |skipped: usize, inserted: Option<u8>| {
            edited.clear();
            edited.push_str(&text[..at]);
            edited.extend(inserted.map(char::from));
            text.get(at + skipped..).is_some_and(|rest| {
                edited.push_str(rest);
                regex.matches(&edited)
            })
        };
        let surplus = is_mended_by(1, None);
        let [wrong, missing] =
            [1, 0].map(|skipped| SPECIMENS.iter().any(|it| is_mended_by(skipped, Some(*it))));
        if surplus || wrong || missing {
            // The first place that an edit mends stands for the slip.
            let before = at.checked_sub(1).and_then(class);
            let slip = ([surplus, wrong, missing], at.min(2), before, class(at));
            return features.add(Tier::Shape, (site, "nearly", slip));
        }
    }
}

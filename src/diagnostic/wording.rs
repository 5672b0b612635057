//! Turns of phrase that many diagnostics share.

use std::fmt::Display;

/// The candidate that `word` is most likely a misspelling of.
pub fn closest<'c>(word: &str, candidates: impl IntoIterator<Item = &'c str>) -> Option<&'c str> {
    const LONGEST: usize = 64;
    if word.len() > LONGEST {
        return None;
    }
    let lower = word.to_lowercase();
    let slips = (word.chars().count() + 1) / 3;
    candidates
        .into_iter()
        .filter(|candidate| *candidate != word && candidate.len() <= LONGEST)
        .map(|candidate| {
            let distance = strsim::osa_distance(&lower, &candidate.to_lowercase());
            (distance, candidate)
        })
        .filter(|(distance, _)| *distance <= slips)
        .min()
        .map(|(_, candidate)| candidate)
}

/// `a`, `a or b`, `a, b or c`.
pub fn series(items: impl IntoIterator<Item = impl Display>, conjunction: &str) -> String {
    let items: Vec<_> = items.into_iter().map(|item| item.to_string()).collect();
    match items.split_last() {
        Some((last, rest)) if !rest.is_empty() => {
            format!("{} {conjunction} {last}", rest.join(", "))
        }
        _ => items.concat(),
    }
}

/// Code between backticks, cut short if it would swamp a sentence.
pub fn quoted(code: &str) -> String {
    const LONGEST: usize = 40;
    let line = code.lines().next().unwrap_or_default();
    let kept: String = line.chars().take(LONGEST).collect();
    let cut = if kept.len() < code.len() { "…" } else { "" };
    format!("`{kept}{cut}`")
}

/// `1 argument`, `2 arguments`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

#[cfg(test)]
mod tests {
    use super::closest;

    #[test]
    fn only_near_misses_are_offered() {
        assert_eq!(closest("cuont", ["n", "count"]), Some("count"));
        assert_eq!(closest("N", ["m", "n"]), Some("n"));
        assert_eq!(closest("y", ["x"]), None);
        assert_eq!(closest("total", ["count"]), None);
    }
}

//! Keeps any text from acting as Markdown.

fn longest_run_of_backticks(text: &str) -> usize {
    text.split(|letter| letter != '`')
        .map(str::len)
        .max()
        .unwrap_or(0)
}

/// A block, with a line break after it.
pub fn fenced(language: &str, text: &str) -> String {
    let fence = "`".repeat(longest_run_of_backticks(text).max(2) + 1);
    format!("{fence}{language}\n{text}\n{fence}\n")
}

/// For plain words on one line.
pub fn escaped(text: &str) -> String {
    let escape = |letter: char| {
        r"\`*_[]<>#&~|$"
            .contains(letter)
            .then_some('\\')
            .into_iter()
            .chain([letter])
    };
    text.chars().flat_map(escape).collect()
}

/// For text on one line that is not empty.
pub fn code(text: &str) -> String {
    let ticks = "`".repeat(longest_run_of_backticks(text) + 1);
    // A renderer drops one space from each end if both have one.
    let is_spaced = text.starts_with(' ') && text.ends_with(' ') && !text.trim().is_empty();
    let padding = if is_spaced || text.starts_with('`') || text.ends_with('`') {
        " "
    } else {
        ""
    };
    format!("{ticks}{padding}{text}{padding}{ticks}")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn backticks_cannot_end_code() {
        assert_eq!(fenced("text", "```"), "````text\n```\n````\n");
        assert_eq!(
            ["a", "a`b", "`", " a "].map(code),
            ["`a`", "``a`b``", "`` ` ``", "`  a  `"]
        );
    }
}

//! The rule that keeps a term beside a wildcard from being part of a longer number or word.

pub fn is_boundary(text: &str, at: usize) -> bool {
    let (before, after) = text.split_at(at);
    let is_digit = |c: char| c.is_ascii_digit();
    let in_word = before.ends_with(char::is_alphabetic) && after.starts_with(char::is_alphabetic);
    let whole_part = before.strip_suffix('.').unwrap_or(before);
    let continues_number =
        after.starts_with(is_digit) && (whole_part.ends_with(is_digit) || before.ends_with('-'));
    let before_fraction = before.ends_with(is_digit)
        && after
            .strip_prefix('.')
            .is_some_and(|fraction| fraction.starts_with(is_digit));
    !(in_word || continues_number || before_fraction)
}

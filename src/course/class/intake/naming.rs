//! What the name of a file says, on any platform.

use std::sync::LazyLock;

use regex::Regex;

pub fn fixed(pattern: &str) -> Regex {
    Regex::new(pattern).expect("the pattern is fixed and valid")
}

/// Whether a file in a submission may be given this name.
pub fn is_plain(name: &str) -> bool {
    !name.is_empty() && !name.starts_with('.') && !name.contains(['/', '\\', '\0'])
}

/// A file's name without its extension.
pub fn stem(name: &str) -> &str {
    let is_extension = |end: &str| {
        end.len() <= 5 && end.is_ascii() && end.contains(char::is_alphabetic) && !end.contains(' ')
    };
    match name.rsplit_once('.') {
        Some((stem, end)) if is_plain(stem) && is_extension(end) => {
            stem.strip_suffix(".tar").unwrap_or(stem)
        }
        _ => name,
    }
}

/// Whatever the case of the name. The extensions are in lower case, without the first dot.
pub fn has_extension(name: &str, extensions: &[&str]) -> bool {
    let name = name.to_lowercase();
    let mut stems = extensions.iter().filter_map(|end| name.strip_suffix(end));
    stems.any(|stem| stem.ends_with('.'))
}

pub fn is_tar(name: &str) -> bool {
    has_extension(name, &["tar", "tar.gz", "tgz"])
}

pub fn is_archive(name: &str) -> bool {
    is_tar(name) || has_extension(name, &["zip"])
}

pub static MOODLE_NAME: LazyLock<Regex> =
    LazyLock::new(|| fixed(r"(?s)^(.*?)(?:_([0-9]+))?_assignsubmission_[a-z]+(?:_(.*))?$"));

pub fn is_moodle(name: &str) -> bool {
    MOODLE_NAME.is_match(name)
}

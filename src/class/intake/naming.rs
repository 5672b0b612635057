//! The names that platforms give to what a student handed in.

use std::sync::LazyLock;

use regex::Regex;

fn fixed(pattern: &str) -> Regex {
    Regex::new(pattern).expect("the pattern is fixed and valid")
}

static MOODLE: LazyLock<Regex> =
    LazyLock::new(|| fixed(r"(?s)^(.*?)_([0-9]+)_assignsubmission_[a-z]+(?:_(.*))?$"));
static CANVAS: LazyLock<Regex> = LazyLock::new(|| {
    fixed(r"(?s)^(.+?)(_LATE|_late)?_([0-9]+)_(?:([0-9]+)_(.+)|((?:text|link)\.html))$")
});
static GRADESCOPE: LazyLock<Regex> = LazyLock::new(|| fixed(r"^submission_[0-9]+$"));
static RESUBMITTED: LazyLock<Regex> =
    LazyLock::new(|| fixed(r"(?s)^(.+?)(?:-[0-9]{1,2})+(\.[^.]+)?$"));

/// What a name at the top of a Canvas or Moodle download says.
#[derive(Debug, PartialEq, Eq)]
pub struct Label<'n> {
    pub student: &'n str,
    pub id: &'n str,
    pub late: bool,
    /// Canvas counts up with each upload.
    pub attachment: Option<u64>,
    /// The name that the student gave, if it is part of this one.
    pub file: Option<&'n str>,
}

impl<'n> Label<'n> {
    pub fn of(name: &'n str, is_folder: bool) -> Option<Self> {
        let own = |file: regex::Match<'n>| Some(file.as_str()).filter(|file| is_plain(file));
        if let Some(parts) = MOODLE.captures(name) {
            return Some(Self {
                student: parts.get(1)?.as_str(),
                id: parts.get(2)?.as_str(),
                late: false,
                attachment: None,
                file: parts.get(3).and_then(own),
            });
        }
        let parts = CANVAS.captures(name).filter(|_| !is_folder)?;
        Some(Self {
            student: parts.get(1)?.as_str(),
            id: parts.get(3)?.as_str(),
            late: parts.get(2).is_some(),
            attachment: parts.get(4).and_then(|number| number.as_str().parse().ok()),
            file: parts.get(5).or(parts.get(6)).and_then(own),
        })
    }
}

fn is_plain(name: &str) -> bool {
    !name.is_empty() && !name.starts_with('.')
}

pub fn is_moodle(name: &str) -> bool {
    MOODLE.is_match(name)
}

pub fn is_gradescope(name: &str) -> bool {
    GRADESCOPE.is_match(name)
}

/// `Main.java` for the `Main-1.java` that Canvas makes of a name that it has seen before.
pub fn before_resubmission(name: &str) -> String {
    RESUBMITTED.replace(name, "$1$2").into_owned()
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

//! The regular expressions of a row.

use std::borrow::Cow;
use std::fmt;
use std::sync::OnceLock;

use regex::bytes::Regex;
use serde::Deserialize;

/// A regular expression that is compiled on first use, since most are never needed.
#[derive(Clone, Deserialize)]
#[serde(from = "String")]
pub struct Pattern {
    source: String,
    compiled: OnceLock<Regex>,
}

/// The same before and after its first use, as the fingerprint of the settings needs.
impl fmt::Debug for Pattern {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.source.fmt(f)
    }
}

impl From<String> for Pattern {
    fn from(source: String) -> Self {
        Self {
            source,
            compiled: OnceLock::new(),
        }
    }
}

impl Pattern {
    fn regex(&self) -> &Regex {
        self.compiled
            .get_or_init(|| Regex::new(&self.source).expect("rows are validated"))
    }

    pub fn validate(&self) -> Result<(), String> {
        Regex::new(&self.source)
            .map(drop)
            .map_err(|error| format!("bad regular expression: {error}"))
    }

    /// The text with a space for each match.
    pub fn blank_out<'t>(&self, text: &'t [u8]) -> Cow<'t, [u8]> {
        self.regex().replace_all(text, b" ")
    }

    pub fn is_match(&self, text: &[u8]) -> bool {
        self.regex().is_match(text)
    }

    /// The groups of the last match, joined by `: `; the whole match if it has none.
    pub fn last_capture(&self, text: &[u8]) -> Option<String> {
        let found = self.regex().captures_iter(text).last()?;
        let groups = found.iter().skip(usize::from(found.len() > 1)).flatten();
        Some(
            groups
                .map(|group| String::from_utf8_lossy(group.as_bytes()))
                .collect::<Vec<_>>()
                .join(": "),
        )
    }
}

//! The commands of a row, and the placeholders in their words.

use serde::Deserialize;

/// These stand for any number of arguments.
const LISTS: [&str; 3] = ["sources", "neighbours", "fill"];

const PLACEHOLDERS: [&str; 10] = [
    "sources",
    "neighbours",
    "fill",
    "main",
    "main-folder",
    "folder",
    "out",
    "binary",
    "module",
    "memory-mb",
];

/// A part of one word of a command.
pub enum Piece<'a> {
    Text(&'a str),
    Placeholder(&'a str),
}

/// Splits a word at its `{placeholders}`. Other braces, and the shell's `${name}`, are text.
pub fn pieces(word: &str) -> Vec<Piece<'_>> {
    let mut pieces = Vec::new();
    let mut start = 0;
    for (open, _) in word.match_indices('{') {
        let Some((name, _)) = word[open + 1..].split_once('}') else {
            break;
        };
        let is_name = !name.is_empty()
            && name
                .bytes()
                .all(|byte| byte.is_ascii_lowercase() || b"-_".contains(&byte));
        if is_name && !word[..open].ends_with('$') {
            pieces.extend([Piece::Text(&word[start..open]), Piece::Placeholder(name)]);
            start = open + name.len() + 2;
        }
    }
    pieces.push(Piece::Text(&word[start..]));
    pieces
}

/// Build commands, tried in turn until one succeeds.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(from = "OneOrMore")]
pub struct Attempts(pub Vec<Vec<String>>);

#[derive(Deserialize)]
#[serde(
    untagged,
    expecting = "expected a command as a list of strings, or a list of such commands"
)]
enum OneOrMore {
    More(Vec<Vec<String>>),
    One(Vec<String>),
}

impl From<OneOrMore> for Attempts {
    fn from(commands: OneOrMore) -> Self {
        match commands {
            OneOrMore::More(commands) => Self(commands),
            OneOrMore::One(command) => Self(vec![command]),
        }
    }
}

pub fn validate_word(word: &str) -> Result<(), String> {
    for piece in pieces(word) {
        match piece {
            Piece::Placeholder(name) if !PLACEHOLDERS.contains(&name) => {
                let known = PLACEHOLDERS.join("}, {");
                return Err(format!(
                    "unknown placeholder `{{{name}}}`; there are {{{known}}}"
                ));
            }
            Piece::Placeholder(name) if LISTS.contains(&name) && word != format!("{{{name}}}") => {
                return Err(format!("`{{{name}}}` must be an argument of its own"));
            }
            _ => {}
        }
    }
    Ok(())
}

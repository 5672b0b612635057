//! Shows generalized traces in the paper's notation.

use std::collections::HashSet;
use std::fmt::{self, Write};

use super::{Block, Output, Piece, Trace};
use crate::ir::{Input, Wildcard};

/// A larger set is shown as a product of factors.
const MAX_WORDS: usize = 16;

/// The lines of one choice of output, each as it is shown.
type Word = Vec<String>;

impl fmt::Display for Trace {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, block) in self.blocks.iter().enumerate() {
            if !block.0.is_empty() {
                write!(f, "!{block} ")?;
            }
            if let Some(input) = self.inputs.get(index) {
                write!(f, "?{} ", show_input(input))?;
            }
        }
        f.write_str("stop")
    }
}

impl fmt::Display for Block {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let factors: Vec<_> = self.0.iter().map(choices).collect();
        let is_one_plain_set = matches!(&factors[..], [words] if words.is_sorted_by_key(Vec::len));
        let words = if is_one_plain_set {
            None
        } else {
            product(&factors)
        };
        let sets = words.map_or(factors, |words| vec![words]);
        for (index, words) in sets.iter().enumerate() {
            let words: Vec<_> = words
                .iter()
                .map(|word| {
                    if word.is_empty() {
                        "ε".into()
                    } else {
                        word.join("·")
                    }
                })
                .collect();
            write!(
                f,
                "{}{{{}}}",
                if index == 0 { "" } else { "·" },
                words.join(", ")
            )?;
        }
        Ok(())
    }
}

fn choices(output: &Output) -> Vec<Word> {
    let word = |pieces: &Vec<Piece>| match pieces.iter().any(Piece::is_wildcard) {
        true => vec![show_pattern(pieces)],
        false => plain_text(pieces).split('\n').map(show_line).collect(),
    };
    distinct(
        output
            .optional
            .then(Word::new)
            .into_iter()
            .chain(output.alternatives.iter().map(word)),
    )
}

/// All words of the factors, unless they are too many. Their number never falls, and
/// rises with each factor that has a choice, so this takes linear time.
fn product(factors: &[Vec<Word>]) -> Option<Vec<Word>> {
    let mut words = vec![Word::new()];
    for factor in factors {
        match factor.as_slice() {
            [only] => words
                .iter_mut()
                .for_each(|word| word.extend(only.iter().cloned())),
            _ if factor.len() > MAX_WORDS => return None,
            _ => {
                words = distinct(
                    words
                        .iter()
                        .flat_map(|word| factor.iter().map(move |next| [&word[..], next].concat())),
                )
            }
        }
        if words.len() > MAX_WORDS {
            return None;
        }
    }
    words.sort_by_key(Vec::len);
    Some(words)
}

fn distinct(words: impl Iterator<Item = Word>) -> Vec<Word> {
    let words: Vec<_> = words.collect();
    if words.len() < 2 || words.len() == 2 && words[0] != words[1] {
        return words;
    }
    let mut seen = HashSet::new();
    words
        .iter()
        .filter(|word| seen.insert(*word))
        .cloned()
        .collect()
}

/// Such as `... "Sum" ... 8`.
fn show_pattern(pieces: &[Piece]) -> String {
    let shown = pieces
        .chunk_by(|a, b| !a.is_wildcard() && !b.is_wildcard())
        .map(|chunk| match chunk {
            [Piece::Wildcard(Wildcard::Visible)] => "...+".to_string(),
            [Piece::Wildcard(_)] => "...".to_string(),
            term => show_line(&plain_text(term)),
        });
    shown.collect::<Vec<_>>().join(" ")
}

fn plain_text(pieces: &[Piece]) -> String {
    let text = |piece: &Piece| match piece {
        Piece::Text(text) => text.clone(),
        Piece::Real(real, format) => format.apply(&real.clone().into()),
        Piece::Wildcard(_) => String::new(),
    };
    pieces.iter().map(text).collect()
}

pub fn show_input(input: &Input) -> String {
    input.line().map_or_else(|| "eof".to_string(), show_line)
}

/// A plain integer as it is, and anything else as a JSON string that is safe for a terminal.
pub fn show_line(line: &str) -> String {
    let digits = line.strip_prefix('-').unwrap_or(line);
    let is_plain = digits.starts_with(|c| matches!(c, '1'..='9'))
        && digits.bytes().all(|byte| byte.is_ascii_digit());
    if is_plain || line == "0" {
        return line.to_string();
    }
    let mut shown = String::new();
    for c in serde_json::Value::from(line).to_string().chars() {
        // JSON itself lets these through: more controls, line separators, and changes of direction.
        if c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}') {
            let _ = write!(shown, "\\u{:04x}", u32::from(c));
        } else {
            shown.push(c);
        }
    }
    shown
}

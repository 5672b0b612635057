//! Turns what a program wrote into text that shows all of it and can steer no terminal.

use std::sync::LazyLock;

use regex::Regex;

use crate::diagnostic::wording::counted;
use crate::ir::{Options, Spaces};
use crate::semantics::clean;
use crate::support::screen;

/// A byte that is not UTF-8 is carried as the private-use character this far above it.
const STRAY_BYTES: u32 = 0x10_ff00;

const LONGEST_QUOTE: usize = 60;
const LONGEST_LINE: usize = 240;

/// Output as a person sees it: without what was erased, and with accents composed.
pub fn on_screen(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        let strays = chunk.invalid().iter();
        text.extend(strays.filter_map(|byte| char::from_u32(STRAY_BYTES + u32::from(*byte))));
    }
    let options = Options {
        spaces: Spaces::Exact,
        ..Options::default()
    };
    clean(&text, &options)
}

/// The byte that [`on_screen`] made this character of.
pub fn stray_byte(character: char) -> Option<u8> {
    let offset = u32::from(character).checked_sub(STRAY_BYTES)?;
    u8::try_from(offset).ok().filter(|byte| !byte.is_ascii())
}

/// Whether a character shows as nothing, passes for a space, or acts on a terminal.
pub fn is_hidden(character: char) -> bool {
    static HIDDEN: LazyLock<Regex> = LazyLock::new(|| {
        Regex::new(r"[\p{Cc}\p{Cf}\p{Co}\p{Z}]").expect("the pattern is fixed and valid")
    });
    if character.is_ascii() {
        return character.is_ascii_control();
    }
    stray_byte(character).is_some() || HIDDEN.is_match(character.encode_utf8(&mut [0; 4]))
}

/// What is shown in place of a character that cannot stand for itself.
pub fn symbol(character: char) -> Option<String> {
    let name = match (character, stray_byte(character)) {
        (_, Some(byte)) => format!("byte {byte:02X}"),
        ('\0', _) => "NUL".to_string(),
        ('\x08', _) => "backspace".to_string(),
        ('\t', _) => "tab".to_string(),
        ('\n', _) => "line break".to_string(),
        ('\r', _) => "CR".to_string(),
        ('\x1b', _) => "ESC".to_string(),
        _ if is_hidden(character) => format!("U+{:04X}", u32::from(character)),
        _ => return None,
    };
    Some(format!("⟨{name}⟩"))
}

/// The text on one line, with a symbol for each hidden character.
pub fn visible(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for character in text.chars() {
        match symbol(character) {
            Some(symbol) => shown.push_str(&symbol),
            None => shown.push(character),
        }
    }
    shown
}

/// Short enough for a sentence, and between backticks.
pub fn quoted(text: &str) -> String {
    format!("`{}`", visible(&abridged(text, LONGEST_QUOTE)))
}

/// At most `most` characters from the two ends, with `…` for the middle.
pub fn abridged(text: &str, most: usize) -> String {
    let count = text.chars().count();
    if count <= most {
        return text.to_string();
    }
    let (head, tail) = (most / 2, most.saturating_sub(1) / 2);
    let ends = text.chars().take(head).chain(['…']);
    ends.chain(text.chars().skip(count - tail)).collect()
}

/// The start of a compiler's message, where its first error is.
pub fn first_lines(text: &str, most: usize) -> Vec<String> {
    let text = screen::shown(text);
    let mut lines = text.trim_end().lines();
    let mut shown: Vec<_> = lines.by_ref().take(most).map(message_line).collect();
    match lines.count() {
        0 => {}
        more => shown.push(format!("… and {}", counted(more, "more line"))),
    }
    shown
}

/// The end of standard error, where a runtime says why it gave up.
pub fn last_lines(bytes: &[u8], most: usize) -> Vec<String> {
    let text = on_screen(bytes);
    let lines: Vec<_> = text.trim_start_matches('\n').trim_end().lines().collect();
    // A runaway recursion fills it with one line.
    let runs: Vec<_> = lines.chunk_by(|a, b| a == b).collect();
    let cut = runs.len().saturating_sub(most);
    let shown = runs[cut..].iter().map(|run| match run {
        [line, _, ..] if !line.is_empty() => {
            format!("{}  ({} times)", message_line(line), run.len())
        }
        _ => message_line(run[0]),
    });
    (cut > 0)
        .then(|| "…".to_string())
        .into_iter()
        .chain(shown)
        .collect()
}

fn message_line(line: &str) -> String {
    visible(&abridged(line.trim_end(), LONGEST_LINE).replace('\t', "    "))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn nothing_hidden_is_left() {
        let bytes = b"\x1b[31mL\xe4nge\0\x1b\xc2\x9b\xe2\x80\xae\xc2\xa0e\xcc\x81";
        assert_eq!(
            visible(&on_screen(bytes)),
            "L⟨byte E4⟩nge⟨NUL⟩⟨ESC⟩⟨U+009B⟩⟨U+202E⟩⟨U+00A0⟩é"
        );
    }

    #[test]
    fn long_text_keeps_its_ends() {
        assert_eq!(abridged("äbcdefgh", 8), "äbcdefgh");
        assert_eq!(abridged("äbcdefgh", 5), "äb…gh");
        assert_eq!(first_lines("a\nb\nc\n", 1), ["a", "… and 2 more lines"]);
        assert_eq!(
            last_lines(b"a\nb\nb\n\tc\n", 2),
            ["…", "b  (2 times)", "    c"]
        );
    }
}

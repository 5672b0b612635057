//! Writes a command so that a shell reads back the same words.

use std::ffi::{OsStr, OsString};
use std::fmt::Write;

use crate::judge::is_hidden;

/// One line that is safe to print.
pub fn command(words: &[OsString]) -> String {
    let words: Vec<_> = words.iter().map(|word| quoted(word)).collect();
    words.join(" ")
}

fn quoted(word: &OsStr) -> String {
    let Some(text) = word.to_str().filter(|text| !text.contains(is_hidden)) else {
        return escaped(word.as_encoded_bytes());
    };
    // Only the value of a flag is quoted, as a person would do it.
    let (flag, value) = match text.find('=') {
        Some(at) if text.starts_with("--") && is_plain(&text[..at]) => text.split_at(at + 1),
        _ => ("", text),
    };
    if is_plain(value) {
        return text.to_string();
    }
    format!("{flag}'{}'", value.replace('\'', r"'\''"))
}

fn is_plain(text: &str) -> bool {
    let is_plain = |c: char| c.is_ascii_alphanumeric() || "-_./:,+@".contains(c);
    !text.is_empty() && text.chars().all(is_plain)
}

/// In `$'…'`, the only quotes in which any byte can be spelled out.
fn escaped(bytes: &[u8]) -> String {
    let mut text = "$'".to_string();
    for &byte in bytes {
        let _ = match byte {
            b'\'' | b'\\' => write!(text, "\\{}", char::from(byte)),
            b'\n' => write!(text, "\\n"),
            b'\t' => write!(text, "\\t"),
            b' '..=b'~' => write!(text, "{}", char::from(byte)),
            _ => write!(text, "\\{byte:03o}"),
        };
    }
    text + "'"
}

#[cfg(test)]
mod tests {
    use std::os::unix::ffi::OsStringExt;
    use std::process::Command;

    use super::*;

    #[test]
    fn bash_reads_back_every_word() {
        let words = [
            "",
            "a b",
            "it's",
            "$(x) `y` $z",
            "*",
            "~",
            "a=b",
            "--input=",
            "--input=3 4",
            "--a b=c",
            "!x",
            "\\",
            "é",
            "'\t\\\n\u{1b}[2J7",
            "\u{202e}",
            "#",
            "{a,b}",
        ];
        let mut words = words.map(OsString::from).to_vec();
        words.push(OsString::from_vec(b"L\xe4nge".to_vec()));
        let line = command(&words);
        assert!(!line.contains(is_hidden), "{line:?}");
        let script = format!("printf '%s\\0' {line}");
        let output = Command::new("bash").args(["-c", &script]).output().unwrap();
        let expected = words
            .iter()
            .flat_map(|word| [word.as_encoded_bytes(), b"\0"].concat());
        assert_eq!(output.stdout, expected.collect::<Vec<_>>());
    }

    #[test]
    fn quotes_only_what_needs_it() {
        let words = ["a/b.py", "--input=-1", "--input=3 4"].map(OsString::from);
        assert_eq!(command(&words), "a/b.py --input=-1 --input='3 4'");
    }
}

//! Recognises the echo of a program that reads key by key and shows the keys itself.

use crate::support::screen;

/// Where in a block a line was typed, key by key.
#[derive(Clone, Debug)]
pub struct Typing {
    /// The last line of the block before, which a line editor may draw again.
    pub prompt: Vec<u8>,
    pub line: String,
    /// How much the program wrote before Enter was pressed.
    pub length: usize,
}

impl Typing {
    /// The block without the echo and the line break that ends it, if it starts with one.
    pub fn after_echo<'b>(&self, block: &'b [u8]) -> Option<&'b [u8]> {
        let (during, after) = block.split_at_checked(self.length)?;
        let shown = |bytes: &[u8]| screen::shown(&String::from_utf8_lossy(bytes)).into_owned();
        let (before, whole) = (
            shown(&self.prompt),
            shown(&[&self.prompt[..], during].concat()),
        );
        let added = whole.strip_prefix(&before)?;
        let is_echo = added == self.line || self.is_masked_by(added) || added.is_empty();
        // A program that shows no key owes no line break, so any is its own.
        let is_silent = during.is_empty() && !self.line.is_empty();
        (is_echo && !is_silent).then(|| without_enter(after))
    }

    /// As for a password.
    fn is_masked_by(&self, shown: &str) -> bool {
        let length = self.line.chars().count();
        ["*", "•", "●"]
            .map(|mask| mask.repeat(length))
            .iter()
            .any(|mask| mask == shown)
    }
}

fn without_enter(output: &[u8]) -> &[u8] {
    let returns = output.iter().take_while(|byte| **byte == b'\r').count();
    output[returns..].strip_prefix(b"\n").unwrap_or(output)
}

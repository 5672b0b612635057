//! Draws diagnostics for people and for tools.

mod excerpt;
mod json;
mod rich;
mod short;

pub use json::json;
pub use rich::rich;
pub use short::short;

/// The text on one line, with a visible stand-in for each character that could steer a terminal.
pub fn printable(text: &str) -> String {
    text.chars().map(stand_in).collect()
}

fn stand_in(character: char) -> char {
    const CONTROL_PICTURES: u32 = 0x2400;
    match character {
        '\t' => ' ',
        '\0'..' ' => char::from_u32(CONTROL_PICTURES + u32::from(character)).unwrap_or('�'),
        _ if steers(character) => '�',
        _ => character,
    }
}

/// Control characters, line separators, and what changes the direction of text.
fn steers(character: char) -> bool {
    character.is_control() || matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

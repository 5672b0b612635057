//! Editing text that need not be UTF-8.

pub fn replace(mut text: &[u8], from: &[u8], to: &[u8]) -> Vec<u8> {
    let mut result = Vec::with_capacity(text.len());
    while let Some(at) = memchr::memmem::find(text, from) {
        result.extend(&text[..at]);
        result.extend(to);
        text = &text[at + from.len()..];
    }
    result.extend(text);
    result
}

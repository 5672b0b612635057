//! Turns the bytes of a text file into text, however an editor has saved it.

use std::io::{self, Read};

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// The size of the largest spec, in bytes.
pub const MAX_BYTES: usize = 1 << 20;

/// Bytes that are no text in any encoding that we know.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
#[error("the file is saved as {encoding}, but some of its bytes are not valid in that encoding")]
pub struct Damaged {
    pub encoding: &'static str,
    /// The text, with U+FFFD for what could not be read.
    pub text: String,
}

/// All that there is to read, or `None` if that is more than `limit` bytes.
pub fn read_at_most(reader: impl Read, limit: usize) -> io::Result<Option<Vec<u8>>> {
    let mut bytes = Vec::new();
    reader.take(limit as u64 + 1).read_to_end(&mut bytes)?;
    Ok((bytes.len() <= limit).then_some(bytes))
}

/// The text without a byte-order mark, and with `\n` for every line break.
pub fn decode(bytes: &[u8]) -> Result<String, Damaged> {
    let (encoding, mark) = encoding_of(bytes);
    let (text, damaged) = encoding.decode_without_bom_handling(&bytes[mark..]);
    // Some Windows tools end a file with Ctrl-Z.
    let text = text.trim_end_matches('\u{1a}');
    let text = with_plain_breaks(text);
    if damaged {
        let encoding = encoding.name();
        return Err(Damaged { encoding, text });
    }
    Ok(text)
}

pub fn with_plain_breaks(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
}

/// The kind of line break that a text starts with.
pub fn line_break(text: &str) -> &'static str {
    let first_line = text.split_once('\n').map_or("", |(line, _)| line);
    if first_line.ends_with('\r') {
        "\r\n"
    } else {
        "\n"
    }
}

/// A text with the encoding, byte-order mark and line breaks that `original` has.
pub fn encode_like(original: &[u8], text: &str) -> Vec<u8> {
    let (encoding, mark) = encoding_of(original);
    let (mark, rest) = original.split_at(mark);
    let text = text.replace(
        '\n',
        line_break(&encoding.decode_without_bom_handling(rest).0),
    );
    let units = text.encode_utf16();
    let body = match encoding.encode(&text) {
        _ if encoding == UTF_16LE => units.flat_map(u16::to_le_bytes).collect(),
        _ if encoding == UTF_16BE => units.flat_map(u16::to_be_bytes).collect(),
        (bytes, _, false) => bytes.into_owned(),
        (_, _, true) => text.as_bytes().to_vec(),
    };
    [mark, &body].concat()
}

/// And the length of its mark.
fn encoding_of(bytes: &[u8]) -> (&'static Encoding, usize) {
    Encoding::for_bom(bytes).unwrap_or_else(|| (guess(bytes), 0))
}

fn guess(bytes: &[u8]) -> &'static Encoding {
    // In UTF-16, every ASCII character has a zero byte, and always on the same side.
    let zeros = |side| {
        let bytes = bytes.iter().skip(side).step_by(2);
        bytes.filter(|byte| **byte == 0).count()
    };
    let (even, odd) = (zeros(0), zeros(1));
    if bytes.len().is_multiple_of(2) && even.abs_diff(odd) * 16 > bytes.len() {
        return if odd > even { UTF_16LE } else { UTF_16BE };
    }
    // Windows-1252 looks like UTF-8 only by rare chance, so a mix is UTF-8 that was damaged.
    let (mut valid, mut invalid) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        valid += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        invalid += chunk.invalid().len();
    }
    if invalid > valid { WINDOWS_1252 } else { UTF_8 }
}

#[cfg(test)]
mod tests {
    use super::{decode, read_at_most};

    const TEXT: &str = "read größe : nat\nwrite \"€\"\n";

    fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
        text.encode_utf16().flat_map(bytes).collect()
    }

    #[test]
    fn every_way_of_saving_gives_the_same_text() {
        let marked = format!("\u{feff}{TEXT}");
        let files = [
            marked.clone().into_bytes(),
            TEXT.replace('\n', "\r\n").into_bytes(),
            TEXT.replace('\n', "\r").into_bytes(),
            format!("{TEXT}\u{1a}").into_bytes(),
            utf16(TEXT, u16::to_le_bytes),
            utf16(TEXT, u16::to_be_bytes),
            utf16(&marked, u16::to_le_bytes),
            utf16(&marked, u16::to_be_bytes),
            b"read gr\xf6\xdfe : nat\nwrite \"\x80\"\n".to_vec(),
        ];
        for file in files {
            assert_eq!(decode(&file).as_deref(), Ok(TEXT), "{file:?}");
        }
    }

    #[test]
    fn damaged_utf8_is_not_taken_for_a_code_page() {
        let damaged = decode(&[TEXT.as_bytes(), b"\xff"].concat()).unwrap_err();
        assert_eq!(damaged.text, format!("{TEXT}\u{fffd}"));
    }

    #[test]
    fn endless_input_is_cut_off() {
        assert_eq!(read_at_most(std::io::repeat(b'x'), 10).unwrap(), None);
        assert_eq!(read_at_most(&b"ab"[..], 2).unwrap(), Some(b"ab".to_vec()));
    }
}

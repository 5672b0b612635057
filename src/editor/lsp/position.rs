//! Between offsets in bytes and the protocol's lines and UTF-16 columns.

use lsp_types::{Position, Range};

use crate::diagnostic::Span;

/// An index of a text that has `\n` for every line break.
pub struct Positions {
    /// Where each line starts, and then one past the end of the text.
    lines: Vec<usize>,
    /// Each character beyond ASCII.
    wide: Vec<Wide>,
}

struct Wide {
    start: usize,
    /// Where it ends, in bytes and in UTF-16 units from the start of the text.
    end: usize,
    end_units: usize,
}

impl Positions {
    pub fn of(text: &str) -> Self {
        let breaks = memchr::memchr_iter(b'\n', text.as_bytes()).map(|at| at + 1);
        let mut saved = 0;
        let wide = text.char_indices().filter(|(_, letter)| !letter.is_ascii());
        let wide = wide.map(|(start, letter)| {
            saved += letter.len_utf8() - letter.len_utf16();
            let end = start + letter.len_utf8();
            Wide {
                start,
                end,
                end_units: end - saved,
            }
        });
        Self {
            lines: [0]
                .into_iter()
                .chain(breaks)
                .chain([text.len() + 1])
                .collect(),
            wide: wide.collect(),
        }
    }

    fn length(&self) -> usize {
        self.lines[self.lines.len() - 1] - 1
    }

    fn units(&self, offset: usize) -> usize {
        let before = self.wide[..self.wide.partition_point(|wide| wide.end <= offset)].last();
        before.map_or(offset, |wide| wide.end_units + offset - wide.end)
    }

    pub fn position(&self, offset: usize) -> Position {
        let offset = offset.min(self.length());
        let line = self.lines.partition_point(|start| *start <= offset) - 1;
        let column = self.units(offset) - self.units(self.lines[line]);
        Position::new(line as u32, column as u32)
    }

    pub fn range(&self, span: Span) -> Range {
        Range::new(self.position(span.start), self.position(span.end))
    }

    /// A position past the end of its line or of the text is that end, and one inside a
    /// character is its start.
    pub fn offset(&self, position: Position) -> usize {
        let Some(&[start, next, ..]) = self.lines.get(position.line as usize..) else {
            return self.length();
        };
        let units = self.units(start) + position.character as usize;
        let passed = self.wide.partition_point(|wide| wide.end_units <= units);
        let before = self.wide[..passed].last();
        let offset = before.map_or(units, |wide| wide.end + units - wide.end_units);
        let most = self.wide.get(passed).map_or(usize::MAX, |wide| wide.start);
        offset.min(most).min(next - 1)
    }

    pub fn span(&self, range: Range) -> Span {
        let (a, b) = (self.offset(range.start), self.offset(range.end));
        Span::new(a.min(b), a.max(b))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_counting() {
        let text = "a😀é\n\n€b😀😀\nc";
        let positions = Positions::of(text);
        for offset in (0..=text.len()).filter(|at| text.is_char_boundary(*at)) {
            let lines: Vec<_> = text[..offset].split('\n').collect();
            let column = lines[lines.len() - 1].encode_utf16().count();
            let position = Position::new(lines.len() as u32 - 1, column as u32);
            assert_eq!(positions.position(offset), position);
            assert_eq!(positions.offset(position), offset);
        }
        let offset = |line, column| positions.offset(Position::new(line, column));
        assert_eq!(
            [offset(0, 2), offset(0, 99), offset(1, 1), offset(9, 0)],
            [1, 7, 8, text.len()]
        );
    }
}

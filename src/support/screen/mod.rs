//! What is left on a terminal once some output has been written to it.
//!
//! Only what edits lines is honoured. Clearing the screen and jumping around on it are not, since
//! the text was there to be read first.

mod escape;

use std::borrow::Cow;

use unicode_width::UnicodeWidthChar;

use self::escape::{Token, tokens};

/// Lines do not wrap, but one sequence moves or erases at most so many columns. That keeps time
/// and memory in proportion to the text.
const REACH: usize = 200;
const TAB_STOP: usize = 8;

/// The text without escape sequences, and without what was erased or written over.
pub fn shown(text: &str) -> Cow<'_, str> {
    if memchr::memchr3(b'\x1b', b'\x08', b'\r', text.as_bytes()).is_none() {
        return text.into();
    }
    Screen::after(text).text().into()
}

/// Where the cursor stands after the text, counting from 0.
pub fn column_after(text: &str) -> usize {
    Screen::after(text).cursor.column
}

#[derive(Clone, Copy)]
enum Cell<'t> {
    /// A character with its combining marks.
    Starts(&'t str),
    /// A further column of a wide character or a tab.
    Continues,
    /// A whole row that was written straight through, as most are. It is split up only if the
    /// cursor comes back to it.
    Row(&'t str),
}

const BLANK: Cell<'static> = Cell::Starts(" ");

#[derive(Clone, Copy, Default)]
struct Cursor {
    row: usize,
    column: usize,
}

struct Screen<'t> {
    /// Never empty.
    rows: Vec<Vec<Cell<'t>>>,
    cursor: Cursor,
    saved: Cursor,
    /// Line editors clear the rest of the screen before they draw a prompt. That erases the rest of
    /// the line only once something is drawn in its place.
    clears_on_write: bool,
}

impl<'t> Screen<'t> {
    fn after(text: &'t str) -> Self {
        let mut screen = Self {
            rows: vec![Vec::new()],
            cursor: Cursor::default(),
            saved: Cursor::default(),
            clears_on_write: false,
        };
        for token in tokens(text) {
            match token {
                Token::Text(text) => screen.write(text),
                Token::Sequence(sequence) => screen.obey(sequence),
            }
        }
        screen
    }

    fn text(&self) -> String {
        let mut text = String::new();
        for row in &self.rows {
            text.extend(row.iter().filter_map(|cell| match cell {
                Cell::Starts(text) | Cell::Row(text) => Some(*text),
                Cell::Continues => None,
            }));
            text.push('\n');
        }
        text.pop();
        text
    }

    fn write(&mut self, mut text: &'t str) {
        while let Some(first) = text.chars().next() {
            if let Some(rest) = self.write_whole_row(text) {
                text = rest;
                continue;
            }
            let start = first.len_utf8();
            let marks = text[start..].find(|next: char| next.width() != Some(0));
            let end = match marks {
                _ if first.is_control() => start,
                Some(length) => start + length,
                None => text.len(),
            };
            let character;
            (character, text) = text.split_at(end);
            match first {
                '\n' => self.next_row(),
                '\r' => self.cursor.column = 0,
                '\x08' => self.cursor.column = self.cursor.column.saturating_sub(1),
                '\t' => self.tab(),
                _ => self.put(character, first.width().unwrap_or(1).max(1)),
            }
        }
    }

    /// Gives the text after its first line, if that is plain and goes on a new last row.
    fn write_whole_row(&mut self, text: &'t str) -> Option<&'t str> {
        let Cursor { row, column } = self.cursor;
        if column > 0 || row + 1 < self.rows.len() || !self.rows[row].is_empty() {
            return None;
        }
        let (line, rest) = text.split_at(memchr::memchr3(b'\n', b'\r', b'\x08', text.as_bytes())?);
        let rest = rest.strip_prefix("\r\n").or(rest.strip_prefix('\n'))?;
        self.rows[row].push(Cell::Row(line));
        self.next_row();
        Some(rest)
    }

    fn enter_row(&mut self, row: usize) {
        self.cursor = Cursor { row, column: 0 };
        self.clears_on_write = false;
        if let [Cell::Row(line)] = self.rows[row][..] {
            self.rows[row].clear();
            self.write(line);
            self.cursor.column = 0;
        }
    }

    fn move_to(&mut self, row: usize, column: usize) {
        if row != self.cursor.row {
            self.enter_row(row);
        }
        // Far beyond the text, a short sequence would make a long line.
        self.cursor.column = column.min(self.rows[row].len().max(REACH));
    }

    fn next_row(&mut self) {
        let row = self.cursor.row + 1;
        if row == self.rows.len() {
            self.rows.push(Vec::new());
        }
        self.enter_row(row);
    }

    /// A tab passes over what is there.
    fn tab(&mut self) {
        let width = TAB_STOP - self.cursor.column % TAB_STOP;
        if self.cursor.column < self.rows[self.cursor.row].len() {
            self.cursor.column += width;
        } else {
            self.put("\t", width);
        }
    }

    fn put(&mut self, character: &'t str, width: usize) {
        let Cursor { row, column } = self.cursor;
        if std::mem::take(&mut self.clears_on_write) {
            self.erase_from(column);
        }
        self.split_at(column);
        self.split_at(column + width);
        let cells = &mut self.rows[row];
        cells.resize(cells.len().max(column + width), BLANK);
        cells[column] = Cell::Starts(character);
        cells[column + 1..column + width].fill(Cell::Continues);
        self.cursor.column += width;
    }

    /// Blanks a character that lies on both sides of this column's left edge.
    fn split_at(&mut self, column: usize) {
        let cells = &mut self.rows[self.cursor.row];
        let continues = |cell: &&Cell| matches!(cell, Cell::Continues);
        let after = cells.iter().skip(column).take_while(continues).count();
        if after > 0 {
            let before = 1 + cells[..column].iter().rev().take_while(continues).count();
            cells[column - before..column + after].fill(BLANK);
        }
    }

    fn erase_from(&mut self, column: usize) {
        self.split_at(column);
        self.rows[self.cursor.row].truncate(column);
    }

    fn erase_up_to(&mut self, column: usize) {
        let end = self.rows[self.cursor.row].len().min(column + 1);
        let start = end.saturating_sub(REACH);
        self.split_at(start);
        self.split_at(end);
        self.rows[self.cursor.row][start..end].fill(BLANK);
    }

    /// `sequence` is all that follows the escape character.
    fn obey(&mut self, sequence: &str) {
        let (parameter, command) = match sequence.strip_prefix('[') {
            Some(rest) => rest.split_at(rest.len() - 1),
            None if sequence == "7" => ("", "s"),
            None if sequence == "8" => ("", "u"),
            None => return,
        };
        let count = parameter.parse().unwrap_or(1).clamp(1, REACH);
        let Cursor { row, column } = self.cursor;
        let last_row = self.rows.len() - 1;
        match (parameter, command) {
            (_, "A") => self.move_to(row.saturating_sub(count), column),
            (_, "B") => self.move_to(last_row.min(row + count), column),
            (_, "C") => self.move_to(row, column + count),
            (_, "D") => self.move_to(row, column.saturating_sub(count)),
            (_, "E") => self.move_to(last_row.min(row + count), 0),
            (_, "F") => self.move_to(row.saturating_sub(count), 0),
            (_, "G") => self.move_to(row, count - 1),
            ("", "u") => self.move_to(self.saved.row, self.saved.column),
            ("", "s") => self.saved = self.cursor,
            (_, "H" | "f") => self.move_to(last_row, self.rows[last_row].len()),
            ("" | "0", "J") => self.clears_on_write = true,
            ("" | "0", "K") => self.erase_from(column),
            ("1", "K") => self.erase_up_to(column),
            ("2", "K") => self.erase_from(column.saturating_sub(REACH)),
            _ => {}
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lines_are_edited_as_on_a_terminal() {
        for (written, left) in [
            ("1 + 2 + \x08\x08= 3\n", "1 + 2 = 3\n"),
            ("1, 2, \x08\x08\n", "1, 2, \n"),
            ("a\n\x08\x08b", "a\nb"),
            ("wait\rSquare: 4\r\n", "Square: 4\n"),
            ("Please wait\rDone", "Donese wait"),
            ("a\n\rb\r", "a\nb"),
            ("Working\r\x1b[KDone", "Done"),
            ("Working\x1b[K.", "Working."),
            ("Working\x1b[2K\x1b[GDone", "Done"),
            ("abc\x1b[2Kd", "   d"),
            ("abcd\x1b[3D\x1b[1K", "  cd"),
            ("Loading\n\x1b[A\x1b[2KDone\n", "Done\n"),
            ("ab\ncd\n\x1b[2Ax\n\x1b[Cy", "xb\ncy\n"),
            ("a\x1b[sbc\x1b[ud", "adc"),
            ("1\t2\t\x08x", "1\t2      x"),
            ("abcdefghij\r\tX", "abcdefghXj"),
            ("日本\x08\x08x", "日x "),
            ("e\u{301}e\u{301}\x08a", "e\u{301}a"),
            ("Hello\x1b[1G\x1b[0JA: \x1b[4G", "A: "),
        ] {
            assert_eq!(shown(written), left, "{written:?}");
        }
    }

    #[test]
    fn text_that_was_there_to_be_read_stays() {
        for (written, left) in [
            ("\x1b[31mred\x1b[0m", "red"),
            ("a\n\x1b[H\x1b[2Jb", "a\nb"),
            ("a\x1b[999C\x1b[6n\x1b[Hb", "ab"),
            ("A: \x1b[1G\x1b[0J\x1b[1G", "A: "),
            ("\x1b]0;never ended", "\x1b]0;never ended"),
        ] {
            assert_eq!(shown(written), left, "{written:?}");
        }
    }

    #[test]
    fn a_long_line_does_not_wrap() {
        let line = "x".repeat(3 * REACH);
        assert_eq!(shown(&format!("{line}, \x08\x08.")), format!("{line}. "));
        assert_eq!(column_after(&format!("a\n{line}\x1b[2D")), 3 * REACH - 2);
    }
}

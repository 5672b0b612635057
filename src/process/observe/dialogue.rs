//! Plays the person at the terminal: answers each wait with the typist's reply.

use std::collections::VecDeque;
use std::io;

use super::echo::Typing;
use super::terminal::{Mode, PIECE, Terminal};
use crate::process::capture::Capture;
use crate::process::observed::{Ending, Timeout};
use crate::process::script::{Reply, Typist};
use crate::support::screen;

/// Each key costs a wait, so all but this much of a long line is pasted.
const MOST_KEYS: usize = 256;

const CURSOR_REQUEST: &[u8] = b"\x1b[6n";

/// A program that has been told this often that the input has ended is not going to notice.
const MAX_READS_AFTER_END: usize = 10_000;

pub struct Dialogue<'a> {
    terminal: Terminal,
    typist: &'a mut dyn Typist,
    /// One for each input that was typed.
    blocks: Vec<Vec<u8>>,
    /// The last line that the typist gave.
    line: String,
    input_has_ended: bool,
    /// The part of the current line that is not typed yet.
    untyped: VecDeque<u8>,
    /// How many bytes were typed last, if they were the first of their input.
    opening: Option<usize>,
    /// Set if the current line was typed key by key, with the mode in which Enter was pressed.
    typing: Option<(Typing, Mode)>,
    /// How much of the current block has been searched for requests to the terminal.
    searched: usize,
    /// How often anything was typed.
    strokes: usize,
    reads_after_end: usize,
}

impl<'a> Dialogue<'a> {
    pub fn new(terminal: Terminal, typist: &'a mut dyn Typist) -> Self {
        Self {
            terminal,
            typist,
            blocks: Vec::new(),
            line: String::new(),
            input_has_ended: false,
            untyped: VecDeque::new(),
            opening: None,
            typing: None,
            searched: 0,
            strokes: 0,
            reads_after_end: 0,
        }
    }

    pub fn terminal(&self) -> &Terminal {
        &self.terminal
    }

    pub fn strokes(&self) -> usize {
        self.strokes
    }

    /// Whether the program has begun to read its first input.
    pub fn has_read(&self) -> bool {
        self.blocks.len() > 1 || self.blocks.len() == 1 && !self.is_ignored()
    }

    pub fn is_mid_line(&self) -> bool {
        !self.untyped.is_empty()
    }

    /// Whether a wait now would be one too many.
    pub fn is_exhausted(&self) -> bool {
        !self.is_mid_input() && !self.typist.has_input()
    }

    /// Whether the answer to a wait now would continue an input, rather than close a block.
    pub fn is_mid_input(&self) -> bool {
        self.is_mid_line() || self.input_has_ended
    }

    pub fn looks_expected(&self, block: &[u8]) -> bool {
        self.typist.expects(self.without_echo(block))
    }

    /// How many lines the typist has given, read or not.
    pub fn lines_given(&self) -> usize {
        self.blocks.len() - usize::from(self.input_has_ended)
    }

    /// Tells the program where the cursor is, if that is what it waits for.
    pub fn report_cursor(&mut self, block: &[u8]) -> io::Result<bool> {
        let unsearched = block.get(self.searched..).unwrap_or_default();
        let Some(at) = memchr::memmem::find(unsearched, CURSOR_REQUEST) else {
            return Ok(false);
        };
        // A program that reads lines would take the report for input.
        if self.terminal.mode()? == Mode::Lines {
            return Ok(false);
        }
        self.searched += at + CURSOR_REQUEST.len();
        let line = String::from_utf8_lossy(last_line(&block[..self.searched]));
        let report = format!("\x1b[1;{}R", screen::column_after(&line) + 1);
        (self.opening, self.strokes) = (None, self.strokes + 1);
        self.terminal.type_bytes(report.as_bytes())?;
        Ok(true)
    }

    /// Answers a wait. Nothing may be left to read, and `capture` must be drained.
    pub fn answer(&mut self, capture: &mut Capture) -> io::Result<Option<Ending>> {
        if self.is_exhausted() {
            return Ok(Some(Ending::WaitsForInput));
        }
        if self.is_mid_input() {
            self.reads_after_end += usize::from(self.untyped.is_empty());
            if self.reads_after_end > MAX_READS_AFTER_END {
                return Ok(Some(Ending::Timeout(Timeout::ReadsAfterEnd)));
            }
            self.opening = None;
            self.type_piece(&capture.block)?;
            return Ok(None);
        }
        let block = self.without_echo(&capture.block).to_vec();
        match self.typist.reply(&block) {
            Reply::Stop => return Ok(Some(Ending::Stopped)),
            Reply::EndOfInput => self.input_has_ended = true,
            Reply::Line(line) => {
                self.untyped.extend(line.bytes().chain([b'\n']));
                self.line = line;
            }
        }
        capture.block.clear();
        self.blocks.push(block);
        (self.typing, self.searched) = (None, 0);
        self.opening = Some(self.type_piece(&[])?);
        Ok(None)
    }

    /// Types as much as the program takes at once, and says how many bytes that was.
    fn type_piece(&mut self, block: &[u8]) -> io::Result<usize> {
        let mode = self.terminal.mode()?;
        let is_continuation = |byte: &&u8| **byte & 0xc0 == 0x80;
        let length = match (mode, self.untyped.len()) {
            (Mode::Lines, length) | (_, length @ 0) => length,
            (_, length) if length > MOST_KEYS => length - MOST_KEYS,
            _ => {
                1 + self
                    .untyped
                    .iter()
                    .skip(1)
                    .take_while(is_continuation)
                    .count()
            }
        };
        let mut piece: Vec<u8> = self.untyped.drain(..length.min(PIECE)).collect();
        if mode != Mode::Lines && piece == b"\n" {
            let index = self.blocks.len() - 1;
            let typing = Typing {
                prompt: last_line(&self.blocks[index]).to_vec(),
                line: self.line.clone(),
                length: block.len(),
            };
            self.typing = Some((typing, mode));
            if mode == Mode::RawKeys {
                piece = b"\r".to_vec();
            }
        }
        self.strokes += 1;
        self.terminal.type_bytes(&piece)?;
        Ok(piece.len())
    }

    fn without_echo<'b>(&self, block: &'b [u8]) -> &'b [u8] {
        let Some((typing, mode)) = &self.typing else {
            return block;
        };
        // A filter that reads unbuffered also repeats its input, but only an editor needs raw keys.
        let is_unclear = *mode == Mode::Keys || typing.line.is_empty();
        let is_output = || is_unclear && self.typist.expects(block);
        (typing.after_echo(block).filter(|_| !is_output())).unwrap_or(block)
    }

    /// Types an end of input that the typist did not give.
    pub fn probe(&mut self) -> io::Result<()> {
        self.opening = None;
        self.terminal.type_bytes(&[])
    }

    /// Whether the program has not read any of the latest input.
    pub fn is_ignored(&self) -> bool {
        self.opening
            .is_some_and(|typed| self.terminal.is_untouched(typed).unwrap_or(false))
    }

    /// Counts output as having come before the latest input, which the program has not read yet.
    pub fn backdate(&mut self, output: &mut Vec<u8>) {
        if let Some(block) = self.blocks.last_mut() {
            block.append(output);
        }
    }

    /// All blocks, given the output since the last input.
    pub fn finish(mut self, mut last: Vec<u8>) -> Vec<Vec<u8>> {
        if self.is_ignored() {
            self.backdate(&mut last);
        } else {
            self.blocks.push(self.without_echo(&last).to_vec());
        }
        self.blocks
    }
}

fn last_line(block: &[u8]) -> &[u8] {
    &block[memchr::memrchr(b'\n', block).map_or(0, |at| at + 1)..]
}

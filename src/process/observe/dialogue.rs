//! Plays the person at the terminal: answers each wait with the script's next input.

use std::collections::VecDeque;
use std::io;

use super::capture::Capture;
use super::terminal::{PIECE, Terminal};
use crate::process::observed::{Ending, Timeout};
use crate::process::script::{Flow, Script};

/// A program that has been told this often that the input has ended is not going to notice.
const MAX_READS_AFTER_END: usize = 10_000;

/// Is given each finished block with its index.
pub type OnBlock<'a> = &'a mut (dyn FnMut(usize, &[u8]) -> Flow + Send);

pub struct Dialogue<'a> {
    terminal: Terminal,
    script: Script<'a>,
    on_block: OnBlock<'a>,
    /// One for each input that was typed.
    blocks: Vec<Vec<u8>>,
    /// The part of the current line that is not typed yet.
    untyped: VecDeque<u8>,
    /// How many bytes were typed last, if they were the first of their input.
    opening: Option<usize>,
    /// What a line editor inside the program would echo for the current line.
    echo: Option<Vec<u8>>,
    reads_after_end: usize,
}

impl<'a> Dialogue<'a> {
    pub fn new(terminal: Terminal, script: Script<'a>, on_block: OnBlock<'a>) -> Self {
        Self {
            terminal,
            script,
            on_block,
            blocks: Vec::new(),
            untyped: VecDeque::new(),
            opening: None,
            echo: None,
            reads_after_end: 0,
        }
    }

    pub fn terminal(&self) -> &Terminal {
        &self.terminal
    }

    pub fn inputs_typed(&self) -> usize {
        self.blocks.len()
    }

    /// Whether a wait now would be one too many.
    pub fn is_exhausted(&self) -> bool {
        !self.is_mid_input()
            && self.blocks.len() == self.script.lines.len()
            && !self.script.end_of_input
    }

    /// Whether the answer to a wait now would continue an input, rather than close a block.
    pub fn is_mid_input(&self) -> bool {
        !self.untyped.is_empty() || self.blocks.len() > self.script.lines.len()
    }

    pub fn looks_expected(&self, block: &[u8]) -> bool {
        self.script
            .expected
            .is_some_and(|expected| expected(self.blocks.len(), self.without_echo(block)))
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
            self.type_piece()?;
            return Ok(None);
        }
        let index = self.blocks.len();
        let block = self.without_echo(&capture.block).to_vec();
        if (self.on_block)(index, &block) == Flow::Stop {
            return Ok(Some(Ending::Stopped));
        }
        capture.block.clear();
        self.blocks.push(block);
        let line = self.script.lines.get(index);
        self.untyped.extend(
            line.into_iter()
                .flat_map(|line| line.bytes().chain([b'\n'])),
        );
        self.opening = Some(self.untyped.len().min(PIECE));
        let may_echo = self.type_piece()?;
        self.echo = line
            .filter(|_| may_echo)
            .map(|line| [line.as_bytes(), b"\r\n"].concat());
        Ok(None)
    }

    fn type_piece(&mut self) -> io::Result<bool> {
        let piece: Vec<u8> = self
            .untyped
            .drain(..self.untyped.len().min(PIECE))
            .collect();
        self.terminal.type_bytes(&piece)
    }

    /// An editor ends its echo with CR LF, which tells it from a program that prints the same line.
    fn without_echo<'b>(&self, block: &'b [u8]) -> &'b [u8] {
        self.echo
            .as_ref()
            .and_then(|echo| block.strip_prefix(&echo[..]))
            .unwrap_or(block)
    }

    /// Types an end of input that is no part of the script.
    pub fn probe(&mut self) -> io::Result<()> {
        self.opening = None;
        self.terminal.type_bytes(&[]).map(drop)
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

//! Collects what a program writes, in bounded memory.

use std::io;
use std::mem::MaybeUninit;
use std::os::fd::OwnedFd;
use std::sync::Arc;

use rustix::io::Errno;

/// Enough for the longest stack trace that a runtime prints.
const STDERR_KEPT: usize = 256 * 1024;
/// The most that a pipe can hold. A writer that keeps up must not keep us reading for ever.
const PIPE_CAPACITY: usize = 1 << 20;

pub struct Capture {
    output: Arc<OwnedFd>,
    errors: Option<Arc<OwnedFd>>,
    /// Output since the last input.
    pub block: Vec<u8>,
    pub stderr: Vec<u8>,
    /// Where in `stderr` a prompt would begin.
    prompt_start: usize,
    /// How much more output is allowed, or `None` once there was too much.
    room: Option<usize>,
}

impl Capture {
    /// The descriptors must not block.
    pub fn new(output: OwnedFd, errors: Option<OwnedFd>, limit: u64) -> Self {
        Self {
            output: Arc::new(output),
            errors: errors.map(Arc::new),
            block: Vec::new(),
            stderr: Vec::new(),
            prompt_start: 0,
            room: Some(usize::try_from(limit).unwrap_or(usize::MAX)),
        }
    }

    pub fn streams(&self) -> Vec<Arc<OwnedFd>> {
        [&self.output]
            .into_iter()
            .chain(&self.errors)
            .cloned()
            .collect()
    }

    /// Whether the program has written enough lately that it may soon be held up by a full buffer.
    pub fn is_plentiful(&self) -> bool {
        self.block.len().max(self.stderr.len()) > 1024
    }

    pub fn overflowed(&self) -> bool {
        self.room.is_none()
    }

    /// Takes all that has been written so far, and says whether there was any.
    ///
    /// A terminal passes output on asynchronously, but Linux finishes that before it lets a read find
    /// nothing. So no finished write is ever missed here.
    pub fn drain(&mut self) -> io::Result<bool> {
        let mut buffer = [MaybeUninit::uninit(); 16 * 1024];
        let mut taken = 0;
        while taken < PIPE_CAPACITY {
            let Some(bytes) = read(&self.output, &mut buffer)? else {
                break;
            };
            taken += bytes.len();
            self.append(bytes);
        }
        Ok(self.drain_errors()? || taken > 0)
    }

    fn drain_errors(&mut self) -> io::Result<bool> {
        let mut buffer = [MaybeUninit::uninit(); 16 * 1024];
        let mut taken = 0;
        while let Some(errors) = self.errors.as_ref().filter(|_| taken < PIPE_CAPACITY) {
            let Some(bytes) = read(errors, &mut buffer)? else {
                break;
            };
            taken += bytes.len();
            self.stderr.extend_from_slice(bytes);
            if self.stderr.len() > 2 * STDERR_KEPT {
                self.stderr.drain(..STDERR_KEPT);
                self.prompt_start = self.prompt_start.saturating_sub(STDERR_KEPT);
            }
        }
        Ok(taken > 0)
    }

    fn append(&mut self, bytes: &[u8]) {
        let room = self.room.unwrap_or(0);
        self.block
            .extend_from_slice(&bytes[..bytes.len().min(room)]);
        self.room = self.room.and_then(|room| room.checked_sub(bytes.len()));
    }

    /// Notes that what is on standard error by now is no prompt.
    pub fn mark_prompt_start(&mut self) -> io::Result<()> {
        self.drain_errors()?;
        self.prompt_start = self.stderr.len();
        Ok(())
    }

    /// Notes that only an unfinished last line of standard error may be a prompt.
    pub fn guess_prompt_start(&mut self) {
        let line_start = memchr::memrchr(b'\n', &self.stderr).map_or(0, |at| at + 1);
        self.prompt_start = self.prompt_start.max(line_start);
    }

    pub fn may_have_prompt(&mut self) -> io::Result<bool> {
        self.drain_errors()?;
        Ok(self.prompt_start < self.stderr.len())
    }

    /// Moves the prompt from standard error to the end of the output.
    pub fn take_prompt(&mut self) -> io::Result<()> {
        self.drain()?;
        let prompt = self.stderr.split_off(self.prompt_start);
        self.append(&prompt);
        Ok(())
    }
}

fn read<'b>(fd: &OwnedFd, buffer: &'b mut [MaybeUninit<u8>]) -> io::Result<Option<&'b [u8]>> {
    match rustix::io::read(fd, buffer) {
        Ok((bytes, _)) => Ok((!bytes.is_empty()).then_some(bytes)),
        // A terminal whose other end is gone answers EIO.
        Err(Errno::AGAIN | Errno::IO) => Ok(None),
        Err(error) => Err(error.into()),
    }
}

//! Input that a program gets all at once.

use std::fs::{File, FileTimes};
use std::io::{self, Seek, Write};
use std::os::fd::OwnedFd;
use std::time::SystemTime;

use crate::process::system::platform;

pub struct InputFile {
    file: File,
    pub lines: usize,
}

impl InputFile {
    pub fn of(lines: &[String]) -> io::Result<Self> {
        let mut file = platform::anonymous_file()?;
        let text: String = lines.iter().flat_map(|line| [line, "\n"]).collect();
        file.write_all(text.as_bytes())?;
        file.rewind()?;
        file.set_times(FileTimes::new().set_accessed(SystemTime::UNIX_EPOCH))?;
        Ok(Self {
            file,
            lines: lines.len(),
        })
    }

    pub fn program_end(&self) -> io::Result<OwnedFd> {
        Ok(self.file.try_clone()?.into())
    }

    /// A program that opens `/dev/stdin` has a position of its own, and leaves only the time.
    pub fn was_read(&self) -> bool {
        let accessed = self.file.metadata().and_then(|found| found.accessed());
        (&self.file).stream_position().ok() != Some(0)
            || accessed.ok() != Some(SystemTime::UNIX_EPOCH)
    }
}

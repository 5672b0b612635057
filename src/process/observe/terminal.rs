//! The pseudo-terminal that a program runs on, and typing on it.

use std::ffi::OsStr;
use std::io;
use std::os::fd::OwnedFd;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};

use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::fs::{self, OFlags};
use rustix::io::retry_on_intr;
use rustix::termios::{
    self, InputModes, LocalModes, OptionalActions, OutputModes, SpecialCodeIndex, Termios,
};

/// How the program has set the terminal up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    /// It gets whole lines.
    Lines,
    /// It gets each key as it is pressed, with a line feed for Enter.
    Keys,
    /// The same, with a carriage return for Enter.
    RawKeys,
}

/// The most bytes typed at once; a longer line goes in pieces, as the program asks for them. It fits
/// the line buffer of every system, and is no multiple of a buffer size that programs read with.
pub const PIECE: usize = if cfg!(target_os = "linux") { 4091 } else { 499 };

const END_OF_INPUT: u8 = 0x04;
const LITERAL_NEXT: u8 = 0x16;

pub struct Terminal {
    ours: OwnedFd,
    /// Kept open to see whether typed input has been read.
    theirs: OwnedFd,
    path: PathBuf,
}

impl Terminal {
    pub fn open() -> io::Result<Self> {
        Self::try_open()
            .map_err(|error| io::Error::other(format!("cannot open a pseudo-terminal: {error}")))
    }

    fn try_open() -> io::Result<Self> {
        let flags = OFlags::RDWR | OFlags::NOCTTY | OFlags::CLOEXEC;
        let ours = fs::open("/dev/ptmx", flags | OFlags::NONBLOCK, fs::Mode::empty())?;
        rustix::pty::grantpt(&ours)?;
        rustix::pty::unlockpt(&ours)?;
        let path = PathBuf::from(OsStr::from_bytes(
            rustix::pty::ptsname(&ours, Vec::new())?.as_bytes(),
        ));
        let theirs = fs::open(&path, flags, fs::Mode::empty())?;
        let mut modes = termios::tcgetattr(&theirs)?;
        modes.output_modes -= OutputModes::OPOST;
        make_transparent(&mut modes);
        termios::tcsetattr(&theirs, OptionalActions::Now, &modes)?;
        Ok(Self { ours, theirs, path })
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    pub fn our_end(&self) -> io::Result<OwnedFd> {
        self.ours.try_clone()
    }

    pub fn program_end(&self) -> io::Result<OwnedFd> {
        self.theirs.try_clone()
    }

    /// Whether a read would return at once. Input that is still on its way counts.
    pub fn has_input(&self) -> io::Result<bool> {
        let mut fds = [PollFd::new(&self.theirs, PollFlags::IN)];
        retry_on_intr(|| poll(&mut fds, Some(&Timespec::default())))?;
        Ok(fds[0].revents().contains(PollFlags::IN))
    }

    /// Whether all of the `typed` bytes, or an end of input if there are none, are still there.
    pub fn is_untouched(&self, typed: usize) -> io::Result<bool> {
        Ok(self.has_input()? && rustix::io::ioctl_fionread(&self.theirs)? >= typed as u64)
    }

    pub fn mode(&self) -> io::Result<Mode> {
        let modes = termios::tcgetattr(&self.theirs)?;
        Ok(if modes.local_modes.contains(LocalModes::ICANON) {
            Mode::Lines
        } else if modes.input_modes.contains(InputModes::ICRNL) {
            Mode::Keys
        } else {
            Mode::RawKeys
        })
    }

    /// Makes these bytes readable, or the end of input if there are none.
    pub fn type_bytes(&self, bytes: &[u8]) -> io::Result<()> {
        let mut modes = termios::tcgetattr(&self.theirs)?;
        // Without line editing, the key for the end of input would arrive as a character.
        let needs_editing = bytes.is_empty() && !modes.local_modes.contains(LocalModes::ICANON);
        if needs_editing {
            modes.local_modes |= LocalModes::ICANON;
        }
        if make_transparent(&mut modes) || needs_editing {
            termios::tcsetattr(&self.theirs, OptionalActions::Now, &modes)?;
        }
        let edits_lines = modes.local_modes.contains(LocalModes::ICANON);
        let mut keys = Vec::with_capacity(bytes.len() + 1);
        for &byte in bytes {
            if edits_lines && byte.is_ascii_control() && byte != b'\n' {
                keys.push(LITERAL_NEXT);
            }
            keys.push(byte);
        }
        // After some text, this key hands over an unfinished line rather than ending the input.
        if bytes.is_empty() || edits_lines && !bytes.ends_with(b"\n") {
            keys.push(END_OF_INPUT);
        }
        let mut rest = &keys[..];
        while !rest.is_empty() {
            rest = &rest[retry_on_intr(|| rustix::io::write(&self.ours, rest))?..];
        }
        Ok(())
    }
}

/// Keeps the terminal from echoing or interpreting what is typed, and says whether that changed anything.
/// `ICRNL` is left alone: by turning it off, a program asks for the Enter key as it is.
fn make_transparent(modes: &mut Termios) -> bool {
    let view = |modes: &Termios| {
        let keys =
            [SpecialCodeIndex::VEOF, SpecialCodeIndex::VLNEXT].map(|key| modes.special_codes[key]);
        (modes.local_modes, modes.input_modes, keys)
    };
    let before = view(modes);
    modes.local_modes -= LocalModes::ECHO | LocalModes::ECHONL | LocalModes::ISIG;
    modes.input_modes -=
        InputModes::INLCR | InputModes::IGNCR | InputModes::IXON | InputModes::ISTRIP;
    if modes.local_modes.contains(LocalModes::ICANON) {
        modes.local_modes |= LocalModes::IEXTEN;
        modes.special_codes[SpecialCodeIndex::VEOF] = END_OF_INPUT;
        modes.special_codes[SpecialCodeIndex::VLNEXT] = LITERAL_NEXT;
    }
    before != view(modes)
}

//! Tells from a system call's arguments whether, and how, it waits for the terminal.

use std::time::Duration;

use libc::c_long;

use super::procfs::{self, Fields};
use crate::process::system::Pid;

pub const POLLS: &[c_long] = &[
    #[cfg(target_arch = "x86_64")]
    libc::SYS_poll,
    libc::SYS_ppoll,
];
pub const SELECTS: &[c_long] = &[
    #[cfg(target_arch = "x86_64")]
    libc::SYS_select,
    libc::SYS_pselect6,
];
pub const EPOLLS: &[c_long] = &[
    #[cfg(target_arch = "x86_64")]
    libc::SYS_epoll_wait,
    libc::SYS_epoll_pwait,
    libc::SYS_epoll_pwait2,
];
/// The requests behind `isatty`.
pub const TERMINAL_TESTS: [u32; 2] = [libc::TCGETS as u32, libc::TCGETS2 as u32];

/// `/dev/tty`, which for the program is another name of its terminal.
const CONTROLLING_TERMINAL: u64 = libc::makedev(5, 0);
/// Nobody types within this time. Line editors wait so long to see whether more was pasted.
const LONGEST_GLANCE: Duration = Duration::from_millis(1);
const MAX_DESCRIPTORS: usize = 1024;

/// A system call that a task is about to make, or is blocked in.
pub struct Call {
    pub task: Pid,
    pub number: c_long,
    pub arguments: [u64; 6],
}

/// How a call asks for input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wait {
    /// It blocks until there is some.
    Patient,
    /// It gives up after a time that the program chose.
    Deadline,
    /// It only looks whether there is some.
    Glance,
    /// It serves all events of a runtime, whose next timer is this far off.
    EventLoop(Option<Duration>),
}

impl Call {
    /// The call that a sleeping task is in.
    pub fn blocking(task: Pid) -> Option<Self> {
        let line = procfs::read(task, "syscall")?;
        let mut words = line.split_whitespace();
        let number = words.next()?.parse().ok()?;
        let mut arguments = [0; 6];
        for argument in &mut arguments {
            *argument = u64::from_str_radix(words.next()?.strip_prefix("0x")?, 16).ok()?;
        }
        Some(Self {
            task,
            number,
            arguments,
        })
    }

    /// The descriptor, if this call tests whether one is a terminal.
    pub fn terminal_test(&self) -> Option<u8> {
        let [fd, request, ..] = self.arguments;
        (self.number == libc::SYS_ioctl && TERMINAL_TESTS.contains(&(request as u32)))
            .then_some(fd as u8)
    }

    /// Whether this is a read that would fail rather than block.
    pub fn is_nonblocking_read(&self) -> bool {
        let flags = || {
            let fields = Fields::of(self.task, &format!("fdinfo/{}", self.arguments[0] as i32))?;
            i32::from_str_radix(fields.text("flags")?, 8).ok()
        };
        [libc::SYS_read, libc::SYS_readv].contains(&self.number)
            && flags().is_some_and(|flags| flags & libc::O_NONBLOCK != 0)
    }

    /// How this call waits for the device `terminal`, if it does.
    pub fn wait_for(&self, terminal: u64) -> Option<Wait> {
        let is_terminal = |fd: i32| {
            procfs::device(self.task, fd)
                .is_some_and(|device| [terminal, CONTROLLING_TERMINAL].contains(&device))
        };
        let [first, second, third, fourth, fifth, _] = self.arguments;
        let by_timeout = |timeout| match timeout {
            None => Wait::Patient,
            Some(timeout) if timeout < LONGEST_GLANCE => Wait::Glance,
            Some(_) => Wait::Deadline,
        };
        match self.number {
            libc::SYS_read | libc::SYS_readv | libc::SYS_preadv2 => {
                (third != 0 && is_terminal(first as i32)).then_some(Wait::Patient)
            }
            libc::SYS_splice => is_terminal(first as i32).then_some(Wait::Patient),
            SENDFILE => is_terminal(second as i32).then_some(Wait::Patient),
            libc::SYS_ioctl => (second as u32 == libc::FIONREAD as u32
                && is_terminal(first as i32))
            .then_some(Wait::Glance),
            number if POLLS.contains(&number) => {
                let timeout = || self.timeout(third, number != libc::SYS_ppoll);
                self.polled(first, second as u32 as usize)?
                    .into_iter()
                    .any(is_terminal)
                    .then(|| by_timeout(timeout()))
            }
            number if SELECTS.contains(&number) => {
                let timeout = || self.timeout(fifth, false);
                self.selected(second, first as u32 as usize)?
                    .into_iter()
                    .any(is_terminal)
                    .then(|| by_timeout(timeout()))
            }
            number if EPOLLS.contains(&number) => {
                let timeout = || self.timeout(fourth, number != libc::SYS_epoll_pwait2);
                self.registered(first as i32)?
                    .into_iter()
                    .any(is_terminal)
                    .then(|| Wait::EventLoop(timeout()))
            }
            _ => None,
        }
    }

    /// The descriptors that an array of `pollfd` wants to read.
    fn polled(&self, address: u64, count: usize) -> Option<Vec<i32>> {
        let bytes = procfs::memory(self.task, address, 8 * count.min(MAX_DESCRIPTORS))?;
        let wanted = bytes.as_chunks::<8>().0.iter().filter(|entry| {
            i16::from_ne_bytes([entry[4], entry[5]]) & (libc::POLLIN | libc::POLLRDNORM) != 0
        });
        Some(
            wanted
                .map(|&[a, b, c, d, ..]| i32::from_ne_bytes([a, b, c, d]))
                .collect(),
        )
    }

    /// The members of an `fd_set`.
    fn selected(&self, address: u64, count: usize) -> Option<Vec<i32>> {
        let count = count.min(MAX_DESCRIPTORS);
        let bits = procfs::memory(self.task, address, count.div_ceil(8))?;
        let members = (0..count).filter(|fd| {
            bits.get(fd / 8)
                .is_some_and(|byte| byte >> (fd % 8) & 1 == 1)
        });
        Some(members.map(|fd| fd as i32).collect())
    }

    /// The descriptors that an epoll instance wants to read, from lines like `tfd: 5 events: 19 …`.
    fn registered(&self, epoll: i32) -> Option<Vec<i32>> {
        let fields = Fields::of(self.task, &format!("fdinfo/{epoll}"))?;
        let wanted = fields.all("tfd").filter_map(|line| {
            let mut words = line.split_whitespace();
            let (fd, events) = (
                words.next()?.parse().ok()?,
                u32::from_str_radix(words.nth(1)?, 16).ok()?,
            );
            (events & libc::EPOLLIN as u32 != 0).then_some(fd)
        });
        Some(wanted.collect())
    }

    /// A timeout that is given in milliseconds, or else by address.
    fn timeout(&self, argument: u64, in_milliseconds: bool) -> Option<Duration> {
        if in_milliseconds {
            return u64::try_from(argument as i32)
                .ok()
                .map(Duration::from_millis);
        }
        let bytes = procfs::memory(
            self.task,
            Some(argument).filter(|&address| address != 0)?,
            16,
        )?;
        let &[seconds, fraction] = bytes.as_chunks().0 else {
            return None;
        };
        let is_timeval = SELECTS.contains(&self.number) && self.number != libc::SYS_pselect6;
        let unit = if is_timeval {
            Duration::from_micros
        } else {
            Duration::from_nanos
        };
        Some(
            Duration::from_secs(u64::from_ne_bytes(seconds))
                .saturating_add(unit(u64::from_ne_bytes(fraction))),
        )
    }
}

/// The `libc` crate lacks this one on aarch64.
const SENDFILE: c_long = if cfg!(target_arch = "x86_64") { 40 } else { 71 };

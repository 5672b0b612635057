//! Facts about tasks, from `/proc`. A task may vanish at any moment, so each is optional.

use std::fs::{self, File};
use std::io::Read;
use std::os::unix::fs::{FileExt, FileTypeExt, MetadataExt};
use std::time::Duration;

use crate::process::system::Pid;

/// The `Name: value` lines of one file.
pub struct Fields(String);

impl Fields {
    pub fn of(task: Pid, file: &str) -> Option<Self> {
        read(task, file).map(Self)
    }

    pub fn text(&self, name: &str) -> Option<&str> {
        self.all(name).next()
    }

    pub fn all(&self, name: &str) -> impl Iterator<Item = &str> {
        self.0
            .lines()
            .filter_map(move |line| Some(line.strip_prefix(name)?.strip_prefix(':')?.trim()))
    }

    pub fn number(&self, name: &str) -> Option<u64> {
        self.text(name)?.split_whitespace().next()?.parse().ok()
    }

    pub fn bytes(&self, name: &str) -> Option<u64> {
        self.number(name).map(|kilobytes| kilobytes * 1024)
    }

    /// Of a `status`: the resident bytes now, and at most so far. gVisor does not keep the latter.
    pub fn memory(&self) -> Option<(u64, u64)> {
        let resident = self.bytes("VmRSS")?;
        Some((resident, self.bytes("VmHWM").unwrap_or(resident)))
    }
}

pub fn read(task: Pid, file: &str) -> Option<String> {
    let mut bytes = Vec::with_capacity(4096);
    // Through `take`, to skip asking for a size that these files do not have.
    File::open(format!("/proc/{task}/task/{task}/{file}"))
        .ok()?
        .take(1 << 20)
        .read_to_end(&mut bytes)
        .ok()?;
    Some(
        String::from_utf8(bytes)
            .unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into_owned()),
    )
}

pub fn exists(task: Pid) -> bool {
    fs::exists(format!("/proc/{task}")).unwrap_or(false)
}

/// The numbered entries of a folder: processes in `/proc`, or threads in a `task` folder.
pub fn numbers_in(folder: &str) -> impl Iterator<Item = Pid> + use<> {
    fs::read_dir(folder)
        .into_iter()
        .flatten()
        .flatten()
        .filter_map(|entry| entry.file_name().to_str()?.parse().ok())
}

/// The character device behind a descriptor.
pub fn device(task: Pid, fd: i32) -> Option<u64> {
    let metadata = fs::metadata(format!("/proc/{task}/fd/{fd}")).ok()?;
    metadata
        .file_type()
        .is_char_device()
        .then(|| metadata.rdev())
}

pub fn executable_name(task: Pid) -> Option<Vec<u8>> {
    Some(
        fs::read_link(format!("/proc/{task}/exe"))
            .ok()?
            .file_name()?
            .as_encoded_bytes()
            .to_vec(),
    )
}

/// Up to `length` bytes of a task's memory.
pub fn memory(task: Pid, address: u64, length: usize) -> Option<Vec<u8>> {
    let mut bytes = vec![0; length];
    let got = File::open(format!("/proc/{task}/mem"))
        .ok()?
        .read_at(&mut bytes, address)
        .ok()?;
    bytes.truncate(got);
    Some(bytes)
}

pub fn c_string(task: Pid, address: u64) -> Option<Vec<u8>> {
    let mut bytes = memory(task, address, libc::PATH_MAX as usize)?;
    bytes.truncate(memchr::memchr(0, &bytes)?);
    Some(bytes)
}

/// The processor time of all threads of a process, until it is reaped.
pub fn cpu_time(process: Pid) -> Option<Duration> {
    let mut clock = 0;
    let mut time = libc::timespec {
        tv_sec: 0,
        tv_nsec: 0,
    };
    // SAFETY: both places are valid for writing.
    let known = unsafe {
        libc::clock_getcpuclockid(process, &mut clock) == 0
            && libc::clock_gettime(clock, &mut time) == 0
    };
    known.then(|| Duration::new(time.tv_sec as u64, time.tv_nsec as u32))
}

#[cfg(test)]
mod tests {
    use super::Fields;

    #[test]
    fn memory_is_known_without_its_peak() {
        let memory = |status: &str| Fields(status.into()).memory();
        assert_eq!(memory("VmHWM:\t3 kB\nVmRSS:\t2 kB\n"), Some((2048, 3072)));
        assert_eq!(memory("VmSize:\t9 kB\nVmRSS:\t2 kB\n"), Some((2048, 2048)));
        assert_eq!(memory("Name:\tzombie\n"), None);
    }
}

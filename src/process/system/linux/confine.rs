//! The restrictions that a child puts on itself before it executes the program.

use std::io;
use std::os::fd::{AsRawFd, OwnedFd};
use std::path::{Path, PathBuf};
use std::ptr;
use std::sync::LazyLock;

use landlock::{
    ABI, Access, AccessFs, PathBeneath, PathFd, Ruleset, RulesetAttr, RulesetCreatedAttr,
    RulesetError, Scope,
};
use rustix::thread::{CapabilitySet, capabilities, set_capabilities};

use super::filter::{self, Purpose};
use super::user::{self, User};
use crate::process::job::{Identity, Job};
use crate::process::system::checked;

const DEVICES: [&str; 4] = ["/dev/null", "/dev/zero", "/dev/full", "/dev/tty"];

/// The kernel's version of Landlock, or less than 1 if it has none.
static LANDLOCK: LazyLock<libc::c_long> = LazyLock::new(|| {
    // SAFETY: with this flag the call only returns the version.
    unsafe {
        libc::syscall(
            libc::SYS_landlock_create_ruleset,
            ptr::null::<u8>(),
            0usize,
            1u32,
        )
    }
});

static HAS_SECCOMP: LazyLock<bool> = LazyLock::new(|| {
    // SAFETY: the kernel rejects the null filter, with EFAULT only if it supports filters.
    let result = unsafe {
        libc::prctl(
            libc::PR_SET_SECCOMP,
            libc::SECCOMP_MODE_FILTER as libc::c_ulong,
            ptr::null::<u8>(),
        )
    };
    checked(result).is_err_and(|error| error.raw_os_error() == Some(libc::EFAULT))
});

/// Whether the kernel keeps a confined program from files, whatever their permissions.
pub fn guards_files() -> bool {
    *LANDLOCK >= 1
}

/// What a confined program can still do on this kernel.
pub fn sandbox_gaps(traced: bool) -> Vec<&'static str> {
    gaps(*LANDLOCK, *HAS_SECCOMP, traced, User::is_available())
}

fn gaps(
    landlock: libc::c_long,
    has_seccomp: bool,
    traced: bool,
    has_own_user: bool,
) -> Vec<&'static str> {
    let gaps = [
        (
            landlock < 1 && !has_own_user,
            "reading and changing your files (that needs Landlock)",
        ),
        (
            landlock < 1 && has_own_user,
            "the files that are open to every user, such as those in /tmp (that needs Landlock)",
        ),
        (
            (1..3).contains(&landlock),
            "emptying your files (that needs Linux 6.2)",
        ),
        (!has_seccomp, "using the network (that needs seccomp)"),
        (
            landlock < 6 && !traced && !has_own_user,
            "signalling other processes (that needs tracing, or Landlock of Linux 6.12)",
        ),
    ];
    gaps.into_iter()
        .filter_map(|(is_open, gap)| is_open.then_some(gap))
        .collect()
}

pub struct Confinement {
    purpose: Purpose,
    ruleset: Option<OwnedFd>,
    filter: Option<&'static [libc::sock_filter]>,
    identity: Option<Identity>,
    parent: libc::pid_t,
}

impl Confinement {
    pub fn new(job: &Job<'_>, terminal: Option<&Path>) -> io::Result<Self> {
        let purpose = Purpose {
            traced: job.traced,
            on_terminal: terminal.is_some(),
            confined: job.launch.readable.is_some(),
        };
        let ruleset = match &job.launch.readable {
            Some(readable) if guards_files() => {
                let made = ruleset(readable, job.writable, terminal).map_err(io::Error::other)?;
                Some(made.ok_or_else(|| io::Error::other("Landlock gave no ruleset"))?)
            }
            _ => None,
        };
        let filter = (*HAS_SECCOMP || job.traced).then(|| filter::program(purpose));
        Ok(Self {
            purpose,
            ruleset,
            filter,
            identity: job.identity,
            parent: std::process::id() as libc::pid_t,
        })
    }

    /// Runs in the child: it must not allocate.
    pub fn enter(&self) -> io::Result<()> {
        if let Some(identity) = self.identity {
            user::assume(
                identity.user,
                identity.group,
                identity.overrides_permissions,
            )?;
        } else if self.purpose.confined {
            // Root keeps its way past file permissions, for toolchains in others' homes. Landlock still applies.
            let mut sets = capabilities(None)?;
            sets.permitted &= CapabilitySet::DAC_OVERRIDE;
            sets.effective &= CapabilitySet::DAC_OVERRIDE;
            sets.inheritable = CapabilitySet::empty();
            set_capabilities(None, sets)?;
        }
        rustix::thread::set_no_new_privs(true)?;
        rustix::process::set_parent_process_death_signal(Some(rustix::process::Signal::KILL))?;
        // SAFETY: these calls change only the child's own state, and the filter outlives the call.
        unsafe {
            if libc::getppid() != self.parent {
                libc::_exit(127);
            }
            // So that a stray pointer or an unset variable holds the same in every run. Containers may refuse.
            libc::personality(libc::ADDR_NO_RANDOMIZE as libc::c_ulong);
            // Descriptors that our own parent left open must not reach the program.
            if libc::syscall(
                libc::SYS_close_range,
                3u32,
                u32::MAX,
                libc::CLOSE_RANGE_CLOEXEC,
            ) != 0
            {
                for fd in 3..1024 {
                    libc::fcntl(fd, libc::F_SETFD, libc::FD_CLOEXEC);
                }
            }
            if self.purpose.traced {
                checked(libc::ptrace(libc::PTRACE_TRACEME, 0, 0usize, 0usize))?;
            }
            if let Some(ruleset) = &self.ruleset {
                checked(libc::syscall(
                    libc::SYS_landlock_restrict_self,
                    ruleset.as_raw_fd(),
                    0u32,
                ))?;
            }
            if let Some(filter) = self.filter {
                let program = libc::sock_fprog {
                    len: filter.len() as u16,
                    filter: filter.as_ptr().cast_mut(),
                };
                checked(libc::syscall(
                    libc::SYS_seccomp,
                    libc::SECCOMP_SET_MODE_FILTER,
                    0u32,
                    &raw const program,
                ))?;
            }
        }
        Ok(())
    }
}

fn ruleset(
    readable: &[PathBuf],
    writable: &Path,
    terminal: Option<&Path>,
) -> Result<Option<OwnedFd>, RulesetError> {
    let abi = ABI::V6;
    let mut ruleset = Ruleset::default()
        .handle_access(AccessFs::from_all(abi))?
        .scope(Scope::from_all(abi))?
        .create()?;
    let read = readable
        .iter()
        .map(|path| (path.as_path(), AccessFs::from_read(abi)));
    let devices = DEVICES
        .map(Path::new)
        .into_iter()
        .chain(terminal)
        .map(|path| (path, AccessFs::from_file(abi)));
    let own = (
        writable,
        AccessFs::from_all(abi) & !(AccessFs::MakeBlock | AccessFs::MakeChar),
    );
    for (path, access) in read.chain(devices).chain([own]) {
        match PathFd::new(path) {
            Ok(fd) => ruleset = ruleset.add_rule(PathBeneath::new(fd, access))?,
            // What is not there needs no rule.
            Err(_) => continue,
        }
    }
    Ok(ruleset.into())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_missing_kernel_feature_is_named() {
        assert!(gaps(6, true, false, false).is_empty());
        assert!(gaps(3, true, true, false).is_empty());
        assert!(gaps(3, true, false, false)[0].starts_with("signalling"));
        assert!(gaps(3, true, false, true).is_empty());
        assert!(gaps(2, true, true, false)[0].starts_with("emptying"));
        assert!(gaps(-1, true, true, false)[0].starts_with("reading"));
        assert!(gaps(-1, true, true, true)[0].contains("every user"));
        assert!(gaps(6, false, false, false)[0].contains("network"));
    }
}

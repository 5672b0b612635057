//! Calls that are fine on the program's own files and processes, which a filter cannot tell apart.

use std::ffi::OsStr;
use std::fs::{self, Permissions};
use std::os::fd::AsRawFd;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};

use libc::c_long;
use rustix::fs::{Mode, OFlags};

use super::procfs;
use super::syscall::Call;
use super::tree::Tree;
use crate::process::system::Pid;

const FCHMODAT2: c_long = 452;

pub const CHMODS: &[c_long] = &[
    #[cfg(target_arch = "x86_64")]
    libc::SYS_chmod,
    libc::SYS_fchmod,
    libc::SYS_fchmodat,
    FCHMODAT2,
];

/// Calls whose first argument says who gets a signal.
pub const KILLS: &[c_long] = &[
    libc::SYS_kill,
    libc::SYS_tkill,
    libc::SYS_tgkill,
    libc::SYS_rt_sigqueueinfo,
    libc::SYS_rt_tgsigqueueinfo,
];

/// The result to give in place of making the call, or `None` to let it through.
pub fn result_for(call: &Call, tree: &Tree<'_>, writable: &Path) -> Option<i32> {
    if CHMODS.contains(&call.number) {
        return Some(if chmod(call, writable).is_some() {
            0
        } else {
            -libc::EPERM
        });
    }
    let target = call.arguments[0] as Pid;
    let is_own = || target == 0 || target != -1 && tree.holds(target.wrapping_abs());
    let refusal = || {
        if procfs::exists(target.wrapping_abs()) {
            -libc::EPERM
        } else {
            -libc::ESRCH
        }
    };
    (KILLS.contains(&call.number) && !is_own()).then(refusal)
}

/// Makes the change ourselves, on the very file that we checked, so that the program cannot swap it.
fn chmod(call: &Call, writable: &Path) -> Option<()> {
    let [first, second, third, ..] = call.arguments;
    let (base, name, mode) = match call.number {
        libc::SYS_fchmod => (first as i32, None, second),
        libc::SYS_fchmodat | FCHMODAT2 => (first as i32, Some(second), third),
        _ => (libc::AT_FDCWD, Some(first), second),
    };
    let task = PathBuf::from(format!("/proc/{}", call.task));
    let mut path = task.join(if base == libc::AT_FDCWD {
        "cwd".into()
    } else {
        format!("fd/{base}")
    });
    if let Some(address) = name {
        let name = procfs::c_string(call.task, address)?;
        let name = Path::new(OsStr::from_bytes(&name));
        match name.strip_prefix("/proc/self") {
            Ok(own) => path = task.join(own),
            Err(_) if name.as_os_str().is_empty() => {}
            Err(_) => path.push(name),
        }
    }
    let file = rustix::fs::open(path, OFlags::PATH | OFlags::CLOEXEC, Mode::empty()).ok()?;
    let handle = PathBuf::from(format!("/proc/self/fd/{}", file.as_raw_fd()));
    fs::read_link(&handle)
        .ok()
        .filter(|real| real.starts_with(writable) && real != writable)?;
    fs::set_permissions(handle, Permissions::from_mode(mode as u32 & 0o777)).ok()
}

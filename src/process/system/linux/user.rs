//! Unprivileged users for builds and runs, where iospec itself is root.
//!
//! Credentials are changed by raw system calls, which act on one thread.

use std::io;
use std::os::linux::net::SocketAddrExt;
use std::os::unix::net::{SocketAddr, UnixDatagram};
use std::sync::LazyLock;

use rustix::process::{Gid, Uid};
use rustix::thread::{
    self, CapabilitiesSecureBits, CapabilitySet, CapabilitySets, capabilities, set_capabilities,
};

/// Neither Debian nor systemd gives these to anyone, and containers without root still map them.
const IDS: std::ops::RangeInclusive<u32> = 60_706..=61_183;

/// What it takes to hand files to a user, and to clear up after one.
const NEEDED: CapabilitySet = CapabilitySet::CHOWN
    .union(CapabilitySet::DAC_OVERRIDE)
    .union(CapabilitySet::FOWNER)
    .union(CapabilitySet::KILL);

/// A user and a group of the same number, which no other build or run on this machine has.
#[derive(Debug)]
pub struct User {
    id: u32,
    /// The kernel gives a name to one socket at a time, and frees it however its process ends.
    _lease: UnixDatagram,
}

impl User {
    /// Whether this process can run others as a user of their own, found by trying it on a thread.
    pub fn is_available() -> bool {
        static WORKS: LazyLock<bool> = LazyLock::new(|| {
            let trial = || User::lease().and_then(|user| assume(user.id, user.id, true));
            rustix::process::geteuid().is_root()
                && capabilities(None).is_ok_and(|sets| sets.effective.contains(NEEDED))
                && std::thread::Builder::new()
                    .spawn(trial)
                    .is_ok_and(|thread| matches!(thread.join(), Ok(Ok(()))))
        });
        *WORKS
    }

    pub fn lease() -> io::Result<Self> {
        for id in IDS {
            let name = SocketAddr::from_abstract_name(format!("iospec-user-{id}"))?;
            match UnixDatagram::bind_addr(&name) {
                Ok(_lease) => return Ok(Self { id, _lease }),
                Err(error) if error.kind() == io::ErrorKind::AddrInUse => {}
                Err(error) => return Err(error),
            }
        }
        Err(io::Error::other(
            "no user is left to run a program as; use fewer `--jobs`",
        ))
    }

    pub fn id(&self) -> u32 {
        self.id
    }
}

/// Makes this thread that user for good. Does not allocate.
pub fn assume(user: u32, group: u32, overrides_permissions: bool) -> io::Result<()> {
    if overrides_permissions {
        // Or else `access` would ignore the capability, and compilers would not find their parts.
        thread::set_capabilities_secure_bits(CapabilitiesSecureBits::NO_SETUID_FIXUP)?;
    }
    let (user, group) = (Uid::from_raw(user), Gid::from_raw(group));
    thread::set_thread_groups(&[])?;
    thread::set_thread_res_gid(group, group, group)?;
    thread::set_thread_res_uid(user, user, user)?;
    let kept = match overrides_permissions {
        true => CapabilitySet::DAC_OVERRIDE,
        false => CapabilitySet::empty(),
    };
    let sets = CapabilitySets {
        effective: kept,
        permitted: kept,
        inheritable: kept,
    };
    set_capabilities(None, sets)?;
    if overrides_permissions {
        thread::configure_capability_in_ambient_set(kept, true)?;
    }
    Ok(())
}

/// While it lives, this thread and those that it starts can look into a user's processes in `/proc`.
pub struct Insight(CapabilitySets);

impl Insight {
    /// Root needs none, except in a container, where it lacks `CAP_SYS_PTRACE`.
    pub fn into_processes_of(user: u32, group: u32) -> io::Result<Option<Self>> {
        let sets = capabilities(None)?;
        if sets.effective.contains(CapabilitySet::SYS_PTRACE) {
            return Ok(None);
        }
        let insight = Self(sets);
        insight.access_files_as(user, group)?;
        Ok(Some(insight))
    }

    fn access_files_as(&self, user: u32, group: u32) -> io::Result<()> {
        // SAFETY: no memory is involved.
        unsafe {
            libc::setfsgid(group);
            libc::setfsuid(user);
        }
        // The change takes away the capabilities that concern files.
        Ok(set_capabilities(None, self.0)?)
    }
}

impl Drop for Insight {
    fn drop(&mut self) {
        let _ = self.access_files_as(0, rustix::process::getegid().as_raw());
    }
}

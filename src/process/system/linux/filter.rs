//! Which system calls stop for the tracer, and which are refused.

use std::sync::OnceLock;

use libc::{EACCES, ENOSYS, EPERM, c_long, sock_filter};

use super::bpf::Test::{Below, HasAny, Is, IsNot};
use super::bpf::{Rules, TRACE, fail};
use super::{guard, syscall};

/// What a filter is for.
#[derive(Clone, Copy)]
pub struct Purpose {
    pub traced: bool,
    pub on_terminal: bool,
    pub confined: bool,
}

/// Answers a call with success and does nothing.
const PRETEND: u32 = fail(0);

pub fn program(purpose: Purpose) -> &'static [sock_filter] {
    static PROGRAMS: [OnceLock<Vec<sock_filter>>; 8] = [const { OnceLock::new() }; 8];
    let index = usize::from(purpose.traced)
        | usize::from(purpose.on_terminal) << 1
        | usize::from(purpose.confined) << 2;
    PROGRAMS[index].get_or_init(|| {
        let mut rules = Rules::default();
        keep_together(&mut rules, purpose.traced);
        if purpose.traced && purpose.on_terminal {
            report_waits(&mut rules);
        }
        if purpose.confined {
            confine(&mut rules, purpose.traced);
        }
        rules.compile()
    })
}

/// No process may slip away from the tracer, or without one, from the process group.
fn keep_together(rules: &mut Rules, traced: bool) {
    // The flags of `clone3` are out of a filter's sight, as is all work on a ring. Libraries fall back.
    rules.add(
        &[libc::SYS_clone3, libc::SYS_io_uring_setup],
        &[],
        fail(ENOSYS),
    );
    rules.add(
        &[libc::SYS_clone],
        &[HasAny(
            0,
            (libc::CLONE_UNTRACED | libc::CLONE_PARENT) as u32,
        )],
        fail(EPERM),
    );
    if !traced {
        rules.add(&[libc::SYS_setsid, libc::SYS_setpgid], &[], PRETEND);
    }
}

/// Reads of other descriptors are too many to stop for; one that blocks is found in `/proc`.
fn report_waits(rules: &mut Rules) {
    rules.add(&[libc::SYS_read, libc::SYS_readv], &[Is(0, 0)], TRACE);
    rules.add(syscall::POLLS, &[], TRACE);
    rules.add(syscall::SELECTS, &[IsNot(0, 0)], TRACE);
    rules.add(syscall::EPOLLS, &[IsNot(3, 0)], TRACE);
    rules.add(
        &[libc::SYS_ioctl],
        &[Is(1, libc::FIONREAD as u32), Is(0, 0)],
        TRACE,
    );
    for request in syscall::TERMINAL_TESTS {
        rules.add(&[libc::SYS_ioctl], &[Is(1, request), Below(0, 3)], TRACE);
    }
}

/// Closes what Landlock leaves open.
fn confine(rules: &mut Rules, traced: bool) {
    rules.add(&[libc::SYS_socket], &[], fail(EACCES));
    // One of a datagram pair could still send to any named socket. `SOCK_RAW` means datagrams too.
    rules.add(
        &[libc::SYS_socketpair],
        &[HasAny(1, libc::SOCK_DGRAM as u32)],
        fail(EACCES),
    );
    rules.add(FORBIDDEN, &[], fail(EPERM));
    // Memory that no process is charged for.
    rules.add(
        &[libc::SYS_memfd_create, libc::SYS_memfd_secret],
        &[],
        fail(ENOSYS),
    );
    rules.add(
        &[libc::SYS_clone],
        &[HasAny(0, libc::CLONE_NEWUSER as u32)],
        fail(EPERM),
    );
    rules.add(
        &[libc::SYS_prctl],
        &[Is(0, libc::PR_SET_DUMPABLE as u32)],
        PRETEND,
    );
    // Space can be reserved past the limit on file size.
    rules.add(
        &[libc::SYS_fallocate],
        &[IsNot(1, 0)],
        fail(libc::EOPNOTSUPP),
    );
    for request in [
        libc::TIOCSTI as u32,
        libc::TIOCSETD as u32,
        libc::FS_IOC_SETFLAGS as u32,
        FS_IOC_FSSETXATTR,
    ] {
        rules.add(&[libc::SYS_ioctl], &[Is(1, request)], fail(EPERM));
    }
    rules.add(ON_A_PROCESS, &[IsNot(0, 0)], fail(EPERM));
    rules.add(ON_PRIORITY, &[], PRETEND);
    rules.add(&[libc::SYS_sched_setaffinity], &[IsNot(0, 0)], PRETEND);
    // A lock needs only a file that is readable, so one run could signal to another, or hold it up.
    rules.add(&[libc::SYS_flock], &[], PRETEND);
    for command in [
        libc::F_SETLK,
        libc::F_SETLKW,
        libc::F_OFD_SETLK,
        libc::F_OFD_SETLKW,
        libc::F_SETLEASE,
    ] {
        rules.add(&[libc::SYS_fcntl], &[Is(1, command as u32)], PRETEND);
    }
    rules.add(ON_METADATA, &[], PRETEND);
    rules.add(guard::CHMODS, &[], if traced { TRACE } else { PRETEND });
    if traced {
        rules.add(guard::KILLS, &[], TRACE);
        rules.add(&[libc::SYS_pidfd_send_signal], &[], fail(ENOSYS));
        for command in [libc::F_SETOWN as u32, F_SETOWN_EX] {
            rules.add(&[libc::SYS_fcntl], &[Is(1, command)], fail(EPERM));
        }
        for request in [FIOSETOWN, SIOCSPGRP] {
            rules.add(&[libc::SYS_ioctl], &[Is(1, request)], fail(EPERM));
        }
    }
}

const FS_IOC_FSSETXATTR: u32 = 0x401C_5820;
const F_SETOWN_EX: u32 = 15;
const FIOSETOWN: u32 = 0x8901;
const SIOCSPGRP: u32 = 0x8902;

/// Calls that act on the process named first, where 0 is the caller.
const ON_A_PROCESS: &[c_long] = &[
    libc::SYS_prlimit64,
    libc::SYS_migrate_pages,
    libc::SYS_move_pages,
];

/// Runtimes set their threads' priority, and give up if that fails.
const ON_PRIORITY: &[c_long] = &[
    libc::SYS_setpriority,
    libc::SYS_ioprio_set,
    libc::SYS_sched_setattr,
    libc::SYS_sched_setparam,
    libc::SYS_sched_setscheduler,
];

/// Changes to a file's owner, times and attributes, which Landlock allows anywhere.
const ON_METADATA: &[c_long] = &[
    #[cfg(target_arch = "x86_64")]
    libc::SYS_chown,
    #[cfg(target_arch = "x86_64")]
    libc::SYS_lchown,
    #[cfg(target_arch = "x86_64")]
    libc::SYS_utime,
    #[cfg(target_arch = "x86_64")]
    libc::SYS_utimes,
    #[cfg(target_arch = "x86_64")]
    libc::SYS_futimesat,
    libc::SYS_fchown,
    libc::SYS_fchownat,
    libc::SYS_utimensat,
    libc::SYS_setxattr,
    libc::SYS_lsetxattr,
    libc::SYS_fsetxattr,
    libc::SYS_removexattr,
    libc::SYS_lremovexattr,
    libc::SYS_fremovexattr,
];

/// Ways into other processes or shared kernel state that need no capability.
const FORBIDDEN: &[c_long] = &[
    libc::SYS_ptrace,
    libc::SYS_process_vm_readv,
    libc::SYS_process_vm_writev,
    libc::SYS_pidfd_getfd,
    libc::SYS_perf_event_open,
    libc::SYS_bpf,
    libc::SYS_userfaultfd,
    libc::SYS_unshare,
    libc::SYS_setns,
    libc::SYS_open_by_handle_at,
    libc::SYS_syslog,
    libc::SYS_add_key,
    libc::SYS_request_key,
    libc::SYS_keyctl,
    libc::SYS_shmget,
    libc::SYS_shmat,
    libc::SYS_shmctl,
    libc::SYS_semget,
    libc::SYS_semop,
    libc::SYS_semtimedop,
    libc::SYS_semctl,
    libc::SYS_msgget,
    libc::SYS_msgsnd,
    libc::SYS_msgrcv,
    libc::SYS_msgctl,
    libc::SYS_mq_open,
    libc::SYS_mq_unlink,
];

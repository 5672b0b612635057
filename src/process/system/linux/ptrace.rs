//! The few ptrace requests that the tracer makes. Each needs a task that is stopped for this thread.

use std::io;

use super::syscall::Call;
use crate::process::system::{Pid, checked};

const GET_SYSCALL_INFO: u32 = 0x420e;

/// # Safety
/// `data` and `address` must be what the request expects.
unsafe fn request(request: u32, task: Pid, address: usize, data: usize) -> io::Result<()> {
    // SAFETY: left to the caller.
    checked(unsafe { libc::ptrace(request as _, task, address, data) }).map(drop)
}

/// Traces all descendants too, and has the kernel kill them when this thread ends in any way.
pub fn follow_descendants(task: Pid) -> io::Result<()> {
    let options = libc::PTRACE_O_EXITKILL
        | libc::PTRACE_O_TRACESECCOMP
        | libc::PTRACE_O_TRACECLONE
        | libc::PTRACE_O_TRACEFORK
        | libc::PTRACE_O_TRACEVFORK
        | libc::PTRACE_O_TRACEEXEC;
    // SAFETY: the request takes a number.
    unsafe { request(libc::PTRACE_SETOPTIONS as _, task, 0, options as usize) }
}

/// Lets a task go on, with a signal unless that is 0.
pub fn resume(task: Pid, signal: i32) -> io::Result<()> {
    // SAFETY: the request takes a number.
    unsafe { request(libc::PTRACE_CONT as _, task, 0, signal as usize) }
}

/// The number that a task had before it executed a program.
pub fn former_number(task: Pid) -> io::Result<Pid> {
    let mut message: libc::c_ulong = 0;
    // SAFETY: the request writes one `c_ulong`.
    unsafe {
        request(
            libc::PTRACE_GETEVENTMSG as _,
            task,
            0,
            &raw mut message as usize,
        )
    }?;
    Ok(message as Pid)
}

/// The call at which seccomp stopped a task.
pub fn trapped_call(task: Pid) -> io::Result<Call> {
    // `struct ptrace_syscall_info`: three words of header, the number, and six arguments.
    let mut info = [0u64; 10];
    // SAFETY: the request writes at most the given size.
    unsafe {
        request(
            GET_SYSCALL_INFO,
            task,
            size_of_val(&info),
            info.as_mut_ptr() as usize,
        )
    }?;
    let [_, _, _, number, arguments @ ..] = info;
    Ok(Call {
        task,
        number: number as libc::c_long,
        arguments,
    })
}

/// Makes the trapped call return `result` without being made.
pub fn skip_call(task: Pid, result: i32) -> io::Result<()> {
    // SAFETY: all zeroes is a valid set of registers.
    let mut registers: libc::user_regs_struct = unsafe { std::mem::zeroed() };
    transfer(
        libc::PTRACE_GETREGSET as _,
        task,
        libc::NT_PRSTATUS,
        &mut registers,
    )?;
    #[cfg(target_arch = "x86_64")]
    {
        registers.orig_rax = u64::MAX;
        registers.rax = i64::from(result) as u64;
    }
    #[cfg(target_arch = "aarch64")]
    {
        const NT_ARM_SYSTEM_CALL: i32 = 0x404;
        transfer(
            libc::PTRACE_SETREGSET as _,
            task,
            NT_ARM_SYSTEM_CALL,
            &mut -1i32,
        )?;
        registers.regs[0] = i64::from(result) as u64;
    }
    transfer(
        libc::PTRACE_SETREGSET as _,
        task,
        libc::NT_PRSTATUS,
        &mut registers,
    )
}

/// Gets or sets a register set, which must consist of plain integers.
fn transfer<T>(direction: u32, task: Pid, set: i32, registers: &mut T) -> io::Result<()> {
    let mut place = libc::iovec {
        iov_base: (&raw mut *registers).cast(),
        iov_len: size_of::<T>(),
    };
    // SAFETY: the request touches only the memory that `place` describes.
    unsafe { request(direction, task, set as usize, &raw mut place as usize) }
}

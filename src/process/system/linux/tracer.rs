//! Follows every task of a run through its ptrace stops.

use std::io;
use std::os::fd::OwnedFd;
use std::sync::Mutex;

use super::syscall::{Call, EPOLLS, Wait};
use super::{guard, ptrace};
use crate::process::job::Job;
use crate::process::observed::{Ending, Limit};
use crate::process::system::supervisor::Supervisor;
use crate::process::system::wait::{self, Change};
use crate::process::system::{Pid, kill, lock};

pub fn trace<'a>(
    job: &Job<'_>,
    root: Pid,
    run: &Mutex<impl Supervisor<'a>>,
    bell: OwnedFd,
) -> io::Result<Ending> {
    rustix::io::ioctl_fionbio(&bell, true)?;
    let mut tracer = Tracer {
        job,
        bell,
        is_attached: false,
    };
    let mut ending = None;
    loop {
        let (task, change) = match wait::peek(libc::P_ALL, 0, libc::__WALL | libc::__WNOTHREAD) {
            Ok(event) => event,
            Err(error) => return ending.ok_or(error),
        };
        let mut run = lock(run);
        let is_new = run.tree().meet(task);
        match change {
            Change::Ended(how) => {
                run.tree().reap(task);
                if task == root && ending.is_none() {
                    ending = Some(how);
                    run.tree().kill();
                }
            }
            Change::Trapped(_) if run.tree().is_doomed() => kill(task),
            Change::Trapped(status) => {
                run.step(|run| match tracer.on_stop(run, task, status, is_new) {
                    // It was killed meanwhile, and will report that next.
                    Err(error) if error.raw_os_error() == Some(libc::ESRCH) => Ok(None),
                    result => result,
                })
            }
        }
    }
}

struct Tracer<'a> {
    job: &'a Job<'a>,
    bell: OwnedFd,
    is_attached: bool,
}

impl Tracer<'_> {
    /// Deals with a stop and resumes the task, unless the run ends here.
    fn on_stop<'a>(
        &mut self,
        run: &mut impl Supervisor<'a>,
        task: Pid,
        status: i32,
        is_new: bool,
    ) -> io::Result<Option<Ending>> {
        let mut signal = 0;
        match (status >> 8, status & 0xff) {
            _ if !self.is_attached => {
                ptrace::follow_descendants(task)?;
                self.is_attached = true;
            }
            _ if is_new && run.tree().task_count() > self.job.limits.processes => {
                return Ok(Some(Ending::Limit(Limit::Processes)));
            }
            (libc::PTRACE_EVENT_SECCOMP, _) => {
                if let Some(ending) = self.on_call(run, &ptrace::trapped_call(task)?)? {
                    return Ok(Some(ending));
                }
            }
            (libc::PTRACE_EVENT_EXEC, _) => {
                let former = ptrace::former_number(task)?;
                if former != task {
                    run.tree().forget(former);
                }
            }
            (libc::PTRACE_EVENT_CLONE | libc::PTRACE_EVENT_FORK | libc::PTRACE_EVENT_VFORK, _) => {
                run.tree().expect_task()
            }
            // A tracer sees it even where the runtime ignores it.
            (_, libc::SIGXFSZ) => return Ok(Some(Ending::Limit(Limit::FileSize))),
            // Each new task starts with a stop, and there is no shell to continue any other.
            (_, libc::SIGSTOP | libc::SIGTSTP | libc::SIGTTIN | libc::SIGTTOU) => {}
            (_, other) => signal = other,
        }
        ptrace::resume(task, signal).map(|()| None)
    }

    fn on_call<'a>(
        &self,
        run: &mut impl Supervisor<'a>,
        call: &Call,
    ) -> io::Result<Option<Ending>> {
        let (tree, capture) = run.watched();
        if let Some(result) = guard::result_for(call, tree, self.job.writable) {
            return ptrace::skip_call(call.task, result).map(|()| None);
        }
        if let Some(fd) = call.terminal_test() {
            return tree
                .listener
                .note_terminal_test(call.task, fd, capture)
                .map(|()| None);
        }
        // Another event may be ready, so only a loop that really blocks is waiting.
        if EPOLLS.contains(&call.number) {
            return Ok(self.ring());
        }
        let Some(wait) = tree.listener.wait_in(call) else {
            return Ok(None);
        };
        tree.claim_prompt(call.task, capture)?;
        if !run.has_nothing_to_read()? {
            return Ok(None);
        }
        let is_due = match wait {
            Wait::Glance => {
                let slept = run.slept_since_input();
                let (tree, capture) = run.watched();
                capture.drain()?;
                tree.listener.note_glance(capture.block.len(), slept)
            }
            Wait::Deadline => true,
            Wait::Patient | Wait::EventLoop(_) => {
                run.tree().all_sleep_but(call.task) || call.is_nonblocking_read()
            }
        };
        if is_due {
            run.answer()
        } else {
            Ok(self.ring())
        }
    }

    fn ring(&self) -> Option<Ending> {
        // A full pipe has been rung already.
        let _ = rustix::io::write(&self.bell, b"!");
        None
    }
}

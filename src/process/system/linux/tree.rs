//! The processes and threads of one run: who they are, what they use, and killing them.

use std::collections::BTreeSet;
use std::io;
use std::os::unix::fs::MetadataExt;
use std::path::Path;
use std::time::Duration;

use super::listen::Listener;
use super::procfs::{self, Fields};
use crate::process::capture::Capture;
use crate::process::job::Job;
use crate::process::system::{Activity, Pid, Usage, kill, wait};

pub struct Tree<'a> {
    job: &'a Job<'a>,
    pub(super) listener: Listener<'a>,
    root: Option<Pid>,
    /// All threads, the first of each process included.
    tasks: BTreeSet<Pid>,
    processes: BTreeSet<Pid>,
    /// Processes that have ended, and that their parents may not have collected.
    ended: Vec<Pid>,
    /// Tasks that their parents have reported, less those that have reported themselves.
    unborn: isize,
    cpu_of_ended: Duration,
    peak_memory: u64,
    doomed: bool,
}

impl<'a> Tree<'a> {
    pub fn new(job: &'a Job<'a>, terminal: Option<&Path>) -> Self {
        let device = terminal
            .and_then(|path| path.metadata().ok())
            .map(|metadata| metadata.rdev());
        Self {
            job,
            listener: Listener::new(job.languages, device),
            root: None,
            tasks: BTreeSet::new(),
            processes: BTreeSet::new(),
            ended: Vec::new(),
            unborn: 0,
            cpu_of_ended: Duration::ZERO,
            peak_memory: 0,
            doomed: false,
        }
    }

    pub fn adopt(&mut self, root: Pid) {
        self.root = Some(root);
        self.tasks.insert(root);
        self.processes.insert(root);
        if self.doomed {
            self.kill();
        }
    }

    pub(super) fn expect_task(&mut self) {
        self.unborn += 1;
    }

    /// Notes a task that the kernel reported, and says whether it is new.
    pub(super) fn meet(&mut self, task: Pid) -> bool {
        let is_new = self.tasks.insert(task);
        if is_new {
            self.unborn -= 1;
            // SAFETY: no memory is involved. Signal 0 only asks whether the task leads its process.
            if unsafe { libc::syscall(libc::SYS_tgkill, task, task, 0) } == 0 {
                self.processes.insert(task);
            }
        }
        is_new
    }

    /// Drops a number that is no longer in use.
    pub(super) fn forget(&mut self, task: Pid) {
        self.tasks.remove(&task);
        self.listener.forget(task);
    }

    /// Whether a task is, or lately was, part of this run.
    pub(super) fn holds(&self, task: Pid) -> bool {
        let has_own_parent = || {
            let parent = Fields::of(task, "status").and_then(|status| status.number("PPid"));
            parent.is_some_and(|parent| self.processes.contains(&(parent as Pid)))
        };
        self.tasks.contains(&task) || has_own_parent()
    }

    /// Collects a task that has ended.
    pub fn reap(&mut self, task: Pid) {
        self.forget(task);
        if self.processes.remove(&task) {
            self.cpu_of_ended += procfs::cpu_time(task).unwrap_or_default();
            self.ended.push(task);
        }
        if self.root == Some(task) {
            self.root = None;
        }
        let peak = wait::reap(task, libc::__WALL).ru_maxrss as u64 * 1024;
        // The figure includes our own memory, which the first process borrowed while it started.
        if peak > self.job.limits.memory_bytes && peak > own_peak_memory() + (16 << 20) {
            self.peak_memory = self.peak_memory.max(peak);
        }
    }

    /// Kills all processes, and from now on each that appears.
    pub fn kill(&mut self) {
        self.doomed = true;
        if let Some(root) = self.root {
            kill(-root);
        }
        if self.job.traced {
            self.processes.iter().copied().for_each(kill);
        }
    }

    pub fn is_doomed(&self) -> bool {
        self.doomed
    }

    pub(super) fn task_count(&mut self) -> usize {
        if self.tasks.len() + self.ended.len() > self.job.limits.processes {
            let mut ended = std::mem::take(&mut self.ended);
            ended.retain(|&process| self.holds(process));
            self.ended = ended;
        }
        self.tasks.len() + self.ended.len()
    }

    pub fn usage(&mut self) -> Usage {
        if self.doomed {
            return Usage {
                cpu: self.cpu_of_ended,
                memory: self.peak_memory,
                tasks: 0,
            };
        }
        self.measure_memory();
        Usage {
            cpu: self.cpu(),
            memory: self.peak_memory,
            tasks: self.task_count(),
        }
    }

    fn cpu(&self) -> Duration {
        self.cpu_of_ended
            + self
                .processes
                .iter()
                .filter_map(|&process| procfs::cpu_time(process))
                .sum()
    }

    fn measure_memory(&mut self) {
        let mut total = 0;
        let mut holders = Vec::new();
        for &process in &self.processes {
            // A first thread that has ended shows no memory, though its process lives on.
            let threads =
                std::iter::once_with(|| procfs::numbers_in(&format!("/proc/{process}/task")))
                    .flatten();
            let measured = [process]
                .into_iter()
                .chain(threads)
                .find_map(|task| Some((task, Fields::of(task, "status")?.memory()?)));
            if let Some((task, (resident, peak))) = measured {
                total += resident;
                holders.push(task);
                self.peak_memory = self.peak_memory.max(peak);
            }
        }
        // Shared pages were counted once for each process; the exact figure is slow to get.
        if total > self.job.limits.memory_bytes {
            let is_first_holder = |&(at, &task): &(usize, &Pid)| {
                !holders[..at].iter().any(|&other| share_memory(task, other))
            };
            let shares = holders
                .iter()
                .enumerate()
                .filter(is_first_holder)
                .filter_map(|(_, &task)| {
                    let share = Fields::of(task, "smaps_rollup").and_then(|all| all.bytes("Pss"));
                    share.or_else(|| Fields::of(task, "status")?.bytes("VmRSS"))
                });
            self.peak_memory = self.peak_memory.max(shares.sum());
        }
    }

    /// Notes that input is being given, and returns the processor time so far.
    pub fn note_input(&mut self) -> Duration {
        let cpu = self.cpu();
        self.listener.note_input(cpu);
        cpu
    }

    pub fn note_typing(&mut self, is_mid_line: bool) {
        self.listener.is_mid_line = is_mid_line;
    }

    /// What the program is doing. It can only be waiting if `may_wait`; `slept` counts from the last input.
    pub fn activity(&mut self, may_wait: bool, is_exhausted: bool, slept: Duration) -> Activity {
        if !self.job.traced {
            self.discover();
        }
        if self.unborn > 0 || self.tasks.is_empty() {
            return Activity::Busy;
        }
        let cpu = self.cpu();
        self.listener
            .activity(&self.tasks, may_wait, is_exhausted, slept, cpu)
    }

    /// Whether nothing but `task` could still write before input comes.
    pub(super) fn all_sleep_but(&mut self, task: Pid) -> bool {
        self.unborn <= 0 && self.listener.all_sleep_but(&self.tasks, task)
    }

    pub fn claim_prompt(&mut self, task: Pid, capture: &mut Capture) -> io::Result<()> {
        self.listener.claim_prompt(task, capture)
    }

    /// Without a tracer, the run is whatever is in its process group.
    fn discover(&mut self) {
        let Some(root) = self.root else { return };
        // SAFETY: no memory is involved.
        self.processes = procfs::numbers_in("/proc")
            .filter(|&process| unsafe { libc::getpgid(process) } == root)
            .collect();
        self.tasks = self
            .processes
            .iter()
            .flat_map(|process| procfs::numbers_in(&format!("/proc/{process}/task")))
            .collect();
    }
}

/// Whether one process runs in the other's memory, as a child does while it starts a program.
fn share_memory(one: Pid, other: Pid) -> bool {
    const KCMP_VM: i32 = 1;
    // SAFETY: no memory is involved.
    unsafe { libc::syscall(libc::SYS_kcmp, one, other, KCMP_VM, 0usize, 0usize) == 0 }
}

fn own_peak_memory() -> u64 {
    Fields::of(std::process::id() as Pid, "status")
        .and_then(|status| status.bytes("VmHWM"))
        .unwrap_or(u64::MAX / 2)
}

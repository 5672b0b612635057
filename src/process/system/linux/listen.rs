//! Decides when a program has said all that it will and waits for input, as a person would see it.

use std::collections::BTreeSet;
use std::io;
use std::time::Duration;

use super::procfs::{self, Fields};
use super::syscall::{Call, Wait};
use crate::process::capture::Capture;
use crate::process::language::Languages;
use crate::process::system::{Activity, Pid};

/// A program that has looked for input this often without writing is polling for it.
const GLANCES_OF_A_WAIT: u32 = 64;
/// So is one that has looked this often, and slept this long since its last input.
const DROWSY_GLANCES: (u32, Duration) = (4, Duration::from_millis(100));
/// How long the timers of an event loop may put input off. They may be the pause before a prompt.
const PATIENCE_WITH_TIMERS: Duration = Duration::from_secs(3);
/// How much processor time other tasks may use while one waits. They may be about to write.
const PATIENCE_WITH_WORK: Duration = Duration::from_millis(300);
/// What is left of either once a program has shown that it never rests.
const LITTLE_PATIENCE: Duration = Duration::from_millis(10);

pub struct Listener<'a> {
    languages: &'a Languages,
    terminal: Option<u64>,
    /// The latest descriptors that were tested for being a terminal, and by which task.
    terminal_tests: (Pid, Vec<u8>),
    /// How many glances there were in a row, and how long the block was then.
    glances: (u32, usize),
    cpu_at_input: Duration,
    /// The processor time at which a task was first seen waiting beside busy ones.
    cpu_at_wait: Option<Duration>,
    is_restless: bool,
    /// A person who is in the middle of a line waits for nothing before the next key.
    pub is_mid_line: bool,
    /// Threads that belong to the runtime.
    helpers: BTreeSet<Pid>,
}

impl<'a> Listener<'a> {
    pub fn new(languages: &'a Languages, terminal: Option<u64>) -> Self {
        Self {
            languages,
            terminal,
            terminal_tests: (0, Vec::new()),
            glances: (0, 0),
            cpu_at_input: Duration::ZERO,
            cpu_at_wait: None,
            is_restless: false,
            is_mid_line: false,
            helpers: BTreeSet::new(),
        }
    }

    pub fn wait_in(&self, call: &Call) -> Option<Wait> {
        call.wait_for(self.terminal?)
    }

    pub fn note_input(&mut self, cpu: Duration) {
        (self.glances, self.cpu_at_input, self.cpu_at_wait) = ((0, 0), cpu, None);
    }

    /// Counts a glance at empty input, and says whether they add up to a wait.
    pub fn note_glance(&mut self, block_length: usize, slept: Duration) -> bool {
        let earlier = if self.glances.1 == block_length {
            self.glances.0
        } else {
            0
        };
        self.glances = (earlier + 1, block_length);
        self.glances.0 >= GLANCES_OF_A_WAIT
            || self.glances.0 >= DROWSY_GLANCES.0 && (self.is_mid_line || slept >= DROWSY_GLANCES.1)
    }

    pub fn note_terminal_test(
        &mut self,
        task: Pid,
        fd: u8,
        capture: &mut Capture,
    ) -> io::Result<()> {
        let (tester, tests) = &mut self.terminal_tests;
        if std::mem::replace(tester, task) != task {
            tests.clear();
        }
        tests.drain(..tests.len().saturating_sub(15));
        tests.push(fd);
        capture.mark_prompt_start()
    }

    /// Makes output of what the runtime of `task`, which now reads, sent to standard error as a prompt.
    ///
    /// Nothing in the text tells a prompt from debugging output. But a runtime only sends one there after
    /// testing that it is on a terminal, and none of the program's code runs between that and the read.
    pub fn claim_prompt(&mut self, task: Pid, capture: &mut Capture) -> io::Result<()> {
        if self.terminal_tests.0 != task {
            return Ok(());
        }
        let tests = std::mem::take(&mut self.terminal_tests).1;
        if capture.may_have_prompt()?
            && let Some(language) =
                procfs::executable_name(task).and_then(|name| self.languages.of_runtime(&name))
            && !language.prompt_after.is_empty()
            && tests.ends_with(&language.prompt_after)
        {
            capture.take_prompt()?;
        }
        Ok(())
    }

    pub fn forget(&mut self, task: Pid) {
        self.helpers.remove(&task);
    }

    pub fn all_sleep_but(&mut self, tasks: &BTreeSet<Pid>, task: Pid) -> bool {
        let others = || tasks.iter().copied().filter(|&other| other != task);
        self.snapshot(others())
            .is_some_and(|first| self.snapshot(others()) == Some(first))
    }

    pub fn activity(
        &mut self,
        tasks: &BTreeSet<Pid>,
        may_wait: bool,
        is_exhausted: bool,
        slept: Duration,
        cpu: Duration,
    ) -> Activity {
        let Some(before) = self.snapshot(tasks.iter().copied()) else {
            let waiter = (may_wait && !is_exhausted && tasks.len() > 1)
                .then(|| self.waiter_beside_work(tasks, cpu));
            return waiter.flatten().map_or(Activity::Busy, Activity::Waiting);
        };
        let waiter = may_wait.then(|| self.waiter(tasks)).flatten();
        let Some((task, wait)) = waiter.filter(|(_, wait)| *wait != Wait::Glance) else {
            return Activity::Asleep;
        };
        if self.snapshot(tasks.iter().copied()) != Some(before) {
            return Activity::Busy;
        }
        if let Wait::EventLoop(Some(timer)) = wait {
            // An event loop may stay registered for input that the program has closed.
            if is_exhausted || timer.max(slept) <= self.patience(PATIENCE_WITH_TIMERS) {
                return Activity::Listening;
            }
            self.is_restless |= slept > PATIENCE_WITH_TIMERS;
        }
        Activity::Waiting(task)
    }

    fn patience(&self, full: Duration) -> Duration {
        if self.is_mid_line {
            Duration::ZERO
        } else if self.is_restless {
            LITTLE_PATIENCE
        } else {
            full
        }
    }

    fn waiter(&self, tasks: &BTreeSet<Pid>) -> Option<(Pid, Wait)> {
        tasks
            .iter()
            .find_map(|&task| Some((task, self.wait_in(&Call::blocking(task)?)?)))
    }

    /// A task that has waited for long enough while others keep working.
    fn waiter_beside_work(&mut self, tasks: &BTreeSet<Pid>, cpu: Duration) -> Option<Pid> {
        let patience = self.patience(PATIENCE_WITH_WORK);
        if cpu < self.cpu_at_input + patience {
            return None;
        }
        let waiter = self.waiter(tasks);
        let Some((task, _)) =
            waiter.filter(|&(task, _)| self.snapshot([task].into_iter()).is_some())
        else {
            self.cpu_at_wait = None;
            return None;
        };
        let is_due = cpu >= *self.cpu_at_wait.get_or_insert(cpu) + patience;
        self.is_restless |= is_due;
        is_due.then_some(task)
    }

    /// How often each task has gone to sleep, if all are asleep. Tasks are read one by one, but two equal
    /// snapshots prove a moment between them at which all slept.
    fn snapshot(&mut self, tasks: impl Iterator<Item = Pid>) -> Option<Vec<u64>> {
        let mut counts = Vec::new();
        for task in tasks {
            if self.helpers.contains(&task) {
                continue;
            }
            let status = Fields::of(task, "status")?;
            let name = status.text("Name")?;
            if self
                .languages
                .iter()
                .flat_map(|row| &row.helper_threads)
                .any(|helper| name.starts_with(helper))
            {
                self.helpers.insert(task);
                continue;
            }
            match status.text("State")?.chars().next()? {
                'S' | 'T' => {}
                // A traced zombie is about to wake its parent, unless other threads keep its process alive.
                'Z' if status.number("TracerPid")? == 0 => {}
                'Z' if status.number("Tgid")? == task as u64 && status.number("Threads")? > 1 => {}
                _ => return None,
            }
            counts.push(status.number("voluntary_ctxt_switches")?);
        }
        Some(counts)
    }
}

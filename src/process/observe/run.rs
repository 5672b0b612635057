//! The state of one run, shared by the thread that follows it and the one that keeps time.

use std::io;
use std::time::{Duration, Instant};

use super::budget::Budget;
use super::dialogue::Dialogue;
use super::input_file::InputFile;
use super::silence::Silence;
use crate::process::capture::Capture;
use crate::process::job::Job;
use crate::process::observed::{Ending, Limit, Observed, Timeout};
use crate::process::script::Cancel;
use crate::process::system::platform::Tree;
use crate::process::system::{Activity, Supervisor, interrupt};

/// The longest time between two looks at a run.
const TICK: Duration = Duration::from_millis(10);
/// When a wait is likely, looks start this close together and then spread out.
const FIRST_LOOK: Duration = Duration::from_micros(100);
/// Too little to be worth measuring the memory that was filled in it.
const NEGLIGIBLE_CPU: Duration = Duration::from_millis(2);

/// How a program gets its input.
pub enum Feed<'a> {
    Dialogue(Box<Dialogue<'a>>),
    File(InputFile),
}

/// When the thread that keeps time is next needed.
pub struct Plan {
    pub pause: Duration,
    /// Whether output should end the pause.
    pub watches_output: bool,
}

pub struct Run<'a> {
    tree: Tree<'a>,
    capture: Capture,
    job: &'a Job<'a>,
    cancel: Option<&'a Cancel>,
    dialogue: Option<Dialogue<'a>>,
    input_file: Option<InputFile>,
    silence: Option<Silence>,
    budget: Budget<'a>,
    /// Why we ended the run, if we did.
    verdict: Option<Ending>,
    next_look: Instant,
    look_interval: Duration,
    /// How long the program had been asleep at the last input.
    asleep_at_input: Duration,
    cpu_at_input: Duration,
    /// It was last seen waiting for input and for a timer at once.
    is_listening: bool,
}

impl<'a> Run<'a> {
    pub(super) fn new(
        job: &'a Job<'a>,
        cancel: Option<&'a Cancel>,
        capture: Capture,
        feed: Feed<'a>,
    ) -> Self {
        let (dialogue, input_file) = match feed {
            Feed::Dialogue(dialogue) => (Some(*dialogue), None),
            Feed::File(file) => (None, Some(file)),
        };
        let has_input = dialogue.as_ref().is_some_and(|it| !it.is_exhausted())
            || input_file.as_ref().is_some_and(|file| file.lines > 0);
        let budget = Budget::new(job, has_input);
        Self {
            tree: Tree::new(
                job,
                dialogue.as_ref().map(|dialogue| dialogue.terminal().path()),
            ),
            capture,
            job,
            cancel,
            silence: (!job.traced && dialogue.is_some())
                .then(|| Silence::new(job.launch.startup, job.language)),
            input_file,
            dialogue,
            budget,
            verdict: None,
            next_look: Instant::now() + TICK,
            look_interval: TICK,
            asleep_at_input: Duration::ZERO,
            cpu_at_input: Duration::ZERO,
            is_listening: false,
        }
    }

    /// Kills the program. The first reason stands.
    fn end(&mut self, ending: Ending) {
        if !self.tree.is_doomed() {
            self.verdict = Some(ending);
            self.tree.kill();
        }
    }

    pub(super) fn abandon(&mut self) {
        self.end(Ending::Internal("the run was abandoned".into()));
    }

    /// Takes output and does what is due.
    pub(super) fn attend(&mut self, wait_is_likely: bool) -> Plan {
        if wait_is_likely {
            self.look_soon();
        }
        self.step(|run| {
            let wrote = run.capture.drain()?;
            if let Some(ending) = run.overflow() {
                return Ok(Some(ending));
            }
            if run.tree.is_doomed() {
                run.next_look = Instant::now() + TICK;
                return Ok(None);
            }
            let is_due = Instant::now() >= run.next_look;
            let activity = if is_due { Some(run.look()?) } else { None };
            match (&mut run.silence, &mut run.dialogue) {
                (Some(silence), Some(dialogue)) if !run.tree.is_doomed() => {
                    let strokes = dialogue.strokes();
                    let ending = silence.attend(
                        dialogue,
                        &mut run.capture,
                        wrote,
                        activity == Some(Activity::Busy),
                    );
                    if dialogue.strokes() > strokes {
                        run.budget.excuse_sleep();
                        if dialogue.is_mid_line() {
                            run.look_soon();
                        }
                    }
                    ending
                }
                _ => Ok(None),
            }
        });
        self.plan()
    }

    pub(super) fn plan(&self) -> Plan {
        // The tracer takes output at each read. Waking for it as well only pays once buffers may fill up.
        let is_traced_dialogue = self.dialogue.is_some() && self.silence.is_none();
        Plan {
            pause: self.next_look.saturating_duration_since(Instant::now()),
            watches_output: !is_traced_dialogue || self.capture.is_plentiful(),
        }
    }

    fn look_soon(&mut self) {
        self.look_interval = FIRST_LOOK;
        self.next_look = self.next_look.min(Instant::now() + FIRST_LOOK);
    }

    fn look(&mut self) -> io::Result<Activity> {
        self.look_interval = (self.look_interval * 3 / 2).min(TICK);
        self.next_look = Instant::now() + self.look_interval;
        let is_overdue = self.job.deadline.is_some_and(|end| Instant::now() >= end);
        if is_overdue || interrupt::is_pending() || self.cancel.is_some_and(Cancel::is_cancelled) {
            self.end(Ending::Cancelled);
            return Ok(Activity::Busy);
        }
        // In this order: a task that is blocked in a read after the input has run out is in a new read.
        let may_wait = self.job.traced && self.has_nothing_to_read()?;
        let is_exhausted = self.dialogue.as_ref().is_some_and(Dialogue::is_exhausted);
        let activity = self
            .tree
            .activity(may_wait, is_exhausted, self.slept_since_input());
        if let Activity::Waiting(task) = activity {
            self.tree.claim_prompt(task, &mut self.capture)?;
            self.step(Self::answer);
            self.look_soon();
        } else if self.budget.since_check() >= TICK {
            if activity != Activity::Busy {
                self.is_listening = activity == Activity::Listening;
            }
            match self.check_limits(activity != Activity::Busy) {
                Some(Ending::Timeout(Timeout::Wall)) if self.is_listening && is_exhausted => {
                    self.end(Ending::WaitsForInput)
                }
                Some(ending) => self.end(ending),
                None => {}
            }
        }
        Ok(activity)
    }

    fn check_limits(&mut self, is_asleep: bool) -> Option<Ending> {
        let usage = self.tree.usage();
        // Without a tracer, the first read shows only afterwards.
        if self.budget.is_starting()
            && (self.dialogue.as_ref().is_some_and(Dialogue::has_read)
                || self.input_file.as_ref().is_some_and(InputFile::was_read))
        {
            self.budget.end_startup(usage.cpu);
        }
        self.budget.check(&usage, is_asleep)
    }

    fn overflow(&self) -> Option<Ending> {
        self.capture
            .overflowed()
            .then_some(Ending::Limit(Limit::Output))
    }

    /// The record, once all processes are gone. `natural` is how the first of them ended.
    pub(super) fn finish(mut self, natural: Ending) -> Observed {
        let drained = self
            .capture
            .drain()
            .err()
            .map(|error| Ending::Internal(error.to_string()));
        let probed = (self.silence.as_ref().zip(self.dialogue.as_ref()))
            .and_then(|(silence, dialogue)| silence.verdict_of_probe(dialogue, &mut self.capture));
        let ending = (drained
            .or(self.verdict.take())
            .or(probed)
            .or(self.overflow()))
        .or_else(|| self.check_limits(false))
        .or_else(|| {
            self.budget
                .folder_is_too_large()
                .then_some(Ending::Limit(Limit::FileSize))
        })
        .unwrap_or(natural);
        let lines = (self.dialogue.as_ref().map(Dialogue::lines_given))
            .or(self.input_file.map(|file| file.lines))
            .unwrap_or(0);
        let (inputs_taken, blocks) = match self.dialogue {
            Some(dialogue) => {
                let blocks = dialogue.finish(self.capture.block);
                (blocks.len() - 1, blocks)
            }
            None => (lines + 1, vec![self.capture.block]),
        };
        Observed {
            blocks,
            lines_taken: inputs_taken.min(lines),
            end_of_input_taken: inputs_taken > lines,
            stderr: self.capture.stderr,
            ending,
        }
    }
}

impl<'a> Supervisor<'a> for Run<'a> {
    fn watched(&mut self) -> (&mut Tree<'a>, &mut Capture) {
        (&mut self.tree, &mut self.capture)
    }

    fn step(&mut self, step: impl FnOnce(&mut Self) -> io::Result<Option<Ending>>) {
        match step(self) {
            Ok(None) => {}
            Ok(Some(ending)) => self.end(ending),
            Err(error) => self.end(Ending::Internal(format!(
                "cannot observe the program: {error}"
            ))),
        }
    }

    fn has_nothing_to_read(&self) -> io::Result<bool> {
        self.dialogue.as_ref().map_or(Ok(false), |dialogue| {
            Ok(!dialogue.terminal().has_input()?)
        })
    }

    fn slept_since_input(&self) -> Duration {
        self.budget.asleep() - self.asleep_at_input
    }

    fn answer(&mut self) -> io::Result<Option<Ending>> {
        self.capture.drain()?;
        if let Some(dialogue) = &mut self.dialogue
            && dialogue.report_cursor(&self.capture.block)?
        {
            return Ok(None);
        }
        // A limit broken before this read must come first, whenever the timer last happened to fire.
        let cpu = self.tree.note_input();
        let broken = if cpu > self.cpu_at_input + NEGLIGIBLE_CPU {
            self.check_limits(false)
        } else {
            None
        };
        self.cpu_at_input = cpu;
        if let Some(ending) = self.overflow().or(broken) {
            return Ok(Some(ending));
        }
        self.budget.end_startup(cpu);
        (self.asleep_at_input, self.is_listening) = (self.budget.asleep(), false);
        let Some(dialogue) = &mut self.dialogue else {
            return Ok(None);
        };
        let ending = dialogue.answer(&mut self.capture)?;
        self.tree.note_typing(dialogue.is_mid_line());
        Ok(ending)
    }
}

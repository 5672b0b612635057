//! The fallback observation: guesses from expected text and from silence when a program waits.

use std::io;
use std::time::{Duration, Instant};

use super::dialogue::Dialogue;
use crate::process::capture::Capture;
use crate::process::language::Language;
use crate::process::observed::Ending;

const AFTER_EXPECTED_TEXT: Duration = Duration::from_millis(15);
const AFTER_OTHER_TEXT: Duration = Duration::from_millis(250);

pub struct Silence {
    since: Instant,
    /// Extra patience until the program first writes or reads.
    startup: Duration,
    /// Input was typed and has not been seen to be read.
    offered: bool,
    /// An end of input was typed after the script, only to see whether the program reads it.
    probing: bool,
    /// How much output and standard error there was before it could have done so.
    before_probe: (usize, usize),
    prompts_on_stderr: bool,
}

impl Silence {
    pub fn new(startup: Duration, language: Option<&Language>) -> Self {
        Self {
            since: Instant::now(),
            startup,
            offered: false,
            probing: false,
            before_probe: (0, 0),
            prompts_on_stderr: language
                .is_some_and(|row| !row.prompt_after.is_empty() && row.fallback_env.is_empty()),
        }
    }

    /// Types the next input if it seems due. `capture` must just have been drained.
    pub fn attend(
        &mut self,
        dialogue: &mut Dialogue<'_>,
        capture: &mut Capture,
        wrote: bool,
        is_busy: bool,
    ) -> io::Result<Option<Ending>> {
        if wrote {
            self.startup = Duration::ZERO;
        }
        if wrote || is_busy {
            self.since = Instant::now();
        }
        if dialogue.terminal().has_input()? {
            if self.probing {
                self.before_probe = (capture.block.len(), capture.stderr.len());
            } else if dialogue.is_ignored() {
                dialogue.backdate(&mut capture.block);
            }
            return Ok(None);
        }
        if self.probing {
            return Ok(self.verdict_of_probe(dialogue, capture));
        }
        if std::mem::take(&mut self.offered) {
            (self.since, self.startup) = (Instant::now(), Duration::ZERO);
        }
        if dialogue.report_cursor(&capture.block)? {
            self.offered = true;
            return Ok(None);
        }
        if !dialogue.is_mid_input() && !self.has_lasted(dialogue, capture) {
            return Ok(None);
        }
        if self.prompts_on_stderr {
            capture.guess_prompt_start();
            capture.take_prompt()?;
        }
        self.offered = true;
        if dialogue.is_exhausted() {
            (self.probing, self.before_probe) = (true, (capture.block.len(), capture.stderr.len()));
            return dialogue.probe().map(|()| None);
        }
        dialogue.answer(capture)
    }

    /// If the program read the probe, it was waiting, and what it did then never happened.
    pub fn verdict_of_probe(
        &self,
        dialogue: &Dialogue<'_>,
        capture: &mut Capture,
    ) -> Option<Ending> {
        let was_read = self.probing && !dialogue.terminal().has_input().unwrap_or(true);
        was_read.then(|| {
            capture.block.truncate(self.before_probe.0);
            capture.stderr.truncate(self.before_probe.1);
            Ending::WaitsForInput
        })
    }

    fn has_lasted(&self, dialogue: &Dialogue<'_>, capture: &Capture) -> bool {
        let silent = self.since.elapsed();
        silent >= AFTER_OTHER_TEXT + self.startup
            || silent >= AFTER_EXPECTED_TEXT
                && !capture.block.is_empty()
                && !dialogue.is_exhausted()
                && dialogue.looks_expected(&capture.block)
    }
}

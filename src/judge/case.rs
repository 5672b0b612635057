//! A failed run, set beside the correct run that is closest to it.

use super::closest::closest;
use super::outcome::Allowed;
use super::trial::Trial;
use super::visible::{last_lines, on_screen};
use super::{Counterexample, Kind, Transcript, message};
use crate::ir::{Input, Options};
use crate::process::Ending;
use crate::semantics::{Block, Mismatch, Run};
use crate::support::screen;

const STDERR_LINES: usize = 12;

/// How much of one block's text goes into an ordinary trace, in bytes.
const LONGEST_BLOCK: usize = 16 << 10;

pub struct Case<'a> {
    pub trial: &'a Trial<'a>,
    pub options: &'a Options,
    pub kind: Kind,
    /// What the spec allows where the run fails.
    pub block: &'a Block,
    /// What the program showed there.
    pub actual: String,
    /// The text that the block allows and that is most like `actual`.
    pub correct: String,
    /// The input that is due after the block.
    pub next_input: Option<&'a Input>,
    pub transcript: Transcript,
    correct_run: Run,
}

impl<'a> Case<'a> {
    /// `trial` has a flaw.
    pub fn new(trial: &'a Trial<'a>, options: &'a Options) -> Self {
        let (trace, place) = (&*trial.trace, trial.place());
        let mut shown = vec![String::new(); trial.run.blocks.len() - trial.observed.blocks.len()];
        shown.extend(trial.observed.blocks.iter().map(|bytes| on_screen(bytes)));
        let correct = trace.blocks.iter().enumerate().map(|(index, block)| {
            let text = shown.get(index).filter(|_| index <= place);
            // What a program prints as it ends too early is its answer, not a try at optional output.
            let is_premature = index == place
                && index < trace.inputs.len()
                && trial.mismatch() == Some(Mismatch::WrongOutput)
                && !trial.reads_on()
                && block.matches("", options);
            let text = text.filter(|_| !is_premature);
            closest(block, text.map_or("", String::as_str), options)
        });
        let correct_run = Run {
            inputs: trace.inputs.clone(),
            blocks: correct.collect(),
            waiting: false,
        };
        let actual_run = Run {
            inputs: trial.run.inputs.clone(),
            blocks: shown,
            waiting: trial.run.waiting,
        };
        let last_word = message::last_word(trial);
        Self {
            trial,
            options,
            kind: trial.kind().unwrap_or(Kind::Crash),
            block: &trace.blocks[place],
            actual: actual_run.blocks[place].clone(),
            correct: correct_run.blocks[place].clone(),
            next_input: trace.inputs.get(place),
            transcript: Transcript::new(&correct_run, &actual_run, place, &last_word, options),
            correct_run,
        }
    }

    pub fn counterexample(&self) -> Counterexample {
        let Trial {
            trace,
            observed,
            run,
            ..
        } = self.trial;
        let mut actual = notation(run);
        if let (Ending::Timeout(_) | Ending::Limit(_), Some(steps)) =
            (&observed.ending, actual.strip_suffix("stop"))
        {
            actual = format!("{steps}…");
        }
        let inputs = trace.inputs.iter();
        Counterexample {
            inputs: inputs.map(|input| input.line().map(String::from)).collect(),
            allowed: Some(Allowed {
                trace: trace.to_string(),
                departure: message::departure(self),
            }),
            correct: notation(&self.correct_run),
            actual,
            transcript: self.transcript.clone(),
            stderr: last_lines(&observed.stderr, STDERR_LINES),
        }
    }
}

pub fn notation(run: &Run) -> String {
    let cut = |text: &String| {
        let kept = &text[..text.floor_char_boundary(LONGEST_BLOCK)];
        let mark = if kept.len() < text.len() { "…" } else { "" };
        format!("{}{mark}", screen::shown(kept))
    };
    let run = Run {
        inputs: run.inputs.clone(),
        blocks: run.blocks.iter().map(cut).collect(),
        waiting: run.waiting,
    };
    run.to_string()
}

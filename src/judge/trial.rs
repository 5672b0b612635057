//! The verdict on one run.

use std::borrow::Cow;

use super::{Kind, Trouble};
use crate::ir::{Options, Status};
use crate::process::{Ending, Limit, Observed};
use crate::semantics::{Departure, Mismatch, Run, Trace};

/// One run of a program, beside what the spec allows on the same inputs.
#[derive(Clone, Debug)]
pub struct Trial<'t> {
    pub trace: Cow<'t, Trace>,
    pub observed: Observed,
    /// What was observed, as text.
    pub run: Run,
    pub flaw: Option<Flaw>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flaw {
    Departs(Departure),
    /// The way in which it ended is wrong: a crash, a limit or the exit status.
    Ending(Kind),
}

impl<'t> Trial<'t> {
    pub fn new(
        trace: Cow<'t, Trace>,
        observed: Observed,
        options: &Options,
    ) -> Result<Self, Trouble> {
        let run = run_of(&trace, &observed, options);
        let departure = trace.departure(&run, options);
        let ended_with_a_read =
            departure.filter(|departure| run.waiting || departure.block < run.inputs.len());
        let any_status = trace.aborted || options.status == Status::Any;
        let wrong_status = matches!(observed.ending, Ending::Exited(status) if status != 0);
        let flaw = (ended_with_a_read.map(Flaw::Departs))
            .or(breakdown(&observed.ending)?.map(Flaw::Ending))
            .or(departure.map(Flaw::Departs))
            .or((wrong_status && !any_status).then_some(Flaw::Ending(Kind::Crash)));
        if flaw.is_none() && run.waiting {
            let cause = "the program was stopped before it could be judged";
            return Err(Trouble::Environment(cause.into()));
        }
        Ok(Self {
            trace,
            observed,
            run,
            flaw,
        })
    }

    pub fn kind(&self) -> Option<Kind> {
        self.flaw.map(|flaw| match flaw {
            Flaw::Departs(departure) => match departure.mismatch {
                Mismatch::WrongOutput => Kind::OutputMismatch,
                _ => Kind::AlignmentMismatch,
            },
            Flaw::Ending(kind) => kind,
        })
    }

    pub fn mismatch(&self) -> Option<Mismatch> {
        match self.flaw? {
            Flaw::Departs(departure) => Some(departure.mismatch),
            Flaw::Ending(_) => None,
        }
    }

    /// The index of the block in which it fails, or else of its last.
    pub fn place(&self) -> usize {
        match self.flaw {
            Some(Flaw::Departs(departure)) => departure.block,
            _ => self.run.inputs.len(),
        }
    }

    /// Whether the program asked for input after the block at [`Trial::place`].
    pub fn reads_on(&self) -> bool {
        self.run.waiting || self.place() < self.run.inputs.len()
    }
}

fn run_of(trace: &Trace, observed: &Observed, options: &Options) -> Run {
    let untold = if options.interactive {
        0
    } else {
        trace.inputs.len()
    };
    let texts = observed.blocks.iter();
    let blocks: Vec<String> = std::iter::repeat_n(String::new(), untold)
        .chain(texts.map(|bytes| String::from_utf8_lossy(bytes).into_owned()))
        .collect();
    let taken = blocks.len().saturating_sub(1);
    Run {
        inputs: trace.inputs.iter().take(taken).cloned().collect(),
        blocks,
        waiting: matches!(observed.ending, Ending::WaitsForInput | Ending::Stopped),
    }
}

/// The failure that an ending is in itself.
fn breakdown(ending: &Ending) -> Result<Option<Kind>, Trouble> {
    Ok(Some(match ending {
        Ending::Exited(_) | Ending::WaitsForInput | Ending::Stopped => return Ok(None),
        Ending::Signalled(_) | Ending::Exception(_) => Kind::Crash,
        Ending::Timeout(_) => Kind::Timeout,
        Ending::Limit(Limit::Output) => Kind::OutputLimit,
        Ending::Limit(Limit::Memory) => Kind::MemoryLimit,
        Ending::Limit(Limit::Processes | Limit::FileSize) => Kind::ResourceLimit,
        Ending::Cancelled => return Err(Trouble::Environment("the test was interrupted".into())),
        Ending::Internal(cause) => {
            return Err(Trouble::Environment(format!(
                "cannot run the program: {cause}"
            )));
        }
    }))
}

//! A stored suite: one JSON object a line, with the inputs and the generalized trace of a run.

use serde::Deserialize;
use serde_json::Value;

use crate::ir::{Input, Spec};
use crate::judge::abridged;
use crate::semantics::{Fault, Misfit, Trace, TraceError};

/// The size of the largest file, in bytes.
pub const MAX_BYTES: usize = 64 << 20;

const LONGEST_TRACE: usize = 200;

#[derive(Deserialize)]
#[serde(expecting = "an object with `inputs`")]
struct Entry {
    inputs: Vec<Option<String>>,
    /// A file that is written by hand may leave it out.
    trace: Option<String>,
}

/// Why a stored suite cannot be used. Lines count from 1.
#[derive(Debug, thiserror::Error)]
pub enum SuiteError {
    #[error("it holds no run")]
    Empty,
    #[error("line {line} is not a run as `traces --format json` writes it: {cause}")]
    Malformed { line: usize, cause: String },
    #[error("line {line} no longer fits the spec: {misfit}")]
    Misfit { line: usize, misfit: Misfit },
    #[error("line {line} no longer fits the spec\n  stored: {stored}\n     now: {now}")]
    Changed {
        line: usize,
        stored: String,
        now: String,
    },
    /// The spec itself cannot go on after these inputs.
    #[error("{0}")]
    Fault(Fault, Vec<Input>),
}

impl SuiteError {
    /// The message without the inputs and outputs that it quotes.
    pub fn in_brief(&self) -> String {
        match self {
            Self::Empty => self.to_string(),
            Self::Malformed { line, .. } => format!("line {line} is not a run"),
            Self::Misfit { line, .. } | Self::Changed { line, .. } => {
                format!("line {line} no longer fits the spec")
            }
            Self::Fault(..) => "the spec is at fault".to_string(),
        }
    }
}

pub fn text(suite: &[Trace]) -> String {
    suite.iter().map(line).collect()
}

/// One run, with its line break.
pub fn line(trace: &Trace) -> String {
    let inputs = trace.inputs.iter();
    let inputs: Vec<_> = inputs
        .map(|input| Value::from(input.line()).to_string())
        .collect();
    let (inputs, trace) = (inputs.join(", "), Value::from(trace.to_string()));
    format!("{{\"inputs\": [{inputs}], \"trace\": {trace}}}\n")
}

/// The runs of a file, each checked against the spec. There is at least one.
pub fn read(text: &str, spec: &Spec) -> Result<Vec<Trace>, SuiteError> {
    let lines = text.lines().zip(1..);
    let runs = lines
        .filter(|(text, _)| !text.trim().is_empty())
        .map(|(text, line)| run(text, line, spec))
        .collect::<Result<Vec<_>, _>>()?;
    if runs.is_empty() {
        return Err(SuiteError::Empty);
    }
    Ok(runs)
}

fn run(text: &str, line: usize, spec: &Spec) -> Result<Trace, SuiteError> {
    let entry: Entry = serde_json::from_str(text).map_err(|error| {
        let cause = error.to_string().replace(" at line 1 column", " at column");
        SuiteError::Malformed { line, cause }
    })?;
    let inputs = entry.inputs.into_iter();
    let inputs: Vec<_> = inputs
        .map(|line| line.map_or(Input::End, Input::Line))
        .collect();
    let trace = Trace::of(spec, &inputs).map_err(|error| match error {
        TraceError::Fault(fault, inputs) => SuiteError::Fault(fault, inputs),
        TraceError::Misfit(misfit) => SuiteError::Misfit { line, misfit },
    })?;
    match entry.trace.map(|stored| (stored, trace.to_string())) {
        Some((stored, now)) if stored != now => Err(SuiteError::Changed {
            line,
            stored: abridged(&stored, LONGEST_TRACE),
            now: abridged(&now, LONGEST_TRACE),
        }),
        _ => Ok(trace),
    }
}

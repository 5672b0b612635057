//! Makes the runs of one program, several at a time.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::num::NonZeroUsize;
use std::ops::ControlFlow;
use std::panic::{self, AssertUnwindSafe};
use std::sync::{Mutex, mpsc};
use std::thread;

use super::Trouble;
use super::trial::Trial;
use crate::ir::{Input, Options};
use crate::process::{Blind, Cancel, Observed, Program, Reply, Script, Source, Typist};
use crate::semantics::Trace;

/// How many runs each job may be ahead of the oldest unfinished one, which bounds the memory
/// that waiting results take.
const LEAD: usize = 4;

pub struct Runner<'a> {
    pub program: &'a Program,
    pub source: &'a Source,
    pub options: &'a Options,
    pub jobs: NonZeroUsize,
}

impl Runner<'_> {
    /// Gives `take` the runs in the order of `traces`, until it has had enough.
    pub fn in_order<'t>(
        &self,
        traces: &[&'t Trace],
        mut take: impl FnMut(Trial<'t>) -> ControlFlow<()>,
    ) -> Result<(), Trouble> {
        let jobs = self.jobs.get().min(traces.len());
        if jobs > 1 {
            return self.in_parallel(traces, jobs, take);
        }
        for trace in traces {
            if take(self.trial(Cow::Borrowed(trace), None)?).is_break() {
                break;
            }
        }
        Ok(())
    }

    fn in_parallel<'t>(
        &self,
        traces: &[&'t Trace],
        jobs: usize,
        mut take: impl FnMut(Trial<'t>) -> ControlFlow<()>,
    ) -> Result<(), Trouble> {
        let (order, orders) = mpsc::channel::<usize>();
        let (report, reports) = mpsc::channel();
        let (orders, cancel) = (&Mutex::new(orders), &Cancel::default());
        let next_order = || orders.lock().ok()?.recv().ok();
        let work = || {
            while let Some(index) = next_order().filter(|_| !cancel.is_cancelled()) {
                let run = || self.trial(Cow::Borrowed(traces[index]), Some(cancel));
                // A panic is handed on, or else its result would be waited for for ever.
                let _ = report.send((index, panic::catch_unwind(AssertUnwindSafe(run))));
            }
        };
        thread::scope(|scope| {
            let mut collect = move || {
                for _ in 0..jobs {
                    let worker = thread::Builder::new().spawn_scoped(scope, work);
                    worker.map_err(|error| {
                        Trouble::Environment(format!("cannot start a thread: {error}"))
                    })?;
                }
                let mut unordered = 0..traces.len();
                let mut finished = BTreeMap::new();
                for index in 0..traces.len() {
                    let count = if index == 0 { jobs * LEAD } else { 1 };
                    for next in unordered.by_ref().take(count) {
                        let _ = order.send(next);
                    }
                    let result = loop {
                        match finished.remove(&index) {
                            Some(result) => break result,
                            None => finished.extend(reports.recv()),
                        }
                    };
                    let trial = result.unwrap_or_else(|cause| panic::resume_unwind(cause))?;
                    if take(trial).is_break() {
                        break;
                    }
                }
                Ok(())
            };
            let result = collect();
            cancel.cancel();
            result
        })
    }

    /// One run, which is stopped at its first read after wrong output.
    pub fn trial<'t>(
        &self,
        trace: Cow<'t, Trace>,
        cancel: Option<&Cancel>,
    ) -> Result<Trial<'t>, Trouble> {
        let mut examiner = Examiner {
            trace: &trace,
            options: self.options,
            replies: 0,
        };
        let lines;
        let script = if self.options.interactive {
            Script::typed(&mut examiner)
        } else {
            lines = lines_of(&trace.inputs);
            Script::piped(&lines)
        };
        let observed = self.program.run(Script { cancel, ..script });
        Trial::new(trace, observed, self.options)
    }

    /// One run that is not stopped at wrong output.
    pub fn to_the_end<'t>(&self, trace: &'t Trace) -> Result<Trial<'t>, Trouble> {
        let end_of_input = trace.inputs.last() == Some(&Input::End);
        let observed = self.unchecked(&lines_of(&trace.inputs), end_of_input);
        Trial::new(Cow::Borrowed(trace), observed, self.options)
    }

    /// One run that gets these lines whatever it writes.
    pub fn unchecked(&self, lines: &[String], end_of_input: bool) -> Observed {
        let mut typist = Blind {
            lines,
            end_of_input,
        };
        self.program.run(if self.options.interactive {
            Script::typed(&mut typist)
        } else {
            Script::piped(lines)
        })
    }
}

/// Steps through a trace beside the program, and gives the next input only after right output.
struct Examiner<'a> {
    trace: &'a Trace,
    options: &'a Options,
    replies: usize,
}

impl Typist for Examiner<'_> {
    fn has_input(&self) -> bool {
        self.replies < self.trace.inputs.len()
    }

    fn expects(&self, output: &[u8]) -> bool {
        let block = self.trace.blocks.get(self.replies);
        block.is_some_and(|block| block.matches(&String::from_utf8_lossy(output), self.options))
    }

    fn reply(&mut self, output: &[u8]) -> Reply {
        if !self.expects(output) {
            return Reply::Stop;
        }
        let line = self.trace.inputs[self.replies].line();
        self.replies += 1;
        line.map_or(Reply::EndOfInput, |line| Reply::Line(line.into()))
    }
}

pub fn lines_of(inputs: &[Input]) -> Vec<String> {
    let lines = inputs.iter().filter_map(Input::line);
    lines.map(str::to_string).collect()
}

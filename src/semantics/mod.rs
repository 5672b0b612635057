//! What a spec means: evaluation, the stepping machine, traces and the matching of output.
//! Pure: knows nothing of randomness or processes.

mod behaviour;
mod covering;
mod evaluate;
mod fault;
mod line;
mod machine;
mod matching;
mod notation;
mod output;
mod probe;
mod run;
mod sample;
#[cfg(test)]
mod tests;
mod trace;

pub use behaviour::{Behaviour, Finish};
pub use covering::{Departure, Mismatch, Rejection, accept};
pub use evaluate::{Evaluator, MAX_STEPS, Memory};
pub use fault::Fault;
pub use line::{Domain, Reading, Side};
pub use machine::{Event, Machine};
pub use matching::{Matcher, clean, strip_escapes};
pub use notation::{show_input, show_line, show_pattern};
pub use output::{Block, Output, Piece};
pub use probe::{Decision, Probe};
pub use run::Run;
pub use trace::{Misfit, Trace, TraceError};

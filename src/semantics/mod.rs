//! What a spec means: evaluation, the stepping machine, traces and the matching of output.
//! Pure: knows nothing of randomness or processes.
#![deny(clippy::wildcard_enum_match_arm)]

mod behaviour;
mod constants;
mod cost;
mod covering;
mod dialogue;
mod evaluate;
mod fault;
mod line;
mod machine;
mod matching;
mod memory;
mod notation;
mod output;
mod probe;
mod run;
mod sample;
#[cfg(test)]
mod tests;
mod trace;

pub use behaviour::{Behaviour, Finish};
pub use constants::Constants;
pub use cost::{MAX_STEPS, apply_within, line_surplus, long_numbers, surplus};
pub use covering::{Departure, Mismatch, Rejection, accept};
pub use dialogue::{Left, Partner};
pub use evaluate::Evaluator;
pub use fault::Fault;
pub use line::{Domain, Reading};
#[cfg(test)]
pub use machine::MAX_WRITES;
pub use machine::Machine;
pub use matching::{Matcher, clean};
pub use memory::{MAX_CALL_DEPTH, Memory};
pub use notation::{show_input, show_line};
pub use output::{Block, Output, Piece};
pub use probe::{Decision, Probe, Side};
pub use run::Run;
pub use trace::{Misfit, Trace, TraceError};

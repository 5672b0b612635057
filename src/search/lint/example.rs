//! `bad-example`

use crate::diagnostic::wording::counted;
use crate::diagnostic::{Code, Diagnostic};
use crate::ir::{Example, Spec};
use crate::search::generate::Failure;
use crate::semantics::{Misfit, Trace, TraceError};

pub fn bad_examples(spec: &Spec) -> Vec<Diagnostic> {
    let mut found = Vec::from_iter(spec.examples.iter().filter_map(|it| fault_of(spec, it)));
    found.sort_by_key(Diagnostic::span);
    found.dedup_by_key(|diagnostic| diagnostic.span());
    found
}

fn fault_of(spec: &Spec, example: &Example) -> Option<Diagnostic> {
    let inputs = Vec::from_iter(example.inputs.iter().map(|(input, _)| input.clone()));
    let failure = match Trace::of(spec, &inputs) {
        Ok(trace) => Failure::impassable(spec, trace)?,
        Err(TraceError::Fault(fault, inputs)) => Failure::from_fault(fault, inputs),
        Err(TraceError::Misfit(misfit)) => return Some(not_a_run(example, &misfit)),
    };
    Some(failure.diagnostic().also(example.span, "on this example"))
}

fn not_a_run(example: &Example, misfit: &Misfit) -> Diagnostic {
    let message = format!("this example is not one whole run: {misfit}");
    let at = |span| Diagnostic::new(Code::BadExample, span, message);
    let place = |index: usize| example.inputs.get(index).map_or(example.span, |it| it.1);
    match misfit {
        Misfit::TooFew { given, read } => at(example.span)
            .label(format!("it gives {}", counted(*given, "line")))
            .also(*read, "this still waits for one")
            .help("list every line that is typed until the program ends, with commas between them"),
        Misfit::TooMany { used } => at(place(*used).to(place(example.inputs.len() - 1)))
            .label("this is never read")
            .help("remove the rest, or make it an `example` of its own"),
        Misfit::Refused { index, place: read, .. } => at(place(*index))
            .label("this line")
            .also(*read, "is not taken here")
            .help("each item is one line; put several values on one line into a string, as in `\"3 4\"`"),
    }
}

//! Why a spec has no suite, in words for its author.

use super::fairness::Rule;
use super::fairness_waiver::FairnessWaiver;
use super::line::inputs;
use super::pool::Pool;
use super::simulate::{Ending, Simulation};
use crate::diagnostic::{Code, Diagnostic, Severity, Span};
use crate::ir::{Input, Spec, Undefined};
use crate::search::solve;
use crate::semantics::{Fault, Trace, show_input};

/// The most inputs, and the most characters of each, that a message lists.
const SHOWN: (usize, usize) = (30, 80);

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Failure {
    /// A term is undefined, or past a limit, after these inputs.
    Fault(Fault, Vec<Input>),
    /// No line is valid for this read after these inputs.
    EmptySet(Span, Vec<Input>),
    /// No valid line was found for this read.
    NoLine(Span),
    /// No run was found that gets out of this loop.
    Endless(Span),
    /// Every run breaks a rule that is never broken, at this place.
    Unfair(Rule, Span),
}

impl Failure {
    pub fn from_fault(fault: Fault, inputs: Vec<Input>) -> Self {
        if fault.cause == Undefined::EmptySet {
            return Self::EmptySet(fault.span, inputs);
        }
        Self::Fault(fault, inputs)
    }

    /// If a write of the run forbids its own text.
    pub fn impassable(spec: &Spec, trace: Trace) -> Option<Self> {
        let (span, cause) = (trace.impassable(&spec.options)?, Undefined::NothingFits);
        Some(Self::Fault(Fault { span, cause }, trace.inputs))
    }

    /// The faults of the spec that runs have met, one for each place, with the simplest run.
    pub(super) fn met(spec: &Spec, pool: &Pool, waiver: &FairnessWaiver) -> Vec<Self> {
        let is_faulty =
            |run: &&Simulation| run.ending != Ending::Complete && waiver.covers_for_bounds(run);
        let mut runs: Vec<_> = pool.runs.iter().filter(is_faulty).collect();
        runs.sort_by_key(|run| run.size);
        let (mut failures, mut seen) = (Vec::new(), Vec::new());
        for run in runs {
            let inputs = inputs(&run.lines);
            let (span, failure) = match &run.ending {
                Ending::Fault(fault) if !fault.cause.is_limit() => {
                    (fault.span, Some(Self::Fault(fault.clone(), inputs)))
                }
                Ending::EmptySet(span) => (*span, Some(Self::EmptySet(*span, inputs))),
                Ending::Stuck(span, site) if !seen.contains(span) => {
                    let proof = solve::prove_stuck(spec, &inputs, *site);
                    (*span, proof.map(|_| Self::EmptySet(*span, inputs)))
                }
                Ending::Complete | Ending::Endless(_) | Ending::Stuck(..) | Ending::Fault(_) => {
                    continue;
                }
            };
            if failures.iter().all(|known: &Self| known.span() != span) {
                failures.extend(failure);
            }
            seen.push(span);
        }
        failures
    }

    /// The likeliest reason that none of the runs can be used.
    pub(super) fn without_runs(spec: &Spec, pool: &Pool) -> Self {
        let reason = |run: &Simulation| match &run.ending {
            Ending::Complete => match run.unfairness() {
                Some(stretch) => Some((1, Self::Unfair(stretch.rule, spec.span_of(stretch.site)))),
                None => {
                    let trace = Trace::of(spec, &inputs(&run.lines)).ok()?;
                    Some((0, Self::impassable(spec, trace)?))
                }
            },
            Ending::Stuck(span, _) | Ending::EmptySet(span) => Some((2, Self::NoLine(*span))),
            Ending::Fault(fault) if fault.cause.is_limit() && run.has_wide_limits => {
                Some((3, Self::Fault(fault.clone(), inputs(&run.lines))))
            }
            Ending::Endless(span) => Some((4, Self::Endless(*span))),
            Ending::Fault(fault) => Some((5, Self::Fault(fault.clone(), inputs(&run.lines)))),
        };
        let reasons = pool
            .runs
            .iter()
            .filter_map(|run| Some((reason(run)?, run.size)));
        let likeliest = reasons.min_by_key(|((rank, _), size)| (*rank, *size));
        likeliest.map_or(Self::Endless(Span::default()), |((_, it), _)| it)
    }

    pub fn span(&self) -> Span {
        match self {
            Self::Fault(Fault { span, .. }, _)
            | Self::EmptySet(span, _)
            | Self::NoLine(span)
            | Self::Endless(span)
            | Self::Unfair(_, span) => *span,
        }
    }

    /// Always an error, since it keeps a command from its job.
    pub fn diagnostic(&self) -> Diagnostic {
        let new = |code, message: &str| Diagnostic {
            severity: Severity::Error,
            ..Diagnostic::new(code, self.span(), message)
        };
        match self {
            Self::Fault(fault, inputs) if fault.cause.is_limit() => new(Code::Limit, &with_inputs("this is too much to compute", inputs))
                .label(fault.to_string())
                .help("keep the numbers smaller, or find a way to the result that needs no long list"),
            Self::Fault(fault, inputs) => new(Code::UndefinedValue, &with_inputs(&fault.to_string(), inputs))
                .label(if fault.cause == Undefined::NothingFits { "no program could pass here" } else { "so this has no value" })
                .help(remedy(&fault.cause)),
            Self::EmptySet(_, inputs) => new(Code::EmptySet, &with_inputs("no line is valid for this `read`", inputs))
                .label("nothing could be typed here")
                .help("widen the set, or narrow the earlier inputs so that some value is always left"),
            Self::NoLine(_) => new(Code::Unreachable, "there is nothing to test with: no valid line was found for this `read`")
                .label("every run that was tried got stuck here")
                .help("if there is such a line, show it in an `example`"),
            Self::Endless(_) => new(Code::Unreachable, "there is nothing to test with: no input was found that ends this loop")
                .label("every run that was tried was still here when it was given up")
                .help("check that the values read can meet the condition for leaving; if they can, show it in an `example`"),
            Self::Unfair(rule, _) => new(Code::Unreachable, "there is nothing to test with: every run would be unfair to a correct program")
                .label(rule.complaint_and_remedy().0)
                .help(rule.complaint_and_remedy().1),
        }
    }
}

#[expect(
    clippy::wildcard_enum_match_arm,
    reason = "the last advice always holds"
)]
fn remedy(cause: &Undefined) -> &'static str {
    match cause {
        Undefined::DivisionByZero => {
            "rule out the zero with the set or a `where`, or say with an `if` what a program does then"
        }
        Undefined::Empty(_) => {
            "make sure that there is a value, or say with `if len(…) == 0` what a program does without one"
        }
        Undefined::OutOfRange { .. } => {
            "indexes count from 0; test the length first, or narrow the set of the input"
        }
        Undefined::NothingFits => {
            "`one of` needs an element, and `without` must not name what the write itself holds"
        }
        _ => {
            "rule out such input with the set or a `where`, or say with an `if` what a program does then"
        }
    }
}

fn with_inputs(message: &str, inputs: &[Input]) -> String {
    if inputs.is_empty() {
        message.to_string()
    } else {
        format!("{message}, {}", after(inputs))
    }
}

/// Such as `after the inputs 3, "a b"`.
pub fn after(inputs: &[Input]) -> String {
    let shown = |input: &Input| {
        let line = input.line().unwrap_or_default();
        match line.char_indices().nth(SHOWN.1) {
            Some((cut, _)) => show_input(&Input::Line(format!("{}…", &line[..cut]))),
            None => show_input(input),
        }
    };
    let listed = Vec::from_iter(inputs.iter().take(SHOWN.0).map(shown)).join(", ");
    match inputs.len() {
        0 => "before any input".to_string(),
        1 => format!("after the input {listed}"),
        count if count > SHOWN.0 => {
            format!("after the inputs {listed} and {} more", count - SHOWN.0)
        }
        _ => format!("after the inputs {listed}"),
    }
}

//! Why a spec has no suite, in words for its author.

use super::explore::Explorer;
use super::licence::Licence;
use super::observe::Rule;
use super::play::{Ending, Played};
use super::pool::Pool;
use super::step::inputs;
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
        match fault.cause {
            Undefined::EmptySet => Self::EmptySet(fault.span, inputs),
            _ => Self::Fault(fault, inputs),
        }
    }

    /// The faults of the spec that runs have met, one for each place, with the simplest run.
    pub(super) fn met(explorer: &Explorer<'_>, licence: &Licence) -> Vec<Self> {
        let spec = explorer.player.drawer.survey.spec;
        let is_faulty =
            |run: &&Played| run.ending != Ending::Complete && licence.covers_for_bounds(run);
        let mut runs: Vec<_> = explorer.pool.runs.iter().filter(is_faulty).collect();
        runs.sort_by_key(|run| run.size);
        let (mut failures, mut seen) = (Vec::new(), Vec::new());
        for run in runs {
            let (span, failure) = match &run.ending {
                Ending::Fault(fault) if !fault.cause.is_limit() => (
                    fault.span,
                    Some(Self::Fault(fault.clone(), inputs(&run.steps))),
                ),
                Ending::EmptySet(span) => (*span, Some(Self::EmptySet(*span, inputs(&run.steps)))),
                Ending::Stuck(span, site) if !seen.contains(span) => {
                    let inputs = inputs(&run.steps);
                    (
                        *span,
                        solve::prove_stuck(spec, &inputs, *site)
                            .map(|_| Self::EmptySet(*span, inputs)),
                    )
                }
                _ => continue,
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
        let reason = |run: &Played| match &run.ending {
            Ending::Complete => match run
                .stretches
                .iter()
                .find(|stretch| stretch.rule.is_strict())
            {
                Some(stretch) => Some((1, Self::Unfair(stretch.rule, spec.span_of(stretch.site)))),
                None => {
                    let trace = Trace::of(spec, &inputs(&run.steps)).ok()?;
                    let fault = Fault {
                        span: trace.impassable(&spec.options)?,
                        cause: Undefined::NothingFits,
                    };
                    Some((0, Self::Fault(fault, trace.inputs)))
                }
            },
            Ending::Stuck(span, _) | Ending::EmptySet(span) => Some((2, Self::NoLine(*span))),
            Ending::Fault(fault) if fault.cause.is_limit() && run.has_wide_limits => {
                Some((3, Self::Fault(fault.clone(), inputs(&run.steps))))
            }
            Ending::Endless(span) => Some((4, Self::Endless(*span))),
            Ending::Fault(fault) => Some((5, Self::Fault(fault.clone(), inputs(&run.steps)))),
        };
        let reasons = pool
            .runs
            .iter()
            .filter_map(|run| reason(run).map(|(rank, failure)| ((rank, run.size), failure)));
        reasons
            .min_by_key(|(order, _)| *order)
            .map_or(Self::Endless(Span::default()), |(_, failure)| failure)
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
                .label(rule.complaint())
                .help(rule.remedy()),
        }
    }
}

impl Rule {
    /// For the two rules that are never broken.
    pub fn complaint(self) -> &'static str {
        match self {
            Self::Rounding => "floating-point numbers may round either way here",
            _ => "this does not fit the integers that programs are expected to use",
        }
    }

    pub fn remedy(self) -> &'static str {
        match self {
            Self::Rounding => "compute with integers, or name the inputs in an `example`",
            _ => "set `option ints = 64` or `option ints = big`, or keep the numbers smaller",
        }
    }
}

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
    let shown = |input: &Input| match input
        .line()
        .and_then(|line| line.char_indices().nth(SHOWN.1))
    {
        Some((cut, _)) => show_input(&Input::Line(format!(
            "{}…",
            &input.line().unwrap_or_default()[..cut]
        ))),
        None => show_input(input),
    };
    let listed = inputs
        .iter()
        .take(SHOWN.0)
        .map(shown)
        .collect::<Vec<_>>()
        .join(", ");
    match inputs.len() {
        0 => "before any input".to_string(),
        1 => format!("after the input {listed}"),
        count if count > SHOWN.0 => {
            format!("after the inputs {listed} and {} more", count - SHOWN.0)
        }
        _ => format!("after the inputs {listed}"),
    }
}

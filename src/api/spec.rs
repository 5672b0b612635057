//! A checked spec, and what can be done with one.

use std::num::NonZeroUsize;
use std::path::Path;
use std::{fmt, thread};

use super::{Diagnostic, Error, Trace, Verdict};
use crate::diagnostic::Source;
use crate::ir::{self, Input};
use crate::judge::{Extent, Judge, Trouble};
use crate::search::generate::{Failure, Settings, Suite};
use crate::search::lint::{self, Depth};
use crate::semantics::{self, Run, TraceError};
use crate::support::stack::with_deep_stack;
use crate::{check as checker, emit, process, support::text_file};

/// A spec without static errors.
pub struct Spec {
    checked: ir::Spec,
    source: Source,
}

/// A language that sample solutions can be written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Language {
    /// One file without dependencies.
    Rust,
    /// A script for Python 3.8 or later.
    Python,
    /// One file of C99.
    C,
    /// The class `Main`, for Java 11 or later.
    Java,
    /// A module that needs only `base`.
    Haskell,
}

/// The errors and warnings that `iospec check` reports for this text.
pub fn check(text: &str) -> Result<Vec<Diagnostic>, Error> {
    deep(|| Ok(analyse(text, Depth::Search)?.2))
}

fn analyse(text: &str, depth: Depth) -> Result<(Option<ir::Spec>, Source, Vec<Diagnostic>), Error> {
    let text = text_file::decode(text.as_bytes())
        .map_err(|damaged| Error::Argument(damaged.to_string()))?;
    let (spec, found) = lint::check(&text, &checker::Settings::default(), depth);
    let source = Source::new("the spec", text);
    let found = found
        .iter()
        .map(|one| Diagnostic::new(one, &source))
        .collect();
    Ok((spec, source, found))
}

fn deep<T: Send>(work: impl FnOnce() -> Result<T, Error> + Send) -> Result<T, Error> {
    with_deep_stack(work)
        .map_err(|error| Error::Environment(format!("cannot start a thread: {error}")))?
}

impl Spec {
    /// Checks the text of an `.ios` file.
    pub fn parse(text: &str) -> Result<Self, Error> {
        deep(|| match analyse(text, Depth::Examples)? {
            (Some(checked), source, _) => Ok(Self { checked, source }),
            (None, _, found) => Err(Error::Spec(
                found.into_iter().filter(|one| one.is_error).collect(),
            )),
        })
    }

    /// The generalized trace for the input lines of one whole run.
    pub fn trace(&self, lines: &[impl AsRef<str>]) -> Result<Trace, Error> {
        let inputs: Vec<_> = lines
            .iter()
            .map(|line| Input::Line(line.as_ref().to_string()))
            .collect();
        deep(|| self.trace_of(&inputs).map(Trace))
    }

    /// Whether an ordinary trace such as `?2 ?5 ?3 !8 stop` is a correct run.
    pub fn accepts(&self, trace: &str) -> Result<bool, Error> {
        let run: Run = trace.parse().map_err(Error::Argument)?;
        let rejection = deep(|| {
            semantics::accept(&self.checked, &run)
                .map_err(|(fault, inputs)| self.refusal(&Failure::from_fault(fault, inputs)))
        })?;
        Ok(rejection.is_none())
    }

    /// The runs that `iospec test` makes with this seed; its default is 0.
    pub fn suite(&self, seed: u64) -> Result<Vec<Trace>, Error> {
        let suite = deep(|| {
            Suite::generate(&self.checked, &Settings { seed, count: None })
                .map_err(|failure| self.refusal(&failure))
        })?;
        Ok(suite.runs.into_iter().map(Trace).collect())
    }

    /// Builds a source file or a folder of sources, or takes an executable, and tests it on the
    /// inputs of these runs, with the default limits and confinement.
    pub fn test(&self, program: impl AsRef<Path>, runs: &[Trace]) -> Result<Verdict, Error> {
        let program = process::Source::Path(program.as_ref().to_path_buf());
        deep(|| {
            // The runs may be another spec's.
            let suite = runs
                .iter()
                .map(|run| self.trace_of(&run.0.inputs))
                .collect::<Result<Vec<_>, _>>()?;
            let judge = Judge {
                spec: &self.checked,
                source: &self.source,
                suite: &suite,
                settings: &process::Settings::default(),
                jobs: thread::available_parallelism().unwrap_or(NonZeroUsize::MIN),
                extent: Extent::FirstFailure,
            };
            judge
                .test(&program, &|_| {})
                .map(Verdict::new)
                .map_err(|trouble| match trouble {
                    Trouble::Environment(cause) | Trouble::Lacking(cause) => {
                        Error::Environment(cause)
                    }
                    other => Error::Argument(other.to_string()),
                })
        })
    }

    /// The source of a sample solution.
    pub fn solution(&self, language: Language) -> Result<String, Error> {
        let language = match language {
            Language::Rust => emit::Language::Rust,
            Language::Python => emit::Language::Python,
            Language::C => emit::Language::C,
            Language::Java => emit::Language::Java,
            Language::Haskell => emit::Language::Haskell,
        };
        deep(|| {
            emit::solution(&self.checked, language)
                .map_err(|refusal| Error::Argument(refusal.to_string()))
        })
    }

    fn trace_of(&self, inputs: &[Input]) -> Result<semantics::Trace, Error> {
        semantics::Trace::of(&self.checked, inputs).map_err(|error| match error {
            TraceError::Fault(fault, inputs) => self.refusal(&Failure::from_fault(fault, inputs)),
            TraceError::Misfit(misfit) => Error::Argument(misfit.to_string()),
        })
    }

    fn refusal(&self, failure: &Failure) -> Error {
        Error::Spec(vec![Diagnostic::new(&failure.diagnostic(), &self.source)])
    }
}

impl fmt::Debug for Spec {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Spec").field(&self.source.text()).finish()
    }
}

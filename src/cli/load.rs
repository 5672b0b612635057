//! From a path to a checked spec, for every command.

use std::fs::File;
use std::io;
use std::path::Path;

use super::Failure;
use crate::check::Settings;
use crate::diagnostic::{self, Code, Diagnostic, Source, Span};
use crate::generate;
use crate::ir::{Input, Spec};
use crate::lint::{self, Depth};
use crate::semantics::{Fault, Misfit};
use crate::text_file::{self, MAX_BYTES};

/// A spec that is fit for use, and the text that its spans point into.
pub struct Loaded {
    pub spec: Spec,
    pub source: Source,
}

/// A file and all that the checker found in it.
pub struct Checked {
    pub source: Source,
    /// `None` if there is an error.
    pub spec: Option<Spec>,
    pub diagnostics: Vec<Diagnostic>,
}

/// Reads a spec from a file or `-`, and refuses it if it has errors. Warnings are left to `check`.
pub fn load(path: &Path) -> Result<Loaded, Failure> {
    let Checked {
        source,
        spec,
        diagnostics,
    } = read_and_check(path, &Settings::default(), Depth::Examples)?;
    match spec {
        Some(spec) => Ok(Loaded { spec, source }),
        None => Err(refusal(&source, &diagnostics)),
    }
}

impl Loaded {
    /// Gives up because of a fault of the spec that showed only in use.
    pub fn refuse(&self, diagnostic: Diagnostic) -> Failure {
        refusal(&self.source, &[diagnostic])
    }

    /// The same, where the spec cannot go on after these inputs.
    pub fn faulty(&self, fault: Fault, inputs: Vec<Input>) -> Failure {
        self.refuse(generate::Failure::from_fault(fault, inputs).diagnostic())
    }

    /// Says why some inputs are not a run, and at which line of the spec.
    pub fn explain(&self, misfit: &Misfit) -> String {
        match misfit {
            Misfit::TooFew { read: place, .. } | Misfit::Refused { place, .. } => {
                let line = self.source.position(place.start).line;
                format!(
                    "{misfit} (line {line} of {})",
                    diagnostic::printable(self.source.name())
                )
            }
            Misfit::TooMany { .. } => misfit.to_string(),
        }
    }
}

fn refusal(source: &Source, diagnostics: &[Diagnostic]) -> Failure {
    let errors = diagnostics.iter().filter(|found| found.is_error());
    let drawn: Vec<_> = errors
        .map(|error| diagnostic::rich(source, error))
        .collect();
    Failure::Drawn(drawn.join("\n"))
}

/// Fails only if the file cannot be read.
pub fn read_and_check(path: &Path, settings: &Settings, depth: Depth) -> Result<Checked, Failure> {
    let (name, bytes) = if path == "-" {
        let bytes = text_file::read_at_most(io::stdin().lock(), MAX_BYTES);
        ("<stdin>".to_string(), bytes)
    } else {
        let bytes = File::open(path).and_then(|file| text_file::read_at_most(file, MAX_BYTES));
        (path.display().to_string(), bytes)
    };
    let bytes = bytes.map_err(|error| unreadable(path, &error))?;
    let (text, (spec, diagnostics)) = match bytes.as_deref().map(text_file::decode) {
        Some(Ok(text)) => {
            let found = lint::check(&text, settings, depth);
            (text, found)
        }
        Some(Err(damaged)) => {
            let error = damage(&damaged);
            (damaged.text, (None, vec![error]))
        }
        None => (String::new(), (None, vec![too_large()])),
    };
    Ok(Checked {
        source: Source::new(name, text),
        spec,
        diagnostics,
    })
}

pub fn unreadable(path: &Path, error: &io::Error) -> Failure {
    let cause = match error.kind() {
        io::ErrorKind::NotFound => "there is no such file".to_string(),
        io::ErrorKind::IsADirectory => "it is a folder, not a file".to_string(),
        _ => error.to_string(),
    };
    Failure::new(format!("cannot read {}: {cause}", path.display()))
}

fn damage(damaged: &text_file::Damaged) -> Diagnostic {
    let start = damaged.text.find('\u{fffd}').unwrap_or(0);
    let span = Span::new(start, start + '\u{fffd}'.len_utf8());
    Diagnostic::new(Code::Syntax, span, damaged.to_string())
        .label("the first of them")
        .help("type this character again, and save the file as UTF-8")
}

fn too_large() -> Diagnostic {
    let message = format!("the file is larger than {} MiB", MAX_BYTES >> 20);
    Diagnostic::new(Code::Limit, Span::default(), message)
        .label("none of it was checked")
        .help("a spec is usually a page or two; is this the right file?")
}

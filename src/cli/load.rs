//! From a path to a checked spec, for every command.

use std::fs::File;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::Failure;
use crate::check::Settings;
use crate::diagnostic::{self, Code, Diagnostic, Source, Span};
use crate::ir::{Input, Spec};
use crate::search::generate;
use crate::search::lint::{self, Depth};
use crate::semantics::{Fault, Misfit};
use crate::support::text_file::{self, MAX_BYTES};
use crate::support::whole_file;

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
    } = SpecFile::read(path)?.check(&Settings::default(), Depth::Examples);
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

pub fn refusal<'d>(
    source: &Source,
    diagnostics: impl IntoIterator<Item = &'d Diagnostic>,
) -> Failure {
    let errors = diagnostics.into_iter().filter(|found| found.is_error());
    let drawn: Vec<_> = errors
        .map(|error| diagnostic::rich(source, error))
        .collect();
    Failure::Drawn(drawn.join("\n"))
}

/// The text of a file, and what it takes to write it back as it was saved.
pub struct SpecFile {
    pub name: String,
    pub text: String,
    /// Why the text is not all that the file holds.
    pub damage: Option<Diagnostic>,
    /// `None` is standard input.
    path: Option<PathBuf>,
    bytes: Vec<u8>,
}

impl SpecFile {
    pub fn read(path: &Path) -> Result<Self, Failure> {
        let (name, bytes) = if path == "-" {
            let bytes = text_file::read_at_most(io::stdin().lock(), MAX_BYTES);
            ("<stdin>".to_string(), bytes)
        } else {
            let bytes = File::open(path).and_then(|file| text_file::read_at_most(file, MAX_BYTES));
            (path.display().to_string(), bytes)
        };
        let bytes = bytes.map_err(|error| unreadable(path, &error))?;
        let (damage, text) = match bytes.as_deref().map(text_file::decode) {
            Some(Ok(text)) => (None, text),
            Some(Err(damaged)) => (Some(damage(&damaged)), damaged.text),
            None => (Some(lint::too_large()), String::new()),
        };
        Ok(Self {
            name,
            text,
            damage,
            path: (path != "-").then(|| path.into()),
            bytes: bytes.unwrap_or_default(),
        })
    }

    /// Replaces the file if the text differs. What came from standard input goes to standard output.
    pub fn save(&self, text: &str) -> Result<(), Failure> {
        let bytes = text_file::encode_like(&self.bytes, text);
        match &self.path {
            None => io::stdout().write_all(&bytes)?,
            Some(path) if text != self.text => whole_file::write(path, bytes)?,
            Some(_) => {}
        }
        Ok(())
    }

    pub fn check(self, settings: &Settings, depth: Depth) -> Checked {
        let (spec, diagnostics) = match self.damage {
            Some(damage) => (None, vec![damage]),
            None => lint::check(&self.text, settings, depth),
        };
        Checked {
            source: Source::new(self.name, self.text),
            spec,
            diagnostics,
        }
    }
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

/// The path itself, or the specs below it in the order of their names.
pub fn specs_at(path: &Path) -> Vec<Result<PathBuf, Failure>> {
    if path == "-" || !path.is_dir() {
        return vec![Ok(path.to_path_buf())];
    }
    let mut specs: Vec<_> = walkdir::WalkDir::new(path)
        .sort_by_file_name()
        .into_iter()
        // Hidden files are version control, backups, and the `._task.ios` that macOS leaves behind.
        .filter_entry(|entry| {
            entry.depth() == 0 || !entry.file_name().as_encoded_bytes().starts_with(b".")
        })
        .filter_map(|entry| match entry {
            Ok(entry) => is_spec(entry.path()).then(|| Ok(entry.into_path())),
            Err(error) => {
                let place = error.path().unwrap_or(path).to_path_buf();
                Some(Err(unreadable(&place, &error.into())))
            }
        })
        .collect();
    if specs.is_empty() {
        let message = format!("there is no .ios file in {}", path.display());
        specs.push(Err(Failure::new(message)));
    }
    specs
}

fn is_spec(path: &Path) -> bool {
    let extension = path.extension().unwrap_or_default();
    extension.eq_ignore_ascii_case("ios") && path.is_file()
}

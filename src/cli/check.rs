//! `iospec check`

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};

use super::load::{Checked, read_and_check, unreadable};
use super::{Failure, Outcome, Status};
use crate::check::Settings;
use crate::diagnostic::wording::{closest, counted};
use crate::diagnostic::{self, Diagnostic, Source};
use crate::ir::Builtin;
use crate::lint::Depth;

/// Find the mistakes in specs
#[derive(Args)]
#[command(after_help = "Example:\n  iospec check --deny-warnings exercises/")]
pub struct Arguments {
    /// Files, folders to search for .ios files, or - for standard input
    #[arg(value_name = "SPEC", required = true)]
    specs: Vec<PathBuf>,
    /// How to show what is found
    #[arg(long, value_enum, default_value = "rich")]
    format: Format,
    /// Exit with status 1 for warnings too
    #[arg(long)]
    deny_warnings: bool,
    /// Allow only these built-in functions, such as len,sum
    #[arg(long, value_name = "FUNCTIONS", value_parser = builtins)]
    allow: Vec<BTreeSet<Builtin>>,
    /// Allow only the core language, which reads and writes single integers
    #[arg(long)]
    core: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Format {
    /// With the source, labels and advice
    Rich,
    /// One line each
    Short,
    /// One array of objects
    Json,
}

pub fn run(arguments: Arguments) -> Outcome {
    let settings = Settings {
        allow: arguments.allow.into_iter().reduce(|a, b| &a | &b),
        core: arguments.core,
    };
    let mut status = Status::Success;
    let mut files = Vec::new();
    for path in arguments.specs.iter().flat_map(|path| specs_at(path)) {
        match path.and_then(|path| read_and_check(&path, &settings, Depth::Search)) {
            Ok(checked) => files.push(checked),
            Err(failure) => status = failure.report(),
        }
    }

    let found: Vec<_> = files.iter().flat_map(findings).collect();
    let draw = |style: fn(&Source, &Diagnostic) -> String| -> Vec<String> {
        found.iter().map(|(file, one)| style(file, one)).collect()
    };
    super::print(&match arguments.format {
        Format::Rich => draw(diagnostic::rich).join("\n"),
        Format::Short => draw(diagnostic::short).concat(),
        Format::Json => diagnostic::json(found.iter().copied()),
    })?;

    let errors = found.iter().filter(|(_, one)| one.is_error()).count();
    let warnings = found.len() - errors;
    if arguments.format == Format::Rich && !files.is_empty() {
        super::eprint(&summary(files.len(), errors, warnings));
    }
    if errors > 0 || (arguments.deny_warnings && warnings > 0) {
        status = status.max(Status::Finding);
    }
    Ok(status)
}

fn findings(file: &Checked) -> impl Iterator<Item = (&Source, &Diagnostic)> {
    file.diagnostics.iter().map(|found| (&file.source, found))
}

fn summary(files: usize, errors: usize, warnings: usize) -> String {
    let files = counted(files, "spec");
    if errors + warnings == 0 {
        return format!("Checked {files}: no problems.\n");
    }
    let (errors, warnings) = (counted(errors, "error"), counted(warnings, "warning"));
    format!("\nChecked {files}: {errors}, {warnings}.\n")
}

/// The path itself, or the specs below it in the order of their names.
fn specs_at(path: &Path) -> Vec<Result<PathBuf, Failure>> {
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

fn builtins(names: &str) -> Result<BTreeSet<Builtin>, String> {
    let unknown = |name| {
        let known = Builtin::ALL.iter().map(|builtin| builtin.name());
        let hint = closest(name, known).map(|near| format!("; did you mean `{near}`?"));
        let hint = hint.unwrap_or_default();
        format!("there is no built-in function `{name}`{hint}")
    };
    names
        .split(',')
        .map(str::trim)
        .filter(|name| !name.is_empty())
        .map(|name| Builtin::named(name).ok_or_else(|| unknown(name)))
        .collect()
}

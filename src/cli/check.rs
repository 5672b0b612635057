//! `iospec check`

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};

use super::load::{Checked, SpecFile, specs_at};
use super::{Failure, Outcome, Status};
use crate::check::Settings;
use crate::diagnostic::wording::{closest, counted};
use crate::diagnostic::{self, Diagnostic, Source};
use crate::editor;
use crate::ir::Builtin;
use crate::search::lint::Depth;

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
    /// First make the fixes that are surely what was meant
    #[arg(long)]
    fix: bool,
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
        match path.and_then(|path| checked(&path, &settings, arguments.fix)) {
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

fn checked(path: &Path, settings: &Settings, may_fix: bool) -> Result<Checked, Failure> {
    if may_fix && path == "-" {
        return Err(Failure::new(
            "`--fix` changes files, so it cannot take standard input",
        ));
    }
    let mut file = SpecFile::read(path)?;
    if may_fix && file.damage.is_none() {
        let (text, count) = editor::fixed(&file.text, settings);
        file.save(&text)?;
        file.text = text;
        if count > 0 {
            let name = diagnostic::printable(&file.name);
            super::eprint(&format!(
                "Corrected {} in {name}.\n",
                counted(count, "mistake")
            ));
        }
    }
    Ok(file.check(settings, Depth::Search))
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

pub fn builtins(names: &str) -> Result<BTreeSet<Builtin>, String> {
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

//! `iospec fmt`

use std::path::{Path, PathBuf};

use clap::Args;

use super::load::{SpecFile, refusal, specs_at};
use super::{Outcome, Status};
use crate::diagnostic::{Source, printable};
use crate::editor::Analysis;

/// Lay out specs in the one style
#[derive(Args)]
#[command(after_help = "Examples:\n  iospec fmt task.ios\n  iospec fmt --check exercises/")]
pub struct Arguments {
    /// Files, folders to search for .ios files, or - for standard input and output
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// Change nothing, but show what would change and then exit with status 1
    #[arg(long)]
    check: bool,
}

pub fn run(arguments: Arguments) -> Outcome {
    let paths = arguments.files.iter().flat_map(|path| specs_at(path));
    let outcomes = paths.map(|path| format(&path?, arguments.check));
    let statuses = outcomes.map(|outcome| outcome.unwrap_or_else(super::Failure::report));
    Ok(statuses.max().unwrap_or(Status::Success))
}

fn format(path: &Path, is_check: bool) -> Outcome {
    let file = SpecFile::read(path)?;
    let source = Source::new(&file.name, &file.text);
    let analysis = Analysis::new(file.text.as_str().into());
    let formatted = match &file.damage {
        Some(damage) => Err(vec![damage]),
        None => analysis.formatted(),
    };
    let formatted = formatted.map_err(|errors| refusal(&source, errors))?;
    if !is_check {
        file.save(&formatted)?;
    } else if formatted != file.text {
        let mut options = diffy::DiffOptions::new();
        options
            .set_original_filename(file.name.clone())
            .set_modified_filename(file.name.clone());
        let changes = options.create_patch(&file.text, &formatted).to_string();
        let lines: String = changes.lines().map(|line| printable(line) + "\n").collect();
        super::print(&lines)?;
        return Ok(Status::Finding);
    }
    Ok(Status::Success)
}

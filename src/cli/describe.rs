//! `iospec describe`

use std::path::{Path, PathBuf};

use clap::Args;

use super::load::load;
use super::{Outcome, Status};
use crate::authoring::describe::{statement, title_of};

/// Print the task statement for students, in Markdown
#[derive(Args)]
#[command(after_help = "Example:\n  iospec describe task.ios > task.md")]
pub struct Arguments {
    /// The spec, or - for standard input
    spec: PathBuf,
    /// The heading [default: from the name of the file, or of its folder]
    #[arg(long, value_name = "TEXT")]
    title: Option<String>,
}

pub fn run(arguments: Arguments) -> Outcome {
    let loaded = load(&arguments.spec)?;
    let title = arguments
        .title
        .unwrap_or_else(|| default_title(&arguments.spec));
    super::print(
        &statement(&loaded.spec, &title).map_err(|failure| loaded.refuse(failure.diagnostic()))?,
    )?;
    Ok(Status::Success)
}

fn default_title(path: &Path) -> String {
    let names = [path.file_stem(), path.parent().and_then(Path::file_name)]
        .into_iter()
        .flatten();
    let mut names = names.filter_map(|name| name.to_str());
    title_of(
        names
            .find(|name| !["task", "spec", "-"].contains(name))
            .unwrap_or("task"),
    )
}

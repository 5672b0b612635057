//! `iospec gen-task`

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use clap::Args;

use super::check::builtins;
use super::progress::ProgressBar;
use super::{Failure, Outcome, Status};
use crate::authoring::task::{Request, Task, tasks};
use crate::diagnostic::wording::counted;
use crate::emit::{self, Language};
use crate::ir::Builtin;
use crate::{authoring::describe, support::whole_file};

/// Make up exercises
#[derive(Args)]
#[command(
    after_help = "Examples:\n  iospec gen-task --seed 7 --difficulty 2\n  iospec gen-task --seed 7 --difficulty 3 --allow len,sum --count 30 --out tasks"
)]
pub struct Arguments {
    /// Another seed gives other exercises
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// From 1, without a loop, to 5, with a loop in a loop
    #[arg(long, value_name = "1..5", default_value_t = 2, value_parser = clap::value_parser!(u8).range(1..=5))]
    difficulty: u8,
    /// Use only these built-in functions, such as len,sum
    #[arg(long, value_name = "FUNCTIONS", value_parser = builtins)]
    allow: Vec<BTreeSet<Builtin>>,
    /// So many, equally hard and each with its own behaviour
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u16).range(1..=2000))]
    count: u16,
    /// Write each into a folder in here, with its statement and a solution
    #[arg(long, short, value_name = "DIR")]
    out: Option<PathBuf>,
    /// The language of the solutions
    #[arg(
        long,
        value_name = "LANGUAGE",
        default_value = "rust",
        requires = "out"
    )]
    lang: Language,
}

pub fn run(arguments: Arguments) -> Outcome {
    let request = Request {
        seed: arguments.seed,
        level: arguments.difficulty,
        allowed: arguments.allow.into_iter().reduce(|a, b| &a | &b),
        count: arguments.count.into(),
    };
    if request.count > 1 && arguments.out.is_none() {
        return Err(Failure::new(
            "several exercises need a folder; add `--out DIR`",
        ));
    }
    let bar = ProgressBar::counting("Composing", request.count);
    let tasks = tasks(&request, &|| bar.advance());
    drop(bar);
    let Some(first) = tasks.first().filter(|_| tasks.len() == request.count) else {
        return Err(Failure::new(format!(
            "only {} of this difficulty could be found; try another `--seed` or `--difficulty`, or allow more functions",
            counted(tasks.len(), "different exercise")
        )));
    };
    match &arguments.out {
        None => super::print(&first.text)?,
        Some(folder) => write_all(&tasks, arguments.lang, folder)?,
    }
    super::eprint(&format!(
        "{} of {}.\n",
        counted(tasks.len(), "exercise"),
        first.difficulty
    ));
    Ok(Status::Success)
}

fn write_all(tasks: &[Task], language: Language, folder: &Path) -> Result<(), Failure> {
    let (mut files, digits) = (BTreeMap::new(), tasks.len().to_string().len());
    for (task, number) in tasks.iter().zip(1..) {
        let statement = describe::statement(&task.spec, task.title)
            .map_err(|failure| Failure::new(failure.diagnostic().message))?;
        let solution = emit::solution(&task.spec, language).map_err(Failure::new)?;
        let own = folder.join(format!("task-{number:0digits$}"));
        let texts = [
            ("task.ios", task.text.clone()),
            ("task.md", statement),
            (language.file_name(), solution),
        ];
        files.extend(texts.map(|(name, text)| (own.join(name), text)));
    }
    let is_other = |(path, text): &(&PathBuf, &String)| {
        path.exists() && std::fs::read_to_string(path).ok().as_ref() != Some(text)
    };
    if let Some((path, _)) = files.iter().find(is_other) {
        return Err(Failure::new(format!(
            "{} is there already, and differs; choose another folder",
            path.display()
        )));
    }
    for (path, text) in files {
        let parent = path.parent().unwrap_or(folder);
        std::fs::create_dir_all(parent)
            .map_err(|error| Failure::new(format!("cannot make {}: {error}", parent.display())))?;
        whole_file::write(&path, text)?;
    }
    Ok(())
}

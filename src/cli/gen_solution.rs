//! `iospec gen-solution`

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};

use super::load::load;
use super::{Failure, Outcome, Status};
use crate::diagnostic::{Code, Diagnostic};
use crate::emit::{self, Language};

/// Print a sample solution: a program that does what a spec says
#[derive(Args)]
pub struct Arguments {
    /// The spec, or `-` for standard input
    spec: PathBuf,
    /// The language of the solution
    #[arg(long, value_name = "LANGUAGE", default_value = "rust")]
    lang: Lang,
    /// Write the solution to this file instead of standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Lang {
    Rust,
}

pub fn run(arguments: Arguments) -> Outcome {
    let loaded = load(&arguments.spec)?;
    let language = match arguments.lang {
        Lang::Rust => Language::Rust,
    };
    let solution = emit::solution(&loaded.spec, language).map_err(|refusal| {
        let diagnostic = Diagnostic::new(Code::Limit, refusal.span, refusal.reason);
        loaded.refuse(diagnostic.label("a solution would have to compute with this"))
    })?;
    match arguments.output.filter(|path| path.as_os_str() != "-") {
        None => super::print(&solution)?,
        Some(path) if is_same_file(&path, &arguments.spec) => {
            let message = format!(
                "{} is the spec itself; choose another file for `-o`",
                path.display()
            );
            return Err(Failure::new(message));
        }
        Some(path) => write_whole(&path, &solution).map_err(|error| {
            Failure::new(format!("cannot write {}: {}", path.display(), error.kind()))
        })?,
    }
    Ok(Status::Success)
}

fn is_same_file(a: &Path, b: &Path) -> bool {
    matches!((a.canonicalize(), b.canonicalize()), (Ok(a), Ok(b)) if a == b)
}

/// The file holds either what it did before or all of the text, whatever happens meanwhile.
fn write_whole(path: &Path, text: &str) -> io::Result<()> {
    // A link is written through, not replaced.
    let path = path.canonicalize().unwrap_or_else(|_| path.into());
    let existing = path.metadata().ok();
    if existing
        .as_ref()
        .is_some_and(|metadata| !metadata.is_file())
    {
        return std::fs::write(path, text);
    }
    let folder = path
        .parent()
        .filter(|folder| !folder.as_os_str().is_empty());
    let mut draft = tempfile::Builder::new().make_in(folder.unwrap_or(Path::new(".")), |name| {
        std::fs::File::create_new(name)
    })?;
    draft.write_all(text.as_bytes())?;
    if let Some(metadata) = existing {
        draft.as_file().set_permissions(metadata.permissions())?;
    }
    draft.persist(path)?;
    Ok(())
}

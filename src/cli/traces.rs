//! `iospec traces`

use std::path::PathBuf;

use clap::{Args, ValueEnum};

use super::load::{Loaded, load};
use super::{Failure, Outcome, Status};
use crate::diagnostic::wording::counted;
use crate::report::{Covered, suite_file, terminal};
use crate::search::generate::{Settings, Suite};
use crate::search::paths::{self, MAX_PATHS};
use crate::semantics::{Trace, TraceError};

/// Show the runs that programs are tested on
#[derive(Args)]
#[command(
    after_help = "Examples:\n  iospec traces task.ios --count 5\n  iospec traces task.ios --paths --max-reads 6"
)]
pub struct Arguments {
    /// The spec, or - for standard input
    spec: PathBuf,
    /// Show this many distinct runs, if the spec has so many
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=100_000), conflicts_with = "paths")]
    count: Option<u32>,
    /// Show one run for each feasible path instead
    #[arg(long, requires = "max_reads")]
    paths: bool,
    /// The most reads of a path
    #[arg(long, value_name = "N", requires = "paths", value_parser = clap::value_parser!(u16).range(0..=1000))]
    max_reads: Option<u16>,
    /// Generate other inputs
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// How to show the runs
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    /// One generalized trace a line
    Text,
    /// One object a line, as `test --suite` takes them
    Json,
}

pub fn run(arguments: Arguments) -> Outcome {
    let loaded = load(&arguments.spec)?;
    let (runs, remarks) = match arguments.max_reads {
        Some(max_reads) => paths(&loaded, max_reads.into(), arguments.seed),
        None => suite(
            &loaded,
            &Settings {
                seed: arguments.seed,
                count: arguments.count.map(|count| count as usize),
            },
        ),
    }?;
    let lines = runs.iter().map(|trace| match arguments.format {
        Format::Text => format!("{trace}\n"),
        Format::Json => suite_file::line(trace),
    });
    super::print(&lines.collect::<String>())?;
    super::eprint(&(remarks.join(" ") + "\n"));
    Ok(Status::Success)
}

fn suite(loaded: &Loaded, settings: &Settings) -> Result<(Vec<Trace>, Vec<String>), Failure> {
    let suite = Suite::generate(&loaded.spec, settings)
        .map_err(|failure| loaded.refuse(failure.diagnostic()))?;
    let count = counted(suite.runs.len(), "run");
    let is_short = settings
        .count
        .is_some_and(|wanted| suite.runs.len() < wanted);
    let mut remarks = vec![if is_short {
        format!("{count}; no more were found.")
    } else {
        format!("{count}.")
    }];
    remarks.extend(terminal::coverage(&Covered::new(
        &suite.coverage,
        &loaded.source,
    )));
    Ok((suite.runs, remarks))
}

fn paths(
    loaded: &Loaded,
    max_reads: usize,
    seed: u64,
) -> Result<(Vec<Trace>, Vec<String>), Failure> {
    let refuse = |fault, inputs| loaded.faulty(fault, inputs);
    let paths = paths::enumerate(&loaded.spec, max_reads, seed)
        .map_err(|(fault, inputs)| refuse(fault, inputs))?;
    let runs = paths.runs.iter().map(|inputs| {
        Trace::of(&loaded.spec, inputs).map_err(|error| match error {
            TraceError::Fault(fault, inputs) => refuse(fault, inputs),
            TraceError::Misfit(misfit) => Failure::new(format!("internal error: {misfit}")),
        })
    });
    let mut remarks = vec![format!(
        "{} of at most {}.",
        counted(paths.runs.len(), "path"),
        counted(max_reads, "read")
    )];
    if paths.truncated {
        remarks.push(format!("There may be more: the search stops at {MAX_PATHS} paths, at too many beginnings of paths, or when runs cost too much."));
    }
    if paths.undecided > 0 {
        let undecided = counted(paths.undecided, "beginning");
        remarks.push(format!(
            "Undecided: {undecided} of further paths, neither found nor proved infeasible."
        ));
    }
    if paths.beyond_range > 0 {
        remarks.push(format!(
            "Infeasible only while integers fit `option ints`: {}.",
            counted(paths.beyond_range, "beginning")
        ));
    }
    if paths.unfair > 0 {
        remarks.push(format!(
            "Unfair to a program, by overflow or rounding, as nothing fairer was found: {}.",
            counted(paths.unfair, "run")
        ));
    }
    if !paths.truncated && paths.undecided == 0 && paths.beyond_range == 0 {
        remarks.push("No other is feasible.".into());
    }
    Ok((runs.collect::<Result<_, _>>()?, remarks))
}

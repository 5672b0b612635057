//! `iospec traces`

use std::path::PathBuf;

use clap::Args;

use super::load::load;
use super::{Outcome, Status};
use crate::generate::{Settings, Suite};

/// Show the runs that programs are tested on
#[derive(Args)]
#[command(after_help = "Example:\n  iospec traces task.ios --count 5")]
pub struct Arguments {
    /// The spec, or - for standard input
    spec: PathBuf,
    /// Show so many distinct runs
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=100_000))]
    count: Option<u32>,
    /// Choose other runs
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
}

pub fn run(arguments: Arguments) -> Outcome {
    let loaded = load(&arguments.spec)?;
    let settings = Settings {
        seed: arguments.seed,
        count: arguments.count.map(|count| count as usize),
    };
    let suite = Suite::generate(&loaded.spec, &settings)
        .map_err(|failure| loaded.refuse(failure.diagnostic()))?;
    super::print(
        &suite
            .runs
            .iter()
            .map(|trace| format!("{trace}\n"))
            .collect::<String>(),
    )?;
    let coverage = &suite.coverage;
    super::eprint(&format!(
        "{} runs reach {} of {} branches and tell {} of {} mutants apart.\n",
        suite.runs.len(),
        coverage.branches - coverage.unreached.len(),
        coverage.branches,
        coverage.told_apart,
        coverage.mutants
    ));
    Ok(Status::Success)
}

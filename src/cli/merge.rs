//! `iospec merge`

use std::io;
use std::path::PathBuf;

use clap::Args;

use super::{Failure, Outcome, grade};
use crate::course::class::{Store, merge};
use crate::support::whole_file;

/// Join the results of `grade --shard` into those of the whole class
#[derive(Args)]
#[command(after_help = "Example:\n  iospec merge part-1 part-2 part-3 --out results")]
pub struct Arguments {
    /// The folder of each shard
    #[arg(value_name = "DIR", required = true)]
    shards: Vec<PathBuf>,
    /// The folder for the results of the whole class
    #[arg(long, short, value_name = "DIR")]
    out: PathBuf,
    #[command(flatten)]
    marks: grade::Marks,
}

pub fn run(arguments: Arguments) -> Outcome {
    let Arguments { shards, out, marks } = arguments;
    if shards.iter().any(|shard| whole_file::is_same(shard, &out)) {
        let out = out.display();
        return Err(Failure::new(format!(
            "{out} is one of the shards; choose another folder for `--out`"
        )));
    }
    let stores = shards.iter().map(|folder| Store::open(folder));
    let stores = stores.collect::<io::Result<Vec<_>>>()?;
    let merger = merge(&stores, marks.points)?;
    let students = merger.whole.entries.iter().map(|entry| &entry.student);
    let gradebook = marks.gradebook(merger.whole.points, students.collect(), &out)?;
    let target = marks.store(&out)?;
    // Results of a later version are not ours to replace.
    target.grading()?;
    merger.copy_into(&target)?;
    grade::conclude(&target, &merger.whole, gradebook)
}

//! `iospec diff`

use std::path::PathBuf;

use clap::Args;

use super::load::load;
use super::{Failure, Outcome, Status};
use crate::authoring::compare::{Cause, Comparison, Difference, compare};
use crate::diagnostic::wording::counted;
use crate::judge::visible;
use crate::semantics::{show_input, show_line};

/// Search for inputs on which two specs differ
#[derive(Args)]
#[command(after_help = "Example:\n  git show HEAD:task.ios | iospec diff - task.ios")]
pub struct Arguments {
    /// A spec, or - for standard input
    a: PathBuf,
    /// Another
    b: PathBuf,
    /// Try other inputs
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
}

pub fn run(arguments: Arguments) -> Outcome {
    if arguments.a == *"-" && arguments.b == *"-" {
        return Err(Failure::new(
            "only one of the specs can come from standard input",
        ));
    }
    let loaded = [load(&arguments.a)?, load(&arguments.b)?];
    let comparison = compare([&loaded[0].spec, &loaded[1].spec], arguments.seed);
    let (lines, status) = match comparison
        .map_err(|(side, failure)| loaded[side].refuse(failure.diagnostic()))?
    {
        Comparison::Alike(runs) => {
            let runs = counted(runs, "run");
            let searched = format!(
                "No difference was found in {runs}, aimed at the branches and boundaries of both specs. That is not a proof."
            );
            (vec![searched], Status::Success)
        }
        Comparison::Different(difference) => (
            explained(&difference, loaded.each_ref().map(|it| it.source.name())),
            Status::Finding,
        ),
    };
    super::print(
        &lines
            .iter()
            .map(|line| visible(line) + "\n")
            .collect::<String>(),
    )?;
    Ok(status)
}

fn explained(difference: &Difference, names: [&str; 2]) -> Vec<String> {
    let inputs: Vec<_> = difference
        .inputs
        .iter()
        .map(|input| format!("?{}", show_input(input)))
        .collect();
    let mut lines = vec![match inputs.len() {
        0 => "The specs differ without any input.".into(),
        _ => format!("The specs differ on the input {}", inputs.join(" ")),
    }];
    let width = names
        .iter()
        .map(|name| name.chars().count())
        .max()
        .unwrap_or(0)
        + 1;
    for (name, trace) in names.iter().zip(&difference.traces) {
        let trace = trace
            .as_ref()
            .map_or_else(|misfit| format!("not a run: {misfit}"), ToString::to_string);
        lines.push(format!("  {:width$} {trace}", format!("{name}:")));
    }
    lines.extend(match &difference.cause {
        Cause::Inputs => None,
        Cause::Output { side, block, text } => {
            let text = if text.is_empty() {
                "no output".into()
            } else {
                format!(
                    "the output {}",
                    show_line(text.strip_suffix('\n').unwrap_or(text))
                )
            };
            let place = if *block == 0 {
                "at the start".into()
            } else {
                format!("after input line {block}")
            };
            Some(format!("Only {} accepts {text} {place}.", names[*side]))
        }
        Cause::Status { side } => Some(format!(
            "Only {} accepts an exit status other than 0 here.",
            names[*side]
        )),
        Cause::Order { side } => Some(format!(
            "Only {} lets a program read all its input first.",
            names[*side]
        )),
    });
    lines
}

//! Pairs of an input and an answer, for judges that compare output with a file.

use std::collections::BTreeMap;
use std::path::Path;
use std::{fs, io};

use crate::diagnostic::wording::series;
use crate::diagnostic::{Source, Span};
use crate::ir::{Case, Input, Options, Spaces, Status};
use crate::semantics::{Output, Piece, Trace};
use crate::support::whole_file;

/// Writes `01.in`, `01.ans` and so on. Other cases in the folder are neither mixed in nor lost.
pub fn write(suite: &[Trace], options: &Options, folder: &Path) -> io::Result<()> {
    let digits = suite.len().to_string().len();
    let mut files = BTreeMap::new();
    for (trace, number) in suite.iter().zip(1..) {
        let lines = trace.inputs.iter().filter_map(Input::line);
        let input: String = lines.flat_map(|line| [line, "\n"]).collect();
        let mut answer: String = trace
            .blocks
            .iter()
            .map(|block| block.sample(options))
            .collect();
        // It may end in a prompt, and judges' tools refuse a last line without its break.
        if !answer.is_empty() && !answer.ends_with('\n') {
            answer.push('\n');
        }
        files.insert(format!("{number:0digits$}.in"), input);
        files.insert(format!("{number:0digits$}.ans"), answer);
    }
    let refuse = |cause| io::Error::other(format!("cannot write to {}: {cause}", folder.display()));
    let entries = fs::create_dir_all(folder).and_then(|()| fs::read_dir(folder));
    for entry in entries
        .map_err(|error| refuse(error.to_string()))?
        .flatten()
    {
        let name = entry.file_name().to_string_lossy().into_owned();
        let is_case = name.ends_with(".in") || name.ends_with(".ans");
        if is_case && files.get(&name) != fs::read_to_string(entry.path()).ok().as_ref() {
            return Err(refuse(format!(
                "it holds other cases, such as {name}; remove them or choose another folder"
            )));
        }
    }
    (files.iter()).try_for_each(|(name, text)| whole_file::write(&folder.join(name), text))
}

/// Each way in which a program that passes the spec can differ from the answers.
pub fn losses(suite: &[Trace], options: &Options, source: &Source) -> Vec<String> {
    let mut places: BTreeMap<Span, Vec<&str>> = BTreeMap::new();
    let blocks = suite.iter().flat_map(|trace| &trace.blocks);
    for output in blocks.flat_map(|block| &block.0) {
        for freedom in freedoms(output) {
            let known = places.entry(output.span).or_default();
            if !known.contains(&freedom) {
                known.push(freedom);
            }
        }
    }
    let mut losses: Vec<_> = (places.iter())
        .map(|(span, freedoms)| {
            let (name, line) = (source.name(), source.position(span.start).line);
            let freedoms = series(freedoms, "and");
            format!("{name}:{line}: the spec allows more than the answer written: {freedoms}")
        })
        .collect();
    losses.dedup();
    let may_fail = options.status == Status::Any || suite.iter().any(|trace| trace.aborted);
    let general = [
        (
            options.case == Case::Ignore,
            "the spec allows any letter case; the judge must too",
        ),
        (
            options.spaces == Spaces::Collapse,
            "the spec allows any spacing; the judge must too",
        ),
        (
            may_fail,
            "the spec allows an exit status other than 0, which a judge takes for a crash",
        ),
    ];
    let general = general.into_iter().filter(|(holds, _)| *holds);
    losses.extend(general.map(|(_, text)| text.to_string()));
    losses
}

fn freedoms(output: &Output) -> impl Iterator<Item = &'static str> {
    let has = |is_it: fn(&Piece) -> bool| output.alternatives.iter().flatten().any(is_it);
    let has_choice = output
        .alternatives
        .windows(2)
        .any(|pair| pair[0] != pair[1]);
    let is_loose = |piece: &Piece| matches!(piece, Piece::Real(..));
    let optional = if output.is_prompt {
        "an optional prompt"
    } else {
        "optional output"
    };
    let all = [
        (output.optional, optional),
        (!output.optional && has_choice, "other alternatives"),
        (
            !output.optional && has(Piece::is_wildcard),
            "any text for a wildcard",
        ),
        (
            !output.optional && has(is_loose),
            "any numeral close enough to a real",
        ),
    ];
    all.into_iter()
        .filter(|(holds, _)| *holds)
        .map(|(_, text)| text)
}

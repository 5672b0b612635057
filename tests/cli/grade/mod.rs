//! `grade` and `merge`.

mod downloads;
mod gradebook;
mod layouts;
mod page;
mod results;
mod resuming;
mod shards;
mod tarballs;

use serde_json::Value;

use crate::support::{Folder, Run};

/// Grades with the suite of [`crate::support::doubling`], into `out`.
fn grade(folder: &Folder, submissions: &str, flags: &[&str]) -> Run {
    let fixed = ["grade", "task.ios", submissions, "--suite=suite.jsonl"];
    let has_out = flags.iter().any(|flag| flag.starts_with("--out="));
    folder.run(
        &[
            &fixed[..],
            flags,
            if has_out { &[] } else { &["--out=out"] },
        ]
        .concat(),
    )
}

fn entries(folder: &Folder) -> Vec<Value> {
    folder.json("out/results.json")["submissions"]
        .as_array()
        .unwrap()
        .clone()
}

/// `NAME: SCORE`, or the cause in place of a score, and then any notes.
fn marks(folder: &Folder) -> Vec<String> {
    let mark = |entry: Value| {
        let result = match entry["score"].as_f64() {
            Some(score) => score.to_string(),
            None => entry["message"].as_str().unwrap().to_string(),
        };
        let notes = entry["notes"].as_array().unwrap().iter();
        let notes = notes.map(|note| format!(" [{}]", note.as_str().unwrap()));
        format!(
            "{}: {result}{}",
            entry["name"].as_str().unwrap(),
            notes.collect::<Vec<_>>().concat()
        )
    };
    entries(folder).into_iter().map(mark).collect()
}

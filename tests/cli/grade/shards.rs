//! `--shard` and `merge`.

use std::collections::BTreeMap;
use std::path::PathBuf;

use super::grade;
use crate::support::Folder;
use crate::support::doubling::{self, RIGHT, SQUARES};

fn class() -> Folder {
    (0..9).fold(doubling::folder(), |folder, number| {
        folder.with(
            &format!("class/s{number}.sh"),
            [RIGHT, SQUARES, ""][number % 3],
        )
    })
}

fn shard(folder: &Folder, number: usize, flags: &[&str]) {
    let own = [format!("--shard={number}/3"), format!("--out={number}")];
    let run = grade(folder, "class", &[&[&*own[0], &own[1]], flags].concat());
    assert!(run.status < 2, "{run:?}");
}

fn files(folder: &Folder, name: &str) -> BTreeMap<PathBuf, String> {
    let root = folder.path().join(name);
    let paths = walkdir::WalkDir::new(&root)
        .into_iter()
        .flatten()
        .map(|file| file.into_path());
    let read = |path: PathBuf| {
        Some((
            path.strip_prefix(&root).ok()?.into(),
            std::fs::read_to_string(path).ok()?,
        ))
    };
    paths.filter_map(read).collect()
}

#[test]
fn three_shards_merged_equal_one_whole_run() {
    let folder = class();
    (1..=3).for_each(|number| shard(&folder, number, &[]));
    let sizes = ["1", "2", "3"].map(|name| files(&folder, &format!("{name}/feedback")).len());
    assert_eq!(
        sizes,
        [2, 2, 5],
        "a shard must have the same students in every version"
    );
    folder
        .run(&["merge", "3", "1", "2", "--out=merged"])
        .expect_status(1);
    grade(&folder, "class", &["--out=whole"]).expect_status(1);
    assert!(files(&folder, "whole").len() > 20);
    assert_eq!(files(&folder, "merged"), files(&folder, "whole"));
}

#[test]
fn shards_that_do_not_make_a_whole_are_refused() {
    let folder = class();
    let merge =
        |folder: &Folder, shards: &[&str]| folder.run(&[&["merge", "--out=all"], shards].concat());
    (1..=3).for_each(|number| shard(&folder, number, &[]));
    merge(&folder, &["1", "3"]).expect_refusal("shard 2/3 is missing");
    merge(&folder, &["1", "2", "3", "./2"]).expect_refusal("both hold shard 2/3");
    merge(&folder, &["1", "class"]).expect_refusal("cannot read results from class");
    grade(&folder, "class", &["--shard=2/3", "--out=1"])
        .expect_refusal("holds the results of shard 1/3");
    grade(&folder, "class", &["--shard=0/3"]).expect_refusal("K from 1 to N");

    shard(&folder, 3, &["--timeout=9"]);
    merge(&folder, &["1", "2", "3"]).expect_refusal("different limits");
    let folder = folder.with("class/late.sh", RIGHT);
    shard(&folder, 3, &[]);
    merge(&folder, &["1", "2", "3"]).expect_refusal("different students");
    let folder = folder.with("suite.jsonl", r#"{"inputs": ["1"]}"#);
    shard(&folder, 3, &[]);
    merge(&folder, &["1", "2", "3"]).expect_refusal("different suites");
    assert!(!folder.path().join("all").exists());
}

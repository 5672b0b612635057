//! A course's own names, such as `lab_1_7041021_main.py`, which look like those of Canvas.

use std::sync::LazyLock;

use regex::Regex;

use super::{Layout, Reader, Share, grouped, has_repeats};
use crate::course::class::intake::Submission;
use crate::course::class::intake::item::Item;
use crate::course::class::intake::naming::{fixed, is_plain};

static NAME: LazyLock<Regex> = LazyLock::new(|| fixed(r"(?s)^(.+?_[0-9]+_([0-9]+))_(.+)$"));

pub fn read(reader: &Reader, items: &[Item]) -> Share {
    let files = items.iter().filter(|item| !item.is_folder());
    let labelled = files.filter_map(|item| {
        let (_, [name, id, file]) = NAME.captures(&item.name)?.extract();
        Some(((name, id), item, file))
    });
    let labelled: Vec<_> = labelled.collect();
    // Where no two ends are alike, as in `lab_1_2025_ada.py`, they may be the students' names.
    if reader.layout != Layout::Numbered && !has_repeats(labelled.iter().map(|(.., file)| file)) {
        return Share::default();
    }
    let students = grouped(labelled, |(student, ..)| *student);
    Share::of(students.into_iter().map(|((name, id), parts)| {
        let mut submission = Submission::named(name, Some(id));
        for (_, item, file) in parts {
            submission.add(item, is_plain(file).then_some(file));
        }
        submission
    }))
}

//! Moodle: `NAME_ID_assignsubmission_KIND`, as a folder or before the name of a file.

use super::{Share, grouped};
use crate::course::class::intake::Submission;
use crate::course::class::intake::item::Item;
use crate::course::class::intake::naming::{MOODLE_NAME, is_plain};

/// The default group, of those who are in no other, has no number.
pub fn read(items: &[Item]) -> Share {
    let labelled = items.iter().filter_map(|item| {
        let parts = MOODLE_NAME.captures(&item.name)?;
        let [name, id, file] = [1, 2, 3].map(|at| parts.get(at).map(|part| part.as_str()));
        Some(((name?, id), item, file.filter(|file| is_plain(file))))
    });
    let students = grouped(labelled, |(student, ..)| *student);
    Share::of(students.into_iter().map(|((name, id), parts)| {
        let mut submission = Submission::named(name, id);
        for (_, item, file) in parts {
            submission.add(item, file);
        }
        submission
    }))
}

//! A file or a folder for each student, under the student's name.

use super::{Reader, Share, grouped};
use crate::course::class::intake::Submission;
use crate::course::class::intake::item::Item;
use crate::course::class::intake::naming::{is_tar, stem};

/// `ada.pdf` and `ada.tar.gz` go with `ada.py`, but `ada.c` is a submission of its own.
pub fn read(reader: &Reader, items: &[Item]) -> Share {
    let students = grouped(items, |item| match item.is_folder() {
        true => &*item.name,
        false => stem(&item.name),
    });
    let mut all = Vec::new();
    for (name, items) in students {
        let (programs, others): (Vec<&Item>, Vec<&Item>) = items.into_iter().partition(|item| {
            item.name == name || reader.may_hold_program(&item.name) && !is_tar(&item.name)
        });
        let groups = match programs[..] {
            [] | [_] => vec![(name, programs)],
            _ => programs
                .iter()
                .map(|item| (&*item.name, vec![*item]))
                .collect(),
        };
        for (name, own) in groups {
            let mut submission = Submission::named(name, None);
            for item in own.iter().chain(&others) {
                submission.add(item, None);
            }
            all.push(submission);
        }
    }
    Share::of(all)
}

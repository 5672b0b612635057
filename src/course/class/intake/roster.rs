//! Shares out the entries of a download among students, and gives each student a name.

use std::collections::{HashMap, HashSet};
use std::fmt;

use unicode_normalization::UnicodeNormalization;

use super::Submission;
use super::item::Item;
use super::layout::{Layout, Reader};
use crate::course::class::name_order;
use crate::diagnostic::wording::{counted, series};

/// How a download was understood. None of the text is safe to print raw.
#[derive(Default)]
pub struct Reading {
    /// The folders and archives around the submissions that were looked through, as a path.
    pub wrapper: Option<String>,
    /// With the number of students in each.
    layouts: Vec<(Layout, usize)>,
    /// The names of a platform's own files.
    set_aside: Vec<String>,
    pub warnings: Vec<String>,
}

/// Each layout takes what it recognises, and the plain one takes the rest. So an item is either
/// some student's or set aside by name.
pub fn submissions(
    reader: &Reader,
    mut items: Vec<Item>,
) -> Result<(Vec<Submission>, Reading), String> {
    let (mut all, mut reading) = (Vec::new(), Reading::default());
    for layout in reader.layout.candidates() {
        let share = layout.read(reader, &items)?;
        reading.warnings.extend(share.warnings);
        if share.submissions.is_empty() {
            if layout == reader.layout && !items.is_empty() {
                let first = &items[0].name;
                return Err(format!(
                    "nothing in the download is in the {layout} layout; its first name is {first}"
                ));
            }
            continue;
        }
        let owned = share.submissions.iter().flat_map(|one| &one.student.files);
        let taken: HashSet<_> = owned.chain(&share.set_aside).collect();
        items.retain(|item| !taken.contains(&item.name));
        reading.layouts.push((layout, share.submissions.len()));
        reading.set_aside.extend(share.set_aside);
        all.extend(share.submissions);
    }
    make_names_unique(&mut all);
    all.sort_by_cached_key(|one| name_order(&one.student.name));
    Ok((all, reading))
}

/// A sentence on each line, without the warnings.
impl fmt::Display for Reading {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let visible = crate::judge::visible;
        if let Some(wrapper) = &self.wrapper {
            writeln!(
                f,
                "Taking the submissions from inside {}.",
                visible(wrapper)
            )?;
        }
        let found = (self.layouts.iter()).map(|(layout, count)| {
            format!("{} in the {layout} layout", counted(*count, "student"))
        });
        writeln!(f, "Found {}.", series(found, "and"))?;
        if !self.set_aside.is_empty() {
            let names = visible(&series(&self.set_aside, "and"));
            writeln!(f, "Left out as the platform's own: {names}.")?;
        }
        Ok(())
    }
}

/// Namesakes get their number, and failing that a count.
fn make_names_unique(all: &mut [Submission]) {
    let mut bearers: HashMap<String, usize> = HashMap::new();
    for Submission { student, .. } in all.iter_mut() {
        student.name = student.name.trim().nfc().collect();
        *bearers.entry(student.name.clone()).or_default() += 1;
    }
    let mut taken: HashSet<_> = bearers.keys().cloned().collect();
    for Submission { student, .. } in all {
        if bearers[&student.name] == 1 && !student.name.is_empty() {
            continue;
        }
        let details = (student
            .id
            .iter()
            .chain(&student.email)
            .chain(&student.files))
        .cloned();
        let details = details.chain((1_usize..).map(|count| count.to_string()));
        let mut names = details.map(|detail| format!("{} ({detail})", student.name));
        if let Some(name) = names.find(|name| taken.insert(name.clone())) {
            student.name = name.trim_start().to_string();
        }
    }
}

//! Shares out the entries of a download among students, and gives each student a name.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::path::Path;

use unicode_normalization::UnicodeNormalization;

use super::download::{Content, Download, Entry};
use super::naming::{Label, before_resubmission, is_gradescope, stem};
use super::{Layout, Student, Submission, gradescope};
use crate::class::name_order;
use crate::process::Settings;

/// A file or folder at the top of the download, with all that is in it.
struct Item {
    name: String,
    entries: Vec<Entry>,
}

pub fn submissions(
    download: &Download,
    entries: Vec<Entry>,
    layout: Layout,
    settings: &Settings,
) -> Result<Vec<Submission>, String> {
    let mut items: Vec<_> = (entries.chunk_by(|a, b| a.path[0] == b.path[0]))
        .map(|entries| Item {
            name: entries[0].path[0].clone(),
            entries: entries.to_vec(),
        })
        .collect();
    let mut all = Vec::new();
    if layout == Layout::Auto {
        all.extend(from_gradescope(download, &mut items)?);
        all.extend(from_labels(&mut items, settings));
    }
    all.extend(from_plain_names(items, settings));
    make_names_unique(&mut all);
    all.sort_by_cached_key(|one| name_order(&one.student.name));
    Ok(all)
}

impl Item {
    fn is_folder(&self) -> bool {
        let is_in_folder = |entry: &Entry| entry.path.len() > 1;
        self.entries.iter().any(is_in_folder) || matches!(self.entries[0].content, Content::Folder)
    }

    fn label(&self) -> Option<Label<'_>> {
        Label::of(&self.name, self.is_folder())
    }

    /// Its entries with this in place of its own name. A folder that gets none is dissolved.
    fn renamed(&self, name: Option<&str>) -> Vec<Entry> {
        let name = name.or((!self.is_folder()).then_some(&*self.name));
        let renamed = self.entries.iter().map(|entry| {
            let rest = entry.path[1..].iter().cloned();
            let path: Vec<_> = name.map(String::from).into_iter().chain(rest).collect();
            let content = entry.content.clone();
            match (&content, path.is_empty()) {
                (Content::Folder, true) => None,
                (_, true) => Some(entry.clone()),
                (_, false) => Some(Entry { path, content }),
            }
        });
        renamed.flatten().collect()
    }
}

impl Submission {
    fn of(student: Student) -> Self {
        Self {
            student,
            entries: Vec::new(),
            notes: Vec::new(),
        }
    }

    fn named(name: &str) -> Self {
        Self::of(Student {
            name: name.to_string(),
            ..Student::default()
        })
    }

    fn add(&mut self, item: &Item, name: Option<&str>) {
        self.student.files.push(item.name.clone());
        self.entries.extend(item.renamed(name));
    }
}

/// Each member of a group gets a submission, and so a row among the marks.
fn from_gradescope(download: &Download, items: &mut Vec<Item>) -> Result<Vec<Submission>, String> {
    let metadata = items
        .iter()
        .position(|item| item.name == gradescope::METADATA);
    let Some(at) = metadata.filter(|_| items.iter().any(|item| is_gradescope(&item.name))) else {
        return Ok(Vec::new());
    };
    let listed = gradescope::submitters(download, &items.remove(at).entries[0])?;
    let known: HashSet<_> = (listed.iter().filter(|(_, people)| !people.is_empty()))
        .map(|(folder, _)| folder.clone())
        .collect();
    let folders: HashMap<_, _> = (items.extract_if(.., |item| known.contains(&item.name)))
        .map(|item| (item.name.clone(), item))
        .collect();
    let mut all = Vec::new();
    for (folder, people) in listed {
        for student in people {
            let mut submission = Submission::of(student);
            match folders.get(&folder) {
                Some(item) => submission.add(item, None),
                None => (submission.notes).push(format!("the download has no folder {folder}")),
            }
            all.push(submission);
        }
    }
    Ok(all)
}

/// Canvas and Moodle.
fn from_labels(items: &mut Vec<Item>, settings: &Settings) -> Vec<Submission> {
    let labelled: Vec<_> = items
        .extract_if(.., |item| item.label().is_some())
        .collect();
    let mut students: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for (item, label) in labelled
        .iter()
        .filter_map(|item| Some((item, item.label()?)))
    {
        let key = (label.student, label.id);
        students.entry(key).or_default().push((item, label));
    }
    let submission = |((name, id), mut parts): ((&str, &str), Vec<(&Item, Label)>)| {
        let mut submission = Submission::named(name);
        submission.student.id = Some(id.to_string());
        // The latest upload comes first, and keeps its name.
        parts.sort_by_key(|(_, label)| std::cmp::Reverse(label.attachment));
        let mut taken = HashMap::new();
        for (item, label) in parts {
            let (Some(file), Some(_)) = (label.file, label.attachment) else {
                submission.student.late |= label.late;
                submission.add(item, label.file);
                continue;
            };
            let first_name = before_resubmission(file);
            if let Some(later) = taken.get(&first_name) {
                let note = format!("{file} was left out, since {later} was uploaded after it");
                submission.notes.push(note);
                submission.student.files.push(item.name.clone());
                continue;
            }
            submission.student.late |= label.late;
            submission.add(item, Some(&first_name));
            // The number in the name of a data file may well be the student's own.
            let is_data = !settings.is_source(Path::new(file)) && !item.entries[0].is_zip();
            if is_data && first_name != file && stem(file) != file {
                submission.entries.extend(item.renamed(Some(file)));
            }
            taken.insert(first_name, file);
        }
        submission.student.files.sort();
        submission
    };
    students.into_iter().map(submission).collect()
}

/// `ada.pdf` goes with `ada.py`, but `ada.c` is a submission of its own.
fn from_plain_names(items: Vec<Item>, settings: &Settings) -> Vec<Submission> {
    let mut students: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for item in &items {
        let name = if item.is_folder() {
            &item.name
        } else {
            stem(&item.name)
        };
        students.entry(name).or_default().push(item);
    }
    let mut all = Vec::new();
    for (name, items) in students {
        let (programs, others): (Vec<&Item>, Vec<&Item>) = items.into_iter().partition(|item| {
            item.name == name
                || item.entries[0].is_zip()
                || settings.is_source(Path::new(&item.name))
        });
        let groups = match programs[..] {
            [] | [_] => vec![(name, programs)],
            _ => programs
                .iter()
                .map(|item| (&*item.name, vec![*item]))
                .collect(),
        };
        for (name, own) in groups {
            let mut submission = Submission::named(name);
            for item in own.iter().chain(&others) {
                submission.add(item, None);
            }
            all.push(submission);
        }
    }
    all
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

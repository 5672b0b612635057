//! Canvas: all files at the top, each with its student and its number before its name.

mod suffix;

use std::collections::{BTreeMap, BTreeSet};
use std::sync::LazyLock;

use regex::Regex;

use super::code::Code;
use super::{Layout, Reader, Share, grouped, has_repeats};
use crate::course::class::intake::Submission;
use crate::course::class::intake::item::Item;
use crate::course::class::intake::naming::fixed;

/// In the order in which they are tried.
static FORMS: LazyLock<[Regex; 4]> = LazyLock::new(|| {
    let upload = r"(?:(?<attachment>[0-9]+)_(?<file>.+)|(?<page>(?:text|link)\.html))";
    let forms = [
        &format!(r"(?<late>LATE_)?(?<name>anon_(?<id>[0-9A-Za-z]{{5}}))_{upload}"),
        &format!(r"(?<name>[-_0-9a-z]*?)(?<id>[0-9]+)_question_(?<question>[0-9]+)_{upload}"),
        // The name of a group may end in a number.
        r"(?<name>[^0-9]+_[0-9]{1,2})_(?<id>[0-9]{3,})_(?<attachment>[0-9]{3,})_(?<file>.+)",
        &format!(r"(?<name>.+?)(?<late>_LATE|_late)?_(?<id>[0-9]+)_{upload}"),
    ];
    forms.map(|form| fixed(&format!("(?s)^{form}$")))
});

/// What the name of a file says.
struct Label<'n> {
    name: &'n str,
    id: &'n str,
    late: bool,
    /// Of a quiz.
    question: Option<&'n str>,
    /// It counts up with each upload. Text that was typed in has none.
    attachment: Option<u64>,
    file: &'n str,
}

struct Upload<'i> {
    item: &'i Item,
    label: Label<'i>,
}

type Students<'i> = BTreeMap<(&'i str, &'i str), Vec<Upload<'i>>>;

impl<'n> Label<'n> {
    fn of(name: &'n str) -> Option<Self> {
        let parts = FORMS.iter().find_map(|form| form.captures(name))?;
        let part = |name| parts.name(name).map(|part| part.as_str());
        // The name in a quiz has lost all letters that are not ASCII.
        let name = part("name").filter(|name| name.contains(char::is_alphanumeric));
        Some(Self {
            name: name.or(part("id"))?,
            id: part("id")?,
            late: part("late").is_some(),
            question: part("question"),
            attachment: part("attachment").and_then(|number| number.parse().ok()),
            file: part("file").or(part("page"))?,
        })
    }
}

pub fn id_in(name: &str) -> Option<&str> {
    Label::of(name).map(|label| label.id)
}

pub fn read(reader: &Reader, items: &[Item]) -> Share {
    let uploads = (items.iter().filter(|item| !item.is_folder())).filter_map(|item| {
        let label = Label::of(&item.name)?;
        Some(Upload { item, label })
    });
    let students = grouped(uploads, |upload| (upload.label.name, upload.label.id));
    let mut share = Share::default();
    if reader.layout != Layout::Canvas {
        if are_own_names(reader, &students) {
            share.warnings.push(
                "the names look like those of Canvas, but each seems to be another student's; \
                 if they are from Canvas, give `--layout canvas`"
                    .into(),
            );
            return share;
        }
        let mut all = students.iter();
        if let (Some(((name, _), uploads)), None) = (all.next(), all.next())
            && has_several_programs(reader, uploads)
        {
            share.warnings.push(format!(
                "several programs were taken for those of one student, {name}; \
                 if each is another student's, give `--layout plain`"
            ));
        }
    }
    let uploads = students.values().flatten();
    let questions: BTreeSet<_> = uploads.filter_map(|one| one.label.question).collect();
    if questions.len() > 1 {
        share.warnings.push(format!(
            "the download has the files of several questions ({}); remove those of other tasks",
            Vec::from_iter(questions).join(", ")
        ));
    }
    for ((name, id), uploads) in students {
        let mut submission = Submission::named(name, Some(id));
        uploads.iter().for_each(|one| submission.claim(one.item));
        submission.student.late = uploads.iter().any(|one| one.label.late);
        suffix::restore_names(reader, &uploads, &mut submission);
        share.submissions.push(submission);
    }
    share
}

/// Whether a course chose these names, as in `lab_1_7041021_main.py`. That takes both: the
/// programs of several people under one name, and something that Canvas does not do.
fn are_own_names(reader: &Reader, students: &Students) -> bool {
    let has_one_name = grouped(students.keys(), |(name, _)| *name).len() == 1;
    let bearers = grouped(students.keys(), |(_, id)| *id);
    let is_crowd = |((name, id), uploads): &(&(&str, &str), &Vec<Upload>)| {
        let labels = || uploads.iter().map(|upload| &upload.label);
        let is_number_of_task = id.len() <= 2 || id.len() == 4 && id.starts_with("20");
        let is_unlike_canvas = has_repeats(labels().map(|label| (label.question, label.file)))
            || has_repeats(labels().map(|label| label.attachment))
            || bearers[id].len() > 1
            || has_one_name && (is_number_of_task || name.starts_with(char::is_uppercase));
        is_unlike_canvas && has_several_programs(reader, uploads)
    };
    let crowds = students.iter().filter(is_crowd).count();
    crowds > 0 && has_one_name || 2 * crowds > students.len()
}

/// Whether there are two that no other file needs.
fn has_several_programs(reader: &Reader, uploads: &[Upload]) -> bool {
    let names: Vec<_> = (uploads.iter().map(|one| suffix::bare(one.label.file))).collect();
    let codes: Vec<_> = uploads.iter().map(|upload| upload.code(reader)).collect();
    let is_needed = |at: usize| {
        let mut others = (names.iter().zip(&codes)).filter(|(name, _)| **name != names[at]);
        others.any(|(_, code)| code.needs(&names[at]) || code.needs(uploads[at].label.file))
    };
    let programs = (0..uploads.len()).filter(|at| reader.may_hold_program(&names[*at]));
    programs.filter(|at| !is_needed(*at)).nth(1).is_some()
}

impl Upload<'_> {
    fn code(&self, reader: &Reader) -> Code {
        Code::of(reader, self.label.file, &self.item.entries[0])
    }
}

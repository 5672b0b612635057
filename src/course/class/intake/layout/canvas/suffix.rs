//! Canvas adds `-1`, `-2` and at last a UUID to a name that the student has uploaded before,
//! for any assignment. But students number their files too.

use std::cmp::Reverse;
use std::sync::LazyLock;

use regex::Regex;

use super::Upload;
use crate::course::class::intake::Submission;
use crate::course::class::intake::layout::code::Code;
use crate::course::class::intake::layout::{Reader, grouped, superseded};
use crate::course::class::intake::naming::{fixed, has_extension, is_plain, stem};

static SUFFIX: LazyLock<Regex> = LazyLock::new(|| {
    let uuid = "[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}";
    let extension = r"(?:\.[A-Za-z][A-Za-z0-9]*)*(?:\.[^.]*)?";
    fixed(&format!(r"(?s)^(.+?)-([0-9]{{1,2}}|{uuid})({extension})$"))
});

struct File<'u> {
    upload: &'u Upload<'u>,
    /// With one suffix less each, from the name in the download to the bare one.
    names: Vec<String>,
    code: Code,
}

/// The name without any suffix.
pub fn bare(name: &str) -> String {
    shortenings(name).pop().unwrap_or_default()
}

fn shortenings(name: &str) -> Vec<String> {
    let shorter = |name: &String| {
        let (_, [start, _, extension]) = SUFFIX.captures(name)?.extract();
        Some(format!("{start}{extension}"))
    };
    std::iter::successors(Some(name.to_string()), shorter).collect()
}

/// Adds the uploads of one student, under the names that the program needs.
pub fn restore_names(reader: &Reader, uploads: &[Upload], submission: &mut Submission) {
    let has_suffixes = uploads.iter().any(|one| SUFFIX.is_match(one.label.file));
    let file = |upload| File {
        upload,
        names: shortenings(upload.label.file),
        code: match has_suffixes {
            true => upload.code(reader),
            false => Code::default(),
        },
    };
    let mut files: Vec<_> = uploads.iter().map(file).collect();
    files.sort_by_key(|file| Reverse(file.upload.label.attachment));
    for (name, rivals) in grouped(&files, |file| file.likely_name(&files, reader)) {
        let by_question = grouped(rivals, |file| file.upload.label.question);
        for (question, rivals) in &by_question {
            let folder = question.filter(|_| by_question.len() > 1);
            let folder = folder.map(|number| format!("question_{number}"));
            let is_one_file = are_versions(name, rivals, &files);
            let final_name = |file: &&&File| match is_one_file {
                true => name.to_string(),
                false => file.without_uuid().to_string(),
            };
            for (name, versions) in grouped(rivals, final_name) {
                let later = versions[0].upload.label.file;
                versions[0].add_to(submission, reader, folder.as_deref(), &name);
                let earlier = versions[1..].iter().map(|file| file.upload.label.file);
                (submission.notes).extend(earlier.map(|file| superseded(file, later)));
            }
        }
    }
}

/// Whether these, the latest first, are uploads of one file, and not `task-1.py` and `task-2.py`.
fn are_versions(name: &str, rivals: &[&File], all: &[File]) -> bool {
    let [latest, .., earliest] = rivals else {
        return true;
    };
    let is_first_repeat = |file: &&File| {
        let suffix = SUFFIX.captures(&file.names[0]);
        file.names.get(1).is_some_and(|shorter| shorter == name)
            && suffix.is_some_and(|parts| &parts[2] == "1" || parts[2].len() > 2)
    };
    let is_alike = latest.code.resembles(&earliest.code);
    let is_repeated = earliest.names[0] == name && (is_alike || rivals.iter().any(is_first_repeat));
    let has_uuid_on_name = latest.names[0] != name && latest.without_uuid() == name;
    is_repeated
        || has_uuid_on_name
        || latest.is_needed_as(name, all)
        || is_alike && latest.code.declares(name)
}

impl File<'_> {
    fn bare(&self) -> &str {
        &self.names[self.names.len() - 1]
    }

    /// No student types one.
    fn without_uuid(&self) -> &str {
        let has_uuid = |name: &&String| {
            SUFFIX
                .captures(name)
                .is_some_and(|parts| parts[2].len() > 2)
        };
        let name = self.names.iter().find(|name| !has_uuid(name));
        name.map_or(self.bare(), String::as_str)
    }

    fn is_needed_as(&self, name: &str, all: &[Self]) -> bool {
        // What the versions of a file say of its bare name is about themselves.
        let mut others = all.iter().filter(|other| other.bare() != name);
        others.any(|other| !std::ptr::eq(other, self) && other.code.needs(name))
    }

    fn likely_name(&self, all: &[Self], reader: &Reader) -> &str {
        let (bare, suffixed) = (self.bare(), &self.names[..self.names.len() - 1]);
        // As `random.py`, a file would import itself in place of the library.
        let hides_library = has_extension(bare, &["py"]) && self.code.imports(bare);
        match suffixed
            .iter()
            .find(|name| reader.settings.is_main(name) || self.is_needed_as(name, all))
        {
            Some(name) => name,
            None if hides_library => self.without_uuid(),
            None => bare,
        }
    }

    fn add_to(
        &self,
        submission: &mut Submission,
        reader: &Reader,
        folder: Option<&str>,
        name: &str,
    ) {
        let own = &*self.names[0];
        // A program may work out the name of a data file, so that gets both.
        let is_data = !reader.may_hold_program(name) && stem(own) != own;
        for name in [Some(name), Some(own).filter(|own| is_data && *own != name)]
            .into_iter()
            .flatten()
        {
            for mut entry in self.upload.item.renamed(is_plain(name).then_some(name)) {
                entry.path.splice(..0, folder.map(String::from));
                submission.entries.push(entry);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::bare;

    #[test]
    fn suffixes_go_wherever_canvas_puts_them() {
        let uuid = "main-6c0d94e2-17ab-4c35-8e70-b2f1a9d34c58.py";
        let names = [
            "a-1-12.c",
            "hw-1.tar.gz",
            "hw.tar-1.gz",
            "Makefile-2",
            "cs-101.py",
            uuid,
        ];
        let expected = [
            "a.c",
            "hw.tar.gz",
            "hw.tar.gz",
            "Makefile",
            "cs-101.py",
            "main.py",
        ];
        assert_eq!(names.map(bare), expected);
    }
}

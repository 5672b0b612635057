//! A text file for each student.

use std::collections::HashSet;
use std::path::Path;
use std::{fs, io};

use super::{Class, Mark};
use crate::course::class::Grading;
use crate::judge::{is_hidden, visible};
use crate::report::terminal;
use crate::support::whole_file;

/// In bytes, well below what any file system takes.
const LONGEST_NAME: usize = 120;

/// A name for each entry's file that is safe and distinct on Linux, macOS and Windows.
pub fn file_names(grading: &Grading) -> Vec<String> {
    let mut taken = HashSet::new();
    let file_name = |name: &str| {
        let stem = safe_stem(name);
        let numbered = (2..).map(|number: u64| format!("{stem} ({number})"));
        let mut stems = std::iter::once(stem.clone()).chain(numbered);
        let free = stems.find(|stem| taken.insert(stem.to_lowercase()));
        free.unwrap_or_default() + ".txt"
    };
    let names = grading.entries.iter().map(|entry| &*entry.student.name);
    names.map(file_name).collect()
}

fn safe_stem(name: &str) -> String {
    let is_unsafe = |letter: char| is_hidden(letter) || r#"/\:*?"<>|"#.contains(letter);
    let stem = name.replace(is_unsafe, "_");
    let stem = &stem[..stem.floor_char_boundary(LONGEST_NAME)];
    let device = stem.split('.').next().unwrap_or(stem).to_lowercase();
    let device = device.trim_end_matches(|letter: char| letter.is_ascii_digit());
    let is_device = ["con", "prn", "aux", "nul", "com", "lpt"].contains(&device);
    let needs_cover = is_device || stem.is_empty() || stem.starts_with(['.', '-']);
    format!("{}{stem}", if needs_cover { "_" } else { "" })
}

/// Also removes the files of students whom the grading before had, and this one has not.
pub fn write_all(class: &Class, folder: &Path) -> io::Result<()> {
    let made = fs::create_dir_all(folder);
    made.map_err(|error| io::Error::other(format!("cannot make {}: {error}", folder.display())))?;
    whole_file::remove_drafts(folder);
    let current: HashSet<_> = class.feedback_files.iter().collect();
    let before = class.store.grading().ok().flatten();
    for name in before.iter().flat_map(file_names) {
        if !current.contains(&name) {
            let _ = fs::remove_file(folder.join(name));
        }
    }
    class.marks().try_for_each(|mark| {
        let mark = mark?;
        whole_file::write(&folder.join(mark.feedback_file), text(&mark))
    })
}

fn text(mark: &Mark) -> String {
    let name = mark.name();
    let mut text = match &mark.outcome {
        Ok(outcome) => {
            let outcome = outcome.clone().disclosed(mark.grading.feedback);
            let score = mark.percent().unwrap_or_default();
            let report = terminal::plain(&mark.report(&name, &outcome));
            format!("Score: {score}%\n\n{report}")
        }
        Err(cause) => format!("NOT JUDGED {name}: {cause}\n"),
    };
    // The report has those on the program.
    for (index, note) in mark
        .entry
        .notes
        .iter()
        .map(|note| visible(note))
        .enumerate()
    {
        text += &format!("{}Note: {note}\n", if index == 0 { "\n" } else { "" });
    }
    text
}

#[cfg(test)]
mod tests {
    use super::safe_stem;

    #[test]
    fn names_stay_in_the_folder() {
        let names = [
            "Zoë Li", "../a/b", "CON", "com1.x", "-rf", "a\nb:", "Conrad",
        ];
        let expected = [
            "Zoë Li", "_.._a_b", "_CON", "_com1.x", "_-rf", "a_b_", "Conrad",
        ];
        assert_eq!(names.map(safe_stem), expected);
        assert_eq!(safe_stem(&"é".repeat(200)), "é".repeat(60));
    }
}

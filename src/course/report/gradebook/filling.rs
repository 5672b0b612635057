//! Puts the marks into the rows, and accounts for every student who gets none.

use std::path::Path;
use std::{fmt, io};

use super::matching::{Match, matches};
use super::{Gradebook, Sheet, table};
use crate::course::class::Points;
use crate::course::report::Class;
use crate::diagnostic::wording::counted;
use crate::judge::visible;
use crate::support::whole_file;

/// What Canvas has for a student who is excused, and for one who does not have the assignment.
const NO_MARK_DUE: [&str; 2] = ["EX", "N/A"];

/// What was filled in, and what was not. It is safe to print.
pub struct Filled {
    count: usize,
    column: String,
    points: Points,
    /// Each with its heading.
    lists: [(&'static str, Vec<String>); 7],
}

impl Gradebook {
    /// Only the cells of students with a mark are changed.
    pub(in crate::course::report) fn write(
        mut self,
        class: &Class,
        path: &Path,
    ) -> io::Result<Filled> {
        let Sheet {
            platform,
            people,
            column,
            ..
        } = &self.sheet;
        let students = class.grading.entries.iter().map(|entry| &entry.student);
        let found = matches(*platform, people, &students.collect::<Vec<_>>());
        let [
            mut missing,
            mut ambiguous,
            mut unjudged,
            mut exempt,
            mut replaced,
            mut by_name,
        ] = [const { Vec::new() }; 6];
        let mut absent: Vec<_> = people.iter().map(Some).collect();
        let mut count = 0;
        for (mark, found) in class.marks().zip(&found) {
            let mark = mark?;
            match found {
                Match::Missing => missing.push(mark.name()),
                Match::Ambiguous => ambiguous.push(mark.name()),
                Match::Found { .. } => {}
            }
            for person in found.people().iter().filter_map(|at| absent[*at].take()) {
                let name = visible(&person.name);
                if let Match::Found {
                    is_by_name: true, ..
                } = found
                {
                    by_name.push(format!("{} is {name}", mark.name()));
                }
                let cell = &mut self.table.rows[person.row][*column];
                let before = visible(cell.trim());
                match mark.score().map(|score| self.points.earned(score)) {
                    None if before.is_empty() => unjudged.push(name),
                    None => unjudged.push(format!("{name} keeps {before}")),
                    Some(_) if NO_MARK_DUE.contains(&&*before.to_uppercase()) => {
                        exempt.push(format!("{name} keeps {before}"));
                    }
                    Some(earned) => {
                        if !before.is_empty() && table::points(cell) != Some(earned) {
                            replaced.push(format!("{name} had {before}, and has {earned}"));
                        }
                        *cell = earned.to_string();
                        count += 1;
                    }
                }
            }
        }
        whole_file::write_with(path, |file| self.table.write(file))?;
        let absent = absent.iter().flatten().map(|person| visible(&person.name));
        Ok(Filled {
            count,
            column: visible(&self.table.header[*column]),
            points: self.points,
            lists: [
                ("Submissions with no row in the gradebook", missing),
                ("Submissions that fit several rows, or share one", ambiguous),
                ("Rows with no submission", absent.collect()),
                ("No mark, since not judged", unjudged),
                ("No mark, since excused or not assigned", exempt),
                ("Marks that were replaced", replaced),
                ("Matched by name alone", by_name),
            ],
        })
    }
}

impl Filled {
    /// For the terminal. `path` is that of the file, safe to print.
    pub fn shown(&self, path: &str) -> impl fmt::Display {
        fmt::from_fn(move |f| {
            let (marks, Self { points, column, .. }) = (counted(self.count, "mark"), self);
            writeln!(
                f,
                "Import {path}: it has {marks} out of {points} under `{column}`."
            )?;
            for (heading, lines) in self.lists.iter().filter(|(_, lines)| !lines.is_empty()) {
                writeln!(f, "\n{heading}:")?;
                lines.iter().try_for_each(|line| writeln!(f, "  {line}"))?;
            }
            Ok(())
        })
    }
}

//! The instructor's own export of a gradebook, written back with the marks in it.

mod canvas;
mod filling;
mod matching;
mod moodle;
mod table;

use std::fs::File;
use std::path::Path;

pub use self::filling::Filled;
use self::matching::{Person, matches};
use self::table::Table;
use crate::course::class::{Points, Student};
use crate::diagnostic::wording::series;
use crate::support::text_file;

const MAX_MEGABYTES: usize = 64;

/// An export that has been found fit to take marks.
pub struct Gradebook {
    table: Table,
    sheet: Sheet,
    /// For a pass.
    points: Points,
    /// Not safe to print raw.
    pub warnings: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Platform {
    Canvas,
    Moodle,
}

/// What is where in a table.
struct Sheet {
    platform: Platform,
    /// Of the marks.
    column: usize,
    /// The cell that gives it.
    maximum: Option<String>,
    people: Vec<Person>,
}

impl Gradebook {
    /// Without `points`, a pass earns the maximum in the file. An error is not safe to print raw.
    pub fn read(path: &Path, column: Option<&str>, points: Option<Points>) -> Result<Self, String> {
        let bytes =
            File::open(path).and_then(|file| text_file::read_at_most(file, MAX_MEGABYTES << 20));
        let bytes = (bytes.map_err(|error| error.to_string())?)
            .ok_or_else(|| format!("it is larger than {MAX_MEGABYTES} MB"))?;
        let (text, is_encoding_guessed) = table::decoded(&bytes)?;
        let recognise = |header: &[String], rows: &[Vec<String>]| match canvas::recognise(header) {
            None if !moodle::recognise(header, rows) => None,
            canvas_ids => Some(canvas_ids),
        };
        let (table, canvas_ids) = Table::find(&text, recognise)?.ok_or(
            "it is neither the export of a Canvas gradebook, which starts with `Student` and `ID`, \
             nor the grading worksheet of a Moodle assignment, whose rows start like `Participant 7`",
        )?;
        let sheet = match canvas_ids {
            Some(ids) => canvas::sheet(&table, ids, column)?,
            None => moodle::sheet(&table, column)?,
        };
        let mut warnings = Vec::new();
        if is_encoding_guessed {
            warnings.push(
                "the gradebook is not UTF-8, and was read as Windows-1252; \
                 if that spoils its letters, save it as CSV UTF-8"
                    .into(),
            );
        }
        let points = sheet.points(&table.header[sheet.column], points, &mut warnings)?;
        Ok(Self {
            table,
            sheet,
            points,
            warnings,
        })
    }

    /// Fails if it is the gradebook of some other class.
    pub fn check(&self, students: &[&Student]) -> Result<(), String> {
        let Sheet {
            platform, people, ..
        } = &self.sheet;
        let found = matches(*platform, people, students);
        match (students.first(), people.first()) {
            (Some(student), Some(person)) if found.iter().all(|one| one.people().is_empty()) => {
                Err(format!(
                    "none of the submissions, such as {}, belongs to one of its students, such as {}",
                    student.name, person.name
                ))
            }
            (_, None) => Err("it lists no student".into()),
            _ => Ok(()),
        }
    }
}

impl Sheet {
    fn points(
        &self,
        title: &str,
        given: Option<Points>,
        warnings: &mut Vec<String>,
    ) -> Result<Points, String> {
        let cell = self
            .maximum
            .as_deref()
            .map(str::trim)
            .filter(|cell| !cell.is_empty());
        let maximum = cell
            .and_then(table::points)
            .filter(|points| points.value() > 0.0);
        match (given, maximum, cell) {
            (Some(given), Some(maximum), _) if given != maximum => {
                let difference =
                    format!("`--points` is {given}, but the maximum for `{title}` is {maximum}");
                if given > maximum && self.platform == Platform::Moodle {
                    return Err(format!("{difference}, and Moodle takes no more"));
                }
                warnings.push(difference);
                Ok(given)
            }
            (Some(points), ..) | (None, Some(points), _) => Ok(points),
            (None, None, Some(cell)) => Err(format!(
                "cannot tell what a pass earns from `{cell}`, the maximum for `{title}`; give `--points`"
            )),
            (None, None, None) => Err(format!("it has no maximum for `{title}`; give `--points`")),
        }
    }
}

/// The only candidate, or the only one that is wanted. Each has its header, then its other names.
fn chosen_column(
    candidates: Vec<(usize, Vec<&str>)>,
    wanted: Option<&str>,
) -> Result<usize, String> {
    let is_wanted = |(_, names): &&(usize, Vec<&str>)| {
        wanted.is_none_or(|wanted| {
            (names.iter()).any(|name| name.to_lowercase() == wanted.trim().to_lowercase())
        })
    };
    let fitting: Vec<_> = candidates.iter().filter(is_wanted).collect();
    let listed = |all: Vec<&(usize, Vec<&str>)>| {
        series(all.iter().map(|(_, names)| format!("`{}`", names[0])), "or")
    };
    match (&fitting[..], wanted) {
        ([(at, _)], _) => Ok(*at),
        ([], Some(wanted)) if !candidates.is_empty() => Err(format!(
            "it has no column `{wanted}` for marks; `--column` takes {}",
            listed(candidates.iter().collect())
        )),
        ([], _) => Err("it has no column that is known to take points; \
             create the assignment before the export, or give `--column`"
            .into()),
        _ => Err(format!(
            "several columns could take the marks; give `--column` with {}",
            listed(fitting)
        )),
    }
}

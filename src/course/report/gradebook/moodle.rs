//! Moodle's offline grading worksheet. All its words are in the instructor's language, so it is
//! known by its shape: `Participant ID` first, and the maximum right after the grade.

use std::sync::LazyLock;

use regex::Regex;

use super::matching::Person;
use super::table::{Table, column, identifier, is_blank, points};
use super::{Platform, Sheet, chosen_column};

static PARTICIPANT: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new(r"^\s*(\pL[^0-9,;\t|]*?)([0-9]+)\s*$").expect("the pattern is fixed and valid")
});

/// The word and the number in the first cell.
fn participant(row: &[String]) -> Option<(&str, &str)> {
    let (_, [word, number]) = PARTICIPANT.captures(&row[0])?.extract();
    Some((word.trim(), number))
}

pub fn recognise(header: &[String], rows: &[Vec<String>]) -> bool {
    header.iter().filter(|cell| !is_blank(cell)).count() >= 4
        && participant(header).is_none()
        && rows.first().is_some_and(|row| participant(row).is_some())
}

pub fn sheet(table: &Table, wanted: Option<&str>) -> Result<Sheet, String> {
    let Table { header, rows } = table;
    let cells = |at: usize| {
        let rows = rows.iter().filter(|row| participant(row).is_some());
        rows.filter_map(move |row| Some(row.get(at)?.trim()))
    };
    let is_number = |cell: &str| points(cell).is_some() || cell.parse::<f64>().is_ok();
    let constant = |at: usize| {
        cells(at)
            .next()
            .filter(|first| cells(at).all(|cell| cell == *first))
    };
    let is_before_maximum = |at: &usize| {
        cells(*at).all(|cell| cell.is_empty() || is_number(cell))
            && constant(at + 1).is_some_and(is_number)
    };
    let candidates = match (wanted, column(header, "Grade")) {
        (Some(_), _) => (1..header.len()).collect(),
        (None, Some(at)) => vec![at],
        (None, None) => (1..header.len()).filter(is_before_maximum).collect(),
    };
    let candidates = candidates.into_iter().map(|at| (at, vec![&*header[at]]));
    let grades = chosen_column(candidates.collect(), wanted)?;
    if column(header, "Scale") == Some(grades + 1) {
        return Err("the assignment is marked on a scale, and not with points".into());
    }
    let person = |(at, row): (usize, &Vec<String>)| {
        let (word, id) = participant(row)?;
        // With anonymous marking, the column after the identifier is not the name.
        let is_anonymous = grades <= 2 || column(header, "Status") == Some(1);
        let details = || row[1..grades].iter().skip(usize::from(!is_anonymous));
        Some(Person {
            row: at,
            name: if is_anonymous {
                row[0].trim()
            } else {
                row[1].trim()
            }
            .to_string(),
            id: identifier(id),
            keys: details().map(|cell| identifier(cell)).collect(),
            alias: Some(word.into()),
            groups: details().cloned().collect(),
        })
    };
    Ok(Sheet {
        platform: Platform::Moodle,
        column: grades,
        maximum: constant(grades + 1).map(String::from),
        people: rows.iter().enumerate().filter_map(person).collect(),
    })
}

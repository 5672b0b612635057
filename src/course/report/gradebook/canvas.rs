//! The export of a Canvas gradebook: a column for each assignment, and a row of their points.

use std::sync::LazyLock;

use regex::Regex;

use super::matching::Person;
use super::table::{Table, column, identifier, is_blank};
use super::{Platform, Sheet, chosen_column};

/// The title and the number of an assignment.
static ASSIGNMENT: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new(r"(?s)^(.*) \(([0-9]+)\)$").expect("the pattern is fixed and valid")
});
/// A total may end in a number too, if that is the name of a grading period.
const TOTALS: [&str; 6] = [
    "Current Score",
    "Final Score",
    "Current Points",
    "Final Points",
    "Current Grade",
    "Final Grade",
];

/// The column of Canvas's own numbers. The names come before it.
pub fn recognise(header: &[String]) -> Option<usize> {
    let has = |title, at| column(header, title) == Some(at);
    (column(header, "ID")).filter(|at| {
        *at == 1 && has("Student", 0) || *at == 2 && has("LastName", 0) && has("FirstName", 1)
    })
}

pub fn sheet(table: &Table, ids: usize, wanted: Option<&str>) -> Result<Sheet, String> {
    let Table { header, rows } = table;
    let assignments = header.iter().enumerate().filter_map(|(at, cell)| {
        let (_, [title, number]) = ASSIGNMENT.captures(cell)?.extract();
        let is_total = TOTALS.iter().any(|total| title.ends_with(total));
        (!is_total).then(|| (at, vec![cell.as_str(), title, number]))
    });
    let column_of_marks = chosen_column(assignments.collect(), wanted)?;
    let is_of_points = |row: &&Vec<String>| row[0].trim().eq_ignore_ascii_case("Points Possible");
    let logins =
        ["SIS User ID", "SIS Login ID", "Integration ID"].map(|title| column(header, title));
    let person = |(at, row): (usize, &Vec<String>)| {
        let names: Vec<_> = row[..ids].iter().map(|name| name.trim()).collect();
        (!is_blank(&row[ids])).then(|| Person {
            row: at,
            name: names.join(", "),
            id: identifier(&row[ids]),
            keys: logins
                .iter()
                .flatten()
                .map(|at| identifier(&row[*at]))
                .collect(),
            groups: Vec::new(),
            alias: None,
        })
    };
    Ok(Sheet {
        platform: Platform::Canvas,
        column: column_of_marks,
        maximum: (rows.iter().find(is_of_points)).map(|row| row[column_of_marks].clone()),
        people: rows.iter().enumerate().filter_map(person).collect(),
    })
}

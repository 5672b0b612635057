//! A CSV file, however a spreadsheet has saved it.

use std::io::{self, Write};

use crate::course::class::Points;
use crate::support::text_file;

const SEPARATORS: [u8; 4] = *b",;\t|";
/// A title and a few empty lines may have been put above the header.
const LAST_HEADER_ROW: usize = 20;

pub struct Table {
    pub header: Vec<String>,
    /// Each is as long as the header, and none is empty.
    pub rows: Vec<Vec<String>>,
}

/// The text, and whether its encoding is a guess.
pub fn decoded(bytes: &[u8]) -> Result<(String, bool), String> {
    if bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xd0\xcf\x11\xe0") {
        return Err("it is a workbook; save it as CSV".into());
    }
    let text = text_file::decode(bytes).map_err(|damaged| damaged.to_string())?;
    Ok((text, str::from_utf8(bytes).is_err() && !bytes.contains(&0)))
}

impl Table {
    /// Tries each separator, and each of the first rows as the header, until `recognise` knows
    /// the header and the rows below it.
    pub fn find<T>(
        text: &str,
        recognise: impl Fn(&[String], &[Vec<String>]) -> Option<T>,
    ) -> Result<Option<(Self, T)>, String> {
        for separator in SEPARATORS {
            let mut rows = rows_of(text, separator);
            let found = (0..rows.len().min(LAST_HEADER_ROW))
                .find_map(|at| Some((at, recognise(&rows[at], &rows[at + 1..])?)));
            if let Some((at, kind)) = found {
                let below = rows.split_off(at + 1);
                let is_open = text.matches('"').count() % 2 == 1;
                let table = Self::squared(&rows[at], below, is_open)?;
                return Ok(Some((table, kind)));
            }
        }
        Ok(None)
    }

    fn squared(
        header: &[String],
        mut rows: Vec<Vec<String>>,
        is_open: bool,
    ) -> Result<Self, String> {
        let width = |row: &[String]| {
            row.iter()
                .rposition(|cell| !is_blank(cell))
                .map_or(0, |at| at + 1)
        };
        let header = header[..width(header)].iter();
        let header: Vec<_> = header.map(|cell| cell.trim().to_string()).collect();
        for row in &mut rows {
            let start = row[0].lines().next().unwrap_or_default();
            if is_open && row.iter().any(|cell| cell.contains('\n')) {
                return Err(format!(
                    "a quote is not closed, in or after the row of `{start}`"
                ));
            }
            if width(row) > header.len() {
                return Err(format!(
                    "the row of `{start}` has more cells than the header"
                ));
            }
            row.resize(header.len(), String::new());
        }
        Ok(Self { header, rows })
    }

    /// As both platforms export it, and import it by default: UTF-8 with a mark, and commas.
    pub fn write(&self, file: &mut impl Write) -> io::Result<()> {
        file.write_all("\u{feff}".as_bytes())?;
        let mut writer = csv::Writer::from_writer(file);
        for row in std::iter::once(&self.header).chain(&self.rows) {
            writer.write_record(row)?;
        }
        writer.flush()
    }
}

/// Without empty rows, and without empty columns at the left.
fn rows_of(text: &str, separator: u8) -> Vec<Vec<String>> {
    let mut builder = csv::ReaderBuilder::new();
    builder
        .delimiter(separator)
        .has_headers(false)
        .flexible(true);
    let records = builder
        .from_reader(text.as_bytes())
        .into_records()
        .flatten();
    let rows = records.map(|record| record.iter().map(String::from).collect::<Vec<_>>());
    let indent = |row: &Vec<String>| row.iter().position(|cell| !is_blank(cell));
    let rows: Vec<_> = rows.filter(|row| indent(row).is_some()).collect();
    let margin = rows.iter().filter_map(indent).min().unwrap_or(0);
    rows.into_iter().map(|row| row[margin..].to_vec()).collect()
}

pub fn is_blank(cell: &str) -> bool {
    cell.trim().is_empty()
}

/// Where a header has this title, in any case.
pub fn column(header: &[String], title: &str) -> Option<usize> {
    (header.iter()).position(|cell| cell.trim().eq_ignore_ascii_case(title))
}

/// A number with a decimal point or comma. There is none for `1,000`, which could be either.
pub fn points(cell: &str) -> Option<Points> {
    let text: String = cell.split_whitespace().collect();
    let (whole, places) = text.rsplit_once(['.', ',']).unwrap_or((&text, "0"));
    if places.len() == 3 && whole.len() <= 3 && whole != "0" {
        return None;
    }
    let whole = whole.replace(['.', ',', '\''], "");
    let has_digit = text.contains(|letter: char| letter.is_ascii_digit());
    Points::new(
        format!("{whole}.{places}")
            .parse()
            .ok()
            .filter(|_| has_digit)?,
    )
}

/// A number that identifies someone, without what spreadsheets add to it or take from it.
pub fn identifier(cell: &str) -> String {
    let text = cell
        .trim()
        .trim_start_matches(['\'', '='])
        .trim_matches('"');
    let whole = [".0", ",0", ".00", ",00"]
        .iter()
        .find_map(|end| text.strip_suffix(end));
    let is_grouping = |mark: char| mark.is_whitespace() || ".,'".contains(mark);
    let digits = whole.unwrap_or(text).replace(is_grouping, "");
    match digits.parse::<u64>() {
        Ok(number) => number.to_string(),
        Err(_) => text.to_lowercase(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_number_is_read_unless_it_is_ambiguous() {
        let cells = [
            "10",
            "7,50",
            " 7.5",
            "1.000,00",
            "1,000.00",
            "1\u{a0}000,00",
            "20.00000",
        ];
        let values = cells.map(|cell| points(cell).unwrap().value());
        assert_eq!(values, [10.0, 7.5, 7.5, 1000.0, 1000.0, 1000.0, 20.0]);
        assert_eq!(
            ["1,000", "1.000", "", "EX", "-1", "-"].map(points),
            [None; 6]
        );
    }

    #[test]
    fn an_identifier_survives_a_spreadsheet() {
        for cell in [
            "30117",
            "030117",
            "30,117",
            "30117.0",
            "'30117",
            "=\"30117\"",
        ] {
            assert_eq!(identifier(cell), "30117", "{cell}");
        }
    }
}

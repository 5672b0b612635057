//! Draws the two terminals of a transcript side by side, or one below the other if they are too wide.

use anstyle::{AnsiColor, Style};
use unicode_width::UnicodeWidthStr;

use super::{BAD, FAINT, GOOD, STRONG};
use crate::judge::{Line, Role, Segment, Transcript};

const TYPED: Style = AnsiColor::Cyan.on_default();

/// The columns taken by the margin and by the rule between the two sides.
const FRAME: usize = 7;

/// Styled text, and the columns that it takes.
#[derive(Clone, Default)]
struct Cell {
    text: String,
    width: usize,
}

pub fn render(transcript: &Transcript, width: usize) -> String {
    let side = |title, own: &[Line], style| column(title, &transcript.common, own, style);
    let left = side("Expected", &transcript.expected, GOOD);
    let right = side("Your program", &transcript.actual, BAD);
    let widest = |cells: &[Cell]| cells.iter().map(|cell| cell.width).max().unwrap_or(0);
    let margin = |row: usize| {
        if row == transcript.common.len() + 1 {
            format!("  {BAD}>{BAD:#} ")
        } else {
            "    ".to_string()
        }
    };
    let left_width = widest(&left);
    let mut rows = Vec::new();
    if left_width + widest(&right) + FRAME <= width {
        for row in 0..left.len().max(right.len()) {
            let [left, right] =
                [&left, &right].map(|cells| cells.get(row).cloned().unwrap_or_default());
            let gap = " ".repeat(left_width - left.width);
            rows.push(format!(
                "{}{}{gap} {FAINT}│{FAINT:#} {}",
                margin(row),
                left.text,
                right.text
            ));
        }
    } else {
        for cells in [&left, &right] {
            rows.push(format!("  {}", cells[0].text));
            let lines = cells.iter().enumerate().skip(1);
            rows.extend(
                lines.map(|(row, cell)| format!("{}{FAINT}│{FAINT:#} {}", margin(row), cell.text)),
            );
        }
    }
    rows.push(format!("    {FAINT}{}{FAINT:#}", legend(transcript)));
    rows.iter()
        .map(|row| format!("{}\n", row.trim_end()))
        .collect()
}

/// The title, the common lines, the first own line with marks below it, and the rest.
fn column(title: &str, common: &[Line], own: &[Line], style: Style) -> Vec<Cell> {
    let mut cells = vec![Cell::default()];
    cells[0].push(title, STRONG);
    cells.extend(common.iter().map(|line| drawn(line, style)));
    for (index, line) in own.iter().enumerate() {
        cells.push(drawn(line, style));
        if index == 0 {
            cells.push(marks(line, style));
        }
    }
    cells
}

fn drawn(line: &Line, stress: Style) -> Cell {
    let mut cell = Cell::default();
    for segment in &line.0 {
        let style = match segment.role {
            _ if segment.differs => stress,
            Role::Output => Style::new(),
            Role::Typed => TYPED,
            Role::Symbol | Role::Note => FAINT,
        };
        cell.push(&framed(segment), style);
    }
    cell
}

/// Carets below the difference.
fn marks(line: &Line, style: Style) -> Cell {
    let mut cell = Cell::default();
    let Some(first) = line.0.iter().position(|segment| segment.differs) else {
        return cell;
    };
    let (before, rest) = line.0.split_at(first);
    let width = |segment| framed(segment).width();
    let marked: usize = rest
        .iter()
        .filter(|segment| segment.differs)
        .map(width)
        .sum();
    cell.push(&" ".repeat(before.iter().map(width).sum()), Style::new());
    cell.push(&"^".repeat(marked.max(1)), style);
    cell
}

fn framed(segment: &Segment) -> String {
    match segment.role {
        Role::Output | Role::Symbol => segment.text.clone(),
        Role::Typed => format!("«{}»", segment.text),
        Role::Note => format!("({})", segment.text),
    }
}

/// Explains the signs that are used.
fn legend(transcript: &Transcript) -> String {
    let lines = [&transcript.common, &transcript.expected, &transcript.actual];
    let has = |role: Role, sign: &str| {
        let mut segments = lines.into_iter().flatten().flat_map(|line| &line.0);
        segments.any(|segment| segment.role == role && segment.text.contains(sign))
    };
    let signs = [
        (true, "^ marks the first difference"),
        (has(Role::Typed, ""), "« » is typed input"),
        (has(Role::Symbol, "␣"), "␣ is a space"),
        (has(Role::Symbol, "↵"), "↵ is a line break"),
    ];
    let used = signs.iter().filter(|(is_used, _)| *is_used);
    used.map(|(_, meaning)| *meaning)
        .collect::<Vec<_>>()
        .join("; ")
}

impl Cell {
    fn push(&mut self, text: &str, style: Style) {
        self.text += &format!("{style}{text}{style:#}");
        self.width += text.width();
    }
}

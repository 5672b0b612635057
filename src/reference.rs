//! Keeps the tables of docs/language.md equal to the declarations in the code.
//! `UPDATE_DOCS=1 cargo test` rewrites them.

use std::fs;
use std::path::Path;

use crate::diagnostic::{Code, MAX_DIAGNOSTICS};
use crate::ir::{Builtin, Format, MAX_INT_BITS, MAX_WEIGHT, OPTIONS};
use crate::semantics::{MAX_STEPS, MAX_WRITES};
use crate::support::text_file::MAX_BYTES;
use crate::syntax::{MAX_DEPTH, MAX_NESTING};

#[test]
fn the_tables_of_the_reference_are_current() {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("docs/language.md");
    let page = fs::read_to_string(&path).unwrap();
    let tables = [
        ("built-ins", builtins()),
        ("options", options()),
        ("diagnostics", diagnostics()),
        ("limits", limits()),
    ];
    let current = (tables.iter()).fold(page.clone(), |page, (name, table)| {
        with_table(&page, name, table)
    });
    if std::env::var_os("UPDATE_DOCS").is_some() {
        return fs::write(path, current).unwrap();
    }
    assert!(
        page == current,
        "docs/language.md is stale; run `UPDATE_DOCS=1 cargo test`\n{}",
        diffy::create_patch(&page, &current)
    );
}

fn with_table(page: &str, name: &str, table: &str) -> String {
    let (start, end) = (format!("<!-- generated: {name} -->\n"), "<!-- end -->");
    let (before, rest) = page.split_once(&start).expect(&start);
    let (_, after) = rest.split_once(end).expect(end);
    [before, &start, table, end, after].concat()
}

fn builtins() -> String {
    let row = |builtin: &Builtin| [code(builtin.signatures(), "<br>"), builtin.doc().into()];
    table(["Function", "Result"], Builtin::ALL.iter().map(row))
}

fn options() -> String {
    let rows = OPTIONS.iter().map(|option| {
        let (default, others) = option.values.split_at(1);
        let [name, default, others] = [&[option.name], default, others].map(|it| code(it, ", "));
        [name, default, others, option.doc.into()]
    });
    table(["Option", "Default", "Other values", "Meaning"], rows)
}

fn diagnostics() -> String {
    let row = |it: &Code| {
        [
            format!("`{it}`"),
            it.severity().to_string(),
            it.doc().into(),
        ]
    };
    table(["Code", "Level", "Cause"], Code::ALL.iter().map(row))
}

fn limits() -> String {
    let limits = [
        ("Bytes in a file", MAX_BYTES as u64),
        ("Levels of brackets, strings or blocks", MAX_NESTING as u64),
        (
            "Depth of the syntax tree, to which each chained operator or `else if` adds one",
            MAX_DEPTH as u64,
        ),
        ("Diagnostics shown for one file", MAX_DIAGNOSTICS as u64),
        ("Width of a hole", Format::MAX_WIDTH as u64),
        ("Decimal places of a hole", Format::MAX_PLACES.into()),
        (
            "Bits of an integer, or of a real's numerator or denominator",
            MAX_INT_BITS,
        ),
        (
            "Bytes of a text, or elements and bytes of a list",
            MAX_WEIGHT as u64,
        ),
        (
            "Steps between two reads, one for each term computed and element handled",
            MAX_STEPS,
        ),
        ("Writes between two reads", MAX_WRITES as u64),
    ];
    let rows = limits.map(|(what, most)| [what.into(), with_commas(most)]);
    table(["Quantity", "At most"], rows)
}

fn table<const N: usize>(head: [&str; N], rows: impl IntoIterator<Item = [String; N]>) -> String {
    let mut text = format!("| {} |\n{}|\n", head.join(" | "), "|---".repeat(N));
    for row in rows {
        let cells = row.map(|cell| cell.replace('|', "\\|"));
        text += &format!("| {} |\n", cells.join(" | "));
    }
    text
}

fn code(items: impl IntoIterator<Item: std::fmt::Display>, separator: &str) -> String {
    let items: Vec<_> = items.into_iter().map(|item| format!("`{item}`")).collect();
    items.join(separator)
}

fn with_commas(number: u64) -> String {
    match number / 1000 {
        0 => number.to_string(),
        thousands => format!("{},{:03}", with_commas(thousands), number % 1000),
    }
}

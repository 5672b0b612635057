//! What the printers that build plain lines of text share.

mod code;
mod library;
pub mod literal;
pub mod regex;

pub use code::{Code, Level, commas};
pub use library::Library;

use std::collections::BTreeSet;

use super::Refusal;
use super::form::{Program, Statement};
use crate::ir::query::{as_small, same};
use crate::ir::{Arithmetic, Comparison, Format, HelperId, Padding, Term, TermKind, Type, build};

pub type Lines = Vec<String>;

pub fn indented(lines: Lines, indent: &str) -> impl Iterator<Item = String> {
    lines.into_iter().map(move |line| match line.is_empty() {
        true => line,
        false => format!("{indent}{line}"),
    })
}

/// A file of those paragraphs that are not empty.
pub fn file(paragraphs: impl IntoIterator<Item = String>, gap: &str) -> String {
    let paragraphs = paragraphs.into_iter().filter(|text| !text.is_empty());
    Vec::from_iter(paragraphs).join(gap) + "\n"
}

/// Prints a draft first, so that only the support functions that are called take names away
/// from the spec. `print` gets those names, and gives the text and the names that it used.
pub fn in_two_passes(
    print: impl Fn(&BTreeSet<String>) -> Result<(String, BTreeSet<String>), Refusal>,
) -> Result<String, Refusal> {
    let (_, used) = print(&BTreeSet::new())?;
    Ok(print(&used)?.0)
}

/// The lines of some statements, with an empty line around each loop at the top of a program.
pub fn spaced(block: &[Statement], print: impl Fn(&Statement) -> Lines, is_top: bool) -> Lines {
    let parts = block.iter().map(|statement| (statement, print(statement)));
    let (mut all, mut after_long) = (Lines::new(), false);
    let mut after_store = false;
    for (statement, lines) in parts.filter(|(_, lines)| !lines.is_empty()) {
        let is_long = is_top && lines.len() > 3;
        // A loop's running values stay with it.
        if !all.is_empty() && (after_long || is_long && !after_store) {
            all.push(String::new());
        }
        all.extend(lines);
        after_long = is_long;
        after_store = matches!(statement, Statement::Store { .. } | Statement::Declare(_));
    }
    all
}

/// The `n` of a range that ends at `n - 1`.
pub fn exclusive_end(high: &Term) -> Option<&Term> {
    if let TermKind::Arithmetic(Arithmetic::Subtract, end, one) = &high.kind
        && as_small(one) == Some(1)
    {
        Some(end)
    } else {
        None
    }
}

/// `[low, x, high]` and the two comparisons, for `x >= low and x <= high` and its like.
#[expect(clippy::wildcard_enum_match_arm)] // Others are no bounds.
pub fn as_between<'t>(left: &'t Term, right: &'t Term) -> Option<([&'t Term; 3], [Comparison; 2])> {
    let ascending = |term: &'t Term| match &term.kind {
        TermKind::Compare(it @ (Comparison::Less | Comparison::LessOrEqual), a, b) => {
            Some((&**a, *it, &**b))
        }
        TermKind::Compare(it @ (Comparison::Greater | Comparison::GreaterOrEqual), a, b) => {
            Some((&**b, crate::ir::query::mirrored(*it), &**a))
        }
        _ => None,
    };
    let ((low, first, middle), (again, second, high)) = (ascending(left)?, ascending(right)?);
    same(middle, again).then_some(([low, middle, high], [first, second]))
}

/// `x in a..b` as two comparisons.
pub fn as_bounds(comparison: Comparison, item: &Term, whole: &Term) -> Option<Term> {
    let TermKind::Range(low, high) = &whole.kind else {
        return None;
    };
    let within = build::and(
        build::compare(Comparison::GreaterOrEqual, item.clone(), (**low).clone()),
        build::compare(Comparison::LessOrEqual, item.clone(), (**high).clone()),
    );
    as_membership(comparison, within)
}

/// What `in` or `not in` says, given a test for the former.
pub fn as_membership(comparison: Comparison, is_member: Term) -> Option<Term> {
    match comparison == Comparison::NotIn {
        true => Some(build::not(is_member)),
        false => (comparison == Comparison::In).then_some(is_member),
    }
}

/// What follows the colon in a hole of Python's or Rust's. `letter` comes after a number of places.
pub fn format_specification(format: Format, letter: &str) -> String {
    let places = format.places.map(|places| format!(".{places}{letter}"));
    width(format, [">", "<"]) + &places.unwrap_or_default()
}

/// What stands between `%` and the letter in a `printf`.
pub fn printf_flags(format: Format) -> String {
    let places = format.places.map(|places| format!(".{places}"));
    width(format, ["", "-"]) + &places.unwrap_or_default()
}

fn width(format: Format, [right, left]: [&str; 2]) -> String {
    match (format.padding, format.width) {
        (_, 0) => String::new(),
        (Padding::SpacesBefore, width) => format!("{right}{width}"),
        (Padding::SpacesAfter, width) => format!("{left}{width}"),
        (Padding::Zeros, width) => format!("0{width}"),
    }
}

/// The type of a list's elements, with some type for those of a list that is always empty.
pub fn element_of(list: &Type) -> Type {
    list.element()
        .filter(|element| *element != Type::Nothing)
        .unwrap_or(Type::Int)
}

/// The wish, or else the wish with the lowest number that makes it free.
pub fn numbered_until(wish: &str, is_free: impl Fn(&String) -> bool) -> String {
    let numbered = (2..).map(|number| format!("{wish}{number}"));
    let mut names = std::iter::once(wish.into()).chain(numbered);
    names.find(is_free).unwrap_or_default()
}

/// Each helper after those that it calls.
pub fn helpers_in_order(program: &Program) -> Vec<HelperId> {
    fn visit(id: HelperId, program: &Program, order: &mut Vec<HelperId>) {
        if order.contains(&id) {
            return;
        }
        let mut call = |term: &Term| {
            if let TermKind::Helper(called, _) = term.kind
                && called != id
            {
                visit(called, program, order);
            }
        };
        Statement::walk_terms(program.prelude(id), &mut call);
        program.helpers[&id].body.walk(&mut call);
        order.push(id);
    }
    let mut order = Vec::new();
    for id in program.helpers.keys() {
        visit(*id, program, &mut order);
    }
    order
}

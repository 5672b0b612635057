//! C's strings.

use super::library::conversion;

use crate::emit::braces::Printer;
use crate::emit::common::literal::{escaped, is_legible};
use crate::emit::common::{Code, Level, commas, printf_flags};
use crate::ir::{Piece, Type};

pub fn quoted(printer: &Printer, text: &str) -> Code {
    if text.contains('\0') {
        let reason = "a text in C cannot hold the character U+0000";
        printer.library.refuse(Default::default(), reason);
    }
    let octal = |byte| format!("\\{byte:03o}");
    let bytes = |letter: char| match is_legible(letter) {
        true => letter.into(),
        false => letter.to_string().bytes().map(octal).collect(),
    };
    // Two question marks can start a trigraph.
    let inside = escaped(text, bytes).replace("??", "?\\?");
    Code::atom(format!("\"{}\"", inside.replace("??", "?\\?")))
}

/// For `printf` and its like. With `is_exact`, the digits of a real count, and not just its value.
pub fn format_arguments(printer: &Printer, pieces: &[Piece], is_exact: bool, end: &str) -> Code {
    let (mut template, mut values) = (String::new(), Vec::new());
    for piece in pieces {
        let (term, format) = match piece {
            Piece::Text(text) => {
                template += &text.replace('%', "%%");
                continue;
            }
            Piece::Hole(term, format) => (term, *format),
        };
        let (mut flags, mut letters) = (printf_flags(format), conversion(&term.ty, printer.needs));
        values.push(match (&term.ty, format.places) {
            (Type::Text, _) if printer.is_character(term) => {
                letters = "c";
                printer.operand(term).code
            }
            // `printf` would count bytes.
            (Type::Text, _) if format.width > 0 && !printer.needs.highest.is_ascii() => {
                let width = std::mem::take(&mut flags);
                printer.fill(&format!("padded($0, {width})"), &[&printer.value(term)])
            }
            (Type::Bool, _) => {
                let truth = printer.value(term).above(Level::Choice);
                Code::new(format!("{truth} ? \"true\" : \"false\""), Level::Choice)
            }
            (Type::Real, None) => {
                letters = ".15g";
                printer.value(term)
            }
            (Type::Real, Some(places)) if is_exact => {
                printer.fill(&format!("rounded($0, {places})"), &[&printer.value(term)])
            }
            _ => printer.value(term),
        });
        template += &format!("%{flags}{letters}");
    }
    values.insert(0, quoted(printer, &(template + end)));
    Code::atom(commas(values))
}

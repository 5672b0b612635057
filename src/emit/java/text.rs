//! Java's strings, and printing them.

use crate::emit::braces::Printer;
use crate::emit::common::literal::escaped;
use crate::emit::common::{Code, Level, commas, printf_flags};
use crate::ir::{Format, Padding, Piece, Type};

/// In ASCII, since before Java 18 a source file's encoding depends on the machine.
pub fn quoted(text: &str) -> Code {
    let units = |letter: char| {
        let units = letter.encode_utf16(&mut [0; 2]).to_vec();
        units.iter().map(|unit| format!("\\u{unit:04x}")).collect()
    };
    Code::atom(format!("\"{}\"", escaped(text, units)))
}

fn has_formats(pieces: &[Piece]) -> bool {
    pieces
        .iter()
        .any(|piece| matches!(piece, Piece::Hole(_, format) if *format != Format::default()))
}

pub fn string(printer: &Printer, pieces: &[Piece], is_exact: bool) -> Code {
    if has_formats(pieces) {
        let arguments = format_arguments(printer, pieces, is_exact, "");
        return printer.fill("String.format($0)", &[&arguments]);
    }
    let is_text = |piece: &Piece| match piece {
        Piece::Text(_) => true,
        Piece::Hole(term, _) => term.ty == Type::Text && !printer.is_character(term),
    };
    let parts = pieces.iter().enumerate().map(|(index, piece)| match piece {
        Piece::Text(text) => quoted(text),
        // Otherwise the first `+` would add numbers.
        Piece::Hole(term, _) if index == 0 && !pieces.iter().take(2).any(is_text) => {
            printer.fill("String.valueOf($0)", &[&printer.operand(term).code])
        }
        Piece::Hole(term, _) => {
            let code = printer.operand(term).code;
            Code::atom(if pieces.len() > 1 {
                code.above(Level::Sum)
            } else {
                code.text
            })
        }
    });
    let joined = parts
        .reduce(|left, right| left.binary("+", &right, Level::Sum))
        .unwrap_or(quoted(""));
    if matches!(pieces, [Piece::Hole(..)]) {
        Code::new(joined.text, Level::Choice)
    } else {
        joined
    }
}

pub fn print(printer: &Printer, pieces: &[Piece], is_prompt: bool) -> String {
    match pieces {
        _ if is_prompt => {
            printer
                .fill("prompt($0);", &[&string(printer, pieces, false)])
                .text
        }
        _ if has_formats(pieces) => format!(
            "System.out.printf({});",
            format_arguments(printer, pieces, false, "%n")
        ),
        [] => "System.out.println();".into(),
        [Piece::Hole(only, _)] => format!("System.out.println({});", printer.operand(only).code),
        _ => format!("System.out.println({});", string(printer, pieces, false)),
    }
}

fn format_arguments(printer: &Printer, pieces: &[Piece], is_exact: bool, end: &str) -> Code {
    let (mut template, mut values, mut locale) = (String::new(), Vec::new(), None);
    for piece in pieces {
        let (term, format) = match piece {
            Piece::Text(text) => {
                template += &text.replace('%', "%%");
                continue;
            }
            Piece::Hole(term, format) => (term, *format),
        };
        let (mut value, mut flags) = (printer.operand(term).code, printf_flags(format));
        let letter = match term.ty {
            Type::Int => 'd',
            Type::Real if format.places.is_some() || format.padding == Padding::Zeros => 'f',
            Type::Real | Type::Bool | Type::Text | Type::List(_) | Type::Nothing => 's',
        };
        if let Some(places) = format.places.filter(|_| is_exact) {
            value = printer.fill(&format!("rounded($0, {places})"), &[&value]);
        } else if term.ty == Type::Text && format.width > 0 && printer.needs.is_astral() {
            let width = std::mem::take(&mut flags);
            value = printer.fill(&format!("padded($0, {width})"), &[&value]);
        }
        // Some locales have a decimal comma.
        locale = locale.or((letter == 'f').then(|| printer.fill("Locale.ROOT", &[])));
        template += &format!("%{flags}{letter}");
        values.push(value);
    }
    values.insert(0, quoted(&(template + end)));
    Code::atom(commas(locale.into_iter().chain(values)))
}

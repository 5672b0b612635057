//! Prints a program as the class `Main`, for Java 11 and later.

mod operation;
mod text;

use std::collections::BTreeSet;

use self::operation::{integers, with_integers};
use super::Refusal;
use super::braces::{Dialect, INDENT, Operation, Printer, braced};
use super::common::literal::{ascii, camel_case, is_among};
use super::common::regex::{Engine, translated};
use super::common::{
    Code, Level, Library, Lines, commas, element_of, file, in_two_passes, indented,
};
use super::form::Program;
use super::names::{Named, Names, Style};
use super::needs::Needs;
use crate::ir::{Comparison, Int, IntWidth, Piece, Regex, Target, Term, Type};

/// Keywords, and the methods of every object.
const RESERVED: &str = "abstract assert boolean break byte case catch char class const continue default do double \
    else enum extends false final finally float for goto if implements import instanceof int interface long native \
    new null package private protected public return short static strictfp super switch synchronized this throw \
    throws transient true try var void volatile while yield record main args clone equals finalize getClass \
    hashCode notify notifyAll toString wait";

struct Java;

pub fn print(program: &Program, needs: &Needs) -> Result<String, Refusal> {
    let source = Library::source(Target::Java, include_str!("support.txt"));
    let source = with_integers(&source, needs);
    let variants = [
        ("big", needs.width == IntWidth::Big),
        ("astral", needs.is_astral()),
    ];
    in_two_passes(|taken| {
        let library = Library::new(Target::Java, &source, &variants);
        let printer = Printer::new(program, needs, names(program, taken), library, &Java);
        printer.library.finish(class(&printer))
    })
}

fn names(program: &Program, taken: &BTreeSet<String>) -> Names {
    let style = Style {
        keeps_candidates: true,
        is_reserved: &|name| is_among(name, RESERVED) || taken.contains(name),
        spell: &|words, named| match named {
            Named::Constant(_) => ascii(words).join("_").to_uppercase(),
            Named::Local | Named::Function => camel_case(words),
        },
    };
    Names::new(program, &style)
}

fn class(printer: &Printer) -> String {
    let constants = printer.program.constants.iter();
    let constants = constants.map(|(local, value)| {
        format!(
            "static final {} = {};",
            printer.declared(*local),
            printer.assigned(value)
        )
    });
    let constants: Lines = constants.collect();
    let main = braced(
        "public static void main(String[] args)",
        printer.block(&printer.program.body, true),
    );
    let helpers = printer.helpers("");
    let support = printer.library.functions().into_iter().map(String::from);
    let (fields, support): (Lines, Lines) = support.partition(|text| text.ends_with(';'));
    let members = [[fields, constants].concat().join("\n"), main.join("\n")]
        .into_iter()
        .chain(helpers)
        .chain(support);
    let members = file(members, "\n\n").lines().map(String::from).collect();
    let class = format!(
        "public class Main {{\n{}\n}}",
        indented(members, INDENT).collect::<Lines>().join("\n")
    );
    file([printer.library.imports().join("\n"), class], "\n\n")
}

fn class_name(printer: &Printer, ty: &Type) -> String {
    match ty {
        Type::Int | Type::Nothing => printer.library.using(integers(printer.needs)[1]).into(),
        Type::Real => "Double".into(),
        Type::Bool => "Boolean".into(),
        Type::Text | Type::List(_) => printer.type_name(ty),
    }
}

impl Dialect for Java {
    fn type_name(&self, printer: &Printer, ty: &Type) -> String {
        match ty {
            Type::Int | Type::Nothing => printer.library.using(integers(printer.needs)[0]).into(),
            Type::Real => "double".into(),
            Type::Bool => "boolean".into(),
            Type::Text => "String".into(),
            Type::List(element) => format!(
                "{}<{}>",
                printer.library.using("List"),
                class_name(printer, element)
            ),
        }
    }

    fn text(&self, _: &Printer, text: &str) -> Code {
        text::quoted(text)
    }

    fn wide_literal(&self, printer: &Printer, int: &Int) -> Code {
        let numeral = int.to_string();
        match (printer.needs.width, numeral.as_str()) {
            (IntWidth::Big, "0") => printer.fill("BigInteger.ZERO", &[]),
            (IntWidth::Big, "1") => printer.fill("BigInteger.ONE", &[]),
            (IntWidth::Big, _) if int.bits() < 32 => {
                printer.fill("BigInteger.valueOf($0)", &[&Code::atom(numeral)])
            }
            (IntWidth::Big, _) => printer.fill("new BigInteger($0)", &[&text::quoted(&numeral)]),
            _ => super::common::literal::number(numeral + "L", Level::Prefix),
        }
    }

    fn has_characters(&self, printer: &Printer) -> bool {
        !printer.needs.is_astral()
    }

    fn string(&self, printer: &Printer, pieces: &[Piece], is_exact: bool) -> Code {
        text::string(printer, pieces, is_exact)
    }

    fn print(&self, printer: &Printer, pieces: &[Piece], is_prompt: bool) -> Lines {
        vec![text::print(printer, pieces, is_prompt)]
    }

    fn template(&self, printer: &Printer, operation: Operation, ty: &Type) -> String {
        operation::template(printer, operation, ty)
    }

    fn list(&self, printer: &Printer, items: &[Term], ty: &Type, may_grow: bool) -> Code {
        let values = Code::atom(commas(items.iter().map(|item| printer.value(item))));
        match (may_grow, items.is_empty()) {
            (true, true) => printer.fill("new ArrayList<>()", &[]),
            (true, false) => printer.fill("new ArrayList<>(List.of($0))", &[&values]),
            (false, true) => printer.fill(
                "List.<$0>of()",
                &[&Code::atom(class_name(printer, &element_of(ty)))],
            ),
            (false, false) => printer.fill("List.of($0)", &[&values]),
        }
    }

    fn compare(
        &self,
        printer: &Printer,
        comparison: Comparison,
        left: &Term,
        right: &Term,
    ) -> Code {
        let is_membership = matches!(comparison, Comparison::In | Comparison::NotIn);
        if is_membership && right.ty == Type::Text && printer.is_character(left) {
            let (text, letter) = (printer.value(right), printer.operand(left).code);
            let place = printer.fill("@0.indexOf($1)", &[&text, &letter]);
            let operator = if comparison == Comparison::In {
                ">="
            } else {
                "<"
            };
            return place.binary(operator, &Code::atom("0"), Level::Comparison);
        }
        let operands = [left.clone(), right.clone()];
        match comparison {
            Comparison::Equal => printer.call("@0.equals($1)", &operands),
            Comparison::NotEqual => printer.call("!@0.equals($1)", &operands),
            Comparison::In => printer.call("@1.contains($0)", &operands),
            Comparison::NotIn => printer.call("!@1.contains($0)", &operands),
            Comparison::Less
            | Comparison::LessOrEqual
            | Comparison::Greater
            | Comparison::GreaterOrEqual => printer.call("@0.compareTo($1)", &operands).binary(
                comparison.symbol(),
                &Code::atom("0"),
                Level::Comparison,
            ),
        }
    }

    fn instance(&self, needs: &Needs, template: &str, _: &Type) -> String {
        with_integers(template, needs)
    }

    fn regex_test(&self, printer: &Printer, text: &Term, regex: &Regex) -> Code {
        let is_ascii = printer.needs.foreign_match.is_none();
        let source = translated(regex, Engine::Java, is_ascii).unwrap_or_default();
        let pattern = text::quoted(&format!("{}{source}", if is_ascii { "" } else { "(?U)" }));
        printer.fill("@0.matches($1)", &[&printer.value(text), &pattern])
    }

    fn for_each(&self, printer: &Printer, name: &str, items: &Term) -> Option<String> {
        let (declaration, template) = match &items.ty {
            Type::Text if self.has_characters(printer) => {
                (format!("char {name}"), "@0.toCharArray()")
            }
            Type::Text => (format!("String {name}"), "characters($0)"),
            Type::List(_) => (printer.declaration(&element_of(&items.ty), name), "$0"),
            Type::Int | Type::Real | Type::Bool | Type::Nothing => return None,
        };
        Some(format!(
            "for ({declaration} : {})",
            printer.call(template, std::slice::from_ref(items))
        ))
    }
}

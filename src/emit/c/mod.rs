//! Prints a program as one file of C99. Texts and lists are never freed.

mod library;
mod operation;
mod text;

use std::collections::BTreeSet;

use self::library::{stem, type_name};
use super::Refusal;
use super::braces::{Dialect, Operation, Printer, braced};
use super::common::literal::{ascii, is_among, number};
use super::common::regex::{Engine, translated};
use super::common::{Code, Level, Library, Lines, commas, element_of, file, in_two_passes};
use super::form::Program;
use super::names::{Named, Names, Style};
use super::needs::Needs;
use crate::ir::query::is_literal;
use crate::ir::{Comparison, Int, IntWidth, Piece, Regex, Target, Term, Type};

/// Keywords, and macros in small letters.
const RESERVED: &str = "alignas alignof asm auto bool break case char const constexpr continue default do double else \
    enum extern false float for goto if inline int long nullptr register restrict return short signed sizeof static \
    struct switch true typedef typeof union unsigned void volatile while main errno linux unix stdin stdout stderr";

/// What the headers declare or the compiler knows, and a function of ours might be called.
const FUNCTIONS: &str = "abort abs access acos alloca asin atan cbrt ceil conj cos cosh div drem erf exit exp ffs finite \
    fma fork free gamma getc getline gets getw hypot index j0 j1 jn labs ldiv link log log10 log2 nan pow putc puts putw \
    rand random remainder remove rename rewind rindex rint round scalb select significand sin sinh sqrt system tan tanh \
    time trunc uint ulong y0 y1 yn";

const MACROS: &str = "EOF NULL NAN INFINITY BUFSIZ MAXFLOAT NZERO";
const MACRO_STARTS: &str = "INT_ CHAR_ LONG_ RAND_ EXIT_ SEEK_ REG_ RE_ FP_ M_ HUGE_ NAME_ PATH_ LINE_ WORD_ FD_ BYTE_ \
    BIG_ LITTLE_ PIPE_ TMP_ HOST_ LOGIN_ FILENAME_ MAX_INPUT MAX_CANON";

struct C;

pub fn print(program: &Program, needs: &Needs) -> Result<String, Refusal> {
    if needs.width == IntWidth::Big {
        return Err(Refusal::new(
            needs.widest.0,
            "C has no integers without bounds, and these can outgrow 64 bits",
        ));
    }
    if let Some(span) = needs.foreign_case {
        return Err(Refusal::new(
            span,
            "C cannot change the case of letters beyond ASCII",
        ));
    }
    let source = library::source(program, needs);
    in_two_passes(|taken| {
        let library = Library::new(Target::C, &source, &[("utf8", !needs.highest.is_ascii())]);
        let printer = Printer::new(program, needs, names(program, taken), library, &C);
        printer.library.finish(unit(&printer))
    })
}

fn names(program: &Program, taken: &BTreeSet<String>) -> Names {
    let is_macro = |name: &str| {
        is_among(name, MACROS)
            || MACRO_STARTS
                .split_whitespace()
                .any(|start| name.starts_with(start))
    };
    let is_function = |name: &str| {
        is_among(name.strip_suffix(['f', 'l']).unwrap_or(name), FUNCTIONS)
            || is_among(name, FUNCTIONS)
            || ["is", "to", "str", "mem"]
                .iter()
                .any(|start| name.starts_with(start) && !name.contains('_') && name != "total")
    };
    let style = Style {
        keeps_candidates: true,
        is_reserved: &|name| is_among(name, RESERVED) || taken.contains(name),
        spell: &|words, named| match (ascii(words).join("_"), named) {
            (name, Named::Constant(_)) if is_macro(&name.to_uppercase()) => {
                format!("THE_{}", name.to_uppercase())
            }
            (name, Named::Constant(_)) => name.to_uppercase(),
            (name, Named::Function) if is_function(&name) => name + "_of",
            (name, _) => name,
        },
    };
    Names::new(program, &style)
}

fn unit(printer: &Printer) -> String {
    let (mut constants, mut main) = (Lines::new(), Lines::new());
    for (local, value) in &printer.program.constants {
        let (declaration, code) = (printer.declared(*local), printer.assigned(value));
        if is_literal(value) {
            let constness = if value.ty == Type::Text { "" } else { "const " };
            constants.push(format!("static {constness}{declaration} = {code};"));
        } else {
            constants.push(format!("static {declaration};"));
            main.push(format!("{} = {code};", printer.names.local(*local)));
        }
    }
    main.extend(printer.block(&printer.program.body, true));
    main.push("return 0;".into());
    let helpers = printer.helpers("void");

    let support = printer.library.functions();
    let allocates = support.iter().any(|function| function.contains("malloc("));
    let remark = if allocates {
        "/* The program is short-lived, so it does not free what it allocates. */"
    } else {
        ""
    };
    let head = [printer.library.imports().join("\n"), remark.into()].into_iter();
    let tail = [constants.join("\n")]
        .into_iter()
        .chain(helpers)
        .chain([braced("int main(void)", main).join("\n")]);
    file(
        head.chain(support.into_iter().map(String::from))
            .chain(tail),
        "\n\n",
    )
}

impl Dialect for C {
    fn type_name(&self, printer: &Printer, ty: &Type) -> String {
        printer.library.using(&type_name(ty, printer.needs)).into()
    }

    fn text(&self, printer: &Printer, text: &str) -> Code {
        text::quoted(printer, text)
    }

    fn wide_literal(&self, _: &Printer, int: &Int) -> Code {
        number(format!("{int}LL"), Level::Prefix)
    }

    fn has_characters(&self, printer: &Printer) -> bool {
        printer.needs.highest.is_ascii()
    }

    fn string(&self, printer: &Printer, pieces: &[Piece], is_exact: bool) -> Code {
        printer.fill(
            "format($0)",
            &[&text::format_arguments(printer, pieces, is_exact, "")],
        )
    }

    fn print(&self, printer: &Printer, pieces: &[Piece], is_prompt: bool) -> Lines {
        let arguments =
            text::format_arguments(printer, pieces, false, if is_prompt { "" } else { "\n" });
        let flush = is_prompt.then(|| "fflush(stdout);".to_string());
        [printer.fill("printf($0);", &[&arguments]).text]
            .into_iter()
            .chain(flush)
            .collect()
    }

    fn template(&self, printer: &Printer, operation: Operation, ty: &Type) -> String {
        operation::template(printer.needs, operation, ty)
    }

    fn list(&self, printer: &Printer, items: &[Term], ty: &Type, _: bool) -> Code {
        if items.is_empty() {
            return Code::atom(format!("({}){{0}}", printer.type_name(ty)));
        }
        let values = commas(items.iter().map(|item| printer.assigned(item)));
        let array = Code::atom(format!(
            "{}, ({}[]){{{values}}}",
            items.len(),
            printer.type_name(&element_of(ty))
        ));
        printer.fill(&format!("{}_of($0)", stem(ty)), &[&array])
    }

    fn compare(
        &self,
        printer: &Printer,
        comparison: Comparison,
        left: &Term,
        right: &Term,
    ) -> Code {
        let operands = [left.clone(), right.clone()];
        let against = |code: Code, operator, other| {
            code.binary(operator, &Code::atom(other), Level::Comparison)
        };
        let is_in = comparison == Comparison::In;
        match (comparison, &right.ty) {
            (Comparison::In | Comparison::NotIn, Type::Text) => {
                let place = match printer.is_character(left) {
                    true => printer.fill(
                        "strchr($0, $1)",
                        &[&printer.value(right), &printer.operand(left).code],
                    ),
                    false => printer.call("strstr($1, $0)", &operands),
                };
                against(place, if is_in { "!=" } else { "==" }, "NULL")
            }
            (Comparison::In | Comparison::NotIn, list) => against(
                printer.call(&format!("{}_find($1, $0)", stem(list)), &operands),
                if is_in { ">=" } else { "<" },
                "0",
            ),
            (_, Type::Text) => against(
                printer.call("strcmp($0, $1)", &operands),
                comparison.symbol(),
                "0",
            ),
            (Comparison::Equal, list) => {
                printer.call(&format!("{}_equal($0, $1)", stem(list)), &operands)
            }
            (_, list) => printer.call(&format!("!{}_equal($0, $1)", stem(list)), &operands),
        }
    }

    fn instance(&self, needs: &Needs, template: &str, first: &Type) -> String {
        operation::for_list(template, first).replace("WHOLE", &type_name(&Type::Int, needs))
    }

    fn regex_test(&self, printer: &Printer, text: &Term, regex: &Regex) -> Code {
        let source = translated(regex, Engine::Posix, true);
        if let Some(span) = printer.needs.foreign_match {
            let reason = "C's regular expressions know only ASCII";
            printer.library.refuse(span, reason);
        } else if source.is_none() {
            let reason = "C's regular expressions have no word boundaries";
            printer.library.refuse(text.span, reason);
        }
        let pattern = text::quoted(printer, &format!("^{}$", source.unwrap_or_default()));
        printer.fill("matches($0, $1)", &[&printer.value(text), &pattern])
    }

    fn for_each(&self, _: &Printer, _: &str, _: &Term) -> Option<String> {
        None
    }
}

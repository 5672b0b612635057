//! Prints a program as a Python 3 script.

mod read;
mod statement;
mod term;
mod text;

use std::collections::BTreeSet;

use super::Refusal;
use super::common::literal::{is_among, with_total};
use super::common::{Library, commas, file, in_two_passes};
use super::form::Program;
use super::names::{Named, Names, Style};
use super::needs::Needs;
use crate::ir::Target;

/// Keywords, the built-ins that solutions call, and names that look like digits.
const RESERVED: &str = "and as assert async await break class continue def del elif else except finally for from \
    global if import in is lambda nonlocal not or pass raise return try while with yield abs all any bool chr dict \
    enumerate float format input int len list map max min next ord print range set sorted str sum l I O";

const INDENT: &str = "    ";

pub fn print(program: &Program, needs: &Needs) -> Result<String, Refusal> {
    let source = Library::source(Target::Python, include_str!("support.txt"));
    in_two_passes(|taken| {
        let printer = Printer {
            program,
            needs,
            names: names(program, taken),
            library: Library::new(Target::Python, &source, &[]),
        };
        printer.library.finish(printer.script())
    })
}

fn names(program: &Program, taken: &BTreeSet<String>) -> Names {
    let style = Style {
        keeps_candidates: false,
        is_reserved: &|name| is_among(name, RESERVED) || taken.contains(name),
        spell: &|words, named| match named {
            Named::Constant(_) => words.join("_").to_uppercase(),
            Named::Local | Named::Function => with_total(words).join("_"),
        },
    };
    Names::new(program, &style)
}

struct Printer<'p> {
    program: &'p Program,
    needs: &'p Needs,
    names: Names,
    library: Library,
}

impl Printer<'_> {
    fn script(&self) -> String {
        // A constant that calls a function must come after it, and so must all later ones.
        let plain = |(_, value): &&(_, crate::ir::Term)| crate::ir::query::is_data(value);
        let constants = &self.program.constants;
        let (early, late) = constants.split_at(constants.iter().take_while(plain).count());
        let [early, late] = [early, late].map(|constants| {
            let lines = constants.iter().map(|(local, value)| {
                format!("{} = {}", self.names.local(*local), self.term(value))
            });
            lines.collect::<Vec<_>>().join("\n")
        });
        let helpers = self.program.helpers.iter().map(|(id, helper)| {
            let parameters = commas(helper.parameters.iter().map(|it| self.names.local(*it)));
            let (name, body) = (self.names.helper(*id), self.term(&helper.body));
            format!("def {name}({parameters}):\n{INDENT}return {body}")
        });
        let helpers: Vec<_> = helpers.collect();
        let main = self.block(&self.program.body, true).join("\n");

        let support = self.library.functions().into_iter().map(String::from);
        let functions: Vec<_> = support.chain(helpers).collect();
        let gap = if functions.is_empty() {
            "\n\n"
        } else {
            "\n\n\n"
        };
        let part = |paragraphs: [String; 2]| file(paragraphs, "\n\n").trim_end().to_string();
        let head = part([self.library.imports().join("\n"), early]);
        let paragraphs = [vec![head], functions, vec![part([late, main])]];
        file(paragraphs.concat(), gap)
    }
}

//! Prints a program as one file of Rust that needs only the standard library.

mod builtin;
mod condition;
mod item;
mod layout;
mod list;
mod loops;
mod naming;
mod number;
mod ownership;
mod read;
mod regex;
mod statement;
mod syntax;
mod term;
mod text;
mod validation;

use std::cell::RefCell;
use std::collections::BTreeMap;

use ownership::Hold;

use syntax::{Expr, Stmt};

use super::Refusal;
use super::common::{Library, file, in_two_passes};
use super::form::{Program, Ranges};
use super::names::Names;
use super::needs::Needs;
use crate::ir::query::is_huge;
use crate::ir::{IntWidth, Interval, LocalId, Regex, Target, Term, build};

pub fn print(program: &Program, needs: &Needs) -> Result<String, Refusal> {
    refuse_huge_numbers(program)?;
    let int = if needs.width == IntWidth::Big {
        "i128"
    } else {
        "i64"
    };
    let source = Library::source(Target::Rust, include_str!("support.txt")).replace("WHOLE", int);
    in_two_passes(|taken| {
        let variants = [("flush", taken.contains("prompt"))];
        let printer = Printer {
            program,
            names: naming::names(program, taken),
            int,
            holds: RefCell::default(),
            ranges: program.ranges.clone().into(),
            library: Library::new(Target::Rust, &source, &variants),
            patterns: RefCell::default(),
        };
        printer.library.finish(printer.source())
    })
}

fn refuse_huge_numbers(program: &Program) -> Result<(), Refusal> {
    let mut huge = None;
    program.walk_terms(&mut |term| huge = huge.or(is_huge(term).then_some(term.span)));
    huge.map_or(Ok(()), |span| {
        let reason = "this number does not fit `i128`, the largest integer type of Rust".into();
        Err(Refusal { reason, span })
    })
}

struct Printer<'p> {
    program: &'p Program,
    names: Names,
    /// The type of integers.
    int: &'static str,
    /// How the locals in scope hold their values, where that is not as a plain variable.
    holds: RefCell<BTreeMap<LocalId, Hold>>,
    /// What is known at the place being printed.
    ranges: RefCell<Ranges>,
    library: Library,
    patterns: RefCell<Vec<Regex>>,
}

impl Printer<'_> {
    fn source(&self) -> String {
        let (constants, mut functions) = self.constants();
        let helpers = self.program.helpers.iter();
        functions.extend(helpers.map(|(id, helper)| self.helper(*id, helper)));
        let main = Expr::Block("fn main()".into(), None, self.main());
        functions.push(Stmt::Bare(main));
        let mut paragraphs = vec![self.allowances(), self.library.imports().join("\n")];
        paragraphs.push(layout::render(&constants));
        paragraphs.extend(functions.chunks(1).map(layout::render));
        paragraphs.extend(self.library.functions().into_iter().map(String::from));
        paragraphs.extend(regex::definitions(&self.patterns.borrow()));
        file(paragraphs.iter().map(|text| text.trim_end().into()), "\n\n")
    }

    fn range_of(&self, term: &Term) -> Interval {
        self.ranges.borrow().of(term)
    }

    /// An `if`, with each branch printed in the knowledge of how the condition came out.
    fn choice<B>(
        &self,
        condition: &Term,
        [then, otherwise]: [B; 2],
        print: impl Fn(B) -> Vec<Stmt>,
    ) -> Expr {
        let branch = |known: &Term, branch| {
            let fixed = |local| !self.program.binding(local).mutable;
            let outer = self
                .ranges
                .replace_with(|outer| outer.clone().assuming(known, &fixed));
            let lines = print(branch);
            self.ranges.replace(outer);
            lines
        };
        let (test, opposite) = (self.owned(condition), build::not(condition.clone()));
        Expr::If(
            test.into(),
            branch(condition, then),
            branch(&opposite, otherwise),
        )
    }

    /// A call of a support function, whose name may have type arguments after it.
    fn support(&self, function: &str, arguments: impl Into<Vec<Expr>>) -> Expr {
        syntax::call(self.library.using(function), arguments)
    }
}

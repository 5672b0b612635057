//! Prints a program as one file of Rust that needs only the standard library.

mod code;
mod condition;
mod item;
mod layout;
mod list;
mod loops;
mod naming;
mod number;
mod read;
mod regex;
mod statement;
mod support;
mod syntax;
mod term;
mod text;
mod validation;

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};

use code::Hold;
use support::Support;
use syntax::{Expr, Stmt};

use super::Refusal;
use super::form::term::is_huge;
use super::form::{Interval, Program, Ranges, build};
use super::names::Names;
use crate::ir::{LocalId, Regex, Term};

pub fn print(program: &Program) -> Result<String, Refusal> {
    refuse_huge_numbers(program)?;
    // Only the support functions that are called take names away from the spec.
    let draft = Printer::new(program, &Support::of(&BTreeSet::new()));
    draft.items();
    let support = Support::of(&draft.called.borrow());
    let printer = Printer::new(program, &support);
    let items = printer.items();
    let imports = support.imports().into_iter().map(String::from);
    let mut paragraphs = vec![printer.allowances(), imports.collect::<Vec<_>>().join("\n")];
    paragraphs.extend(items.iter().map(|item| layout::render(item)));
    paragraphs.extend(support.sources(printer.int));
    paragraphs.extend(regex::definitions(&printer.patterns.borrow()));
    let paragraphs = paragraphs
        .iter()
        .map(|text| text.trim_end())
        .filter(|text| !text.is_empty());
    Ok(paragraphs.collect::<Vec<_>>().join("\n\n") + "\n")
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
    /// The support functions called so far.
    called: RefCell<BTreeSet<&'static str>>,
    patterns: RefCell<Vec<Regex>>,
}

impl<'p> Printer<'p> {
    fn new(program: &'p Program, support: &Support) -> Self {
        Self {
            program,
            names: naming::names(program, support),
            int: if program.wide { "i128" } else { "i64" },
            holds: RefCell::default(),
            ranges: program.ranges.clone().into(),
            called: RefCell::default(),
            patterns: RefCell::default(),
        }
    }

    /// The spec's own part of the file, in paragraphs.
    fn items(&self) -> Vec<Vec<Stmt>> {
        let (constants, mut functions) = self.constants();
        functions.extend(
            self.program
                .helpers
                .iter()
                .map(|(id, helper)| self.helper(*id, helper)),
        );
        functions.push(Stmt::Bare(Expr::Block(
            "fn main()".into(),
            None,
            self.main(),
        )));
        let functions = functions.into_iter().map(|function| vec![function]);
        std::iter::once(constants).chain(functions).collect()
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
    fn support(
        &self,
        function: &'static str,
        types: &str,
        arguments: impl Into<Vec<Expr>>,
    ) -> Expr {
        self.called.borrow_mut().insert(function);
        syntax::call(&format!("{function}{types}"), arguments)
    }
}

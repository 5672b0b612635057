//! What C and Java have in common: their statements, their operators and the shape of a read.
//! The program has no comprehensions. A [`Dialect`] supplies the rest.

mod operator;
mod read;
mod statement;
mod term;

use std::cell::RefCell;
use std::collections::BTreeSet;

pub use statement::braced;

use super::common::{Code, Level, Library, Lines, commas, helpers_in_order, numbered_until};
use super::form::{Cut, Program};
use super::names::Names;
use super::needs::Needs;
use crate::ir::{Comparison, Int, LocalId, Piece, Regex, Slot, Term, Type};

pub const INDENT: &str = "    ";

pub trait Dialect {
    fn type_name(&self, printer: &Printer, ty: &Type) -> String;
    fn text(&self, printer: &Printer, text: &str) -> Code;
    /// For an integer that has more than 32 bits, or that must have the full type.
    fn wide_literal(&self, printer: &Printer, int: &Int) -> Code;
    /// Whether texts can be taken apart into the language's own characters.
    fn has_characters(&self, printer: &Printer) -> bool;
    /// `is_exact` if the digits of a real count, and not just its value.
    fn string(&self, printer: &Printer, pieces: &[Piece], is_exact: bool) -> Code;
    fn print(&self, printer: &Printer, pieces: &[Piece], is_prompt: bool) -> Lines;
    /// The code for an operation, with `$0` or `@0` for its first operand; see [`Library::fill`].
    fn template(&self, printer: &Printer, operation: Operation, ty: &Type) -> String;
    fn list(&self, printer: &Printer, items: &[Term], ty: &Type, may_grow: bool) -> Code;
    /// For texts and lists.
    fn compare(&self, printer: &Printer, comparison: Comparison, left: &Term, right: &Term)
    -> Code;
    /// The template of a built-in with the names of types filled in; `first` is that of its first argument.
    fn instance(&self, needs: &Needs, template: &str, first: &Type) -> String;
    fn regex_test(&self, printer: &Printer, text: &Term, regex: &Regex) -> Code;
    /// The head of a loop over each element, if the language has one.
    fn for_each(&self, printer: &Printer, name: &str, items: &Term) -> Option<String>;
}

/// What is a single call or operator in each language. The type that comes with it is that of
/// the first operand, or of the value if there is none.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Operation {
    TextOfCharacter,
    FromNarrow,
    ToNarrow,
    Unbox,
    Lowest,
    Highest,
    Larger,
    Smaller,
    FloorDivide,
    FloorModulo,
    Power,
    Length,
    /// With an index that is not negative.
    Element,
    /// With any index.
    ElementFromEitherEnd,
    Slice,
    Copy,
    Range,
    Repeat,
    Concatenate,
    Append,
    Stop,
    /// What keeps a compiler from warning of a parameter that is not used.
    Ignore,
    ReadLine,
    /// A null at the end of the input.
    TryReadLine,
    Null,
    IsBlank,
    /// Declares `$0` as the `$2` parts of the line `$1`.
    SplitLine,
    Parse(Cut),
    /// Empty if every text is.
    IsParsable,
}

pub struct Printer<'p> {
    pub program: &'p Program,
    pub needs: &'p Needs,
    pub names: Names,
    pub library: Library,
    dialect: &'p dyn Dialect,
    growing: Vec<LocalId>,
    /// The locals that hold a character of the language, not a text.
    characters: RefCell<BTreeSet<LocalId>>,
    /// The printer's own variables that are in scope.
    temporaries: RefCell<Vec<String>>,
}

impl<'p> Printer<'p> {
    pub fn new(
        program: &'p Program,
        needs: &'p Needs,
        names: Names,
        library: Library,
        dialect: &'p dyn Dialect,
    ) -> Self {
        Self {
            program,
            needs,
            names,
            library,
            dialect,
            growing: program.growing_lists(),
            characters: RefCell::default(),
            temporaries: RefCell::default(),
        }
    }

    pub fn type_name(&self, ty: &Type) -> String {
        self.dialect.type_name(self, ty)
    }

    /// `TYPE NAME`
    pub fn declaration(&self, ty: &Type, name: &str) -> String {
        let ty = self.type_name(ty);
        format!("{ty}{}{name}", if ty.ends_with('*') { "" } else { " " })
    }

    pub fn declared(&self, local: LocalId) -> String {
        self.declaration(self.program.type_of(local), self.names.local(local))
    }

    pub fn apply(&self, operation: Operation, ty: &Type, operands: &[&Code]) -> Code {
        self.fill(&self.dialect.template(self, operation, ty), operands)
    }

    pub fn fill(&self, template: &str, operands: &[&Code]) -> Code {
        match template {
            "$0" => operands[0].clone(),
            _ => self.fill_with(template, |slot| operands[slot.index].clone()),
        }
    }

    /// Tells from the look of a template how tightly it binds.
    fn fill_with(&self, template: &str, operand: impl Fn(Slot) -> Code) -> Code {
        let mut depth = 0;
        let outside: String = (template.chars())
            .filter(|letter| {
                depth += i32::from(*letter == '(') - i32::from(*letter == ')');
                depth == 0
            })
            .collect();
        let level = match template {
            _ if ["==", "!=", ">="].iter().any(|it| outside.contains(it)) => Level::Comparison,
            _ if template.starts_with(['(', '-', '!']) => Level::Prefix,
            _ => Level::Atom,
        };
        self.library.fill_with(template, level, operand)
    }

    /// Each as a function that starts with `static`.
    pub fn helpers(&self, no_parameters: &str) -> Vec<String> {
        let function = |id| {
            let (helper, prelude) = (&self.program.helpers[&id], self.program.prelude(id));
            let parameters =
                match commas(helper.parameters.iter().map(|local| self.declared(*local))) {
                    none if none.is_empty() => no_parameters.into(),
                    all => all,
                };
            let is_used = |local: &&LocalId| {
                crate::ir::query::mentions(&helper.body, **local)
                    || prelude.iter().any(|it| it.mentions(**local))
            };
            let unused = helper.parameters.iter().filter(|local| !is_used(local));
            let ignored = unused.map(|local| {
                let name = Code::atom(self.names.local(*local));
                self.apply(Operation::Ignore, &Type::Int, &[&name]).text
            });
            let mut body: Lines = ignored.filter(|line| !line.is_empty()).collect();
            body.extend(self.block(prelude, false));
            body.push(format!("return {};", self.value(&helper.body)));
            let head = self.declaration(&helper.body.ty, self.names.helper(id));
            braced(format!("static {head}({parameters})"), body).join("\n")
        };
        helpers_in_order(self.program)
            .into_iter()
            .map(function)
            .collect()
    }

    /// A variable of the printer's own, until the end of the block.
    fn temporary(&self, wish: &str) -> String {
        let mut taken = self.temporaries.borrow_mut();
        let name = numbered_until(wish, |name| !taken.contains(name) && !self.names.has(name));
        taken.push(name.clone());
        name
    }
}

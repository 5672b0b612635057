//! What stands outside `main`: attributes, constants and the spec's helpers.

use std::f64::consts;

use super::Printer;
use super::ownership::{Hold, is_copy};
use super::syntax::{Expr, Stmt};
use crate::emit::form::Program;
use crate::ir::query::{self, is_literal};
use crate::ir::{Arithmetic, Helper, HelperId, LocalId, Term, TermKind, Type, Value};

impl Printer<'_> {
    /// Lints that would object to the spec's own choice of names and numbers.
    pub(super) fn allowances(&self) -> String {
        let mut lines = Vec::new();
        let is_latin = |c: char| c.is_ascii() || ('À'..='ÿ').contains(&c);
        if !self.names.all().all(|name| name.chars().all(is_latin)) {
            lines.push(
                "#![allow(confusable_idents, mixed_script_confusables, uncommon_codepoints)]",
            );
        }
        let mut approximates = false;
        self.program.walk_terms(&mut |term| {
            if let TermKind::Literal(Value::Real(real)) = &term.kind {
                approximates |= is_near_a_constant(real.abs().to_f64());
            }
        });
        if approximates {
            lines.push("// The task fixes its own value for a mathematical constant.");
            lines.push("#![allow(clippy::approx_constant)]");
        }
        lines.join("\n")
    }

    /// Those that Rust can work out as it compiles, and a function for each of the others.
    pub(super) fn constants(&self) -> (Vec<Stmt>, Vec<Stmt>) {
        let (mut constants, mut functions) = (Vec::new(), Vec::new());
        for (local, value) in &self.program.constants {
            let name = self.names.local(*local);
            let hold = if is_const(self.program, *local) {
                let code = self.code(value);
                let ty = self.held_type(&value.ty, &code.hold);
                constants.push(Stmt::Assign(format!("const {name}: {ty} ="), code.expr));
                code.hold
            } else {
                functions.push(self.function(name, &[], value));
                result_hold(value)
            };
            self.holds.borrow_mut().insert(*local, hold);
        }
        (constants, functions)
    }

    pub(super) fn helper(&self, id: HelperId, helper: &Helper) -> Stmt {
        let parameters = helper.parameters.iter().map(|&local| {
            let ty = self.program.type_of(local);
            let (hold, ty) = match ty {
                Type::Text => (Hold::Str, "&str".into()),
                Type::List(element) => (Hold::Reference, format!("&[{}]", self.type_name(element))),
                Type::Int | Type::Real | Type::Bool | Type::Nothing => {
                    (Hold::Value, self.type_name(ty))
                }
            };
            self.holds.borrow_mut().insert(local, hold);
            let is_used = query::mentions(&helper.body, local);
            let unused = if is_used { "" } else { "_" };
            format!("{unused}{}: {ty}", self.names.local(local))
        });
        let parameters: Vec<_> = parameters.collect();
        self.function(self.names.helper(id), &parameters, &helper.body)
    }

    fn function(&self, name: &str, parameters: &[String], body: &Term) -> Stmt {
        let (value, ty) = if result_hold(body) == Hold::Str {
            (self.code(body).expr, "&'static str".into())
        } else {
            (self.owned_as_declared(body), self.type_name(&body.ty))
        };
        let head = format!("fn {name}({}) -> {ty}", parameters.join(", "));
        Stmt::Bare(Expr::Block(head, None, vec![Stmt::Bare(value)]))
    }

    /// The type of an owned value.
    pub(super) fn type_name(&self, ty: &Type) -> String {
        match ty {
            Type::Int | Type::Nothing => self.int.into(),
            Type::Real => "f64".into(),
            Type::Bool => "bool".into(),
            Type::Text => "String".into(),
            Type::List(element) => format!("Vec<{}>", self.type_name(element)),
        }
    }

    pub(super) fn held_type(&self, ty: &Type, hold: &Hold) -> String {
        match (ty, hold) {
            (_, Hold::Str) => "&str".into(),
            (Type::List(element), Hold::Array(item, length)) => {
                format!("[{}; {length}]", self.held_type(element, item))
            }
            _ => self.type_name(ty),
        }
    }
}

/// How a function gives the value of its body.
pub fn result_hold(body: &Term) -> Hold {
    if is_static_text(body) {
        Hold::Str
    } else {
        Hold::Value
    }
}

pub fn is_static_text(term: &Term) -> bool {
    if let TermKind::If {
        then, otherwise, ..
    } = &term.kind
    {
        is_static_text(then) && is_static_text(otherwise)
    } else {
        query::as_text(term).is_some()
    }
}

/// Whether one of the program's constants can be a `const`.
pub fn is_const(program: &Program, local: LocalId) -> bool {
    (program.constant(local)).is_some_and(|value| is_const_term(program, value))
}

#[expect(clippy::wildcard_enum_match_arm)] // Others become functions.
fn is_const_term(program: &Program, term: &Term) -> bool {
    use Arithmetic::{Add, Multiply, Subtract};
    let parts_are_const = || {
        term.children()
            .iter()
            .all(|part| is_const_term(program, part))
    };
    match &term.kind {
        TermKind::List(items) => !items.is_empty() && items.iter().all(is_literal),
        TermKind::Local(local) => is_const(program, *local),
        TermKind::Arithmetic(Add | Subtract | Multiply, ..) | TermKind::Negate(_) => {
            is_copy(&term.ty) && parts_are_const()
        }
        _ => is_literal(term),
    }
}

fn is_near_a_constant(number: f64) -> bool {
    use consts::{E, FRAC_1_SQRT_2, FRAC_PI_2, FRAC_PI_3, FRAC_PI_4, LN_2, LN_10, PI, SQRT_2, TAU};
    let numeral = number.to_string();
    let places = numeral
        .split_once('.')
        .map_or(0, |(_, places)| places.len());
    let angles = [PI, TAU, FRAC_PI_2, FRAC_PI_3, FRAC_PI_4];
    let others = [E, SQRT_2, FRAC_1_SQRT_2, LN_2, LN_10];
    places >= 2
        && angles.iter().chain(&others).any(|constant| {
            constant.to_string().starts_with(&numeral) || format!("{constant:.places$}") == numeral
        })
}

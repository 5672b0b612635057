//! What each local stands for at a place, and where control goes from there.

use std::collections::{BTreeMap, BTreeSet};

use super::Printer;
use super::expr::Expr;
use crate::emit::common::{Code, Level, commas};
use crate::emit::form::Statement;
use crate::emit::form::flow::{self, Live, Onward};
use crate::ir::LocalId;

#[derive(Clone, Default)]
pub struct Scope {
    pub values: BTreeMap<LocalId, Expr>,
    visible: BTreeSet<String>,
}

impl Scope {
    /// A name that hides no other: a new value of `x` is `x'`.
    pub fn fresh(&mut self, wish: &str) -> String {
        let primed = (0..3).map(|count| format!("{wish}{}", "'".repeat(count)));
        let mut names = primed.chain((3..).map(|number| format!("{wish}'{number}")));
        names
            .find(|name| self.visible.insert(name.clone()))
            .unwrap_or_default()
    }

    pub fn name(&mut self, local: LocalId, wish: &str) -> String {
        let name = self.fresh(wish);
        self.values.insert(local, Expr::typed(Code::atom(&name)));
        name
    }
}

/// The last action of a path.
#[derive(Clone)]
pub enum Exit {
    Return(Vec<LocalId>),
    /// Returns them inside this constructor.
    Wrap(&'static str, Vec<LocalId>),
    /// The start of a call, and the locals that follow as its other arguments.
    Call(String, Vec<LocalId>),
}

#[derive(Clone)]
pub struct Exits {
    pub next: Exit,
    pub on_break: Exit,
}

impl Exit {
    pub fn locals(&self) -> &[LocalId] {
        let (Self::Return(locals) | Self::Wrap(_, locals) | Self::Call(_, locals)) = self;
        locals
    }

    pub fn is_idle(&self) -> bool {
        matches!(self, Self::Return(locals) if locals.is_empty())
    }
}

impl Exits {
    /// For a block without a `break` of its own.
    pub fn returning(locals: Vec<LocalId>) -> Self {
        Self {
            next: Exit::Return(locals),
            on_break: Exit::Return(Vec::new()),
        }
    }

    /// Whether the value that a local has before the block is used.
    pub fn need(&self, local: LocalId, block: &[Statement]) -> bool {
        let [next, after_break] =
            [&self.next, &self.on_break].map(|exit| exit.locals().contains(&local));
        flow::before_block(&Live(local), block, Onward { next, after_break })
    }
}

pub fn tuple(items: Vec<String>) -> String {
    match &items[..] {
        [only] => only.clone(),
        _ => format!("({})", commas(items)),
    }
}

impl Printer<'_> {
    pub(super) fn bind(&self, local: LocalId, scope: &mut Scope) -> String {
        scope.name(local, self.names.local(local))
    }

    pub(super) fn pattern(&self, local: LocalId, is_used: bool, scope: &mut Scope) -> String {
        if is_used {
            self.bind(local, scope)
        } else {
            "_".into()
        }
    }

    /// A name of the printer's own, which the program and the library do not have.
    pub(super) fn temporary(&self, wish: &str, scope: &mut Scope) -> String {
        scope.fresh(&self.names.spare(&[wish]))
    }

    /// The locals in scope that a function for this block needs, but for the constants.
    pub(super) fn parameters(
        &self,
        scope: &Scope,
        is_needed: impl Fn(LocalId) -> bool,
    ) -> Vec<LocalId> {
        let is_parameter =
            |local: &LocalId| self.program.constant(*local).is_none() && is_needed(*local);
        scope.values.keys().copied().filter(is_parameter).collect()
    }

    pub(super) fn result_type(&self, locals: &[LocalId]) -> String {
        tuple(
            locals
                .iter()
                .map(|local| self.type_name(self.program.type_of(*local)))
                .collect(),
        )
    }

    pub(super) fn leave(&self, exit: &Exit, scope: &Scope) -> String {
        // The type of a result is not always given by a signature.
        let typed =
            |local: &LocalId| self.annotated(&scope.values[local], self.program.type_of(*local));
        let values = |locals: &[LocalId]| match locals {
            [only] => typed(only).at(Level::Atom),
            _ => format!("({})", commas(locals.iter().map(typed))),
        };
        match exit {
            Exit::Return(locals) => format!("return {}", values(locals)),
            Exit::Wrap(constructor, locals) => format!("return ({constructor} {})", values(locals)),
            Exit::Call(start, locals) => {
                let arguments = locals
                    .iter()
                    .map(|local| format!(" {}", scope.values[local].code.at(Level::Atom)));
                format!("{start}{}", arguments.collect::<String>())
            }
        }
    }
}

//! The language-neutral form of a solution: imperative statements over the core's terms.
//!
//! What a printer gets after the rewrites has no `Current`, `All` or `Merged` term, no
//! `Widen` of a list and no `+` on texts. It has no unreachable statement, no store that
//! is never used, and nothing declared that is not used, except for parameters and the
//! names of loops. A list whose element type is `Nothing` is empty, so any type will do.

pub mod flow;
mod range;
mod read;
mod statement;

use std::collections::BTreeMap;

pub use range::Ranges;
pub use read::{Check, Cut, Field, Read, Role};
pub use statement::{Block, Change, LoopShape, Statement};

use crate::ir::{Helper, HelperId, IntWidth, Interval, LocalId, Term, Type, build};

#[derive(Clone, Debug)]
pub struct Program {
    /// Values that depend on no input and that all functions see. Each uses earlier ones only.
    pub constants: Vec<(LocalId, Term)>,
    pub helpers: BTreeMap<HelperId, Helper>,
    /// What a helper does before it evaluates its term, in languages without comprehensions.
    pub preludes: BTreeMap<HelperId, Block>,
    pub body: Block,
    /// What each [`LocalId`] stands for.
    pub bindings: Vec<Binding>,
    pub ranges: Ranges,
    /// What the integers of the solution must hold.
    pub width: IntWidth,
    /// Whether inputs fit 32 bits, so that adding them up cannot overflow 64.
    pub inputs_are_small: bool,
    /// Whether the language has a value that no integer is below, and one that none is above.
    pub ints_have_extremes: bool,
    /// Whether an invalid line may also be one that cannot be parsed.
    pub junk: bool,
}

#[derive(Clone, Debug)]
pub struct Binding {
    /// A wish: it may be reserved or taken. See [`Names`](super::names::Names).
    pub name: String,
    pub ty: Type,
    /// Whether it may be given a value when it already has one.
    pub mutable: bool,
}

impl Program {
    /// Makes a new local.
    pub fn bind(&mut self, name: impl Into<String>, ty: Type, range: Interval) -> LocalId {
        self.bindings.push(Binding {
            name: name.into(),
            ty,
            mutable: false,
        });
        self.ranges.add(range);
        LocalId(self.bindings.len() - 1)
    }

    /// What the field's text is parsed as, or each of its words if it is a list.
    pub fn parsed_type(&self, field: &Field) -> &Type {
        if let Type::List(element) = &self.binding(field.candidate).ty
            && field.cut == Cut::Split
        {
            element
        } else {
            &self.binding(field.candidate).ty
        }
    }

    /// Visits each outermost term: of the constants, the helpers and the body.
    pub fn edit_terms(&mut self, edit: impl Fn(&mut Term, &Ranges)) {
        let visit = |term: &mut Term| edit(term, &self.ranges);
        let constants = self.constants.iter_mut().map(|(_, value)| value);
        let helpers = self.helpers.values_mut().map(|helper| &mut helper.body);
        constants.chain(helpers).for_each(visit);
        Statement::walk_mut(&mut self.body, &mut |statement| {
            statement.terms_mut().into_iter().for_each(visit);
        });
    }

    pub fn add_helper(&mut self, helper: Helper, range: Interval) -> HelperId {
        let id = self.ranges.add_helper(range);
        self.helpers.insert(id, helper);
        id
    }

    pub fn prelude(&self, helper: HelperId) -> &[Statement] {
        self.preludes.get(&helper).map_or(&[], Vec::as_slice)
    }

    /// Whether a search for the largest of this type can start from [`Change::ToLowest`].
    pub fn has_extremes(&self, ty: &Type) -> bool {
        *ty == Type::Real || *ty == Type::Int && self.ints_have_extremes
    }

    /// The locals that something is appended to.
    pub fn growing_lists(&self) -> Vec<LocalId> {
        let mut lists = Vec::new();
        for block in self.preludes.values().chain([&self.body]) {
            Statement::walk(block, &mut |statement| {
                if let Statement::Store { local, change, .. } = statement {
                    lists.extend(matches!(change, Change::Append(_)).then_some(*local));
                }
            });
        }
        lists
    }

    /// The value of a local that is one of the constants.
    pub fn constant(&self, local: LocalId) -> Option<&Term> {
        let found = self.constants.iter().find(|(own, _)| *own == local);
        found.map(|(_, value)| value)
    }

    pub fn type_of(&self, local: LocalId) -> &Type {
        &self.binding(local).ty
    }

    pub fn binding(&self, local: LocalId) -> &Binding {
        &self.bindings[local.0]
    }

    /// The term for a local's value.
    pub fn local(&self, local: LocalId) -> Term {
        build::local(local, self.binding(local).ty.clone())
    }

    /// Visits every term and subterm of the constants, the helpers and the body.
    pub fn walk_terms<'p>(&'p self, visit: &mut impl FnMut(&'p Term)) {
        let constants = self.constants.iter().map(|(_, value)| value);
        for term in constants.chain(self.helpers.values().map(|helper| &helper.body)) {
            term.walk(visit);
        }
        for block in self.preludes.values().chain([&self.body]) {
            Statement::walk_terms(block, visit);
        }
    }
}

//! The branches of a spec, and which of them some runs reach.

use super::observe::Feature;
use super::pool::Pool;
use super::static_facts::{StaticFacts, is_exit};
use crate::diagnostic::Span;
use crate::ir::{Spec, Statement, StatementKind, TermKind};
use crate::semantics::Decision;

/// What a suite tests.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Coverage {
    pub branches: usize,
    pub unreached: Vec<Span>,
    pub mutants: usize,
    /// The mutants that some run shows to differ from the spec. Many of the rest do not differ.
    pub told_apart: usize,
}

/// One way that a run can go at a statement.
#[derive(Clone, Copy, Debug)]
pub struct Branch<'s> {
    pub statement: &'s Statement,
    pub decision: Decision,
}

impl<'s> Branch<'s> {
    pub fn all(spec: &'s Spec) -> Vec<Self> {
        let mut branches = Vec::new();
        Statement::walk(&spec.body, &mut |it| branches.extend(Self::of(it)));
        branches
    }

    pub fn of(statement: &'s Statement) -> impl Iterator<Item = Self> {
        let decisions = match &statement.kind {
            // `while true` is no decision.
            StatementKind::If { condition, .. } => {
                let is_open = !matches!(condition.kind, TermKind::Literal(_));
                [Decision::Then, Decision::Otherwise].repeat(is_open.into())
            }
            StatementKind::For { .. } => vec![Decision::Round],
            StatementKind::Read(read) => {
                let mut ways = vec![Decision::Valid];
                ways.extend(read.invalid.is_some().then_some(Decision::Invalid));
                ways.extend(read.exit_on_blank.then_some(Decision::Blank));
                ways.extend(read.exit_on_eof.then_some(Decision::EndOfInput));
                ways
            }
            StatementKind::Write(_)
            | StatementKind::Loop(_)
            | StatementKind::Assign { .. }
            | StatementKind::Exit
            | StatementKind::Stop => Vec::new(),
        };
        decisions.into_iter().map(move |decision| Self {
            statement,
            decision,
        })
    }

    pub fn feature(self) -> Feature {
        Feature::decision(self.statement.site, self.decision)
    }

    /// The statements that it leads to.
    pub fn block(self) -> &'s [Statement] {
        match self.decision {
            Decision::Then | Decision::Round | Decision::Invalid => self.statement.blocks()[0],
            Decision::Otherwise => self.statement.blocks()[1],
            Decision::Valid | Decision::Blank | Decision::EndOfInput | Decision::Done => &[],
        }
    }

    pub fn span(self) -> Span {
        if let (StatementKind::Read(read), Decision::Invalid) =
            (&self.statement.kind, self.decision)
            && let Some(invalid) = &read.invalid
        {
            return invalid.span;
        }
        self.block().first().unwrap_or(self.statement).span
    }

    pub fn is_way_out(self) -> bool {
        self.block().first().is_some_and(is_exit)
    }
}

/// Each side of every place where runs can part, conditional terms included.
pub fn choices(facts: &StaticFacts<'_>) -> Vec<(Feature, Span)> {
    let is_choice = |branch: &Branch<'_>| {
        branch.decision != Decision::Valid || Branch::of(branch.statement).count() > 1
    };
    let branches = Branch::all(facts.spec).into_iter().filter(is_choice);
    let mut choices: Vec<_> = branches.map(|it| (it.feature(), it.span())).collect();
    for term in &facts.terms {
        if let (TermKind::If { .. }, [condition, then, otherwise]) =
            (&term.kind, &term.children()[..])
        {
            choices.push((Feature::truth(facts, condition.site, true), then.span));
            choices.push((Feature::truth(facts, condition.site, false), otherwise.span));
        }
    }
    choices
}

/// The branches that no usable run takes, at statements that some run gets to.
pub fn unreached<'s>(spec: &'s Spec, pool: &Pool) -> Vec<Branch<'s>> {
    let is_met = |it: &Branch| pool.holder(Feature::reached(it.statement.site)).is_some();
    let mut branches = Branch::all(spec);
    branches.retain(|branch| !pool.reaches(branch.feature()) && is_met(branch));
    branches
}

//! The branches of a spec, and which of them some runs reach.

use super::observe::Feature;
use super::pool::Pool;
use super::survey::{Survey, is_exit};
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
        Statement::walk(&spec.body, &mut |statement| {
            branches.extend(Self::of(statement))
        });
        branches
    }

    pub fn of(statement: &'s Statement) -> impl Iterator<Item = Self> {
        let decisions = match &statement.kind {
            // `while true` is no decision.
            StatementKind::If { condition, .. }
                if matches!(condition.kind, TermKind::Literal(_)) =>
            {
                Vec::new()
            }
            StatementKind::If { .. } => vec![Decision::Then, Decision::Otherwise],
            StatementKind::For { .. } => vec![Decision::Round],
            StatementKind::Read(read) => {
                let ways = [
                    (Decision::Valid, true),
                    (Decision::Invalid, read.invalid.is_some()),
                    (Decision::Blank, read.exit_on_blank),
                    (Decision::EndOfInput, read.exit_on_eof),
                ];
                ways.into_iter()
                    .filter(|(_, exists)| *exists)
                    .map(|(decision, _)| decision)
                    .collect()
            }
            _ => Vec::new(),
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
        match (&self.statement.kind, self.decision) {
            (StatementKind::If { then: block, .. }, Decision::Then)
            | (
                StatementKind::If {
                    otherwise: block, ..
                },
                Decision::Otherwise,
            )
            | (StatementKind::For { body: block, .. }, _) => block,
            (StatementKind::Read(read), Decision::Invalid) => {
                read.invalid.as_ref().map_or(&[], |invalid| &invalid.block)
            }
            _ => &[],
        }
    }

    pub fn span(self) -> Span {
        match (&self.statement.kind, self.decision, self.block().first()) {
            (StatementKind::Read(read), Decision::Invalid, _) => read
                .invalid
                .as_ref()
                .map_or(self.statement.span, |invalid| invalid.span),
            (_, _, Some(first)) => first.span,
            _ => self.statement.span,
        }
    }

    pub fn is_way_out(self) -> bool {
        self.block().first().is_some_and(is_exit)
    }
}

/// Each side of every place where runs can part, conditional terms included.
pub fn choices(survey: &Survey<'_>) -> Vec<(Feature, Span)> {
    let is_choice = |branch: &Branch<'_>| {
        branch.decision != Decision::Valid || Branch::of(branch.statement).count() > 1
    };
    let branches = Branch::all(survey.spec).into_iter().filter(is_choice);
    let mut choices: Vec<_> = branches
        .map(|branch| (branch.feature(), branch.span()))
        .collect();
    for term in &survey.terms {
        if let TermKind::If {
            condition,
            then,
            otherwise,
        } = &term.kind
        {
            let sides = [(true, then), (false, otherwise)];
            choices.extend(
                sides.map(|(truth, side)| {
                    (Feature::truth(survey, condition.site, truth), side.span)
                }),
            );
        }
    }
    choices
}

/// The branches that no usable run takes, at statements that some run gets to.
pub fn unreached<'s>(spec: &'s Spec, pool: &Pool) -> Vec<Branch<'s>> {
    let is_met = |branch: &Branch<'_>| {
        pool.holder(Feature::reached(branch.statement.site))
            .is_some()
    };
    let mut branches = Branch::all(spec);
    branches.retain(|branch| !pool.reaches(branch.feature()) && is_met(branch));
    branches
}

//! The ways out of a loop, and whether its input has any say in them.

use std::collections::HashSet;

use super::{Mention, Origin, Outline, OutlineKind};
use crate::diagnostic::Span;
use crate::ir::{LocalId, VariableId};
use crate::syntax::ast::Intent;

#[derive(Default)]
pub struct WaysOut {
    pub spans: Vec<Span>,
    /// Whether one of them depends on something that the loop reads.
    pub depend_on_input: bool,
    /// An `exit` that leaves only a loop inside.
    pub inner_exit: Option<Span>,
    pub first_read: Option<Span>,
    read: HashSet<VariableId>,
    /// The names bound inside the loop that depend on what it reads.
    changing: HashSet<LocalId>,
}

/// Where a step lies in the loop.
#[derive(Clone, Copy)]
struct Place {
    /// Whether reaching it depends on what the loop reads.
    decided_by_input: bool,
    in_inner_loop: bool,
}

impl WaysOut {
    /// `None` if a statement that did not parse makes it a guess.
    pub fn of(body: &[Outline]) -> Option<Self> {
        let mut ways_out = Self::default();
        let mut certain = true;
        Outline::walk(body, &mut |step| match &step.kind {
            OutlineKind::Read { variables, .. } => {
                ways_out.read.extend(variables);
                ways_out.first_read.get_or_insert(step.span);
            }
            OutlineKind::Broken {
                intent: Intent::Leave | Intent::Other,
                ..
            } => certain = false,
            OutlineKind::Plain
            | OutlineKind::Let(_)
            | OutlineKind::Branch { .. }
            | OutlineKind::Loop { .. }
            | OutlineKind::Test { .. }
            | OutlineKind::For { .. }
            | OutlineKind::Exit
            | OutlineKind::Stop
            | OutlineKind::Broken { .. } => {}
        });
        ways_out.block(
            body,
            Place {
                decided_by_input: false,
                in_inner_loop: false,
            },
        );
        certain.then_some(ways_out)
    }

    /// Gives whether the input decides on an `exit` in the block, and so on all that follows it.
    fn block(&mut self, steps: &[Outline], mut place: Place) -> bool {
        let mut exit_decided = false;
        for step in steps {
            exit_decided |= self.step(step, place);
            place.decided_by_input |= exit_decided;
        }
        exit_decided
    }

    fn step(&mut self, step: &Outline, mut place: Place) -> bool {
        let changes = self.change(&step.mentions);
        let decided = place.decided_by_input || changes;
        match &step.kind {
            OutlineKind::Let(local) => self.changing.extend(local.filter(|_| changes)),
            OutlineKind::Exit | OutlineKind::Test { .. } => {
                return self.exit(step.span, decided, place);
            }
            OutlineKind::Stop => self.add(step.span, decided),
            OutlineKind::Read {
                eof, blank, aborts, ..
            } => {
                if *aborts {
                    self.add(step.span, true);
                }
                return eof
                    .or(*blank)
                    .is_some_and(|clause| self.exit(clause, true, place));
            }
            OutlineKind::Branch { arms, otherwise } => {
                let mut exit_decided = false;
                for arm in arms {
                    place.decided_by_input |= self.change(&arm.mentions);
                    exit_decided |= self.block(&arm.body, place);
                }
                return self.block(otherwise, place) || exit_decided;
            }
            OutlineKind::Loop { body, .. } | OutlineKind::For { body, .. } => {
                if let OutlineKind::For { local, .. } = step.kind {
                    self.changing.extend(local.filter(|_| changes));
                }
                self.block(
                    body,
                    Place {
                        decided_by_input: decided,
                        in_inner_loop: true,
                    },
                );
            }
            OutlineKind::Plain | OutlineKind::Broken { .. } => {}
        }
        false
    }

    fn exit(&mut self, span: Span, decided_by_input: bool, place: Place) -> bool {
        if place.in_inner_loop {
            self.inner_exit.get_or_insert(span);
        } else {
            self.add(span, decided_by_input);
        }
        decided_by_input
    }

    fn add(&mut self, span: Span, decided_by_input: bool) {
        self.spans.push(span);
        self.depend_on_input |= decided_by_input;
    }

    fn change(&self, mentions: &[Mention]) -> bool {
        mentions.iter().any(|mention| match mention.origin {
            Origin::Latest(variable) | Origin::History(variable) => self.read.contains(&variable),
            Origin::Local { local, .. } => self.changing.contains(&local),
            Origin::Unknown => true,
        })
    }
}

//! Follows all paths through the outline at once.
//!
//! A later round of a loop knows at least what the first does, so each loop is walked only once.

use super::loops::WaysOut;
use super::state::{Detour, Outcome, State};
use super::{Arm, Mention, Origin, Outline, OutlineKind, reports};
use crate::check::file_facts::FileFacts;
use crate::diagnostic::{Diagnostic, MAX_DIAGNOSTICS, Span};
use crate::ir::VariableId;
use crate::syntax::ast::Intent;

pub fn check(outline: &[Outline], facts: &FileFacts, diagnostics: &mut Vec<Diagnostic>) {
    let mut walker = Walker {
        facts,
        state: State::start(facts.variables.len()),
        loops: Vec::new(),
        detours: Vec::new(),
        unread: 0,
        diagnostics,
    };
    walker.block(outline);
}

struct Walker<'w> {
    facts: &'w FileFacts<'w>,
    state: State,
    /// The loops around, outermost first.
    loops: Vec<Frame>,
    /// Those on the way here.
    detours: Vec<Detour>,
    /// How many unread variables are reported.
    unread: usize,
    diagnostics: &'w mut Vec<Diagnostic>,
}

struct Frame {
    span: Span,
    exits: Vec<Outcome>,
}

impl Walker<'_> {
    fn block(&mut self, steps: &[Outline]) {
        let mut warned = !self.state.is_live();
        for (index, step) in steps.iter().enumerate() {
            if let Some(dead_end) = self.state.dead_end.filter(|_| !warned) {
                warned = true;
                let written = steps[index..].iter().filter(|step| {
                    !matches!(
                        step.kind,
                        OutlineKind::Test { .. } | OutlineKind::Broken { .. }
                    )
                });
                let span = written.map(|step| step.span).reduce(Span::to);
                self.diagnostics
                    .extend(span.map(|span| reports::unreachable(span, dead_end)));
            }
            self.step(step);
        }
    }

    fn step(&mut self, step: &Outline) {
        self.evaluate(&step.mentions);
        match &step.kind {
            OutlineKind::Plain | OutlineKind::Let(_) => {}
            OutlineKind::Read {
                variables,
                eof,
                blank,
                invalid,
                ..
            } => self.read(step.span, variables, *eof, *blank, invalid),
            OutlineKind::Branch { arms, otherwise } => self.branch(arms, otherwise, step.span),
            OutlineKind::Loop { head, body } => self.repetition(*head, body, step.span),
            OutlineKind::For {
                head,
                may_skip,
                body,
                ..
            } => self.for_loop(*head, *may_skip, body, step.span),
            OutlineKind::Test { always_leaves } => {
                self.leave(step.span, "if the loop ends here");
                self.end_if(*always_leaves, step.span);
            }
            OutlineKind::Exit => {
                let left = self.leave(step.span, "if the loop is left here");
                self.end_if(left, step.span);
            }
            OutlineKind::Stop => self.end_if(true, step.span),
            OutlineKind::Broken {
                intent,
                variables,
                blocks,
            } => self.broken(*intent, variables, blocks, step.span),
        }
    }

    fn evaluate(&mut self, mentions: &[Mention]) {
        for mention in mentions {
            let Origin::Latest(variable) = mention.origin else {
                continue;
            };
            // From here on it counts as read, so that one missing `read` is reported once.
            if !self.state.is_live()
                || self.state.read.put(variable.0)
                || self.unread > MAX_DIAGNOSTICS
            {
                continue;
            }
            self.unread += 1;
            let name = self.facts.variables[variable.0];
            let detour = self
                .detours
                .iter()
                .rfind(|detour| detour.missed.contains(variable.0));
            let in_same_loop = self
                .loops
                .first()
                .is_some_and(|frame| frame.span.range().contains(&name.span.start));
            self.diagnostics
                .push(reports::unread(name, mention.span, detour, in_same_loop));
        }
    }

    fn read(
        &mut self,
        span: Span,
        variables: &[VariableId],
        eof: Option<Span>,
        blank: Option<Span>,
        invalid: &[Outline],
    ) {
        self.require_input(span);
        self.state.progress = self.loops.len();
        self.block(invalid);
        if let Some(clause) = eof {
            self.state.eof = eof;
            self.leave(clause, "if the input ends here");
            self.state.eof = None;
        }
        if let Some(clause) = blank.filter(|_| eof.is_none() || !self.loops.is_empty()) {
            self.leave(clause, "if the line is blank");
        }
        self.state
            .read
            .extend(variables.iter().map(|variable| variable.0));
    }

    fn require_input(&mut self, read: Span) {
        if let Some(eof) = self.state.eof.take().filter(|_| self.state.is_live()) {
            self.diagnostics.push(reports::read_after_eof(read, eof));
        }
    }

    /// Notes a way out of the innermost loop, if there is one.
    fn leave(&mut self, span: Span, decision: &'static str) -> bool {
        let state = self.state.clone();
        match self.loops.last_mut() {
            Some(frame) => frame.exits.push(Outcome {
                state,
                span,
                decision,
            }),
            None => self.diagnostics.push(reports::exit_outside_loop(span)),
        }
        !self.loops.is_empty()
    }

    fn end_if(&mut self, ends: bool, span: Span) {
        self.state.dead_end = self.state.dead_end.or(ends.then_some(span));
    }

    fn branch(&mut self, arms: &[Arm], otherwise: &[Outline], span: Span) {
        let (mut outcomes, mut detours) = (Vec::new(), Vec::new());
        let mut follow = |walker: &mut Self, body, span, decision| {
            let (before, known) = (walker.state.clone(), walker.detours.len());
            walker.block(body);
            let state = std::mem::replace(&mut walker.state, before);
            // What was decided inside this arm explains nothing in the others.
            detours.extend(walker.detours.drain(known..).filter(|_| state.is_live()));
            outcomes.push(Outcome {
                state,
                span,
                decision,
            });
        };
        for arm in arms {
            self.evaluate(&arm.mentions);
            follow(self, &arm.body, arm.condition, "if this is true");
        }
        follow(
            self,
            otherwise,
            arms.last().map_or(span, |arm| arm.condition),
            "if this is false",
        );
        self.detours.append(&mut detours);
        self.meet(outcomes, span);
    }

    fn meet(&mut self, outcomes: Vec<Outcome>, span: Span) {
        match State::meeting(outcomes, self.state.clone(), &mut self.detours) {
            Some(state) => self.state = state,
            None => self.end_if(true, span),
        }
        self.state.progress = self.state.progress.min(self.loops.len());
    }

    /// Walks one round, and gives the ways out of it.
    fn round(&mut self, body: &[Outline], span: Span) -> Vec<Outcome> {
        self.loops.push(Frame {
            span,
            exits: Vec::new(),
        });
        self.block(body);
        if self.state.eof.is_some() {
            let mut first_read = None;
            Outline::walk(body, &mut |step| {
                first_read = first_read
                    .or(matches!(step.kind, OutlineKind::Read { .. }).then_some(step.span));
            });
            first_read
                .into_iter()
                .for_each(|read| self.require_input(read));
        }
        self.loops
            .pop()
            .map(|frame| frame.exits)
            .unwrap_or_default()
    }

    fn repetition(&mut self, head: Span, body: &[Outline], span: Span) {
        let (level, known, reached) = (self.loops.len(), self.detours.len(), self.state.is_live());
        let exits = self.round(body, span);
        let ways_out = WaysOut::of(body);
        let goes_round = self.state.is_live();
        let diagnostic = match &ways_out {
            None => None,
            Some(ways_out) if ways_out.spans.is_empty() => {
                (goes_round || !reached).then(|| reports::no_exit(head, ways_out.inner_exit))
            }
            Some(_) if !goes_round => None,
            Some(_) if self.state.progress <= level => {
                let idle = |detour: &&Detour| detour.idle_from.is_some_and(|from| from <= level);
                Some(reports::idle_round(
                    head,
                    self.detours[known..].iter().rfind(idle),
                ))
            }
            Some(ways_out) => {
                (!ways_out.depend_on_input).then(|| reports::fixed_exits(head, ways_out))
            }
        };
        let faulty = ways_out.is_none() || diagnostic.is_some();
        self.diagnostics.extend(diagnostic);
        if faulty {
            // The loops around are not to blame for what this one fails to read.
            self.state.progress = level;
        }
        if !(faulty && exits.is_empty()) {
            self.meet(exits, head);
        }
    }

    fn for_loop(&mut self, head: Span, may_skip: bool, body: &[Outline], span: Span) {
        let before = self.state.clone();
        let mut outcomes = self.round(body, span);
        outcomes.push(Outcome {
            state: self.state.clone(),
            span: head,
            decision: "at the end of this loop",
        });
        outcomes.extend(may_skip.then_some(Outcome {
            state: before,
            span: head,
            decision: "if this loop has no rounds",
        }));
        self.meet(outcomes, head);
    }

    fn broken(
        &mut self,
        intent: Intent,
        variables: &[VariableId],
        blocks: &[Vec<Outline>],
        span: Span,
    ) {
        match intent {
            Intent::Harmless | Intent::Allow => {}
            // Nothing after it on this path was meant to run.
            Intent::Leave => self.state.read.insert_range(..),
            Intent::Other => {
                self.state
                    .read
                    .extend(variables.iter().map(|variable| variable.0));
                self.state.progress = self.loops.len();
            }
        }
        let mut best = self.state.clone();
        for block in blocks {
            let before = self.state.clone();
            // It may have been meant as a loop, so an `exit` inside is in order.
            self.loops.push(Frame {
                span,
                exits: Vec::new(),
            });
            self.block(block);
            self.loops.pop();
            best.include(&std::mem::replace(&mut self.state, before));
        }
        best.progress = best.progress.min(self.loops.len());
        self.state = best;
    }
}

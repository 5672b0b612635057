//! Runs a spec one read or write at a time.

use super::{Decision, Evaluator, Fault, MAX_STEPS, Memory, Output, Probe, Reading};
use crate::ir::{List, LocalId, Read, Recovery, Spec, Statement, StatementKind, Undefined, Write};

/// The most writes between two reads.
pub const MAX_WRITES: usize = 200_000;

/// A run in progress. Its stack is explicit, so a clone is a snapshot and no run is too long.
#[derive(Clone, Debug)]
pub struct Machine<'s> {
    pub spec: &'s Spec,
    pub memory: Memory,
    frames: Vec<Frame<'s>>,
    /// The steps allowed for the whole run, however often it reads.
    budget: u64,
    writes: usize,
    prompted: bool,
    aborted: bool,
    is_muted: bool,
}

#[derive(Clone, Debug)]
pub(super) enum Event<'s> {
    /// A write, or the prompt of a read.
    Write(&'s Statement, Output),
    /// The machine waits here until it is given a [`Reading`].
    Read(&'s Statement, &'s Read),
    End,
}

#[derive(Clone, Debug)]
struct Frame<'s> {
    block: &'s [Statement],
    next: usize,
    kind: FrameKind<'s>,
}

#[derive(Clone, Debug)]
enum FrameKind<'s> {
    Plain,
    Loop(&'s Statement),
    For {
        statement: &'s Statement,
        local: LocalId,
        items: List,
        round: usize,
    },
    /// The block of an `else abort`.
    Abort,
}

impl<'s> Machine<'s> {
    pub fn new(spec: &'s Spec) -> Self {
        Self::with_budget(spec, u64::MAX)
    }

    pub fn with_budget(spec: &'s Spec, budget: u64) -> Self {
        let mut memory = Memory::new(spec);
        memory.step_limit = budget.min(MAX_STEPS);
        let frames = vec![Frame {
            block: &spec.body,
            next: 0,
            kind: FrameKind::Plain,
        }];
        Self {
            spec,
            memory,
            frames,
            budget,
            writes: 0,
            prompted: false,
            aborted: false,
            is_muted: false,
        }
    }

    /// Its writes will have no alternatives. Their terms are evaluated all the same, so a
    /// search meets the same faults at less cost.
    pub fn muted(self) -> Self {
        Self {
            is_muted: true,
            ..self
        }
    }

    pub fn evaluator<'e, P>(&'e mut self, probe: &'e mut P) -> Evaluator<'e, P> {
        Evaluator {
            helpers: &self.spec.helpers,
            memory: &mut self.memory,
            probe,
        }
    }

    /// Whether the run has ended by `else abort`.
    pub fn aborted(&self) -> bool {
        self.aborted
    }

    /// Runs up to the next write, read or the end.
    pub(super) fn advance(&mut self, probe: &mut impl Probe) -> Result<Event<'s>, Fault> {
        while let Some(frame) = self.frames.last_mut() {
            let Some(statement) = frame.block.get(frame.next) else {
                self.finish_block(probe)?;
                continue;
            };
            // A read is passed only once it has a valid line.
            frame.next += usize::from(!matches!(statement.kind, StatementKind::Read(_)));
            probe.reached(statement);
            if let Some(event) = self.execute(statement, probe)? {
                return Ok(event);
            }
        }
        Ok(Event::End)
    }

    /// One turn, for a search that tries lines on a snapshot: runs up to the next read, and gives
    /// each write to `written`. `None` is the end.
    pub fn advance_to_read(
        &mut self,
        probe: &mut impl Probe,
        mut written: impl FnMut(Output),
    ) -> Result<Option<(&'s Statement, &'s Read)>, Fault> {
        loop {
            match self.advance(probe)? {
                Event::Write(_, output) => written(output),
                Event::Read(statement, read) => return Ok(Some((statement, read))),
                Event::End => return Ok(None),
            }
        }
    }

    /// Answers the read that the machine waits at. A reading that the read has no clause
    /// for changes nothing.
    pub fn take(&mut self, reading: Reading, probe: &mut impl Probe) {
        let Some(frame) = self.frames.last_mut() else {
            return;
        };
        let Some(
            statement @ Statement {
                kind: StatementKind::Read(read),
                ..
            },
        ) = frame.block.get(frame.next)
        else {
            return;
        };
        let decision = match (reading, &read.invalid) {
            (Reading::Valid(values), _) => {
                frame.next += 1;
                for (field, value) in read.fields.iter().zip(values) {
                    self.memory.store(field.variable, value);
                }
                Decision::Valid
            }
            (Reading::Outside { .. } | Reading::Malformed, Some(invalid)) => {
                let kind = if invalid.recovery == Recovery::Abort {
                    FrameKind::Abort
                } else {
                    FrameKind::Plain
                };
                self.enter(&invalid.block, kind);
                Decision::Invalid
            }
            (Reading::Blank, _) if read.exit_on_blank => {
                self.exit();
                Decision::Blank
            }
            (Reading::End, _) if read.exit_on_eof => {
                self.exit();
                Decision::EndOfInput
            }
            _ => return,
        };
        probe.decided(statement, decision);
        self.prompted = false;
        self.writes = 0;
        self.memory.step_limit = self.budget.min(self.memory.steps + MAX_STEPS);
    }

    /// The loops that the machine is inside, outermost first, with the rounds that a `For`
    /// has begun and its elements.
    pub fn loops(&self) -> impl Iterator<Item = (&'s Statement, Option<(usize, &List)>)> {
        self.frames.iter().filter_map(|frame| match &frame.kind {
            FrameKind::Loop(statement) => Some((*statement, None)),
            FrameKind::For {
                statement,
                items,
                round,
                ..
            } => Some((*statement, Some((*round, items)))),
            FrameKind::Plain | FrameKind::Abort => None,
        })
    }

    fn execute(
        &mut self,
        statement: &'s Statement,
        probe: &mut impl Probe,
    ) -> Result<Option<Event<'s>>, Fault> {
        self.memory.charge(1, statement.span)?;
        match &statement.kind {
            StatementKind::Read(read) => {
                let prompt = read.prompt.as_ref().filter(|_| !self.prompted);
                self.prompted = true;
                return Ok(Some(match prompt {
                    Some(prompt) => self.write(prompt, statement, probe)?,
                    None => Event::Read(statement, read),
                }));
            }
            StatementKind::Write(write) => {
                self.writes += 1;
                if self.writes > MAX_WRITES {
                    return Err(Fault {
                        span: statement.span,
                        cause: Undefined::TooManyWrites(MAX_WRITES),
                    });
                }
                return Ok(Some(self.write(write, statement, probe)?));
            }
            StatementKind::If {
                condition,
                then,
                otherwise,
            } => {
                let holds = self.evaluator(probe).truth(condition)?;
                probe.decided(
                    statement,
                    if holds {
                        Decision::Then
                    } else {
                        Decision::Otherwise
                    },
                );
                self.enter(if holds { then } else { otherwise }, FrameKind::Plain);
            }
            StatementKind::Loop(body) => self.enter_at_end(body, FrameKind::Loop(statement)),
            StatementKind::For { local, items, body } => {
                let items = self.evaluator(probe).items(items)?;
                self.enter_at_end(
                    body,
                    FrameKind::For {
                        statement,
                        local: *local,
                        items,
                        round: 0,
                    },
                );
            }
            StatementKind::Assign { local, value } => {
                let value = self.evaluator(probe).value(value)?;
                self.memory.bind(*local, value);
            }
            StatementKind::Exit => self.exit(),
            StatementKind::Stop => self.frames.clear(),
        }
        Ok(None)
    }

    fn write(
        &mut self,
        write: &Write,
        statement: &'s Statement,
        probe: &mut impl Probe,
    ) -> Result<Event<'s>, Fault> {
        let is_muted = self.is_muted;
        Ok(Event::Write(
            statement,
            self.evaluator(probe)
                .evaluate_write(write, statement, is_muted)?,
        ))
    }

    fn enter(&mut self, block: &'s [Statement], kind: FrameKind<'s>) {
        self.frames.push(Frame {
            block,
            next: 0,
            kind,
        });
    }

    /// A loop starts as if a round had just ended, so that all rounds begin in one place.
    fn enter_at_end(&mut self, block: &'s [Statement], kind: FrameKind<'s>) {
        self.frames.push(Frame {
            block,
            next: block.len(),
            kind,
        });
    }

    fn finish_block(&mut self, probe: &mut impl Probe) -> Result<(), Fault> {
        let Some(frame) = self.frames.last_mut() else {
            return Ok(());
        };
        let statement = match &mut frame.kind {
            FrameKind::Loop(statement) => *statement,
            FrameKind::For {
                statement,
                local,
                items,
                round,
            } if *round < items.len() => {
                self.memory.bind(*local, items[*round].clone());
                *round += 1;
                *statement
            }
            FrameKind::For { statement, .. } => {
                probe.decided(statement, Decision::Done);
                self.frames.pop();
                return Ok(());
            }
            FrameKind::Plain => {
                self.frames.pop();
                return Ok(());
            }
            FrameKind::Abort => {
                self.aborted = true;
                self.frames.clear();
                return Ok(());
            }
        };
        frame.next = 0;
        probe.decided(statement, Decision::Round);
        self.memory.charge(1, statement.span)
    }

    fn exit(&mut self) {
        while self
            .frames
            .pop()
            .is_some_and(|frame| matches!(frame.kind, FrameKind::Plain | FrameKind::Abort))
        {
        }
    }
}

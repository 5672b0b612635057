//! How many more reads a run needs at least, going by the text alone.

use rustc_hash::FxHashMap;

use crate::ir::{Recovery, Site, Spec, Statement, StatementKind};
use crate::search::solve::Step;
use crate::semantics::Decision;

const NEVER: usize = usize::MAX;

#[derive(Default)]
pub struct FewestReads {
    /// The decisions that each statement can take, each with the fewest reads after it.
    ways: FxHashMap<Site, Vec<(Decision, usize)>>,
}

/// The fewest reads from the end of a block, and from an `exit` in it.
#[derive(Clone, Copy)]
struct Ahead {
    next: usize,
    exit: usize,
}

impl FewestReads {
    pub fn of(spec: &Spec) -> Self {
        let mut fewest_reads = Self::default();
        fewest_reads.block(&spec.body, Ahead { next: 0, exit: 0 }, true);
        fewest_reads
    }

    /// The steps at the statement after which a run may end within so many more reads.
    pub fn steps(&self, site: Site, reads: usize) -> impl Iterator<Item = Step> {
        let ways = self.ways.get(&site).into_iter().flatten();
        ways.filter(move |(_, after)| *after <= reads)
            .map(move |(decision, _)| (site, *decision))
    }

    fn block(&mut self, block: &[Statement], ahead: Ahead, record: bool) -> usize {
        block.iter().rev().fold(ahead.next, |next, statement| {
            self.statement(statement, Ahead { next, ..ahead }, record)
        })
    }

    fn statement(&mut self, statement: &Statement, ahead: Ahead, record: bool) -> usize {
        let mut own = 0;
        let ways = match &statement.kind {
            StatementKind::Write(_) | StatementKind::Assign { .. } => return ahead.next,
            StatementKind::Exit => return ahead.exit,
            StatementKind::Stop => return 0,
            StatementKind::Loop(body) => return self.rounds(body, NEVER, ahead.next, record),
            StatementKind::For { body, .. } => {
                let round = self.rounds(body, ahead.next, ahead.next, record);
                vec![(Decision::Done, ahead.next), (Decision::Round, round)]
            }
            StatementKind::If {
                then, otherwise, ..
            } => vec![
                (Decision::Then, self.block(then, ahead, record)),
                (Decision::Otherwise, self.block(otherwise, ahead, record)),
            ],
            StatementKind::Read(read) => {
                own = 1;
                let mut ways = vec![(Decision::Valid, ahead.next)];
                ways.extend(read.exit_on_blank.then_some((Decision::Blank, ahead.exit)));
                ways.extend((read.exit_on_eof).then_some((Decision::EndOfInput, ahead.exit)));
                if let Some(invalid) = &read.invalid {
                    let next = match invalid.recovery {
                        Recovery::Abort => 0,
                        Recovery::Retry => shortest(&ways).saturating_add(1),
                    };
                    let after = self.block(&invalid.block, Ahead { next, ..ahead }, record);
                    ways.push((Decision::Invalid, after));
                }
                ways
            }
        };
        if record {
            self.ways.insert(statement.site, ways.clone());
        }
        shortest(&ways).saturating_add(own)
    }

    /// From the start of a round. `done` is for a loop that can end between two rounds.
    fn rounds(&mut self, body: &[Statement], done: usize, exit: usize, record: bool) -> usize {
        let last_round = self.block(body, Ahead { next: done, exit }, false);
        if record {
            let next = done.min(last_round);
            self.block(body, Ahead { next, exit }, true);
        }
        last_round
    }
}

fn shortest(ways: &[(Decision, usize)]) -> usize {
    ways.iter().map(|way| way.1).min().unwrap_or(NEVER)
}

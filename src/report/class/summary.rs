//! What a class did as a whole.

use std::cmp::Reverse;
use std::collections::HashMap;
use std::fmt::{self, Display};
use std::io;

use super::{Class, percent};
use crate::class::Finding;
use crate::diagnostic::wording::counted;

const MAX_MISTAKES_PRINTED: usize = 5;
const MAX_UNJUDGED_PRINTED: usize = 20;

#[derive(Default)]
pub struct Summary {
    pub passed: usize,
    pub failed: usize,
    /// How many of those not judged were not for a fault of this machine.
    pub troubled: usize,
    pub unjudged: Vec<Unjudged>,
    /// Ascending.
    pub(super) scores: Vec<f64>,
    /// The most common first.
    pub(super) mistakes: Vec<Group>,
}

pub struct Unjudged {
    pub(super) who: Member,
    pub(super) cause: String,
}

/// The submissions that share a mistake.
pub(super) struct Group {
    pub title: String,
    pub members: Vec<Member>,
}

pub(super) struct Member {
    /// Among the entries.
    pub index: usize,
    pub name: String,
}

impl Summary {
    pub(super) fn of(class: &Class) -> io::Result<Self> {
        let mut summary = Self::default();
        let mut places = HashMap::new();
        for mark in class.marks() {
            let mark = mark?;
            let who = Member {
                index: mark.index,
                name: mark.name(),
            };
            summary.scores.extend(mark.score());
            summary.troubled += usize::from(matches!(mark.entry.finding, Finding::Trouble(_)));
            let title = mark.problem().to_string();
            match mark.outcome.map(|outcome| outcome.failure) {
                Err(cause) => summary.unjudged.push(Unjudged { who, cause }),
                Ok(None) => summary.passed += 1,
                Ok(Some(failure)) => {
                    summary.failed += 1;
                    let key = failure.mistake.map_or(title.clone(), |mistake| mistake.key);
                    let place = *places.entry(key).or_insert(summary.mistakes.len());
                    match summary.mistakes.get_mut(place) {
                        Some(group) => group.members.push(who),
                        None => summary.mistakes.push(Group {
                            title,
                            members: vec![who],
                        }),
                    }
                }
            }
        }
        summary.scores.sort_by(f64::total_cmp);
        (summary.mistakes).sort_by_key(|group| Reverse(group.members.len()));
        Ok(summary)
    }

    pub(super) fn size(&self) -> usize {
        self.scores.len() + self.unjudged.len()
    }

    /// In percent, of the submissions that were judged.
    pub(super) fn mean(&self) -> Option<u32> {
        let sum: f64 = self.scores.iter().sum();
        (!self.scores.is_empty()).then(|| percent(sum / self.scores.len() as f64))
    }

    pub(super) fn median(&self) -> Option<u32> {
        let last = self.scores.len().checked_sub(1)?;
        Some(percent(
            self.scores[last / 2].midpoint(self.scores[last.div_ceil(2)]),
        ))
    }

    pub(super) fn shared_mistakes(&self) -> impl Iterator<Item = &Group> {
        self.mistakes.iter().filter(|group| group.members.len() > 1)
    }
}

/// For the terminal.
impl Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (size, unjudged) = (counted(self.size(), "submission"), self.unjudged.len());
        write!(f, "{size}: {} passed, {} failed", self.passed, self.failed)?;
        if unjudged > 0 {
            write!(f, ", {unjudged} not judged")?;
        }
        match self.mean() {
            Some(mean) => writeln!(f, ". The mean score is {mean}%.")?,
            None => writeln!(f, ".")?,
        }
        for (index, group) in self
            .shared_mistakes()
            .take(MAX_MISTAKES_PRINTED)
            .enumerate()
        {
            let heading = if index == 0 {
                "\nShared mistakes:\n"
            } else {
                ""
            };
            writeln!(f, "{heading}{:>4} × {}", group.members.len(), group.title)?;
        }
        for (index, one) in self.unjudged.iter().take(MAX_UNJUDGED_PRINTED).enumerate() {
            let heading = if index == 0 { "\nNot judged:\n" } else { "" };
            writeln!(f, "{heading}  {}: {}", one.who.name, one.cause)?;
        }
        match unjudged.saturating_sub(MAX_UNJUDGED_PRINTED) {
            0 => Ok(()),
            more => writeln!(f, "  and {more} more"),
        }
    }
}

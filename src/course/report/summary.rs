//! What a class did as a whole.

use std::cmp::Reverse;
use std::collections::HashMap;
use std::fmt::{self, Display};
use std::io;

use super::{Class, percent};
use crate::course::class::Finding;
use crate::diagnostic::wording::counted;
use crate::judge::visible;

const MAX_MISTAKES_PRINTED: usize = 5;
const MAX_UNJUDGED_PRINTED: usize = 20;
const MAX_NAMES_PRINTED: usize = 5;

#[derive(Default)]
pub struct Summary {
    pub passed: usize,
    pub failed: usize,
    /// How many of those not judged were not for a fault of this machine.
    pub troubled: usize,
    /// What the machine could not prevent or observe.
    pub warnings: Vec<String>,
    /// By cause, so that a missing library is named once.
    pub(super) unjudged: Vec<Group>,
    /// Ascending.
    pub(super) scores: Vec<f64>,
    /// The most common first.
    pub(super) mistakes: Vec<Group>,
}

/// The submissions that share a mistake, or a cause for not being judged.
pub(super) struct Group {
    pub title: String,
    pub members: Vec<Member>,
}

pub(super) struct Member {
    /// Among the entries.
    pub index: usize,
    pub name: String,
}

#[derive(Default)]
struct Groups {
    all: Vec<Group>,
    places: HashMap<String, usize>,
}

impl Groups {
    fn add(&mut self, key: String, title: String, who: Member) {
        let place = *self.places.entry(key).or_insert(self.all.len());
        if place == self.all.len() {
            self.all.push(Group {
                title,
                members: Vec::new(),
            });
        }
        self.all[place].members.push(who);
    }

    fn largest_first(mut self) -> Vec<Group> {
        self.all.sort_by_key(|group| Reverse(group.members.len()));
        self.all
    }
}

impl Summary {
    pub(super) fn of(class: &Class) -> io::Result<Self> {
        let mut summary = Self::default();
        let (mut unjudged, mut mistakes) = (Groups::default(), Groups::default());
        for mark in class.marks() {
            let mark = mark?;
            let who = Member {
                index: mark.index,
                name: mark.name(),
            };
            summary.scores.extend(mark.score());
            summary.troubled += usize::from(matches!(mark.entry.finding, Finding::Trouble(_)));
            let title = mark.problem().to_string();
            for warning in mark.outcome.iter().flat_map(|outcome| &outcome.warnings) {
                let warning = visible(warning);
                if !summary.warnings.contains(&warning) {
                    summary.warnings.push(warning);
                }
            }
            match mark.outcome.map(|outcome| outcome.failure) {
                Err(cause) => unjudged.add(cause, title, who),
                Ok(None) => summary.passed += 1,
                Ok(Some(failure)) => {
                    summary.failed += 1;
                    let key = failure.mistake.map_or(title.clone(), |mistake| mistake.key);
                    mistakes.add(key, title, who);
                }
            }
        }
        summary.scores.sort_by(f64::total_cmp);
        (summary.unjudged, summary.mistakes) = (unjudged.largest_first(), mistakes.largest_first());
        Ok(summary)
    }

    pub fn not_judged(&self) -> usize {
        self.unjudged.iter().map(|group| group.members.len()).sum()
    }

    pub(super) fn size(&self) -> usize {
        self.scores.len() + self.not_judged()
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
        let (size, unjudged) = (counted(self.size(), "submission"), self.not_judged());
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
        let mut printed = 0;
        for group in self.unjudged.iter().take(MAX_UNJUDGED_PRINTED) {
            let heading = if printed == 0 { "\nNot judged:\n" } else { "" };
            let names: Vec<_> = (group.members.iter().take(MAX_NAMES_PRINTED))
                .map(|member| &*member.name)
                .collect();
            let others = match group.members.len() - names.len() {
                0 => String::new(),
                more => format!(" and {more} more"),
            };
            writeln!(
                f,
                "{heading}  {}{others}: {}",
                names.join(", "),
                group.title
            )?;
            printed += group.members.len();
        }
        match unjudged - printed {
            0 => Ok(()),
            more => writeln!(f, "  and {more} more"),
        }
    }
}

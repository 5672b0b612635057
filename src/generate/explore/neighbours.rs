//! Tries the near misses of the runs that matter most.

use super::Explorer;
use crate::generate::draw::{Grid, Style};
use crate::generate::observe::Tier;
use crate::generate::step::Slot;
use crate::ir::Value;

impl Explorer<'_> {
    /// Moves each value of the simplest run for each condition by the least step.
    pub(super) fn try_neighbours(&mut self) {
        let conditions = self
            .pool
            .features
            .iter()
            .filter(|feature| feature.tier <= Tier::Clause);
        let mut parents: Vec<_> = conditions
            .filter_map(|feature| self.pool.holder(*feature))
            .collect();
        parents.sort_unstable();
        parents.dedup();
        for parent in parents {
            let steps = self.pool.runs[parent].steps.clone();
            for slot in Slot::scalars(&steps).into_iter().rev().take(8) {
                for value in neighbours(slot.get(&steps)) {
                    if self.player.is_spent() {
                        return;
                    }
                    let mut plan = steps.clone();
                    slot.set(&mut plan, value);
                    self.pool.add(self.player.play(&plan, Style::SIMPLE));
                }
            }
        }
    }
}

fn neighbours(value: &Value) -> Vec<Value> {
    if let Value::Text(text) = value {
        let chars: Vec<char> = text.chars().take(12).collect();
        let rest: String = text.chars().skip(chars.len()).collect();
        let with = |at: usize, new: &[char]| {
            Value::from(
                chars[..at]
                    .iter()
                    .chain(new)
                    .chain(&chars[at + 1..])
                    .collect::<String>()
                    + &rest,
            )
        };
        let changes = chars.iter().enumerate().flat_map(|(at, c)| {
            let other_case = if c.is_ascii_uppercase() {
                c.to_ascii_lowercase()
            } else {
                c.to_ascii_uppercase()
            };
            [
                with(at, &[if *c == 'z' { 'q' } else { 'z' }]),
                with(at, &[other_case]),
                with(at, &[*c, *c]),
                with(at, &[]),
            ]
        });
        return changes.collect();
    }
    let grid = Grid::around(value);
    grid.units(value).map_or_else(Vec::new, |units| {
        [-1, 1]
            .map(|step| grid.value(&units + &step.into()))
            .to_vec()
    })
}

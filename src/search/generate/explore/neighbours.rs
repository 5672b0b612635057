//! Tries the near misses of the runs that matter most.

use std::collections::BTreeSet;
use std::mem::discriminant;

use super::Explorer;
use crate::ir::{Int, Value};
use crate::search::generate::draw::{Grid, Style};
use crate::search::generate::observe::Tier;
use crate::search::generate::step::{Slot, Step};

const SMALL_NUMBERS: i64 = 1000;
const COMBINATIONS_IN_VAIN: usize = 400;

impl Explorer<'_> {
    /// Moves each value by the least step, and permutes a few values: in the simplest run for
    /// each condition, and in the latest short one that brought something new.
    pub(super) fn try_neighbours(&mut self) {
        let conditions: Vec<_> = self
            .pool
            .features
            .iter()
            .filter(|feature| feature.tier <= Tier::Clause)
            .collect();
        let has = |index: &&usize, feature| {
            self.pool.runs[**index].size.lines <= 4
                && self.pool.runs[**index].features.contains(feature)
        };
        let latest = conditions.iter().take(24).filter_map(|feature| {
            self.pool
                .novel
                .iter()
                .rfind(|index| has(index, *feature))
                .copied()
        });
        let parents: Vec<_> = conditions
            .iter()
            .filter_map(|feature| self.pool.holder(**feature))
            .chain(latest)
            .collect();
        for parent in parents {
            if self.player.is_spent() || !self.visited.insert(parent) {
                continue;
            }
            let steps = self.pool.runs[parent].steps.clone();
            let slots = Slot::scalars(&steps);
            let moves = slots.iter().rev().take(8).flat_map(|slot| {
                neighbours(slot.get(&steps))
                    .into_iter()
                    .map(|value| vec![(*slot, value)])
            });
            for changes in permutations(&steps, &slots).into_iter().chain(moves) {
                if self.player.is_spent() {
                    break;
                }
                let mut plan = steps.clone();
                Slot::set_all(&mut plan, &changes);
                self.try_plan(&plan);
            }
        }
    }

    /// Where a run is one number, a rare property such as being perfect is found by counting up.
    pub(super) fn try_small_numbers(&mut self) {
        let Some(run) = self
            .pool
            .runs
            .iter()
            .find(|run| run.is_usable())
            .filter(|_| self.survey.uses_digits)
        else {
            return;
        };
        let mut plan = run.steps.clone();
        let [slot] = Slot::scalars(&plan)[..] else {
            return;
        };
        let Some(grid) = Grid::of(slot.domain(&plan)).filter(|_| {
            self.pool
                .runs
                .iter()
                .all(|run| run.steps.iter().filter(|step| step.valid).count() <= 1)
        }) else {
            return;
        };
        let first = grid.clamp(Int::ZERO);
        for units in (0..SMALL_NUMBERS)
            .map(|offset| &first + &offset.into())
            .take_while(|units| grid.contains(units))
        {
            slot.set(&mut plan, grid.value(units));
            self.try_plan(&plan);
        }
    }

    /// For a few values that are read once each, combines those that matter to some condition.
    pub(super) fn try_combinations(&mut self) {
        let holders = self
            .pool
            .features
            .iter()
            .filter(|feature| feature.tier <= Tier::Edge)
            .filter_map(|feature| self.pool.holder(*feature));
        let runs: Vec<_> = holders
            .map(|index| &self.pool.runs[index])
            .filter(|run| run.is_usable() && run.steps.iter().all(|step| step.valid))
            .collect();
        let Some(mut plan) = runs
            .iter()
            .map(|run| &run.steps)
            .max_by_key(|steps| steps.len())
            .cloned()
        else {
            return;
        };
        let slots = Slot::scalars(&plan);
        if !(2..=5).contains(&slots.len()) || slots.iter().any(|slot| slot.element.is_some()) {
            return;
        }
        let values_of = |slot: &Slot| {
            let alike = runs.iter().filter(|run| {
                slot.exists(&run.steps) && run.steps[slot.step].site == plan[slot.step].site
            });
            let fits = |literal: &&Value| {
                Grid::of(slot.domain(&plan)).is_some_and(|grid| {
                    grid.units(literal)
                        .is_some_and(|units| grid.contains(&units))
                })
            };
            let literals = self
                .survey
                .numbers
                .iter()
                .filter(fits)
                .filter(|literal| discriminant(*literal) == discriminant(slot.get(&plan)));
            let values: BTreeSet<_> = alike
                .map(|run| slot.get(&run.steps))
                .chain(literals)
                .cloned()
                .collect();
            Vec::from_iter(values)
        };
        let values: Vec<_> = slots.iter().map(values_of).collect();
        let (mut fruitless, count) = (0, values.iter().map(Vec::len).product::<usize>());
        while fruitless < count.min(COMBINATIONS_IN_VAIN) && !self.player.is_spent() {
            for (slot, values) in slots.iter().zip(&values) {
                slot.set(
                    &mut plan,
                    values[self.player.drawer.below(values.len())].clone(),
                );
            }
            let known = self.pool.novel.len();
            self.try_plan(&plan);
            fruitless = if self.pool.novel.len() > known {
                0
            } else {
                fruitless + 1
            };
        }
    }

    fn try_plan(&mut self, plan: &[Step]) {
        if !self.player.is_spent() {
            self.pool.add(self.player.play(plan, Style::SIMPLE));
        }
    }
}

/// The other orders of two or three values of one type.
fn permutations(steps: &[Step], slots: &[Slot]) -> Vec<Vec<(Slot, Value)>> {
    let orders: &[&[usize]] = match slots.len() {
        2 => &[&[1, 0]],
        3 => &[&[0, 2, 1], &[1, 0, 2], &[1, 2, 0], &[2, 0, 1], &[2, 1, 0]],
        _ => &[],
    };
    let is_one_type = slots
        .windows(2)
        .all(|pair| discriminant(pair[0].get(steps)) == discriminant(pair[1].get(steps)));
    let permuted = |order: &&[usize]| {
        slots
            .iter()
            .zip(*order)
            .map(|(slot, from)| (*slot, slots[*from].get(steps).clone()))
            .collect()
    };
    orders
        .iter()
        .filter(|_| is_one_type)
        .map(permuted)
        .collect()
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

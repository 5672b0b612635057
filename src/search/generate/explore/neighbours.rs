//! Tries the near misses of the runs that matter most.

use std::collections::BTreeSet;
use std::mem::discriminant;

use super::Explorer;
use crate::ir::{Int, Value};
use crate::search::generate::grid::Grid;
use crate::search::generate::line::{Line, Slot};
use crate::search::generate::observe::Tier;
use crate::search::generate::simulate::Simulation;

/// How far the numbers are tried one by one.
const SMALL_NUMBERS: i64 = 1000;

/// Combining stops after so many runs in a row that bring nothing new.
const COMBINATIONS_IN_VAIN: usize = 400;

impl Explorer<'_> {
    /// Moves each value by the least step, and permutes a few values: in the simplest run for
    /// each condition, and in the latest short one that brought something new.
    pub(super) fn try_neighbours(&mut self) {
        let pool = &self.pool;
        let latest = pool.held(Tier::Clause).take(24).filter_map(|(feature, _)| {
            let has_it = |run: &Simulation| run.size.lines <= 4 && run.features.contains(&feature);
            pool.novel.iter().rfind(|index| has_it(&pool.runs[**index]))
        });
        let simplest = pool.held(Tier::Clause).map(|(_, run)| run);
        for parent in Vec::from_iter(simplest.chain(latest.copied())) {
            if self.simulator.is_spent() || !self.visited.insert(parent) {
                continue;
            }
            let lines = self.pool.runs[parent].lines.clone();
            let slots = Slot::scalars(&lines);
            let moves = slots.iter().rev().take(8).flat_map(|slot| {
                let values = neighbours(slot.get(&lines));
                values.into_iter().map(|value| vec![(*slot, value)])
            });
            for changes in permutations(&lines, &slots).into_iter().chain(moves) {
                if self.simulator.is_spent() {
                    break;
                }
                let mut plan = lines.clone();
                Slot::set_all(&mut plan, &changes);
                self.try_plan(&plan);
            }
        }
    }

    /// Where a run is one number, a rare property such as being perfect is found by counting up.
    pub(super) fn try_small_numbers(&mut self) {
        let runs = &self.pool.runs;
        let is_short = |run: &Simulation| run.lines.iter().filter(|it| it.valid).count() <= 1;
        let is_suited = self.facts.uses_digits && runs.iter().all(is_short);
        let Some(run) = runs.iter().find(|run| is_suited && run.is_usable()) else {
            return;
        };
        let mut plan = run.lines.clone();
        let [slot] = Slot::scalars(&plan)[..] else {
            return;
        };
        let Some(grid) = Grid::of(slot.domain(&plan)) else {
            return;
        };
        let first = grid.clamp(Int::ZERO);
        let numbers = (0..SMALL_NUMBERS).map(|offset| &first + &offset.into());
        for units in numbers.take_while(|units| grid.contains(units)) {
            slot.set(&mut plan, grid.value(units));
            self.try_plan(&plan);
        }
    }

    /// For a few values that are read once each, combines those that matter to some condition.
    pub(super) fn try_combinations(&mut self) {
        let holders = self.pool.held(Tier::Edge);
        let mut runs: Vec<_> = holders.map(|(_, run)| &self.pool.runs[run]).collect();
        runs.retain(|run| run.is_usable() && run.lines.iter().all(|line| line.valid));
        let longest = runs.iter().max_by_key(|run| run.lines.len());
        let Some(mut plan) = longest.map(|run| run.lines.clone()) else {
            return;
        };
        let slots = Slot::scalars(&plan);
        if !(2..=5).contains(&slots.len()) || slots.iter().any(|slot| slot.element.is_some()) {
            return;
        }
        let values_of = |slot: &Slot| {
            let alike = runs.iter().filter(|run| {
                slot.exists(&run.lines) && run.lines[slot.line].site == plan[slot.line].site
            });
            let grid = Grid::of(slot.domain(&plan));
            let literals = self.facts.numbers.iter().filter(|literal| {
                discriminant(*literal) == discriminant(slot.get(&plan))
                    && (grid.as_ref()).is_some_and(|grid| {
                        grid.units(literal).is_some_and(|it| grid.contains(&it))
                    })
            });
            let values = alike.map(|run| slot.get(&run.lines)).chain(literals);
            Vec::from_iter(BTreeSet::from_iter(values.cloned()))
        };
        let values: Vec<_> = slots.iter().map(values_of).collect();
        let (mut fruitless, count) = (0, values.iter().map(Vec::len).product::<usize>());
        while fruitless < count.min(COMBINATIONS_IN_VAIN) && !self.simulator.is_spent() {
            for (slot, values) in slots.iter().zip(&values) {
                let index = self.simulator.drawer.below(values.len());
                slot.set(&mut plan, values[index].clone());
            }
            let known = self.pool.novel.len();
            self.try_plan(&plan);
            let is_new = self.pool.novel.len() > known;
            fruitless = if is_new { 0 } else { fruitless + 1 };
        }
    }

    fn try_plan(&mut self, plan: &[Line]) {
        if !self.simulator.is_spent() {
            self.add(plan);
        }
    }
}

/// The other orders of two or three values of one type.
fn permutations(lines: &[Line], slots: &[Slot]) -> Vec<Vec<(Slot, Value)>> {
    let type_of = |slot: &Slot| discriminant(slot.get(lines));
    let orders: &[&[usize]] = match slots.len() {
        _ if slots.iter().any(|it| type_of(it) != type_of(&slots[0])) => &[],
        2 => &[&[1, 0]],
        3 => &[&[0, 2, 1], &[1, 0, 2], &[1, 2, 0], &[2, 0, 1], &[2, 1, 0]],
        _ => &[],
    };
    let moved = |(slot, from): (&Slot, &usize)| (*slot, slots[*from].get(lines).clone());
    let permuted = |order: &&[usize]| slots.iter().zip(*order).map(moved).collect();
    orders.iter().map(permuted).collect()
}

/// The numbers beside a number, or the texts with a slip in one of their first characters.
fn neighbours(value: &Value) -> Vec<Value> {
    if let Value::Text(text) = value {
        let changes = text.char_indices().take(12).flat_map(|(at, c)| {
            let (before, after) = (&text[..at], &text[at + c.len_utf8()..]);
            let (lower, upper) = (c.to_ascii_lowercase(), c.to_ascii_uppercase());
            let other_letter = if c == 'z' { 'q' } else { 'z' };
            let other_case = if c == lower { upper } else { lower };
            let slips: [&[char]; 4] = [&[other_letter], &[other_case], &[c, c], &[]];
            slips.map(|new| format!("{before}{}{after}", String::from_iter(new)).into())
        });
        return changes.collect();
    }
    let grid = Grid::around(value);
    let beside = |by: i64| Some(grid.value(&grid.units(value)? + &by.into()));
    [-1, 1].into_iter().filter_map(beside).collect()
}

//! Makes the values of a failing run smaller and plainer.

use super::Shrinker;
use crate::generate::draw::Grid;
use crate::generate::step::{Slot, Step};
use crate::ir::{Int, Value};
use crate::semantics::{Domain, Trace};

impl<F: FnMut(&Trace) -> bool> Shrinker<'_, F> {
    pub(super) fn simplify_values(&mut self) -> bool {
        let before = self.best.size;
        if Slot::scalars(&self.best.steps).len() > 2 {
            let _ = self.attempt(&ranked(&self.best.steps, false))
                || self.attempt(&ranked(&self.best.steps, true));
        }
        let mut next = 0;
        while let Some(slot) = self.slot(next).filter(|_| !self.is_over()) {
            match slot.domain(&self.best.steps).clone() {
                Domain::OneOf(choices) => {
                    _ = choices
                        .iter()
                        .take(3)
                        .any(|choice| self.replace(next, choice.clone()))
                }
                Domain::Word | Domain::Line | Domain::Regex(_) => self.simplify_text(next),
                domain => _ = Grid::of(&domain).and_then(|grid| self.simplify_number(next, &grid)),
            }
            next += 1;
        }
        self.best.size < before
    }

    /// Slots go by number, since each success gives a new run.
    fn slot(&self, number: usize) -> Option<Slot> {
        Slot::scalars(&self.best.steps).get(number).copied()
    }

    fn value(&self, number: usize) -> Option<Value> {
        Some(self.slot(number)?.get(&self.best.steps).clone())
    }

    /// Changes its equals and opposites along with it if there are any, or else it alone.
    fn replace(&mut self, number: usize, value: Value) -> bool {
        let (Some(slot), steps) = (self.slot(number), self.best.steps.clone()) else {
            return false;
        };
        let old = slot.get(&steps);
        let (opposite, mut together) = (
            crate::ir::negate(old)
                .ok()
                .filter(|opposite| opposite != old),
            steps.clone(),
        );
        for other in Slot::scalars(&steps) {
            if other.get(&steps) == old {
                other.set(&mut together, value.clone());
            } else if Some(other.get(&steps)) == opposite.as_ref()
                && let Ok(opposite) = crate::ir::negate(&value)
            {
                other.set(&mut together, opposite);
            }
        }
        let mut alone = steps.clone();
        slot.set(&mut alone, value);
        // The lines that end a loop may have to be found anew.
        let is_last = slot.step + 1 == steps.len();
        let steers = self
            .read_of(&steps[slot.step])
            .is_some_and(|read| self.survey.steers(read));
        self.attempt(&together)
            || self.attempt(&alone)
            || steers && !is_last && self.attempt(&alone[..steps.len() - 1])
    }

    fn simplify_number(&mut self, number: usize, grid: &Grid) -> Option<()> {
        let is_valid = self.best.steps[self.slot(number)?.step].valid;
        let one = grid.one();
        let start = grid.units(&self.value(number)?)?;
        let step = if start.is_negative() {
            -&one
        } else {
            one.clone()
        };
        // An invalid value is to stay invalid, so its plainest is just outside the set.
        let plainest = if is_valid {
            grid.clamp(Int::ZERO)
        } else {
            &grid.clamp(start.clone()) + &Int::from(start.cmp(&grid.clamp(start.clone())) as i64)
        };
        let firsts = [
            plainest.clone(),
            &plainest + &step,
            &(&plainest + &step) + &step,
        ];
        if firsts
            .into_iter()
            .any(|units| self.replace(number, grid.value(units)))
        {
            return Some(());
        }
        self.replace(number, grid.value(start.abs()));
        self.replace(number, grid.value(&start.quot_rem(&one)?.0 * &one));
        while let Some((tenth, _)) = grid
            .units(&self.value(number)?)?
            .quot_rem(&10.into())
            .filter(|(tenth, _)| !tenth.is_zero())
            && self.replace(number, grid.value(tenth))
        {}
        // Bisection: first of the number of digits, then of the value.
        let mut passing = plainest;
        for _ in 0..8 {
            let failing = grid.units(&self.value(number)?)?;
            let (distance, sign) = (
                (&failing - &passing).abs(),
                Int::from(failing.cmp(&passing) as i64),
            );
            let is_wide = failing.bits() > passing.bits() + 3;
            let offset = if is_wide {
                Int::from(2).pow((failing.bits() + passing.bits()) as u32 / 2)
            } else {
                distance.quot_rem(&2.into())?.0
            };
            let offset = if offset > one {
                &offset.quot_rem(&one)?.0 * &one
            } else {
                offset
            };
            let middle = &passing + &(&offset * &sign);
            if offset.is_zero() {
                break;
            } else if !self.replace(number, grid.value(middle.clone())) {
                passing = middle;
            }
        }
        Some(())
    }

    fn simplify_text(&mut self, number: usize) {
        let chars = move |shrinker: &Self| {
            shrinker
                .value(number)
                .map_or_else(Vec::new, |text| text.to_string().chars().collect())
        };
        let offer = move |shrinker: &mut Self, chars: Vec<char>| {
            shrinker.replace(number, chars.into_iter().collect::<String>().into())
        };
        if offer(self, vec!['a']) {
            return;
        }
        self.sweep(
            |shrinker| chars(shrinker).len(),
            |shrinker, range| {
                let mut shorter = chars(shrinker);
                shorter.drain(range);
                offer(shrinker, shorter)
            },
        );
        while let [_, inner @ .., _] = &chars(self)[..]
            && offer(self, inner.to_vec())
        {}
        let text = chars(self);
        let mut letters: Vec<_> = text
            .iter()
            .map(char::to_ascii_lowercase)
            .filter(char::is_ascii_lowercase)
            .collect();
        let mut seen = rustc_hash::FxHashSet::default();
        letters.retain(|letter| seen.insert(*letter));
        // The same pattern of repeats and capitals, in the first letters of the alphabet.
        let renamed = text.iter().map(|c| {
            match letters
                .iter()
                .position(|letter| letter.eq_ignore_ascii_case(c))
            {
                Some(rank) => {
                    char::from(if c.is_ascii_uppercase() { b'A' } else { b'a' } + rank as u8)
                }
                None => *c,
            }
        });
        offer(self, renamed.collect());
        let lower = chars(self).iter().map(char::to_ascii_lowercase).collect();
        offer(self, lower);
    }
}

/// Gives the numbers of each read the smallest values with the same signs, and with
/// `keeps_order` also the same order.
fn ranked(steps: &[Step], keeps_order: bool) -> Vec<Step> {
    let (mut plan, slots) = (steps.to_vec(), Slot::scalars(steps));
    for slot in slots.iter().filter(|slot| steps[slot.step].valid) {
        let Some((grid, value)) = Grid::of(slot.domain(steps))
            .and_then(|grid| grid.units(slot.get(steps)).map(|units| (grid, units)))
        else {
            continue;
        };
        let alike = slots.iter().filter(|other| {
            steps[other.step].site == steps[slot.step].site
                && other.element.is_some() == slot.element.is_some()
        });
        let mut sizes: Vec<_> = alike
            .filter_map(|other| grid.units(other.get(steps)))
            .map(|units| units.abs())
            .collect();
        if sizes.len() < 2 || value.is_zero() {
            continue;
        }
        sizes.sort();
        sizes.dedup();
        let rank = 1 + usize::from(keeps_order)
            * sizes
                .iter()
                .filter(|size| !size.is_zero() && **size < value.abs())
                .count();
        let rank = &Int::from(rank as i64) * &grid.one();
        let base = grid.clamp(Int::ZERO);
        let base = if base.is_zero() {
            base
        } else {
            &base - &(&grid.one() * &Int::from(base.cmp(&Int::ZERO) as i64))
        };
        slot.set(
            &mut plan,
            grid.value(grid.clamp(if value.is_negative() {
                &base - &rank
            } else {
                &base + &rank
            })),
        );
    }
    plan
}

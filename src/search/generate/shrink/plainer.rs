//! Makes the values of a failing run smaller and plainer.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Shrinker;
use crate::ir::{Int, Value, negate};
use crate::search::generate::draw::Grid;
use crate::search::generate::step::{Slot, Step};
use crate::semantics::{Domain, Trace, surplus};

impl<F: FnMut(&Trace) -> bool> Shrinker<'_, F> {
    pub(super) fn simplify_values(&mut self) -> bool {
        let before = self.best.size;
        let slots = Slot::scalars(&self.best.steps).len();
        if slots > 2 {
            let _ = self.attempt(&ranked(&self.best.steps, false))
                || self.attempt(&ranked(&self.best.steps, true));
        }
        let mut next = 0;
        while let Some(slot) = self.slot(next).filter(|_| !self.is_over()) {
            // Finding the slot is work too, even if nothing is then tried for it.
            self.player.pay_for_size(surplus(slots as u64));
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
        let (Some(slot), steps) = (
            self.slot(number).filter(|_| !self.is_over()),
            self.best.steps.clone(),
        ) else {
            return false;
        };
        let old = slot.get(&steps);
        let opposites = negate(old).ok().zip(negate(&value).ok());
        let follows = |other: Slot| match (other.get(&steps), &opposites) {
            (same, _) if same == old => Some((other, value.clone())),
            (opposite, Some((old, new))) if opposite == old => Some((other, new.clone())),
            _ => None,
        };
        let changes: Vec<_> = Slot::scalars(&steps)
            .into_iter()
            .filter_map(follows)
            .collect();
        let mut together = steps.clone();
        Slot::set_all(&mut together, &changes);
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
        let mut seen = FxHashSet::default();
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
    let slots = Slot::scalars(steps);
    let kind = |slot: &Slot| (steps[slot.step].site, slot.element.is_some());
    // The distinct sizes of the numbers of each kind, in the units of each grid that needs them.
    let mut known_sizes = FxHashMap::default();
    let mut changes = Vec::new();
    for slot in slots.iter().filter(|slot| steps[slot.step].valid) {
        let Some((grid, value)) = Grid::of(slot.domain(steps))
            .and_then(|grid| grid.units(slot.get(steps)).map(|units| (grid, units)))
        else {
            continue;
        };
        let (count, sizes) = known_sizes
            .entry((kind(slot), grid.places))
            .or_insert_with(|| {
                let alike = slots.iter().filter(|other| kind(other) == kind(slot));
                let mut sizes: Vec<_> = alike
                    .filter_map(|other| grid.units(other.get(steps)))
                    .map(|units| units.abs())
                    .collect();
                let count = sizes.len();
                sizes.retain(|size| !size.is_zero());
                sizes.sort();
                sizes.dedup();
                (count, sizes)
            });
        if *count < 2 || value.is_zero() {
            continue;
        }
        let rank = 1 + usize::from(keeps_order) * sizes.partition_point(|size| *size < value.abs());
        let rank = &Int::from(rank as i64) * &grid.one();
        let base = grid.clamp(Int::ZERO);
        let base = if base.is_zero() {
            base
        } else {
            &base - &(&grid.one() * &Int::from(base.cmp(&Int::ZERO) as i64))
        };
        let units = if value.is_negative() {
            &base - &rank
        } else {
            &base + &rank
        };
        changes.push((*slot, grid.value(grid.clamp(units))));
    }
    let mut plan = steps.to_vec();
    Slot::set_all(&mut plan, &changes);
    plan
}

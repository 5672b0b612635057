//! Makes the values of a failing run smaller and plainer.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Shrinker;
use crate::ir::{Int, Value, negate};
use crate::search::generate::grid::Grid;
use crate::search::generate::line::{Line, Slot};
use crate::semantics::{Domain, Trace, surplus};

impl<F: FnMut(&Trace) -> bool> Shrinker<'_, F> {
    pub(super) fn simplify_values(&mut self) -> bool {
        let before = self.best.size;
        let slots = Slot::scalars(&self.best.lines).len();
        if slots > 2 {
            let _ = self.attempt(&ranked(&self.best.lines, false))
                || self.attempt(&ranked(&self.best.lines, true));
        }
        let mut next = 0;
        while let Some(slot) = self.slot(next).filter(|_| !self.is_over()) {
            // Finding the slot is work too, even if nothing is then tried for it.
            self.simulator.pay_for_size(surplus(slots as u64));
            match slot.domain(&self.best.lines).clone() {
                Domain::OneOf(choices) => {
                    (choices.iter().take(3)).any(|choice| self.replace(next, choice.clone()));
                }
                Domain::Word | Domain::Line | Domain::Regex(_) => self.simplify_text(next),
                domain @ (Domain::Int(..) | Domain::Real(..)) => {
                    Grid::of(&domain).and_then(|grid| self.simplify_number(next, &grid));
                }
                Domain::Bool | Domain::List { .. } => {}
            }
            next += 1;
        }
        self.best.size < before
    }

    /// Slots go by number, since each success gives a new run.
    fn slot(&self, number: usize) -> Option<Slot> {
        Slot::scalars(&self.best.lines).get(number).copied()
    }

    fn value(&self, number: usize) -> Option<Value> {
        Some(self.slot(number)?.get(&self.best.lines).clone())
    }

    /// Changes its equals and opposites along with it if there are any, or else it alone.
    fn replace(&mut self, number: usize, value: Value) -> bool {
        let Some(slot) = self.slot(number).filter(|_| !self.is_over()) else {
            return false;
        };
        let lines = self.best.lines.clone();
        let old = slot.get(&lines);
        let opposites = negate(old).ok().zip(negate(&value).ok());
        let follows = |other: Slot| match (other.get(&lines), &opposites) {
            (same, _) if same == old => Some((other, value.clone())),
            (opposite, Some((old, new))) if opposite == old => Some((other, new.clone())),
            _ => None,
        };
        let changes = Vec::from_iter(Slot::scalars(&lines).into_iter().filter_map(follows));
        let mut together = lines.clone();
        Slot::set_all(&mut together, &changes);
        let mut alone = lines.clone();
        slot.set(&mut alone, value);
        // The lines that end a loop may have to be found anew.
        let is_last = slot.line + 1 == lines.len();
        let steers = self.facts.steers(lines[slot.line].site);
        self.attempt(&together)
            || self.attempt(&alone)
            || steers && !is_last && self.attempt(&alone[..lines.len() - 1])
    }

    fn simplify_number(&mut self, number: usize, grid: &Grid) -> Option<()> {
        let is_valid = self.best.lines[self.slot(number)?.line].valid;
        let one = grid.one();
        let start = grid.units(&self.value(number)?)?;
        let away = &one * &if start.is_negative() { -1 } else { 1 }.into();
        // An invalid value is to stay invalid, so its plainest is just outside the set.
        let plainest = if is_valid {
            grid.clamp(Int::ZERO)
        } else {
            &grid.clamp(start.clone()) + &Int::from(start.cmp(&grid.clamp(start.clone())) as i64)
        };
        let firsts = [0, 1, 2].map(|times| &plainest + &(&away * &times.into()));
        if (firsts.into_iter()).any(|units| self.replace(number, grid.value(units))) {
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
            let distance = (&failing - &passing).abs();
            let sign = Int::from(failing.cmp(&passing) as i64);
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
            let text = shrinker.value(number).map(|text| text.to_string());
            Vec::from_iter(text.unwrap_or_default().chars())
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
        let mut letters: Vec<_> = text.iter().map(char::to_ascii_lowercase).collect();
        let mut seen = FxHashSet::default();
        letters.retain(|letter| letter.is_ascii_lowercase() && seen.insert(*letter));
        // The same pattern of repeats and capitals, in the first letters of the alphabet.
        let renamed = text.iter().map(|c| {
            let first = if c.is_ascii_uppercase() { b'A' } else { b'a' };
            let rank = letters.iter().position(|it| it.eq_ignore_ascii_case(c));
            rank.map_or(*c, |rank| char::from(first + rank as u8))
        });
        offer(self, renamed.collect());
        let lower = chars(self).iter().map(char::to_ascii_lowercase).collect();
        offer(self, lower);
    }
}

/// Gives the numbers of each read the smallest values with the same signs, and with
/// `keeps_order` also the same order.
fn ranked(lines: &[Line], keeps_order: bool) -> Vec<Line> {
    let slots = Slot::scalars(lines);
    let kind = |slot: &Slot| (lines[slot.line].site, slot.element.is_some());
    // The distinct sizes of the numbers of each kind, in the units of each grid that needs them.
    let mut known_sizes = FxHashMap::default();
    let mut changes = Vec::new();
    for slot in slots.iter().filter(|slot| lines[slot.line].valid) {
        let Some((grid, value)) = Grid::of(slot.domain(lines))
            .and_then(|grid| grid.units(slot.get(lines)).map(|units| (grid, units)))
        else {
            continue;
        };
        let (count, sizes) = known_sizes
            .entry((kind(slot), grid.places))
            .or_insert_with(|| {
                let alike = slots.iter().filter(|other| kind(other) == kind(slot));
                let mut sizes: Vec<_> = alike
                    .filter_map(|other| grid.units(other.get(lines)))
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
        let base = &base - &(&grid.one() * &Int::from(base.cmp(&Int::ZERO) as i64));
        let units = &base + &if value.is_negative() { -&rank } else { rank };
        changes.push((*slot, grid.value(grid.clamp(units))));
    }
    let mut plan = lines.to_vec();
    Slot::set_all(&mut plan, &changes);
    plan
}

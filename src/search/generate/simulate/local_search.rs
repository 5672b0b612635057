//! Local search: changes the values of some lines, one at a time, and keeps each change that does
//! not make a distance larger, until that is 0.

use num_bigint::BigInt;
use num_traits::FromPrimitive;

use super::Simulator;
use super::branch_distance::{Clue, Distance};
use super::fit::wanted_size;
use crate::ir::{Int, Value};
use crate::search::generate::grid::Grid;
use crate::search::generate::line::{Line, Slot};
use crate::semantics::{Domain, surplus};

/// Gives the distance that these lines leave, or `None` if they do not come by the aim.
pub type Measure<'m, 's> = &'m mut dyn FnMut(&mut Simulator<'s>, &[Line]) -> Option<Distance>;

/// The best lines so far.
struct LocalSearch<'m, 's> {
    lines: Vec<Line>,
    distance: Distance,
    tries: usize,
    has_scanned: bool,
    measure: Measure<'m, 's>,
}

/// The most estimates of a root from one start.
const ESTIMATES: usize = 10;

/// How far from a root the values are tried one by one.
const SCANNED: i64 = 400;

impl<'s> Simulator<'s> {
    /// Measures at most `tries` times, and changes only slots that `is_relevant` to the aim.
    pub fn local_search(
        &mut self,
        lines: Vec<Line>,
        tries: usize,
        is_relevant: &dyn Fn(&Line, usize) -> bool,
        measure: Measure<'_, 's>,
    ) -> (Vec<Line>, Option<Distance>) {
        let Some(distance) = measure(self, &lines) else {
            return (lines, None);
        };
        let mut search = LocalSearch {
            lines,
            distance,
            tries,
            has_scanned: false,
            measure,
        };
        let mut is_first = true;
        while search.tries > 0 && !search.distance.is_met() && !self.is_spent() {
            let mut slots = Slot::scalars(&search.lines);
            self.pay_for_size(surplus(slots.len() as u64));
            slots.retain(|slot| is_relevant(&search.lines[slot.line], slot.field));
            let Some(last) = slots.len().checked_sub(1) else {
                break;
            };
            let takes_last = is_first || self.drawer.chance(1, 4);
            let slot = slots[if takes_last {
                last
            } else {
                self.drawer.below(slots.len())
            }];
            let (before, tries) = (search.distance.value, search.tries);
            if is_first || self.drawer.chance(3, 4) {
                self.follow_clue(&mut search, slot);
            }
            if search.distance.value >= before {
                // Following the clue may have shortened a list.
                let is_whole = !slot.exists(&search.lines) || self.drawer.chance(1, 3);
                let slot = if is_whole { slot.whole() } else { slot };
                let changed = self
                    .drawer
                    .changed(slot.get(&search.lines), slot.domain(&search.lines));
                changed.and_then(|value| search.attempt(self, slot, value));
            }
            search.tries = search.tries.min(tries - 1);
            is_first = false;
        }
        (search.lines, Some(search.distance))
    }

    /// Tries the values for the slot that the nearest comparison suggests.
    fn follow_clue(&mut self, search: &mut LocalSearch<'_, 's>, slot: Slot) {
        let value = slot.get(&search.lines).clone();
        let domain = slot.domain(&search.lines).clone();
        let clue = search.distance.clue.clone();
        if let (Value::Int(int), Domain::Int(..), true) = (&value, &domain, self.facts.uses_digits)
            && let Some(fitted) = self.fit_digits(int, &clue)
            && self.try_check_digits(search, slot, &fitted)
        {
            return;
        }
        let proposals = match (&clue, &value, &domain) {
            (_, _, Domain::OneOf(choices)) => {
                let first = self.drawer.below(choices.len());
                let rotated = choices.iter().cycle().skip(first);
                rotated.take(choices.len().min(12)).cloned().collect()
            }
            (Clue::Numbers { left, excess, .. }, Value::Int(_) | Value::Real(_), _) => {
                // The comparison may be about the length of the list that holds the number.
                let whole = slot.whole();
                if let Ok(items) = whole.get(&search.lines).items()
                    && let Some(length) = wanted_size(items.len(), *left, *excess)
                    && let domain = whole.domain(&search.lines)
                    && let Some(list) = self.drawer.list(domain, items.to_vec(), length as i64)
                {
                    search.attempt(self, whole, list);
                } else {
                    self.find_root(search, slot, &value, &domain);
                }
                return;
            }
            (_, Value::Text(text), _) => self.fit_text(text, &clue),
            _ => Vec::new(),
        };
        let before = search.distance.value;
        for proposal in proposals.into_iter().filter(|proposal| *proposal != value) {
            let distance = search.attempt(self, slot, proposal);
            if distance.is_some_and(|distance| distance.is_met())
                || search.distance.value < before && !matches!(domain, Domain::OneOf(_))
            {
                return;
            }
        }
    }

    /// Tries the number, and if that loses the way to the comparison, each other last digit:
    /// a checksum may stand before it. Says whether the distance shrank.
    fn try_check_digits(
        &mut self,
        search: &mut LocalSearch<'_, 's>,
        slot: Slot,
        number: &Int,
    ) -> bool {
        let (before, tries) = (search.distance.value, search.tries);
        let last_digit = number.quot_rem(&10.into());
        let tens = last_digit.map_or(Int::ZERO, |(_, last)| number - &last);
        let others = (0..10).map(|last| &tens + &last.into());
        [number.clone()].into_iter().chain(others).any(|number| {
            search.tries = tries;
            let distance = search.attempt(self, slot, number.into());
            distance.is_some_and(|distance| distance.value < before)
        })
    }

    /// The secant method: exact in one step where the comparison is linear in the slot.
    fn find_root(
        &mut self,
        search: &mut LocalSearch<'_, 's>,
        slot: Slot,
        value: &Value,
        domain: &Domain,
    ) -> Option<()> {
        let (site, excess) = search.distance.excess()?;
        let is_fine = !self.drawer.style.is_round && self.drawer.chance(1, 4);
        let grid = if is_fine {
            Grid::with_places(domain, self.drawer.pick([3, 4, 6]))
        } else {
            self.drawer.grid(domain)
        }?;
        let mut known = (grid.units(value)?, excess);
        let is_highest = grid.high.as_ref() == Some(&known.0);
        let mut stride = Int::from(if is_highest { -1 } else { 1 });
        let mut next = grid.clamp(&known.0 + &stride);
        for _ in 0..ESTIMATES {
            if next == known.0 {
                break;
            }
            let Some(distance) = search.attempt(self, slot, grid.value(next.clone())) else {
                return self.scan(search, slot, &grid, value);
            };
            let Some((_, excess)) = distance.excess().filter(|it| it.0 == site && it.1 != 0.0)
            else {
                break;
            };
            let slope = (excess - known.1) / (&next - &known.0).to_f64();
            if slope == 0.0 {
                // A plateau, as of `n // 100`: look further out, on both sides in turn.
                stride = &stride * &(-30).into();
                next = grid.clamp(&known.0 + &stride);
                if stride.bits() > 10 && self.drawer.chance(1, 2) {
                    break;
                }
            } else {
                let estimate = &next - &BigInt::from_f64((excess / slope).round())?.into();
                known = (next, excess);
                next = grid.clamp(estimate);
            }
        }
        // The root may lie between two points of the grid, and only one of them will do.
        for beside in [-1, 1].map(|step| &next + &step.into()) {
            if !search.distance.is_met() && next == known.0 && grid.contains(&beside) {
                search.attempt(self, slot, grid.value(beside));
            }
        }
        Some(())
    }

    /// For a comparison that only scattered values get to, as behind `x % 7 == 3 and`: supposes
    /// that the slot is its left side, and tries the values around the root. Once in a search.
    fn scan(
        &mut self,
        search: &mut LocalSearch<'_, 's>,
        slot: Slot,
        grid: &Grid,
        value: &Value,
    ) -> Option<()> {
        let (Clue::Numbers { left, excess, .. }, Value::Int(start)) =
            (&search.distance.clue, value)
        else {
            return None;
        };
        if start.to_f64() != *left || std::mem::replace(&mut search.has_scanned, true) {
            return None;
        }
        let root = start - &BigInt::from_f64(*excess)?.into();
        let (tries, mut found) = (search.tries, 0);
        for offset in (0..=SCANNED).flat_map(|away| [away, -1 - away]) {
            let units = &root + &offset.into();
            search.tries = 1;
            found += usize::from(
                grid.contains(&units) && search.attempt(self, slot, units.into()).is_some(),
            );
            if found == 3 || self.is_spent() {
                break;
            }
        }
        search.tries = tries;
        Some(())
    }
}

impl<'s> LocalSearch<'_, 's> {
    /// Keeps the change unless it is for the worse, so that the search can cross a plateau.
    fn attempt(
        &mut self,
        simulator: &mut Simulator<'s>,
        slot: Slot,
        value: Value,
    ) -> Option<Distance> {
        self.tries = self.tries.checked_sub(1)?;
        let before = self.lines[slot.line].clone();
        if !slot.exists(&self.lines) {
            return None;
        }
        slot.set(&mut self.lines, value);
        simulator.pay_for(&self.lines[slot.line..=slot.line]);
        let distance = (self.measure)(simulator, &self.lines);
        match &distance {
            Some(distance) if distance.value <= self.distance.value => {
                self.distance = distance.clone()
            }
            _ => self.lines[slot.line] = before,
        }
        distance
    }
}

//! Changes the values of some lines, one at a time, until a gap is closed.

use num_bigint::BigInt;
use num_traits::FromPrimitive;

use super::Player;
use super::fit::wanted_size;
use super::gap::{Clue, Gap};
use crate::ir::{Int, Value};
use crate::search::generate::draw::Grid;
use crate::search::generate::step::{Slot, Step};
use crate::semantics::{Domain, surplus};

/// Gives the gap that these lines leave, or `None` if they do not come by the aim.
pub type Measure<'m, 's> = &'m mut dyn FnMut(&mut Player<'s>, &[Step]) -> Option<Gap>;

/// The best lines so far.
struct Climb<'m, 's> {
    steps: Vec<Step>,
    gap: Gap,
    tries: usize,
    has_scanned: bool,
    measure: Measure<'m, 's>,
}

/// The most estimates of a root from one start.
const ESTIMATES: usize = 10;

/// How far from a root the values are tried one by one.
const SCANNED: i64 = 400;

impl<'s> Player<'s> {
    /// Measures at most `tries` times, and changes only slots that `is_relevant` to the gap.
    pub fn climb(
        &mut self,
        steps: Vec<Step>,
        tries: usize,
        is_relevant: &dyn Fn(&Step, usize) -> bool,
        measure: Measure<'_, 's>,
    ) -> (Vec<Step>, Option<Gap>) {
        let Some(gap) = measure(self, &steps) else {
            return (steps, None);
        };
        let mut climb = Climb {
            steps,
            gap,
            tries,
            has_scanned: false,
            measure,
        };
        let mut is_first = true;
        while climb.tries > 0 && !climb.gap.is_met() && !self.is_spent() {
            let mut slots = Slot::scalars(&climb.steps);
            self.pay_for_size(surplus(slots.len() as u64));
            slots.retain(|slot| is_relevant(&climb.steps[slot.step], slot.field));
            let Some(last) = slots.len().checked_sub(1) else {
                break;
            };
            let slot = slots[if is_first || self.drawer.chance(1, 4) {
                last
            } else {
                self.drawer.below(slots.len())
            }];
            let (distance, tries) = (climb.gap.distance, climb.tries);
            if is_first || self.drawer.chance(3, 4) {
                self.follow_clue(&mut climb, slot);
            }
            if climb.gap.distance >= distance {
                // Following the clue may have shortened a list.
                let is_whole = !slot.exists(&climb.steps) || self.drawer.chance(1, 3);
                let slot = if is_whole { slot.whole() } else { slot };
                let changed = self
                    .drawer
                    .changed(slot.get(&climb.steps), slot.domain(&climb.steps));
                changed.and_then(|value| climb.attempt(self, slot, value));
            }
            climb.tries = climb.tries.min(tries - 1);
            is_first = false;
        }
        (climb.steps, Some(climb.gap))
    }

    fn follow_clue(&mut self, climb: &mut Climb<'_, 's>, slot: Slot) {
        let (value, domain) = (
            slot.get(&climb.steps).clone(),
            slot.domain(&climb.steps).clone(),
        );
        let clue = climb.gap.clue.clone();
        if let (Value::Int(int), Domain::Int(..), true) = (&value, &domain, self.survey.uses_digits)
            && let Some(fitted) = self.fit_digits(int, &clue)
            && self.try_check_digits(climb, slot, &fitted)
        {
            return;
        }
        let proposals = match (&clue, &value, &domain) {
            (_, _, Domain::OneOf(choices)) => {
                let first = self.drawer.below(choices.len());
                choices
                    .iter()
                    .cycle()
                    .skip(first)
                    .take(choices.len().min(12))
                    .cloned()
                    .collect()
            }
            (Clue::Numbers { left, excess, .. }, Value::Int(_) | Value::Real(_), _) => {
                if let (Ok(items), whole) = (
                    slot.whole().get(&climb.steps).items(),
                    slot.whole().domain(&climb.steps).clone(),
                ) && let Some(list) = wanted_size(items.len(), *left, *excess)
                    .and_then(|length| self.drawer.list(&whole, items.to_vec(), length as i64))
                {
                    climb.attempt(self, slot.whole(), list);
                    return;
                }
                return self
                    .find_root(climb, slot, &value, &domain)
                    .unwrap_or_default();
            }
            (_, Value::Text(text), _) => self.fit_text(text, &clue),
            _ => Vec::new(),
        };
        let distance = climb.gap.distance;
        for proposal in proposals.into_iter().filter(|proposal| *proposal != value) {
            if climb
                .attempt(self, slot, proposal)
                .is_some_and(|gap| gap.is_met())
                || climb.gap.distance < distance && !matches!(domain, Domain::OneOf(_))
            {
                return;
            }
        }
    }

    /// Tries the number, and if that loses the way to the comparison, each other last digit:
    /// a checksum may stand before it. Says whether the gap shrank.
    fn try_check_digits(&mut self, climb: &mut Climb<'_, 's>, slot: Slot, number: &Int) -> bool {
        let (distance, tries) = (climb.gap.distance, climb.tries);
        let tens = number
            .quot_rem(&10.into())
            .map_or(Int::ZERO, |(_, last)| number - &last);
        for number in [number.clone()]
            .into_iter()
            .chain((0..10).map(|last| &tens + &last.into()))
        {
            climb.tries = tries;
            if climb
                .attempt(self, slot, number.into())
                .is_some_and(|gap| gap.distance < distance)
            {
                return true;
            }
        }
        false
    }

    /// The secant method: exact in one step where the comparison is linear in the slot.
    fn find_root(
        &mut self,
        climb: &mut Climb<'_, 's>,
        slot: Slot,
        value: &Value,
        domain: &Domain,
    ) -> Option<()> {
        let Clue::Numbers { site, excess, .. } = climb.gap.clue else {
            return None;
        };
        let is_fine = !self.drawer.style.is_round && self.drawer.chance(1, 4);
        let grid = if is_fine {
            Grid::with_places(domain, self.drawer.pick([3, 4, 6]))
        } else {
            self.drawer.grid(domain)
        }?;
        let mut known = (grid.units(value)?, excess);
        let mut stride = Int::from(if grid.high.as_ref() == Some(&known.0) {
            -1
        } else {
            1
        });
        let mut next = grid.clamp(&known.0 + &stride);
        for _ in 0..ESTIMATES {
            if next == known.0 {
                break;
            }
            let Some(gap) = climb.attempt(self, slot, grid.value(next.clone())) else {
                return self.scan(climb, slot, &grid, value);
            };
            let excess = match gap.clue {
                Clue::Numbers {
                    site: other,
                    excess,
                    ..
                } if other == site && excess != 0.0 => excess,
                _ => break,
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
            if !climb.gap.is_met() && next == known.0 && grid.contains(&beside) {
                climb.attempt(self, slot, grid.value(beside));
            }
        }
        Some(())
    }

    /// For a comparison that only scattered values get to, as behind `x % 7 == 3 and`: supposes
    /// that the slot is its left side, and tries the values around the root. Once in a climb.
    fn scan(
        &mut self,
        climb: &mut Climb<'_, 's>,
        slot: Slot,
        grid: &Grid,
        value: &Value,
    ) -> Option<()> {
        let (Clue::Numbers { left, excess, .. }, Value::Int(start)) = (&climb.gap.clue, value)
        else {
            return None;
        };
        if start.to_f64() != *left || std::mem::replace(&mut climb.has_scanned, true) {
            return None;
        }
        let root = start - &BigInt::from_f64(*excess)?.into();
        let (tries, mut found) = (climb.tries, 0);
        for units in (0..=SCANNED)
            .flat_map(|distance| [distance, -1 - distance])
            .map(|offset| &root + &offset.into())
        {
            climb.tries = 1;
            found += usize::from(
                grid.contains(&units) && climb.attempt(self, slot, units.into()).is_some(),
            );
            if found == 3 || self.is_spent() {
                break;
            }
        }
        climb.tries = tries;
        Some(())
    }
}

impl<'s> Climb<'_, 's> {
    /// Keeps the change unless it is for the worse, so that a climb can cross a plateau.
    fn attempt(&mut self, player: &mut Player<'s>, slot: Slot, value: Value) -> Option<Gap> {
        self.tries = self.tries.checked_sub(1)?;
        let before = self.steps[slot.step].clone();
        if !slot.exists(&self.steps) {
            return None;
        }
        slot.set(&mut self.steps, value);
        player.pay_for(&self.steps[slot.step..=slot.step]);
        let gap = (self.measure)(player, &self.steps);
        match &gap {
            Some(gap) if gap.distance <= self.gap.distance => self.gap = gap.clone(),
            _ => self.steps[slot.step] = before,
        }
        gap
    }
}

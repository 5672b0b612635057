//! Takes lines, and elements of lists, out of a failing run.

use std::ops::Range;

use super::Shrinker;
use crate::ir::{Arithmetic, Int, Read, Value};
use crate::search::generate::draw::Grid;
use crate::search::generate::step::{Slot, Step};
use crate::semantics::Trace;

impl<F: FnMut(&Trace) -> bool> Shrinker<'_, F> {
    pub(super) fn drop_lines(&mut self) -> bool {
        let before = self.best.size.lines;
        // Most faults show early, so first the run is ended as soon as it can be.
        let mut kept = 0;
        while kept + 1 < self.best.steps.len() && !self.attempt(&self.best.steps.clone()[..kept]) {
            kept += 1 + kept / 2;
        }
        self.sweep(|shrinker| shrinker.best.steps.len(), Self::without_lines);
        self.best.size.lines < before
    }

    pub(super) fn drop_elements(&mut self) -> bool {
        let before = self.best.size;
        let mut lists: Vec<_> = Slot::scalars(&self.best.steps)
            .into_iter()
            .filter(|slot| slot.element == Some(0))
            .map(Slot::whole)
            .collect();
        lists.reverse();
        for list in lists {
            let items = move |shrinker: &Self| match shrinker
                .best
                .steps
                .get(list.step)
                .and_then(|step| step.values.get(list.field))
            {
                Some(Value::List(items)) => items.to_vec(),
                _ => Vec::new(),
            };
            self.sweep(
                |shrinker| items(shrinker).len(),
                |shrinker, range| {
                    let (mut plan, mut items) = (shrinker.best.steps.clone(), items(shrinker));
                    items.drain(range.clone());
                    list.set(&mut plan, items.into());
                    shrinker.with_counts(plan, list.step + 1, range.len())
                },
            );
        }
        self.best.size < before
    }

    /// Offers ever shorter stretches of something to `remove`, from the end to the start.
    pub(super) fn sweep(
        &mut self,
        length: impl Fn(&Self) -> usize,
        mut remove: impl FnMut(&mut Self, Range<usize>) -> bool,
    ) {
        let mut width = length(self) / 2;
        while width > 0 && !self.is_over() {
            let mut end = length(self);
            while end >= width && !self.is_over() {
                // Rounds of a loop are a few lines long and start anywhere.
                end -= if remove(self, end - width..end) || width > 3 {
                    width
                } else {
                    1
                };
                end = end.min(length(self));
            }
            width = if width > 3 {
                width.div_ceil(2)
            } else {
                width - 1
            };
        }
    }

    fn without_lines(&mut self, range: Range<usize>) -> bool {
        let mut plan = self.best.steps.clone();
        let dropped: Vec<_> = plan.drain(range.clone()).collect();
        let rounds = dropped
            .iter()
            .filter(|step| step.site == dropped[0].site && step.valid)
            .count();
        if self.with_counts(plan.clone(), range.start, rounds) {
            return true;
        }
        // A loop that ends on a sum or a product needs the dropped values to go somewhere.
        let ends_loop = self
            .read_of(&dropped[0])
            .is_some_and(|read| self.survey.steers(read));
        ends_loop
            && [Arithmetic::Add, Arithmetic::Multiply]
                .into_iter()
                .any(|operator| {
                    folded_in(plan.clone(), &dropped, range.start, operator)
                        .is_some_and(|plan| self.attempt(&plan))
                })
    }

    /// Tries the plan with a count before `place` lowered to match, or else as it is.
    fn with_counts(&mut self, plan: Vec<Step>, place: usize, fewer: usize) -> bool {
        let mut counts = Slot::scalars(&plan[..place]);
        counts.retain(|slot| {
            self.read_of(&plan[slot.step])
                .is_some_and(|read| self.survey.is_counter(read.fields[slot.field].variable))
        });
        for count in counts.iter().rev().take(2) {
            let (mut lowered, Value::Int(int)) = (plan.clone(), count.get(&plan)) else {
                continue;
            };
            let value = int - &Int::from(fewer as i64);
            if Grid::of(count.domain(&plan)).is_some_and(|grid| grid.contains(&value)) {
                count.set(&mut lowered, value.into());
                if self.attempt(&lowered) {
                    return true;
                }
            }
        }
        self.attempt(&plan)
    }

    pub(super) fn read_of(&self, step: &Step) -> Option<&Read> {
        self.survey.read(step.site?)
    }
}

/// Puts the dropped numbers into other lines of the same read, those before `place` first.
fn folded_in(
    mut plan: Vec<Step>,
    dropped: &[Step],
    place: usize,
    operator: Arithmetic,
) -> Option<Vec<Step>> {
    let site = dropped[0].site;
    let numbers = dropped
        .iter()
        .filter(|step| step.site == site)
        .filter_map(|step| step.values.first());
    let mut rest = numbers
        .cloned()
        .reduce(|all, number| operator.apply(&all, &number).unwrap_or(all))?;
    let order: Vec<_> = (0..place)
        .rev()
        .chain(place..plan.len())
        .filter(|step| plan[*step].site == site && plan[*step].valid)
        .collect();
    for step in order {
        let slot = Slot {
            step,
            field: 0,
            element: None,
        };
        let grid = Grid::of(slot.domain(&plan))?;
        let wanted = grid.units(&operator.apply(slot.get(&plan), &rest).ok()?)?;
        let fitting = grid.clamp(wanted.clone());
        slot.set(&mut plan, grid.value(fitting.clone()));
        if fitting == wanted {
            return Some(plan);
        }
        rest = Some(grid.value(&wanted - &fitting)).filter(|_| operator == Arithmetic::Add)?;
    }
    None
}

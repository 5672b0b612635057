//! Takes lines, and elements of lists, out of a failing run.

use std::ops::Range;

use super::Shrinker;
use crate::ir::{Arithmetic, Int, Value};
use crate::search::generate::grid::Grid;
use crate::search::generate::line::{Line, Slot};
use crate::semantics::Trace;

impl<F: FnMut(&Trace) -> bool> Shrinker<'_, F> {
    pub(super) fn drop_lines(&mut self) -> bool {
        let before = self.best.size.lines;
        // Most faults show early, so first the run is ended as soon as it can be.
        let mut kept = 0;
        while kept + 1 < self.best.lines.len() && !self.attempt(&self.best.lines.clone()[..kept]) {
            kept += 1 + kept / 2;
        }
        self.sweep(|shrinker| shrinker.best.lines.len(), Self::without_lines);
        self.best.size.lines < before
    }

    pub(super) fn drop_elements(&mut self) -> bool {
        let before = self.best.size;
        let slots = Slot::scalars(&self.best.lines).into_iter().rev();
        for list in slots.filter(|it| it.element == Some(0)).map(Slot::whole) {
            let items = move |shrinker: &Self| {
                let line = shrinker.best.lines.get(list.line);
                match line.and_then(|line| line.values.get(list.field)) {
                    Some(Value::List(items)) => items.to_vec(),
                    _ => Vec::new(),
                }
            };
            self.sweep(
                |shrinker| items(shrinker).len(),
                |shrinker, range| {
                    let (mut plan, mut items) = (shrinker.best.lines.clone(), items(shrinker));
                    items.drain(range.clone());
                    list.set(&mut plan, items.into());
                    shrinker.with_counts(plan, list.line + 1, range.len())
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
                let is_leap = remove(self, end - width..end) || width > 3;
                end = length(self).min(end - if is_leap { width } else { 1 });
            }
            width -= if width > 3 { width / 2 } else { 1 };
        }
    }

    fn without_lines(&mut self, range: Range<usize>) -> bool {
        let mut plan = self.best.lines.clone();
        let dropped: Vec<_> = plan.drain(range.clone()).collect();
        let read = dropped[0].site;
        let rounds = dropped
            .iter()
            .filter(|it| it.site == read && it.valid)
            .count();
        if self.with_counts(plan.clone(), range.start, rounds) {
            return true;
        }
        // A loop that ends on a sum or a product needs the dropped values to go somewhere.
        let operators = [Arithmetic::Add, Arithmetic::Multiply];
        self.facts.steers(read)
            && operators.into_iter().any(|operator| {
                let folded = folded_in(plan.clone(), &dropped, range.start, operator);
                folded.is_some_and(|plan| self.attempt(&plan))
            })
    }

    /// Tries the plan with a count before `place` lowered to match, or else as it is.
    fn with_counts(&mut self, plan: Vec<Line>, place: usize, fewer: usize) -> bool {
        let mut counts = Slot::scalars(&plan[..place]);
        counts.retain(|slot| self.facts.holds_count(&plan[slot.line], slot.field));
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
}

/// Puts the dropped numbers into other lines of the same read, those before `place` first.
fn folded_in(
    mut plan: Vec<Line>,
    dropped: &[Line],
    place: usize,
    operator: Arithmetic,
) -> Option<Vec<Line>> {
    let site = dropped[0].site;
    let alike = dropped.iter().filter(|line| line.site == site);
    let numbers = alike.filter_map(|line| line.values.first().cloned());
    let mut rest = numbers.reduce(|all, number| operator.apply(&all, &number).unwrap_or(all))?;
    let order: Vec<_> = (0..place)
        .rev()
        .chain(place..plan.len())
        .filter(|line| plan[*line].site == site && plan[*line].valid)
        .collect();
    for line in order {
        let slot = Slot {
            line,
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

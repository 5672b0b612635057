//! Makes the plan for a new run out of earlier ones.

use super::draw::{Drawer, Style};
use super::step::{Slot, Step};

/// The style is for the lines that the plan leaves open.
pub fn varied(drawer: &mut Drawer<'_>, steps: &[Step], other: &[Step]) -> (Vec<Step>, Style) {
    let mut plan = steps.to_vec();
    drawer.style = drawer.any_style();
    drawer.earlier = Slot::scalars(steps)
        .into_iter()
        .map(|slot| slot.get(steps).clone())
        .collect();
    let mut rounds = 0;
    for _ in 0..drawer.pick([1, 1, 1, 2, 3]) {
        let (here, there) = (drawer.below(plan.len()), drawer.below(plan.len()));
        match drawer.below(if plan.len() > 1 { 14 } else { 7 }) {
            _ if plan.is_empty() => {}
            0..=3 => change_value(drawer, &mut plan),
            4 | 5 => borrow_value(drawer, &mut plan, other),
            6 => {
                let from = drawer.below(other.len());
                plan.splice(
                    here..here,
                    other.iter().skip(from).take(1 + drawer.below(3)).cloned(),
                );
            }
            7 => drop(plan.drain(here..plan.len().min(here + 1 + drawer.below(2)))),
            8 => plan.insert(here, plan[here].clone()),
            9 => plan.insert(here, plan[there].clone()),
            10 if plan[here].site == plan[there].site => plan.swap(here, there),
            11 => {
                plan.truncate(here);
                plan.extend(other.iter().skip(drawer.below(other.len())).cloned());
            }
            12 => {
                plan.truncate(here + 1);
                change_value(drawer, &mut plan);
            }
            _ => {
                plan.truncate(here.max(there));
                rounds = drawer.style.rounds;
            }
        }
    }
    (
        plan,
        Style {
            rounds,
            ..drawer.style
        },
    )
}

/// Takes over what the other run has in one field.
fn borrow_value(drawer: &mut Drawer<'_>, plan: &mut [Step], other: &[Step]) {
    let slots = Slot::scalars(other);
    let lent = slots
        .get(drawer.below(slots.len()))
        .map(|slot| slot.whole())
        .filter(|_| slots.len() > 1);
    let Some(lent) = lent else {
        return change_value(drawer, plan);
    };
    let is_alike =
        |step: &Step| step.site == other[lent.step].site && step.values.len() > lent.field;
    match plan.iter().rposition(is_alike) {
        Some(step) => Slot { step, ..lent }.set(plan, lent.get(other).clone()),
        None => change_value(drawer, plan),
    }
}

fn change_value(drawer: &mut Drawer<'_>, plan: &mut [Step]) {
    let slots = Slot::scalars(plan);
    let Some(&slot) = slots.get(drawer.below(slots.len())) else {
        return;
    };
    let slot = if drawer.chance(1, 3) {
        slot.whole()
    } else {
        slot
    };
    let outside = if plan[slot.step].valid || drawer.chance(1, 2) {
        None
    } else {
        drawer.outside(slot.domain(plan))
    };
    if let Some(value) = outside.or_else(|| drawer.changed(slot.get(plan), slot.domain(plan))) {
        slot.set(plan, value);
    }
}
